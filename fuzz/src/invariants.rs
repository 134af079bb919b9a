//! What must hold for any region that the library accepts.

use std::fmt::Debug;

use crate::support::oracle::exponents;
use crate::support::*;
use crate::trace;

/// Keeps a run short. A larger rule is refused, which is an allowed outcome.
pub const MAX_POINTS: i64 = 20_000;

/// A refusal is fine if it blames the input and says why.
#[track_caller]
pub fn allowed<T>(outcome: Outcome<T>) -> Option<T> {
    let refusals =
        [SBC_ERR_ARGUMENT, SBC_ERR_GEOMETRY, SBC_ERR_UNSUPPORTED, SBC_ERR_LIMIT, SBC_ERR_TOLERANCE];
    if let Err(failure) = &outcome {
        trace!("{failure:?}");
        let cause = failure.message.strip_prefix("sbc_").and_then(|message| message.split_once(": "));
        assert!(refusals.contains(&failure.status) || map_gave_up(failure), "{failure:?}");
        assert!(cause.is_some_and(|(_, cause)| !cause.is_empty()), "{failure:?}");
    }
    outcome.ok()
}

pub fn map_gave_up(failure: &Failure) -> bool {
    failure.status == SBC_ERR_CALLBACK && failure.says("the map of patch") && failure.says("returned 1")
}

#[track_caller]
pub fn assert_finite(values: &[f64], what: &str) {
    assert!(values.iter().all(|x| x.is_finite()), "{what} not finite");
}

#[track_caller]
pub fn assert_near(got: &[f64], expected: &[f64], slack: f64, what: impl Debug) {
    assert_eq!(got.len(), expected.len());
    for (k, (got, expected)) in got.iter().zip(expected).enumerate() {
        assert!(
            (got - expected).abs() <= slack,
            "{what:?}: entry {k} is {got:e}, not {expected:e} ± {slack:e}"
        );
    }
}

pub fn limited_options(degree: usize, scheme: i32) -> Options {
    let mut options = Options::degree(degree as i32);
    options.set_max_points(MAX_POINTS).unwrap();
    options.set_scheme(scheme).unwrap();
    options
}

/// A region, and what is known about it.
pub struct Case {
    pub region: Region,
    /// Vertices or control points, which hold the region in their hull.
    pub points: Vec<Point>,
    pub center: Point,
    pub size: f64,
    /// The error allowed, relative to the measure of a cube of that size.
    pub accuracy: f64,
    /// The most measure that storing a valid shape can have moved, and so that mending it may.
    pub blur: f64,
    pub has_positive_rule: bool,
    /// The boundary may be open or cross itself, so that integrals depend on the center of the sweep.
    pub as_given: bool,
    /// Without a positive rule, a side may count negatively, as where its parent's faces pass through each other.
    pub is_side: bool,
}

impl Case {
    pub fn new(region: Region, points: &[Point]) -> Case {
        let center = average(points.iter());
        let radius = points.iter().map(|x| norm(&step(x, -1.0, &center))).fold(0.0, f64::max);
        let size = if radius > 0.0 { 2.0 * radius } else { 1.0 };
        let accuracy = 1e-12 + 200.0 * f64::EPSILON * norm(&center) / size;
        Case {
            region,
            points: points.to_vec(),
            center,
            size,
            accuracy,
            blur: 0.0,
            has_positive_rule: false,
            as_given: false,
            is_side: false,
        }
    }

    /// A region whose `measure` is known is valid, and may not be refused.
    pub fn accepted(
        region: Outcome<Region>,
        points: &[Point],
        measure: Option<f64>,
        blur: f64,
    ) -> Option<Case> {
        let Some(measure) = measure else { return allowed(region).map(|region| Case::new(region, points)) };
        let case = Case { blur, ..Case::new(region.expect("the input is valid"), points) };
        assert_near(&[case.region.measure()], &[measure], case.slack(case.dim()) + blur, "known measure");
        Some(case)
    }

    pub fn dim(&self) -> usize {
        self.center.len()
    }

    /// The error allowed in an integral over `dim` dimensions of a function of about unit size.
    pub fn slack(&self, dim: usize) -> f64 {
        self.accuracy * self.size.powi(dim as i32)
    }

