//! Failures, and the boundary that turns a panic into one.

use std::borrow::Cow;
use std::cell::Cell;
use std::fmt::{self, Display, Write};
use std::panic::{self, AssertUnwindSafe};

use once_cell::race::OnceBool;

use super::memory::{self, OutOfMemory};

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
        return Err($crate::base::error::Error::new($crate::base::error::Kind::$kind, format_args!($($message)+)))
    };
}

/// Fails unless the condition holds. A comparison with NaN does not hold.
macro_rules! ensure {
    ($condition:expr, $($failure:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            $crate::base::error::fail!($($failure)+);
        }
    };
}
pub(crate) use ensure;
pub(crate) use fail;

#[derive(Clone, Copy, PartialEq)]
enum ThreadState {
    /// It could not survive a failed allocation.
    Unprepared,
    Prepared,
    Catching,
}

thread_local! {
    static STATE: Cell<ThreadState> = const { Cell::new(ThreadState::Unprepared) };
}

/// Readies the thread for [`catch`], or returns false for lack of memory.
pub fn prepare_thread() -> bool {
    static SILENCED: OnceBool = OnceBool::new();
    if STATE.get() != ThreadState::Unprepared {
        return true;
    }
    let is_ready =
        memory::has_room(0) && SILENCED.get_or_init(silence_caught_panics) && memory::take_ballast();
    if is_ready {
        STATE.set(ThreadState::Prepared);
    }
    is_ready
}

/// Runs `work`, and reports a failed allocation or a panic as an error, without printing.
#[inline]
pub fn catch<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    STATE.with(|state| {
        if state.get() == ThreadState::Unprepared && !prepare_thread() {
            return Err(Error::OUT_OF_MEMORY);
        }
        let outer = state.replace(ThreadState::Catching);
        let outcome = panic::catch_unwind(AssertUnwindSafe(work));
        if state.get() == ThreadState::Catching {
            state.set(outer);
        }
        outcome.unwrap_or_else(|payload| Err(explain(&*payload)))
    })
}

#[cold]
fn explain(payload: &(dyn std::any::Any + Send)) -> Error {
    if payload.is::<OutOfMemory>() {
        // At once, before the host can take what the unwinding has freed.
        if !memory::take_ballast() {
            STATE.set(ThreadState::Unprepared);
        }
        return Error::OUT_OF_MEMORY;
    }
    let text = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref().copied());
    Error::new(Kind::Internal, format_args!("a bug in libsbc: {}", text.unwrap_or("unknown panic")))
}

/// A Rust host that links the library statically shares the hook, so its own panics still print.
fn silence_caught_panics() -> bool {
    if !std::thread::panicking() {
        let previous = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if STATE.get() != ThreadState::Catching {
                previous(info);
            }
        }));
    }
    true
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::list::List;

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
