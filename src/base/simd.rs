//! Run-time choice of instruction set and of dimension, so that each kernel is written once.

use std::num::NonZeroUsize;

use fearless_simd::Level;
use once_cell::race::OnceNonZeroUsize;

/// The values of `SBC_SIMD`, narrowest first.
const CAPS: [&str; 4] = ["portable", "neon", "avx2", "avx512"];

/// Whether `SBC_SIMD` leaves room for the instruction set `CAPS[rank]`.
#[inline(always)]
fn allowed(rank: usize) -> bool {
    static WIDEST: OnceNonZeroUsize = OnceNonZeroUsize::new();
    let widest = WIDEST.get_or_init(|| {
        super::memory::demand_room(0);
        let cap = std::env::var("SBC_SIMD").unwrap_or_default();
        NonZeroUsize::MIN.saturating_add(CAPS.iter().position(|name| *name == cap).unwrap_or(CAPS.len()))
    });
    rank < widest.get()
}

/// The instruction sets that the kernels are compiled for.
#[derive(Clone, Copy, Debug)]
pub enum Target {
    #[cfg(target_arch = "x86_64")]
    Avx512(fearless_simd::Avx512),
    #[cfg(target_arch = "x86_64")]
    Avx2(fearless_simd::Avx2),
    #[cfg(target_arch = "aarch64")]
    Neon(fearless_simd::Neon),
    Portable(fearless_simd::Fallback),
}

#[inline(always)]
pub fn target() -> Target {
    #[cfg(target_arch = "x86_64")]
    {
        let level = Level::new();
        if let Some(token) = level.as_avx512().filter(|_| allowed(3)) {
            return Target::Avx512(token);
        }
        if let Some(token) = level.as_avx2().filter(|_| allowed(2)) {
            return Target::Avx2(token);
        }
    }
    #[cfg(target_arch = "aarch64")]
    if let Some(token) = Level::new().as_neon().filter(|_| allowed(1)) {
        return Target::Neon(token);
    }
    Target::Portable(fearless_simd::Fallback::new())
}

/// Evaluates the expression with the best instruction set enabled. What it calls must be `#[inline(always)]`.
macro_rules! dispatch {
    // Other dimensions than 2 and 3 are compiled once only, which keeps the library small.
    (for $dim:ident, $simd:ident => $work:expr) => {
        if const { $dim == 2 || $dim == 3 } {
            $crate::base::simd::dispatch!($simd => $work)
        } else {
            let $simd = fearless_simd::Fallback::new();
            $work
        }
    };
    ($simd:ident => $work:expr) => {
        match $crate::base::simd::target() {
            #[cfg(target_arch = "x86_64")]
            $crate::base::simd::Target::Avx512($simd) => $crate::base::simd::dispatch!(@ $simd, $work),
            #[cfg(target_arch = "x86_64")]
            $crate::base::simd::Target::Avx2($simd) => $crate::base::simd::dispatch!(@ $simd, $work),
            #[cfg(target_arch = "aarch64")]
            $crate::base::simd::Target::Neon($simd) => $crate::base::simd::dispatch!(@ $simd, $work),
            $crate::base::simd::Target::Portable($simd) => $crate::base::simd::dispatch!(@ $simd, $work),
        }
    };
    (@ $simd:ident, $work:expr) => {
        fearless_simd::Simd::vectorize($simd, #[inline(always)] || $work)
    };
}

/// Evaluates the expression with the dimension as a constant.
macro_rules! with_dim {
    ($dim:expr, $name:ident => $work:expr) => {
        $crate::base::simd::with_dim!(@ $dim, $name, $work, 1 2 3 4 5 6 7 8)
    };
    (@ $dim:expr, $name:ident, $work:expr, $($value:literal)+) => {
        match $dim {
            $($value => {
                const $name: usize = $value;
                $work
            })+
            _ => unreachable!("the dimension was checked on entry"),
        }
    };
}
pub(crate) use dispatch;
pub(crate) use with_dim;

/// Starts to load a short array, or the head of a long one, into the cache.
#[inline(always)]
#[allow(unsafe_code)]
pub fn prefetch<T>(items: &[T]) {
    #[cfg(target_arch = "x86_64")]
    for offset in (0..size_of_val(items).min(1024) + 63).step_by(64) {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        // SAFETY: a prefetch may name any address, and every x86-64 processor has the instruction.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(items.as_ptr().cast::<i8>().wrapping_add(offset)) };
    }
    let _ = items;
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exactness_runs_use_the_instruction_set_that_they_name() {
        let chosen = format!("{:?}", target()).to_lowercase();
        let best = format!("{:?}", Level::new()).to_lowercase();
        let rank = |text: &str| CAPS.iter().position(|name| text.starts_with(name));
        let cap = rank(&std::env::var("SBC_SIMD").unwrap_or_default()).unwrap_or(CAPS.len());
        assert_eq!(rank(&chosen), Some(rank(&best).unwrap_or(0).min(cap)));
    }
}
