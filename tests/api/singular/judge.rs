//! Holds a singular rule to its promise.

use std::fmt::Debug;

use super::cases::{random_set, random_tolerance, with_scheme};
use super::oracle::Moments;
use super::oracle::place::Place;
use super::oracle::polynomials::Family;
use super::oracle::space::{Vector, boundary, flattened, interior};
use crate::support::*;

/// The error as a share of the tolerance, and the number of points; or what else went wrong.
pub type Verdict = Result<(f64, usize), String>;

/// Gathers verdicts, so that one run shows every failure and the worst error.
#[derive(Default)]
pub struct Tally {
    worst: f64,
    sizes: Vec<usize>,
    failures: Vec<String>,
}

impl Tally {
    pub fn add(&mut self, verdict: Verdict, case: impl Debug) {
        match verdict {
            Ok((share, size)) => {
                self.worst = self.worst.max(share);
                self.sizes.push(size);
                if share > 1.0 {
                    self.failures.push(format!("{share:.2e} times the tolerance, {size} points: {case:?}"));
                }
            }
            Err(fault) => self.failures.push(format!("{fault}: {case:?}")),
        }
    }

    #[track_caller]
    pub fn finish(mut self, name: &str) {
        self.sizes.sort_unstable();
        let (n, worst) = (self.sizes.len(), self.worst);
        if let Some(most) = self.sizes.last() {
            let median = self.sizes[n / 2];
            println!(
                "{name}: {n} rules, worst error/tolerance {worst:.2e}, points median {median}, most {most}"
            );
        }
        assert!(self.failures.is_empty(), "{} failures:\n{}", self.failures.len(), self.failures.join("\n"));
        assert!(n > 0, "no cases");
    }
}

/// Runs `n` seeded cases, times `SBC_TEST_ROUNDS`.
#[track_caller]
pub fn try_cases(name: &str, n: u64, case: impl Fn(&mut Rng) -> Case) {
    try_seeds(name, 0..rounds(n), case);
}

#[track_caller]
pub fn try_seeds(name: &str, seeds: impl Iterator<Item = u64>, case: impl Fn(&mut Rng) -> Case) {
    let (mut tally, base) =
        (Tally::default(), name.bytes().fold(0, |h: u64, b| h.wrapping_mul(31) ^ u64::from(b)));
    for seed in seeds {
        let case = case(&mut Rng::with_seed(base ^ seed));
        tally.add(case.verdict(&case.shape.region()), (seed, &case));
    }
    tally.finish(name);
}

/// The largest error relative to `sizes`.
pub fn relative_error(got: &[f64], expected: &[f64], sizes: &[f64]) -> f64 {
    let shares: Vec<f64> = (0..expected.len()).map(|k| (got[k] - expected[k]) / sizes[k]).collect();
    largest_error(&shares, &vec![0.0; shares.len()])
}

/// The weights times the kernel, after checking that they are positive and off the set.
pub fn kernel_weights(samples: Samples, set: &Singularity, in_weights: bool) -> Result<Vec<f64>, String> {
    let distance = set.distance();
    let weigh = |(x, weight): (&[f64], f64)| match distance(x) {
        0.0 => Err(format!("{x:?} is on the set")),
        _ if !(weight > 0.0 && weight.is_finite()) => Err(format!("weight {weight:e} at {x:?}")),
        _ if in_weights => Ok(weight),
        r => Ok(weight * r.powf(-set.beta)),
    };
    samples.iter().map(weigh).collect()
}

#[derive(Clone, Debug)]
pub struct Case {
    pub degree: usize,
    pub tolerance: f64,
    pub in_weights: bool,
    pub scheme: i32,
    pub set: Singularity,
    pub shape: Shape,
}

impl Case {
    pub fn new(shape: &Shape, set: &Singularity, degree: usize, tolerance: f64) -> Case {
        let (shape, set) = (shape.clone(), set.clone());
        Case { degree, tolerance, in_weights: false, scheme: SBC_SCHEME_DEFAULT, set, shape }
    }

    pub fn random(shape: &Shape, set_dim: usize, rng: &mut Rng) -> Case {
        let set = random_set(shape, set_dim, rng);
        Case { in_weights: rng.bool(), ..Case::new(shape, &set, rng.usize(..=8), random_tolerance(rng)) }
    }

    pub fn options(&self) -> Options {
        let mut options = self.set.options(self.degree, self.tolerance);
        options.set_kernel_in_weights(self.in_weights.into()).unwrap();
        with_scheme(options, self.scheme)
    }

    /// Monomials and Chebyshev products about the middle, and monomials that vanish where the kernel peaks.
    fn families(&self) -> [Family; 3] {
        let (shape, frame) = (&self.shape, Frame::of(&self.shape));
        let clamped = |(a, x): (usize, &f64)| {
            let along = || shape.points.iter().map(|p| p[a]);
            x.clamp(along().fold(f64::MAX, f64::min), along().fold(f64::MIN, f64::max))
        };
        let peak = Frame { center: self.set.point.iter().enumerate().map(clamped).collect(), ..frame };
        let middle = Family::monomials(frame, self.degree);
        [Family { chebyshev: true, ..middle.clone() }, middle, Family::monomials(peak, self.degree)]
    }