    /// Whether there is a positive rule that leaves nothing out.
    pub fn has_no_fold(&self) -> bool {
        let rule = Rule::with(|rule| rule.build(&self.region, Some(&Options::positive(0))));
        rule.is_ok_and(|rule| {
            (rule.all().sum(|_| 1.0) - self.region.measure()).abs() <= 0.1 * self.slack(self.dim())
        })
    }

    /// The error, relative to the size, of a scheme that may leave out a fold of stored coordinates.
    fn gap(&self, scheme: i32) -> f64 {
        if scheme == SBC_SCHEME_DEFAULT { 0.0 } else { self.fold() }
    }

    /// The most that a fold within the allowance holds, relative to a cube of that size.
    fn fold(&self) -> f64 {
        if self.has_positive_rule {
            return self.blur / self.size.powi(self.dim() as i32);
        }
        (3e-5 * (1.0 + norm(&self.center) / self.size)).min(1e-2)
    }

    /// A side that holds more of a fold than of the cell is empty.
    fn dropped_from(&self, side: &Region) -> f64 {
        if side.geometry().is_ok_and(|geometry| geometry.measure == 0.0) { self.fold() } else { 0.0 }
    }

    pub fn moments_of(&self, region: &Region, degree: usize) -> Outcome<Vec<f64>> {
        let moments = region.moments(degree as i32, Some(&self.center), self.size)?;
        assert_finite(&moments, "moments");
        Ok(moments)
    }

    /// The sum of each monomial, times `factor` of the point's number, and the largest sum of absolute terms.
    pub fn sums(&self, samples: Samples, degree: usize, factor: impl Fn(usize) -> f64) -> (Vec<f64>, f64) {
        let monomials = exponents(self.dim(), degree);
        let (mut sums, mut magnitude) = (vec![0.0; monomials.len()], 0.0);
        let mut y = self.center.clone();
        for (i, (x, weight)) in samples.iter().enumerate() {
            (0..y.len()).for_each(|a| y[a] = (x[a] - self.center[a]) / self.size);
            let weight = weight * factor(i);
            magnitude += weight.abs() * norm(&y).max(1.0).powi(degree as i32);
            for (sum, e) in sums.iter_mut().zip(&monomials) {
                *sum += e.iter().zip(&y).fold(weight, |term, (&e, y)| term * y.powi(e as i32));
            }
        }
        (sums, magnitude)
    }

    /// A region of zero measure has an empty rule, even if it is only its winding numbers that cancel.
    fn may_have_cancelled(&self, region: &Region) -> bool {
        !self.has_positive_rule && region.geometry().is_ok_and(|geometry| geometry.measure == 0.0)
    }

    pub fn assert_sum_of(&self, sides: &[Region; 2]) {
        let cancels = sides.iter().chain([&self.region]).any(|region| self.may_have_cancelled(region));
        let degree = if cancels { 0 } else { 2 };
        let [below, above] = sides.each_ref().map(|side| self.moments_of(side, degree).unwrap());
        let whole = self.moments_of(&self.region, degree).unwrap();
        let dropped: f64 = sides.iter().chain([&self.region]).map(|side| self.dropped_from(side)).sum();
        let slack = self.slack(self.dim()) + dropped * self.size.powi(self.dim() as i32);
        assert_near(&step(&below, 1.0, &above), &whole, slack, "sum of the sides");
    }

    pub fn assert_rule_gives_moments(&self, samples: Samples, degree: usize, tolerance: f64, scheme: i32) {
        let Some(moments) = allowed(self.moments_of(&self.region, degree)) else { return };
        let (sums, magnitude) = self.sums(samples, degree, |_| 1.0);
        let slack = self.slack(self.dim())
            + (self.accuracy + tolerance) * magnitude
            + self.gap(scheme) * self.size.powi(self.dim() as i32);
        assert_near(&sums, &moments, slack, "rule against moments");
    }

