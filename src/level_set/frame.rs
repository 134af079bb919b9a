//! Local coordinates, in which a cell or a set of nodes spans about -1 to 1. In 2D the third coordinate is 0.

use crate::math::bounds::Bounds;
use crate::math::vector::{Xyz, vector};

#[derive(Clone, Copy)]
pub struct Frame {
    pub origin: Xyz,
    pub scales: Xyz,
}

impl Default for Frame {
    fn default() -> Self {
        Self { origin: [0.0; 3], scales: [1.0; 3] }
    }
}

impl Frame {
    /// The frame that makes a cube of the box, so that a thin cell is no harder than any other.
    pub fn stretched(bounds: &Bounds<3>) -> Self {
        let (even, sides) = (Self::even(bounds), bounds.sides());
        Self { scales: vector(|a| if sides[a] > 0.0 { 0.5 * sides[a] } else { even.scales[a] }), ..even }
    }

    /// The frame that keeps angles.
    pub fn even(bounds: &Bounds<3>) -> Self {
        let extent = bounds.extent();
        Self { origin: bounds.middle(), scales: [if extent > 0.0 { 0.5 * extent } else { 1.0 }; 3] }
    }

    #[inline(always)]
    pub fn local(&self, x: Xyz) -> Xyz {
        vector(|axis| (x[axis] - self.origin[axis]) / self.scales[axis])
    }

    #[inline(always)]
    pub fn global(&self, x: Xyz) -> Xyz {
        vector(|axis| self.origin[axis] + self.scales[axis] * x[axis])
    }

    /// The spacing of doubles in the frame's box, in local units, on each axis.
    pub fn grain(&self) -> Xyz {
        vector(|axis| f64::EPSILON * (1.0 + (self.origin[axis] / self.scales[axis]).abs()))
    }
}
