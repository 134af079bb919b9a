//! The thread's floating-point environment: trap masks, rounding mode and exception flags.
//!
//! Rust assumes the default environment, and may evaluate an operation that the source guards against,
//! so a host's traps must be off while the library runs. The flags that the library raises mean nothing to the
//! host, and are dropped. Those that its callbacks raise are kept.

#[cfg(target_arch = "aarch64")]
mod aarch64;
#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
mod portable;
#[cfg(target_arch = "x86_64")]
mod x86_64;

use std::cell::Cell;
use std::sync::atomic::{AtomicU32, Ordering};

#[cfg(target_arch = "aarch64")]
pub use aarch64::FloatEnv;
#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
pub use portable::FloatEnv;
#[cfg(target_arch = "x86_64")]
pub use x86_64::FloatEnv;

use crate::host::error::outside_catch;

thread_local! {
    /// The environment that the innermost running call will give back to its caller.
    static HOST: Cell<Option<FloatEnv>> = const { Cell::new(None) };
}

/// A call that is not inlined keeps the compiler from moving arithmetic across a change of environment.
#[inline(never)]
fn fenced<T>(work: impl FnOnce() -> T) -> T {
    work()
}

impl FloatEnv {
    /// Runs `work`, which calls no callback, in the default environment.
    #[inline(always)]
    pub fn run_in_default<T>(work: impl FnOnce() -> T) -> T {
        let host = Self::enter_default();
        let result = fenced(work);
        host.restore();
        result
    }

    /// Starts a call that may run [`Callbacks`], in the default environment. Its arithmetic must not be inlined.
    #[inline(always)]
    pub fn enter_call() -> Call {
        let host = Self::enter_default();
        Call { host, outer: HOST.replace(Some(host)) }
    }

    /// On x86-64, reading waits for all arithmetic to end, so after any work it is dearer than writing.
    #[inline(always)]
    fn restore(self) {
        if cfg!(target_arch = "x86_64") { self.install() } else { self.replace(Self::current()) }
    }

    /// Returns the environment that it found.
    #[inline(always)]
    fn enter_default() -> Self {
        let host = Self::current();
        host.with_default_modes().replace(host);
        host
    }

    /// Spares the write if nothing would change.
    #[inline(always)]
    fn replace(self, current: Self) {
        if self != current {
            self.install();
        }
    }
}

/// A running call, and the one whose callback made it, if any.
#[must_use]
pub struct Call {
    host: FloatEnv,
    outer: Option<FloatEnv>,
}

impl Call {
    #[inline(always)]
    pub fn leave(self) {
        HOST.replace(self.outer).unwrap_or(self.host).restore();
    }
}

/// Runs a call's callbacks, on any thread, in its caller's environment. It must be dropped on the calling thread,
/// which then gets the flags that they raised.
pub struct Callbacks {
    host: FloatEnv,
    raised: AtomicU32,
}

impl Callbacks {
    pub fn of_this_call() -> Self {
        Self { host: HOST.get().unwrap_or_else(FloatEnv::current), raised: AtomicU32::new(0) }
    }

    #[inline(always)]
    pub fn run<T>(&self, callback: impl FnOnce() -> T) -> T {
        let (own, known) = (FloatEnv::current(), self.raised.load(Ordering::Relaxed));
        self.host.with_flags(known).replace(own);
        let result = fenced(|| outside_catch(callback));
        let raised = FloatEnv::raised_flags();
        // Threads share the word, so it is written only when there is news.
        if raised & !known != 0 {
            self.raised.fetch_or(raised, Ordering::Relaxed);
        }
        own.replace(FloatEnv::current());
        result
    }
}

impl Drop for Callbacks {
    fn drop(&mut self) {
        HOST.set(HOST.get().map(|host| host.with_flags(*self.raised.get_mut())));
    }
}
