//! From a region and options to points: boundary samples, swept towards a center. Start at `scaled`.

pub mod boundary;
pub mod curved;
pub mod map;
pub mod options;
mod parallelotope;
pub mod points;
pub mod positive;
pub mod radial;
pub mod scaled;
pub mod singularity;
pub mod sink;
pub mod stream;
pub mod subdivide;
pub mod volume;

pub use options::Options;
