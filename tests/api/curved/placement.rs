//! Orientation, holes, gaps, position and size.

use std::f64::consts::PI;

use crate::support::*;

#[test]
fn an_inside_out_boundary_is_turned_unless_taken_as_given() {
    for (name, body, measure) in bodies::assortment() {
        let as_given = |body: &Body| body.try_region(SBC_AS_GIVEN).unwrap();
        let turned = body.reversed();
        for (region, sign) in [(turned.region(), 1.0), (as_given(&turned), -1.0), (as_given(&body), 1.0)] {
            let (rule, boundary) = (region.rule(&Options::new()), region.boundary_rule(&Options::new()));
            let all = boundary.all();
            let flux = Frame::origin(body.dim).weighted_sums(all, 1, |i| all.normal(i)[0])[1];
            assert_relative(&[region.measure()], &[sign * measure], 1e-13, name);
            assert_relative(&[rule.all().sum(|_| 1.0), flux], &[sign * measure; 2], 1e-10, name);
        }
    }
}

#[test]
fn a_cavity_and_a_second_piece() {
    for dim in [2, 3] {
        let (ball, degree) = (bodies::ball(dim), 4);
        let hollow = ball.plus(&ball.placed(0.5, &[0.25; 3][..dim]).reversed());
        let body = hollow.plus(&ball.placed(0.5, &[2.0; 3][..dim]));
        let truth = body.reference(22).inside(degree, &Frame::origin(dim));
        assert_close(truth.values[0], Truth::ball(dim, 0).values[0]);
        truth.assert_region(&body.region(), degree, "hollow");
    }
}

#[test]
fn a_thin_ring_meets_a_tolerance_relative_to_its_own_area() {
    let inner = 1.0 - 1.0 / 1024.0;
    let ring = Body::new(2, [Nurbs::arc(0, 4).patch(), Nurbs::circle([0.0; 2], inner).patch().reversed()]);
    let moment = |e: &[usize]| {
        let k = (e[0] + e[1] + 2) as f64;
        truth::over_sphere_orthant(e) * (1.0 - inner.powf(k)) / k
    };
    let truth = Truth::positive(2, 4, moment).mirrored(2, 4);
    for tolerance in [1e-4, 1e-7, 1e-10] {
        truth.assert_rule(&ring.region(), 4, tolerance, "ring");
    }
}

#[test]
fn curves_may_come_in_any_order() {
    let arcs = [2, 0, 3, 1].map(|quarter| Nurbs::arc(quarter, 1).patch());
    Truth::ball(2, 3).assert_region(&Body::new(2, arcs).region(), 3, "shuffled arcs");
}

/// The arc's ends miss the straight edges by `gap`.
fn leaky_quarter_disc(gap: f64) -> Body {
    let edges = [Patch::facet(&[-gap, 1.0, 0.0, 0.0]), Patch::facet(&[0.0, 0.0, 1.0, -gap])];
    Body::new(2, edges.into_iter().chain([Nurbs::arc(0, 1).patch()]))
}

#[test]
fn a_small_gap_in_2d_is_closed_by_a_segment() {
    for gap in [1e-15, 1e-9, 5e-5] {
        let segments = [Patch::facet(&[0.0, 1.0, -gap, 1.0]), Patch::facet(&[1.0, -gap, 1.0, 0.0])];
        let truth =
            leaky_quarter_disc(gap).plus(&Body::new(2, segments)).reference(24).inside(3, &Frame::origin(2));
        assert_close(truth.values[0], PI / 4.0 + gap);
        for body in [leaky_quarter_disc(gap), leaky_quarter_disc(gap).reversed()] {
            truth.assert_region(&body.region(), 3, &format!("gap {gap:e}"));
            assert_eq!(body.region().boundary_rule(&Options::new()).parts(), 3);
        }
    }
}

