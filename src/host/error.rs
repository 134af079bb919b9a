//! Failures, and the boundary that turns a panic into one.

use std::borrow::Cow;
use std::cell::Cell;
use std::fmt::{self, Display, Write};
use std::panic::{self, AssertUnwindSafe};

use super::memory::{self, OutOfMemory};
use super::thread_storage;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Argument,
    Geometry,
    Unsupported,
    Limit,
    Memory,
    Callback,
    Tolerance,
    Io,
    Internal,
}

#[derive(Debug)]
pub struct Error {
    pub kind: Kind,
    pub message: Cow<'static, str>,
}

pub type Result<T = ()> = std::result::Result<T, Error>;

/// Text that reports a failed allocation, where a `String` would abort.
struct Message(String);

impl Write for Message {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0.try_reserve(text.len()).map(|()| self.0.push_str(text)).map_err(|_| fmt::Error)
    }
}

impl Error {
    const OUT_OF_MEMORY: Self = Self { kind: Kind::Memory, message: Cow::Borrowed("out of memory") };

    #[cold]
    pub fn new(kind: Kind, message: fmt::Arguments) -> Self {
        memory::give_way();
        let mut text = Message(String::new());
        text.write_fmt(message).map_or(Self::OUT_OF_MEMORY, |()| Self { kind, message: text.0.into() })
    }

    /// Puts the culprit, such as "cell 7", before the message.
    #[cold]
    pub fn within(self, culprit: impl Display) -> Self {
        Self::new(self.kind, format_args!("{culprit}: {}", self.message))
    }
}

/// Returns an error of the given [`Kind`] with a formatted message.
macro_rules! fail {
    ($kind:ident, $($message:tt)+) => {
        return Err($crate::host::error::Error::new($crate::host::error::Kind::$kind, format_args!($($message)+)))
    };
}

/// Fails unless the condition holds. A comparison with NaN does not hold.
macro_rules! ensure {
    ($condition:expr, $($failure:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            $crate::host::error::fail!($($failure)+);
        }
    };
}
pub(crate) use ensure;
pub(crate) use fail;

struct ThreadState {
    /// It could survive a failed allocation.
    is_prepared: Cell<bool>,
    /// A panic now would be the library's, and not a Rust host's.
    is_catching: Cell<bool>,
}

thread_local! {
    static STATE: ThreadState =
        const { ThreadState { is_prepared: Cell::new(false), is_catching: Cell::new(false) } };
}

/// Readies the thread for [`catch`], or returns false for lack of memory.
pub fn prepare_thread() -> bool {
    thread_storage::secure() && hold_ballast()
}

/// Not inlined, since it must not touch thread-local values before they are secured.
#[inline(never)]
fn hold_ballast() -> bool {
    STATE.with(|state| {
        state.is_prepared.set(state.is_prepared.get() || memory::take_ballast());
        state.is_prepared.get()
    })
}

/// Runs `work`, and reports a failed allocation or a panic as an error, without printing.
#[inline(always)]
pub fn catch<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    if !STATE.with(|state| state.is_prepared.get()) && !hold_ballast() {
        return Err(Error::OUT_OF_MEMORY);
    }
    let outer = STATE.with(|state| state.is_catching.replace(true));
    let outcome = panic::catch_unwind(AssertUnwindSafe(work));
    STATE.with(|state| state.is_catching.set(outer));
    outcome.unwrap_or_else(|payload| Err(explain(&*payload)))
}

/// Runs the host's own code, whose panics are not the library's to silence. It must not unwind.
#[inline(always)]
pub fn outside_catch<T>(callback: impl FnOnce() -> T) -> T {
    STATE.with(|state| {
        let outer = state.is_catching.replace(false);
        let result = callback();
        state.is_catching.set(outer);
        result
    })
}

#[cold]
fn explain(payload: &(dyn std::any::Any + Send)) -> Error {
    if payload.is::<OutOfMemory>() {
        // At once, before the host can take what the unwinding has freed.
        STATE.with(|state| state.is_prepared.set(memory::take_ballast()));
        return Error::OUT_OF_MEMORY;
    }
    let text = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref().copied());
    Error::new(Kind::Internal, format_args!("a bug in libsbc: {}", text.unwrap_or("unknown panic")))
}

/// A Rust host that uses the crate shares the hook, so its own panics are passed on.
pub(super) fn silence_caught_panics() {
    if !std::thread::panicking() && memory::has_room(0) {
        let previous = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !STATE.with(|state| state.is_catching.get()) {
                previous(info);
            }
        }));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::host::list::List;

    #[test]
    fn a_panic_becomes_an_internal_error_with_its_text() {
        let error = catch::<()>(|| panic!("seven is {}", 7)).unwrap_err();
        assert_eq!(error.kind, Kind::Internal);
        assert!(error.message.contains("seven is 7"));
    }

    #[test]
    fn a_failed_allocation_becomes_a_memory_error() {
        let error = catch(|| Ok(List::filled(1 << 59, 0u64).len())).unwrap_err();
        assert_eq!(error.kind, Kind::Memory);
    }
}
