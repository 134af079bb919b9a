//! Trims as CAD files hold them: with gaps, tiny edges and tangent corners, and crossing by a hair.

use std::f64::consts::{PI, TAU};

use crate::support::truth::assert_positive_with_unit_normals;
use crate::support::*;

type Xy = [f64; 2];
/// A quadratic Bezier curve.
type Parabola = [Xy; 3];

fn straight(a: Xy, b: Xy) -> Parabola {
    [a, [0.5 * (a[0] + b[0]), 0.5 * (a[1] + b[1])], b]
}

/// A number of either sign, from 1e-11 to 3e-3.
fn hair(rng: &mut Rng) -> f64 {
    10f64.powf(between(-11.0, -2.5, rng)) * if rng.bool() { 1.0 } else { -1.0 }
}

/// A face with two tangent corners, and a hole that grazes its edge from one side or the other.
fn horns_and_hole(rng: &mut Rng) -> Vec<Vec<Parabola>> {
    // The lower edge is y = bend x^2.
    let bend = between(-0.2, 0.3, rng);
    let ([left, right], top) = ([-1.0, 1.0].map(|x| [x, bend]), [between(-0.2, 0.2, rng), 1.0]);
    let mut horn = |side: f64| {
        let length = between(0.3, 0.6, rng);
        [side * (1.0 - length), bend * (1.0 - 2.0 * length) + hair(rng)]
    };
    let outer = vec![[left, [0.0, -bend], right], [right, horn(1.0), top], [top, horn(-1.0), left]];
    let (touch, lift, curl) = (between(-0.1, 0.1, rng), hair(rng), between(0.5, 4.0, rng));
    let (a, b) = (touch + between(0.05, 0.2, rng), touch - between(0.05, 0.2, rng));
    let blossom = |s: f64, t: f64| [0.5 * (s + t), bend * s * t + curl * (s - touch) * (t - touch) + lift];
    let rim = [blossom(a, a), blossom(a, b), blossom(b, b)];
    vec![outer, vec![rim, [rim[2], [touch, 0.4], rim[0]]]]
}

/// A polygon with bowed sides, some of whose corners hold a tiny edge that runs any way.
fn bowed_polygon(rng: &mut Rng) -> Vec<Vec<Parabola>> {
    let n = rng.usize(3..8);
    let mut at = |k: f64| {
        let (angle, radius) = (TAU * k / n as f64, between(0.6, 1.0, rng));
        [radius * angle.cos(), radius * angle.sin()]
    };
    let points: Vec<Xy> = (0..2 * n).map(|k| at(0.5 * k as f64)).collect();
    let mut curves = Vec::new();
    for k in 0..n {
        let (corner, mut start) = (points[2 * k], points[2 * k]);
        if rng.bool() {
            start = corner.map(|x| x + hair(rng));
            curves.push(straight(corner, start));
        }
        curves.push([start, points[2 * k + 1], points[(2 * k + 2) % (2 * n)]]);
    }
    vec![curves]
}

/// The loops' curves, and a segment over each gap.
fn bridged(loops: &[Vec<Parabola>]) -> Vec<Parabola> {
    let next = |curves: &[Parabola], k: usize| curves[(k + 1) % curves.len()][0];
    let both = |curves: &Vec<Parabola>| -> Vec<Parabola> {
        (0..curves.len()).flat_map(|k| [curves[k], straight(curves[k][2], next(curves, k))]).collect()
    };
    loops.iter().flat_map(both).collect()
}

fn enclosed_area(curves: &[Parabola]) -> f64 {
    let cross = |a: Xy, b: Xy| a[0] * b[1] - a[1] * b[0];
    curves.iter().map(|&[a, b, c]| (cross(a, b) + cross(b, c)) / 3.0 + cross(a, c) / 6.0).sum()
}

