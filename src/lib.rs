//! Scaled boundary cubature behind a C interface.
//!
//! The modules are private, and each imports only those listed before it:
//! `base`, `reference`, `planar`, `region`, `sweep`, `moments`, `rule`, `integrate`, `mesh`, `capi`.

mod base;
mod capi;
mod integrate;
mod mesh;
mod moments;
mod planar;
mod reference;
mod region;
mod rule;
mod sweep;

pub use capi::*;
