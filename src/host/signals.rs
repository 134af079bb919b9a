//! Keeps the host's signals away from the library's threads.

#![allow(unsafe_code)]

use libc::{
    SIG_BLOCK, SIG_SETMASK, SIGABRT, SIGBUS, SIGFPE, SIGILL, SIGSEGV, SIGSYS, SIGTRAP, c_int, sigset_t,
};

/// A thread brings these on itself. If they were blocked, they would kill the process without the host's handler.
const FAULTS: [c_int; 7] = [SIGABRT, SIGBUS, SIGFPE, SIGILL, SIGSEGV, SIGSYS, SIGTRAP];

struct CallersMask(sigset_t);

impl Drop for CallersMask {
    fn drop(&mut self) {
        // SAFETY: the set is one that pthread_sigmask gave.
        unsafe { libc::pthread_sigmask(SIG_SETMASK, &self.0, std::ptr::null_mut()) };
    }
}

/// Runs `start` with every other signal blocked. The threads that it starts inherit that from their first instruction.
pub fn blocked<T>(start: impl FnOnce() -> T) -> T {
    // SAFETY: a signal set is plain bits, and both are valid for the calls.
    let _restore = unsafe {
        let [mut others, mut callers]: [sigset_t; 2] = std::mem::zeroed();
        libc::sigfillset(&mut others);
        for fault in FAULTS {
            libc::sigdelset(&mut others, fault);
        }
        libc::pthread_sigmask(SIG_BLOCK, &others, &mut callers);
        CallersMask(callers)
    };
    start()
}