/// The angle that a curve sweeps as seen from the origin, found by halving it until its hull is clear; or
/// `None` if it passes the origin to rounding.
fn swept_angle([a, b, c]: Parabola) -> Option<f64> {
    const ROUNDING: f64 = 1e-13;
    let dot = |p: Xy, q: Xy| p[0] * q[0] + p[1] * q[1];
    if norm(&a) < ROUNDING {
        return None;
    } else if dot(a, b).min(dot(a, c)) > 0.5 * ROUNDING * norm(&a) {
        return Some((a[0] * c[1] - a[1] * c[0]).atan2(dot(a, c)));
    }
    let (p, q) = (straight(a, b)[1], straight(b, c)[1]);
    let middle = straight(p, q)[1];
    Some(swept_angle([a, p, middle])? + swept_angle([middle, q, c])?)
}

fn is_inside_or_on(curves: &[Parabola], x: Xy) -> bool {
    let angles = curves.iter().map(|curve| swept_angle(curve.map(|p| [p[0] - x[0], p[1] - x[1]])));
    angles.sum::<Option<f64>>().is_none_or(|angle| angle > PI)
}

/// The square [-2, 2]^2 of the plane z = 0, with a knot in each parameter. The parameters are x and y, times `units`.
fn plane(knot: Xy, units: Xy) -> Patch {
    let points = [-2.0, knot[1], 2.0].into_iter().flat_map(|y| [-2.0, knot[0], 2.0].map(|x| [x, y, 0.0]));
    let knots = [0, 1].map(|k| [-2.0, -2.0, knot[k], 2.0, 2.0].map(|t| t * units[k])).concat();
    let points = points.flatten().collect();
    Nurbs { degrees: vec![1, 1], sizes: vec![3, 3], knots: Some(knots), points, weights: None }.patch()
}

fn loose_domain(curves: impl IntoIterator<Item = Parabola>) -> Region {
    let patches = curves.into_iter().map(|curve| Nurbs::bezier(&[2], curve.as_flattened()).patch());
    Body::new(2, patches).try_region(SBC_AS_GIVEN).unwrap()
}

fn open_face(patch: Patch) -> Region {
    Body::new(3, [patch]).try_region(SBC_AS_GIVEN).unwrap()
}

#[test]
fn loose_faces_have_positive_weights_inside_their_trims() {
    // In the last, a hole crosses the edge where both run along v.
    for seed in (0..rounds(300)).chain([944]) {
        let rng = &mut Rng::with_seed(seed);
        let has_tiny_edges = seed % 3 == 0;
        let mut loops = if has_tiny_edges { bowed_polygon(rng) } else { horns_and_hole(rng) };
        let (sine, cosine) =
            if rng.bool() { TAU * rng.f64() } else { 0.5 * PI * f64::from(rng.u8(0..4)) }.sin_cos();
        let mut widest = 0.0f64;
        for curve in loops.iter_mut().flatten() {
            *curve = curve.map(|[x, y]| [cosine * x - sine * y, sine * x + cosine * y]);
            if seed % 2 == 0 {
                let gap = [hair(rng), hair(rng)];
                curve[2] = [curve[2][0] + gap[0], curve[2][1] + gap[1]];
                widest = widest.max(norm(&gap));
            }
        }
        // Gaps round a tiny edge can be bridged in more than one way.
        let doubt = if has_tiny_edges { 2.0 * widest } else { 0.0 };
        let (closed, units) = (bridged(&loops), [1.0, 10f64.powi(rng.i32(-3..=3))]);
        let mut curves = loops.concat();
        rng.shuffle(&mut curves);
        let domain =
            loose_domain(curves.iter().map(|curve| curve.map(|[x, y]| [x * units[0], y * units[1]])));
        let face = open_face(plane([rng.f64() - 0.5, rng.f64() - 0.5], units).over(domain));

        let degree = rng.usize(0..7);
        let schemes =
            [Options::within(degree, 1e-13), Options::positive(degree), Options::compressed(degree)];
        for (k, options) in schemes.into_iter().chain([Options::tensor(&[12], &[0.0; 3])]).enumerate() {
            let (rule, what) = (face.boundary_rule(&options), format!("seed {seed}, scheme {k}"));
            assert_positive_with_unit_normals(rule.all(), &what);
            let slack = 4.0 * doubt * doubt + if k == 0 { 1e-12 } else { 1e-10 };
            assert_within(&[rule.all().sum(|_| 1.0)], &[enclosed_area(&closed)], slack, &what);
            for (x, _) in rule.all().iter().filter(|_| k == 0 || k == 3) {
                let near = |p: &Xy| norm(&[x[0] - p[0], x[1] - p[1]]) < 2.0 * doubt;
                assert!(
                    is_inside_or_on(&closed, [x[0], x[1]]) || closed.iter().flatten().any(near),
                    "{what}: {x:?} is outside the trims"
                );
            }
        }
    }
}

