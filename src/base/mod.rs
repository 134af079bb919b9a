//! What every other module stands on: errors, memory, small vectors and SIMD dispatch.

pub mod bounds;
pub mod box_tree;
pub mod error;
pub mod lanes;
pub mod limits;
pub mod linear;
pub mod list;
pub mod loops;
pub mod memory;
pub mod numbering;
pub mod pack;
pub mod root;
pub mod scratch;
pub mod signals;
pub mod simd;
mod startup;
pub mod sum;
pub mod thread_storage;
pub mod vector;
pub mod wide;
