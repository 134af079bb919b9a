//! Curves and surfaces in the forms that CAD gives them.

use std::f64::consts::{FRAC_1_SQRT_2, PI};

use crate::support::*;

#[track_caller]
fn assert_as_reference(body: &Body, order: usize, degree: usize, what: &str) {
    let truth = body.reference(order).inside(degree, &Frame::origin(body.dim));
    truth.assert_region(&body.region(), degree, what);
}

/// The curve, and the chord back to its start.
fn closed(curve: Nurbs) -> Body {
    let breaks = &curve.breaks()[0];
    let ends = [breaks[breaks.len() - 1].next_down(), breaks[0] + 1e-15].map(|t| curve.at(&[t]).0);
    Body::new(2, [curve.patch(), Patch::facet(&ends.concat())])
}

/// Control points round the origin, over most of a turn.
fn horseshoe(n: usize, rng: &mut Rng) -> Vec<f64> {
    let point = |i: usize| {
        let ((sin, cos), r) = ((5.5 * i as f64 / (n - 1) as f64).sin_cos(), 1.0 + 0.4 * rng.f64());
        [r * cos, r * sin]
    };
    (0..n).flat_map(point).collect()
}

#[test]
fn periodic_splines() {
    for (degree, area) in [(1, 4.0), (2, 10.0 / 3.0), (3, 122.0 / 45.0)] {
        assert_measure(&Body::new(2, [bodies::periodic_curve(degree).patch()]).region(), area);
    }
}

#[test]
fn one_closed_bezier_curve() {
    let curve = Nurbs::bezier(&[3], &[0.0, 0.0, 1.0, 1.0, -1.0, 1.0, 0.0, 0.0]);
    assert_measure(&Body::new(2, [curve.patch()]).region(), 0.3);
}

#[test]
fn unclamped_uneven_and_repeated_knots() {
    let rng = &mut Rng::with_seed(4);
    let vectors: [&[f64]; 5] = [
        &[-3.0, -1.5, -1.0, 0.0, 0.3, 1.0, 1.1, 2.0, 2.5, 4.0, 7.0],
        &[0.0, 0.0, 0.0, 0.0, 1.0, 1.0, 2.0, 2.0, 2.0, 3.0, 3.0, 3.0, 3.0],
        &[-2.0, -1.0, 0.0, 0.0, 0.0, 1.0, 2.0, 3.0, 3.0, 4.0, 5.0, 6.0],
        &[0.0, 0.0, 0.0, 0.0, 0.5, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0],
        &[0.0, 0.0, 0.0, 0.0, 1.0 / 64.0, 0.5, 0.5, 1.0, 1.0, 1.0, 1.0],
    ];
    for knots in vectors {
        let curve = Nurbs::curve(3, knots, &horseshoe(knots.len() - 4, rng));
        let weights: Vec<f64> = (4..knots.len()).map(|_| 0.5 + rng.f64()).collect();
        assert_as_reference(&closed(curve.clone()), 16, 4, &format!("{knots:?}"));
        assert_as_reference(&closed(curve.weighted(&weights)), 40, 4, &format!("rational, {knots:?}"));
    }
}

#[test]
fn a_knot_of_full_multiplicity_joins_two_bezier_arcs() {
    let xy = [1.0, 0.0, 0.0, 2.0, -1.0, 0.0, -1.0, 0.0, 0.0, -1.0, 1.0, 0.0];
    let curve = Nurbs::curve(2, &[0.0, 0.0, 0.0, 1.0, 1.0, 1.0, 2.0, 2.0, 2.0], &xy);
    assert_measure(&Body::new(2, [curve.patch()]).region(), 2.0);
}

#[test]
fn a_surface_that_is_periodic_both_ways() {
    let mut tube = bodies::periodic_curve(3);
    tube.points.iter_mut().step_by(2).for_each(|x| *x += 3.0);
    let surface = Nurbs { weights: None, ..tube.revolved(&bodies::periodic_curve(2)) };
    assert_as_reference(&Body::new(3, [surface.patch()]), 14, 3, "a ring");
}

#[test]
fn the_knot_range_does_not_matter() {
    let far = 2f64.powi(40);
    for (scale, shift) in [(1.0, far), (1.0, -far), (1.0 / far, 0.0), (1e100, 0.0), (1e-3, 1e6), (0.3, -0.7)]
    {
        for dim in [2, 3] {
            let body = Body::new(dim, [bodies::sphere_surface(dim).with_knots_moved(scale, shift).patch()]);
            Truth::ball(dim, 2).assert_region(&body.region(), 2, &format!("knots {scale:e} t + {shift:e}"));
        }
    }
}

#[test]
fn the_scale_of_the_weights_does_not_matter() {
    for scale in [1e-100, 1e100] {
        let arc = Nurbs::arc(0, 1).weighted(&[scale, scale * FRAC_1_SQRT_2, scale]);
        Truth::orthant(2, 3).assert_region(
            &bodies::quarter_disc_of(arc.patch()).region(),
            3,
            "scaled weights",
        );
    }
}

