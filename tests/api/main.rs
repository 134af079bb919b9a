//! The C interface, tested as its callers use it.

#![allow(unsafe_code, clippy::undocumented_unsafe_blocks)]

mod support;

mod adaptive;
mod boundary;
mod callbacks;
mod cracks;
mod curved;
mod cuts;
mod data_files;
mod element_meshes;
mod elements;
mod exactness;
mod fast_paths;
mod fuzzed;
mod halfspaces;
mod handles;
mod host_process;
mod input_forms;
mod long_loops;
mod meshes;
mod options;
mod peaks;
mod polygons;
mod polyhedra;
mod polytopes;
mod positivity;
mod reference;
mod refusals;
mod schemes;
mod shells;
mod singular;
mod skipped_cells;
mod smooth;
mod threads;
mod untidy;
mod virtual_elements;
mod vtk;
mod warped;
