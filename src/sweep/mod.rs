//! From a region and options to points: boundary samples, swept towards a center.

pub mod boundary;
pub mod curved;
mod map;
pub mod options;
pub mod plan;
pub mod points;
pub mod positive;
pub mod probe;
pub mod singular;
pub mod singularity;
pub mod tiles;
pub mod volume;

pub use options::Options;
