//! Scaled boundary cubature behind a C interface.
//!
//! The modules are private, and each imports only those listed before it:
//! `math`, `host`, `index`, `reference`, `planar`, `region`, `cut`, `sweep`, `input`, `singular`, `moments`, `rule`,
//! `integrate`, `export`, `mesh`, `capi`.

mod capi;
mod cut;
mod export;
mod host;
mod index;
mod input;
mod integrate;
mod math;
mod mesh;
mod moments;
mod planar;
mod reference;
mod region;
mod rule;
mod singular;
mod sweep;

pub use capi::*;
