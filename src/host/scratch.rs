//! Working memory that a thread keeps between calls, so that a warm loop does not allocate.

use std::cell::RefCell;
use std::mem::ManuallyDrop;
use std::ops::{Deref, DerefMut};
use std::thread::LocalKey;

use super::memory::{self, Kept};

/// A stack, because a callback or a recursion may ask for the same scratch again.
pub struct Pool<T>(RefCell<ManuallyDrop<Vec<T>>>);

impl<T> Pool<T> {
    pub const fn empty() -> Self {
        Self(RefCell::new(ManuallyDrop::new(Vec::new())))
    }
}

impl<T> Kept for LocalKey<Pool<T>> {
    fn release(&'static self) {
        let _ = self.try_with(|pool| std::mem::take(&mut **pool.0.borrow_mut()));
    }
}

/// A value on loan from its pool. It holds whatever its last user left in it.
pub struct Loan<T: Default + 'static> {
    value: T,
    pool: &'static LocalKey<Pool<T>>,
}

impl<T: Default> Loan<T> {
    #[inline(always)]
    pub fn borrow(pool: &'static LocalKey<Pool<T>>) -> Self {
        let value = pool.try_with(|pool| pool.0.borrow_mut().pop()).ok().flatten().unwrap_or_default();
        Self { value, pool }
    }
}

impl<T: Default> Drop for Loan<T> {
    #[inline(always)]
    fn drop(&mut self) {
        let _ = self.pool.try_with(|pool| {
            let mut pool = pool.0.borrow_mut();
            if pool.len() < pool.capacity() || widen(&mut pool, self.pool) {
                pool.push(std::mem::take(&mut self.value));
            }
        });
    }
}

/// Makes room for one more value, unless memory is out or the thread is exiting.
#[cold]
fn widen<T>(values: &mut Vec<T>, pool: &'static dyn Kept) -> bool {
    (values.capacity() > 0 || memory::release_at_exit(pool)) && values.try_reserve(1).is_ok()
}

impl<T: Default> Deref for Loan<T> {
    type Target = T;
    #[inline(always)]
    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T: Default> DerefMut for Loan<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut T {
        &mut self.value
    }
}

/// A value on loan that stays in its box, since moving a large one in and out would cost more than a small call.
pub struct Scratch<T: 'static>(Loan<Option<Box<T>>>);

impl<T: Default> Scratch<T> {
    #[inline(always)]
    pub fn borrow(pool: &'static LocalKey<Pool<Option<Box<T>>>>) -> Self {
        #[cold]
        fn create<T: Default>() -> Box<T> {
            memory::boxed(T::default())
        }
        let mut loan = Loan::borrow(pool);
        loan.get_or_insert_with(create);
        Self(loan)
    }
}

impl<T> Deref for Scratch<T> {
    type Target = T;
    #[inline(always)]
    fn deref(&self) -> &T {
        self.0.as_deref().expect("it was filled when it was borrowed")
    }
}

impl<T> DerefMut for Scratch<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut T {
        self.0.as_deref_mut().expect("it was filled when it was borrowed")
    }
}

/// Borrows a value of the given type from a pool that belongs to this line of code.
macro_rules! scratch {
    ($kind:ty) => {{
        thread_local! {
            static POOL: $crate::host::scratch::Pool<Option<Box<$kind>>> = const { $crate::host::scratch::Pool::empty() };
        }
        $crate::host::scratch::Scratch::borrow(&POOL)
    }};
}

/// Borrows an empty [`List`](super::list::List) of the given item type.
macro_rules! scratch_list {
    ($item:ty) => {{
        thread_local! {
            static POOL: $crate::host::scratch::Pool<$crate::host::list::List<$item>> =
                const { $crate::host::scratch::Pool::empty() };
        }
        let mut list = $crate::host::scratch::Loan::borrow(&POOL);
        list.clear();
        list
    }};
}
pub(crate) use scratch;
pub(crate) use scratch_list;
