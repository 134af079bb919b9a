//! Run-time choice of instruction set and of dimension, so that each kernel is written once.

use std::ffi::CStr;
use std::sync::atomic::{AtomicU8, Ordering};

use super::error::{Result, fail};

/// The values of `SBC_SIMD`, narrowest first. An instruction set's rank is its place here.
const NAMES: [&str; 4] = ["portable", "neon", "avx2", "avx512"];
const PORTABLE: u8 = 0;
const NEON: u8 = 1;
#[cfg(target_arch = "x86_64")]
const AVX2: u8 = 2;
const AVX512: u8 = 3;
const UNCHOSEN: u8 = u8::MAX;

/// The rank in use. Threads race to fill it: `fearless_simd::Level::new` would wait on a lock, which a fork can
/// leave held for ever.
static CHOSEN: AtomicU8 = AtomicU8::new(UNCHOSEN);

/// The features are those that each token's `assume_supported` asks for.
fn is_supported(rank: u8) -> bool {
    #[cfg(target_arch = "x86_64")]
    macro_rules! has {
        ($($feature:tt)+) => { $(std::arch::is_x86_feature_detected!($feature))&&+ };
    }
    match rank {
        // Ice Lake's set: fearless_simd has no token for the AVX-512 of Skylake and Cascade Lake.
        #[cfg(target_arch = "x86_64")]
        AVX512 => {
            is_supported(AVX2)
                && has!("avx512f" "avx512bitalg" "avx512bw" "avx512cd" "avx512dq" "avx512ifma" "avx512vbmi")
                && has!("avx512vbmi2" "avx512vl" "avx512vnni" "avx512vpopcntdq" "adx" "aes" "gfni" "pclmulqdq")
                && has!("rdrand" "rdseed" "sha" "vaes" "vpclmulqdq" "xsavec" "xsaveopt" "xsaves")
        }
        #[cfg(target_arch = "x86_64")]
        AVX2 => has!("avx2" "bmi1" "bmi2" "cmpxchg16b" "f16c" "fma" "fxsr" "lzcnt" "movbe" "popcnt" "xsave"),
        NEON => cfg!(all(target_arch = "aarch64", target_feature = "neon")),
        _ => rank == PORTABLE,
    }
}

/// The widest rank that `SBC_SIMD` allows.
#[allow(unsafe_code)]
fn cap() -> Result<u8> {
    // SAFETY: getenv gives NULL or a C string. `std::env::var` would take a lock, and allocate.
    let value = unsafe {
        let text = libc::getenv(c"SBC_SIMD".as_ptr());
        (!text.is_null()).then(|| CStr::from_ptr(text))
    };
    let Some(value) = value.filter(|value| !value.is_empty()) else { return Ok(AVX512) };
    match NAMES.iter().position(|name| name.as_bytes().eq_ignore_ascii_case(value.to_bytes())) {
        Some(rank) => Ok(rank as u8),
        None => fail!(
            Argument,
            "the environment variable SBC_SIMD is {value:?}, but must be avx512, avx2, neon, portable or empty"
        ),
    }
}

#[cold]
fn choose() -> Result<u8> {
    let rank = (PORTABLE..=cap()?).rfind(|&rank| is_supported(rank)).unwrap_or(PORTABLE);
    Ok(CHOSEN.compare_exchange(UNCHOSEN, rank, Ordering::Relaxed, Ordering::Relaxed).err().unwrap_or(rank))
}

