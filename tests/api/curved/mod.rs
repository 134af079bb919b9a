//! Regions built patch by patch.

mod boundary;
mod cad;
mod handles;
mod loose;
mod paper;
mod placement;
mod refusals;
mod rounding;
mod splines;
mod tolerance;
mod trims;
