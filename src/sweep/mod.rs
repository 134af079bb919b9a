//! From a region and options to points: boundary samples, swept towards a center.

pub mod boundary;
mod map;
pub mod options;
pub mod points;
pub mod volume;

pub use options::Options;
