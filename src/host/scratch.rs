//! Working memory that a thread keeps between calls, so that a warm loop does not allocate.
//!
//! The pools do not know the type of their values, so that their code is compiled once and not for each type.
#![allow(unsafe_code)]

use std::any::TypeId;
use std::cell::Cell;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};
use std::ptr::{self, NonNull};
use std::thread::LocalKey;

use super::memory::{self, Kept};

/// A stack, because a callback or a recursion may ask for the same scratch again.
pub struct Pool {
    top: Cell<Option<NonNull<Header>>>,
    /// Whether the thread will empty the pool when it exits.
    is_kept: Cell<bool>,
}

impl Pool {
    pub const fn empty() -> Self {
        Self { top: Cell::new(None), is_kept: Cell::new(false) }
    }
}

/// What a pool knows of a value. The pool has no destructor, so it lasts as long as its thread.
struct Header {
    below: Option<NonNull<Header>>,
    pool: *const Pool,
    kind: TypeId,
    free: unsafe fn(NonNull<Header>),
}

#[repr(C)]
struct Linked<T> {
    link: Header,
    value: T,
}

impl<T: Default + 'static> Linked<T> {
    fn create() -> NonNull<Header> {
        let link = Header { below: None, pool: ptr::null(), kind: TypeId::of::<T>(), free: Self::free };
        NonNull::from(Box::leak(memory::boxed(Self { link, value: T::default() }))).cast()
    }

    /// The link must come from `create`, and is not used again.
    unsafe fn free(link: NonNull<Header>) {
        // SAFETY: the link is the first field of the box that `create` leaked.
        drop(unsafe { Box::from_raw(link.cast::<Self>().as_ptr()) });
    }
}

impl Kept for LocalKey<Pool> {
    fn release(&'static self) {
        self.with(|pool| {
            pool.is_kept.set(false);
            while let Some(link) = pool.top.get() {
                // SAFETY: a pool owns the values in it.
                unsafe {
                    pool.top.set(link.as_ref().below);
                    (link.as_ref().free)(link);
                }
            }
        });
    }
}

#[inline(never)]
fn take(key: &'static LocalKey<Pool>, create: fn() -> NonNull<Header>) -> NonNull<Header> {
    key.with(|pool| {
        let Some(link) = pool.top.get() else { return take_new(key, pool, create) };
        // SAFETY: a pool owns the values in it.
        pool.top.set(unsafe { link.as_ref() }.below);
        link
    })
}

/// Takes the topmost value of one type from a pool of several.
#[inline(never)]
fn take_kind(key: &'static LocalKey<Pool>, kind: TypeId, create: fn() -> NonNull<Header>) -> NonNull<Header> {
    key.with(|pool| {
        let mut slot = pool.top.as_ptr();
        // SAFETY: a pool owns the values in it, and nothing else refers to its top.
        unsafe {
            while let Some(link) = *slot {
                if link.as_ref().kind == kind {
                    *slot = link.as_ref().below;
                    return link;
                }
                slot = &raw mut (*link.as_ptr()).below;
            }
        }
        take_new(key, pool, create)
    })
}

#[cold]
#[inline(never)]
fn take_new(key: &'static LocalKey<Pool>, pool: &Pool, create: fn() -> NonNull<Header>) -> NonNull<Header> {
    let mut link = create();
    // This fails if memory is out or the thread is exiting, and the value is then freed after use.
    pool.is_kept.set(pool.is_kept.get() || memory::release_at_exit(key));
    // SAFETY: nothing else points to a new value.
    unsafe { link.as_mut() }.pool = pool;
    link
}

/// The link must come from [`take`] on this thread, and is not used again.
#[inline(never)]
unsafe fn give_back(mut link: NonNull<Header>) {
    // SAFETY: the caller owned the value, and its pool is this thread's.
    unsafe {
        let pool = &*link.as_ref().pool;
        if pool.is_kept.get() {
            link.as_mut().below = pool.top.replace(Some(link));
        } else {
            (link.as_ref().free)(link);
        }
    }
}

/// A value on loan from its pool. It holds whatever its last user left in it, and cannot leave its thread.
pub struct Scratch<T>(NonNull<Linked<T>>, PhantomData<*mut T>);

// SAFETY: a shared loan gives out nothing but a shared reference to its value.
unsafe impl<T: Sync> Sync for Scratch<T> {}

impl<T: Default + 'static> Scratch<T> {
    #[inline(always)]
    pub fn borrow(pool: TypedPool<T>) -> Self {
        Self(take(pool.0, Linked::<T>::create).cast(), PhantomData)
    }

    #[inline(always)]
    pub fn borrow_among_others(pool: &'static LocalKey<Pool>) -> Self {
        Self(take_kind(pool, TypeId::of::<T>(), Linked::<T>::create).cast(), PhantomData)
    }
}

/// A pool that holds only values of one type.
pub struct TypedPool<T>(&'static LocalKey<Pool>, PhantomData<fn(T) -> T>);

impl<T> TypedPool<T> {
    /// The pool may serve nothing else.
    pub const unsafe fn new(pool: &'static LocalKey<Pool>) -> Self {
        Self(pool, PhantomData)
    }
}

impl<T> Drop for Scratch<T> {
    #[inline(always)]
    fn drop(&mut self) {
        // SAFETY: the link came from `take`, and the type is not `Send`.
        unsafe { give_back(self.0.cast()) }
    }
}

impl<T> Deref for Scratch<T> {
    type Target = T;
    #[inline(always)]
    fn deref(&self) -> &T {
        // SAFETY: the loan owns the value until it is dropped.
        unsafe { &(*self.0.as_ptr()).value }
    }
}

impl<T> DerefMut for Scratch<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut T {
        // SAFETY: as above.
        unsafe { &mut (*self.0.as_ptr()).value }
    }
}

/// Borrows a value of the given type from a pool that belongs to this line of code.
macro_rules! scratch {
    ($kind:ty) => {{
        thread_local! {
            static POOL: $crate::host::scratch::Pool = const { $crate::host::scratch::Pool::empty() };
        }
        // SAFETY: nothing else can name the pool, and the type of a constant cannot depend on generic parameters.
        #[allow(unsafe_code)]
        const TYPED: $crate::host::scratch::TypedPool<$kind> = unsafe { $crate::host::scratch::TypedPool::new(&POOL) };
        $crate::host::scratch::Scratch::borrow(TYPED)
    }};
}

/// The same in generic code, whose instances share the line's pool. It is a little slower.
macro_rules! generic_scratch {
    ($kind:ty) => {{
        thread_local! {
            static POOL: $crate::host::scratch::Pool = const { $crate::host::scratch::Pool::empty() };
        }
        $crate::host::scratch::Scratch::<$kind>::borrow_among_others(&POOL)
    }};
}

/// Borrows an empty [`List`](super::list::List) of the given item type.
macro_rules! scratch_list {
    ($item:ty) => {{
        let mut list = $crate::host::scratch::scratch!($crate::host::list::List<$item>);
        list.clear();
        list
    }};
}
pub(crate) use generic_scratch;
pub(crate) use scratch;
pub(crate) use scratch_list;
