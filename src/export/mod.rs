//! Files for other programs to read.

pub mod vtk;
mod whole_file;
