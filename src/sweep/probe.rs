//! Test integrands that stand for all those a rule must integrate over a patch.

use crate::base::limits::MAX_DIM;
use crate::base::vector::{Bounds, Point, max_norm, vector};
use crate::base::wide::Wide;
use crate::region::curved::Batch;

pub const N_PROBES: usize = 2;

/// What multiplies a polynomial at a boundary point s with the area vector N.
#[derive(Clone, Copy, PartialEq)]
pub enum Density {
    /// (s - center) . N, for a volume rule.
    Cone,
    /// The components of N.
    Flux,
    /// Those, and the length of N, for a boundary rule.
    Area,
}

/// Sums of Chebyshev polynomials across the region, times the density. No polynomial of the same degree
/// and size varies faster, and the irregular coefficients keep their errors from cancelling.
pub struct Probe {
    pub density: Density,
    pub degree: usize,
    /// The scaling center, which the samples are relative to.
    pub about: Point,
    dim: usize,
    /// From a sample to coordinates that run from -1 to 1.
    middle: Point,
    shrink: Point,
    /// How far from zero the region lies, in units of its own size.
    pub remoteness: f64,
}

/// Numbers of about unit size with no simple relation between them.
#[inline(always)]
fn irregular(k: usize) -> f64 {
    [0.847, 0.636, -0.919, 0.713, -0.674, 0.982, 0.761, -0.803, 0.608, -0.947, 0.883, 0.691, -0.739][k % 13]
}

impl Probe {
    pub fn new(density: Density, degree: usize, dim: usize, about: &Point, bounds: &Bounds<MAX_DIM>) -> Self {
        let (sides, extent) = (bounds.sides(), bounds.extent().max(f64::MIN_POSITIVE));
        let middle = vector(|axis| bounds.low[axis] - about[axis] + 0.5 * sides[axis]);
        // The bounds are sampled, and a Chebyshev polynomial soars outside its range.
        let shrink = vector(|axis| {
            1.0 / (0.53 * sides[axis]).max(1e-3 * bounds.reach()[axis].clamp(1e-12 * extent, extent))
        });
        Self {
            density,
            degree,
            about: *about,
            dim,
            middle,
            shrink,
            remoteness: max_norm(bounds.reach()) / extent,
        }
    }

    /// The probes at each sample, and the size of the terms whose rounding they suffer.
    #[inline(always)]
    pub fn evaluate(&self, batch: &Batch) -> ([Wide; N_PROBES], Wide) {
        let (point, normal) = (&batch.point()[..self.dim], &batch.normal[..self.dim]);
        let [first, second] = self.polynomials(point);
        let size = Wide::taxicab(&[first, second]) + 1.0;
        let flux = |seed: usize| {
            (0..self.dim).fold(Wide::ZERO, |sum, axis| sum + normal[axis] * irregular(seed + axis))
        };
        match self.density {
            Density::Cone => {
                let height = Wide::dot(point, normal);
                ([first * height, second * height], size * Wide::dot_size(point, normal))
            }
            Density::Flux => ([first * flux(0), second * flux(11)], size * Wide::taxicab(normal)),
            Density::Area => {
                ([first * Wide::norm(normal) * batch.cover, second * flux(11)], size * Wide::taxicab(normal))
            }
        }
    }

    #[inline(always)]
    fn polynomials(&self, point: &[Wide]) -> [Wide; N_PROBES] {
        let mut sums = [Wide::splat(1.0); N_PROBES];
        if self.degree == 0 {
            return sums;
        }
        let mut diagonal = Wide::ZERO;
        for direction in 0..=self.dim {
            let x = match point.get(direction) {
                Some(&coordinate) => (coordinate - self.middle[direction]) * self.shrink[direction],
                None => diagonal * (1.0 / self.dim as f64),
            };
            diagonal += x * irregular(direction + 5);
            let (mut lower, mut top) = (Wide::splat(1.0), x);
            for _ in 1..self.degree {
                (lower, top) = (top, x * top * 2.0 - lower);
            }
            sums[0] += top * irregular(2 * direction);
            sums[1] += top * irregular(2 * direction + 17) + lower * (0.5 * irregular(direction + 29));
        }
        sums
    }
}
