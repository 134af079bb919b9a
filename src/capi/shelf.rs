//! Images, and the few handles that each thread keeps for reading and writing them.
//!
//! An image is a region, rule or level set packed into the caller's own words. Each has a serial number that no other
//! contents ever have, so a thread unpacks it only if none of its handles holds that number already.

use std::cell::RefCell;
use std::mem::ManuallyDrop;
use std::sync::atomic::{AtomicU64, Ordering};
use std::thread::LocalKey;

use super::handle::{self, IMAGE, Reading};
use crate::host::error::Result;
use crate::host::list::List;
use crate::host::memory::{Kept, release_at_exit, run_out};
use crate::host::pack::{Pack, Packer, Unpacker, Word};

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Head {
    tag: u64,
    /// The words in use, these included.
    len: u64,
    serial: u64,
    pub dim: u64,
}

const HEAD: usize = size_of::<Head>() / size_of::<Word>();

/// More than a region has outermost lists.
const MARKS: usize = 24;

/// A thread takes this many serial numbers at a time, so that threads do not contend for the counter.
const SERIALS: u64 = 1 << 20;

#[inline(always)]
pub unsafe fn head<T>(image: *const T) -> Head {
    unsafe { *image.cast() }
}

/// What follows the head.
#[inline(always)]
pub unsafe fn body<'a, T>(image: *const T) -> Unpacker<'a> {
    Unpacker(unsafe { &std::slice::from_raw_parts(image.cast(), head(image).len as usize)[HEAD..] })
}

pub trait Shelved: Default + 'static {
    /// How many idle handles a thread keeps.
    const KEPT: usize;

    const SHELF: &LocalKey<ThreadShelf<Self>>;

    /// `work` must not run a callback.
    #[inline(always)]
    fn with_shelf<R>(work: impl FnOnce(&mut Shelf<Self>) -> R) -> R {
        let shelf = Self::SHELF.with(std::ptr::from_ref);
        work(&mut unsafe { &*shelf }.0.borrow_mut())
    }

    fn dim(&self) -> usize;

    /// Whether its lists have only grown since it was lent with its contents.
    fn is_growing(&self) -> bool;

    fn pack(&self, to: &mut Packer);

    /// Takes what one call of `pack` wrote.
    unsafe fn unpack(&mut self, from: &mut Unpacker) -> Result;
}

struct Tenant<T> {
    handle: *mut T,
    /// That of the contents, or 0.
    serial: u64,
    last_used: u64,
    /// While it is lent: whether it continues an image, and how much of each list that has.
    is_continued: bool,
    marks: [usize; MARKS],
}

impl<T> Drop for Tenant<T> {
    fn drop(&mut self) {
        unsafe { handle::free(self.handle) }
    }
}

pub struct Shelf<T> {
    entries: List<Tenant<T>>,
    clock: u64,
    next_serial: u64,
    is_released_at_exit: bool,
}

/// Like a pool of scratch, it has no destructor of its own.
pub struct ThreadShelf<T>(RefCell<ManuallyDrop<Shelf<T>>>);

impl<T> ThreadShelf<T> {
    pub const fn empty() -> Self {
        Self(RefCell::new(ManuallyDrop::new(Shelf {
            entries: List::new(),
            clock: 0,
            next_serial: 0,
            is_released_at_exit: false,
        })))
    }
}

impl<T> Kept for LocalKey<ThreadShelf<T>> {
    fn release(&'static self) {
        self.with(|shelf| shelf.0.borrow_mut().entries = List::new());
    }
}

impl<T: Shelved> Shelf<T> {
    /// An idle entry: the one that has this number, else the one that was used longest ago, unless there is room for more.
    #[inline(always)]
    fn idle_entry(&self, serial: u64) -> Option<usize> {
        let mut oldest: Option<(usize, &Tenant<T>)> = None;
        for (k, entry) in
            self.entries.iter().enumerate().filter(|entry| unsafe { handle::is_idle(entry.1.handle) })
        {
            if entry.serial == serial {
                return Some(k);
            }
            oldest = oldest.filter(|old| old.1.last_used < entry.last_used).or(Some((k, entry)));
        }
        oldest.filter(|old| old.1.serial == 0 || self.entries.len() >= T::KEPT).map(|old| old.0)
    }

    #[cold]
    fn add_entry(&mut self) -> usize {
        self.is_released_at_exit = self.is_released_at_exit || release_at_exit(T::SHELF);
        let entry = Tenant {
            handle: handle::new::<T>(),
            serial: 0,
            last_used: 0,
            is_continued: false,
            marks: [0; MARKS],
        };
        if entry.handle.is_null() {
            run_out();
        }
        self.entries.push(entry);
        self.entries.len() - 1
    }

    #[inline]
    fn touch(&mut self, k: usize) -> &mut Tenant<T> {
        self.clock += 1;
        self.entries[k].last_used = self.clock;
        &mut self.entries[k]
    }

