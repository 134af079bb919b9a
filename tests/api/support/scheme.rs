//! The promises of the positive and compressed schemes.

use super::check::assert_positive_inside;
use super::handles::Options;
use super::oracle::{self, Frame, n_monomials};
use super::rule::Samples;
use super::shape::Shape;
use super::worst::Worst;

/// The error allowed in a compressed rule, relative to the measure.
pub const COMPRESSED: f64 = 1e-11;

#[track_caller]
pub fn assert_few_and_positive(samples: Samples, most: usize, what: &str) {
    assert!(samples.weights.len() <= most, "{what}: {} points, not {most}", samples.weights.len());
    samples.iter().for_each(|(x, weight)| assert!(weight > 0.0, "{what}: weight {weight:e} at {x:?}"));
}

impl Worst {
    /// The samples are few, positive, interior and exact.
    #[track_caller]
    pub fn compressed_samples(&mut self, samples: Samples, shape: &Shape, degree: usize, what: &str) {
        let (frame, what) = (Frame::of(shape), &format!("{what}, degree {degree}"));
        assert_few_and_positive(samples, n_monomials(shape.dim(), degree), what);
        assert_positive_inside(samples, shape, what);
        let expected = oracle::moments(shape, degree, &frame);
        self.compare(&frame.sums(samples, degree), &expected, expected[0], what);
    }

    #[track_caller]
    pub fn compressed(&mut self, shape: &Shape, degree: usize, what: &str) {
        let rule = shape.region().try_rule(&Options::compressed(degree));
        let rule = rule.unwrap_or_else(|failure| panic!("{what}, degree {degree}: {failure:?}"));
        self.compressed_samples(rule.all(), shape, degree, what);
    }
}