/// Chooses the instruction set, once and for all. It fails for as long as `SBC_SIMD` names none.
#[inline(always)]
pub fn settle_target() -> Result {
    if CHOSEN.load(Ordering::Relaxed) == UNCHOSEN {
        choose()?;
    }
    Ok(())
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

/// Portable until [`settle_target`] has run, as it has inside the guard.
#[inline(always)]
#[allow(unsafe_code)]
pub fn target() -> Target {
    match CHOSEN.load(Ordering::Relaxed) {
        #[cfg(target_arch = "x86_64")]
        // SAFETY: only a rank that `is_supported` is chosen.
        AVX512 => Target::Avx512(unsafe { fearless_simd::Avx512::assume_supported() }),
        #[cfg(target_arch = "x86_64")]
        // SAFETY: as above.
        AVX2 => Target::Avx2(unsafe { fearless_simd::Avx2::assume_supported() }),
        #[cfg(target_arch = "aarch64")]
        // SAFETY: as above.
        NEON => Target::Neon(unsafe { fearless_simd::Neon::assume_supported() }),
        _ => Target::Portable(fearless_simd::Fallback::new()),
    }
}

/// Evaluates the expression with the best instruction set enabled. What it calls must be `#[inline(always)]`.
macro_rules! dispatch {
    // Other dimensions than 2 and 3 are compiled once only, which keeps the library small.
    (for $dim:ident, $simd:ident => $work:expr) => {
        if const { $dim == 2 || $dim == 3 } {
            $crate::host::simd::dispatch!($simd => $work)
        } else {
            let $simd = fearless_simd::Fallback::new();
            $work
        }
    };
    ($simd:ident => $work:expr) => {
        match $crate::host::simd::target() {
            #[cfg(target_arch = "x86_64")]
            $crate::host::simd::Target::Avx512($simd) => $crate::host::simd::dispatch!(@ $simd, $work),
            #[cfg(target_arch = "x86_64")]
            $crate::host::simd::Target::Avx2($simd) => $crate::host::simd::dispatch!(@ $simd, $work),
            #[cfg(target_arch = "aarch64")]
            $crate::host::simd::Target::Neon($simd) => $crate::host::simd::dispatch!(@ $simd, $work),
            $crate::host::simd::Target::Portable($simd) => $crate::host::simd::dispatch!(@ $simd, $work),
        }
    };
    (@ $simd:ident, $work:expr) => {
        fearless_simd::Simd::vectorize($simd, #[inline(always)] || $work)
    };
}

/// Evaluates the expression with the dimension as a constant.
macro_rules! with_dim {
    ($dim:expr, $name:ident => $work:expr) => {
        $crate::host::simd::with_dim!(@ $dim, $name, $work, 1 2 3 4 5 6 7 8)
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

    /// The rank of a name, or of the text of a token.
    fn rank(text: &str) -> Option<usize> {
        NAMES.iter().position(|name| text.to_lowercase().starts_with(name))
    }

    /// Checks the choice on a processor whose widest instruction set is `best`.
    fn assert_chosen_within(best: &str) {
        settle_target().unwrap();
        let cap = rank(&std::env::var("SBC_SIMD").unwrap_or_default()).unwrap_or(NAMES.len());
        let expected = match rank(best).unwrap_or(0).min(cap) {
            1 if cfg!(target_arch = "x86_64") => 0,
            rank => rank,
        };
        assert_eq!(rank(&format!("{:?}", target())), Some(expected));
    }

    #[test]
    fn the_choice_is_that_of_fearless_simd_within_the_cap() {
        assert_chosen_within(&format!("{:?}", fearless_simd::Level::new()));
    }

    /// VBMI2 came with Ice Lake and Zen 4, from which the manual promises AVX-512.
    #[test]
    #[cfg(all(target_os = "linux", target_arch = "x86_64"))]
    fn the_choice_is_what_the_manual_promises_for_this_processor() {
        let cpuinfo = std::fs::read_to_string("/proc/cpuinfo").unwrap();
        let has = |flag: &str| cpuinfo.split_whitespace().any(|word| word == flag);
        let promises = [("avx512_vbmi2", "avx512"), ("avx2", "avx2")];
        assert_chosen_within(
            promises.iter().find(|(flag, _)| has(flag)).map_or("portable", |&(_, name)| name),
        );
    }
}
