//! Surviving a failed allocation, which Rust and the C library both answer by aborting.
//!
//! A failure unwinds to [`catch`](super::error::catch). Unwinding itself allocates a little, so each thread
//! holds some ballast, which it hands back first.

use std::cell::RefCell;
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::Duration;

/// The payload with which a failed allocation unwinds. It has no size, so boxing it allocates nothing.
pub struct OutOfMemory;

/// Memory that a thread keeps between calls.
pub trait Kept {
    /// Frees the calling thread's share.
    fn release(&'static self);
}

/// The only thread-local value with a destructor, since glibc aborts if it has no memory to register one.
struct Holdings {
    ballast: Vec<u8>,
    kept: Vec<&'static dyn Kept>,
}

impl Drop for Holdings {
    fn drop(&mut self) {
        self.kept.iter().for_each(|kept| kept.release());
    }
}

thread_local! {
    static HOLDINGS: RefCell<Holdings> = const { RefCell::new(Holdings { ballast: Vec::new(), kept: Vec::new() }) };
}

const BALLAST: usize = 1 << 14;
/// An allocator may save a freed block that is smaller than this for requests of the same size.
const LEAST_BALLAST: usize = 1 << 11;

/// A claim lasts for microseconds. One that outlasts this many naps has lost its thread.
const NAP: Duration = Duration::from_micros(20);
const MOST_NAPS: usize = 10_000;

/// The threads that have freed memory which they are about to need.
static CLAIMS: AtomicU32 = AtomicU32::new(0);

/// While it lives, the library's other threads do not allocate.
struct Claim;

impl Claim {
    fn new() -> Self {
        CLAIMS.fetch_add(1, Ordering::SeqCst);
        Self
    }
}

impl Drop for Claim {
    fn drop(&mut self) {
        let _ = CLAIMS.fetch_update(Ordering::SeqCst, Ordering::SeqCst, |claims| claims.checked_sub(1));
    }
}

/// Comes before each allocation that may fail. The wait ends, since a fork can leave a claim without a thread.
pub fn give_way() {
    for _ in 0..MOST_NAPS {
        if CLAIMS.load(Ordering::SeqCst) == 0 {
            return;
        }
        std::thread::sleep(NAP);
    }
    CLAIMS.store(0, Ordering::SeqCst);
}

/// Whether this much, and at least a few small blocks, could be allocated just now.
pub fn has_room(bytes: usize) -> bool {
    give_way();
    let mut trial = Vec::<u8>::new();
    let fits = trial.try_reserve_exact(bytes.max(LEAST_BALLAST)).is_ok();
    // The compiler would remove an allocation that nothing uses.
    std::hint::black_box(trial);
    fits
}

/// Unwinds unless there is room for code that allocates up to `bytes` and cannot report a failure.
pub fn demand_room(bytes: usize) {
    if !has_room(bytes) {
        run_out();
    }
}

/// `Box::new`, but a failure unwinds.
#[allow(unsafe_code)]
pub fn boxed<T>(value: T) -> Box<T> {
    const { assert!(size_of::<T>() > 0) };
    give_way();
    // SAFETY: the layout has a size, and is the one that a box frees.
    unsafe {
        let slot = std::alloc::alloc(std::alloc::Layout::new::<T>()).cast::<T>();
        if slot.is_null() {
            run_out();
        }
        slot.write(value);
        Box::from_raw(slot)
    }
}

/// Unwinds with [`OutOfMemory`].
#[cold]
pub fn run_out() -> ! {
    let _claim = Claim::new();
    let _ = HOLDINGS.try_with(|holdings| holdings.borrow_mut().ballast = Vec::new());
    std::panic::resume_unwind(Box::new(OutOfMemory))
}

/// Readies the thread for [`run_out`], or returns false if even that takes too much memory.
#[cold]
pub fn take_ballast() -> bool {
    let take = |holdings: &RefCell<Holdings>| {
        let ballast = &mut holdings.borrow_mut().ballast;
        (LEAST_BALLAST..=BALLAST).rev().step_by(256).any(|bytes| ballast.try_reserve_exact(bytes).is_ok())
    };
    // An exiting thread has no holdings, but may still call the library, as from an atexit handler.
    has_room(LEAST_BALLAST) && HOLDINGS.try_with(take).unwrap_or(true)
}

/// Has `kept` released when the thread exits. Returns false if that cannot be promised.
#[cold]
pub fn release_at_exit(kept: &'static dyn Kept) -> bool {
    give_way();
    let note = |holdings: &RefCell<Holdings>| {
        let all = &mut holdings.borrow_mut().kept;
        all.try_reserve(1).map(|()| all.push(kept)).is_ok()
    };
    HOLDINGS.try_with(note).unwrap_or(false)
}
