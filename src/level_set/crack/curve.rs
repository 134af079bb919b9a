//! What a segment becomes in the plane of the two level sets: a polynomial curve, with t from -1 to 1.

use crate::math::root::bracketed_root;
use crate::math::vector::{add_scaled, dot, scale, sub};

/// The values (φ, ψ), or their derivatives.
pub type Levels = [f64; 2];

/// The most coefficients of a curve.
pub const MAX_LEN: usize = 25;

/// Gauss-Newton steps towards a curve's nearest point, which only sets the strength of a grading.
const NEAREST_STEPS: usize = 4;

#[inline(always)]
pub fn wedge(a: [f64; 2], b: [f64; 2]) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}

/// Coefficients of rising powers. Those past `len` are zero.
#[derive(Clone, Copy)]
pub struct EdgeCurve {
    pub len: usize,
    pub terms: [Levels; MAX_LEN],
}

impl EdgeCurve {
    pub const ZERO: Self = Self { len: 0, terms: [[0.0; 2]; MAX_LEN] };

    pub fn clear(&mut self) {
        self.terms[..self.len].iter_mut().for_each(|term| *term = [0.0; 2]);
        self.len = 0;
    }

    /// One step of Horner's scheme: multiplies by `at + slope t`, and adds.
    #[inline(always)]
    pub fn raise(&mut self, at: f64, slope: f64, addend: &[Levels]) {
        self.len += usize::from(self.len > 0 && slope != 0.0);
        for k in (1..self.len).rev() {
            self.terms[k] = add_scaled(scale(self.terms[k], at), slope, self.terms[k - 1]);
        }
        self.terms[0] = scale(self.terms[0], at);
        self.len = self.len.max(addend.len());
        self.terms.iter_mut().zip(addend).for_each(|(term, &more)| *term = add_scaled(*term, 1.0, more));
    }

    /// Drops the last terms while they are lost in the `noise`.
    pub fn trim(&mut self, noise: Levels) {
        while self.len > 2 && (0..2).all(|set| self.terms[self.len - 1][set].abs() <= noise[set]) {
            self.len -= 1;
            self.terms[self.len] = [0.0; 2];
        }
    }

    pub fn is_straight(&self) -> bool {
        self.len <= 2
    }

    /// The point, its derivative, and half its second derivative.
    #[inline]
    pub fn jet(&self, t: f64) -> [Levels; 3] {
        self.terms[..self.len].iter().rev().fold([[0.0; 2]; 3], |[y, slope, bend], &term| {
            [add_scaled(term, t, y), add_scaled(y, t, slope), add_scaled(slope, t, bend)]
        })
    }

    #[inline]
    pub fn at(&self, t: f64) -> Levels {
        self.terms[..self.len].iter().rev().fold([0.0; 2], |y, &term| add_scaled(term, t, y))
    }

    pub fn phi(&self) -> Univariate {
        let mut phi = Univariate::zero(self.len);
        (0..self.len).for_each(|k| phi.terms[k] = self.terms[k][0]);
        phi
    }

    /// A bilinear form of the point and its derivative.
    pub fn with_slope(&self, form: impl Fn(Levels, Levels) -> f64) -> Univariate {
        let mut product = Univariate::zero((2 * self.len).saturating_sub(2));
        for i in 0..self.len {
            for j in 1..self.len {
                product.terms[i + j - 1] += j as f64 * form(self.terms[i], self.terms[j]);
            }
        }
        product
    }

    /// About the point nearest to the origin.
    pub fn nearest(&self) -> Levels {
        let mut t = 0.0;
        for _ in 0..if self.is_straight() { 1 } else { NEAREST_STEPS } {
            let [y, slope, _] = self.jet(t);
            t = (t - dot(y, slope) / (dot(slope, slope) + f64::MIN_POSITIVE)).clamp(-1.0, 1.0);
        }
        self.at(t)
    }

    /// Where φ vanishes between two places at which it has opposite signs.
    pub fn crossing(&self, [(start, from), (end, to)]: [(f64, Levels); 2]) -> (f64, Levels) {
        if self.is_straight() {
            let share = from[0] / (from[0] - to[0]);
            return (start + share * (end - start), [0.0, add_scaled(from, share, sub(to, from))[1]]);
        }
        let t = bracketed_root([start, end], [from[0], to[0]], |t| self.at(t)[0]);
        (t, [0.0, self.at(t)[1]])
    }
}

/// Coefficients of rising powers.
#[derive(Clone, Copy)]
pub struct Univariate {
    len: usize,
    terms: [f64; 2 * MAX_LEN],
}

impl Univariate {
    fn zero(len: usize) -> Self {
        Self { len, terms: [0.0; _] }
    }

    pub fn at(&self, t: f64) -> f64 {
        self.terms[..self.len].iter().rev().fold(0.0, |sum, term| term + t * sum)
    }

    pub fn derivative(&self) -> Self {
        let mut slope = Self::zero(self.len.saturating_sub(1));
        (1..self.len).for_each(|k| slope.terms[k - 1] = k as f64 * self.terms[k]);
        slope
    }

    /// Visits the places between -1 and 1 where the sign changes, in ascending order.
    pub fn for_each_root(&self, visit: &mut dyn FnMut(f64)) {
        let others: f64 = self.terms[..self.len].iter().skip(1).map(|term| term.abs()).sum();
        if self.terms[0].abs() >= others {
            return;
        }
        let mut last = (-1.0, self.at(-1.0));
        let mut advance = |t: f64| {
            let value = self.at(t);
            if (value < 0.0) != (last.1 < 0.0) {
                visit(bracketed_root([last.0, t], [last.1, value], |t| self.at(t)));
            }
            last = (t, value);
        };
        self.derivative().for_each_root(&mut advance);
        advance(1.0);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn close_roots_are_told_apart() {
        let (roots, mut curve) = ([-0.9, 0.2, 0.200_01, 0.7], EdgeCurve::ZERO);
        curve.raise(0.0, 0.0, &[[1.0, 0.0]]);
        roots.iter().chain(&[1.5]).for_each(|root| curve.raise(-root, 1.0, &[]));
        let mut expected = roots.iter();
        curve.phi().for_each_root(&mut |t| assert!((t - expected.next().unwrap()).abs() < 1e-11));
        assert!(expected.next().is_none());
    }
}
