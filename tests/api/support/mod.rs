//! Safe handles, shapes, data files, and answers that owe nothing to the library.

pub mod adaptive;
pub mod bodies;
pub mod cad;
pub mod check;
pub mod crack;
pub mod cut;
pub mod data;
pub mod element;
pub mod grid;
pub mod handles;
pub mod level_set;
pub mod nurbs;
mod options;
pub mod oracle;
pub mod patch;
pub mod polytope;
mod random;
pub mod rule;
pub mod scheme;
pub mod shape;
pub mod shapes;
pub mod singular;
pub mod truth;
pub mod wide;
pub mod worst;

pub use check::*;
pub use fastrand::Rng;
pub use grid::Grid;
pub use handles::*;
pub use nurbs::Nurbs;
pub use oracle::{Frame, n_monomials};
pub use patch::{Body, Patch};
pub use random::*;
pub use rule::Samples;
pub use sbc::*;
pub use shape::*;
pub use singular::Singularity;
pub use truth::Truth;
pub use worst::Worst;

/// A number of random cases, times `SBC_TEST_ROUNDS`.
pub fn rounds(n: u64) -> u64 {
    n * std::env::var("SBC_TEST_ROUNDS").map_or(1, |text| text.parse().expect("SBC_TEST_ROUNDS"))
}
