//! Smooth level sets in 2D and 3D, and rules for the cells that they cut.

// Until the cuts that use these are built.
#![allow(dead_code)]

pub mod field;
pub mod frame;
pub mod given;
pub mod model;
pub mod nodal;
pub mod polynomial;
pub mod quadric;
