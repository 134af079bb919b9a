//! Tries a rule on [0, 1] against model sources, eight at a time, with no function dearer than a square root.

use super::gauss::{self, Node};
use crate::host::list::List;
use crate::host::scratch::scratch_list;
use crate::host::simd::dispatch;
use crate::math::wide::{WIDTH, Wide};

/// The ratio of a composite rule's intervals, at which each point of an interval divides its error by 9.
const SHRINK: f64 = 0.25;
/// The least ratio between the distances of near sources, whose errors change slowly.
const NEAR_RATIO: f64 = 3.0;
/// The ratio beyond [`NEAR`], where a source passes the line's far end and the error changes fast.
const FAR_RATIO: f64 = 1.3;
/// The foot and height, in units of μ, of a source that lies obliquely behind the line's start.
const OBLIQUE: [f64; 2] = [-0.7, 0.715];

/// The angular frequency up to which enrichment functions are integrated. [`ModelSources::kernels`] has it built in.
pub const MAX_FREQUENCY: f64 = 5.0;
/// The models add this to β, so that they cannot cancel against a rule's map by accident. It is built in there too.
const BETA_SHIFT: f64 = 1.0 / 32.0;
/// What is below this share of the tolerance cannot decide a trial.
const NEGLIGIBLE: f64 = 1e-2;
/// r^-β, and three that turn: r^-β e^(5iθ), r^(1 - β) e^(5iθ) and r^(1/2 - β) e^(iθ/2).
const N_KERNELS: usize = 4;
/// Sources nearer than this many lengths of the line are spaced widely. So many of them leave three batches in all.
const NEAR: f64 = 0.3;
const N_NEAR_SOURCES: f64 = 13.0;

#[cfg(test)]
thread_local! {
    /// The pairs of a node and a source that this thread has evaluated.
    pub static N_SAMPLES: std::cell::Cell<usize> = const { std::cell::Cell::new(0) };
}

/// Polynomials of a degree, times t^power r^-β.
#[derive(Clone, Copy)]
pub struct Family {
    pub degree: usize,
    pub power: usize,
    /// 2β, rounded up.
    pub halves: usize,
    /// Whether the kernel may also turn with the angle round the source.
    pub angular: bool,
    pub tolerance: f64,
}

impl Family {
    pub fn is_polynomial(&self) -> bool {
        self.halves == 0 && !self.angular
    }

    /// The length of the line's start that holds this share of the integral, with the source on it; or else 0.
    pub fn scale_holding(&self, share: f64) -> f64 {
        let strength = self.power as f64 + 1.0 - (0.5 * self.halves as f64 + BETA_SHIFT);
        if strength > 0.0 { share.powf(1.0 / strength) } else { 0.0 }
    }

    fn n_kernels(&self) -> usize {
        if self.angular { N_KERNELS } else { 1 }
    }

    /// Gauss rules on intervals that shrink fourfold towards the source.
    fn fill_composite(&self, mu: f64, order: usize, rule: &mut List<Node>) {
        let (shortest, mut end) = (mu.max(self.scale_holding(NEGLIGIBLE * self.tolerance)), 1.0);
        while end > 0.0 {
            let start = if end > shortest { SHRINK * end } else { 0.0 };
            rule.extend(gauss::cached(order, 0).iter().map(|node| {
                let t = start + (end - start) * node.t;
                Node { t, weight: (end - start) * node.weight * t.powi(self.power as i32) }
            }));
            end = start;
        }
    }
}

/// A real and an imaginary part.
type Complex = [Wide; 2];

#[inline(always)]
fn product([a, b]: Complex, [c, d]: Complex) -> Complex {
    [a * c - b * d, a * d + b * c]
}

#[derive(Clone, Copy)]
struct ModelSources {
    foot: Wide,
    height: Wide,
}

impl ModelSources {
    /// The kernels at t. With `SIZES`, their magnitudes instead.
    #[inline(always)]
    fn kernels<const SIZES: bool>(&self, family: &Family, t: f64) -> [Complex; N_KERNELS] {
        let along = Wide::splat(t) - self.foot;
        let r = (along * along + self.height * self.height).map(f64::sqrt);
        let root = r.map(f64::sqrt);
        let mut divisor = root.map(|x| x.sqrt().sqrt().sqrt().sqrt());
        for _ in 0..family.halves {
            divisor = divisor * root;
        }
        let size = Wide::splat(1.0) / divisor;
        if SIZES || !family.angular {
            return [
                [size, Wide::ZERO],
                [size, Wide::ZERO],
                [size * r, Wide::ZERO],
                [size * root, Wide::ZERO],
            ];
        }
        let shrink = Wide::splat(1.0) / r;
        let once = [along * shrink, self.height * shrink];
        let twice = product(once, once);
        let [cosine, sine] = product(product(twice, twice), once);
        // The complex square root, by way of its larger part, in which nothing cancels.
        let larger = ((r + along.map(f64::abs)) * 0.5).map(f64::sqrt);
        let smaller = self.height * 0.5 / larger;
        let real = Wide::from_fn(|lane| if along.0[lane] < 0.0 { smaller.0[lane] } else { larger.0[lane] });
        let imaginary =
            Wide::from_fn(|lane| if along.0[lane] < 0.0 { larger.0[lane] } else { smaller.0[lane] });
        let fast = [size * cosine, size * sine];
        [[size, Wide::ZERO], fast, [fast[0] * r, fast[1] * r], [size * real, size * imaginary]]
    }

