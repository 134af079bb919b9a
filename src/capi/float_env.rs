//! The thread's floating-point environment: trap masks, rounding mode and exception flags.
//!
//! Rust assumes the default environment, and may evaluate an operation that the source guards against,
//! so a host's traps must be off while the library runs.

use std::cell::Cell;

pub use imp::FloatEnv;

thread_local! {
    /// The caller's environment during a call, if it is not the default one.
    static HOST: Cell<Option<FloatEnv>> = const { Cell::new(None) };
}

impl FloatEnv {
    /// The environment in which this thread's callbacks are to run.
    pub fn host() -> Self {
        HOST.get().unwrap_or_else(Self::current)
    }

    /// Runs `work` in this environment, then restores the present one, flags included.
    #[inline(always)]
    pub fn run<T>(self, work: impl FnOnce() -> T) -> T {
        let outer = Self::current();
        Self::between(outer, self, work)
    }

    /// Runs `work` in the default environment.
    #[inline(always)]
    pub fn run_in_default<T>(work: impl FnOnce() -> T) -> T {
        let host = Self::current();
        let own = host.with_default_modes();
        let outer = (own != host).then(|| HOST.replace(Some(host)));
        let result = Self::between(host, own, work);
        if let Some(outer) = outer {
            HOST.set(outer);
        }
        result
    }

    #[inline(always)]
    fn between<T>(outer: Self, inner: Self, work: impl FnOnce() -> T) -> T {
        // A call that is not inlined keeps the compiler from moving arithmetic across the switch.
        #[inline(never)]
        fn fenced<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // Reading the environment is cheap, and writing it is not.
        if inner != outer {
            inner.install();
        }
        let result = fenced(work);
        if Self::current() != outer {
            outer.install();
        }
        result
    }
}

#[cfg(target_arch = "x86_64")]
mod imp {
    use std::arch::asm;

    /// MXCSR. The library does no x87 arithmetic.
    #[derive(Clone, Copy, PartialEq)]
    pub struct FloatEnv(u32);

    impl FloatEnv {
        #[inline(always)]
        pub(super) fn current() -> Self {
            let mut state = 0;
            unsafe { asm!("stmxcsr [{}]", in(reg) &mut state, options(nostack, preserves_flags)) };
            Self(state)
        }

        #[inline(always)]
        pub(super) fn install(self) {
            unsafe { asm!("ldmxcsr [{}]", in(reg) &self.0, options(nostack)) };
        }

        pub(super) fn with_default_modes(self) -> Self {
            const FLAGS: u32 = 0x3f;
            const ALL_MASKED: u32 = 0x1f80;
            Self(self.0 & FLAGS | ALL_MASKED)
        }
    }
}

#[cfg(target_arch = "aarch64")]
mod imp {
    use std::arch::asm;

    #[derive(Clone, Copy, PartialEq)]
    pub struct FloatEnv {
        control: u64,
        status: u64,
    }

    impl FloatEnv {
        #[inline(always)]
        pub(super) fn current() -> Self {
            let (control, status);
            unsafe {
                asm!("mrs {}, fpcr", "mrs {}, fpsr", out(reg) control, out(reg) status, options(nostack))
            };
            Self { control, status }
        }

        #[inline(always)]
        pub(super) fn install(self) {
            unsafe {
                asm!("msr fpcr, {}", "msr fpsr, {}", in(reg) self.control, in(reg) self.status, options(nostack))
            };
        }

        pub(super) fn with_default_modes(self) -> Self {
            Self { control: 0, ..self }
        }
    }
}

#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
mod imp {
    /// Room for any C library's `fenv_t`.
    #[derive(Clone, Copy, PartialEq)]
    #[repr(C, align(16))]
    pub struct FloatEnv([u64; 16]);

    unsafe extern "C" {
        fn fegetenv(env: *mut FloatEnv) -> i32;
        fn feholdexcept(env: *mut FloatEnv) -> i32;
        fn fesetenv(env: *const FloatEnv) -> i32;
    }

    impl FloatEnv {
        pub(super) fn current() -> Self {
            let mut env = Self([0; 16]);
            unsafe { fegetenv(&mut env) };
            env
        }

        pub(super) fn install(self) {
            unsafe { fesetenv(&self) };
        }

        /// Only the traps are turned off, since the default environment has no portable name.
        pub(super) fn with_default_modes(mut self) -> Self {
            unsafe { feholdexcept(&mut self) };
            let held = Self::current();
            self.install();
            held
        }
    }
}