/// The square from `low` to `high` in each parameter, each of whose sides stops short by `gap`.
fn square(low: f64, high: f64, gap: f64) -> Body {
    let corners = [[low, low], [high, low], [high, high], [low, high], [low, low]];
    let side = |ends: &[Xy]| {
        let end = [0, 1].map(|k| ends[1][k] - gap * (ends[1][k] - ends[0][k]));
        Nurbs::bezier(&[1], [ends[0], end].as_flattened()).patch()
    };
    Body::new(2, corners.windows(2).map(side))
}

/// The unit cube, whose top is given over `[inset, 1 - inset]^2` and trimmed by these curves.
fn cube_with_top(inset: f64, trims: &Body, flags: i32) -> Outcome<Region> {
    let ends = [inset, 1.0 - inset];
    let points = ends.map(|y| ends.map(|x| [x, y, 1.0]));
    let top = Nurbs::bezier(&[1, 1], points.as_flattened().as_flattened());
    let top = top.with_knots_moved(1.0 - 2.0 * inset, inset).patch().over(trims.try_region(flags)?);
    let mut cube = bodies::drilled_cube();
    cube.patches.truncate(4);
    cube.patches.extend([top, Patch::facet(&[0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 1.0, 1.0, 0.0, 1.0, 0.0, 0.0])]);
    cube.try_region(0)
}

#[test]
fn gaps_and_overshoot_need_the_flag_and_the_refusal_names_it() {
    for (inset, gap, cause) in [(0.0, 0.007, "open"), (0.045, 0.0, "knot range"), (0.01, 0.3, "open")] {
        let trims = square(0.0, 1.0, gap);
        refused(cube_with_top(inset, &trims, 0), SBC_ERR_GEOMETRY).naming(&[cause, "SBC_AS_GIVEN"]);
        assert_measure(&cube_with_top(inset, &trims, SBC_AS_GIVEN).unwrap(), 1.0);
    }
    let too_far = cube_with_top(0.046, &square(0.0, 1.0, 0.0), SBC_AS_GIVEN);
    refused(too_far, SBC_ERR_GEOMETRY).naming(&["knot range", "5%"]);
}

#[test]
fn the_solids_closure_test_judges_loose_trims() {
    let mut half = square(0.0, 1.0, 0.0);
    half.patches.truncate(2);
    for trims in [half, square(0.0, 0.98, 0.007), square(0.0, 1.0, 0.007).reversed()] {
        refused(cube_with_top(0.0, &trims, SBC_AS_GIVEN), SBC_ERR_GEOMETRY)
            .naming(&["sbc_region_end", "flipped"]);
    }
}

