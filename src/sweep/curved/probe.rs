//! Test integrands that stand for all those a rule must integrate over a patch.

use crate::host::limits::MAX_DIM;
use crate::math::bounds::Bounds;
use crate::math::vector::{Point, dot, max_norm, vector};
use crate::math::wide::{WIDTH, Wide};
use crate::region::curved::Batch;
use crate::sweep::singularity::Singularity;

/// Half a side, and a margin: sampled bounds fall short of the true ones.
pub const PADDED_HALF: f64 = 0.53;
/// A side counts as at least this share of its coordinates' size, or a probe would magnify their rounding.
const THINNEST: f64 = 1e-3;
/// That size counts as at least this share of the extent, so that a side in a coordinate plane has a scale.
const LEAST_REACH: f64 = 1e-12;
/// The kernel levels off at this share of the resolution, so that a sample on the set is finite.
pub const SOFTENING: f64 = 1e-3;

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
pub struct Probe<'a> {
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
    /// A kernel to multiply by, whose set passes through `about`; the rounding of a sample; and whether
    /// the kernel may turn round the set.
    kernel: Option<(&'a Singularity, f64, bool)>,
}

/// Numbers of about unit size with no simple relation between them.
#[inline(always)]
fn irregular(k: usize) -> f64 {
    [0.847, 0.636, -0.919, 0.713, -0.674, 0.982, 0.761, -0.803, 0.608, -0.947, 0.883, 0.691, -0.739][k % 13]
}

/// 1 + cos 5θ, the fastest wave round the set that an enrichment function has.
pub fn turning(cosine: f64) -> f64 {
    1.0 + cosine * (5.0 + cosine.powi(2) * (16.0 * cosine.powi(2) - 20.0))
}

impl<'a> Probe<'a> {
    pub fn new(density: Density, degree: usize, dim: usize, about: &Point, bounds: &Bounds<MAX_DIM>) -> Self {
        let (sides, extent) = (bounds.sides(), bounds.extent().max(f64::MIN_POSITIVE));
        let middle = vector(|axis| bounds.low[axis] - about[axis] + 0.5 * sides[axis]);
        // The bounds are sampled, and a Chebyshev polynomial soars outside its range.
        let shrink = vector(|axis| {
            1.0 / (PADDED_HALF * sides[axis])
                .max(THINNEST * bounds.reach()[axis].clamp(LEAST_REACH * extent, extent))
        });
        Self {
            density,
            degree,
            about: *about,
            dim,
            middle,
            shrink,
            remoteness: max_norm(bounds.reach()) / extent,
            kernel: None,
        }
    }

    pub fn with_kernel(self, set: &'a Singularity, resolution: f64, turns: bool) -> Self {
        Self { kernel: Some((set, resolution, turns)), ..self }
    }

    /// The rounding of the probes, relative to the size of their terms.
    pub fn noise(&self) -> f64 {
        0.5 * f64::EPSILON * (1 + self.degree) as f64
    }

    /// The probes at each sample, and the size of the terms whose rounding they suffer. The samples are
    /// `coarseness` times noisier than the best.
    #[inline(always)]
    pub fn evaluate(&self, batch: &Batch, coarseness: f64) -> ([Wide; N_PROBES], Wide) {
        if let Some(kernel) = self.kernel {
            return self.evaluate_singular(batch, coarseness, kernel);
        }
        let (probes, size) = self.evaluate_at(batch, batch.points());
        (probes, size * coarseness)
    }

    fn evaluate_singular(
        &self,
        batch: &Batch,
        coarseness: f64,
        (set, resolution, turns): (&Singularity, f64, bool),
    ) -> ([Wide; N_PROBES], Wide) {
        let offsets: [Point; WIDTH] = std::array::from_fn(|lane| set.across(&batch.point(lane)));
        let across: [Wide; MAX_DIM] = std::array::from_fn(|axis| Wide::from_fn(|lane| offsets[lane][axis]));
        let squares = Wide::dot(&across, &across) + (SOFTENING * resolution).powi(2);
        let ([first, mut second], size) = self.evaluate_at(batch, &across[..self.dim]);
        if turns {
            let cosine = |lane: usize| dot(offsets[lane], set.axes()[0]) / squares.0[lane].sqrt();
            second = second * Wide::from_fn(|lane| turning(cosine(lane)));
        }
        // Near the set, the rounding of a sample is large beside its distance.
        let (kernel, rounding) =
            (squares.map(|square| set.kernel(square)), squares.map(|square| resolution / square.sqrt()));
        let sensitivity = match self.density {
            Density::Cone => (Wide::taxicab(batch.normals()) * resolution + size * rounding * set.beta) * 0.5,
            _ => size * rounding * (0.5 * set.beta),
        };
        ([first * kernel, second * kernel], (size * coarseness + sensitivity * (1.0 / self.noise())) * kernel)
    }

    /// `arm` runs from the scaling center, or set, to each sample.
    #[inline(always)]
    fn evaluate_at(&self, batch: &Batch, arm: &[Wide]) -> ([Wide; N_PROBES], Wide) {
        let (point, normal) = (batch.points(), batch.normals());
        let [first, second] = self.polynomials(point);
        let size = Wide::taxicab(&[first, second]) + 1.0;
        let flux = |seed: usize| {
            (0..self.dim).fold(Wide::ZERO, |sum, axis| sum + normal[axis] * irregular(seed + axis))
        };
        match self.density {
            Density::Cone => {
                let height = Wide::dot(arm, normal);
                ([first * height, second * height], size * Wide::dot_size(arm, normal))
            }
            Density::Flux => ([first * flux(0), second * flux(11)], size * Wide::taxicab(normal)),
            Density::Area => {
                ([first * Wide::norm(normal) * batch.cover, second * flux(11)], size * Wide::taxicab(normal))
            }
        }
    }

    #[inline(always)]
    pub fn polynomials(&self, point: &[Wide]) -> [Wide; N_PROBES] {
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
