//! Scaled boundary cubature behind a C interface.
//!
//! The modules are private, and each imports only those listed before it:
//! `math`, `host`, `index`, `reference`, `planar`, `region`, `cut`, `sweep`, `input`, `singular`, `level_set`, `moments`,
//! `rule`, `integrate`, `export`, `mesh`, `capi`.

// Exported functions are always compiled. Without them, the unit tests compile only the code that they use.
#![cfg_attr(test, allow(dead_code, unused_imports))]

#[cfg(not(test))]
mod capi;
mod cut;
mod export;
mod host;
mod index;
mod input;
mod integrate;
mod level_set;
mod math;
mod mesh;
mod moments;
mod planar;
mod reference;
mod region;
mod rule;
mod singular;
mod sweep;

#[cfg(not(test))]
pub use capi::*;
