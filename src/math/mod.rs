//! Arithmetic that needs no memory: vectors, small solves, roots, sums and bounds.

pub mod bounds;
pub mod double_double;
pub mod eigen;
pub mod linear;
pub mod power;
pub mod root;
pub mod scaled;
pub mod sinh;
pub mod subcube;
pub mod sum;
pub mod vector;
pub mod wide;
