//! Polygons in the plane: the tests and decompositions that 2D cells and the faces of 3D cells share.

pub mod chain;
pub mod clip;
pub mod crossing;
mod ears;
pub mod fold;
mod monotone;
mod near;
pub mod nesting;
pub mod ring;
pub mod slabs;
pub mod triangulate;

use crate::math::vector::{norm, sub};

pub type Xy = [f64; 2];

/// A directed edge, as two positions in an array of points.
pub type Edge = [u32; 2];

fn ends(points: &[Xy], [a, b]: Edge) -> [Xy; 2] {
    [points[a as usize], points[b as usize]]
}

pub fn perimeter(points: &[Xy], edges: &[Edge]) -> f64 {
    edges.iter().map(|&edge| ends(points, edge)).map(|[a, b]| norm(sub(b, a))).sum()
}
