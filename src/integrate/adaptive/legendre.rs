//! What the samples on a line of Gauss nodes tell: their highest Legendre coefficients, and the values between.

use crate::reference::gauss::{self, Node};

/// The unseen coefficients may add up to this many times the last pair.
const TAIL: f64 = 4.0;
/// The relative rounding of a value that is interpolated from all the nodes.
const INTERPOLATION_ROUNDING: f64 = 1e-13;
/// The roundings that each node adds to a coefficient.
const NODE_ROUNDINGS: f64 = 4.0;
/// Where each pair of coefficients is below this share of the one before, a higher order pays better than halving.
const SMOOTH_FALL: f64 = 0.35;
/// Below this order even the last pair is part of the integrand's trend, and tells nothing of the error.
const LEAST_JUDGED: usize = 4;
/// From this order on there are three pairs, which show whether the fall is steady.
const LEAST_EXTRAPOLATED: usize = 8;

pub const HIGHEST_ORDER: usize = 16;
/// How many of the highest Legendre coefficients are looked at.
const N_TOP: usize = 6;

/// Something for each of the degrees n - 1, n - 2, ...
pub type Top = [f64; N_TOP];

/// The Gauss rule along one axis. A term is a sample times its weight.
#[derive(Clone, Copy, Default)]
pub struct Ruling {
    pub nodes: &'static [Node],
    /// The highest orthonormal polynomials at each node, with zeros below degree 1.
    polynomials: [Top; HIGHEST_ORDER],
}

impl Ruling {
    pub fn new(order: u8) -> Self {
        let mut line = Self { nodes: gauss::cached(order.into(), 0), ..Self::default() };
        for (node, top) in line.nodes.iter().zip(&mut line.polynomials) {
            let (x, mut before, mut own) = (2.0 * node.t - 1.0, 0.0, 1.0);
            for degree in 1..line.nodes.len() {
                let k = degree as f64;
                (before, own) = (own, ((2.0 * k - 1.0) * x * own - (k - 1.0) * before) / k);
                if let Some(slot) = top.get_mut(line.nodes.len() - 1 - degree) {
                    *slot = own * (2.0 * k + 1.0).sqrt();
                }
            }
        }
        line
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// Where each line starts among `n_terms` of a grid, in which neighbours on a line are `stride` apart.
    fn starts(&self, n_terms: usize, stride: usize) -> impl Iterator<Item = usize> {
        (0..n_terms).step_by(stride * self.len()).flat_map(move |slab| slab..slab + stride)
    }

    fn coefficients(&self, terms: &[f64], stride: usize) -> Top {
        let mut top = Top::default();
        for (node, polynomials) in self.polynomials[..self.len()].iter().enumerate() {
            (0..N_TOP).for_each(|j| top[j] += terms[node * stride] * polynomials[j]);
        }
        top
    }

    /// The magnitudes of the highest coefficients, summed over the lines of a grid so that none cancel.
    pub fn top(&self, terms: &[f64], stride: usize) -> Top {
        let mut sums = Top::default();
        for start in self.starts(terms.len(), stride) {
            let own = self.coefficients(&terms[start..], stride);
            (0..N_TOP).for_each(|j| sums[j] += own[j].abs());
        }
        sums
    }

    /// Adds the magnitude of the part of each term that the upper degrees hold. A smooth background has none.
    pub fn add_roughness(&self, terms: &[f64], stride: usize, roughness: &mut [f64]) {
        for start in self.starts(terms.len(), stride) {
            let mut own = self.coefficients(&terms[start..], stride);
            own[N_TOP.min(self.len() / 2)..].fill(0.0);
            for (k, (node, polynomials)) in self.nodes.iter().zip(&self.polynomials).enumerate() {
                let upper: f64 = (0..N_TOP).map(|j| own[j] * polynomials[j]).sum();
                roughness[start + k * stride] += node.weight * upper.abs();
            }
        }
    }

    /// The factors by which the terms sum to their polynomial's value at `t`.
    pub fn factors_at(&self, t: f64) -> [f64; HIGHEST_ORDER] {
        let mut factors = [0.0; HIGHEST_ORDER];
        for (factor, node) in factors.iter_mut().zip(self.nodes) {
            let others = self.nodes.iter().filter(|other| other.t != node.t);
            let (above, below) =
                others.fold((1.0, node.weight), |(a, b), other| (a * (t - other.t), b * (node.t - other.t)));
            *factor = above / below;
        }
        factors
    }
}

/// The last pair of coefficients. They are taken in pairs, since a symmetric function lacks every other.
pub fn last_pair(top: Top) -> f64 {
    top[0] + top[1]
}

/// Whether a sample is farther from the polynomial than its last coefficients, or rounding, can explain.
pub fn is_unexplained(miss: f64, last: f64, size: f64) -> bool {
    miss > TAIL * last + INTERPOLATION_ROUNDING * size
}

/// The error along an axis, and whether a higher order is the way to lower it.
///
/// Gauss's error starts at degree 2n, far past the coefficients that can be seen. Where these fall steadily,
/// a part of that further fall is counted on.
pub fn judge(top: Top, order: usize, size: f64) -> (f64, bool) {
    let [last, before, earlier] = [0, 2, 4].map(|j| top[j] + top[j + 1]);
    if order < LEAST_JUDGED {
        return (size + last, true);
    }
    if last <= NODE_ROUNDINGS * order as f64 * f64::EPSILON * size {
        return (0.0, true);
    }
    if order < LEAST_EXTRAPOLATED {
        return (last, true);
    }
    let fall = (last / before).max(before / earlier);
    let error =
        if fall < 1.0 { last * (2.0 * fall).min(1.0).powf((order - 4) as f64 / 3.0) } else { last + before };
    (error, fall < SMOOTH_FALL)
}
