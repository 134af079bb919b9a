//! The test integrands that stand for the whole family, and the search for the least order that integrates them.

use super::lanes::Packed;
use crate::host::error::Result;
use crate::math::vector::{Xyz, dot, greater, scale};
use crate::math::wide::WIDTH;

/// As many as there are lanes, so that their sums fill a vector.
pub const N_POLYNOMIALS: usize = WIDTH;

/// Each polynomial times two functions of r, which hold its least and its greatest powers, times three further factors.
pub const N_PROBES: usize = 6 * N_POLYNOMIALS;

/// Two unit vectors with which no symmetry of a cell lines up.
const SKEW: [Xyz; 2] = [[0.48, 0.6, 0.64], [0.8, -0.48, -0.36]];

/// An affine function: its value at zero, and its gradient.
pub type Affine = (f64, Xyz);

/// Polynomials of the degree that stay within ±1 on the cell, and swing as much as any can.
#[derive(Clone, Copy)]
pub struct Polynomials {
    pub degree: usize,
    /// Three coordinates that run from -1 to 1 on the cell.
    pub axes: [Affine; 3],
}

impl Polynomials {
    /// One; for each axis its Chebyshev polynomial, and the one before that times the next axis; and one that has all
    /// three axes.
    #[inline(always)]
    pub fn at<L: Packed>(&self, x: [L; 3]) -> [L; N_POLYNOMIALS] {
        let one = x[0].all(1.0);
        if self.degree == 0 {
            return [one; N_POLYNOMIALS];
        }
        let mut own = [one; 3];
        for k in 0..3 {
            let (at, slope) = self.axes[k];
            own[k] =
                x[2].times_plus(one.all(slope[2]), x[1].times_plus(one.all(slope[1]), x[0] * slope[0] + at));
        }
        let (mut before, mut last, mut mixed) = ([one; 3], own, one);
        for _ in 1..self.degree {
            mixed = before[2] * own[0] * own[1];
            for k in 0..3 {
                (before[k], last[k]) = (last[k], (own[k] + own[k]) * last[k] - before[k]);
            }
        }
        [one, last[0], last[1], last[2], before[0] * own[1], before[1] * own[2], before[2] * own[0], mixed]
    }
}

/// The fastest wave round the front: cos 5θ from cos θ, and sin 5θ from sin θ.
#[inline(always)]
pub fn wave<L: Packed>(x: L) -> L {
    x * ((x * x * 16.0 - 20.0) * (x * x) + 5.0)
}

/// The factors on a surface or a curve: two components of its unit vector.
pub fn components(direction: Xyz) -> [f64; 2] {
    SKEW.map(|skew| dot(skew, direction))
}

/// The integrals of the probes over each of `SIDES` sides.
#[derive(Clone, Copy)]
pub struct ProbeSums<const SIDES: usize> {
    pub values: [[f64; N_PROBES]; SIDES],
    /// How far rounding may have moved them.
    pub noise: f64,
}

impl<const SIDES: usize> ProbeSums<SIDES> {
    pub const ZERO: Self = Self { values: [[0.0; N_PROBES]; SIDES], noise: 0.0 };

    /// Adds the polynomials' weighted values for the two powers of r, alone and times each factor.
    #[inline(always)]
    pub fn gather<L: Packed>(&mut self, side: usize, weighted: &[[L; N_POLYNOMIALS]; 2], factors: [L; 2]) {
        let rows = self.values[side].as_chunks_mut::<N_POLYNOMIALS>().0;
        for (row, sums) in rows.iter_mut().enumerate() {
            let (mut values, factor) =
                (weighted[row / 3], [factors[0].all(1.0), factors[0], factors[1]][row % 3]);
            for value in &mut values {
                *value = *value * factor;
            }
            L::add_totals(values, sums);
        }
    }

    /// The integral of the greatest power of r, and that of the least.
    pub fn size(&self) -> f64 {
        self.values.iter().map(|side| side[0] + side[3 * N_POLYNOMIALS]).sum()
    }

