//! Safe handles, shapes, data files, and answers that owe nothing to the library.

pub mod check;
pub mod data;
pub mod grid;
pub mod handles;
pub mod oracle;
pub mod rule;
pub mod shape;
pub mod shapes;
pub mod wide;

pub use check::*;
pub use fastrand::Rng;
pub use grid::Grid;
pub use handles::*;
pub use oracle::Frame;
pub use rule::Samples;
pub use sbc::*;
pub use shape::*;