    /// Each kernel times each Chebyshev polynomial, and times each power of t, which vanishes where it is large.
    /// With `SIZES`, the integrals of their magnitudes.
    fn integrate<const SIZES: bool>(&self, family: &Family, rule: &[Node], sums: &mut List<Complex>) {
        #[cfg(test)]
        N_SAMPLES.set(N_SAMPLES.get() + WIDTH * rule.len());
        let n_kernels = family.n_kernels();
        sums.reset((2 * family.degree + 1) * n_kernels, [Wide::ZERO; 2]);
        let (mut kernels, mut factors) = (scratch_list!([Complex; N_KERNELS]), scratch_list!(f64));
        kernels.resize(rule.len(), [[Wide::ZERO; 2]; N_KERNELS]);
        factors.resize(rule.len() * (2 * family.degree + 1), 0.0);
        for (k, node) in rule.iter().enumerate() {
            let x = 2.0 * node.t - 1.0;
            let (mut before, mut chebyshev, mut power) = (x * node.weight, node.weight, node.weight);
            factors[k] = node.weight;
            for degree in 1..=family.degree {
                (before, chebyshev, power) = (chebyshev, 2.0 * x * chebyshev - before, power * node.t);
                factors[(2 * degree - 1) * rule.len() + k] = if SIZES { chebyshev.abs() } else { chebyshev };
                factors[2 * degree * rule.len() + k] = power;
            }
        }
        dispatch!(_simd => {
            for (kernels, node) in kernels.iter_mut().zip(rule) {
                *kernels = self.kernels::<SIZES>(family, node.t);
            }
            for (sums, factors) in sums.chunks_mut(n_kernels).zip(factors.chunks(rule.len())) {
                for (kind, sum) in sums.iter_mut().enumerate() {
                    let [mut real, mut imaginary] = [Wide::ZERO; 2];
                    for (kernels, &factor) in kernels.iter().zip(factors) {
                        real += kernels[kind][0] * factor;
                        imaginary += kernels[kind][1] * factor;
                    }
                    *sum = [real, imaginary];
                }
            }
        });
    }
}

/// A true integral, and the inverse of the error that is allowed in it.
#[derive(Clone, Copy)]
struct Truth {
    value: Complex,
    strictness: Wide,
}

pub struct Trial {
    family: Family,
    sources: List<ModelSources>,
    truths: List<Truth>,
}

impl Trial {
    /// The sources lie on the edge of r(t)² >= t² + μ².
    pub fn new(family: Family, mu: f64) -> Self {
        let (farthest, faintest) = (1.0 + mu.hypot(1.0), family.scale_holding(NEGLIGIBLE * family.tolerance));
        // The error in a turning kernel changes slowly with the distance, so a long line needs no more sources.
        let ratio = if family.angular { (NEAR / mu.max(faintest)).powf(1.0 / N_NEAR_SOURCES) } else { 0.0 };
        let distances = std::iter::successors(Some(mu), |&distance| {
            Some((distance * if distance < NEAR { ratio.max(NEAR_RATIO) } else { FAR_RATIO }).max(faintest))
        });
        let on_circle =
            distances.take_while(|&distance| distance < farthest).chain([farthest]).map(|distance| {
                let foot = (0.5 * (distance - mu) * (distance + mu)).min(distance);
                (foot, ((distance - foot) * (distance + foot)).sqrt())
            });
        let mut places = scratch_list!((f64, f64));
        places.extend([(OBLIQUE[0] * mu, OBLIQUE[1] * mu), (-mu, 0.0)].into_iter().chain(on_circle));
        // Each batch is spread over all distances, so that a poor rule mostly fails the first.
        let n_batches = places.len().div_ceil(WIDTH);
        let batch = |first: usize| {
            let place = |lane: usize| places[(first + lane * n_batches) % places.len()];
            ModelSources {
                foot: Wide::from_fn(|lane| place(lane).0),
                height: Wide::from_fn(|lane| place(lane).1),
            }
        };
        let mut trial = Self { family, sources: (0..n_batches).map(batch).collect(), truths: List::new() };

        let noise = 2.0 * f64::EPSILON * (6.0 + family.degree as f64 + (1.0 / mu).asinh());
        let allowed = family.tolerance.max(noise);
        let (mut fine, mut values, mut sizes) =
            (scratch_list!(Node), scratch_list!(Complex), scratch_list!(Complex));
        let mut rough = scratch_list!(Node);
        // Each point divides the error by 9, once a few have paid for the order of the pole. Sizes need few digits.
        let order = (NEGLIGIBLE * allowed).log(1.0 / 9.0) as usize + 5 + (family.halves + family.degree) / 2;
        family.fill_composite(mu, order, &mut fine);
        family.fill_composite(mu, 2 + family.degree, &mut rough);
        for sources in &trial.sources {
            sources.integrate::<false>(&family, &fine, &mut values);
            sources.integrate::<true>(&family, &rough, &mut sizes);
            trial.truths.extend(
                values
                    .iter()
                    .zip(sizes.iter())
                    .map(|(&value, size)| Truth { value, strictness: Wide::splat(1.0 / allowed) / size[0] }),
            );
        }
        trial
    }

    pub fn passes(&self, rule: &[Node]) -> bool {
        let mut sums = scratch_list!(Complex);
        let truths = self.truths.chunks(self.truths.len() / self.sources.len());
        self.sources.iter().zip(truths).all(|(sources, truths)| {
            sources.integrate::<false>(&self.family, rule, &mut sums);
            sums.iter().zip(truths).all(|(sum, truth)| {
                let [real, imaginary] = [0, 1].map(|part| (sum[part] - truth.value[part]) * truth.strictness);
                (real * real + imaginary * imaginary).0.iter().all(|&square| square <= 1.0)
            })
        })
    }
}
