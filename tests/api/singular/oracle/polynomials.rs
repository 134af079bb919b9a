//! The polynomials that rules are tried on.

use crate::support::oracle::exponents;
use crate::support::wide::{Wide, wide};
use crate::support::{Frame, Samples};

/// Products, up to a total degree, of powers or of Chebyshev polynomials of a frame's coordinates.
#[derive(Clone, Debug)]
pub struct Family {
    pub frame: Frame,
    pub degree: usize,
    pub chebyshev: bool,
}

impl Family {
    pub fn monomials(frame: Frame, degree: usize) -> Family {
        Family { frame, degree, chebyshev: false }
    }

    pub fn exponents(&self) -> Vec<Vec<usize>> {
        exponents(self.frame.center.len(), self.degree)
    }

    /// (a, b) in P_k = a y P_(k-1) - b P_(k-2).
    fn recurrence(&self, k: usize) -> (f64, f64) {
        if self.chebyshev && k > 1 { (2.0, 1.0) } else { (1.0, 0.0) }
    }

    /// Each P_k along the axis, in powers of (x - origin) / scale.
    pub fn coefficients(&self, axis: usize, origin: Wide, scale: f64) -> Vec<Vec<Wide>> {
        let shift = (origin - wide(self.frame.center[axis])) / wide(self.frame.scale);
        let slope = wide(scale) / wide(self.frame.scale);
        let mut rows = vec![vec![Wide::default(); self.degree + 1]; self.degree + 1];
        rows[0][0] = wide(1.0);
        for k in 1..=self.degree {
            let (a, b) = self.recurrence(k);
            for j in 0..=k {
                let raised = if j > 0 { slope * rows[k - 1][j - 1] } else { wide(0.0) };
                rows[k][j] = wide(a) * (shift * rows[k - 1][j] + raised) - wide(b) * rows[k.max(2) - 2][j];
            }
        }
        rows
    }

    /// What the points give for each member, after `map`.
    pub fn sums(&self, samples: Samples, map: impl Fn(f64) -> f64) -> Vec<f64> {
        let (dim, n) = (samples.dim, self.degree + 1);
        let mut rows = self.exponents();
        rows.iter_mut().for_each(|e| (0..dim).for_each(|a| e[a] += a * n));
        let (mut sums, mut recent) = (vec![Wide::default(); rows.len()], vec![0.0; rows.len()]);
        let (mut values, rows) = (vec![1.0; dim * n], rows.concat());
        for (i, (x, weight)) in samples.iter().enumerate() {
            for (axis, p) in values.chunks_mut(n).enumerate() {
                let y = (x[axis] - self.frame.center[axis]) / self.frame.scale;
                for k in 1..n {
                    let (a, b) = self.recurrence(k);
                    p[k] = a * y * p[k - 1] - b * p[k.max(2) - 2];
                }
            }
            for (sum, row) in recent.iter_mut().zip(rows.chunks(dim)) {
                *sum += map(row.iter().fold(weight, |product, &k| product * values[k]));
            }
            if i % 16 == 15 || i + 1 == samples.weights.len() {
                sums.iter_mut().zip(&mut recent).for_each(|(sum, run)| *sum += wide(std::mem::take(run)));
            }
        }
        sums.into_iter().map(Wide::round).collect()
    }
}
