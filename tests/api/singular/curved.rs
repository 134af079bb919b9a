//! Singular rules to a tolerance on curved regions, against closed forms.

use std::f64::consts::{PI, TAU};

use super::cases::with_scheme;
use super::judge::Tally;
use crate::support::*;

const Z: &[f64] = &[0.0, 0.0, 1.0];

/// Rows of a set and the integral of the kernel times `p`, which is positive and of degree `degree`.
#[track_caller]
fn try_rows(
    name: &str,
    body: &Body,
    build: Build,
    degree: usize,
    p: fn(&[f64]) -> f64,
    rows: &[(Singularity, f64)],
) {
    let (region, mut tally) = (body.region(), Tally::default());
    for (set, exact) in rows {
        for (tolerance, in_weights) in [(1e-5, true), (1e-10, false)] {
            let (mut options, kernel) = (set.options(degree, tolerance), set.kernel());
            options.set_kernel_in_weights(in_weights.into()).unwrap();
            let rule = Rule::with(|rule| build(rule, &region, Some(&options))).map_err(|e| e.message);
            let verdict = rule.map(|rule| {
                let got = rule.all().sum(|x| if in_weights { p(x) } else { p(x) * kernel(x) });
                (largest_error(&[got], &[*exact]) / exact / tolerance, rule.size())
            });
            tally.add(verdict, (tolerance, set));
        }
    }
    tally.finish(name);
}

type Build = fn(&mut Rule, &Region, Option<&Options>) -> Outcome;

#[track_caller]
fn try_kernels(name: &str, body: &Body, rows: &[(Singularity, f64)]) {
    try_rows(name, body, Rule::build, 0, |_| 1.0, rows);
}

/// A source at radius `a`, off every seam of the sphere.
fn source(a: f64, beta: f64) -> Singularity {
    Singularity::at(&[0.48 * a, -0.6 * a, 0.64 * a], beta)
}

#[test]
fn the_potential_of_a_ball() {
    let potential = |a: f64| if a <= 1.0 { TAU * (1.0 - a * a / 3.0) } else { 4.0 * PI / (3.0 * a) };
    let mut rows = Vec::from(
        [0.0, 0.5, 0.9, 0.99, 0.999, 1.0, 1.001, 3.0, 300.0].map(|a| (source(a, 1.0), potential(a))),
    );
    rows.extend([[0.0, 0.0, 0.999], [0.999, 0.0, 0.0]].map(|x| (Singularity::at(&x, 1.0), potential(0.999))));
    try_kernels("ball potential", &bodies::ball(3), &rows);
}

#[test]
fn other_kernels_and_densities_in_a_ball() {
    let exact = |a: f64| TAU * (1.0 + (1.0 - a * a) / a * a.atanh());
    let rows =
        [(source(0.5, 2.0), exact(0.5)), (source(0.99, 2.0), exact(0.99)), (source(0.0, 2.5), 8.0 * PI)];
    try_kernels("ball, strong kernels", &bodies::ball(3), &rows);
    let rows = [0.3, 0.99].map(|a: f64| (source(a, 1.0), PI * (1.0 - a.powi(4) / 5.0)));
    try_rows("ball, density |x|^2", &bodies::ball(3), Rule::build, 2, |x| dot(x, x), &rows);
}

#[test]
fn a_ball_of_one_mapped_patch() {
    let rows = [0.2, 0.99].map(|a| (source(a, 1.0), TAU * (1.0 - a * a / 3.0)));
    try_kernels("mapped ball", &Body::new(3, [bodies::mapped_sphere()]), &rows);
}

#[test]
fn the_potential_of_a_sphere() {
    let rows = [0.0, 0.9, 0.999, 1.0, 1.01].map(|a| (source(a, 1.0), 4.0 * PI / a.max(1.0)));
    try_rows("sphere potential", &bodies::ball(3), Rule::build_boundary, 0, |_| 1.0, &rows);
}

#[test]
fn strong_kernels_on_a_sphere_and_a_circle() {
    let rows = [(source(1.0, 1.5), 4.0 * PI * 2f64.sqrt())];
    try_rows("sphere, strong kernel", &bodies::ball(3), Rule::build_boundary, 0, |_| 1.0, &rows);
    // sqrt(2) B(1/4, 1/2)
    let rows = [[1.0, 0.0], [0.6, 0.8]].map(|x| (Singularity::at(&x, 0.5), 10.48823021716848 / 2f64.sqrt()));
    try_rows("circle, strong kernel", &bodies::ball(2), Rule::build_boundary, 0, |_| 1.0, &rows);
}

