//! Smooth level sets in 2D and 3D, and rules for the cells that they cut.

pub mod crack;
pub mod cut;
pub mod field;
pub mod frame;
mod function;
pub mod given;
pub mod model;
pub mod nodal;
pub mod polynomial;
pub mod quadric;
pub mod roots;
pub mod slopes;
