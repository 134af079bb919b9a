//! The one way into the library: it shields the host from panics, and the library from the host's traps.

use super::float_env::FloatEnv;
use super::status::{SBC_OK, report, sbc_status};
use crate::base::error::{Result, catch};

#[inline(always)]
pub fn guard(function: &str, body: impl FnOnce() -> Result) -> sbc_status {
    guard_with_host(function, |_| body())
}

/// For a call with a callback, which must run in the host's floating-point environment.
#[inline(always)]
pub fn guard_with_host(function: &str, body: impl FnOnce(FloatEnv) -> Result) -> sbc_status {
    FloatEnv::run_in_default(|host| match catch(|| body(host)) {
        Ok(()) => SBC_OK,
        Err(error) => report(function, &error),
    })
}
