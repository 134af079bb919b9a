//! A second oracle, for boxes of any dimension and sets along their axes. r^-beta is a multiple of the
//! integral over s > 0 of s^(beta-1) exp(-s^2 r^2), whose Gaussian is a product over the axes.

use crate::support::oracle::exponents;
use crate::support::truth::composite;
use crate::support::wide::{Wide, exact_sum, wide};
use crate::support::{Frame, Singularity};

/// Each monomial of the frame, times the kernel, for beta from 1/2 to the codimension less 1/2.
pub fn moments(low: &[f64], high: &[f64], set: &Singularity, degree: usize, frame: &Frame) -> Vec<f64> {
    let (exponents, gauss) = (exponents(low.len(), degree), composite(&[0.0, 0.25, 0.5, 0.75, 1.0], 24));
    let factors = |axis: usize, s: f64| {
        let s = if set.directions.iter().any(|d| d[axis] != 0.0) { 0.0 } else { s };
        let at = set.point[axis];
        let (from, to) = ((low[axis] - at).max(-6.5 / s), (high[axis] - at).min(6.5 / s));
        let mut sums = vec![Wide::default(); degree + 1];
        for &(t, weight) in gauss.iter().filter(|_| from < to) {
            let u = from + (to - from) * t;
            let mut term = weight * (to - from) * (-(s * u).powi(2)).exp();
            for sum in &mut sums {
                *sum += wide(term);
                term *= (at - frame.center[axis] + u) / frame.scale;
            }
        }
        sums
    };
    // The trapezoidal rule in log s converges geometrically.
    let nodes = || (-640..=640).map(|i| (f64::from(i) / 8.0).exp());
    let total = exact_sum(nodes().map(|s| s.powf(set.beta) * (-s * s).exp()));
    let mut sums = vec![Wide::default(); exponents.len()];
    for s in nodes() {
        let (weight, axes) =
            (wide(s.powf(set.beta)), (0..low.len()).map(|a| factors(a, s)).collect::<Vec<_>>());
        for (sum, e) in sums.iter_mut().zip(&exponents) {
            *sum += e.iter().zip(&axes).fold(weight, |product, (&k, axis)| product * axis[k]);
        }
    }
    sums.iter().map(|sum| sum.round() / total).collect()
}
