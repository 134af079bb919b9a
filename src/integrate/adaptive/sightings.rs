//! The samples that stood out in a subregion. What replaces it must explain them, or it has lost a peak.

use super::grid::Grid;
use super::legendre::is_unexplained;
use super::subregion::Subregion;
use crate::host::list::List;
use crate::host::scratch::scratch_list;
use crate::index::sort::CompactSort;
use crate::math::vector::Point;

/// The halves along this many axes each have a sighting of their own, so that one peak does not hide another.
const N_HALVED: usize = 3;
/// This bounds the memory of a subregion, however many values the integrand has.
const MOST_SIGHTINGS: usize = 32;

#[derive(Clone, Copy, Default)]
pub struct Sighting {
    /// Which of the integrand's values it is of.
    value: usize,
    t: Point,
    weight: f64,
    term: f64,
    /// How far it stands out, in units of the allowed error. An unused one has 0.
    rank: f64,
}

/// The sightings that each subregion has room for.
pub fn capacity(dim: usize, n_values: usize) -> usize {
    ((n_values << dim.min(N_HALVED)) + 2).min(MOST_SIGHTINGS)
}

/// One of the integrand's values on a subregion.
pub struct Samples<'a> {
    pub subregion: &'a Subregion,
    pub grid: &'a Grid,
    pub value: usize,
    pub terms: &'a [f64],
}

impl Samples<'_> {
    /// The part of the integral that earlier sightings have and these samples lack. Such sightings are kept.
    /// `last` is the sum of the last coefficients, and `size` the integral of the magnitude.
    pub fn lost(&self, earlier: &[Sighting], last: f64, size: f64, kept: &mut List<Sighting>) -> f64 {
        let (volume, mut work, mut lost) = (self.subregion.cube.volume(), scratch_list!(f64), 0.0);
        for seen in earlier.iter().filter(|seen| seen.rank > 0.0 && seen.value == self.value) {
            if self.subregion.holds(&seen.t) {
                let expected = self.grid.interpolate(self.terms, &seen.t, &mut work) / volume;
                let miss = (seen.term / seen.weight - expected).abs() * seen.weight.min(volume);
                if miss.is_finite() && is_unexplained(miss, last, size) {
                    lost += miss;
                    kept.push(Sighting { rank: f64::MAX, ..*seen });
                }
            }
        }
        lost
    }

    /// Keeps the roughest sample of each orthant.
    pub fn sight(&self, allowed: f64, kept: &mut List<Sighting>) {
        let (mut roughness, mut orthants) = (scratch_list!(f64), scratch_list!(usize));
        roughness.resize(self.terms.len(), 0.0);
        orthants.push(0);
        for (axis, (line, stride)) in self.grid.axes().enumerate() {
            line.add_roughness(self.terms, stride, &mut roughness);
            for node in 1..line.len() {
                let half = usize::from(axis < N_HALVED && 2 * node >= line.len()) << axis;
                for k in 0..stride {
                    let orthant = orthants[k] | half;
                    orthants.push(orthant);
                }
            }
        }
        let mut roughest = [(0.0, 0); 1 << N_HALVED];
        for (point, (&own, &orthant)) in roughness.iter().zip(orthants.iter()).enumerate() {
            if own > roughest[orthant].0 {
                roughest[orthant] = (own, point);
            }
        }
        kept.extend(roughest.into_iter().filter(|&(own, _)| own > 0.0).map(|(own, point)| {
            let (t, weight) = self.grid.node(point);
            Sighting { value: self.value, t, weight, term: self.terms[point], rank: own / allowed }
        }));
    }
}

/// Fills a subregion's room with the sightings that stand out most.
pub fn keep_best(candidates: &mut [Sighting], room: &mut [Sighting]) {
    candidates.compact_sort_by(|a, b| b.rank.total_cmp(&a.rank));
    room.fill(Sighting::default());
    room.iter_mut().zip(candidates).for_each(|(slot, sighting)| *slot = *sighting);
}
