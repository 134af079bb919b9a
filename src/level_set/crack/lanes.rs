//! Numbers in as many lanes as the instruction set has. Without one it is a single number, which keeps the code small.

use std::ops::{Add, Mul, Sub};

#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
use fearless_simd::{SimdBase, SimdFloat, SimdMask};

use crate::math::vector::{greater, lesser, vector};
use crate::math::wide::WIDTH;

pub trait Packed:
    Copy
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Add<f64, Output = Self>
    + Sub<f64, Output = Self>
    + Mul<f64, Output = Self>
{
    /// At most [`WIDTH`].
    const COUNT: usize;

    /// A value of the same kind as this one.
    fn with(self, lane: impl FnMut(usize) -> f64) -> Self;
    fn lane(self, lane: usize) -> f64;
    fn times_plus(self, factor: Self, addend: Self) -> Self;
    fn root(self) -> Self;
    fn inverse(self) -> Self;
    /// NaN becomes `low`.
    fn within(self, low: f64, high: f64) -> Self;
    fn is_all_below(self, bound: f64) -> bool;
    /// Adds the sum of each value's lanes.
    fn add_totals(values: [Self; WIDTH], sums: &mut [f64; WIDTH]);

    #[inline(always)]
    fn all(self, x: f64) -> Self {
        self.with(|_| x)
    }
}

/// A token of `dispatch!`.
pub trait Token {
    fn zero(self) -> impl Packed;
}

impl Token for fearless_simd::Fallback {
    #[inline(always)]
    fn zero(self) -> impl Packed {
        0.0
    }
}

impl Packed for f64 {
    const COUNT: usize = 1;

    #[inline(always)]
    fn with(self, mut lane: impl FnMut(usize) -> f64) -> Self {
        lane(0)
    }

    #[inline(always)]
    fn lane(self, _: usize) -> f64 {
        self
    }

    #[inline(always)]
    fn times_plus(self, factor: Self, addend: Self) -> Self {
        self * factor + addend
    }

    #[inline(always)]
    fn root(self) -> Self {
        self.sqrt()
    }

    #[inline(always)]
    fn inverse(self) -> Self {
        1.0 / self
    }

    #[inline(always)]
    fn within(self, low: f64, high: f64) -> Self {
        lesser(greater(self, low), high)
    }

    #[inline(always)]
    fn is_all_below(self, bound: f64) -> bool {
        self < bound
    }

    #[inline(always)]
    fn add_totals(values: [Self; WIDTH], sums: &mut [f64; WIDTH]) {
        *sums = vector(|k| sums[k] + values[k]);
    }
}

#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
macro_rules! vector_lanes {
    ($token:ident, $vector:ident, $count:literal) => {
        impl Token for fearless_simd::$token {
            #[inline(always)]
            fn zero(self) -> impl Packed {
                fearless_simd::$vector::splat(self, 0.0)
            }
        }

        impl Packed for fearless_simd::$vector<fearless_simd::$token> {
            const COUNT: usize = $count;

            #[inline(always)]
            fn with(self, lane: impl FnMut(usize) -> f64) -> Self {
                Self::load_array(self.simd, vector(lane))
            }

            #[inline(always)]
            fn all(self, x: f64) -> Self {
                Self::splat(self.simd, x)
            }

            #[inline(always)]
            fn lane(self, lane: usize) -> f64 {
                self[lane]
            }

            #[inline(always)]
            fn times_plus(self, factor: Self, addend: Self) -> Self {
                self.mul_add(factor, addend)
            }

            #[inline(always)]
            fn root(self) -> Self {
                self.sqrt()
            }

            #[inline(always)]
            fn inverse(self) -> Self {
                1.0 / self
            }

            #[inline(always)]
            fn within(self, low: f64, high: f64) -> Self {
                self.max_precise(low).min(high)
            }

            #[inline(always)]
            fn is_all_below(self, bound: f64) -> bool {
                self.simd_lt(bound).all_true()
            }

            #[inline(always)]
            fn add_totals(mut values: [Self; WIDTH], sums: &mut [f64; WIDTH]) {
                let mut len = WIDTH;
                while len > WIDTH / $count {
                    len /= 2;
                    for k in 0..len {
                        let (even, odd) = values[2 * k].deinterleave(values[2 * k + 1]);
                        values[k] = even + odd;
                    }
                }
                for (sums, more) in sums.as_chunks_mut::<$count>().0.iter_mut().zip(values) {
                    (more + Self::load_array(more.simd, *sums)).store_array(sums);
                }
            }
        }
    };
}
#[cfg(target_arch = "x86_64")]
vector_lanes!(Avx512, f64x8, 8);
#[cfg(target_arch = "x86_64")]
vector_lanes!(Avx2, f64x4, 4);
#[cfg(target_arch = "aarch64")]
vector_lanes!(Neon, f64x2, 2);
