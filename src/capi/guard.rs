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
    let mut body = Some(body);
    guarded(function, &mut || match body.take().map_or(Ok(()), |body| body()) {
        Ok(()) => SBC_OK,
        Err(error) => report(function, &error),
    })
}

/// One copy serves every function. It is not inlined, so no thread-local value is touched before it is secured; and
/// the compiler cannot see into the body, so no arithmetic moves across a change of environment.
#[inline(never)]
fn guarded(function: &str, body: &mut dyn FnMut() -> sbc_status) -> sbc_status {
    let (call, mut status) = (FloatEnv::enter_call(), SBC_OK);
    if let Err(error) = catch(|| simd::settle_target().map(|()| status = body())) {
        status = report(function, &error);
    }
    call.leave();
    status
}
