//! Cuts by planes and level sets.

mod agglomerates;
mod bent;
mod cases;
mod check;
mod level_sets;
mod meshes;
mod planes;
mod refusals;
mod warped;
