//! Rules for a polygon or polyhedron that one or two smooth level sets cut, to a tolerance.
//!
//! A linear level set splits the cell exactly. For the rest, `pieces` divides it until each is monotone along some
//! direction. A piece is then swept as in the paper, by `cones`, or else cut into `columns`. Either way it becomes a
//! few tiles, whose Gauss `orders` are raised until they meet the tolerance.

mod band;
mod boundary;
mod budget;
mod columns;
mod cones;
mod cover;
mod crossings;
mod curved;
mod facet;
mod flat;
mod heading;
mod orders;
mod parts;
mod pieces;
mod probes;
mod ridge;
mod rim;
mod samples;
mod sheet;
mod sides;
mod solid;
mod strips;
mod whole;
mod zero_facets;

pub use boundary::cut_part;
pub use parts::Parts;
pub use whole::{check, check_options, cut, plain_side};
pub use zero_facets::cell_fields;
