//! The paper's tensor rule on curved boundaries.

use std::f64::consts::PI;

use crate::support::oracle::gauss;
use crate::support::*;

fn quadric(x: &[f64]) -> f64 {
    x[0] * x[0] + 2.0 * x[1] * x[1] - 3.0 * x[2] * x[2]
}

fn exponential(x: &[f64]) -> f64 {
    (x[0] + x[1] + x[2]).exp()
}

/// The first orders whose relative errors are below 1e-4, 1e-8 and 1e-12.
fn thresholds(body: &Body, spans: usize, f: fn(&[f64]) -> f64, exact: f64) -> [usize; 3] {
    let region = body.region();
    let error = |n: usize| {
        let rule = region.rule(&Options::tensor(&[n as i32], &[0.0; 3]));
        assert_eq!(rule.size(), spans * n.pow(3));
        (rule.all().sum(f) / exact - 1.0).abs()
    };
    let errors: Vec<f64> = (1..=16).map(error).collect();
    [1e-4, 1e-8, 1e-12].map(|bound| 1 + errors.iter().position(|&error| error < bound).unwrap())
}

#[test]
fn the_pillow_needs_exactly_the_papers_orders() {
    assert_measure(&bodies::pillow().region(), 11.88);
    assert_eq!(thresholds(&bodies::pillow(), 6, quadric, 10.18487232), [4, 4, 4]);
    assert_eq!(thresholds(&bodies::pillow(), 6, exponential, bodies::EXP_OVER_PILLOW), [4, 6, 9]);
}

#[test]
fn the_torus_needs_exactly_the_papers_orders() {
    assert_eq!(thresholds(&bodies::torus(), 16, quadric, 83.25 * PI * PI), [4, 8, 11]);
    assert_eq!(thresholds(&bodies::torus(), 16, exponential, bodies::EXP_OVER_TORUS), [6, 10, 14]);
}

#[test]
fn the_orders_are_radial_then_each_parameter() {
    let points = [0.0, 0.0, 1.0, 1.0, 0.0, 1.2, 0.0, 1.0, 0.9, 1.1, 1.0, 1.5];
    let surface = Nurbs::bezier(&[1, 1], &points).weighted(&[1.0, 2.0, 0.5, 1.0]);
    let region = Body::new(3, [surface.clone().patch()]).try_region(SBC_AS_GIVEN).unwrap();
    let center = [0.1, 0.2, -0.3];
    let options = Options::tensor(&[2, 3, 4], &center);
    let (rule, boundary) = (region.rule(&options), region.boundary_rule(&options));
    assert_eq!((rule.size(), boundary.size()), (24, 12));
    let weight_at = |rule: &Rule, x: &[f64]| {
        rule.all().iter().find(|(y, _)| largest_error(x, y) < 1e-14).expect("a point is missing").1
    };
    for ((u, du), (v, dv)) in gauss(3).into_iter().flat_map(|u| gauss(4).into_iter().map(move |v| (u, v))) {
        let (s, t) = surface.at(&[u, v]);
        let area = cross(&t[0], &t[1]).map(|x| du * dv * x);
        assert_close(weight_at(&boundary, &s), norm(&area));
        let ray = step(&s, -1.0, &center);
        for (rho, weight) in gauss(2) {
            assert_close(weight_at(&rule, &step(&center, rho, &ray)), weight * rho * rho * dot(&ray, &area));
        }
    }
}

#[test]
fn sectors_of_zero_measure_are_left_out() {
    let rule = bodies::quarter_disc(1.0).region().rule(&Options::tensor(&[2, 16], &[0.0; 2]));
    assert_eq!(rule.size(), 32);
    assert_close(rule.all().sum(|_| 1.0), PI / 4.0);
}

#[test]
fn high_orders_converge_on_every_kind_of_patch() {
    for (name, body, measure) in bodies::assortment() {
        let orders = &[2, 32, 32][..body.dim];
        let rule = body.region().rule(&Options::tensor(orders, &[0.3, 0.1, 0.2][..body.dim]));
        assert_relative(&[rule.all().sum(|_| 1.0)], &[measure], 1e-12, name);
    }
}
