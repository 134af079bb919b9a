//! Regions, meshes, level sets and rules behind the caller's pointers, and what a callback may do to one that is in use.
//!
//! A callback that refills a handle which a running call reads or fills is refused. One that frees it is obeyed when
//! that call ends.

use std::ops::{Deref, DerefMut};
use std::ptr::NonNull;
use std::sync::atomic::{AtomicU64, Ordering};

use super::pointers::{free_handle, new_handle, refuse};
use crate::host::error::Result;

/// The bits of a handle's first word. Those below count the calls that hold it for reading.
const FILLING: u64 = 1 << 32;
const LENT: u64 = 1 << 33;
const FREED: u64 = 1 << 34;

/// The first word of an image, which is no handle but may stand for one.
pub const IMAGE: u64 = 1 << 62;

/// What a pointer to a handle of type `T` really points to.
#[derive(Default)]
#[repr(C)]
struct Guarded<T> {
    state: AtomicU64,
    value: T,
}

#[inline(always)]
unsafe fn state<'a, T>(handle: *const T) -> &'a AtomicU64 {
    unsafe { &*handle.cast() }
}

#[inline(always)]
unsafe fn value<T>(handle: *const T) -> *mut T {
    unsafe { &raw mut (*handle.cast::<Guarded<T>>().cast_mut()).value }
}

pub fn new<T: Default>() -> *mut T {
    new_handle::<Guarded<T>>().cast()
}

pub unsafe fn free<T>(handle: *mut T) {
    unsafe {
        if !handle.is_null() && !is_image(handle) && state(handle).fetch_or(FREED, Ordering::AcqRel) == 0 {
            free_handle(handle.cast::<Guarded<T>>());
        }
    }
}

#[inline(always)]
pub unsafe fn is_image<T>(handle: *const T) -> bool {
    !handle.is_null() && unsafe { state(handle) }.load(Ordering::Relaxed) == IMAGE
}

/// Whether no call holds the handle, and it is not lent.
#[inline(always)]
pub unsafe fn is_idle<T>(handle: *const T) -> bool {
    unsafe { state(handle) }.load(Ordering::Acquire) == 0
}

/// Keeps a handle that only this thread knows from being freed, until [`take_back`].
#[inline(always)]
pub unsafe fn lend<T>(handle: *mut T) {
    unsafe { state(handle) }.store(LENT, Ordering::Relaxed);
}

#[inline(always)]
pub unsafe fn take_back<T>(handle: *mut T) {
    unsafe { let_go(handle, LENT) }
}

/// Ends a use that no other thread can share.
#[inline(always)]
unsafe fn let_go<T>(handle: *const T, bit: u64) {
    let rest = unsafe { state(handle) }.load(Ordering::Relaxed) & !bit;
    unsafe { state(handle) }.store(rest, Ordering::Release);
    if rest == FREED {
        unsafe { free_handle(handle.cast::<Guarded<T>>().cast_mut()) };
    }
}

/// For the functions that have no status: `None` for NULL, an image, or a handle that is being filled.
#[inline(always)]
pub unsafe fn peek<'a, T>(handle: *const T) -> Option<&'a T> {
    unsafe {
        let is_plain = !handle.is_null() && state(handle).load(Ordering::Relaxed) & (FILLING | IMAGE) == 0;
        is_plain.then(|| &*value(handle))
    }
}

/// A handle that a call reads.
pub struct Reading<T> {
    handle: NonNull<T>,
    is_held: bool,
}

#[inline(always)]
pub unsafe fn read<T>(handle: *const T, name: &str) -> Result<Reading<T>> {
    let Some(handle) = NonNull::new(handle.cast_mut()) else { return Err(refuse(name, "is NULL")) };
    if unsafe { peek(handle.as_ptr()) }.is_none() {
        return Err(refuse(name, "is being filled by the call that is running this callback"));
    }
    Ok(Reading { handle, is_held: false })
}

impl<T> Reading<T> {
    /// For a call that may run callbacks. Others leave the handle untouched, so that threads share it at no cost.
    #[inline(always)]
    pub fn held(mut self) -> Self {
        if !std::mem::replace(&mut self.is_held, true) {
            unsafe { state(self.handle.as_ptr()) }.fetch_add(1, Ordering::AcqRel);
        }
        self
    }
}

impl<T> Deref for Reading<T> {
    type Target = T;
    #[inline(always)]
    fn deref(&self) -> &T {
        unsafe { &*value(self.handle.as_ptr()) }
    }
}

impl<T> Drop for Reading<T> {
    #[inline(always)]
    fn drop(&mut self) {
        let handle = self.handle.as_ptr();
        if self.is_held && unsafe { state(handle) }.fetch_sub(1, Ordering::AcqRel) == FREED | 1 {
            unsafe { free_handle(handle.cast::<Guarded<T>>()) };
        }
    }
}

/// A handle that a call fills.
pub struct Filling<T>(NonNull<T>);

#[inline(always)]
pub unsafe fn fill<T>(handle: *mut T, name: &str) -> Result<Filling<T>> {
    let Some(handle) = NonNull::new(handle) else { return Err(refuse(name, "is NULL")) };
    let state = unsafe { state(handle.as_ptr()) };
    let found = state.load(Ordering::Acquire);
    if found & !LENT != 0 {
        let fault = match found {
            IMAGE => "belongs to a Fortran object, whose handle is only for reading",
            _ => "is in use by the call that is running this callback, and cannot be changed",
        };
        return Err(refuse(name, fault));
    }
    state.store(found | FILLING, Ordering::Relaxed);
    Ok(Filling(handle))
}

impl<T> Deref for Filling<T> {
    type Target = T;
    #[inline(always)]
    fn deref(&self) -> &T {
        unsafe { &*value(self.0.as_ptr()) }
    }
}

impl<T> DerefMut for Filling<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut T {
        unsafe { &mut *value(self.0.as_ptr()) }
    }
}

impl<T> Drop for Filling<T> {
    #[inline(always)]
    fn drop(&mut self) {
        unsafe { let_go(self.0.as_ptr(), FILLING) }
    }
}

/// Has `copy` fill `to`; onto itself, a copy does nothing.
pub unsafe fn copy<T>(to: *mut T, from: *const T, copy: impl FnOnce(&mut T) -> Result) -> Result {
    if !to.is_null() && std::ptr::eq(to, from) {
        return Ok(());
    }
    copy(&mut *unsafe { fill(to, "to") }?)
}
