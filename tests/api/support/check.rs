//! Assertions that several topics share.

use std::fmt::Debug;

use super::handles::{Failure, Options, Outcome, Region};
use super::oracle::{self, Frame};
use super::rule::Samples;
use super::shape::{Shape, norm};

/// What "exact" means throughout: the error allowed, relative to the measure.
pub const EXACT: f64 = 1e-12;

/// The largest difference, or infinity if any is NaN.
#[track_caller]
pub fn largest_error(got: &[f64], expected: &[f64]) -> f64 {
    assert_eq!(got.len(), expected.len());
    let errors = got.iter().zip(expected).map(|(a, b)| (a - b).abs());
    errors.map(|error| if error.is_nan() { f64::INFINITY } else { error }).fold(0.0, f64::max)
}

#[track_caller]
pub fn assert_within(got: &[f64], expected: &[f64], tolerance: f64, what: &str) {
    assert_eq!(got.len(), expected.len(), "{what}");
    for (i, (a, b)) in got.iter().zip(expected).enumerate() {
        assert!((a - b).abs() <= tolerance, "{what}: entry {i} is {a:e}, not {b:e} within {tolerance:.1e}");
    }
}

/// Entry by entry.
#[track_caller]
pub fn assert_relative(got: &[f64], expected: &[f64], tolerance: f64, what: &str) {
    assert_eq!(got.len(), expected.len(), "{what}");
    for (i, (a, b)) in got.iter().zip(expected).enumerate() {
        assert!((a - b).abs() <= tolerance * b.abs(), "{what}: entry {i} is {a:e}, not {b:e}");
    }
}

/// For answers that take only a few operations.
#[track_caller]
pub fn assert_close(got: f64, expected: f64) {
    assert!((got - expected).abs() <= 1e-14 * expected.abs(), "got {got:e}, expected {expected:e}");
}

/// Geometry, moments and a rule each work the measure out for themselves.
#[track_caller]
pub fn assert_measure(region: &Region, expected: f64) {
    assert_close(region.measure(), expected);
    assert_close(region.moments(0, None, 1.0).unwrap()[0], expected);
    assert_close(region.rule(&Options::new()).all().sum(|_| 1.0), expected);
}

/// The region's moments and its rule both give `expected`.
#[track_caller]
pub fn assert_moments(region: &Region, degree: usize, frame: &Frame, expected: &[f64], what: &str) {
    let tolerance = EXACT * expected[0].abs();
    let moments = region.moments(degree as i32, Some(&frame.center), frame.scale).unwrap();
    assert_within(&moments, expected, tolerance, &format!("{what}: moments of degree {degree}"));
    let sums = frame.sums(region.rule(&Options::degree(degree as i32)).all(), degree);
    assert_within(&sums, expected, tolerance, &format!("{what}: rule of degree {degree}"));
}

/// The region integrates as the outward-facing `shape` does.
#[track_caller]
pub fn assert_exact(region: &Region, shape: &Shape, degree: usize, what: &str) {
    let frame = Frame::of(shape);
    assert_moments(region, degree, &frame, &oracle::moments(shape, degree, &frame), what);
}

/// The samples integrate p and p n over the part, with positive weights and unit normals.
#[track_caller]
pub fn assert_part_exact(samples: Samples, shape: &Shape, part: &[usize], degree: usize, what: &str) {
    let (frame, what) = (Frame::of(shape), format!("{what}: part {part:?} at degree {degree}"));
    let expected = oracle::part_moments(shape, part, degree, &frame, None);
    let tolerance = EXACT * expected[0];
    assert_within(&frame.sums(samples, degree), &expected, tolerance, &what);
    for axis in 0..shape.dim() {
        let sums = frame.weighted_sums(samples, degree, |i| samples.normal(i)[axis]);
        let expected = oracle::part_moments(shape, part, degree, &frame, Some(axis));
        assert_within(&sums, &expected, tolerance, &format!("{what}, times normal {axis}"));
    }
    for (i, (_, weight)) in samples.iter().enumerate() {
        assert!(weight > 0.0, "{what}: weight {weight}");
        assert_close(norm(samples.normal(i)), 1.0);
    }
}