#[test]
fn a_gap_is_measured_against_the_regions_size() {
    for scale in [1e-9, 1.0, 1e9] {
        let body = |gap: f64| leaky_quarter_disc(gap).placed(scale, &[100.0 * scale; 2]);
        assert_relative(
            &[body(5e-5).region().measure()],
            &[(PI / 4.0 + 5e-5) * scale * scale],
            1e-12,
            "closed",
        );
        refused(body(5e-4).try_region(0), SBC_ERR_GEOMETRY).naming(&["sbc_region_end"]);
    }
}

#[test]
fn a_solid_may_leak_a_little() {
    let lifted = |by: f64| {
        let mut rest = bodies::pillow();
        Body::new(3, rest.patches.pop()).placed(1.0, &[0.0, 0.0, by]).plus(&rest)
    };
    assert_relative(&[lifted(1e-5).region().measure()], &[11.88], 1e-5, "a lid that is ajar");
    refused(lifted(1e-2).try_region(0), SBC_ERR_GEOMETRY).naming(&["sbc_region_end"]);
}

#[test]
fn far_from_the_origin_only_the_points_are_rounded() {
    for (dim, body) in [(2, bodies::quarter_disc(3.0)), (3, bodies::ball(3))] {
        let shift = &[2f64.powi(30), -2f64.powi(29), 2f64.powi(28)][..dim];
        let truth = if dim == 2 { Truth::orthant(2, 4) } else { Truth::ball(3, 4) }.placed(1.0, shift);
        let region = body.placed(1.0, shift).region();
        truth.assert_near(&region.moments(4, Some(shift), 1.0).unwrap(), 1e-13, "moments");
        truth.assert_near(&[region.measure()], 1e-13, "measure");
        truth.assert_rule(&region, 0, 1e-13, "weights");
        truth.assert_rule(&region, 4, 1e-5, "points");
        let area = region.boundary_rule(&Options::within(0, 1e-13)).all().sum(|_| 1.0);
        assert_relative(&[area], &[[2.0 + PI / 2.0, 4.0 * PI][dim - 2]], 1e-13, "boundary");
    }
    let far = bodies::drilled_cube().placed(1.0, &[2f64.powi(30); 3]);
    assert_relative(&[far.region().measure()], &[1.0 - PI / 16.0], 1e-13, "trimmed");
}

#[test]
fn tiny_and_huge_regions() {
    for (dim, power) in [(2, -100), (2, 100), (3, -60), (3, 60)] {
        let (scale, origin) = (2f64.powi(power), vec![0.0; dim]);
        let region = bodies::ball(dim).placed(scale, &origin).region();
        Truth::ball(dim, 3).placed(scale, &origin).assert_region(&region, 3, &format!("2^{power}"));
    }
}

#[test]
fn a_flattened_ellipsoid() {
    let region = bodies::ball(3).mapped(|x| vec![x[0], x[1] / 32.0, x[2] / 1024.0]).region();
    let mut truth = Truth::ball(3, 4);
    for (i, e) in oracle::exponents(3, 4).iter().enumerate() {
        let factor = 0.5f64.powi(5 * (e[1] as i32 + 1) + 10 * (e[2] as i32 + 1));
        truth.values[i] *= factor;
        truth.sizes[i] *= factor;
    }
    truth.assert_region(&region, 4, "ellipsoid");
}

#[test]
fn the_diameter_is_estimated_from_the_surface_not_the_control_points() {
    let cases = [(bodies::ball(2), 2.0), (bodies::ball(3), 2.0), (bodies::torus(), 8.0)];
    for (body, diameter) in cases.into_iter().chain([(bodies::drilled_cube(), 3f64.sqrt())]) {
        assert_relative(&[body.region().geometry().unwrap().diameter], &[diameter], 0.05, "diameter");
    }
}

#[test]
fn a_curve_there_and_back_encloses_nothing() {
    let arc = Nurbs::arc(0, 1).patch();
    let region = Body::new(2, [arc.clone(), arc.reversed()]).region();
    let geometry = region.geometry().unwrap();
    assert!(
        geometry.measure.abs() < 1e-15 && geometry.centroid.iter().all(|x| x.abs() <= 1.0),
        "{geometry:?}"
    );
    assert_eq!(region.rule(&Options::new()).size(), 0);
}