    /// The divergence theorem for each monomial along each axis.
    pub fn assert_boundary_gives_moments(
        &self,
        samples: Samples,
        degree: usize,
        tolerance: f64,
        scheme: i32,
    ) {
        let gap = self.gap(scheme) + if self.is_side { self.dropped_from(&self.region) } else { 0.0 };
        let degree = if self.may_have_cancelled(&self.region) { degree.min(1) } else { degree };
        let Some(moments) = allowed(self.moments_of(&self.region, degree)) else { return };
        let monomials = exponents(self.dim(), degree);
        for axis in 0..self.dim() {
            let derivative = |e: &Vec<usize>| {
                let mut lower = e.clone();
                lower[axis] = e[axis].saturating_sub(1);
                e[axis] as f64 * moments[monomials.iter().position(|m| *m == lower).unwrap()] / self.size
            };
            let (fluxes, _) = self.sums(samples, degree, |i| samples.normal(i)[axis]);
            let area: f64 = samples.weights.iter().map(|w| w.abs()).sum();
            let mended = gap * area.max(degree.max(1) as f64 * self.size.powi(self.dim() as i32 - 1));
            let slack = self.slack(self.dim() - 1) + (self.accuracy + tolerance) * area + mended;
            let expected: Vec<f64> = monomials.iter().map(derivative).collect();
            assert_near(&fluxes, &expected, slack, ("flux along axis", axis));
        }
    }

    pub fn assert_geometry(&self) {
        let Some(geometry) = allowed(self.region.geometry()) else { return };
        trace!("{geometry:?}");
        assert_finite(&[&geometry.centroid[..], &[geometry.measure, geometry.diameter]].concat(), "geometry");
        assert!(geometry.diameter <= self.size * (1.0 + 1e-3 + self.accuracy), "{geometry:?} is too wide");
        if !self.as_given {
            assert!(
                (self.is_side && !self.has_positive_rule) || geometry.measure >= -self.slack(self.dim()),
                "negative measure in {geometry:?}"
            );
            let Some(moments) = allowed(self.moments_of(&self.region, 0)) else { return };
            assert_near(&[geometry.measure], &moments, self.slack(self.dim()), "measure against moments");
        }
    }

    /// Geometry, and the volume and boundary rules of one degree and scheme. Flat regions have tolerance 0.
    pub fn assert_consistent(&self, degree: usize, scheme: i32, tolerance: f64) {
        trace!("degree {degree}, scheme {scheme}, tolerance {tolerance:e}");
        self.assert_geometry();
        let mut options = limited_options(degree, scheme);
        options.set_tolerance(tolerance.max(1e-14)).unwrap();
        let volume = Rule::with(|rule| rule.build(&self.region, Some(&options)));
        if let Err(failure) = &volume {
            let promised = self.has_positive_rule || scheme == SBC_SCHEME_DEFAULT;
            let excused =
                [SBC_ERR_LIMIT, SBC_ERR_TOLERANCE].contains(&failure.status) || map_gave_up(failure);
            assert!(excused || !promised || self.as_given, "a promised rule is refused: {failure:?}");
        }
        if let Some(rule) = allowed(volume) {
            assert_well_formed(&rule, degree, scheme);
            if !self.as_given {
                self.assert_rule_gives_moments(rule.all(), degree, tolerance, scheme);
            }
        }
        if let Some(rule) = allowed(Rule::with(|rule| rule.build_boundary(&self.region, Some(&options)))) {
            assert_well_formed(&rule, degree, scheme);
            if !self.as_given {
                self.assert_boundary_gives_moments(rule.all(), degree, tolerance, scheme);
            }
        }
    }
}

pub fn assert_well_formed(rule: &Rule, degree: usize, scheme: i32) {
    let Samples { dim, points, weights, normals } = rule.all();
    trace!("{} points in {} parts", rule.size(), rule.parts());
    assert_finite(points, "points");
    assert_finite(weights, "weights");
    assert!(rule.size() <= MAX_POINTS as usize, "past the point limit");
    assert!(rule.cancellation().is_finite() && rule.cancellation() >= 1.0 - 1e-12, "cancellation");
    assert!(normals.chunks(dim).all(|n| (norm(n) - 1.0).abs() < 1e-12), "a normal is not a unit vector");
    let offsets = rule.offsets();
    assert!(offsets[0] == 0 && offsets.is_sorted() && offsets[rule.parts()] == rule.size() as i64);
    if scheme != SBC_SCHEME_DEFAULT {
        assert!(weights.iter().all(|&w| w > 0.0), "a weight is not positive");
    }
    if scheme >= SBC_SCHEME_COMPRESSED {
        let most = sbc_monomial_count(dim as i32, degree as i32)
            * if normals.is_empty() { 1 } else { dim as i64 + 1 };
        assert!(offsets.windows(2).all(|part| part[1] - part[0] <= most), "a part is not compressed");
    }
}
