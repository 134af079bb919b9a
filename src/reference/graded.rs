//! Rules on [0, 1] for a polynomial times t^power r^-β, where r(t) is the distance to a nearby source.
//!
//! The line starts at its point nearest the source, at a distance of μ lengths, so r(t)² >= t² + μ². The same
//! holds for every source that an inner integration mixes in. A rule is Gauss-Legendre in asinh(t / σ), and its
//! order and σ are found by trial against model sources on the edge of what that inequality allows.

use std::f64::consts::PI;

use once_cell::race::OnceBox;

use super::gauss::{self, Node};
use super::trial::{Family, Trial};
use crate::host::limits::{MAX_DEGREE, MAX_DIM, MAX_ORDER};
use crate::host::list::List;
use crate::host::memory::boxed;
use crate::host::scratch::scratch_list;
use crate::math::sinh::Sinh;

/// The search centers on this many times the length below which the singularity stops mattering.
const FAINT_LENGTHS: f64 = 3.0;
/// The multiples of that scale that are tried for σ, beside μ. The first is tried first, and bounds the other
/// searches.
const SIGMAS: [f64; 2] = [2.0, 16.0];

/// Rules are kept for μ = 2^((UNIT_STEP - step) / 2), each serving larger μ too.
const N_STEPS: usize = 141;
const UNIT_STEP: usize = 12;
/// And for tolerances of 10^(-digits / 2), and for β in halves.
const N_DIGITS: usize = 32;
const N_BETAS: usize = 2 * MAX_DIM + 1;

/// The significant bits of the steps past μ = 1. The order grows no faster than they do, so that few searches
/// serve every μ, for a few percent more points.
const DEPTH_BITS: u32 = 3;
/// The significant bits of an order, so that searches share their Gauss rules.
const ORDER_BITS: u32 = 5;

type Slots<T, const N: usize> = [OnceBox<T>; N];
type BySource = Slots<Graded, { MAX_DIM * N_BETAS * 2 }>;

fn slots<T, const N: usize>() -> Box<Slots<T, N>> {
    boxed([const { OnceBox::new() }; N])
}

/// The rules for one kind of integrand.
pub struct Graded {
    family: Family,
    rules: Slots<List<Node>, N_STEPS>,
}

