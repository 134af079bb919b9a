//! Values as runs of words that hold no pointer, so that a language binding can copy them as it would an array.

#![allow(unsafe_code)]

use std::mem::MaybeUninit;
use std::ops::Range;

use super::list::List;

/// Padding is copied too, so a word may be partly undefined.
pub type Word = MaybeUninit<u64>;

pub trait Pack {
    fn pack(&self, to: &mut Packer);

    /// # Safety
    /// The next words must be what `pack` wrote for this type.
    unsafe fn unpack(&mut self, from: &mut Unpacker);
}

/// What a [`List`] can hold: plain items are copied as one block.
pub trait Item: Sized {
    fn pack_all(items: &[Self], to: &mut Packer);

    /// # Safety
    /// As for [`Pack::unpack`].
    unsafe fn unpack_all(list: &mut List<Self>, places: Range<usize>, from: &mut Unpacker);
}

/// Writes as much as fits, and counts all.
pub struct Packer<'a> {
    room: &'a mut [Word],
    pub len: usize,
    /// The length that each outermost list had when it was last packed; only later items are written.
    marks: std::slice::IterMut<'a, usize>,
}

impl<'a> Packer<'a> {
    /// Writes from `start` on, and moves the marks to the ends of their lists. Lists past the last mark are written whole.
    #[inline]
    pub fn new(room: &'a mut [Word], start: usize, marks: &'a mut [usize]) -> Self {
        Self { room, len: start, marks: marks.iter_mut() }
    }

    /// Plain items, for [`Unpacker::take`].
    #[inline(always)]
    pub fn put<T: Copy + 'static>(&mut self, items: &[T]) {
        if items.is_empty() {
            return;
        }
        let start = self.len;
        self.len += size_of_val(items).div_ceil(size_of::<Word>());
        if let Some(room) = self.room.get_mut(start..self.len) {
            // SAFETY: the room has at least as many bytes as the items.
            unsafe {
                room.as_mut_ptr()
                    .cast::<u8>()
                    .copy_from_nonoverlapping(items.as_ptr().cast(), size_of_val(items))
            };
        }
    }

    /// Items for [`Unpacker::list`].
    #[inline(always)]
    pub fn list<T: Item>(&mut self, items: &[T]) {
        let start = self.marks.next().map_or(0, |mark| std::mem::replace(mark, items.len()));
        self.put(&[start, items.len()]);
        T::pack_all(&items[start..], self);
    }

    /// Items that hold lists of their own, which have no marks.
    #[inline(always)]
    pub fn nested<T: Pack>(&mut self, items: &[T]) {
        // A packer of their own lets this one stay in registers.
        #[inline(never)]
        fn each<T: Pack>(items: &[T], mut to: Packer) -> usize {
            items.iter().for_each(|item| item.pack(&mut to));
            to.len
        }
        if !items.is_empty() {
            self.len = each(items, Packer::new(self.room, self.len, &mut []));
        }
    }
}

pub struct Unpacker<'a>(pub &'a [Word]);

impl<'a> Unpacker<'a> {
    /// # Safety
    /// As for [`Pack::unpack`], here and below.
    #[inline(always)]
    pub unsafe fn take<T: Copy + 'static>(&mut self, len: usize) -> &'a [T] {
        const { assert!(align_of::<T>() <= align_of::<Word>()) };
        // SAFETY: the words are aligned, and the caller knows that they hold so many such items.
        unsafe {
            let words;
            (words, self.0) = self.0.split_at_unchecked((len * size_of::<T>()).div_ceil(size_of::<Word>()));
            std::slice::from_raw_parts(words.as_ptr().cast(), len)
        }
    }

    #[inline(always)]
    pub unsafe fn plain<T: Copy + 'static>(&mut self) -> T {
        // SAFETY: as the caller promises, here and below.
        unsafe { self.take(1)[0] }
    }

    pub unsafe fn list<T: Item>(&mut self, list: &mut List<T>) {
        // SAFETY: see above.
        unsafe {
            let [start, end] = self.plain();
            T::unpack_all(list, start..end, self)
        }
    }

    pub unsafe fn nested<T: Pack + Default>(&mut self, list: &mut List<T>, places: Range<usize>) {
        // SAFETY: see above.
        unsafe {
            list.resize_with(places.end, T::default);
            list[places].iter_mut().for_each(|item| item.unpack(self));
        }
    }
}

impl<T: Copy + 'static> Pack for T {
    #[inline(always)]
    fn pack(&self, to: &mut Packer) {
        to.put(std::slice::from_ref(self));
    }

    unsafe fn unpack(&mut self, from: &mut Unpacker) {
        // SAFETY: as the caller promises.
        *self = unsafe { from.plain() };
    }
}

impl<T: Copy + 'static> Item for T {
    #[inline(always)]
    fn pack_all(items: &[Self], to: &mut Packer) {
        to.put(items);
    }

    unsafe fn unpack_all(list: &mut List<Self>, places: Range<usize>, from: &mut Unpacker) {
        list.truncate(places.start);
        // SAFETY: as the caller promises.
        list.extend_from_slice(unsafe { from.take(places.len()) });
    }
}

impl<T: Item> Pack for List<T> {
    #[inline(always)]
    fn pack(&self, to: &mut Packer) {
        to.list(self);
    }

    unsafe fn unpack(&mut self, from: &mut Unpacker) {
        // SAFETY: as the caller promises.
        unsafe { from.list(self) }
    }
}

/// For an array of lists.
impl<T: Item> Pack for [List<T>] {
    fn pack(&self, to: &mut Packer) {
        self.iter().for_each(|list| list.pack(to));
    }

    unsafe fn unpack(&mut self, from: &mut Unpacker) {
        // SAFETY: as the caller promises.
        self.iter_mut().for_each(|list| unsafe { list.unpack(from) });
    }
}

/// Implements `Clone` as [`reusing_clone`](super::list::reusing_clone) does, and [`Pack`], from one list of the fields.
macro_rules! clone_and_pack {
    ($name:ident { $($field:ident),+ $(,)? }) => {
        $crate::host::list::reusing_clone!($name { $($field),+ });

        #[allow(unsafe_code)]
        impl $crate::host::pack::Pack for $name {
            #[inline(always)]
            fn pack(&self, to: &mut $crate::host::pack::Packer) {
                $(self.$field.pack(to);)+
            }

            unsafe fn unpack(&mut self, from: &mut $crate::host::pack::Unpacker) {
                // SAFETY: the fields come in the order in which they were packed.
                unsafe { $(self.$field.unpack(from);)+ }
            }
        }

        #[allow(unsafe_code)]
        impl $crate::host::pack::Item for $name {
            #[inline(always)]
            fn pack_all(items: &[Self], to: &mut $crate::host::pack::Packer) {
                to.nested(items);
            }

            unsafe fn unpack_all(
                list: &mut $crate::host::list::List<Self>,
                places: std::ops::Range<usize>,
                from: &mut $crate::host::pack::Unpacker,
            ) {
                // SAFETY: as the caller promises.
                unsafe { from.nested(list, places) }
            }
        }
    };
}
pub(crate) use clone_and_pack;
