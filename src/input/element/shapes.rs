//! The standard finite elements, with corners in VTK's order.

use crate::host::error::{Result, fail};
use crate::input::arrays::Lists;

pub const MOST_CORNERS: usize = 8;

pub struct Element {
    /// VTK's cell type.
    pub shape: u8,
    pub dim: usize,
    pub n_corners: usize,
    /// The faces in 3D; in 2D, the one loop.
    pub starts: &'static [u32],
    pub corners: &'static [i32],
}

pub const TRIANGLE: Element = Element { shape: 5, dim: 2, n_corners: 3, starts: &[0, 3], corners: &[] };
pub const QUADRILATERAL: Element = Element { shape: 9, dim: 2, n_corners: 4, starts: &[0, 4], corners: &[] };
pub const TETRAHEDRON: Element = solid(10, 4, &[0, 3, 6, 9, 12], &[0, 1, 3, 1, 2, 3, 2, 0, 3, 0, 2, 1]);
pub const HEXAHEDRON: Element = solid(
    12,
    8,
    &[0, 4, 8, 12, 16, 20, 24],
    &[0, 4, 7, 3, 1, 2, 6, 5, 0, 1, 5, 4, 3, 7, 6, 2, 0, 3, 2, 1, 4, 5, 6, 7],
);
pub const WEDGE: Element =
    solid(13, 6, &[0, 3, 6, 10, 14, 18], &[0, 1, 2, 3, 5, 4, 0, 3, 4, 1, 1, 4, 5, 2, 2, 5, 3, 0]);
pub const PYRAMID: Element =
    solid(14, 5, &[0, 4, 7, 10, 13, 16], &[0, 3, 2, 1, 0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4]);

const fn solid(shape: u8, n_corners: usize, starts: &'static [u32], corners: &'static [i32]) -> Element {
    Element { shape, dim: 3, n_corners, starts, corners }
}

impl Element {
    pub fn faces(&self) -> Lists<'static> {
        Lists { starts: self.starts, items: self.corners }
    }

    #[inline(always)]
    pub fn n_parts(&self) -> usize {
        if self.dim == 2 { self.n_corners } else { self.starts.len() - 1 }
    }

    #[inline(always)]
    pub fn of(shape: i32) -> Result<&'static Self> {
        let all = [&TRIANGLE, &QUADRILATERAL, &TETRAHEDRON, &HEXAHEDRON, &WEDGE, &PYRAMID];
        let Some(element) = all.into_iter().find(|element| i32::from(element.shape) == shape) else {
            fail!(Argument, "the shape {shape} is none of the VTK cell types 5, 9, 10, 12, 13 and 14")
        };
        Ok(element)
    }
}
