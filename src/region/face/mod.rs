//! The faces of polyhedra and of cuts: how one becomes facets, and how they are made to meet.

mod hub;
pub mod mend;
pub mod stitch;
pub mod tiling;
