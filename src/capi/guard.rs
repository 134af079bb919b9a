//! The one way into the library: it shields the host from panics, and the library from the host's traps.

use super::float_env::FloatEnv;
use super::status::{SBC_ERR_MEMORY, SBC_OK, report, sbc_status};
use crate::host::error::{Result, catch};
use crate::host::{simd, thread_storage};

#[inline(always)]
pub fn guard(function: &str, body: impl FnOnce() -> Result) -> sbc_status {
    if !thread_storage::secure() {
        return SBC_ERR_MEMORY;
    }
    FloatEnv::run_with_callbacks(|| match catch(|| simd::settle_target().and_then(|()| body())) {
        Ok(()) => SBC_OK,
        Err(error) => report(function, &error),
    })
}
