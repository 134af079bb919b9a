//! The promises of the positive and compressed schemes.

use sbc::*;

use super::check::assert_positive_inside;
use super::handles::{Options, Outcome, Rule, outcome};
use super::oracle::{self, Frame};
use super::rule::Samples;
use super::shape::Shape;
use super::worst::Worst;

/// The error allowed in a compressed rule, relative to the measure.
pub const COMPRESSED: f64 = 1e-11;

impl Options {
    pub fn set_scheme(&mut self, scheme: i32) -> Outcome {
        outcome(unsafe { sbc_options_set_scheme(self.0, scheme) })
    }

    pub fn scheme(scheme: i32, degree: usize) -> Options {
        let mut options = Options::degree(degree as i32);
        options.set_scheme(scheme).unwrap();
        options
    }

    pub fn positive(degree: usize) -> Options {
        Options::scheme(SBC_SCHEME_POSITIVE, degree)
    }

    pub fn compressed(degree: usize) -> Options {
        Options::scheme(SBC_SCHEME_COMPRESSED, degree)
    }
}

pub fn n_monomials(dim: usize, degree: usize) -> usize {
    sbc_monomial_count(dim as i32, degree as i32) as usize
}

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
        let rule = Rule::with(|rule| rule.build(&shape.region(), Some(&Options::compressed(degree))));
        let rule = rule.unwrap_or_else(|failure| panic!("{what}, degree {degree}: {failure:?}"));
        self.compressed_samples(rule.all(), shape, degree, what);
    }
}
