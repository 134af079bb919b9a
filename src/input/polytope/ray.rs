//! A ray of a cone in homogeneous coordinates, and its side of a row.

use crate::host::limits::MAX_DIM;
use crate::math::double_double::DoubleDouble;
use crate::math::linear::inverse;
use crate::math::vector::{abs, add_scaled, dot, longest_axis, max_norm, scale, unit_scale, vector};

/// A few hundred roundings, added to the unit diagonal of a fit.
const DAMPING: f64 = 1e-13;

/// The homogeneous coordinate comes first.
pub type Vector = [f64; MAX_DIM + 1];

/// What the rounding of double-doubles can add up to, relative to a ray's magnitude.
pub const DOUBLE_DOUBLE_NOISE: f64 = f64::EPSILON * f64::EPSILON * 256.0;

/// How far from zero row . ray may be for the ray to lie on the row.
#[derive(Clone, Copy, Default)]
pub struct Tolerance {
    /// The doubt in each entry of a row. Only points, not half-spaces, have any.
    pub absolute: Vector,
    /// Relative to the terms of the product.
    pub relative: f64,
    /// Relative to what the terms would be if nothing had ever cancelled in the ray.
    pub inherited: f64,
}

#[derive(Clone, Copy, Default)]
pub struct ExtremeRay {
    pub high: Vector,
    /// The sum of the magnitudes that went into each coordinate.
    magnitude: Vector,
    low: Vector,
}

impl ExtremeRay {
    pub fn axis(axis: usize) -> Self {
        let high = vector(|k| f64::from(k == axis));
        Self { high, magnitude: high, low: Vector::default() }
    }

    pub fn entry(&self, k: usize) -> DoubleDouble {
        DoubleDouble { high: self.high[k], low: self.low[k] }
    }

    pub fn value(&self, row: &Vector) -> DoubleDouble {
        let terms = (0..row.len()).filter(|&k| row[k] != 0.0);
        terms.fold(DoubleDouble::default(), |sum, k| sum + self.entry(k) * row[k].into())
    }

    fn margin(&self, row: &Vector, tolerance: &Tolerance) -> f64 {
        let (sizes, row) = (abs(self.high), abs(*row));
        dot(tolerance.absolute, sizes)
            + tolerance.relative * dot(row, sizes)
            + tolerance.inherited * dot(row, self.magnitude)
    }

    /// row . ray in units of the tolerance, so above 1 outside and below -1 inside.
    #[inline]
    pub fn excess(&self, row: &Vector, tolerance: &Tolerance) -> f64 {
        let (rough, margin) = (dot(*row, self.high), self.margin(row, tolerance));
        let is_clear = rough.abs() > margin + 8.0 * f64::EPSILON * dot(abs(*row), abs(self.high));
        let value = if is_clear { rough } else { self.value(row).high };
        if value == 0.0 { 0.0 } else { value / margin }
    }

    pub fn scaled(&self, factor: f64) -> Self {
        let magnitude = scale(self.magnitude, factor.abs());
        Self { high: scale(self.high, factor), low: scale(self.low, factor), magnitude }
    }

    /// This ray plus the multiple of `other` that puts it on the row.
    pub fn slid(&self, other: &Self, row: &Vector) -> Self {
        let factor = -(self.value(row) / other.value(row));
        let mut ray =
            Self { magnitude: add_scaled(self.magnitude, factor.high.abs(), other.magnitude), ..*self };
        for k in (0..row.len()).filter(|&k| other.high[k] != 0.0) {
            DoubleDouble { high: ray.high[k], low: ray.low[k] } = self.entry(k) + factor * other.entry(k);
        }
        ray.scaled(unit_scale(max_norm(ray.high)))
    }

    /// Moves the ray to fit all its rows by least squares. The first few of them, which made it, may be
    /// so nearly dependent that their rounding would make it miss the others.
    pub fn refit<'a>(&mut self, rows: impl Iterator<Item = &'a Vector>, tolerance: &Tolerance) {
        // One coordinate stays, to fix the scale. Exact zeros stay too, so that infinity is kept.
        let is_point = tolerance.absolute[1] == 0.0 && self.high[0] != 0.0;
        let direction: Vector = vector(|k| if k == 0 { 0.0 } else { self.high[k] });
        let pinned = if is_point { 0 } else { longest_axis(direction) };
        let is_free = |k: usize| k != pinned && (self.magnitude[k] > 0.0 || tolerance.absolute[1] > 0.0);
        let (mut matrix, mut target) = ([Vector::default(); MAX_DIM + 1], Vector::default());
        for row in rows {
            let margin = self.margin(row, tolerance);
            if margin > 0.0 {
                let weighted: Vector = vector(|k| if is_free(k) { row[k] / margin } else { 0.0 });
                (0..row.len()).for_each(|k| matrix[k] = add_scaled(matrix[k], weighted[k], weighted));
                target = add_scaled(target, -self.value(row).high / margin, weighted);
            }
        }
        let scales: Vector = vector(|k| if matrix[k][k] > 0.0 { matrix[k][k].sqrt().recip() } else { 0.0 });
        // The damping leaves alone the directions that the rows hardly fix.
        let damped = std::array::from_fn(|i| {
            vector(|j| if i == j { 1.0 + DAMPING } else { matrix[i][j] * scales[i] * scales[j] })
        });
        let Some(inverse) = inverse::<{ MAX_DIM + 1 }>(damped, MAX_DIM + 1) else { return };
        let step: Vector = vector(|k| scales[k] * dot(inverse[k], vector(|j| scales[j] * target[j])));
        if step.iter().all(|x| x.is_finite()) {
            for k in 0..step.len() {
                DoubleDouble { high: self.high[k], low: self.low[k] } = self.entry(k) + step[k].into();
            }
        }
    }
}
