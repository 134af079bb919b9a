//! Cells that smooth level sets cut.

mod cells;
mod check;
mod gradients;
mod known;
mod meshes;
mod near_faces;
mod nodal;
mod options;
mod oracle;
mod pairs;
mod polynomial;
mod tolerance;
