//! Gauss rules on [0, 1].

use once_cell::race::OnceBox;

use crate::base::limits::{MAX_DIM, MAX_ORDER};
use crate::base::list::List;
use crate::base::memory::boxed;
use crate::base::scratch::scratch_list;

#[derive(Clone, Copy, Debug, Default)]
pub struct Node {
    pub t: f64,
    pub weight: f64,
}

/// The `n`-point rule for the weight t^power, with an integer power below [`MAX_DIM`].
pub fn cached(n: usize, power: usize) -> &'static [Node] {
    static RULES: [[OnceBox<List<Node>>; MAX_ORDER + 1]; MAX_DIM] =
        [const { [const { OnceBox::new() }; MAX_ORDER + 1] }; MAX_DIM];
    RULES[power][n].get_or_init(|| {
        let mut rule = List::filled(n, Node::default());
        jacobi(power as f64, &mut rule);
        boxed(rule)
    })
}

/// The rule for the weight t^power.
pub fn jacobi(power: f64, rule: &mut [Node]) {
    two_sided_jacobi(power, 0.0, 1.0 / (power + 1.0), rule);
}

/// The rule of two or more points that includes both ends.
pub fn lobatto(rule: &mut [Node]) {
    let n = rule.len();
    let weight = 1.0 / (n * (n - 1)) as f64;
    (rule[0], rule[n - 1]) = (Node { t: 0.0, weight }, Node { t: 1.0, weight });
    let inner = &mut rule[1..n - 1];
    two_sided_jacobi(1.0, 1.0, 1.0 / 6.0, inner);
    inner.iter_mut().for_each(|node| node.weight /= node.t * (1.0 - node.t));
    mirror(inner);
}

/// The Gauss rule of `order` points for a discrete positive measure, by Stieltjes's procedure. A measure with
/// hardly more points than that is its own rule, since the procedure is unstable there.
pub fn for_measure(measure: &[Node], order: usize, rule: &mut List<Node>) {
    if 4 * order > 3 * measure.len() {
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
    if (total - mass).abs().partial_cmp(&(2e-15 * order as f64 * mass)).is_none_or(|order| order.is_gt()) {
        rule.assign(measure);
    }
}

/// The rule for the weight t^p (1 - t)^q, whose integral is `mass`.
///
/// The Jacobi matrix is used in factored form, with entries sqrt(z_j), because that gives the small nodes
/// and their weights to full relative accuracy. With s = sqrt(t), the recurrence
/// sqrt(z_(j+1)) u_(j+1) = s u_j - sqrt(z_j) u_(j-1) has the orthonormal polynomials as its even terms.
fn two_sided_jacobi(p: f64, q: f64, mass: f64, rule: &mut [Node]) {
    let n = rule.len();
    let z = |j: usize| {
        let (k, sum) = ((j / 2) as f64, j as f64 + p + q);
        match j {
            0 => 0.0,
            1 => (p + 1.0) / (p + q + 2.0),
            _ if j.is_multiple_of(2) => k * (k + q) / (sum * (sum + 1.0)),
            _ => (k + p + 1.0) * (k + p + q + 1.0) / (sum * (sum + 1.0)),
        }
    };
    let mut roots = scratch_list!(f64);
    roots.extend((0..=2 * n).map(|j| z(j).sqrt()));
    let (mut nodes, mut beside) = (scratch_list!(f64), scratch_list!(f64));
    nodes.extend((0..n).map(|k| z(2 * k) + z(2 * k + 1)));
    beside.extend((0..n).map(|k| roots[2 * k + 1] * roots[2 * k + 2]));
    tridiagonal_eigenvalues(&mut nodes, &mut beside);

    for (node, &guess) in rule.iter_mut().zip(nodes.iter()) {
        let mut t = guess.max(0.0);
        for _ in 0..3 {
            let step = recur(&roots, t).0;
            t -= if step.is_finite() { step } else { 0.0 };
        }
        // The polynomials overflow only where the weight underflows.
        let weight = mass / recur(&roots, t).1;
        *node = Node { t, weight: if weight.is_nan() { 0.0 } else { weight } };
    }
    if p == q {
        mirror(rule);
    }
}

/// Newton's step towards a root of the last polynomial, and the sum of the squares of the others.
fn recur(roots: &[f64], t: f64) -> (f64, f64) {
    // The odd terms are held divided by s, so that everything is a polynomial in t.
    let (mut even, mut odd, mut even_slope, mut odd_slope, mut squares) = (1.0, 0.0, 0.0, 0.0, 0.0);
    for z in roots.windows(3).step_by(2) {
        squares += even * even;
        odd = (even - z[0] * odd) / z[1];
        odd_slope = (even_slope - z[0] * odd_slope) / z[1];
        even = (t * odd - z[1] * even) / z[2];
        even_slope = (odd + t * odd_slope - z[1] * even_slope) / z[2];
    }
    (even / even_slope, squares)
}

/// Makes a symmetric rule exactly so, from its more accurate lower half.
fn mirror(rule: &mut [Node]) {
    let n = rule.len();
    for k in 0..n / 2 {
        rule[n - 1 - k] = Node { t: 1.0 - rule[k].t, weight: rule[k].weight };
    }
    if n % 2 == 1 {
        rule[n / 2].t = 0.5;
    }
}

/// Replaces the diagonal of a symmetric tridiagonal matrix by its ascending eigenvalues (implicit QL).
/// `beside[k]` joins rows k and k + 1; its last entry is spare.
fn tridiagonal_eigenvalues(diagonal: &mut [f64], beside: &mut [f64]) {
    let n = diagonal.len();
    for top in 0..n {
        for _ in 0..64 {
            let joined =
                |k: usize| beside[k].abs() > f64::EPSILON * (diagonal[k].abs() + diagonal[k + 1].abs());
            let bottom = (top..n - 1).find(|&k| !joined(k)).unwrap_or(n - 1);
            if bottom == top {
                break;
            }
            let gap = (diagonal[top + 1] - diagonal[top]) / (2.0 * beside[top]);
            let shift = diagonal[top] - beside[top] / (gap + (gap * gap + 1.0).sqrt().copysign(gap));
            let (mut sine, mut cosine, mut carried, mut lead) = (1.0, 1.0, 0.0, diagonal[bottom] - shift);
            for k in (top..bottom).rev() {
                let (bulge, kept) = (sine * beside[k], cosine * beside[k]);
                let length = (bulge * bulge + lead * lead).sqrt();
                beside[k + 1] = length;
                (sine, cosine) = if length == 0.0 { (0.0, 1.0) } else { (bulge / length, lead / length) };
                let lower = diagonal[k + 1] - carried;
                let rotated = (diagonal[k] - lower) * sine + 2.0 * cosine * kept;
                carried = sine * rotated;
                diagonal[k + 1] = lower + carried;
                lead = cosine * rotated - kept;
            }
            diagonal[top] -= carried;
            (beside[top], beside[bottom]) = (lead, 0.0);
        }
    }
    diagonal.sort_unstable_by(f64::total_cmp);
}
