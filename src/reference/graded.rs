//! Rules on [0, 1] for a polynomial times t^power r^-β, where r(t) is the distance to a nearby source.
//!
//! The line starts at its point nearest the source, at a distance of μ lengths, so r(t)² >= t² + μ². The same
//! holds for every source that an inner integration mixes in. A rule is Gauss-Legendre in asinh(t / σ), and its
//! order and σ are found by trial against model sources on the edge of what that inequality allows.

use once_cell::race::OnceBox;

use super::gauss::{self, Node};
use crate::base::limits::{MAX_DEGREE, MAX_DIM, MAX_ORDER};
use crate::base::list::List;
use crate::base::memory::boxed;
use crate::base::scratch::scratch_list;

/// Rules are kept for μ = 2^(6 - step / 2), each serving larger μ too.
const N_STEPS: usize = 140;
/// And for tolerances of 10^(-digits / 2), and for β in halves.
const N_DIGITS: usize = 32;
const N_BETAS: usize = 2 * MAX_DIM + 1;

/// The angular frequency up to which enrichment functions are integrated.
pub const MAX_FREQUENCY: f64 = 5.0;

type Slots<T, const N: usize> = [OnceBox<T>; N];
type BySource = Slots<Slots<List<Node>, N_STEPS>, { MAX_DIM * N_BETAS * 2 }>;

fn slots<T, const N: usize>() -> Box<Slots<T, N>> {
    boxed([const { OnceBox::new() }; N])
}

/// The rules for one kind of integrand.
#[derive(Clone, Copy)]
pub struct Graded {
    degree: usize,
    power: usize,
    beta: f64,
    /// Whether the kernel may also turn with the angle round the source.
    angular: bool,
    tolerance: f64,
    rules: &'static Slots<List<Node>, N_STEPS>,
}

impl Graded {
    pub fn new(degree: usize, power: usize, beta: f64, angular: bool, tolerance: f64) -> Self {
        static RULES: Slots<Slots<BySource, N_DIGITS>, { MAX_DEGREE + MAX_DIM + 1 }> =
            [const { OnceBox::new() }; _];
        let (digits, halves) =
            (((-2.0 * tolerance.log10()).ceil() as usize).min(N_DIGITS - 1), (2.0 * beta).ceil() as usize);
        let by_source = RULES[degree].get_or_init(slots)[digits].get_or_init(slots);
        let rules = by_source[(power * N_BETAS + halves) * 2 + usize::from(angular)].get_or_init(slots);
        // A β that is a little off cannot cancel against the map by accident.
        let beta = if halves == 0 && !angular { 0.0 } else { 0.5 * halves as f64 + 0.03 };
        Self { degree, power, beta, angular, tolerance: 10f64.powf(-0.5 * digits as f64), rules }
    }

    /// The rule for a line whose μ has this square. Its weights hold t^power.
    #[inline]
    pub fn rule(&self, mu_squared: f64) -> &'static [Node] {
        let exponent = (mu_squared.to_bits() >> 52) as i64 - 1023;
        let step = (12 - exponent).clamp(0, N_STEPS as i64 - 1);
        self.rules[step as usize].get_or_init(|| boxed(self.search(2f64.powf(6.0 - 0.5 * step as f64))))
    }

    fn fill(&self, n: usize, sigma: f64, rule: &mut List<Node>) {
        let range = (1.0 / sigma).asinh();
        rule.refill(gauss::cached(n, 0).iter().map(|node| {
            let t = sigma * (range * node.t).sinh();
            Node { t, weight: node.weight * range * t.hypot(sigma) * t.powi(self.power as i32) }
        }));
    }

    #[cold]
    fn search(&self, mu: f64) -> List<Node> {
        let mut rule = List::new();
        if self.beta == 0.0 {
            rule.assign(gauss::cached(self.degree / 2 + 1, self.power));
            return rule;
        }
        let trial = Trial::new(self, mu);
        let mut passes = |n: usize, sigma: f64| {
            self.fill(n, sigma, &mut rule);
            trial.passes(&rule)
        };
        // A weak singularity need not be resolved below the scale at which it stops mattering.
        let strength = self.power as f64 + 1.0 - self.beta;
        let faint = if strength > 0.0 { mu.max(3.0 * self.tolerance.powf(1.0 / strength)) } else { mu };
        let mut best = (MAX_ORDER, mu);
        for sigma in [mu, 2.0 * faint, 16.0 * faint] {
            let (mut low, mut high) = (self.degree / 2, best.0 - 1);
            if best.0 == MAX_ORDER {
                high = (0..)
                    .map(|k| (low + 4) << k)
                    .take_while(|&n| n < MAX_ORDER)
                    .find(|&n| passes(n, sigma))
                    .unwrap_or(high);
            } else if high <= low || !passes(high, sigma) {
                continue;
            }
            while high > low + 1 {
                let middle = (low + high) / 2;
                *(if passes(middle, sigma) { &mut high } else { &mut low }) = middle;
            }
            best = (high, sigma);
        }
        self.fill(best.0, best.1, &mut rule);
        rule
    }
}

