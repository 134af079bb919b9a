//! What the fuzz targets share: cases drawn from the fuzzer's bytes, and the invariants that they must keep.

#![allow(clippy::missing_safety_doc, clippy::new_without_default, clippy::should_implement_trait)]

#[path = "../../tests/api/support/mod.rs"]
#[allow(dead_code, unused_imports)]
mod support;

mod cells;
mod curved;
mod input;
mod invariants;
mod placement;
mod polytopes;
mod targets;

pub use targets::*;

/// Prints a step of the case if `SBC_FUZZ_TRACE` is set, so that an artifact can be turned into a test.
macro_rules! trace {
    ($($message:tt)+) => {
        if *$crate::TRACING {
            eprintln!($($message)+);
        }
    };
}
pub(crate) use trace;

static TRACING: std::sync::LazyLock<bool> =
    std::sync::LazyLock::new(|| std::env::var_os("SBC_FUZZ_TRACE").is_some());

/// The library's first call hides its panics. This undoes that, so a crash shows where it happened.
pub fn show_panics() {
    let hook = std::panic::take_hook();
    support::Options::degree(1);
    std::panic::set_hook(hook);
}
