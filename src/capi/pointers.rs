//! The one place where the caller's pointers and sizes become references and slices.

use std::alloc::{Layout, alloc};

use crate::host::error::{Error, Kind, Result, prepare_thread};
use crate::host::limits::check_size;
use crate::host::list::List;
use crate::input::arrays::{Conventions, Lists};

/// NULL when memory is out, where `Box::new` would abort.
pub fn new_handle<T: Default>() -> *mut T {
    if !prepare_thread() {
        return std::ptr::null_mut();
    }
    let handle = unsafe { alloc(Layout::new::<T>()) }.cast::<T>();
    if !handle.is_null() {
        unsafe { handle.write(T::default()) };
    }
    handle
}

pub unsafe fn free_handle<T>(handle: *mut T) {
    if !handle.is_null() {
        drop(unsafe { Box::from_raw(handle) });
    }
}

/// Apart from its callers, which would else put the name in memory on every call.
#[cold]
pub fn refuse(name: &str, fault: &str) -> Error {
    Error::new(Kind::Argument, format_args!("{name} {fault}"))
}

#[inline(always)]
pub unsafe fn exclusive<'a, T>(handle: *mut T, name: &str) -> Result<&'a mut T> {
    let Some(handle) = (unsafe { handle.as_mut() }) else { return Err(refuse(name, "is NULL")) };
    Ok(handle)
}

#[inline(always)]
pub unsafe fn input<'a, T>(array: *const T, len: usize, name: &str) -> Result<&'a [T]> {
    if array.is_null() && len > 0 {
        return Err(refuse(name, "is NULL"));
    }
    Ok(unsafe { optional_input(array, len) })
}

#[inline(always)]
pub unsafe fn output<'a, T>(array: *mut T, len: usize, name: &str) -> Result<&'a mut [T]> {
    if array.is_null() && len > 0 {
        return Err(refuse(name, "is NULL"));
    }
    Ok(unsafe { optional_output(array, len) })
}

/// Empty for NULL.
#[inline(always)]
pub unsafe fn optional_input<'a, T>(array: *const T, len: usize) -> &'a [T] {
    if array.is_null() { &[] } else { unsafe { std::slice::from_raw_parts(array, len) } }
}

/// Empty for NULL.
#[inline(always)]
pub unsafe fn optional_output<'a, T>(array: *mut T, len: usize) -> &'a mut [T] {
    if array.is_null() { &mut [] } else { unsafe { std::slice::from_raw_parts_mut(array, len) } }
}

#[inline(always)]
pub unsafe fn vertices<'a, const D: usize>(
    n_vertices: i32,
    coords: *const f64,
    name: &str,
) -> Result<&'a [[f64; D]]> {
    unsafe { input(coords.cast(), check_size(n_vertices, "n_vertices")?, name) }
}

/// What one list is called, and the names of the arguments that give the count, the offsets and the items.
pub struct ListNames(pub &'static str, pub [&'static str; 3]);

pub const FACE_LISTS: ListNames = ListNames("face", ["n_faces", "face_offsets", "face_vertices"]);

/// Reads an offsets array into `starts`, and returns the total length of the lists.
#[inline]
pub unsafe fn starts(
    n: i32,
    offsets: *const i32,
    ListNames(noun, names): &ListNames,
    conventions: Conventions,
    starts: &mut List<u32>,
) -> Result<usize> {
    let n = check_size(n, names[0])?;
    let len = n + usize::from(n > 0 && !conventions.counts);
    conventions.read_starts(unsafe { input(offsets, len, names[1]) }?, noun, starts)
}

#[inline]
pub unsafe fn lists<'a>(
    (n, offsets, items): (i32, *const i32, *const i32),
    names: &ListNames,
    conventions: Conventions,
    storage: &'a mut List<u32>,
) -> Result<Lists<'a>> {
    let total = unsafe { starts(n, offsets, names, conventions, storage) }?;
    Ok(Lists { starts: storage, items: unsafe { input(items, total, names.1[2]) }? })
}