/// A model kernel: r^exponent, turning at some frequency, about the source at (foot, height).
#[derive(Clone, Copy)]
struct Model {
    foot: f64,
    height: f64,
    exponent: f64,
    frequency: f64,
}

/// An integral's real and imaginary part, and that of its magnitude.
type Integral = [f64; 3];

struct Trial<'a> {
    graded: &'a Graded,
    models: List<Model>,
    truths: List<Integral>,
    allowed: f64,
}

impl<'a> Trial<'a> {
    fn new(graded: &'a Graded, mu: f64) -> Self {
        let farthest = 1.0 + mu.hypot(1.0);
        let distances = std::iter::successors(Some(mu), |distance| {
            Some(distance * if *distance < 0.3 { 3.0 } else { 1.3 })
        });
        let on_circle =
            distances.take_while(|&distance| distance < farthest).chain([farthest]).map(|distance| {
                let foot = (0.5 * (distance - mu) * (distance + mu)).min(distance);
                (foot, ((distance - foot) * (distance + foot)).sqrt())
            });
        let turning: &[_] =
            if graded.angular { &[(0.0, MAX_FREQUENCY), (1.0, MAX_FREQUENCY), (0.5, 0.5)] } else { &[] };
        let mut models = List::new();
        for (foot, height) in on_circle.chain([(-0.7 * mu, 0.715 * mu), (-mu, 0.0)]) {
            let kinds = [(0.0, 0.0)].iter().chain(turning);
            models.extend(kinds.map(|&(lift, frequency)| Model {
                foot,
                height,
                exponent: lift - graded.beta,
                frequency,
            }));
        }

        // Gauss rules on intervals that halve towards the source give the true integrals.
        let (mut fine, mut end) = (scratch_list!(Node), 1.0);
        while end > 0.0 {
            let start = if end > 0.5 * mu { 0.5 * end } else { 0.0 };
            fine.extend(gauss::cached(20 + graded.degree / 2, 0).iter().map(|node| {
                let t = start + (end - start) * node.t;
                Node { t, weight: (end - start) * node.weight * t.powi(graded.power as i32) }
            }));
            end = start;
        }
        let noise = 2.0 * f64::EPSILON * (6.0 + graded.degree as f64 + (1.0 / mu).asinh());
        let mut trial = Self { graded, models, truths: List::new(), allowed: graded.tolerance.max(noise) };
        for k in 0..trial.models.len() {
            let integrals = trial.integrate(&trial.models[k], &fine);
            trial.truths.extend_from_slice(&integrals[..2 * (graded.degree + 1)]);
        }
        trial
    }

    /// The kernel times each Chebyshev polynomial, and times each power of t, which vanishes where it is large.
    fn integrate(&self, model: &Model, rule: &[Node]) -> [Integral; 2 * (MAX_DEGREE + MAX_DIM + 1)] {
        let mut sums = [[0.0; 3]; _];
        for node in rule {
            let along = node.t - model.foot;
            let size = node.weight * (along * along + model.height * model.height).powf(0.5 * model.exponent);
            let (sine, cosine) = if model.frequency == 0.0 {
                (0.0, 1.0)
            } else {
                (model.frequency * model.height.atan2(along)).sin_cos()
            };
            let x = 2.0 * node.t - 1.0;
            let (mut before, mut chebyshev, mut power) = (x, 1.0, 1.0);
            for pair in sums.as_chunks_mut::<2>().0[..=self.graded.degree].iter_mut() {
                for (sum, term) in pair.iter_mut().zip([size * chebyshev, size * power]) {
                    *sum = [sum[0] + term * cosine, sum[1] + term * sine, sum[2] + term.abs()];
                }
                (before, chebyshev, power) = (chebyshev, 2.0 * x * chebyshev - before, power * node.t);
            }
        }
        sums
    }

    fn passes(&self, rule: &[Node]) -> bool {
        self.models.iter().zip(self.truths.chunks(2 * (self.graded.degree + 1))).all(|(model, truths)| {
            let close = |(sum, truth): (&Integral, &Integral)| {
                (sum[0] - truth[0]).hypot(sum[1] - truth[1]) <= self.allowed * truth[2]
            };
            self.integrate(model, rule).iter().zip(truths).all(close)
        })
    }
}
