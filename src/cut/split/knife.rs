//! What gives each vertex its side: a plane, or values.

use crate::host::error::{Result, ensure};
use crate::host::limits;
use crate::math::vector::{Xyz, abs, dot, fit, greater, max_norm, rescaled, sub, vector};

/// A height is rounding if it is within this share of the coordinates that make it.
pub const ON_PLANE: f64 = 4.0 * f64::EPSILON;

/// A normal outside this range is rescaled.
const ORDINARY_SIZES: std::ops::Range<f64> = 1e-12..1e12;

#[derive(Clone, Copy)]
pub enum Knife<'a> {
    Plane(&'a Plane),
    Values(&'a [f64]),
}

#[derive(Clone, Copy)]
pub struct Plane {
    pub point: Xyz,
    /// Of an ordinary size, so that heights neither overflow nor underflow.
    pub normal: Xyz,
}

impl Plane {
    #[inline(always)]
    pub fn check(point: &[f64], normal: &[f64]) -> Result<Self> {
        limits::check_point(point, "point")?;
        let plane = Self { point: fit(point), normal: fit(normal) };
        let size: f64 = abs(plane.normal).iter().sum();
        if ORDINARY_SIZES.contains(&size) {
            return Ok(plane);
        }
        ensure!(normal.iter().all(|x| x.is_finite()), Argument, "the normal {normal:?} is not finite");
        ensure!(size != 0.0, Argument, "the normal is zero");
        Ok(Self { normal: rescaled(plane.normal, max_norm(plane.normal)), ..plane })
    }

    /// A vertex that is on the plane but for rounding is on it, whichever cell it is seen from.
    #[inline(always)]
    pub fn height(&self, x: Xyz) -> f64 {
        let height = dot(self.normal, sub(x, self.point));
        let reach = vector(|axis| greater(x[axis].abs(), self.point[axis].abs()));
        if height.abs() > ON_PLANE * dot(abs(self.normal), reach) { height } else { 0.0 }
    }
}