    /// Adds a multiple of other sums, from the side `first` on.
    pub fn add<const N: usize>(&mut self, first: usize, factor: f64, other: &ProbeSums<N>) {
        let values = self.values[first..].as_flattened_mut().iter_mut();
        values.zip(other.values.as_flattened()).for_each(|(sum, more)| *sum += factor * more);
        self.noise += factor.abs() * other.noise;
    }

    /// The greatest difference that rounding does not explain, which is infinite if there is a NaN.
    pub fn distance(&self, other: &Self) -> f64 {
        let (mut most, mut total) = ([0.0; 4], [0.0; 4]);
        let [own, others] = [self, other].map(|sums| sums.values.as_flattened().as_chunks::<4>().0);
        for (own, other) in own.iter().zip(others) {
            for k in 0..4 {
                let gap = (own[k] - other[k]).abs();
                (most[k], total[k]) = (greater(gap, most[k]), total[k] + gap);
            }
        }
        let gap = most.into_iter().fold(0.0, greater) - self.noise - other.noise;
        if (total.iter().sum::<f64>() + gap).is_finite() { gap } else { f64::INFINITY }
    }
}

impl ProbeSums<2> {
    /// `weights` hold the two functions of r.
    pub fn add_point(
        &mut self,
        side: usize,
        polynomials: &Polynomials,
        x: Xyz,
        weights: [f64; 2],
        factors: [f64; 2],
    ) {
        let values = polynomials.at(x);
        self.gather(side, &weights.map(|weight| scale(values, weight)), factors);
    }
}

/// A lower order is tried when the error is below this share of what is allowed.
const ROOM_TO_DESCEND: f64 = 0.3;

/// The order whose rule is the truth for one of order `n`. Even an error that falls only as n^-3 halves by then.
pub fn check_order(n: usize) -> usize {
    n + 1 + n / 4
}

/// A search among the orders of a rule.
pub struct OrderSearch {
    pub guess: usize,
    pub least: usize,
    pub most: usize,
    pub allowed: f64,
    /// Whether the least order is wanted, or only the integrals.
    pub is_thrifty: bool,
}

/// An order that passes, its sums, and better ones.
pub struct Passed<const SIDES: usize> {
    pub order: usize,
    pub own: ProbeSums<SIDES>,
    pub best: ProbeSums<SIDES>,
    pub error: f64,
}

impl OrderSearch {
    /// `None` if no order up to the most will do.
    pub fn run<const SIDES: usize>(
        &self,
        sum: &mut dyn FnMut(usize) -> Result<ProbeSums<SIDES>>,
    ) -> Result<Option<Passed<SIDES>>> {
        let (mut order, mut least) = (self.guess.clamp(self.least, self.most), self.least);
        let (mut own, mut last) = (sum(order)?, None);
        let mut passed = loop {
            let higher = check_order(order);
            let best = sum(higher)?;
            let error = own.distance(&best);
            if error <= self.allowed {
                break Passed { order, own, best, error };
            }
            // Two errors give a rate, and so the order that is needed.
            let needed = last.map_or(0.0, |(before, larger): (usize, f64)| {
                order as f64 + (order - before) as f64 * (error / self.allowed).ln() / (larger / error).ln()
            });
            if order >= self.most {
                return Ok(None);
            }
            let next =
                (needed.ceil() as usize).clamp(higher, check_order(check_order(higher))).min(self.most);
            own = if next == higher { best } else { sum(next)? };
            (least, last, order) = (order + 1, Some((order, error)), next);
        };
        while self.is_thrifty && passed.order > least && passed.error <= ROOM_TO_DESCEND * self.allowed {
            let order = passed.order - 1;
            let own = sum(order)?;
            let error = own.distance(&passed.best);
            if error > self.allowed {
                break;
            }
            (passed.order, passed.own, passed.error) = (order, own, error);
        }
        Ok(Some(passed))
    }
}
