//! The caller's faces, and how a cell names its own among them.

use crate::input::arrays::{Conventions, Lists};

/// The faces of a polyhedron or of a whole mesh.
#[derive(Clone, Copy)]
pub struct Faces<'a> {
    pub xyz: &'a [[f64; 3]],
    pub lists: Lists<'a>,
    pub conventions: Conventions,
    /// Those that some cell vouches for, ascending. See [`Cell::vouched`](crate::region::Cell::vouched).
    pub vouched: &'a [u32],
}

/// A face of a cell.
#[derive(Clone, Copy)]
pub struct CellFace {
    pub face: usize,
    pub reversed: bool,
}

impl CellFace {
    #[inline]
    pub fn forward(face: usize) -> Self {
        Self { face, reversed: false }
    }
}
