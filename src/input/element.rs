//! The standard finite elements, with corners in VTK's order.

use super::arrays::{Conventions, Lists};
use super::polyhedron::{Faces, Side};
use crate::host::error::Result;
use crate::input::polygon::set_polygon;
use crate::input::polyhedron::set_polyhedron;
use crate::region::Cell;

pub struct Element {
    pub dim: usize,
    pub n_corners: usize,
    /// The faces in 3D; in 2D, the one loop.
    starts: &'static [u32],
    corners: &'static [i32],
}

pub const TRIANGLE: Element = Element { dim: 2, n_corners: 3, starts: &[0, 3], corners: &[] };
pub const QUADRILATERAL: Element = Element { dim: 2, n_corners: 4, starts: &[0, 4], corners: &[] };
pub const TETRAHEDRON: Element = solid(4, &[0, 3, 6, 9, 12], &[0, 1, 3, 1, 2, 3, 2, 0, 3, 0, 2, 1]);
pub const HEXAHEDRON: Element = solid(
    8,
    &[0, 4, 8, 12, 16, 20, 24],
    &[0, 4, 7, 3, 1, 2, 6, 5, 0, 1, 5, 4, 3, 7, 6, 2, 0, 3, 2, 1, 4, 5, 6, 7],
);
pub const WEDGE: Element =
    solid(6, &[0, 3, 6, 10, 14, 18], &[0, 1, 2, 3, 5, 4, 0, 3, 4, 1, 1, 4, 5, 2, 2, 5, 3, 0]);
pub const PYRAMID: Element =
    solid(5, &[0, 4, 7, 10, 13, 16], &[0, 3, 2, 1, 0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4]);

const fn solid(n_corners: usize, starts: &'static [u32], corners: &'static [i32]) -> Element {
    Element { dim: 3, n_corners, starts, corners }
}

pub fn set_element(cell: &mut Cell, element: &Element, coords: &[f64]) -> Result {
    let conventions = Conventions::default();
    let lists = Lists { starts: element.starts, items: element.corners };
    let built = match element.dim {
        2 => set_polygon(cell, coords.as_chunks().0, element.starts, conventions),
        _ => set_polyhedron(
            cell,
            &Faces { xyz: coords.as_chunks().0, lists, conventions, vouched: &[] },
            lists.len(),
            &Side::forward,
        ),
    };
    built.map_err(|error| error.within("with the corners taken in VTK's order"))
}
