//! Regions built patch by patch.

mod boundary;
mod cad;
mod handles;
mod paper;
mod placement;
mod refusals;
mod splines;
mod tolerance;
mod trims;
