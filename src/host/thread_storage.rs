//! Makes sure that a thread has the library's thread-local values before it touches one.
//!
//! Under dlopen, the C library allocates them at a thread's first touch, and aborts if it cannot. So whether a
//! thread has them is noted under a pthread key, which can be read without allocating.

#![allow(unsafe_code)]

use std::cell::Cell;
use std::ptr::without_provenance;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::memory::has_room;

/// Several times the size of the thread-local values, which a test checks.
const ROOM: usize = 1 << 16;

/// The key plus one, or 0 if every thread has its values from the start.
static KEY: AtomicUsize = AtomicUsize::new(0);

#[derive(Clone, Copy, PartialEq)]
pub enum Storage {
    Unasked,
    /// Memory was out when the thread last asked.
    Refused,
    Present,
}

#[inline(always)]
fn key() -> Option<libc::pthread_key_t> {
    KEY.load(Ordering::Acquire).checked_sub(1).map(|key| key as _)
}

#[inline(always)]
pub fn state() -> Storage {
    let Some(key) = key() else { return Storage::Present };
    // SAFETY: the key is never deleted.
    let note = unsafe { libc::pthread_getspecific(key) }.addr();
    [Storage::Present, Storage::Refused]
        .into_iter()
        .find(|&state| state as usize == note)
        .unwrap_or(Storage::Unasked)
}

/// Returns false for lack of memory. Thread-local values must be touched only in a later call that is not
/// inlined, since the compiler may take their addresses early.
#[inline(always)]
pub fn secure() -> bool {
    state() == Storage::Present || allocate()
}

#[cold]
#[inline(never)]
fn allocate() -> bool {
    #[inline(never)]
    fn touch() {
        thread_local!(static ANY: Cell<u8> = const { Cell::new(0) });
        ANY.with(|any| std::hint::black_box(any).set(1));
    }
    let note = |state: Storage| {
        // SAFETY: the key is never deleted, and has no destructor that would follow the pointer.
        key().is_some_and(
            |key| unsafe { libc::pthread_setspecific(key, without_provenance(state as usize)) } == 0,
        )
    };
    // The first note may allocate too, so it comes before the trial.
    note(Storage::Refused) && has_room(ROOM) && {
        touch();
        note(Storage::Present)
    }
}

/// Must run as the library is loaded, before any thread-local value is touched.
pub(super) fn watch_if_lazy() {
    let mut key = 0;
    // SAFETY: `key` is valid for the call.
    if !is_allocated() && unsafe { libc::pthread_key_create(&mut key, None) } == 0 {
        KEY.store(key as usize + 1, Ordering::Release);
    }
}

/// Whether the loader has given this thread the values of the file that holds the library.
#[cfg(target_os = "linux")]
fn is_allocated() -> bool {
    use libc::{c_int, c_void, dl_phdr_info};

    unsafe extern "C" fn is_ours_and_allocated(file: *mut dl_phdr_info, _: usize, _: *mut c_void) -> c_int {
        // SAFETY: the loader describes a loaded file, which has so many segments.
        let (file, segments) =
            unsafe { (&*file, std::slice::from_raw_parts((*file).dlpi_phdr, (*file).dlpi_phnum.into())) };
        let own = (&raw const KEY).addr().wrapping_sub(file.dlpi_addr as usize);
        let is_ours = segments.iter().any(|segment| {
            segment.p_type == libc::PT_LOAD
                && own.wrapping_sub(segment.p_vaddr as usize) < segment.p_memsz as usize
        });
        c_int::from(is_ours && !file.dlpi_tls_data.is_null())
    }
    // SAFETY: the callback only reads what it is given.
    unsafe { libc::dl_iterate_phdr(Some(is_ours_and_allocated), std::ptr::null_mut()) != 0 }
}

#[cfg(not(target_os = "linux"))]
fn is_allocated() -> bool {
    false
}
