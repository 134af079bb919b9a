//! What the library asks of the process that it runs in: errors, limits, memory, SIMD dispatch and threads.

pub mod error;
pub mod helpers;
pub mod lanes;
pub mod limits;
pub mod list;
pub mod memory;
pub mod pack;
pub mod scratch;
pub mod signals;
pub mod simd;
pub mod startup;
pub mod thread_storage;
pub mod threads;
