//! Applies an element's rule, and estimates its error from the highest Legendre coefficients.

use super::charts::Charts;
use super::element::Element;
use crate::base::error::Result;
use crate::base::limits::MAX_DIM;
use crate::base::list::List;
use crate::base::scratch::{Scratch, scratch};
use crate::base::sum::Sum;
use crate::base::vector::Point;
use crate::integrate::{Integrand, block_size, evaluate};
use crate::reference::gauss::{self, Node};

/// How many of the highest Legendre coefficients are looked at.
const N_TOP: usize = 6;

#[derive(Clone, Copy, Default)]
pub struct Estimate {
    pub value: f64,
    pub error: f64,
    /// The integral of the magnitude.
    pub size: f64,
}

#[derive(Default)]
struct Buffers {
    coords: List<f64>,
    weights: List<f64>,
    block: List<f64>,
    /// The weighted values at all points.
    terms: List<f64>,
    /// For each node of an axis, the highest orthonormal Legendre polynomials.
    legendre: List<[f64; N_TOP]>,
}

pub struct Evaluator<'a> {
    charts: &'a Charts<'a>,
    integrand: Integrand<'a>,
    n_values: usize,
    pub count: u64,
    buffers: Scratch<Buffers>,
}

impl<'a> Evaluator<'a> {
    pub fn new(charts: &'a Charts, integrand: Integrand<'a>, n_values: usize) -> Self {
        Self { charts, integrand, n_values, count: 0, buffers: scratch!(Buffers) }
    }

    /// `allowed` weighs the values against each other; while it is 0, their own sizes do.
    pub fn evaluate(&mut self, element: &mut Element, allowed: &[f64], estimates: &mut [Estimate]) -> Result {
        let (dim, n_values) = (element.dim, self.n_values);
        let Buffers { coords, weights, block, terms, legendre } = &mut *self.buffers;
        let rules: [&[Node]; MAX_DIM] =
            std::array::from_fn(|axis| gauss::cached(element.orders[axis].into(), 0));
        let nodes = (0..element.len() as usize).map(|mut point| {
            let (mut t, mut weight) = (Point::default(), 1.0);
            for axis in 0..dim {
                let node = rules[axis][point % rules[axis].len()];
                point /= rules[axis].len();
                (t[axis], weight) = (
                    element.low[axis] + element.sides[axis] * node.t,
                    weight * element.sides[axis] * node.weight,
                );
            }
            (t, weight)
        });
        let hidden = self.charts.map(element.chart, nodes, coords, weights)?;
        terms.clear();
        let size = block_size(n_values);
        for (coords, weights) in coords.chunks(size * dim).zip(weights.chunks(size)) {
            evaluate(self.integrand, dim, coords, n_values, block)?;
            block
                .chunks_exact(n_values)
                .zip(weights)
                .for_each(|(values, weight)| terms.extend(values.iter().map(|value| weight * value)));
        }
        self.count += element.len();

        for (k, estimate) in estimates.iter_mut().enumerate() {
            let own = terms[k..].iter().step_by(n_values);
            *estimate = Estimate {
                value: Sum::of(own.clone().copied()),
                error: 0.0,
                size: own.map(|term| term.abs()).sum(),
            };
        }
        let mut stride = n_values;
        for axis in 0..dim {
            top_legendre(rules[axis], legendre);
            element.errors[axis] = 0.0;
            for (k, estimate) in estimates.iter_mut().enumerate() {
                let (error, is_smooth) = judge(
                    top_coefficients(terms, (k, n_values), stride, legendre),
                    rules[axis].len(),
                    estimate.size,
                );
                // The line maps that flatten a near set leave coefficients that fall less steadily.
                let error = if self.charts.is_near { 8.0 * error } else { error };
                estimate.error += error;
                let excess =
                    (error / if allowed[k] > 0.0 { allowed[k] } else { estimate.size }).min(1e30) as f32;
                if error > 0.0 && excess > element.errors[axis] {
                    (element.errors[axis], element.is_smooth[axis]) = (excess, is_smooth);
                }
            }
            stride *= rules[axis].len();
        }
        if hidden > 0.0 {
            estimates
                .iter_mut()
                .for_each(|estimate| estimate.error = estimate.error.max(hidden * estimate.size));
            element.is_smooth.fill(false);
        }
        Ok(())
    }
}

/// The polynomials of degree n - 1, n - 2, ... at each of the n nodes, with zeros below degree 1.
fn top_legendre(rule: &[Node], table: &mut List<[f64; N_TOP]>) {
    table.refill(rule.iter().map(|node| {
        let (x, mut top, mut before, mut own) = (2.0 * node.t - 1.0, [0.0; N_TOP], 0.0, 1.0);
        for degree in 1..rule.len() {
            let k = degree as f64;
            (before, own) = (own, ((2.0 * k - 1.0) * x * own - (k - 1.0) * before) / k);
            top.get_mut(rule.len() - 1 - degree)
                .into_iter()
                .for_each(|slot| *slot = own * (2.0 * k + 1.0).sqrt());
        }
        top
    }));
}

/// The magnitudes of the highest coefficients, summed over the lines along one axis so that none cancel.
fn top_coefficients(
    terms: &[f64],
    (first, step): (usize, usize),
    stride: usize,
    legendre: &[[f64; N_TOP]],
) -> [f64; N_TOP] {
    let mut sums = [0.0; N_TOP];
    for slab in terms.chunks_exact(stride * legendre.len()) {
        for start in (first..stride).step_by(step) {
            let mut line = [0.0; N_TOP];
            for (node, polynomials) in legendre.iter().enumerate() {
                (0..N_TOP).for_each(|j| line[j] += slab[start + node * stride] * polynomials[j]);
            }
            (0..N_TOP).for_each(|j| sums[j] += line[j].abs());
        }
    }
    sums
}

/// The error along an axis, and whether a higher order is the way to lower it.
///
/// Gauss's error starts at degree 2n, far past the coefficients that can be seen. Where these fall steadily,
/// a part of that further fall is counted on. They are taken in pairs, since a symmetric function lacks every other.
fn judge(top: [f64; N_TOP], order: usize, size: f64) -> (f64, bool) {
    let [last, before, earlier] = [0, 2, 4].map(|j| top[j] + top[j + 1]);
    if order < 4 {
        return (size + last, true);
    }
    if last <= 4.0 * order as f64 * f64::EPSILON * size {
        return (0.0, true);
    }
    if order < 8 {
        return (last, true);
    }
    let fall = (last / before).max(before / earlier);
    let error =
        if fall < 1.0 { last * (2.0 * fall).min(1.0).powf((order - 4) as f64 / 3.0) } else { last + before };
    (error, fall < 0.35)
}
