//! Coordinates (s, a, b) on a convex piece, in which each slice of constant s maps one to one into the (φ, ψ) plane.

use super::curve::{Levels, wedge};
use super::goal::Request;
use super::pair::{LevelSample, Pair};
use super::probes::Polynomials;
use super::tensor::{MAX_SAMPLES, Tensor, chebyshev_point};
use super::wire::Wire;
use crate::host::error::Result;
use crate::host::list::List;
use crate::host::scratch::{scratch, scratch_list};
use crate::index::sort::CompactSort;
use crate::math::vector::{
    Xyz, add_scaled, average, dot, greater, lesser, max_norm, norm, quick_cross, scale, sub, unit, vector,
};

/// Slices along a face leave fewer breaks, so they are taken if the front crosses them this steeply, by comparison.
const FACE_STEEPNESS: f64 = 0.3;
/// The numbers of samples along each axis that are tried for a function.
const SAMPLES: [usize; 4] = [5, 11, 16, MAX_SAMPLES];
/// Coefficients that fall by less than this between the last two tries are the function's own noise.
const PLATEAU: f64 = 0.1;
/// Such noise may be this share of the tolerance.
const NOISE_SHARE: f64 = 1e-3;
/// The work of a sample and its transforms, in terms of a polynomial.
const SAMPLE_WORK: usize = 10;
/// The least ratio of two Jacobians in a chart. Below it a fold is so near that halves are cheaper.
const LEAST_JACOBIAN: f64 = 0.05;
/// The most points along a slice at which that is checked. Higher terms of a function are small.
const MOST_CHECKS: usize = 7;
/// How far the derivative of a slice's map may stray from that at its middle, so that Newton's method converges.
const LEAST_STRETCH: f64 = 0.25;
const MOST_STRETCH: f64 = 3.0;
/// The rounding of a computed point, in units of that of the level sets' terms.
const ROUNDINGS: f64 = 4.0 * f64::EPSILON;

#[derive(Default)]
pub struct SliceChart {
    pub dim: usize,
    /// Whether the piece fills the chart's cube.
    pub is_box: bool,
    center: Xyz,
    /// The steps that (s, a, b) make in space, at right angles. The piece lies between -1 and 1 in each.
    axes: [Xyz; 3],
    /// The measure of a unit cube of the chart.
    pub unit_measure: f64,
    pub levels: Tensor,
    pub vertices: List<Xyz>,
    pub edges: List<[u32; 2]>,
    /// Values of s that are this close count as one.
    pub resolution: f64,
    /// Values of φ and ψ that are this small count as zero.
    pub ties: Levels,
    /// The sign of the Jacobian of each slice's map.
    pub sign: f64,
    /// The least magnitude of that Jacobian.
    pub least_jacobian: f64,
    /// How far rounding moves a point of the chart that is found from its (φ, ψ).
    pub blur: f64,
    /// A bound on r.
    pub reach: f64,
}

/// The normal of the slices, unless the front may turn into all of them.
fn slicing(wire: &Wire, samples: &[LevelSample]) -> Option<Xyz> {
    let tangent = |sample: &LevelSample| quick_cross(unit(sample.gradients[0]), unit(sample.gradients[1]));
    let mean = unit(average(samples.iter().map(tangent)));
    let steepness = |normal: Xyz| {
        let ([low, high], sign) = (wire.range(normal), dot(normal, mean).signum());
        samples.iter().map(|sample| sign * dot(normal, tangent(sample))).fold(1.0, lesser) / (high - low)
    };
    if wire.dim == 2 {
        return samples.iter().all(|sample| dot(mean, tangent(sample)) > 0.0).then_some([0.0, 0.0, 1.0]);
    }
    let (face, of_face) = wire.normals.iter().fold(([0.0; 3], 0.0), |best, &normal| {
        let own = steepness(normal);
        if own > best.1 { (normal, own) } else { best }
    });
    let of_mean = if wire.is_box { 0.0 } else { steepness(mean) };
    if of_face > 0.0 && of_face >= FACE_STEEPNESS * of_mean {
        Some(face)
    } else {
        (of_mean > 0.0).then_some(mean)
    }
}