#[test]
fn a_kernel_that_rounding_hides_on_a_sphere_is_refused() {
    let sphere = bodies::ball(3).region();
    for (set, tolerance) in
        [(Singularity::at(Z, 1.5), 1e-8), (Singularity::at(Z, 1.9), 1e-4), (source(1.0, 1.9), 1e-11)]
    {
        let outcome = sphere.try_boundary_rule(&set.options(2, tolerance));
        refused(outcome.map(drop), SBC_ERR_TOLERANCE).naming(&["patch"]);
    }
}

#[test]
fn a_line_across_a_circle() {
    // 2 B(1/4, 1/2)
    let rows = [(Singularity::new(&[0.0; 2], &[&[1.0, 0.3]], 0.5), 10.48823021716848)];
    try_rows("line, circle", &bodies::ball(2), Rule::build_boundary, 0, |_| 1.0, &rows);
}

#[test]
fn a_line_and_a_plane_across_a_sphere() {
    let (u, v): (&[f64], &[f64]) = (&[0.8, -0.6, 0.7], &[0.1, 1.0, 0.3]);
    let rows = [
        (Singularity::new(&[0.0; 3], &[u], 1.0), 2.0 * PI * PI),
        (Singularity::new(&[0.0; 3], &[u, v], 0.5), 8.0 * PI),
    ];
    try_rows("line and plane, sphere", &bodies::ball(3), Rule::build_boundary, 0, |_| 1.0, &rows);
}

#[test]
fn points_and_lines_in_a_disc() {
    // The ray at angle t from a source at radius a has length sqrt(1 - a^2 sin^2 t) - a cos t.
    let polar = |a: f64, beta: f64| {
        let angles = (0..4096).map(|i| TAU * f64::from(i) / 4096.0);
        let lengths = angles.map(|t| (1.0 - (a * t.sin()).powi(2)).sqrt() - a * t.cos());
        TAU / 4096.0 * wide::exact_sum(lengths.map(|length| length.powf(2.0 - beta))) / (2.0 - beta)
    };
    let inside = [(0.0, 0.5), (0.5, 1.0), (0.999, 1.0), (0.999, 1.5)];
    let mut rows =
        Vec::from(inside.map(|(a, beta)| (Singularity::at(&[0.6 * a, 0.8 * a], beta), polar(a, beta))));
    rows.push((Singularity::at(&[0.6, 0.8], 1.0), 4.0));
    rows.push((Singularity::new(&[0.0; 2], &[&[1.0, 0.3]], 0.5), 2.0 * BETA_FUNCTION));
    try_kernels("disc", &bodies::ball(2), &rows);
}

/// B(1/4, 3/2), the integral of sqrt((1 - z^2) / |z|) over [-1, 1].
const BETA_FUNCTION: f64 = 3.49607673905616;

#[test]
fn a_line_through_a_ball() {
    // Along the line this is Hertz's pressure on a disc, whose potential is quadratic.
    let hertz = |a: f64| PI * PI * (1.0 - a * a / 2.0);
    let oblique = |a: f64| (Singularity::new(&[0.6 * a, 0.8 * a, 0.0], &[&[0.8, -0.6, 0.7]], 1.0), hertz(a));
    let rows =
        [(Singularity::new(&[0.0; 3], &[Z], 1.0), hertz(0.0)), oblique(0.0), oblique(0.5), oblique(0.95)];
    try_kernels("line, ball", &bodies::ball(3), &rows);
}

#[test]
fn a_plane_through_a_ball() {
    let side = |a: f64| {
        let h = 1.0 - a;
        PI * h.sqrt() * (2.0 * (1.0 - a * a) - 4.0 / 3.0 * a * h - 0.4 * h * h)
    };
    let level = |a: f64| Singularity::new(&[0.0, 0.0, a], &[&[1.0, 0.0, 0.0], &[1.0, 1.0, 0.0]], 0.5);
    let oblique =
        |a: f64| Singularity::new(&source(a, 0.5).point, &[&[0.6, 0.48, 0.0], &[0.0, 0.64, 0.6]], 0.5);
    let rows = [(level(0.0), 0.0), (level(0.4), 0.4), (oblique(0.7), 0.7)];
    try_kernels("plane, ball", &bodies::ball(3), &rows.map(|(set, a)| (set, side(a) + side(-a))));
}

