//! Gauss rules for a weight that is known only by a dense rule.

use std::cmp::Ordering;

use super::gauss::Node;
use crate::host::list::List;
use crate::host::scratch::scratch_list;
use crate::math::linear::tridiagonal_eigenvalues;

/// For each node, a rule's weights may miss this share of the mass by rounding.
pub const MASS_ROUNDING: f64 = 2e-15;

/// The procedure is unstable for a measure with hardly more points than the order.
#[inline]
pub fn is_stable(n_points: usize, order: usize) -> bool {
    4 * order <= 3 * n_points
}

/// The Gauss rule of `order` points for a discrete positive measure, by Stieltjes's procedure. Where that fails,
/// the measure is its own rule.
pub fn gauss_rule(measure: &[Node], order: usize, rule: &mut List<Node>) {
    if !is_stable(measure.len(), order) {
        return rule.assign(measure);
    }
    let (mass, first) = measure
        .iter()
        .fold((0.0, 0.0), |(mass, first), node| (mass + node.weight, first + node.weight * node.t));
    let mean = first / mass;
    if order == 1 {
        return rule.assign(&[Node { t: mean, weight: mass }]);
    }
    if order == 2 {
        let sums = measure.iter().map(|node| (node.weight * (node.t - mean).powi(2), node.t));
        let (spread, later) = sums.fold((0.0, 0.0), |sums, (term, t)| (sums.0 + term, sums.1 + term * t));
        let (variance, later) = (spread / mass, later / spread);
        // The roots of (t - mean)(t - later) = variance, the smaller from their product.
        let high = 0.5 * (mean + later) + (0.25 * (later - mean).powi(2) + variance).sqrt();
        let weight = |t: f64| mass * variance / (variance + (t - mean).powi(2));
        return rule.refill([(mean * later - variance) / high, high].map(|t| Node { t, weight: weight(t) }));
    }
    // The last two orthonormal polynomials at each point, and the Jacobi matrix.
    let (mut values, mut diagonal, mut beside) =
        (scratch_list!([f64; 2]), scratch_list!(f64), scratch_list!(f64));
    values.extend(measure.iter().map(|node| [0.0, (node.weight / mass).sqrt()]));
    for _ in 0..order {
        let middle: f64 = values.iter().zip(measure).map(|(value, node)| node.t * value[1] * value[1]).sum();
        let before = beside.last().copied().unwrap_or(0.0);
        values
            .iter_mut()
            .zip(measure)
            .for_each(|(value, node)| *value = [value[1], (node.t - middle) * value[1] - before * value[0]]);
        let length = values.iter().map(|value| value[1] * value[1]).sum::<f64>().sqrt();
        values.iter_mut().for_each(|value| value[1] /= length);
        diagonal.push(middle);
        beside.push(length);
    }
    let (mut nodes, mut spare) = (scratch_list!(f64), scratch_list!(f64));
    nodes.assign(&diagonal);
    spare.assign(&beside);
    tridiagonal_eigenvalues(&mut nodes, &mut spare);
    let recur = |t: f64| {
        let (mut value, mut slope, mut squares) = ([0.0, 1.0], [0.0, 0.0], 0.0);
        for k in 0..order {
            let (before, shrink) = (if k > 0 { beside[k - 1] } else { 0.0 }, 1.0 / beside[k]);
            squares += value[1] * value[1];
            slope = [slope[1], (value[1] + (t - diagonal[k]) * slope[1] - before * slope[0]) * shrink];
            value = [value[1], ((t - diagonal[k]) * value[1] - before * value[0]) * shrink];
        }
        (value[1] / slope[1], squares)
    };
    rule.refill(
        nodes.iter().map(|&guess| guess - recur(guess).0).map(|t| Node { t, weight: mass / recur(t).1 }),
    );
    let total: f64 = rule.iter().map(|node| node.weight).sum();
    if (total - mass).abs().partial_cmp(&(MASS_ROUNDING * order as f64 * mass)).is_none_or(Ordering::is_gt) {
        rule.assign(measure);
    }
}
