//! The positive and compressed schemes.

mod boundaries;
mod cells;
mod data_files;
mod meshes;
mod options;
mod simplices;
mod smooth;
mod tensor_space;
