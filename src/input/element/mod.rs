//! Standard elements, from their corners.

mod shapes;

pub use shapes::{Element, MOST_CORNERS};

use super::arrays::Conventions;
use super::polygon::close_loops;
use super::polyhedron::{Faces, set_own_faces};
use crate::host::error::Result;
use crate::region::Cell;

/// Where an element's corners stand in the caller's array of vertices.
#[derive(Clone, Copy)]
pub struct Sources<'a> {
    pub positions: &'a [u32; MOST_CORNERS],
    pub array_len: usize,
    pub base: u32,
}

impl Sources<'_> {
    /// For an element that has the array to itself.
    pub fn own(element: &Element) -> Self {
        Self { positions: &[0, 1, 2, 3, 4, 5, 6, 7], array_len: element.n_corners, base: 0 }
    }
}

pub fn set_element(cell: &mut Cell, element: &Element, coords: &[f64], sources: Sources) -> Result {
    let conventions = Conventions { base: sources.base, ..Conventions::default() };
    cell.restart(element.dim, element.n_parts());
    cell.coords.assign(coords);
    cell.sources.assign(&sources.positions[..element.n_corners]);
    cell.lineage.array_len = Some(sources.array_len);
    let built = match element.dim {
        2 => close_loops(cell, element.starts, conventions),
        _ => set_own_faces(cell, &Faces { xyz: &[], lists: element.faces(), conventions, vouched: &[] }),
    };
    built.map_err(|error| error.within("with the corners taken in VTK's order"))
}
