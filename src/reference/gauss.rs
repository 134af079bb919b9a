//! Gauss rules on [0, 1].

use once_cell::race::OnceBox;

use crate::host::limits::{MAX_DIM, MAX_ORDER};
use crate::host::list::List;
use crate::host::memory::boxed;
use crate::host::scratch::scratch_list;
use crate::math::linear::tridiagonal_eigenvalues;
use crate::math::wide::{WIDTH, Wide};

/// From this order on, Legendre's nodes start from their asymptotic form, which is far quicker than eigenvalues.
const LEAST_ASYMPTOTIC: usize = 24;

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
    let mut guesses = scratch_list!(f64);
    if p == 0.0 && q == 0.0 && n >= LEAST_ASYMPTOTIC {
        guesses.extend((0..n.div_ceil(2)).map(|k| legendre_guess(n, k)));
    } else {
        let mut beside = scratch_list!(f64);
        guesses.extend((0..n).map(|k| z(2 * k) + z(2 * k + 1)));
        beside.extend((0..n).map(|k| roots[2 * k + 1] * roots[2 * k + 2]));
        tridiagonal_eigenvalues(&mut guesses, &mut beside);
    }

    for (nodes, guesses) in rule.chunks_mut(WIDTH).zip(guesses.chunks(WIDTH)) {
        let mut t = Wide::from_fn(|lane| guesses[lane.min(guesses.len() - 1)].max(0.0));
        for _ in 0..3 {
            t = t - recur(&roots, t).0.map(|step| if step.is_finite() { step } else { 0.0 });
        }
        // The polynomials overflow only where the weight underflows.
        let weights = recur(&roots, t).1.map(|squares| if squares.is_nan() { 0.0 } else { mass / squares });
        for (lane, node) in nodes.iter_mut().enumerate() {
            *node = Node { t: t.0[lane], weight: weights.0[lane] };
        }
    }
    if p == q {
        mirror(rule);
    }
}

/// Node `k` of Legendre's `n`, to 0.4%, which three Newton steps take to the last bit.
fn legendre_guess(n: usize, k: usize) -> f64 {
    let frequency = n as f64 + 0.5;
    let angle = (k as f64 + 0.75) * std::f64::consts::PI / frequency;
    (0.5 * (angle + 1.0 / (8.0 * frequency * frequency * angle.tan()))).sin().powi(2)
}

/// Newton's step towards a root of the last polynomial, and the sum of the squares of the others.
fn recur(roots: &[f64], t: Wide) -> (Wide, Wide) {
    // The odd terms are held divided by s, so that everything is a polynomial in t.
    let (mut even, [mut odd, mut even_slope, mut odd_slope, mut squares]) =
        (Wide::splat(1.0), [Wide::ZERO; 4]);
    for z in roots.windows(3).step_by(2) {
        squares += even * even;
        odd = (even - odd * z[0]) / z[1];
        odd_slope = (even_slope - odd_slope * z[0]) / z[1];
        even = (t * odd - even * z[1]) / z[2];
        even_slope = (odd + t * odd_slope - even_slope * z[1]) / z[2];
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