#[test]
fn trims_may_overshoot_the_apex_of_a_cone() {
    for (apex, rim, profile) in [(0.0, 1.0, [0.0, 0.0, 1.0, 1.0]), (1.0, 0.0, [1.0, 1.0, 0.0, 0.0])] {
        for past in [1e-6, 1e-3, 0.04] {
            let slant = [[0.0, apex - past], [4.0, apex + past], [4.0, rim], [0.0, rim], [0.0, apex - past]];
            let sides =
                slant.windows(2).map(|ends| if apex < rim { [ends[0], ends[1]] } else { [ends[1], ends[0]] });
            let cone = Nurbs::bezier(&[1], &profile).revolved(&Nurbs::arc(0, 4)).patch();
            let face = open_face(cone.over(loose_domain(sides.map(|[a, b]| straight(a, b)))));
            let rule = face.boundary_rule(&Options::within(0, 1e-13));
            assert_positive_with_unit_normals(rule.all(), "cone");
            // By symmetry, the cone gains as much past its apex as it loses before it.
            assert_relative(&[rule.all().sum(|_| 1.0)], &[PI * 2f64.sqrt()], 1e-13, "area");
            assert!(rule.size() < 3000, "{} points", rule.size());
        }
    }
}

#[test]
fn the_callers_domain_keeps_its_gaps() {
    let patch = plane([0.5; 2], [1.0; 2]).over(square(0.0, 1.0, 0.25).try_region(SBC_AS_GIVEN).unwrap());
    assert_close(open_face(patch.clone()).boundary_rule(&Options::new()).all().sum(|_| 1.0), 1.0);
    assert_close(patch.domain.unwrap().boundary_rule(&Options::new()).all().sum(|_| 1.0), 3.0);
}

#[test]
fn gaps_are_measured_against_each_parameters_range() {
    // In the parameters' own units, each gap is far wider than the face.
    let sides = [
        ([0.01, 0.0], [0.99, 0.0]),
        ([1.0, 0.0], [1.0, 1.0]),
        ([0.99, 1.0], [0.01, 1.0]),
        ([0.0, 1.0], [0.0, 0.0]),
    ];
    let domain = loose_domain(sides.map(|(a, b)| straight(a, b).map(|[x, y]| [1e4 * x, y])));
    let face = open_face(plane([0.5; 2], [1e4, 1.0]).over(domain));
    assert_close(face.boundary_rule(&Options::new()).all().sum(|_| 1.0), 1.0);
}

#[test]
fn a_solid_whose_trims_cross_slightly_has_a_positive_rule() {
    // One side runs past its corner, and the next comes back across it.
    let corners = [[0.0, 0.0], [1.001, 0.0], [1.0, -0.001], [1.0, 1.0], [0.0, 1.0], [0.0, 0.0]];
    let trims = Body::new(2, corners.windows(2).map(|ends| Patch::facet(ends.as_flattened())));
    let cube = cube_with_top(0.0, &trims, SBC_AS_GIVEN).unwrap();
    let (rule, boundary) = (cube.rule(&Options::positive(2)), cube.boundary_rule(&Options::new()));
    assert!(rule.all().iter().chain(boundary.all().iter()).all(|(x, weight)| weight > 0.0 && x[1] >= 0.0));
    assert_relative(&[rule.all().sum(|_| 1.0)], &[cube.measure()], 1e-10, "volume");
    assert_relative(&[boundary.all().sum(|_| 1.0)], &[6.0 - 0.5e-6], 1e-12, "area");
}

#[test]
fn trims_that_cross_widely_count_by_winding_number() {
    let corners = [[0.0, 0.0], [1.5, 0.0], [1.0, -0.5], [1.0, 1.0], [0.0, 1.0], [0.0, 0.0]];
    let domain = loose_domain(corners.windows(2).map(|ends| straight(ends[0], ends[1])));
    let face = open_face(plane([0.5; 2], [1.0; 2]).over(domain));
    let rule = face.boundary_rule(&Options::degree(1));
    let sums = [rule.all().sum(|_| 1.0), rule.all().sum(|x| x[0])];
    assert_relative(&sums, &[0.875, 0.5 - 0.125 * 3.5 / 3.0], 1e-12, "moments");
    let positive = Rule::new().build_boundary(&face, Some(&Options::positive(1)));
    refused(positive, SBC_ERR_UNSUPPORTED).naming(&["cross"]);
}
