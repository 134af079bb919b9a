//! Intervals, and boxes and polytopes beyond three dimensions.

use super::cases::*;
use super::judge::{Tally, Verdict, kernel_weights, relative_error};
use super::oracle::boxes;
use crate::support::polytope::{Polytope, axis};
use crate::support::*;

/// A set along the first axes, on, near or far from the faces of the unit box.
fn aligned_set(dim: usize, set_dim: usize, places: &[f64], rng: &mut Rng) -> Singularity {
    let point = (0..dim).map(|_| pick(places, rng)).collect();
    let directions = (0..set_dim).map(|a| axis(dim, a, 1.0)).collect();
    Singularity { point, directions, beta: random_beta(dim - set_dim, rng) }
}

/// For a rule on the unit box. Its monomials are positive, so they are their own measure of the error.
fn verdict(samples: Samples, set: &Singularity, in_weights: bool, degree: usize, tolerance: f64) -> Verdict {
    let (dim, weights) = (samples.dim, kernel_weights(samples, set, in_weights)?);
    if let Some(x) = samples.points.iter().find(|&&x| x <= 0.0 || x >= 1.0) {
        return Err(format!("a coordinate is {x:e}"));
    }
    let frame = Frame::origin(dim);
    let expected = boxes::moments(&vec![0.0; dim], &vec![1.0; dim], set, degree, &frame);
    let got = frame.sums(Samples { weights: &weights, ..samples }, degree);
    Ok((relative_error(&got, &expected, &expected) / tolerance, weights.len()))
}

#[track_caller]
fn try_boxes(dim: usize, n: u64, most_degree: usize, tolerances: &[f64], places: &[f64]) {
    let region = Region::unit_box(dim);
    let mut tally = Tally::default();
    for seed in 0..rounds(n) {
        let rng = &mut Rng::with_seed(seed);
        let set = aligned_set(dim, seed as usize % dim, places, rng);
        let (degree, tolerance, in_weights) = (rng.usize(..=most_degree), pick(tolerances, rng), rng.bool());
        let mut options = set.options(degree, tolerance);
        options.set_kernel_in_weights(in_weights.into()).unwrap();
        let rule = region.try_rule(&options).map_err(|e| e.message);
        let verdict = rule.and_then(|rule| verdict(rule.all(), &set, in_weights, degree, tolerance));
        tally.add(verdict, (seed, degree, tolerance, in_weights, &set));
    }
    tally.finish(&format!("box of dimension {dim}"));
}

#[test]
fn intervals() {
    try_boxes(1, 40, 8, &[1e-4, 1e-8, 1e-12], &[0.0, 1.0, 0.3, 1e-10, -1e-10, 1e-4, 1.01, -3.0, 300.0]);
}

#[test]
fn boxes_in_four_dimensions() {
    try_boxes(4, 12, 3, &[1e-4, 1e-7, 1e-10], &[0.0, 0.0, 1.0, 0.3, 1e-4, -1e-6, 1.1, -3.0]);
}

#[test]
fn boxes_in_five_dimensions() {
    try_boxes(5, 5, 2, &[1e-4, 1e-6], &[0.0, 0.0, 1.0, 0.3, -0.5]);
}

#[test]
fn turned_polytopes_in_four_dimensions() {
    let turns = [(0, 1, 0.4), (1, 2, 1.1), (2, 3, -0.7), (0, 3, 0.3)];
    let turned = |x: &[f64], sign: f64| {
        let mut x = x.to_vec();
        for k in 0..4 {
            let (i, j, angle): (usize, usize, f64) = turns[if sign > 0.0 { k } else { 3 - k }];
            let (sin, cos) = (sign * angle).sin_cos();
            (x[i], x[j]) = (cos * x[i] - sin * x[j], sin * x[i] + cos * x[j]);
        }
        x
    };
    let mut cube = Polytope::aligned_box(&[0.0; 4], &[1.0; 4]);
    cube.points = cube.points.iter().map(|x| turned(x, 1.0)).collect();
    let (region, mut tally) = (cube.by_facets(), Tally::default());
    for seed in 0..rounds(4) {
        let set = aligned_set(4, seed as usize % 4, &[0.0, 1.0, 0.3, 0.99, -0.1], &mut Rng::with_seed(seed));
        let directions = set.directions.iter().map(|d| turned(d, 1.0)).collect();
        let oblique = Singularity { point: turned(&set.point, 1.0), directions, beta: set.beta };
        let rule = region.try_rule(&oblique.weighted_options(2, 1e-6));
        let verdict = rule.map_err(|e| e.message).and_then(|rule| {
            let points: Vec<f64> = rule.all().iter().flat_map(|(x, _)| turned(x, -1.0)).collect();
            verdict(Samples { points: &points, ..rule.all() }, &set, true, 2, 1e-6)
        });
        tally.add(verdict, (seed, &set));
    }
    tally.finish("turned polytope of dimension 4");
}