/// The boundary rule has the shape's parts in order, each exact, with its points on the boundary.
#[track_caller]
pub fn assert_boundary_exact(region: &Region, shape: &Shape, degree: usize, what: &str) {
    let (rule, parts) = (region.boundary_rule(&Options::degree(degree as i32)), shape.parts());
    assert_eq!(rule.parts(), parts.len(), "{what}");
    assert_eq!((rule.offsets()[0], rule.offsets()[parts.len()]), (0, rule.size() as i64), "{what}");
    for (k, part) in parts.iter().enumerate() {
        assert_part_exact(rule.part(k), shape, part, degree, what);
    }
    for (i, (x, _)) in rule.all().iter().enumerate() {
        let normal = rule.all().normal(i);
        assert!(shape.exits_at(x, normal), "{what}: {normal:?} does not lead out at {x:?}");
    }
}

#[track_caller]
pub fn assert_positive_inside(samples: Samples, shape: &Shape, what: &str) {
    assert!(!samples.weights.is_empty(), "{what}: no points");
    for (x, weight) in samples.iter() {
        assert!(weight > 0.0, "{what}: weight {weight:e} at {x:?} in {shape:?}");
        assert!(shape.contains(x), "{what}: {x:?} is not inside {shape:?}");
    }
}

/// Zero measure, an empty rule and finite geometry.
#[track_caller]
pub fn assert_empty(region: &Region, centroid: &[f64]) {
    let geometry = region.geometry().unwrap();
    assert_eq!(geometry.measure, 0.0);
    assert_within(&geometry.centroid, centroid, 1e-15, "centroid");
    assert!(geometry.diameter.is_finite());
    assert!(region.moments(3, None, 1.0).unwrap().iter().all(|&moment| moment == 0.0));
    let rule = region.rule(&Options::degree(3));
    assert_eq!((rule.size(), rule.cancellation()), (0, 1.0));
}

/// For comparisons that must tell 0 from -0.
pub fn bits(values: &[f64]) -> Vec<u64> {
    values.iter().map(|x| x.to_bits()).collect()
}

pub fn sample_bits(samples: Samples) -> Vec<u64> {
    bits(&[samples.points, samples.weights, samples.normals].concat())
}

/// The failure, after checking its status and that its message names a function.
#[track_caller]
pub fn refused<T: Debug>(outcome: Outcome<T>, status: i32) -> Failure {
    let failure = outcome.expect_err("the call should fail");
    assert_eq!(failure.status, status, "{}", failure.message);
    assert!(failure.message.starts_with("sbc_"), "no function in {:?}", failure.message);
    // With --nocapture, the suite lists every message for proofreading.
    println!("refused: {}", failure.message);
    failure
}

impl Failure {
    /// Whether the message holds `phrase`, and not as part of a longer number.
    pub fn says(&self, phrase: &str) -> bool {
        let digit = |c: char| c.is_ascii_digit();
        self.message.match_indices(phrase).any(|(at, _)| {
            !self.message[..at].ends_with(digit) && !self.message[at + phrase.len()..].starts_with(digit)
        })
    }

    /// Whether the message lists the point's coordinates, to five decimals.
    pub fn says_point(&self, x: &[f64]) -> bool {
        let words = self.message.split([' ', ',', '(', ')', '[', ']']);
        let numbers: Vec<f64> = words.flat_map(str::parse).collect();
        numbers.windows(x.len()).any(|y| largest_error(x, y) < 1e-5)
    }

    #[track_caller]
    pub fn naming(&self, phrases: &[&str]) {
        for phrase in phrases {
            assert!(self.says(phrase), "{:?} does not name {phrase:?}", self.message);
        }
    }

    /// The message names both ends of an edge of the face, whose vertices are numbered from `base`.
    #[track_caller]
    pub fn naming_an_edge_of(&self, face: &[usize], base: usize) {
        let named = |i: usize| self.says(&(face[i % face.len()] + base).to_string());
        let found = self.says("edge") && (0..face.len()).any(|i| named(i) && named(i + 1));
        assert!(found, "{:?} names no edge of {face:?}", self.message);
    }
}
