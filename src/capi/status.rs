//! Statuses, messages and the version.

use std::cell::RefCell;
use std::ffi::c_char;
use std::io::Write;

use crate::host::error::{Error, Kind};
use crate::host::thread_storage::{self, Storage};

/// `SBC_OK`, or one of the `SBC_ERR_` constants.
pub type sbc_status = i32;

/// Success.
pub const SBC_OK: i32 = 0;
/// NULL, NaN, an index or a value out of range, an unknown flag, or an unset handle.
pub const SBC_ERR_ARGUMENT: i32 = 1;
/// The boundary is open, not orientable or unbounded, or crosses itself; a knot vector is bad; or a crack's level sets
/// have dependent gradients on its front.
pub const SBC_ERR_GEOMETRY: i32 = 2;
/// Valid, but not for this kind of region or mix of options.
pub const SBC_ERR_UNSUPPORTED: i32 = 3;
/// Past a documented limit of size, dimension or degree.
pub const SBC_ERR_LIMIT: i32 = 4;
/// Memory is out. The handles stay usable.
pub const SBC_ERR_MEMORY: i32 = 5;
/// The callback returned nonzero, or a value that is not finite.
pub const SBC_ERR_CALLBACK: i32 = 6;
/// The asked accuracy was not reached.
pub const SBC_ERR_TOLERANCE: i32 = 7;
/// A file could not be written.
pub const SBC_ERR_IO: i32 = 8;
/// A caught panic, which is always a bug in the library.
pub const SBC_ERR_INTERNAL: i32 = 9;

thread_local! {
    /// A fixed buffer, so that running out of memory can be reported.
    static MESSAGE: RefCell<[u8; 768]> = const { RefCell::new([0; 768]) };
}

/// Leaves the message for `sbc_last_error`, cut short if need be.
#[cold]
pub(super) fn report(function: &str, error: &Error) -> sbc_status {
    MESSAGE.with_borrow_mut(|message| {
        message.fill(0);
        let last = message.len() - 1;
        let _ = write!(&mut message[..last], "{function}: {}", error.message);
    });
    status_of(error.kind)
}

pub(super) fn status_of(kind: Kind) -> sbc_status {
    match kind {
        Kind::Argument => SBC_ERR_ARGUMENT,
        Kind::Geometry => SBC_ERR_GEOMETRY,
        Kind::Unsupported => SBC_ERR_UNSUPPORTED,
        Kind::Limit => SBC_ERR_LIMIT,
        Kind::Memory => SBC_ERR_MEMORY,
        Kind::Callback => SBC_ERR_CALLBACK,
        Kind::Tolerance => SBC_ERR_TOLERANCE,
        Kind::Io => SBC_ERR_IO,
        Kind::Internal => SBC_ERR_INTERNAL,
    }
}

/// The library's version, as "major.minor.patch".
#[unsafe(no_mangle)]
pub extern "C" fn sbc_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The message of this thread's latest failure, or "". It is valid until the thread's next failure.
#[unsafe(no_mangle)]
pub extern "C" fn sbc_last_error() -> *const c_char {
    // Not inlined, since it must not touch a thread-local value that has no storage.
    #[inline(never)]
    fn message() -> *const c_char {
        MESSAGE.with(|message| message.as_ptr().cast_const().cast())
    }
    match thread_storage::state() {
        Storage::Present => message(),
        Storage::Refused => c"libsbc: out of memory".as_ptr(),
        Storage::Unasked => c"".as_ptr(),
    }
}