impl SliceChart {
    /// Returns false if the piece must be divided first.
    pub fn fit(&mut self, wire: &Wire, pair: &Pair, goal: &Request) -> Result<bool> {
        let mut samples = scratch_list!(LevelSample);
        pair.sample(&wire.vertices, &mut samples)?;
        let Some(normal) = slicing(wire, &samples) else { return Ok(false) };
        self.frame(wire, normal, pair.grain());
        Ok(self.interpolate(pair, goal)? && self.check_slices())
    }

    fn frame(&mut self, wire: &Wire, normal: Xyz, ulp: f64) {
        let steps = wire.edges.iter().map(|edge| {
            let [from, to] = edge.map(|vertex| wire.vertices[vertex as usize]);
            quick_cross(normal, sub(to, from))
        });
        let across = steps.fold([0.0; 3], |best, step| if norm(step) > norm(best) { step } else { best });
        let along = unit(quick_cross(unit(across), normal));
        (self.dim, self.center, self.unit_measure) = (wire.dim, [0.0; 3], 1.0);
        self.vertices.reset(wire.vertices.len(), [0.0; 3]);
        for (k, direction) in [normal, along, quick_cross(normal, along)].into_iter().enumerate() {
            let [low, high] = if k + wire.dim < 3 { [-1.0, 1.0] } else { wire.range(direction) };
            let (middle, half) = (0.5 * (low + high), 0.5 * (high - low));
            (self.center, self.axes[k]) =
                (add_scaled(self.center, middle, direction), scale(direction, half));
            self.unit_measure *= half;
            for (own, &x) in self.vertices.iter_mut().zip(&wire.vertices) {
                own[k] = (dot(direction, x) - middle) / half;
            }
        }
        self.edges.assign(&wire.edges);
        self.is_box = wire.is_box;
        self.resolution =
            16.0 * f64::EPSILON + if wire.is_box { 0.0 } else { 2.0 * ulp / norm(self.axes[0]) };

        // The corners of a face that lies along the slices must not each make a break.
        let mut order = scratch_list!(usize);
        order.extend(0..self.vertices.len());
        order.compact_sort_by(|&i, &j| self.vertices[i][0].total_cmp(&self.vertices[j][0]));
        for pair in order.windows(2) {
            let level = self.vertices[pair[0]][0];
            if self.vertices[pair[1]][0] - level <= self.resolution {
                self.vertices[pair[1]][0] = level;
            }
        }
    }

    /// Fits polynomials to the level sets, as closely as their rounding allows.
    fn interpolate(&mut self, pair: &Pair, goal: &Request) -> Result<bool> {
        let (mut points, mut samples) = (scratch_list!(Xyz), scratch_list!(LevelSample));
        let (exact, mut last_tail) = (pair.degree.map(|degree| [degree + 1]), [f64::INFINITY; 2]);
        for &n in exact.as_ref().map_or(&SAMPLES[..], |n| n) {
            let nodes: [f64; MAX_SAMPLES] = vector(|k| if k < n { chebyshev_point(k, n) } else { 0.0 });
            points.clear();
            for &s in if self.dim == 2 { &[0.0] } else { &nodes[..n] } {
                for &a in &nodes[..n] {
                    points.extend(nodes[..n].iter().map(|&b| self.place([s, a, b])));
                }
            }
            goal.spend(SAMPLE_WORK * points.len())?;
            pair.sample(&points, &mut samples)?;
            self.levels.lens = [points.len() / (n * n), n, n];
            self.levels.terms.refill(samples.iter().map(|sample| sample.levels));
            let sizes: Levels =
                vector(|set| samples.iter().map(|sample| sample.levels[set].abs()).fold(0.0, greater));
            self.levels.analyse();

            // The rounding of many samples averages out in each coefficient.
            let averaging = (4.0 / (points.len() as f64).sqrt()).clamp(0.25, 1.0);
            let mut noise: Levels =
                vector(|set| averaging * (2.0 * f64::EPSILON * sizes[set] + pair.jitter()[set]));
            self.ties = pair.ties();
            if exact.is_none() {
                let tail = self.levels.tail();
                let is_noise = |set: usize| {
                    n == MAX_SAMPLES
                        && tail[set] > PLATEAU * last_tail[set]
                        && tail[set] < NOISE_SHARE * goal.tolerance * sizes[set]
                };
                if (0..2).any(|set| tail[set] > noise[set] && !is_noise(set)) {
                    last_tail = tail;
                    continue;
                }
                noise = vector(|set| greater(noise[set], tail[set]));
                self.ties = vector(|set| greater(self.ties[set], n as f64 * tail[set]));
            }
            self.levels.expand(noise);
            return Ok(true);
        }
        Ok(false)
    }

