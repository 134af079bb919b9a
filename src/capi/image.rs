//! For language bindings: objects whose whole state lies in the caller's own array.

use std::ffi::c_void;
use std::ptr::null_mut;

use super::handle;
use super::level_set::sbc_level_set;
use super::options::sbc_options;
use super::pointers::optional_output;
use super::region::sbc_region;
use super::rule::sbc_rule;
use super::shelf::Shelved;
use crate::host::error::catch;
use crate::host::pack::Word;
use crate::host::thread_storage;

/// For language bindings only: the kind of an image that holds a region.
///
/// An image is an array of `int64_t` that holds all of a region, a rule, a level set or some options, so that a
/// language may copy and drop it without telling the library. Its address serves as a const handle, and for options as
/// any handle. Except for options, the first four entries are its head: entry 0 is 2^62, entry 1 is the length in use,
/// entry 2 is a number that no other contents have, and entry 3 is the dimension. An image means nothing to another
/// process.
pub const SBC_IMAGE_REGION: i32 = 1;
/// For language bindings only: the kind of an image that holds a rule.
pub const SBC_IMAGE_RULE: i32 = 2;
/// For language bindings only: the kind of an image that holds a level set.
pub const SBC_IMAGE_LEVEL_SET: i32 = 3;

/// Evaluates the expression with the handle type of a kind of image.
macro_rules! with_kind {
    ($kind:expr, $name:ident => $work:expr, else $otherwise:expr) => {
        match $kind {
            SBC_IMAGE_REGION => {
                type $name = sbc_region;
                $work
            }
            SBC_IMAGE_RULE => {
                type $name = sbc_rule;
                $work
            }
            SBC_IMAGE_LEVEL_SET => {
                type $name = sbc_level_set;
                $work
            }
            _ => $otherwise,
        }
    };
}

/// For language bindings only: lends this thread a draft, which is a handle to fill in place of the image `old`, or of
/// NULL. If `keep` is 1 the draft starts with that image's contents; otherwise `old` need only be a copy of its head.
/// NULL when memory is out or the kind is unknown. A draft must be given to `sbc_image_store` or `sbc_image_drop`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_image_draft(kind: i32, old: *const c_void, keep: i32) -> *mut c_void {
    if thread_storage::secure() { unsafe { draft(kind, old, keep) } } else { null_mut() }
}

#[inline(never)]
unsafe fn draft(kind: i32, old: *const c_void, keep: i32) -> *mut c_void {
    with_kind!(kind, T => {
        let continued = (keep == 1 && !old.is_null()).then_some(old.cast());
        let idle = if continued.is_none() { T::with_shelf(|shelf| unsafe { shelf.lend_idle(old.cast()) }) } else { None };
        idle.or_else(|| catch(|| T::with_shelf(|shelf| unsafe { shelf.lend(continued) })).ok()).unwrap_or(null_mut()).cast()
    }, else null_mut())
}

/// For language bindings only: writes a draft to `image[capacity]`, which must be its old image if that was kept, and
/// returns the length. If that is more than `capacity`, the image is spoilt and the draft still lent: call again with
/// any longer array.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_image_store(
    kind: i32,
    draft: *mut c_void,
    capacity: i64,
    image: *mut i64,
) -> i64 {
    let room = unsafe { optional_output(image.cast::<Word>(), capacity.max(0) as usize) };
    let len = with_kind!(kind, T => T::with_shelf(|shelf| unsafe { shelf.store(draft.cast(), room) }), else usize::MAX);
    i64::try_from(len).unwrap_or(i64::MAX)
}

/// For language bindings only: gives a draft back without storing it. NULL is fine.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_image_drop(kind: i32, draft: *mut c_void) {
    if !draft.is_null() {
        with_kind!(kind, T => unsafe { handle::take_back(draft.cast::<T>()) }, else ());
    }
}

/// For language bindings only: frees the copy that this thread may keep of an image, given its head.
/// NULL is fine.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_image_forget(kind: i32, image: *const c_void) {
    #[inline(never)]
    unsafe fn forget(kind: i32, image: *const c_void) {
        with_kind!(kind, T => T::with_shelf(|shelf| unsafe { shelf.forget(image.cast()) }), else ());
    }
    if !image.is_null() && thread_storage::secure() {
        unsafe { forget(kind, image) }
    }
}

/// For language bindings only: returns the length of an image of options, and writes the defaults to `image[capacity]`
/// if they fit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_image_options(capacity: i64, image: *mut i64) -> i64 {
    const { assert!(align_of::<sbc_options>() <= align_of::<i64>()) };
    let len = size_of::<sbc_options>().div_ceil(size_of::<i64>()) as i64;
    if capacity >= len && !image.is_null() {
        unsafe { image.cast::<sbc_options>().write(sbc_options::default()) };
    }
    len
}
