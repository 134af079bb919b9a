//! Counters that let a language binding tell whether a handle is still as it was.

use std::ptr::null_mut;
use std::sync::atomic::{AtomicPtr, Ordering};

use super::pointers::new_handle;

#[derive(Default)]
#[repr(C)]
struct Stamp {
    value: i64,
    next: *mut Stamp,
}

/// A stack of the stamps that are not in use. It has no lock, which a fork could leave held.
static SPARE: AtomicPtr<Stamp> = AtomicPtr::new(null_mut());

unsafe fn put_back(stamp: *mut Stamp) {
    let _ = SPARE.fetch_update(Ordering::AcqRel, Ordering::Acquire, |top| {
        unsafe { (*stamp).next = top };
        Some(stamp)
    });
}

/// The whole stack is taken and its rest returned, since the top alone could be taken and freed meanwhile.
unsafe fn take() -> *mut Stamp {
    let top = SPARE.swap(null_mut(), Ordering::AcqRel);
    if top.is_null() {
        return new_handle();
    }
    let mut freed_meanwhile = SPARE.swap(unsafe { (*top).next }, Ordering::AcqRel);
    while !freed_meanwhile.is_null() {
        let next = unsafe { (*freed_meanwhile).next };
        unsafe { put_back(std::mem::replace(&mut freed_meanwhile, next)) };
    }
    top
}

/// For language bindings only: a counter that stays readable for the life of the process, or NULL when
/// memory is out. Fortran may duplicate an object without telling it. The owner of a handle therefore raises
/// the handle's stamp at each change, and a duplicate that remembers another value knows that it is stale.
#[unsafe(no_mangle)]
pub extern "C" fn sbc_stamp_new() -> *mut i64 {
    unsafe { take() }.cast()
}

/// Raises a stamp, and lets `sbc_stamp_new` hand it out again. NULL is fine.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_stamp_free(stamp: *mut i64) {
    if !stamp.is_null() {
        unsafe { *stamp = (*stamp).wrapping_add(1) };
        unsafe { put_back(stamp.cast()) };
    }
}
