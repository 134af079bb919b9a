//! Lists of faces, and the sorts, tables and trees that find things in them.

pub mod box_tree;
pub mod equal_points;
pub mod loops;
pub mod numbering;
pub mod sort;
