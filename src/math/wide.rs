//! Eight numbers at once. Inside `dispatch!`, the compiler turns these loops into vector instructions.

use std::ops::{Add, AddAssign, Div, Mul, Sub};

use fearless_simd::{Select, Simd, SimdBase, f64x8};

use super::vector::{entrywise, vector};

pub const WIDTH: usize = 8;

#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub struct Wide(pub [f64; WIDTH]);

impl Wide {
    pub const ZERO: Self = Self([0.0; WIDTH]);

    #[inline(always)]
    pub fn splat(x: f64) -> Self {
        Self([x; WIDTH])
    }

    #[inline(always)]
    pub fn from_fn(lane: impl FnMut(usize) -> f64) -> Self {
        Self(vector(lane))
    }

    /// For the fused products and the comparisons that plain loops do not give.
    #[inline(always)]
    pub fn load<S: Simd>(self, simd: S) -> f64x8<S> {
        f64x8::load_array(simd, self.0)
    }

    #[inline(always)]
    pub fn of<S: Simd>(lanes: f64x8<S>) -> Self {
        Self(lanes.to_array())
    }

    #[inline(always)]
    pub fn map(self, f: impl Fn(f64) -> f64) -> Self {
        Self::from_fn(|lane| f(self.0[lane]))
    }

    #[inline(always)]
    pub fn sum(self) -> f64 {
        self.0.iter().sum()
    }

    #[inline(always)]
    pub fn dot(a: &[Self], b: &[Self]) -> Self {
        let mut sum = Self::ZERO;
        for (&a, &b) in a.iter().zip(b) {
            sum += a * b;
        }
        sum
    }

    /// The size of the terms of a dot product, which sets its rounding.
    #[inline(always)]
    pub fn dot_size(a: &[Self], b: &[Self]) -> Self {
        let mut sum = Self::ZERO;
        for (&a, &b) in a.iter().zip(b) {
            sum += (a * b).map(f64::abs);
        }
        sum
    }

    /// The sum of magnitudes, which bounds the length of a vector without squaring it.
    #[inline(always)]
    pub fn taxicab(vector: &[Self]) -> Self {
        let mut sum = Self::ZERO;
        for entry in vector {
            sum += entry.map(f64::abs);
        }
        sum
    }

    #[inline(always)]
    pub fn norm(vector: &[Self]) -> Self {
        let size = Self::taxicab(vector) + f64::MIN_POSITIVE;
        let (shrink, mut square) = (Self::splat(1.0) / size, Self::ZERO);
        for &entry in vector {
            square += (entry * shrink) * (entry * shrink);
        }
        size * square.map(f64::sqrt)
    }
}

/// One number of a row that is held in vectors.
#[inline(always)]
pub fn at(row: &[Wide], place: usize) -> f64 {
    row[place / WIDTH].0[place % WIDTH]
}

#[inline(always)]
pub fn at_mut(row: &mut [Wide], place: usize) -> &mut f64 {
    &mut row[place / WIDTH].0[place % WIDTH]
}

/// The place of each lane of a row's vector.
#[inline(always)]
pub fn places<S: Simd>(simd: S, block: usize) -> f64x8<S> {
    f64x8::load_array(simd, [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0]) + (block * WIDTH) as i32 as f64
}

/// The greatest of the values that `score` gives for so many vectors, and the first place that has it.
#[inline(always)]
pub fn greatest<S: Simd>(simd: S, n_blocks: usize, mut score: impl FnMut(usize) -> f64x8<S>) -> (f64, usize) {
    let (mut best, mut found) = (f64x8::splat(simd, f64::MIN), f64x8::splat(simd, 0.0));
    for block in 0..n_blocks {
        let own = score(block);
        let is_better = own.simd_gt(best);
        (best, found) = (is_better.select(own, best), is_better.select(places(simd, block), found));
    }
    let most = best.reduce_max();
    (most, best.simd_eq(most).select(found, f64x8::splat(simd, f64::MAX)).reduce_min() as u32 as usize)
}

macro_rules! lanewise {
    ($($operation:ident $method:ident),+) => {$(
        impl $operation for Wide {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(entrywise(|lane| self.0[lane].$method(other.0[lane])))
            }
        }

        impl $operation<f64> for Wide {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: f64) -> Self {
                self.$method(Self::splat(other))
            }
        }
    )+};
}
lanewise!(Add add, Sub sub, Mul mul, Div div);

impl AddAssign for Wide {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}
