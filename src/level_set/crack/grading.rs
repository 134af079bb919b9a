//! A polynomial map of [0, 1] that crowds nodes towards 0, for a singularity at or just before it.
//!
//! It is w + δ = δ (1 + c v)^P, for a singularity at w = -δ. As P grows it becomes the logarithmic map that the
//! paper's radial transformation is beside a source, but it takes no exponential, and stays of use when δ = 0.

use super::lanes::Packed;

/// A singularity nearer than this is taken to be this near, which keeps c finite.
const LEAST_GAP: f64 = 1e-30;

#[derive(Clone, Copy)]
pub struct Grading {
    /// P = 2^doublings.
    doublings: u32,
    c: f64,
    /// The inverse of ((1 + c)^P - 1) / c.
    factor: f64,
    /// Whether v is itself a square, for a square root at 0.
    is_squared: bool,
}

impl Grading {
    pub const NONE: Self = Self { doublings: 0, c: 0.0, factor: 1.0, is_squared: false };

    pub fn new(gap: f64, doublings: u32, is_squared: bool) -> Self {
        let last = (0..doublings).fold(1.0 + 1.0 / gap.max(LEAST_GAP), |power, _| power.sqrt());
        let (product, _) = (0..doublings).fold((1.0, last), |(product, a), _| (product * (a + 1.0), a * a));
        Self { doublings, c: last - 1.0, factor: 1.0 / product, is_squared }
    }

    /// Below this order a rule has too few nodes at the far end to be compared with another.
    pub fn least_order(&self) -> usize {
        1 + self.doublings as usize + usize::from(self.is_squared)
    }

    /// The places and the weights that nodes are carried to.
    #[inline(always)]
    pub fn carry<T: Packed>(&self, mut v: T, mut weight: T) -> (T, T) {
        if self.is_squared {
            (v, weight) = (v * v, weight * v * 2.0);
        }
        let mut a = v * self.c + 1.0;
        (v, weight) = (v * self.factor, weight * self.factor);
        for _ in 0..self.doublings {
            (v, weight, a) = (v * (a + 1.0), weight * a * 2.0, a * a);
        }
        (v, weight)
    }
}