impl Graded {
    pub fn get(degree: usize, power: usize, beta: f64, angular: bool, tolerance: f64) -> &'static Self {
        static RULES: Slots<Slots<BySource, N_DIGITS>, { MAX_DEGREE + MAX_DIM + 1 }> =
            [const { OnceBox::new() }; _];
        let (digits, halves) =
            (((-2.0 * tolerance.log10()).ceil() as usize).min(N_DIGITS - 1), (2.0 * beta).ceil() as usize);
        let by_source = RULES[degree].get_or_init(slots)[digits].get_or_init(slots);
        by_source[(power * N_BETAS + halves) * 2 + usize::from(angular)].get_or_init(|| {
            let family =
                Family { degree, power, halves, angular, tolerance: 10f64.powf(-0.5 * digits as f64) };
            boxed(Self { family, rules: [const { OnceBox::new() }; _] })
        })
    }

    /// The rule for a line whose μ has this square. Its weights hold t^power.
    #[inline]
    pub fn rule(&self, mu_squared: f64) -> &[Node] {
        let exponent = (mu_squared.to_bits() >> 52) as i64 - 1023;
        let step = (UNIT_STEP as i64 - exponent).clamp(0, N_STEPS as i64 - 1) as usize;
        let step = step.checked_sub(UNIT_STEP).map_or(step, |depth| UNIT_STEP + round_up(depth, DEPTH_BITS));
        let mu = || 2f64.powf(0.5 * (UNIT_STEP as f64 - step as f64));
        self.rules[step].get_or_init(|| boxed(self.search(mu())))
    }

    fn fill(&self, n: usize, sigma: f64, rule: &mut List<Node>) {
        let sinh = Sinh::new(sigma, [0.0, 1.0]);
        rule.refill(gauss::cached(n, 0).iter().map(|node| {
            let (t, weight) = sinh.carry(node.t, node.weight);
            Node { t, weight: weight * t.powi(self.family.power as i32) }
        }));
    }

    #[cold]
    fn search(&self, mu: f64) -> List<Node> {
        let (Family { degree, power, .. }, mut rule) = (self.family, List::new());
        if self.family.is_polynomial() {
            rule.assign(gauss::cached(degree / 2 + 1, power));
            return rule;
        }
        let trial = Trial::new(self.family, mu);
        let mut passes = |n: usize, sigma: f64| {
            self.fill(n, sigma, &mut rule);
            trial.passes(&rule)
        };
        // A weak singularity need not be resolved below the scale at which it stops mattering.
        let faint = mu.max(FAINT_LENGTHS * self.family.scale_holding(self.family.tolerance));
        let mut orders = scratch_list!(usize);
        orders.extend((degree / 2 + 1..=MAX_ORDER).filter(|&n| n == round_up(n, ORDER_BITS)));
        let (mut best, mut best_sigma) = (orders.len() - 1, mu);
        for sigma in [SIGMAS[0] * faint, mu, SIGMAS[1] * faint] {
            // The order at `high` passes, and those below `low` do not.
            let (mut low, mut high) = (0, best.saturating_sub(1));
            if best == orders.len() - 1 {
                high = self.first_guess(sigma).min(orders[best]);
                high = orders.partition_point(|&n| n < high);
                while high < best && !passes(orders[high], sigma) {
                    (low, high) = (high + 1, (high + 4 + high / 8).min(best));
                }
                if high == best {
                    continue;
                }
            } else if best == 0 || !passes(orders[high], sigma) {
                continue;
            }
            // The least order is mostly near, so the steps down start small.
            let mut stride = 2;
            while low < high {
                let middle = high.saturating_sub(stride).max((low + high) / 2);
                (low, high) = if passes(orders[middle], sigma) { (low, middle) } else { (middle + 1, high) };
                stride *= 2;
            }
            (best, best_sigma) = (high, sigma);
        }
        self.fill(orders[best], best_sigma, &mut rule);
        rule
    }

    /// The order at which Gauss's rule meets the tolerance, for a source that lies π/2 off the mapped line.
    fn first_guess(&self, sigma: f64) -> usize {
        let rate = 2.0 * (PI / (1.0 / sigma).asinh()).asinh();
        (-self.family.tolerance.ln() / rate) as usize + self.family.degree / 2
    }
}

/// The least number from `n` on that has no more than `bits` significant bits.
fn round_up(n: usize, bits: u32) -> usize {
    n.next_multiple_of(1 << (usize::BITS - n.leading_zeros()).saturating_sub(bits))
}

#[cfg(test)]
mod tests {
    use super::super::trial::N_SAMPLES;
    use super::*;

    /// A crack front at a rounding error from a node asks for every μ. A sample takes about 15 ns.
    #[test]
    fn the_rules_for_every_distance_take_little_work() {
        for power in [0, 1] {
            let graded = Graded::get(3, power, 1.0, true, 3e-9);
            assert!((-12..110).all(|k| graded.rule(0.5f64.powi(k)).len() < 200));
        }
        assert!(N_SAMPLES.get() < 600_000, "{} samples", N_SAMPLES.get());
    }

    /// Against the closed forms of the integrals of 1 / r and t / r, for a source beside the line's start.
    #[test]
    fn every_distance_meets_the_tolerance() {
        for tolerance in [1e-4, 1e-8, 1e-13] {
            for mu in (-8..160).map(|k| 0.79f64.powi(k)) {
                for (power, exact) in [(0, (1.0 / mu).asinh()), (1, 1.0 / (mu.hypot(1.0) + mu))] {
                    let rule = Graded::get(1, power, 1.0, false, tolerance).rule(mu * mu);
                    let sum: f64 = rule.iter().map(|node| node.weight / node.t.hypot(mu)).sum();
                    assert!(
                        (sum / exact - 1.0).abs() <= tolerance,
                        "μ {mu:e}, power {power}: {sum}, not {exact}"
                    );
                }
            }
        }
    }
}
