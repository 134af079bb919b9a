//! The oracles agree with each other and, like the library, with known values.

use super::cases::*;
use super::oracle::polynomials::Family;
use super::oracle::space::interior;
use super::oracle::{Moments, boxes};
use crate::support::*;

fn known() -> Vec<(Shape, Singularity, f64)> {
    let (unit, centered) = (shapes::cube(0.0, 1.0), shapes::cube(-1.0, 1.0));
    let line = |x: f64, beta: f64| Singularity::new(&[x, 0.0, 0.0], &[&[0.0, 0.0, 1.0]], beta);
    vec![
        (shapes::square(0.0, 1.0), Singularity::at(&[0.0; 2], 1.0), 2.0 * 1f64.asinh()),
        (unit.clone(), Singularity::at(&[0.0; 3], 1.0), 1.1900386819897768),
        (unit.clone(), Singularity::at(&[0.3, 0.6, 1e-4], 1.0), 1.7247033745248994),
        (unit, Singularity::at(&[0.3, 0.6, -1e-4], 1.0), 1.7242098982093337),
        (centered.clone(), line(0.0, 0.5), 9.99989067463398),
        (centered.clone(), line(0.0, 1.0), 14.1019773923127),
        (centered.clone(), line(0.0, 1.5), 26.5886789177900),
        (centered.clone(), line(1.0 - 1e-2, 1.0), 9.85687620021255),
        (centered, line(1.0 - 1e-4, 1.0), 9.62840540701112),
    ]
}

#[test]
fn the_oracle_gives_the_known_values() {
    for (shape, set, value) in known() {
        let got = Moments::inside(&shape, &set, 0).of(&Family::monomials(Frame::of(&shape), 0));
        assert_relative(&got, &[value], 1e-14, &format!("{set:?}"));
    }
}

#[test]
fn rules_and_callbacks_give_the_known_values() {
    for (shape, set, value) in known() {
        let (region, kernel) = (shape.region(), set.kernel());
        let (plain, weighted) = (set.options(0, 1e-13), set.weighted_options(0, 1e-13));
        let got = [
            region.rule(&plain).all().sum(&kernel),
            region.rule(&weighted).all().sum(|_| 1.0),
            region.integrate(Some(&plain), 1, &pointwise(|x, out| out[0] = kernel(x))).unwrap()[0],
            region.integrate(Some(&weighted), 1, &pointwise(|_, out| out[0] = 1.0)).unwrap()[0],
        ];
        assert_relative(&got, &[value; 4], 1e-13, &format!("{set:?}"));
    }
}

#[test]
fn the_two_oracles_agree_on_boxes() {
    for seed in 0..rounds(24) {
        let (rng, dim) = (&mut Rng::with_seed(seed), 2 + seed as usize % 2);
        let shape = shapes::unit_box(dim);
        let point = (0..dim).map(|_| pick(&[0.0, 1e-10, -1e-10, 1e-4, 0.3, 1.01, -3.0], rng)).collect();
        let directions: Vec<Point> = (0..rng.usize(..dim)).map(|a| polytope::axis(dim, a, 1.0)).collect();
        let set = Singularity { point, beta: random_beta(dim - directions.len(), rng), directions };
        // About a point just off a corner every monomial is positive, so errors are plainly relative.
        let (frame, degree) = (Frame { center: vec![-0.01; dim], scale: 1.0 }, pick(&[2, 8], rng));
        let expected = boxes::moments(&vec![0.0; dim], &vec![1.0; dim], &set, degree, &frame);
        let got = Moments::inside(&shape, &set, degree).of(&Family::monomials(frame, degree));
        assert_relative(&got, &expected, 1e-14, &format!("{set:?}"));
    }
}

/// Oblique sets have no second oracle, but halves of a cell have other faces and edges than the whole.
#[test]
fn the_oracle_is_additive() {
    let corners = [[0.0, 0.0, 0.0], [1.0, 0.25, 0.0], [0.25, 1.0, 0.125], [0.5, 0.25, 1.0]];

    let halves = [0, 1].map(|k| {
        let mut corners = corners;
        corners[k] = [0.5, 0.125, 0.0];
        shapes::tetrahedron_of(corners)
    });
    let (whole, family) =
        (shapes::tetrahedron_of(corners), Family::monomials(Frame { center: vec![-0.01; 3], scale: 1.0 }, 4));
    for seed in 0..rounds(24) {
        let set = random_set(&whole, seed as usize % 3, &mut Rng::with_seed(seed));
        if set.distance()(&[0.0; 3]) < 10.0 {
            let [a, b, all] =
                [&halves[0], &halves[1], &whole].map(|s| Moments::inside(s, &set, 4).of(&family));
            assert_relative(&step(&a, 1.0, &b), &all, 1e-14, &format!("{set:?}"));
        }
    }
}

#[test]
fn the_interior_test_is_sharp() {
    let (prism, polygon) = (interior(&shapes::u_prism()), interior(&shapes::u()));
    for (x, expected) in
        [(1f64.next_down(), true), (1.0, false), (1f64.next_up(), false), (0.0, false), (2.5, true)]
    {
        assert_eq!([prism(&[x, 2.0, 0.37]), polygon(&[x, 2.0])], [expected; 2], "at {x}");
    }
}
