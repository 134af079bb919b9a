//! Both level sets as polynomials on the cube [-1, 1]³, found by Chebyshev interpolation.

use std::f64::consts::PI;

use super::curve::{EdgeCurve, Levels, MAX_LEN};
use super::lanes::Packed;
use crate::host::list::List;
use crate::math::vector::{Xyz, add_scaled, greater, scale, vector};

/// The most samples along an axis.
pub const MAX_SAMPLES: usize = 21;

/// The Chebyshev point `k` of `n`.
pub fn chebyshev_point(k: usize, n: usize) -> f64 {
    (PI * (n as f64 - 1.0 - 2.0 * k as f64) / (2 * n) as f64).sin()
}

/// The last axis runs fastest. The first runs across the slices.
#[derive(Default)]
pub struct Tensor {
    pub lens: [usize; 3],
    /// No term has a higher total degree.
    pub degree: usize,
    /// Values at the Chebyshev points at first, then Chebyshev coefficients, and at last those of the monomials.
    pub terms: List<Levels>,
}

type Matrix = [[f64; MAX_SAMPLES]; MAX_SAMPLES];

impl Tensor {
    fn exponents(&self, index: usize) -> [usize; 3] {
        [index / (self.lens[1] * self.lens[2]), index / self.lens[2] % self.lens[1], index % self.lens[2]]
    }

    /// Multiplies each line of terms along an axis by the matrix.
    fn transform(&mut self, axis: usize, matrix: &Matrix) {
        let (len, stride) = (self.lens[axis], self.lens[axis + 1..].iter().product());
        let mut line = [[0.0; 2]; MAX_SAMPLES];
        for block in self.terms.chunks_mut(len * stride) {
            for first in 0..stride {
                (0..len).for_each(|k| line[k] = block[first + k * stride]);
                for k in 0..len {
                    block[first + k * stride] =
                        (0..len).fold([0.0; 2], |sum, j| add_scaled(sum, matrix[k][j], line[j]));
                }
            }
        }
    }

    /// From values to Chebyshev coefficients.
    pub fn analyse(&mut self) {
        let mut matrix = [[0.0; MAX_SAMPLES]; MAX_SAMPLES];
        for axis in 0..3 {
            let n = self.lens[axis];
            if axis == 0 || n != self.lens[axis - 1] {
                // Each entry is a cosine of its own, for a recurrence would round more.
                let mut cosines = [0.0; 4 * MAX_SAMPLES];
                for k in 0..=n {
                    let cosine = (PI * (n - k) as f64 / (2 * n) as f64).sin();
                    (cosines[2 * n - k], cosines[2 * n + k]) = (-cosine, -cosine);
                    (cosines[k], cosines[(4 * n - k) % (4 * n)]) = (cosine, cosine);
                }
                for k in 0..n {
                    let factor = if k == 0 { 1.0 } else { 2.0 } / n as f64;
                    (0..n).for_each(|j| matrix[k][j] = factor * cosines[k * (2 * j + 1) % (4 * n)]);
                }
            }
            self.transform(axis, &matrix);
        }
    }

    /// The largest Chebyshev coefficients among the last two along any axis, or of too high a total degree.
    pub fn tail(&self) -> Levels {
        self.terms.iter().enumerate().fold([0.0; 2], |most, (index, term)| {
            let powers = self.exponents(index);
            let is_last = (0..3).any(|axis| self.lens[axis] > 1 && powers[axis] + 2 >= self.lens[axis]);
            let counts = is_last || powers.iter().sum::<usize>() >= MAX_LEN;
            if counts { vector(|set| greater(most[set], term[set].abs())) } else { most }
        })
    }

    /// From Chebyshev coefficients to monomials, with no higher degrees than rise above the `noise`.
    pub fn expand(&mut self, noise: Levels) {
        // For each level set, its degree along each axis and in all.
        let mut degrees = [[0; 4]; 2];
        let with_total = |[i, j, k]: [usize; 3]| [i, j, k, i + j + k];
        for (index, term) in self.terms.iter().enumerate() {
            for set in (0..2).filter(|&set| term[set].abs() > noise[set]) {
                let powers = with_total(self.exponents(index));
                (0..4).for_each(|k| degrees[set][k] = degrees[set][k].max(powers[k].min(MAX_LEN - 1)));
            }
        }
        let lens = [0, 1, 2].map(|axis| degrees[0][axis].max(degrees[1][axis]) + 1);
        let mut kept = 0;
        for index in 0..self.terms.len() {
            let (powers, term) = (with_total(self.exponents(index)), self.terms[index]);
            if (0..3).all(|axis| powers[axis] < lens[axis]) {
                let is_kept = |set: usize| (0..4).all(|k| powers[k] <= degrees[set][k]);
                self.terms[kept] = vector(|set| if is_kept(set) { term[set] } else { 0.0 });
                kept += 1;
            }
        }
        self.terms.truncate(kept);
        (self.lens, self.degree) = (lens, degrees[0][3].max(degrees[1][3]));

        // Column k holds the monomials of T_k.
        let mut matrix = [[0.0; MAX_SAMPLES]; MAX_SAMPLES];
        (matrix[0][0], matrix[1][1]) = (1.0, 1.0);
        for k in 2..lens.into_iter().fold(0, usize::max) {
            for power in 0..=k {
                let raised = if power > 0 { 2.0 * matrix[power - 1][k - 1] } else { 0.0 };
                matrix[power][k] = raised - matrix[power][k - 2];
            }
        }
        (0..3).for_each(|axis| self.transform(axis, &matrix));
    }