    /// The volume rule of a region that is the case's shape.
    pub fn verdict(&self, region: &Region) -> Verdict {
        let rule = region.try_rule(&self.options()).map_err(|e| e.message)?;
        let most = sbc_monomial_count(self.shape.dim() as i32, self.degree as i32) as usize;
        if self.scheme == SBC_SCHEME_COMPRESSED && rule.size() > most {
            return Err(format!("{} points after compression", rule.size()));
        }
        let (families, inside) = (self.families(), interior(&self.shape));
        let coarse = region.try_rule(&self.coarse()).map_err(|e| e.message)?;
        let share = self.share(rule.all(), coarse.all(), &boundary(&self.shape), &families, |set| {
            if self.is_far() {
                return self.far_integrals(&families, |region, options| {
                    let rule = region.rule(options);
                    (rule.all().points.to_vec(), rule.all().weights.to_vec())
                });
            }
            let moments = Moments::inside(&self.shape, set, self.degree);
            families.iter().flat_map(|family| moments.of(family)).collect()
        })?;
        let outside: Vec<_> = rule.all().iter().filter(|(x, _)| !inside(x)).collect();
        if let Some((x, _)) = outside.first() {
            let (n, size) = (outside.len(), rule.size());
            return Err(format!("{n} of {size} points not inside, as {x:?}; error/tolerance {share:.1e}"));
        }
        Ok((share, rule.size()))
    }

    /// The boundary rule, part by part.
    pub fn boundary_verdict(&self) -> Verdict {
        let region = self.shape.region();
        let build = |options: Options| region.try_boundary_rule(&options).map_err(|e| e.message);
        let (rule, coarse, mut worst) = (build(self.options())?, build(self.coarse())?, 0.0);
        for (k, part) in self.shape.parts().iter().enumerate() {
            let families = self.families();
            let share =
                self.share(rule.part(k), coarse.part(k), &flattened(&self.shape, part), &families, |set| {
                    if self.is_far() {
                        return self.far_integrals(&families, |region, options| {
                            let rule = region.boundary_rule(options);
                            (rule.part(k).points.to_vec(), rule.part(k).weights.to_vec())
                        });
                    }
                    let moments = Moments::on_part(&self.shape, part, set, self.degree);
                    families.iter().flat_map(|family| moments.of(family)).collect()
                });
            worst = share.map_err(|fault| format!("part {k}: {fault}"))?.max(worst);
        }
        Ok((worst, rule.size()))
    }

    /// Options for the rule that measures the integral of |integrand|, of which two digits are plenty.
    fn coarse(&self) -> Options {
        self.set.weighted_options(self.degree + 4, 1e-2)
    }

    fn is_far(&self) -> bool {
        self.set.distance()(&self.shape.points[0]) > 30.0 * self.shape.diameter()
    }

    /// So far away the kernel is a polynomial of degree 10 to round-off, and a regular rule is the reference.
    fn far_integrals(
        &self,
        families: &[Family],
        rule: impl Fn(&Region, &Options) -> (Vec<f64>, Vec<f64>),
    ) -> Vec<f64> {
        let (shape, middle) = (&self.shape, Frame::of(&self.shape).center);
        let local = |x: &[f64]| step(x, -1.0, &middle);
        let options = with_scheme(Options::degree(self.degree as i32 + 10), SBC_SCHEME_POSITIVE);
        let (points, mut weights) = rule(&shape.mapped(|x| local(x)).region(), &options);
        let kernel = Singularity { point: local(&self.set.point), ..self.set.clone() }.kernel();
        weights.iter_mut().zip(points.chunks(shape.dim())).for_each(|(weight, x)| *weight *= kernel(x));
        let samples = Samples { dim: shape.dim(), points: &points, weights: &weights, normals: &[] };
        let sums = |family: &Family| {
            let frame = Frame { center: local(&family.frame.center), ..family.frame };
            Family { frame, ..family.clone() }.sums(samples, |term| term)
        };
        families.iter().flat_map(sums).collect()
    }

    /// The largest error as a share of the tolerance. If that is large for the set as given, it is measured
    /// from the range of the integrals over the positions within four ulps.
    fn share(
        &self,
        samples: Samples,
        coarse: Samples,
        facets: &[Vec<Vector>],
        families: &[Family],
        exact: impl Fn(Place) -> Vec<f64>,
    ) -> Result<f64, String> {
        let weights = kernel_weights(samples, &self.set, self.in_weights)?;
        let weighted = Samples { weights: &weights, ..samples };
        let got: Vec<f64> = families.iter().flat_map(|f| f.sums(weighted, |term| term)).collect();
        let mut sizes: Vec<f64> = families.iter().flat_map(|f| f.sums(coarse, f64::abs)).collect();
        let given = Place::from(&self.set);
        let mut low = exact(given.clone());
        if !got.iter().chain(&low).all(|x| x.is_finite()) || (sizes[0] / low[0] - 1.0).abs() > 0.1 {
            return Err(format!(
                "the kernel's integral is {:e}, or coarsely {:e}, not {:e}",
                got[0], sizes[0], low[0]
            ));
        }
        // No rounded point lies exactly on a slanted part, and a polynomial may all but vanish on it.
        let Frame { center, scale } = Frame::of(&self.shape);
        let rounding = f64::EPSILON * (1.0 + norm(&center) / scale) * self.degree as f64;
        let floor = if samples.normals.is_empty() { 0.0 } else { rounding * low[0] / self.tolerance };
        sizes.iter_mut().for_each(|size| *size = size.max(floor));
        let share = |low: &[f64], high: &[f64]| {
            let nearest: Vec<f64> = (0..got.len()).map(|k| got[k].clamp(low[k], high[k])).collect();
            relative_error(&got, &nearest, &sizes) / self.tolerance
        };
        let mut high = low.clone();
        for place in given.within_ulps(&self.shape, facets) {
            if share(&low, &high) <= 0.5 {
                break;
            }
            let moved = exact(place);
            (0..got.len()).for_each(|k| (low[k], high[k]) = (low[k].min(moved[k]), high[k].max(moved[k])));
        }
        Ok(share(&low, &high))
    }
}
