//! Failures, and the boundary that turns a panic into one.

use std::borrow::Cow;
use std::cell::Cell;
use std::fmt::Display;
use std::panic::{self, AssertUnwindSafe};

use once_cell::race::OnceBool;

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

impl Error {
    #[cold]
    pub fn new(kind: Kind, message: std::fmt::Arguments) -> Self {
        Self { kind, message: message.to_string().into() }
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
pub(crate) use {ensure, fail};

/// The payload with which a failed allocation unwinds. It has no size, so boxing it allocates nothing.
pub struct OutOfMemory;

thread_local! {
    static CATCHING: Cell<bool> = const { Cell::new(false) };
}

/// Runs `work`, and reports a failed allocation or a panic as an error, without printing.
#[inline]
pub fn catch<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    static SILENCED: OnceBool = OnceBool::new();
    SILENCED.get_or_init(silence_caught_panics);
    let outcome = CATCHING.with(|catching| {
        let outer = catching.replace(true);
        let outcome = panic::catch_unwind(AssertUnwindSafe(work));
        catching.set(outer);
        outcome
    });
    outcome.unwrap_or_else(|payload| Err(explain(&*payload)))
}

#[cold]
fn explain(payload: &(dyn std::any::Any + Send)) -> Error {
    if payload.is::<OutOfMemory>() {
        return Error { kind: Kind::Memory, message: "out of memory".into() };
    }
    let text = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref().copied());
    Error::new(Kind::Internal, format_args!("a bug in libsbc: {}", text.unwrap_or("unknown panic")))
}

/// A Rust host that links the library statically shares the hook, so its own panics still print.
fn silence_caught_panics() -> bool {
    if !std::thread::panicking() {
        let previous = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !CATCHING.get() {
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
