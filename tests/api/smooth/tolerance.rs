//! Each tolerance is met cell by cell, against the oracle.

use super::cells::{KINDS, cell, point_among, region_of};
use super::check::{Waves, assert_sound};
use super::oracle::Quadric;
use super::polynomial::{Polynomial, about, constant};
use crate::support::level_set::Function;
use crate::support::*;

const IDENTITY: [[f64; 3]; 3] = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];

fn polynomial_of(quadric: &Quadric) -> Polynomial {
    let (x, dim) = (about([0.0; 3]), quadric.center.len());
    let terms =
        (0..dim * dim).map(|n| x[n / dim].clone() * x[n % dim].clone() * quadric.matrix[n / dim][n % dim]);
    terms.fold(constant(-quadric.level), |sum, term| sum + term)
}

/// Tries every tolerance, with the quadric as a polynomial or as a function, and either way up.
fn assert_met(kind: &str, shape: &Shape, mut quadric: Quadric, seed: u64, worst: &mut Worst) {
    let (dim, degree) = (shape.dim(), [4, 2, 4, 0, 3, 4, 7][seed as usize % 7]);
    let (is_far, is_function, sign) = (seed % 3 == 2, seed % 5 == 3, if seed % 4 < 2 { 1.0 } else { -1.0 });
    // The oracle gets the cell and the quadric just as rounding leaves them.
    let origin = vec![if is_far { 1024.0 } else { 0.0 }; dim];
    let (placed, center) = (shape.moved(&origin), step(&quadric.center, 1.0, &origin));
    let shape = placed.mapped(|x| step(x, -1.0, &origin));
    quadric.center = step(&center, -1.0, &origin);
    let (waves, own) = (Waves::on(&shape, degree, &mut Rng::with_seed(seed)), polynomial_of(&quadric) * sign);
    let mut expected = quadric.integrals(&shape, &waves, degree);
    if sign < 0.0 {
        expected.swap(0, 1);
        expected[2][8..].iter_mut().for_each(|flux| *flux = -*flux);
    }
    let function: Function = &|x| {
        let arm = [0, 1, 2].map(|k| if k < dim { x[k] - center[k] } else { 0.0 });
        let half = quadric.matrix.map(|row| sign * dot(&row, &arm));
        (dot(&half, &arm) - sign * quadric.level, half.map(|own| 2.0 * own))
    };
    let level_set =
        if is_function { LevelSet::of_function(dim, &function, 0.0) } else { own.placed(&center, 1.0) };
    let (region, diameter) = (region_of(kind, &placed), shape.diameter());
    let sizes = [region.measure(), region.measure(), expected[2][7].max(diameter.powi(dim as i32 - 1))];
    // Far out, rounding moves each point by an ulp. The oracle loses as much where its cones cancel.
    let growth = waves.at(&quadric.center).iter().fold(1.0, |most: f64, wave| most.max(wave.abs()));
    let ulps = growth * 1e-15 + if is_far { 2.5e-14 * (1.0 + degree as f64).powi(2) } else { 0.0 };
    let rounding = ulps * diameter.powi(dim as i32) / sizes[0];
    for tolerance in [1e-4, 1e-6, 1e-8, 1e-10, 1e-12] {
        let what = format!("{kind}, seed {seed}, tolerance {tolerance:e}");
        let cut = region.cut(&[&level_set], &Options::within(degree, tolerance)).expect(&what);
        let parts = [cut.volume.part(0), cut.volume.part(1), cut.surface.all()];
        for (k, samples) in parts.into_iter().enumerate() {
            let got = waves.integrals(samples, &origin, k == 2);
            worst.compare(
                &got,
                &expected[k],
                sizes[k] * (tolerance + rounding),
                &format!("{what}, part {k}"),
            );
        }
        if tolerance == 1e-6 {
            assert_sound(&cut, &placed, &[function], if is_far { 1e-11 } else { 1e-13 }, &what);
        }
    }
}

fn try_all(name: &str, count: u64, is_turned: bool, make: fn(&Shape, &mut Rng) -> Quadric) {
    let mut worst = Worst::new(name, 1.0);
    for seed in 0..rounds(count) {
        let (rng, kind) = (&mut Rng::with_seed(seed), KINDS[(seed % 11 % 10) as usize]);
        let shape = cell(kind, is_turned && seed % 2 == 1, rng);
        let mut quadric = make(&shape, rng);
        (0..3)
            .filter(|_| shape.dim() == 2)
            .for_each(|k| (quadric.matrix[k][2], quadric.matrix[2][k]) = (0.0, 0.0));
        assert_met(kind, &shape, quadric, seed, &mut worst);
    }
}

#[test]
fn spherical_caps_of_any_depth() {
    try_all("caps", 22, true, |shape, rng| {
        let center = point_among(shape, rng);
        let face = &shape.parts()[rng.usize(..shape.parts().len())];
        let [a, b, c] = [0, 1, face.len() - 1]
            .map(|k| [0, 1, 2].map(|axis| shape.points[face[k]].get(axis).map_or(0.0, |x| x - center[axis])));
        let (u, v) =
            (step(&b, -1.0, &a), if shape.dim() == 2 { vec![0.0, 0.0, 1.0] } else { step(&c, -1.0, &a) });
        let normal = cross(&u, &v);
        let to_edge = (dot(&a, &a) - dot(&a, &u).powi(2) / dot(&u, &u)).sqrt();
        let reach = [dot(&a, &normal).abs() / norm(&normal), to_edge, norm(&a)][rng.usize(..3)].max(0.05);
        // An arc that only just crosses an edge moves by the square root of any rounding.
        let depth = 10f64.powf(-rng.f64() * if shape.dim() == 2 { 3.0 } else { 12.0 })
            * if rng.bool() { 0.3 } else { -0.3 };
        Quadric { center, matrix: IDENTITY, level: (reach * (1.0 + depth)).powi(2) }
    });
}

#[test]
fn random_quadrics() {
    try_all("random quadrics", 22, true, |shape, rng| {
        let half = [(); 3].map(|()| random_point(3, rng));
        let matrix =
            [0, 1, 2].map(|i| [0, 1, 2].map(|j| half[i][j] + half[j][i] - 1.0 + 0.5 * IDENTITY[i][j]));
        Quadric { center: point_among(shape, rng), matrix, level: 0.3 * 10f64.powf(-2.0 * rng.f64()) }
    });
}

#[test]
fn quadrics_that_line_up_with_the_cell() {
    try_all("aligned quadrics", 22, false, |shape, rng| {
        let diagonal = [1.0, [1.0, 4.0, -1.0][rng.usize(..3)], [1.0, 0.0, -1.0, 4.0][rng.usize(..4)]];
        let matrix = [0, 1, 2].map(|i| IDENTITY[i].map(|entry| entry * diagonal[i]));
        let center = (0..shape.dim()).map(|_| 0.25 * f64::from(rng.i32(0..=4))).collect();
        Quadric { center, matrix, level: [1.0, 2.0, 4.0, 8.0, 9.0, 12.0, 16.0][rng.usize(..7)] / 16.0 }
    });
}
