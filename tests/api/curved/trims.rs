//! Patches over a domain in parameter space.

use std::f64::consts::PI;

use crate::support::truth::{assert_positive_with_unit_normals, composite, over_sphere_orthant};
use crate::support::*;

#[test]
fn a_drilled_cube() {
    // About the middle, a monomial is the cube's less the cylinder's.
    let moment = |e: &[usize]| {
        let (along, k) = (|k: usize| 0.5f64.powi(k as i32 + 1) / (k + 1) as f64, e[0] + e[1] + 2);
        let bore = over_sphere_orthant(&e[..2]) * 0.25f64.powi(k as i32) / k as f64;
        (along(e[0]) * along(e[1]) - bore) * along(e[2])
    };
    let truth = Truth::positive(3, 6, moment).mirrored(3, 6).placed(1.0, &[0.5; 3]);
    assert_close(truth.values[0], 1.0 - PI / 16.0);
    let region = bodies::drilled_cube().region();
    truth.assert_region(&region, 6, "drilled cube");
    (4..=13).for_each(|k| truth.assert_rule(&region, 2, 10f64.powi(-k), "drilled cube"));
}

#[test]
fn mapped_patches_over_spline_and_mapped_trims() {
    // The integral of r^(k - 1) (1 - r^2)^n / n, with n = e[2] + 1.
    let moment = |e: &[usize]| {
        let k = e[0] + e[1] + 2;
        let radial: f64 = (1..=e[2] + 1).map(|j| (2 * j) as f64 / (k + 2 * j) as f64).product();
        over_sphere_orthant(&e[..2]) * radial / (k * (e[2] + 1)) as f64
    };
    let truth = Truth::positive(3, 4, moment).mirrored(2, 4);
    for (name, disc) in [("spline", bodies::ball(2)), ("mapped", Body::new(2, [bodies::mapped_circle()]))] {
        let region = bodies::dome(&disc).region();
        truth.assert_region(&region, 4, name);
        let rule = region.boundary_rule(&Options::within(0, 1e-12));
        let areas = [rule.part(0).sum(|_| 1.0), rule.part(1).sum(|_| 1.0)];
        assert_relative(&areas, &[PI / 6.0 * (125f64.sqrt() - 1.0), PI], 1e-12, name);
    }
}

/// The torus as the part inside a loop in parameter space, and the rest.
fn torus_cut_along(curves: &Body) -> Body {
    let corners = [0.0, 0.0, 4.0, 0.0, 4.0, 4.0, 0.0, 4.0, 0.0, 0.0];
    let outline = Body::new(2, corners.windows(4).step_by(2).map(Patch::facet));
    let domains = [curves.region(), outline.plus(&curves.reversed()).region()];
    Body::new(3, domains.map(|domain| bodies::torus_surface().patch().over(domain)))
}

/// The pieces share their cut, so this takes the whole only; the graph below tests a piece alone.
#[test]
fn trims_that_cross_touch_and_follow_knot_lines() {
    let reference = bodies::torus().reference(22);
    let truth = reference.inside(2, &Frame::origin(3));
    let circle = |center, radius| Body::new(2, [Nurbs::circle(center, radius).patch()]);
    let loops = [
        ("crossing", circle([1.7, 2.2], 1.4)),
        ("touching", circle([2.0, 2.0], 1.0)),
        ("grazing", circle([2.0, 2.0], 1.0 + 1e-9)),
        ("through corners", circle([2.0, 2.0], 2f64.sqrt())),
        ("within a span", circle([0.5, 2.5], 0.1)),
        ("following", bodies::quarter_disc(0.3).placed(2.0, &[1.0, 1.0])),
        ("cubic", Body::new(2, [bodies::periodic_curve(3).patch()]).placed(1.5, &[2.1, 1.9])),
    ];
    for (name, curves) in loops {
        let region = torus_cut_along(&curves).region();
        truth.assert_region(&region, 2, name);
        reference.assert_surface(region.boundary_rule(&Options::within(1, 1e-11)).all(), 1, 1e-11, name);
    }
}

#[test]
fn polygons_and_boxes_as_domains() {
    let sphere = || bodies::sphere_surface(3).patch();
    let polygon = |xy: &[[f64; 2]]| sphere().over(shapes::polygon(xy).region());
    let notch = [[0.5, 0.0], [3.5, 0.0], [2.5, 1.7], [2.0, 0.4], [1.0, 1.0]];
    let rest =
        [[0.0, 0.0], [0.0, 2.0], [4.0, 2.0], [4.0, 0.0], notch[1], notch[2], notch[3], notch[4], notch[0]];
    let region = Body::new(3, [polygon(&notch), polygon(&rest)]).region();
    Truth::ball(3, 3).assert_region(&region, 3, "polygons");

    let base = Nurbs::bezier(&[1], &[0.0, 0.0, 1.0, 0.0]).revolved(&Nurbs::arc(0, 4)).patch();
    let halves = [sphere().over_box(&[0.0, 1.0], &[1.3, 2.0]), sphere().over_box(&[1.3, 1.0], &[4.0, 2.0])];
    let region = Body::new(3, halves.into_iter().chain([base])).region();
    Truth::orthant(3, 3).mirrored(2, 3).assert_region(&region, 3, "boxes");
}

