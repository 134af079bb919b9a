//! A `Vec` that cannot abort the host: a failed allocation unwinds to [`catch`](super::error::catch).

use std::mem::ManuallyDrop;
use std::ops::{Deref, DerefMut};

use super::memory;

#[derive(Debug, PartialEq)]
pub struct List<T>(ManuallyDrop<Vec<T>>);

/// A `Vec` would put the code that frees it into every path that may unwind.
impl<T> Drop for List<T> {
    #[inline(never)]
    #[allow(unsafe_code)]
    fn drop(&mut self) {
        // SAFETY: the vector is not used again.
        unsafe { ManuallyDrop::drop(&mut self.0) }
    }
}

impl<T> List<T> {
    pub const fn new() -> Self {
        Self(ManuallyDrop::new(Vec::new()))
    }

    #[inline(always)]
    pub fn reserve(&mut self, more: usize) {
        if self.0.capacity() - self.0.len() < more {
            self.grow(more);
        }
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self, more: usize) {
        memory::give_way();
        if self.0.try_reserve(more).is_err() && self.0.try_reserve_exact(more).is_err() {
            memory::run_out();
        }
    }

    /// `Vec::push` would bring a second way to grow, for each type.
    #[inline]
    #[allow(unsafe_code)]
    pub fn push(&mut self, item: T) {
        let len = self.0.len();
        if len == self.0.capacity() {
            self.grow(1);
        }
        // SAFETY: there is room for one more.
        unsafe {
            self.0.as_mut_ptr().add(len).write(item);
            self.0.set_len(len + 1);
        }
    }

    pub fn pop(&mut self) -> Option<T> {
        self.0.pop()
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    #[inline(always)]
    pub fn truncate(&mut self, len: usize) {
        self.0.truncate(len);
    }

    pub fn retain(&mut self, keep: impl FnMut(&T) -> bool) {
        self.0.retain(keep);
    }

    pub fn dedup_by_key<K: PartialEq>(&mut self, key: impl FnMut(&mut T) -> K) {
        self.0.dedup_by_key(key);
    }

    #[inline]
    #[allow(unsafe_code)]
    pub fn extend(&mut self, items: impl IntoIterator<Item = T>) {
        let items = items.into_iter();
        self.reserve(items.size_hint().0);
        // Local copies stay in registers.
        let (mut start, mut len, mut capacity) = (self.0.as_mut_ptr(), self.0.len(), self.0.capacity());
        for item in items {
            if len == capacity {
                self.grow(1);
                (start, capacity) = (self.0.as_mut_ptr(), self.0.capacity());
            }
            // SAFETY: there is room for one more.
            unsafe {
                start.add(len).write(item);
                len += 1;
                self.0.set_len(len);
            }
        }
    }

    /// Replaces the contents.
    #[inline]
    pub fn refill(&mut self, items: impl IntoIterator<Item = T>) {
        self.clear();
        self.extend(items);
    }

    pub fn resize_with(&mut self, len: usize, make: impl FnMut() -> T) {
        self.reserve(len.saturating_sub(self.len()));
        self.0.resize_with(len, make);
    }
}

impl<T: Copy> List<T> {
    pub fn filled(len: usize, value: T) -> Self {
        let mut list = Self::new();
        list.resize(len, value);
        list
    }

    #[inline]
    pub fn resize(&mut self, len: usize, value: T) {
        self.reserve(len.saturating_sub(self.len()));
        self.0.resize(len, value);
    }

    /// Replaces the contents with `len` copies of `value`.
    #[inline]
    pub fn reset(&mut self, len: usize, value: T) {
        self.clear();
        self.resize(len, value);
    }

    /// The first `len` items, for the caller to overwrite. The list only ever grows, so a warm one is not filled.
    #[inline]
    pub fn space(&mut self, len: usize) -> &mut [T]
    where
        T: Default,
    {
        if self.len() < len {
            self.lengthen(len);
        }
        &mut self.0[..len]
    }

    #[cold]
    #[inline(never)]
    fn lengthen(&mut self, len: usize)
    where
        T: Default,
    {
        self.resize(len, T::default());
    }

    #[inline]
    pub fn extend_from_slice(&mut self, items: &[T]) {
        self.reserve(items.len());
        self.0.extend_from_slice(items);
    }

    /// Replaces the contents.
    #[inline]
    pub fn assign(&mut self, items: &[T]) {
        self.clear();
        self.extend_from_slice(items);
    }
}

/// For short lists of varying length, where whole blocks are quicker to write than the exact number of items.
impl<T: Copy> List<T> {
    /// Adds `len` items. `block` makes those from a place on, and the excess of the last block is dropped.
    #[inline(always)]
    #[allow(unsafe_code)]
    pub fn extend_by_blocks<const N: usize>(&mut self, len: usize, mut block: impl FnMut(usize) -> [T; N]) {
        self.reserve(len.saturating_add(N - 1));
        let (start, room, mut first) = (self.0.len(), self.0.spare_capacity_mut().as_mut_ptr(), 0);
        while first < len {
            // SAFETY: there is room for a block from any place before `len`.
            unsafe { room.add(first).cast::<[T; N]>().write(block(first)) };
            first += N;
        }
        // SAFETY: at least `len` items were written.
        unsafe { self.0.set_len(start + len) };
    }

    /// Adds the first `len` of the items.
    #[inline(always)]
    pub fn extend_first<const N: usize>(&mut self, items: &[T; N], len: usize) {
        let end = self.len() + len;
        self.push_block(|| *items);
        self.truncate(end);
    }

    /// The block is made once there is room, so that it goes straight there.
    #[inline(always)]
    pub fn push_block<const N: usize>(&mut self, block: impl Fn() -> [T; N]) {
        self.extend_by_blocks(N, |_| block());
    }
}

impl List<u32> {
    /// Adds the first `len` bytes, which run on to the end of a block of `N`.
    #[inline(always)]
    pub fn extend_widened<const N: usize>(&mut self, bytes: &[u8], len: usize) {
        self.extend_by_blocks(
            len,
            #[inline(always)]
            |first| {
                let (bytes, mut words) = (&bytes[first..][..N], [0; N]);
                for k in 0..N {
                    words[k] = bytes[k].into();
                }
                words
            },
        );
    }
}

impl<T> Default for List<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> FromIterator<T> for List<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut list = Self::new();
        list.extend(items);
        list
    }
}

impl<T> Deref for List<T> {
    type Target = [T];
    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T> DerefMut for List<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.0
    }
}

impl<'a, T> IntoIterator for &'a List<T> {
    type Item = &'a T;
    type IntoIter = std::slice::Iter<'a, T>;
    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<T: Clone> Clone for List<T> {
    fn clone(&self) -> Self {
        self.iter().cloned().collect()
    }

    #[inline]
    fn clone_from(&mut self, source: &Self) {
        self.reserve(source.len().saturating_sub(self.len()));
        Vec::clone_from(&mut self.0, &source.0);
    }
}

/// Implements `Clone` field by field, because the derived `clone_from` throws the target's memory away.
macro_rules! reusing_clone {
    ($name:ident { $($field:ident),+ $(,)? }) => {
        impl Clone for $name {
            fn clone(&self) -> Self {
                Self { $($field: self.$field.clone()),+ }
            }

            #[inline]
            fn clone_from(&mut self, source: &Self) {
                $(self.$field.clone_from(&source.$field);)+
            }
        }
    };
}
pub(crate) use reusing_clone;