    #[cold]
    unsafe fn unpack(&mut self, image: *const T) -> Result<usize> {
        let (head, mut body) = unsafe { (head(image), body(image)) };
        let k = self.idle_entry(0).unwrap_or_else(|| self.add_entry());
        let entry = &mut self.entries[k];
        entry.serial = 0;
        let mut value = unsafe { handle::fill(entry.handle, "an image") }?;
        while !body.0.is_empty() {
            unsafe { value.unpack(&mut body) }?;
        }
        entry.serial = head.serial;
        Ok(k)
    }

    /// A handle with the image's contents, which nothing changes while it is read.
    #[inline]
    unsafe fn read(&mut self, image: *const T) -> Result<Reading<T>> {
        let serial = unsafe { head(image) }.serial;
        let found = self.entries.iter().position(|entry| entry.serial == serial);
        let k = found.map_or_else(|| unsafe { self.unpack(image) }, Ok)?;
        unsafe { handle::read(self.touch(k).handle, "an image") }.map(Reading::held)
    }

    /// A handle to fill in place of an image, which may be NULL, if one is at hand.
    #[inline(always)]
    pub unsafe fn lend_idle(&mut self, image: *const T) -> Option<*mut T> {
        let k = self.idle_entry(if image.is_null() { 0 } else { unsafe { head(image) }.serial })?;
        Some(self.lend_entry(k, false))
    }

    #[inline(always)]
    fn lend_entry(&mut self, k: usize, is_continued: bool) -> *mut T {
        let entry = self.touch(k);
        (entry.serial, entry.is_continued) = (0, is_continued);
        unsafe { handle::lend(entry.handle) };
        entry.handle
    }

    /// A new handle to fill; or, given an image, one that has its contents.
    pub unsafe fn lend(&mut self, continued: Option<*const T>) -> Result<*mut T> {
        let Some(image) = continued else {
            let k = self.add_entry();
            return Ok(self.lend_entry(k, false));
        };
        let serial = unsafe { head(image) }.serial;
        let found = self.idle_entry(serial).filter(|&k| self.entries[k].serial == serial);
        let k = found.map_or_else(|| unsafe { self.unpack(image) }, Ok)?;
        let entry = &mut self.entries[k];
        entry.marks = [0; MARKS];
        pack_growth(&*unsafe { handle::read(entry.handle, "an image") }?, &mut [], 0, &mut entry.marks);
        Ok(self.lend_entry(k, true))
    }

    /// Packs a lent handle, and returns the words that this takes. If they fit, the handle is taken back.
    #[inline]
    pub unsafe fn store(&mut self, lent: *mut T, room: &mut [Word]) -> usize {
        let Some(value) = (unsafe { handle::peek(lent) }) else { return usize::MAX };
        let serial = self.new_serial();
        let Some(entry) = self.entries.iter_mut().find(|entry| entry.handle == lent) else {
            return usize::MAX;
        };
        // Packing all of a growing region after each patch would take quadratic time.
        let len = if std::mem::take(&mut entry.is_continued) && value.is_growing() && !room.is_empty() {
            pack_growth(value, room, unsafe { head(room.as_ptr()) }.len as usize, &mut entry.marks)
        } else {
            let mut packer = Packer::new(room, HEAD, &mut []);
            value.pack(&mut packer);
            packer.len
        };
        if len <= room.len() {
            let head = Head { tag: IMAGE, len: len as u64, serial, dim: value.dim() as u64 };
            head.pack(&mut Packer::new(room, 0, &mut []));
            entry.serial = serial;
            unsafe { handle::take_back(lent) };
        }
        len
    }

    #[inline]
    fn new_serial(&mut self) -> u64 {
        static TAKEN: AtomicU64 = AtomicU64::new(SERIALS);
        if self.next_serial.is_multiple_of(SERIALS) {
            self.next_serial = TAKEN.fetch_add(SERIALS, Ordering::Relaxed);
        }
        self.next_serial += 1;
        self.next_serial - 1
    }

    /// Gives back the memory of the handle that holds an image's contents.
    pub unsafe fn forget(&mut self, image: *const T) {
        let serial = unsafe { head(image) }.serial;
        self.entries.retain(|entry| entry.serial != serial);
    }
}

/// Packs what has been added since the marks, from `start` on, and returns the end.
#[inline(never)]
fn pack_growth<T: Shelved>(value: &T, room: &mut [Word], start: usize, marks: &mut [usize]) -> usize {
    let mut packer = Packer::new(room, start, marks);
    value.pack(&mut packer);
    packer.len
}

/// Reads a handle, or an image that stands for one.
#[inline(always)]
pub unsafe fn read<T: Shelved>(handle: *const T, name: &str) -> Result<Reading<T>> {
    #[inline(never)]
    unsafe fn read_image<T: Shelved>(image: *const T) -> Result<Reading<T>> {
        T::with_shelf(|shelf| unsafe { shelf.read(image) })
    }
    Ok(unsafe { if handle::is_image(handle) { read_image(handle)? } else { handle::read(handle, name)? } })
}
