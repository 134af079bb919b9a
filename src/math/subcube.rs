//! A box within the unit cube of some parameters.

use super::vector::{MAX_DIM, Point};

#[derive(Clone, Copy)]
pub struct Subcube {
    pub low: Point,
    pub sides: Point,
}

impl Subcube {
    pub const WHOLE: Self = Self { low: [0.0; MAX_DIM], sides: [1.0; MAX_DIM] };

    /// Its share of the unit cube.
    #[inline]
    pub fn volume(&self) -> f64 {
        self.sides.iter().product()
    }

    /// The parameter that lies this share of the way along an axis.
    #[inline(always)]
    pub fn at(&self, axis: usize, share: f64) -> f64 {
        self.low[axis] + self.sides[axis] * share
    }

    /// The lower half, and the upper.
    pub fn halves(&self, axis: usize) -> [Self; 2] {
        let mut lower = *self;
        lower.sides[axis] *= 0.5;
        let mut upper = lower;
        upper.low[axis] += lower.sides[axis];
        [lower, upper]
    }
}
