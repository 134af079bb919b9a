//! The one way into the library: it shields the host from panics, and the library from the host's traps.

use super::float_env::FloatEnv;
use super::status::{SBC_OK, report, sbc_status};
use crate::base::error::{Result, catch};

#[inline(always)]
pub fn guard(function: &str, body: impl FnOnce() -> Result) -> sbc_status {
    FloatEnv::run_in_default(|| match catch(body) {
        Ok(()) => SBC_OK,
        Err(error) => report(function, &error),
    })
}