    /// The sums of the terms' magnitudes, which set the rounding of values.
    pub fn sizes(&self) -> Levels {
        self.terms.iter().fold([0.0; 2], |sum, term| vector(|set| sum[set] + term[set].abs()))
    }

    /// The terms that have these powers of the first two coordinates.
    #[inline(always)]
    fn row(&self, i: usize, j: usize) -> &[Levels] {
        let len = self.lens[2].min((self.degree + 1).saturating_sub(i + j));
        &self.terms[(i * self.lens[1] + j) * self.lens[2]..][..len]
    }

    /// The derivatives along the three axes.
    pub fn slopes(&self, x: Xyz) -> [Levels; 3] {
        let mut whole = [[0.0; 2]; 4];
        // Horner's step for a value and its derivatives, of which the first is along this axis.
        let raise = |outer: &mut [Levels], inner: &[Levels], x: f64| {
            outer[1] = add_scaled(outer[0], x, outer[1]);
            outer[0] = add_scaled(inner[0], x, outer[0]);
            (1..inner.len()).for_each(|k| outer[k + 1] = add_scaled(inner[k], x, outer[k + 1]));
        };
        for i in (0..self.lens[0]).rev() {
            let mut sheet = [[0.0; 2]; 3];
            for j in (0..self.lens[1]).rev() {
                let mut line = [[0.0; 2]; 2];
                self.row(i, j).iter().rev().for_each(|&term| raise(&mut line, &[term], x[2]));
                raise(&mut sheet, &line, x[1]);
            }
            raise(&mut whole, &sheet, x[0]);
        }
        [whole[1], whole[2], whole[3]]
    }

    /// Fixes the first coordinate.
    pub fn restrict(&self, s: f64, sheet: &mut Self) {
        (sheet.lens, sheet.degree) = ([1, self.lens[1], self.lens[2]], self.degree);
        let mut layers = self.terms.chunks(self.lens[1] * self.lens[2]).rev();
        sheet.terms.assign(layers.next().unwrap_or_default());
        for layer in layers {
            sheet.terms.iter_mut().zip(layer).for_each(|(sum, &term)| *sum = add_scaled(term, s, *sum));
        }
    }

    /// The image of the segment between two points.
    pub fn along(&self, [from, to]: [Xyz; 2], curve: &mut EdgeCurve) {
        let (middle, half): (Xyz, Xyz) =
            (vector(|k| 0.5 * (from[k] + to[k])), vector(|k| 0.5 * (to[k] - from[k])));
        let (mut sheet, mut line) = (EdgeCurve::ZERO, EdgeCurve::ZERO);
        curve.clear();
        for i in (0..self.lens[0]).rev() {
            sheet.clear();
            for j in (0..self.lens[1]).rev() {
                line.clear();
                self.row(i, j).iter().rev().for_each(|&term| line.raise(middle[2], half[2], &[term]));
                sheet.raise(middle[1], half[1], &line.terms[..line.len]);
            }
            curve.raise(middle[0], half[0], &sheet.terms[..sheet.len]);
        }
        curve.trim(scale(self.sizes(), f64::EPSILON));
    }

    pub fn is_bilinear(&self) -> bool {
        self.lens[1] <= 2 && self.lens[2] <= 2
    }

    /// A term of a sheet, which is zero if it is not held.
    pub fn term(&self, j: usize, k: usize) -> Levels {
        if j < self.lens[1] && k < self.lens[2] { self.terms[j * self.lens[2] + k] } else { [0.0; 2] }
    }

    /// A sheet's values at (a, b), and their derivatives in a and in b.
    #[inline(always)]
    pub fn jets<L: Packed>(&self, [a, b]: [L; 2]) -> [[L; 2]; 3] {
        let zero = [a.all(0.0); 2];
        let [mut value, mut by_a, mut by_b] = [zero; 3];
        for j in (0..self.lens[1]).rev() {
            let [mut line, mut slope] = [zero; 2];
            for term in self.row(0, j).iter().rev() {
                for set in 0..2 {
                    slope[set] = slope[set].times_plus(b, line[set]);
                    line[set] = line[set].times_plus(b, b.all(term[set]));
                }
            }
            for set in 0..2 {
                by_a[set] = by_a[set].times_plus(a, value[set]);
                by_b[set] = by_b[set].times_plus(a, slope[set]);
                value[set] = value[set].times_plus(a, line[set]);
            }
        }
        [value, by_a, by_b]
    }
}
