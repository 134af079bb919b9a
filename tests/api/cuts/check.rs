//! What every side of a cut must satisfy.

use crate::support::cut::{Plane, Sides};
use crate::support::scheme::assert_few_and_positive;
use crate::support::*;

pub const DEGREE: usize = 2;

pub fn moments(region: &Region, frame: &Frame) -> Vec<f64> {
    region.moments(DEGREE as i32, Some(&frame.center), frame.scale).unwrap()
}

pub fn cut_measure(side: &Region) -> f64 {
    side.boundary_rule(&Options::new()).last_part().sum(|_| 1.0)
}

/// Each monomial's integral, then the same times each component of `sign` times the normal.
pub fn surface_moments(samples: Samples, frame: &Frame, sign: f64) -> Vec<f64> {
    let along = |a: usize| frame.weighted_sums(samples, DEGREE, |i| sign * samples.normal(i)[a]);
    frame.sums(samples, DEGREE).into_iter().chain((0..samples.dim).flat_map(along)).collect()
}

/// A cell, against whose size the errors of its sides are measured.
pub struct Parent<'a> {
    pub shape: &'a Shape,
    pub frame: Frame,
    pub measure: f64,
    pub what: String,
}

impl<'a> Parent<'a> {
    pub fn new(shape: &'a Shape, what: &str) -> Parent<'a> {
        let frame = Frame::of(shape);
        Parent { shape, measure: oracle::moments(shape, 0, &frame)[0], frame, what: what.to_owned() }
    }

    /// Moments and every kind of rule give `expected`, and the compressed rule's points pass `is_inside`.
    #[track_caller]
    pub fn assert_side(
        &self,
        side: &Region,
        expected: &[f64],
        is_inside: impl Fn(&[f64]) -> bool,
        worst: &mut Worst,
    ) {
        let (frame, what) = (&self.frame, &self.what);
        let mut compare =
            |got: &[f64], kind: &str| worst.compare(got, expected, self.measure, &format!("{what}: {kind}"));
        compare(&moments(side, frame), "moments");
        compare(&frame.sums(side.rule(&Options::new()).all(), DEGREE), "rule");
        let boundary = side.boundary_rule(&Options::degree(3));
        compare(&frame.enclosed(boundary.all(), DEGREE), "boundary");
        assert_few_and_positive(boundary.all(), usize::MAX, what);
        let rule = side.try_rule(&Options::compressed(DEGREE));
        let rule = rule.unwrap_or_else(|failure| panic!("{what}: {failure:?}"));
        compare(&frame.sums(rule.all(), DEGREE), "compressed rule");
        assert_few_and_positive(rule.all(), n_monomials(side.dim(), DEGREE), what);
        rule.all()
            .iter()
            .for_each(|(x, w)| assert!(is_inside(x), "{what}: {x:?}, of weight {w:e}, is outside"));
    }

    /// The side is what lies below all the planes, the last of which made it.
    #[track_caller]
    pub fn assert_below(&self, side: &Region, planes: &[Plane], worst: &mut Worst) {
        let clipped = planes.iter().fold(self.shape.clone(), |shape, plane| plane.clip(&shape));
        let is_inside =
            |x: &[f64]| self.shape.contains(x) && planes.iter().all(|plane| plane.height(x) < 0.0);
        self.assert_side(side, &oracle::moments(&clipped, DEGREE, &self.frame), is_inside, worst);

        let (rule, plane) = (side.boundary_rule(&Options::new()), planes.last().unwrap());
        assert_eq!(rule.parts(), self.shape.parts().len() + planes.len(), "{}", self.what);
        let (cut, length) = (rule.last_part(), norm(&plane.normal));
        let area = self.frame.scale.powi(side.dim() as i32 - 1);
        for (i, (x, weight)) in cut.iter().enumerate() {
            let tilt = norm(&step(cut.normal(i), -1.0 / length, &plane.normal));
            let lift = plane.height(x) / length / self.frame.scale;
            worst.compare(
                &[lift, tilt * weight / area],
                &[0.0; 2],
                1.0,
                &format!("{}: the cut at {x:?}", self.what),
            );
        }
    }

    #[track_caller]
    pub fn assert_sides(&self, sides: &Sides, plane: &Plane, worst: &mut Worst) {
        for (side, plane) in sides.iter().zip(plane.both_ways()) {
            self.assert_below(side, &[plane], worst);
        }
    }

    /// For a level set that is nowhere zero at a vertex: the sides add up to `whole`, part by part too, and
    /// share their cut.
    #[track_caller]
    pub fn assert_shared(&self, whole: &Region, sides: &Sides, worst: &mut Worst) {
        let (frame, what) = (&self.frame, &self.what);
        let sum = step(&moments(&sides[0], frame), 1.0, &moments(&sides[1], frame));
        worst.compare(&sum, &moments(whole, frame), self.measure, &format!("{what}: sum"));
        let [below, above, outer] =
            [&sides[0], &sides[1], whole].map(|region| region.boundary_rule(&Options::new()));
        let area = frame.scale.powi(whole.dim() as i32 - 1).max(outer.all().sum(|_| 1.0));
        let cuts =
            [surface_moments(below.last_part(), frame, 1.0), surface_moments(above.last_part(), frame, -1.0)];
        worst.compare(&cuts[0], &cuts[1], area, &format!("{what}: cut"));
        for k in 0..outer.parts() {
            let [below, above, outer] =
                [&below, &above, &outer].map(|rule| surface_moments(rule.part(k), frame, 1.0));
            worst.compare(&step(&below, 1.0, &above), &outer, area, &format!("{what}: part {k}"));
        }
    }
}
