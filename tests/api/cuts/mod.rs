//! Cuts by planes and level sets.

mod agglomerates;
mod cases;
mod check;
mod level_sets;
mod meshes;
mod planes;
mod refusals;
mod warped;
