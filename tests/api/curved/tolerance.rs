//! Polynomial patches are exact, and the others meet the tolerance.

use std::f64::consts::{PI, TAU};

use crate::support::truth::over_sphere_orthant;
use crate::support::*;

fn tolerances() -> impl Iterator<Item = f64> {
    (4..=13).map(|k| 10f64.powi(-k))
}

#[test]
fn the_reference_agrees_with_closed_forms() {
    let ball = bodies::ball(3).reference(24).inside(8, &Frame::origin(3));
    Truth::ball(3, 8).assert_near(&ball.values, 1e-14, "ball");
    let torus = bodies::torus().reference(20).inside(2, &Frame::origin(3)).values;
    assert_close(torus[4] + 2.0 * torus[7] - 3.0 * torus[9], 83.25 * PI * PI);
}

#[test]
fn a_sweep_on_the_torus() {
    let (region, reference) = (bodies::torus().region(), bodies::torus().reference(28));
    for frame in [Frame::origin(3), Frame { center: vec![2.5, 1.0, -0.5], scale: 4.0 }] {
        let truth = reference.inside(10, &frame);
        for tolerance in tolerances() {
            [0, 1, 2, 5, 10].iter().for_each(|&k| truth.assert_rule(&region, k, tolerance, "torus"));
        }
        truth.assert_region(&region, 10, "torus");
    }
}

#[test]
fn a_sweep_on_a_quarter_circle_at_uneven_speeds() {
    let truth = Truth::orthant(2, 20);
    for w in [0.01, 0.03, 0.1, 0.3, 1.0, 3.0, 10.0, 30.0] {
        let (region, what) = (bodies::quarter_disc(w).region(), format!("w = {w}"));
        truth.assert_region(&region, 8, &what);
        for tolerance in tolerances() {
            [0, 1, 2, 3, 6, 12, 20].iter().for_each(|&k| truth.assert_rule(&region, k, tolerance, &what));
        }
    }
}

#[test]
fn a_sweep_on_the_arc_itself() {
    for (w, degree) in [0.01, 0.2, 1.0, 30.0].into_iter().flat_map(|w| [(w, 0), (w, 3), (w, 12)]) {
        let (region, what) = (bodies::quarter_disc(w).region(), format!("w = {w}, degree {degree}"));
        let plain = Truth::positive(2, degree, over_sphere_orthant);
        let flux = Truth::positive(2, degree, |e| over_sphere_orthant(&[e[0] + 1, e[1]]));
        for tolerance in tolerances() {
            let rule = region.boundary_rule(&Options::within(degree, tolerance));
            let arc = rule.part(0);
            plain.assert_near(&plain.frame.sums(arc, degree), tolerance, &what);
            flux.assert_near(&flux.frame.weighted_sums(arc, degree, |i| arc.normal(i)[0]), tolerance, &what);
        }
    }
}

#[test]
fn a_sweep_on_balls_as_splines_and_as_maps() {
    let mapped = [Body::new(2, [bodies::mapped_circle()]), Body::new(3, [bodies::mapped_sphere()])];
    for (k, body) in [bodies::ball(2), bodies::ball(3)].iter().chain(&mapped).enumerate() {
        let (region, truth, what) = (body.region(), Truth::ball(body.dim, 9), format!("ball {k}"));
        truth.assert_region(&region, 6, &what);
        for tolerance in tolerances() {
            (0..=9).for_each(|degree| truth.assert_rule(&region, degree, tolerance, &what));
        }
    }
}

/// Some monomials, such as x^2 y^2, are far smaller than others of their degree.
#[test]
fn a_sweep_on_a_circle_mapped_by_its_angle() {
    let (region, truth) = (bodies::circle_by_angle(|_, _| 0).region(), Truth::ball(2, 12));
    for tolerance in tolerances() {
        (0..=12).for_each(|degree| truth.assert_rule(&region, degree, tolerance, "circle"));
    }
}

/// Evenly spaced samples can mistake the petals for a circle.
#[test]
fn a_map_with_many_waves() {
    for petals in [5.0, 16.0, 64.0] {
        let flower = Patch::mapped(move |t, x, tangent| {
            let ((s, c), (sin, cos)) = ((TAU * t[0]).sin_cos(), (TAU * petals * t[0]).sin_cos());
            let (r, slope) = (1.0 + 0.25 * cos, -0.25 * petals * sin);
            x.copy_from_slice(&[r * c, r * s]);
            tangent.copy_from_slice(&[TAU * (slope * c - r * s), TAU * (slope * s + r * c)]);
            0
        });
        let (region, truth) = (Body::new(2, [flower]).region(), Truth::positive(2, 0, |_| PI * 33.0 / 32.0));
        tolerances()
            .for_each(|tolerance| truth.assert_rule(&region, 0, tolerance, &format!("{petals} petals")));
    }
}

#[test]
fn polynomial_patches_are_exact_at_any_tolerance() {
    let periodic = Body::new(2, [bodies::periodic_curve(3).patch()]);
    let cases = [(periodic, 16), (bodies::pillow(), 9), (bodies::bulging_tetrahedron(3, false), 6)];
    for (body, highest) in cases {
        let frame = Frame { center: vec![0.2; body.dim], scale: 1.0 };
        let (region, truth) = (body.region(), body.reference(32).inside(highest, &frame));
        truth.assert_region(&region, highest, "polynomial");
        for degree in 0..=highest {
            let sums = frame.sums(region.rule(&Options::within(degree, 1e-2)).all(), degree);
            truth.assert_near(&sums, EXACT, &format!("up to {highest}, at degree {degree}"));
        }
    }
}

#[test]
fn a_given_center_changes_the_points_but_not_the_integrals() {
    let (region, truth, mut options) =
        (bodies::ball(3).region(), Truth::ball(3, 3), Options::within(3, 1e-9));
    for center in [[0.5, 0.2, -0.1], [0.0, 0.0, 1.0], [2.0, -1.0, 0.5]] {
        options.set_center(3, Some(&center)).unwrap();
        let rule = region.rule(&options);
        truth.assert_near(&truth.frame.sums(rule.all(), 3), 1e-9, &format!("{center:?}"));
        assert_eq!(rule.cancellation() > 1.01, norm(&center) > 1.0);
    }
}

#[test]
fn a_coarser_tolerance_takes_fewer_points_and_the_default_is_1e_10() {
    let region = bodies::torus().region();
    let sizes =
        [1e-2, 1e-6, 1e-10, 1e-14].map(|tolerance| region.rule(&Options::within(2, tolerance)).size());
    assert!(sizes.windows(2).all(|pair| pair[0] < pair[1]), "{sizes:?}");
    assert_eq!(region.rule(&Options::new()).all(), region.rule(&Options::within(2, 1e-10)).all());
}
