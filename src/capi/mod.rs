//! libsbc: scaled boundary cubature over polytopes and curved regions.
//!
//! API conventions
//! - A handle is made by `_new` (NULL when memory is out), refilled any number of times, and ended by `_free`
//!   (NULL is fine). `_copy` is a deep copy. A refilled handle reuses its memory, so an element loop stops
//!   allocating.
//! - Inputs are copied: once a call returns, no handle depends on another or on the caller's arrays.
//! - Any number of threads may share a handle that they pass as const.
//! - A callback may call the library. If it tries to change a region, mesh, level set or rule that the running call
//!   uses, it gets `SBC_ERR_ARGUMENT`; if it frees one, that is done when the call ends.
//! - A call that fails returns a status, and `sbc_last_error` names the function, the cause and the culprit.
//!   It writes nothing to the caller's arrays, except that an `sbc_mesh_` call may have written other cells'
//!   rows, and `sbc_integrate_adaptive` its best result. A region, mesh, level set or rule that it was to fill is
//!   left unset; options keep their old values.
//! - Points are interleaved: `x[point * dim + axis]`, which is `x(dim, n)` in Fortran.
//! - An offsets array has n + 1 entries and starts at 0 or at 1, whatever the flags say.
//! - A NULL options pointer means the defaults. An array of no entries may be NULL.
//! - The library never prints, exits, aborts, or starts a thread unasked. It works with floating-point traps
//!   enabled, and in a forked child.
//! - Limits: dimension 8, degree 40, order 1024, coordinates up to 10^(180 / max(dim, 2)). Past a limit the
//!   status is `SBC_ERR_LIMIT`.

// Every function has the one safety contract above: pointers are NULL or valid for the documented lengths.
#![allow(unsafe_code, non_camel_case_types, clippy::missing_safety_doc, clippy::undocumented_unsafe_blocks)]

mod crack;
mod cut;
mod flags;
mod float_env;
mod guard;
mod handle;
mod image;
mod integrate;
mod level_set;
mod mesh;
mod options;
mod patches;
mod pointers;
mod polytope;
mod reference;
mod region;
mod rule;
mod shelf;
mod singular;
mod split;
mod stamp;
mod status;

// The header lists the files in this order; blank lines keep rustfmt from sorting them.
pub use status::*;

pub use flags::*;

pub use reference::*;

pub use region::*;

pub use patches::*;

pub use polytope::*;

pub use split::*;

pub use options::*;

pub use singular::*;

pub use mesh::*;

pub use rule::*;

pub use level_set::*;

pub use cut::*;

pub use crack::*;

pub use integrate::*;

pub use image::*;

pub use stamp::*;
