//! The floating-point environment of x86-64.

use std::arch::asm;

/// The same bits in MXCSR and in the x87 status word.
const FLAGS: u32 = 0x3f;
const ALL_MASKED: u32 = 0x1f80;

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

    /// With those of the x87 unit, which a callback's `long double` or `feraiseexcept` uses.
    #[inline(always)]
    pub(super) fn raised_flags() -> u32 {
        let x87: u16;
        unsafe { asm!("fnstsw ax", out("ax") x87, options(nostack, preserves_flags)) };
        (Self::current().0 | u32::from(x87)) & FLAGS
    }

    pub(super) fn with_flags(self, flags: u32) -> Self {
        Self(self.0 | flags)
    }

    pub(super) fn with_default_modes(self) -> Self {
        Self(self.0 & FLAGS | ALL_MASKED)
    }
}
