//! The rays of a sector, as a rational quadratic arc of the unit circle.
//!
//! Its parameter is linear in √(ψ + iφ), so the half angles of the enrichment functions are as smooth as whole ones.

use super::curve::Levels;
use super::grading::Grading;
use super::lanes::Packed;
use super::sectors::{Sector, bisector};
use crate::math::vector::{add, norm, sub};

/// A sector is graded towards a singularity that is nearer than the first of these shares of its angle, and each
/// further one doubles the grading's power.
const GRADED_GAPS: [f64; 3] = [0.6, 0.05, 1e-3];
/// The grading is for a singularity at this share of its true distance, which saves a few points.
const GAP_SHARE: f64 = 0.5;
/// It is halved if both its ends are nearer to one than this.
const HALVED_GAP: f64 = 0.1;

pub struct RayFan {
    controls: [Levels; 3],
    /// The cosine and the sine of half the angle.
    half: [f64; 2],
    pub grading: Grading,
}

impl RayFan {
    /// `None` if the sector must be halved first.
    pub fn of(sector: &Sector) -> Option<Self> {
        let [first, last] = sector.rays;
        let half = [0.5 * norm(add(first, last)), 0.5 * norm(sub(first, last))];
        let gaps = sector.gaps.map(|gap| gap.angle / (2.0 * half[1]));
        let needs = [0, 1].map(|end| if sector.gaps[end].is_turn { 0.0 } else { gaps[end] });
        let end = usize::from(needs[1] < needs[0]);
        let doublings = GRADED_GAPS.iter().filter(|&&gap| gaps[end] < gap).count() as u32;
        (needs[1 - end] >= HALVED_GAP).then(|| Self {
            controls: [sector.rays[end], bisector(sector.rays, sector.side), sector.rays[1 - end]],
            half,
            grading: Grading::new(gaps[end] * GAP_SHARE, doublings, sector.gaps[end].is_turn),
        })
    }

    /// The unit directions that nodes of [0, 1] are carried to, and their weights in θ.
    #[inline(always)]
    pub fn rays<L: Packed>(&self, nodes: L, weights: L) -> ([L; 2], L) {
        let (w, weights) = self.grading.carry(nodes, weights);
        let rest = w.all(1.0) - w;
        let basis = [rest * rest, rest * (w + w), w * w];
        let shrink = (basis[0] + basis[1] * self.half[0] + basis[2]).inverse();
        let (mut rays, [first, middle, last]) = ([w; 2], &self.controls);
        for set in 0..2 {
            rays[set] = (basis[0] * first[set] + basis[1] * middle[set] + basis[2] * last[set]) * shrink;
        }
        (rays, weights * shrink * (2.0 * self.half[1]))
    }
}
