//! Standard elements, from their corners.

mod layout;
mod shapes;
mod solid;
mod stencil;

pub use shapes::{Element, MOST_CORNERS};

use super::arrays::Conventions;
use super::convex_polygon::close_if_convex;
use super::polygon::close_loops;
use super::polyhedron::{Faces, set_own_faces};
use crate::host::error::Result;
use crate::host::simd::dispatch;
use crate::region::Cell;
use shapes::{HEXAHEDRON, PYRAMID, QUADRILATERAL, TETRAHEDRON, TRIANGLE, WEDGE};
use solid::{FaceLanes, close_if_tetrahedron};

/// Where an element's corners stand in the caller's array of vertices.
#[derive(Clone, Copy)]
pub struct Sources<'a> {
    pub positions: &'a [u32; MOST_CORNERS],
    pub array_len: usize,
    pub base: u32,
}

impl Sources<'_> {
    /// For an element that has the array to itself.
    #[inline(always)]
    pub fn own(element: &Element) -> Self {
        Self { positions: &[0, 1, 2, 3, 4, 5, 6, 7], array_len: element.n_corners, base: 0 }
    }
}

#[inline(always)]
pub fn set_element(cell: &mut Cell, element: &Element, coords: &[f64], sources: Sources) -> Result {
    // The count of coordinates tells the shape, and makes each copy one of constant length.
    let is_tidy = match coords.len() {
        6 => {
            dispatch!(_simd => close_if_convex(load::<6>(cell, &TRIANGLE, coords, sources), coords[..6].as_chunks().0))
        }
        8 => {
            dispatch!(_simd => close_if_convex(load::<8>(cell, &QUADRILATERAL, coords, sources), coords[..8].as_chunks().0))
        }
        12 => {
            dispatch!(_simd => close_if_tetrahedron(load::<12>(cell, &TETRAHEDRON, coords, sources), coords.as_chunks().0))
        }
        len => dispatch!(simd => {
            match len {
                15 => load::<15>(cell, &PYRAMID, coords, sources),
                18 => load::<18>(cell, &WEDGE, coords, sources),
                _ => load::<24>(cell, &HEXAHEDRON, coords, sources),
            };
            match FaceLanes::within_limits(simd, coords.as_chunks().0) {
                Some(solid) => solid.close(cell),
                None => false,
            }
        }),
    };
    if is_tidy { Ok(()) } else { close_any(cell, element, sources.base) }
}

/// Whether [`set_element`] is sure to succeed. It says so only for a solid with quadrilaterals, where it is far quicker.
#[inline(always)]
pub fn is_surely_sound(element: &Element, coords: &[f64]) -> bool {
    element.n_corners > 4
        && dispatch!(simd => match FaceLanes::within_limits(simd, coords.as_chunks().0) {
            Some(solid) => solid.warped_faces().is_some(),
            None => false,
        })
}

/// Gives the cell its vertices, which have `N` coordinates in all.
#[inline(always)]
fn load<'a, const N: usize>(
    cell: &'a mut Cell,
    element: &Element,
    coords: &[f64],
    sources: Sources,
) -> &'a mut Cell {
    cell.restart(element.dim, element.n_parts());
    cell.coords.push_block::<N>(|| coords.as_chunks().0[0]);
    cell.sources.extend_first(sources.positions, element.n_corners);
    cell.lineage.array_len = Some(sources.array_len);
    cell
}

/// The general path, for a cell that has its vertices.
#[inline(never)]
fn close_any(cell: &mut Cell, element: &Element, base: u32) -> Result {
    let conventions = Conventions { base, ..Conventions::default() };
    let built = match element.dim {
        2 => close_loops(cell, element.starts, conventions),
        _ => set_own_faces(cell, &Faces { xyz: &[], lists: element.faces(), conventions, vouched: &[] }),
    };
    built.map_err(|error| error.within("with the corners taken in VTK's order"))
}
