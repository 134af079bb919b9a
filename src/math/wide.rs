//! Eight numbers at once. Inside `dispatch!`, the compiler turns these loops into vector instructions.

use std::ops::{Add, AddAssign, Div, Mul, Sub};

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
