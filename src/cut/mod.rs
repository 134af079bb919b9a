//! Divides a polygon or polyhedron: by a plane or by values at its vertices, and into convex pieces.

pub mod pieces;
pub mod split;
