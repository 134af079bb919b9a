//! The test integrands that choose a tile's orders.
//!
//! They are the Chebyshev polynomials of the degree and of one less, across the cell in four directions. Of all
//! polynomials that are at most 1 on the cell, those have the greatest derivatives.

use super::samples::TileSamples;
use crate::host::simd::dispatch;
use crate::math::bounds::range_along;
use crate::math::vector::{Xyz, add, add_scaled, dot, greater, scale, vector};
use crate::reference::gauss::Node;

type Four = [f64; 4];

/// The most lines of a tile whose integrals are kept apart.
pub const LINES: usize = 3;

/// The normal is tested along this vector, which no symmetry of a cell lines up with.
const SKEW: Xyz = [0.83, -0.67, 0.59];

/// A cell is taken to have no width in a direction where it has less than this.
const LEAST_WIDTH: f64 = 1e-12;

/// The integrals of the probes, for each line and part: over the volume, the surface, and the surface with its normal.
#[derive(Clone, Copy, Default)]
pub struct Integrals {
    sums: [[[[Four; 2]; 3]; 4]; LINES],
    pub blur: [f64; 2],
}

impl Integrals {
    /// The worst difference over the volume and over the surface. Lines are not left to cancel each other.
    pub fn gap(&self, other: &Self, n_parts: usize) -> [f64; 2] {
        let mut worst = [[0.0; 4]; 2];
        for part in 0..n_parts {
            for (kind, half) in (0..3).flat_map(|kind| [(kind, 0), (kind, 1)]) {
                let mut total = [0.0; 4];
                for (own, others) in self.sums.iter().zip(&other.sums) {
                    total =
                        vector(|k| total[k] + (own[part][kind][half][k] - others[part][kind][half][k]).abs());
                }
                let worst = &mut worst[kind.min(1)];
                // A sum that is not a number must not pass.
                *worst =
                    vector(|k| if total[k] >= 0.0 { greater(worst[k], total[k]) } else { f64::INFINITY });
            }
        }
        worst.map(|own| own.into_iter().fold(0.0, greater))
    }
}

pub struct ChebyshevProbes {
    degree: usize,
    /// The four linear functions that run from -1 to 1 on the cell.
    offsets: Four,
    slopes: [Four; 3],
    /// What turns a local area vector into a true one, in the unit of the surface's tolerance.
    metric: Xyz,
}

impl ChebyshevProbes {
    pub fn new(vertices: &[Xyz], directions: [Xyz; 4], degree: usize, metric: Xyz) -> Self {
        let (mut offsets, mut slopes) = ([0.0; 4], [[0.0; 4]; 3]);
        for (k, direction) in directions.into_iter().enumerate() {
            let [low, high] = range_along(vertices, direction);
            let factor = if high - low > LEAST_WIDTH { 2.0 / (high - low) } else { 0.0 };
            offsets[k] = -0.5 * (low + high) * factor;
            (0..3).for_each(|axis| slopes[axis][k] = factor * direction[axis]);
        }
        Self { degree: degree.max(1), offsets, slopes, metric }
    }

    #[inline(always)]
    fn change(&self, step: Xyz) -> Four {
        add_scaled(
            add_scaled(scale(self.slopes[0], step[0]), step[1], self.slopes[1]),
            step[2],
            self.slopes[2],
        )
    }

    #[inline(always)]
    fn chebyshev(&self, x: Four) -> [Four; 2] {
        let (mut lower, mut upper, twice) = ([1.0; 4], x, add(x, x));
        for _ in 1..self.degree {
            (lower, upper) = (upper, vector(|k| twice[k] * upper[k] - lower[k]));
        }
        [lower, upper]
    }

    /// The lines are the nodes on the axis `across`, if one is given.
    pub fn integrate(
        &self,
        samples: &TileSamples,
        radial: &[Node],
        across: Option<usize>,
        result: &mut Integrals,
    ) {
        *result = Integrals { blur: samples.blur, ..Integrals::default() };
        let (axis, mask) = across.map_or((0, 0), |axis| (axis, u8::MAX));
        dispatch!(_simd => {
            for (ray, label) in samples.rays.iter() {
                let (start, step) = (add(self.offsets, self.change(ray.center)), self.change(ray.arm));
                let mut own = [[0.0; 4]; 2];
                for node in radial {
                    let values = self.chebyshev(add_scaled(start, node.t, step));
                    own = [add_scaled(own[0], node.weight, values[0]), add_scaled(own[1], node.weight, values[1])];
                }
                let sums = &mut result.sums[usize::from(label.nodes[axis] & mask)][usize::from(label.part)][0];
                *sums = [add_scaled(sums[0], ray.weight, own[0]), add_scaled(sums[1], ray.weight, own[1])];
            }
            for (spot, label) in samples.spots.iter() {
                let area: Xyz = vector(|k| spot.area[k] * self.metric[k]);
                let values = self.chebyshev(add(self.offsets, self.change(spot.x)));
                let sums = &mut result.sums[usize::from(label.nodes[axis] & mask)][usize::from(label.part)];
                for (sums, weight) in sums[1..].iter_mut().zip([dot(area, area).sqrt(), dot(area, SKEW)]) {
                    *sums = [add_scaled(sums[0], weight, values[0]), add_scaled(sums[1], weight, values[1])];
                }
            }
        });
        // A probe magnifies the rounding of a point by its slope.
        let gain = 4.0 + 0.25 * (self.degree * self.degree) as f64;
        result.blur =
            [gain * result.blur[0], gain * result.blur[1] * self.metric.into_iter().fold(0.0, greater)];
    }
}
