//! The schemes, the spaces, and the sizes of their rules.

mod boundaries;
mod cells;
mod data_files;
mod fewest;
mod fewest_cuts;
mod meshes;
mod options;
mod products;
mod simplices;
mod smooth;
mod tensor_space;
