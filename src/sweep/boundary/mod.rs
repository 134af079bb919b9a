//! Boundary rules. Flat facets get a simplex rule on each of their pieces.

mod doubtful;
mod simplices;

pub use simplices::Simplices;

use super::sink::Sink;
use super::{Options, curved};
use crate::host::error::Result;
use crate::host::limits::MAX_DIM;
use crate::math::vector::{Point, fit};
use crate::region::{Cell, Shape};

/// The options must have passed [`Options::check`]. A singularity in them is ignored.
pub fn sweep_part(shape: Shape, part: usize, options: &Options, sink: &mut dyn Sink) -> Result {
    if let Some((patches, patch)) = shape.patch_of(part) {
        curved::sweep_boundary(patches, patch, options, sink)?;
    }
    let mut simplices = Simplices::borrow(shape.dim());
    simplices.add_part(shape.cell, part, options)?;
    simplices.sweep(options, &mut [], sink)
}

/// The same for all parts of a flat cell at once. `counts` holds zeros, and gets the number of points in each.
#[inline]
pub fn sweep_cell(cell: &Cell, options: &Options, counts: &mut [i64], sink: &mut dyn Sink) -> Result {
    let mut simplices = Simplices::borrow(cell.dim);
    simplices.add_parts(cell, &cell.facets.faces, options, counts)?;
    simplices.sweep(options, counts, sink)
}

/// Takes the corners of a simplex of the boundary, its unit normal, and (dim - 1)! times its measure.
type Visitor<'a> = &'a mut dyn FnMut(&[Point], &Point, f64) -> Result;

/// Visits the flat simplices of one part.
pub fn for_each_simplex(cell: &Cell, part: usize, options: &Options, visit: Visitor) -> Result {
    let (mut simplices, mut points) = (Simplices::borrow(cell.dim), [Point::default(); MAX_DIM]);
    simplices.add_part(cell, part, options)?;
    simplices.iter().try_for_each(|(corners, normal, jacobian)| {
        points.iter_mut().zip(corners.chunks(cell.dim)).for_each(|(point, corner)| *point = fit(corner));
        visit(&points[..cell.dim], &fit(normal), jacobian)
    })
}