    /// Whether each slice's map is one to one, as a lattice of its derivatives shows.
    fn check_slices(&mut self) -> bool {
        let mut sheet = scratch!(Tensor);
        let is_bilinear = self.levels.is_bilinear();
        let lattice = |k: usize, n: usize| if n > 1 { 2.0 * k as f64 / (n - 1) as f64 - 1.0 } else { 0.0 };
        let n_slices = if self.levels.lens[0] > 1 { 2 * self.levels.lens[0].min(MOST_CHECKS) + 3 } else { 1 };
        let n = if is_bilinear { 2 } else { self.levels.lens[1].max(self.levels.lens[2]).min(MOST_CHECKS) };
        let sizes = self.levels.sizes();
        let (mut least, mut most, mut blur) = (f64::INFINITY, 0.0, 0.0);
        for slice in 0..n_slices {
            self.levels.restrict(lattice(slice, n_slices), &mut sheet);
            let middle = [sheet.term(1, 0), sheet.term(0, 1)];
            let determinant = wedge(middle[0], middle[1]);
            if slice == 0 {
                self.sign = determinant.signum();
            }
            for row in 0..n {
                for column in 0..n {
                    let [_, by_a, by_b] = sheet.jets([lattice(row, n), lattice(column, n)]);
                    let slopes = [by_a, by_b];
                    let jacobian = self.sign * wedge(slopes[0], slopes[1]);
                    let [[aa, ba], [ab, bb]] = slopes
                        .map(|y| [wedge(y, middle[1]) / determinant, wedge(middle[0], y) / determinant]);
                    let least_stretch = 0.5 * (aa + bb - norm([aa - bb, ab + ba]));
                    let is_gentle =
                        least_stretch >= LEAST_STRETCH && max_norm([aa, ab, ba, bb]) <= MOST_STRETCH;
                    if !(jacobian > 0.0 && (is_bilinear || is_gentle)) {
                        return false;
                    }
                    let moved: f64 =
                        slopes.iter().map(|y| sizes[0] * y[1].abs() + sizes[1] * y[0].abs()).sum();
                    (least, most) = (lesser(least, jacobian), greater(most, jacobian));
                    blur = greater(blur, ROUNDINGS * moved / jacobian);
                }
            }
        }
        (self.least_jacobian, self.blur, self.reach) = (least, blur, norm(sizes));
        least >= LEAST_JACOBIAN * most
    }

    /// The least half width of the piece.
    pub fn thickness(&self) -> f64 {
        self.axes.map(norm).into_iter().fold(f64::INFINITY, lesser)
    }

    /// About the width, in the chart, of the layer in which φ counts as zero.
    pub fn tie_width(&self) -> f64 {
        self.ties[0] * self.levels.sizes()[1] / self.least_jacobian
    }

    #[inline(always)]
    pub fn place(&self, own: Xyz) -> Xyz {
        let step =
            add_scaled(add_scaled(scale(self.axes[0], own[0]), own[1], self.axes[1]), own[2], self.axes[2]);
        add_scaled(self.center, 1.0, step)
    }

    /// The gradients of φ and ψ in space, where the frame has these scales.
    pub fn gradients(&self, own: Xyz, stretch: Xyz) -> [Xyz; 2] {
        let slopes = self.levels.slopes(own);
        let lengths = self.axes.map(norm);
        [0, 1].map(|set| {
            let local = (0..3)
                .fold([0.0; 3], |sum, k| add_scaled(sum, slopes[k][set] / lengths[k], unit(self.axes[k])));
            vector(|axis| local[axis] / stretch[axis])
        })
    }

    /// The same polynomials, of the chart's coordinates.
    pub fn pull_back(&self, polynomials: &Polynomials) -> Polynomials {
        let axes = polynomials
            .axes
            .map(|(at, slope)| (at + dot(slope, self.center), self.axes.map(|axis| dot(slope, axis))));
        Polynomials { axes, ..*polynomials }
    }
}