#[test]
fn a_curve_of_degree_25() {
    let curve = Nurbs::bezier(&[25], &horseshoe(26, &mut Rng::with_seed(5)));
    assert_as_reference(&closed(curve), 64, 3, "degree 25");
}

#[test]
fn an_interval_of_a_curve_is_a_cells_edge() {
    let circle = Nurbs::arc(0, 4);
    for (from, to) in [(0.2, 0.7), (0.5, 1.0), (1.0, 3.0), (0.9, 3.6), (2.0 - 1e-3, 2.0 + 1e-3)] {
        let [a, b] = [f64::next_up(from), f64::next_down(to)].map(|t| circle.at(&[t]).0);
        let angle = (b[1].atan2(b[0]) - a[1].atan2(a[0])).rem_euclid(2.0 * PI);
        let radii = [Patch::facet(&[b[0], b[1], 0.0, 0.0]), Patch::facet(&[0.0, 0.0, a[0], a[1]])];
        let arc = circle.clone().patch().over_box(&[from], &[to]);
        let (sector, what) =
            (Body::new(2, [arc].into_iter().chain(radii)).region(), format!("{from} to {to}"));
        let options = Options::within(1, 1e-12);
        let (rule, edges) = (sector.rule(&options), sector.boundary_rule(&options));
        let got = [sector.measure(), rule.all().sum(|_| 1.0), edges.part(0).sum(|_| 0.5)];
        assert_relative(&got, &[angle / 2.0; 3], 1e-12, &what);
        assert_within(&[rule.all().sum(|x| x[0])], &[(b[1] - a[1]) / 3.0], 1e-12 * angle, &what);
    }
}

#[test]
fn collapsed_edges() {
    let cone = bodies::cone().region();
    let volumes = [bodies::ball(3).region().measure(), cone.measure()];
    assert_relative(&volumes, &[4.0 * PI / 3.0, PI / 3.0], 1e-13, "ball and cone");
    assert_within(&cone.geometry().unwrap().centroid, &[0.0, 0.0, 0.25], 1e-13, "the cone's centroid");
    assert_as_reference(&bodies::cone(), 24, 5, "cone");
}

#[test]
fn a_patch_that_is_one_point_is_an_empty_part() {
    let dot = Body::new(2, [Nurbs::bezier(&[2], &[1.0, 0.0, 1.0, 0.0, 1.0, 0.0]).patch()]);
    let region = bodies::quarter_disc(1.0).plus(&dot).region();
    Truth::orthant(2, 2).assert_region(&region, 2, "with a point");
    let rule = region.boundary_rule(&Options::new());
    assert_eq!((rule.parts(), rule.part(3).weights.len()), (4, 0));
}

#[test]
fn bezier_triangles() {
    for (degree, rational) in [(1, false), (2, false), (5, false), (2, true), (3, true)] {
        let body = bodies::bulging_tetrahedron(degree, rational).placed(1.0, &[-0.25; 3]);
        assert_as_reference(&body, 32, 3, &format!("degree {degree}, rational: {rational}"));
    }
}

#[test]
fn tensor_patches_in_four_and_five_dimensions() {
    assert_as_reference(&bodies::pillow_of(&[1.35, 1.0, 0.75, 0.5]), 7, 3, "a 4D pillow");
    Truth::ball(4, 2).assert_region(&bodies::ball(4).region(), 2, "a 4D ball");
    let volume = 32.0 * (1.0 + 5.0 * 0.35 * 16.0 / 81.0);
    assert_relative(&[bodies::pillow_of(&[1.0; 5]).region().measure()], &[volume], 1e-13, "a 5D pillow");
}

#[test]
fn facets_alone_make_a_polygon_or_a_polyhedron() {
    for (name, shape) in shapes::assortments() {
        let body = bodies::facets_of(&shape);
        assert_exact(&body.region(), &shape, 4, name);
        assert_boundary_exact(&body.reversed().region(), &shape, 3, name);
    }
}

#[test]
fn facets_beyond_three_dimensions_are_simplices() {
    for dim in [4, 5, 8] {
        let corner = |k: usize| (1..=dim).map(move |a| f64::from(a == k));
        let facet = |skipped: usize| {
            let x: Vec<f64> = (0..=dim).filter(|&k| k != skipped).flat_map(corner).collect();
            if skipped % 2 == 1 { Patch::facet(&x).reversed() } else { Patch::facet(&x) }
        };
        let region = Body::new(dim, (0..=dim).map(facet)).try_region(SBC_AS_GIVEN).unwrap();
        Truth::positive(dim, 2, polytope::simplex_moment).assert_region(&region, 2, &format!("{dim}D"));
    }
}