#[test]
fn a_box_trims_a_patch_in_four_dimensions() {
    let piece = |from, to| bodies::sphere_surface(4).patch().over_box(&[from, 0.0, 0.0], &[to, 2.0, 2.0]);
    let region = Body::new(4, [piece(0.0, 1.5), piece(1.5, 4.0)]).region();
    Truth::ball(4, 1).assert_rule(&region, 1, 1e-8, "4D");
}

const KNOTS: [f64; 2] = [0.3, -0.45];

/// z = max(x - 0.3, 0)^2 + c max(y + 0.45, 0)^2 over [-1, 1]^2, with x and y as its parameters.
fn graph(c: f64) -> Patch {
    let net =
        |a: f64| [(-1.0, 0.0), ((a - 1.0) / 2.0, 0.0), ((a + 1.0) / 2.0, 0.0), (1.0, (1.0 - a).powi(2))];
    let row = |(y, h): (f64, f64)| net(KNOTS[0]).into_iter().flat_map(move |(x, g)| [x, y, g + c * h]);
    let points = net(KNOTS[1]).into_iter().flat_map(row).collect();
    let knots = Some(KNOTS.map(|a| [-1.0, -1.0, -1.0, a, 1.0, 1.0, 1.0]).concat());
    Nurbs { degrees: vec![2, 2], sizes: vec![4, 4], knots, points, weights: None }.patch()
}

/// The integral of f(max(x - a, 0)) over the disc of radius r.
fn over_disc(r: f64, a: f64, f: impl Fn(f64) -> f64) -> f64 {
    let strip = |(t, w): (f64, f64)| w * 2.0 * (r * t.sin()).powi(2) * f((r * t.cos() - a).max(0.0));
    composite(&[0.0, (a / r).acos(), PI], 40).into_iter().map(strip).sum()
}

#[test]
fn a_trimmed_face_is_split_at_its_knots_and_its_points_stay_inside_the_trims() {
    let over_ring = |a: f64, f: fn(f64) -> f64| over_disc(1.0, a, f) - over_disc(0.5, a, f);
    let area = over_ring(KNOTS[0], |d| (2.0 * d).hypot(1.0));
    let below = over_ring(KNOTS[0], |d| d * d) + over_ring(KNOTS[1], |d| d * d);
    let hole = bodies::ball(2).placed(0.5, &[0.0; 2]).reversed();
    for (name, rim) in [("spline", bodies::ball(2)), ("mapped", Body::new(2, [bodies::mapped_circle()]))] {
        let faces = [0.0, 1.0].map(|c| graph(c).over(rim.plus(&hole).region()));
        let region = Body::new(3, faces).try_region(SBC_AS_GIVEN).unwrap();
        for tolerance in [1e-4, 1e-7, 1e-10, 1e-13] {
            let rule = region.boundary_rule(&Options::within(1, tolerance));
            let top = rule.part(1);
            let flux = Frame::origin(3).weighted_sums(top, 1, |i| top.normal(i)[2])[3];
            assert_relative(&[rule.part(0).sum(|_| 1.0), flux], &[area, below], tolerance, name);
            assert_positive_with_unit_normals(rule.all(), name);
            for (x, _) in rule.all().iter() {
                assert!((0.5..=1.0).contains(&norm(&x[..2])), "{name}: {x:?} is outside the trims");
            }
        }
    }
}

#[test]
fn a_map_is_sampled_inside_its_trims_for_a_boundary_rule() {
    let cap = Patch::mapped(|t, x, tangents| {
        let z = (1.0 - t[0] * t[0] - t[1] * t[1]).sqrt();
        x.copy_from_slice(&[t[0], t[1], z]);
        tangents.copy_from_slice(&[1.0, 0.0, -t[0] / z, 0.0, 1.0, -t[1] / z]);
        0
    });
    // The corners of the disc's bounding box are off the sphere, where the map gives NaN.
    let disc = bodies::ball(2).placed(0.8, &[0.0; 2]).region();
    let region = Body::new(3, [cap.over(disc)]).try_region(SBC_AS_GIVEN).unwrap();
    assert_relative(&[region.boundary_rule(&Options::new()).all().sum(|_| 1.0)], &[0.8 * PI], 1e-10, "cap");
}

#[test]
fn a_gap_in_a_trim_loop_is_closed() {
    let gap = 2e-5;
    let edges = [Patch::facet(&[-gap, 1.0, 0.0, 0.0]), Patch::facet(&[0.0, 0.0, 1.0, 0.0])];
    let trims = Body::new(2, edges.into_iter().chain([Nurbs::arc(0, 1).patch()]));
    let region = Body::new(3, [graph(1.0).over(trims.region())]).try_region(SBC_AS_GIVEN).unwrap();
    let rule = region.boundary_rule(&Options::within(0, 1e-12));
    let shadow = Frame::origin(3).weighted_sums(rule.all(), 0, |i| rule.all().normal(i)[2]);
    assert_relative(&shadow, &[PI / 4.0 + gap / 2.0], 1e-12, "the face's shadow");
}
