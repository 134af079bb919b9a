//! Counters that let a language binding tell whether a handle is still as it was.

use std::sync::{Mutex, MutexGuard, PoisonError};

use super::pointers::new_handle;

/// The addresses of the stamps that are not in use.
fn spare() -> MutexGuard<'static, Vec<usize>> {
    static SPARE: Mutex<Vec<usize>> = Mutex::new(Vec::new());
    SPARE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// For language bindings only: a counter that stays readable for the life of the process, or NULL when
/// memory is out. Fortran may duplicate an object without telling it. The owner of a handle therefore raises
/// the handle's stamp at each change, and a duplicate that remembers another value knows that it is stale.
#[unsafe(no_mangle)]
pub extern "C" fn sbc_stamp_new() -> *mut i64 {
    spare().pop().map_or_else(new_handle, std::ptr::with_exposed_provenance_mut)
}

/// Raises a stamp, and lets `sbc_stamp_new` hand it out again. NULL is fine.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_stamp_free(stamp: *mut i64) {
    if !stamp.is_null() {
        unsafe { *stamp = (*stamp).wrapping_add(1) };
        let mut spare = spare();
        if spare.try_reserve(1).is_ok() {
            spare.push(stamp.expose_provenance());
        }
    }
}
