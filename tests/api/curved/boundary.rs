//! Rules on curved boundaries.

use std::f64::consts::PI;

use crate::support::truth::assert_positive_with_unit_normals;
use crate::support::*;

#[test]
fn each_patch_is_a_part_that_meets_the_tolerance() {
    let cases = [
        ("quarter disc", bodies::quarter_disc(1.5), 40),
        ("periodic", Body::new(2, [bodies::periodic_curve(3).patch()]), 40),
        ("pillow", bodies::pillow(), 80),
        ("torus", bodies::torus(), 24),
        ("cone", bodies::cone(), 24),
        ("triangles", bodies::bulging_tetrahedron(3, true).placed(1.0, &[0.5; 3]), 48),
    ];
    for (name, body, order) in cases {
        let region = body.region();
        let part = |patch: &Patch| Body::new(body.dim, [patch.clone()]).reference(order);
        let references: Vec<_> = body.patches.iter().map(part).collect();
        for (degree, tolerance) in [(0, 1e-4), (0, 1e-13), (1, 1e-10), (3, 1e-7), (6, 1e-4), (6, 1e-12)] {
            let rule = region.boundary_rule(&Options::within(degree, tolerance));
            assert_eq!(rule.parts(), references.len(), "{name}");
            for (k, reference) in references.iter().enumerate() {
                reference.assert_surface(rule.part(k), degree, tolerance, &format!("{name}, part {k}"));
            }
        }
    }
}

#[test]
fn on_a_unit_sphere_each_point_is_its_own_normal() {
    let mapped = Body::new(3, [bodies::mapped_sphere()]);
    let cases = [(bodies::ball(2), 2.0), (bodies::ball(3), 4.0), (mapped, 4.0), (bodies::ball(4), 2.0 * PI)];
    for (body, area) in cases {
        let rule = body.region().boundary_rule(&Options::within(0, 1e-8));
        assert_positive_with_unit_normals(rule.all(), "sphere");
        assert_within(rule.all().normals, rule.all().points, 1e-12, "normals");
        assert_relative(&[rule.all().sum(|_| 1.0)], &[area * PI], 1e-8, "area");
    }
}

#[test]
fn a_drilled_cubes_points_avoid_the_hole_and_face_outward() {
    let (face, radius) = (1.0 - PI / 16.0, |x: &[f64]| (x[0] - 0.5).hypot(x[1] - 0.5));
    let is_inside = |x: &[f64]| x.iter().all(|&x| 0.0 < x && x < 1.0) && radius(x) > 0.25;
    for options in [Options::degree(3), Options::tensor(&[24], &[0.5; 3])] {
        let rule = bodies::drilled_cube().region().boundary_rule(&options);
        assert_relative(&rule.part_measures(), &[1.0, 1.0, 1.0, 1.0, face, face, PI / 2.0], 1e-10, "areas");
        assert_positive_with_unit_normals(rule.all(), "drilled cube");
        for (i, (x, _)) in rule.all().iter().enumerate() {
            let [behind, ahead] = [-1e-12, 1e-12].map(|t| is_inside(&step(x, t, rule.all().normal(i))));
            assert!(behind && !ahead, "{:?} does not lead out at {x:?}", rule.all().normal(i));
        }
    }
}

#[test]
fn an_open_curve_as_given_keeps_its_gap_and_its_side() {
    let region = Body::new(2, [Nurbs::arc(0, 1).patch().reversed()]).try_region(SBC_AS_GIVEN).unwrap();
    let rule = region.boundary_rule(&Options::new());
    assert_relative(&[rule.all().sum(|_| 1.0)], &[PI / 2.0], 1e-10, "length");
    let inward: Vec<f64> = rule.all().points.iter().map(|x| -x).collect();
    assert_within(rule.all().normals, &inward, 1e-14, "normals");
}

/// The speed |s'| has a kink at the cusp, which no Gauss rule across it resolves.
#[test]
fn the_length_of_a_curve_with_a_cusp() {
    // (t^2, t^3) for t from -1 to 2.
    let curve = Nurbs::bezier(&[3], &[1.0, -1.0, -1.0, 2.0, 0.0, -4.0, 4.0, 8.0]);
    let region = Body::new(2, [curve.patch()]).try_region(SBC_AS_GIVEN).unwrap();
    let length = (13f64.powf(1.5) + 40f64.powf(1.5) - 16.0) / 27.0;
    for tolerance in [1e-4, 1e-7, 1e-10] {
        let rule = region.boundary_rule(&Options::within(0, tolerance));
        assert_relative(&[rule.all().sum(|_| 1.0)], &[length], tolerance, "length");
    }
}
