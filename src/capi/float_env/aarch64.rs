//! The floating-point environment of AArch64.

use std::arch::asm;

/// The cumulative exception bits of FPSR.
const FLAGS: u32 = 0x9f;

#[derive(Clone, Copy, PartialEq)]
pub struct FloatEnv {
    control: u64,
    status: u64,
}

impl FloatEnv {
    #[inline(always)]
    pub(super) fn current() -> Self {
        let (control, status);
        unsafe { asm!("mrs {}, fpcr", "mrs {}, fpsr", out(reg) control, out(reg) status, options(nostack)) };
        Self { control, status }
    }

    #[inline(always)]
    pub(super) fn install(self) {
        unsafe {
            asm!("msr fpcr, {}", "msr fpsr, {}", in(reg) self.control, in(reg) self.status, options(nostack))
        };
    }

    #[inline(always)]
    pub(super) fn raised_flags() -> u32 {
        Self::current().status as u32 & FLAGS
    }

    pub(super) fn with_flags(self, flags: u32) -> Self {
        Self { status: self.status | u64::from(flags), ..self }
    }

    pub(super) fn with_default_modes(self) -> Self {
        Self { control: 0, ..self }
    }
}