#[test]
fn solids_with_holes_edges_and_trims() {
    let axis = |x: f64| Singularity::new(&[x, x, 0.0], &[Z], 1.0);
    let equator = Singularity::new(&[0.0; 3], &[&[1.0, 0.0, 0.0], &[0.0, 1.0, 0.0]], 0.5);
    try_kernels(
        "torus",
        &bodies::torus(),
        &[(axis(0.0), 2.0 * PI * PI), (equator, 12.0 * PI * BETA_FUNCTION)],
    );
    let apex = Singularity::at(Z, 1.0);
    try_kernels("cone", &bodies::cone(), &[(axis(0.0), PI), (apex, PI * (2f64.sqrt() - 1.0))]);
    try_kernels("drilled cube", &bodies::drilled_cube(), &[(axis(0.5), 4.0 * 1f64.asinh() - PI / 2.0)]);
    let rows = [(0.5, 11.7889127387296), (2.5, 29.4050585117010)];
    try_kernels("pillow", &bodies::pillow(), &rows.map(|(beta, exact)| (source(0.0, beta), exact)));
}

#[test]
fn a_ball_has_positive_and_compressed_rules() {
    let (region, set) = (bodies::ball(3).region(), source(0.9, 1.0));
    for scheme in [SBC_SCHEME_POSITIVE, SBC_SCHEME_COMPRESSED] {
        let rule = region.rule(&with_scheme(set.options(2, 1e-8), scheme));
        assert!(scheme == SBC_SCHEME_POSITIVE || rule.size() <= 10);
        assert!(rule.all().iter().all(|(x, weight)| weight > 0.0 && norm(x) < 1.0));
        assert_relative(&[rule.all().sum(set.kernel())], &[TAU * 0.73], 1e-8, "potential");
    }
}

#[track_caller]
fn assert_positive_rule(dim: usize, set: &Singularity, tolerance: f64, exact: f64) {
    let options = with_scheme(set.weighted_options(2, tolerance), SBC_SCHEME_POSITIVE);
    let (rule, what) = (bodies::ball(dim).region().rule(&options), format!("{set:?}"));
    assert!(rule.all().iter().all(|(x, weight)| weight > 0.0 && norm(x) < 1.0), "{what}");
    assert_relative(&[rule.all().sum(|_| 1.0)], &[exact], tolerance, &what);
}

#[test]
fn a_positive_rule_with_a_source_just_outside_a_ball() {
    for a in [1.0001, 1.001] {
        assert_positive_rule(3, &source(a, 1.0), 1e-9, 4.0 * PI / (3.0 * a));
    }
}

#[test]
fn a_positive_rule_with_a_line_or_a_plane_through_a_ball() {
    for a in [0.0, 0.4] {
        let line = Singularity::new(&[0.6 * a, 0.8 * a, 0.0], &[&[0.8, -0.6, 0.7]], 1.0);
        assert_positive_rule(3, &line, 1e-9, PI * PI * (1.0 - a * a / 2.0));
    }
    let plane = |z: f64| Singularity::new(&[0.0, 0.0, z], &[&[1.0, 0.0, 0.0], &[1.0, 1.0, 0.0]], 0.5);
    assert_positive_rule(3, &plane(0.0), 1e-9, 3.2 * PI);
    assert_positive_rule(3, &plane(1.0), 1e-6, 16.0 / 15.0 * PI * 2f64.sqrt());
}

#[test]
fn a_positive_rule_with_a_line_that_touches_a_disc() {
    let angles = (0..rounds(12)).map(|seed| TAU * Rng::with_seed(seed).f64());
    for (sin, cos) in angles.map(f64::sin_cos).chain([(0.8, 0.6)]) {
        assert_positive_rule(
            2,
            &Singularity::new(&[cos, sin], &[&[-sin, cos]], 0.5),
            1e-8,
            8.0 * 2f64.sqrt() / 3.0,
        );
    }
}

#[test]
fn a_positive_crack_tip_rule_with_the_tip_outside_a_disc() {
    let set = Singularity::at(&[1.5, 0.0], 1.0);
    let mut options = with_scheme(set.options(2, 1e-10), SBC_SCHEME_POSITIVE);
    options.set_radial(SBC_RADIAL_JACOBI, 2.0).unwrap();
    // The real part of z^(-1/2) is harmonic, so its mean is its value at the center.
    let enrichment = |x: &[f64]| (0.5 * x[1].atan2(1.5 - x[0])).cos() / x[1].hypot(1.5 - x[0]).sqrt();
    let got = bodies::ball(2).region().rule(&options).all().sum(enrichment);
    assert_relative(&[got], &[PI / 1.5f64.sqrt()], 1e-10, "enrichment");
}
