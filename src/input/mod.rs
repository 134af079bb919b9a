//! From the caller's arrays to a checked, oriented region.

pub mod arrays;
pub mod closure;
mod convex_polygon;
pub mod element;
pub mod face;
mod outside;
pub mod polygon;
pub mod polyhedron;
pub mod polytope;
mod tidy;
