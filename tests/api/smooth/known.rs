//! Cells and level sets whose volume and area are known in closed form, or to many digits.

use std::f64::consts::{PI, TAU};

use super::cells::{l_prism, region_of, unit_simplex};
use super::check::{checked_cut, checked_polynomial_cut};
use super::polynomial::{Polynomial, about, sphere, torus};
use crate::support::level_set::{Cut, Function};
use crate::support::*;

const MIDDLE: [f64; 3] = [0.5; 3];
const OFF_MIDDLE: [f64; 3] = [0.45, 0.52, 0.48];

fn assert_measures(cut: &Cut, shape: &Shape, [volume, area]: [f64; 2], tolerance: f64, what: &str) {
    let got = [cut.volume.part(0).sum(|_| 1.0), cut.surface.part(0).sum(|_| 1.0)];
    println!(
        "{what} at {tolerance:e}: {} points, off by {:.1e} and {:.1e}",
        cut.volume.size(),
        got[0] - volume,
        got[1] - area
    );
    assert_within(&got[..1], &[volume], tolerance * cut.volume.all().sum(|_| 1.0), what);
    assert_within(
        &got[1..],
        &[area],
        tolerance * area.max(shape.diameter().powi(shape.dim() as i32 - 1)),
        what,
    );
}

/// As a polynomial and as a function; and a cube also as a polyhedron.
fn assert_known(what: &str, kind: &str, shape: &Shape, polynomial: Polynomial, measures: [f64; 2]) {
    let function: Function = &|x| polynomial.at(x);
    for tolerance in [1e-5, 1e-12] {
        let cut = checked_polynomial_cut(shape, &region_of(kind, shape), &[&polynomial], tolerance, what);
        assert_measures(&cut, shape, measures, tolerance, what);
    }
    let given = LevelSet::of_function(shape.dim(), &function, 0.0);
    let what = format!("{what}, as a function");
    assert_measures(
        &checked_cut(shape, &shape.region(), &[&given], &[function], 1e-9, &what),
        shape,
        measures,
        1e-9,
        &what,
    );
}

fn assert_in_cube(what: &str, polynomial: Polynomial, volume: f64, area: f64) {
    assert_known(what, "box", &shapes::cube(0.0, 1.0), polynomial, [volume, area]);
}

#[test]
fn spheres() {
    assert_known(
        "a circle",
        "square",
        &shapes::square(0.0, 1.0),
        sphere(&[0.5; 2], 0.6),
        [0.9509111307851082, 0.9586205757134273],
    );
    assert_in_cube("a bubble", sphere(&OFF_MIDDLE, 0.3), 0.036 * PI, 0.36 * PI);
    assert_in_cube("a tiny bubble", sphere(&OFF_MIDDLE, 0.001), 4e-9 * PI / 3.0, 4e-6 * PI);
    assert_in_cube("tangent to six faces", sphere(&MIDDLE, 0.5), PI / 6.0, PI);
    assert_in_cube("just through them", sphere(&MIDDLE, 0.5 + 1e-8), 0.5235988070142251, 3.141592590757938);
    assert_in_cube("a disc in each face", sphere(&MIDDLE, 0.6), 0.7979645340118075, 2.261946710584651);
    assert_in_cube("through three vertices", sphere(&[0.0; 3], 1.0), PI / 6.0, PI / 2.0);
    assert_known(
        "a hole",
        "",
        &unit_simplex(3),
        sphere(&[0.0; 3], 0.7),
        [0.1484452856914263, 0.230248509539407],
    );
    assert_known("nonconvex", "", &l_prism(), sphere(&[1.0, 1.0, 0.5], 0.4), [0.064 * PI, 0.48 * PI]);
}

#[test]
fn degenerate_quadrics() {
    let [x, y, z] = about(OFF_MIDDLE);
    let cone = x.squared() + y.squared() - z.squared() * 0.25;
    assert_in_cube("a cone", cone.clone(), 0.06576400621514634, 0.8795068043262989);
    assert_in_cube("a narrow neck", cone + -1e-6, 0.06576714780779993, 0.879583519583703);
    assert_in_cube("tangent along four lines", sphere(&[0.5; 2], 0.5), PI / 4.0, PI);
    let [x, y, z] = about([0.3, 0.6, 0.4]);
    assert_in_cube("crossing planes", x * y, 0.54, 2.0);
    assert_in_cube("no change of sign", z.squared(), 0.0, 0.0);
    let [x, y, z] = about(MIDDLE);
    assert_in_cube("no change of sign, below", y.squared() * -1.0, 1.0, 0.0);
    assert_in_cube("two sheets", (z - x.clone() * 0.3).squared() + -1e-8, 2e-4, 2.0 * 1.09f64.sqrt());
    let [u, y, z] = about([0.0; 3]);
    assert_in_cube(
        "touching an edge",
        x.squared() + y + -1.0 - z.clone() * 2.0,
        0.996875,
        0.09857412684922161,
    );
    assert_in_cube("zero on the top", (z.clone() + -1.0) * (u.clone() * 0.5 + 1.0), 1.0, 1.0);
    assert_in_cube("zero on the bottom", z * (u * 0.5 + 1.0), 0.0, 0.0);
}

#[test]
fn a_hyperbola_keeps_its_length_however_sharply_it_turns() {
    for neck in [1e-2, 1e-4, 1e-6] {
        let [x, y, _] = about([0.0; 3]);
        let (shape, polynomial) = (shapes::square(0.0, 1.0), x * y + -neck * neck);
        // The series of an elliptic integral, whose first constant is Γ(3/4)² / √π.
        let length = 2.0 - 2.0 * 0.847213084793979 * neck - neck.powi(4) / 3.0;
        let area = neck * neck * (1.0 - 2.0 * f64::ln(neck));
        for tolerance in [1e-3, 1e-5, 1e-7, 1e-9] {
            let cut =
                checked_polynomial_cut(&shape, &shape.region(), &[&polynomial], tolerance, "a hyperbola");
            assert_measures(&cut, &shape, [area, length], tolerance, "a hyperbola");
        }
    }
}

#[test]
fn higher_degrees() {
    let [x, y, z] = about([0.0; 3]);
    assert_in_cube("trilinear", x * y * z + -0.1, 0.5953534148233245, 1.333349523876206);
    let shape = shapes::cube(-1.1, 1.1);
    let cut = checked_polynomial_cut(&shape, &region_of("box", &shape), &[&torus()], 1e-10, "a torus");
    assert_measures(&cut, &shape, [0.126 * PI * PI, 0.84 * PI * PI], 1e-10, "a torus");
}

#[test]
fn where_the_gradient_vanishes_the_answer_is_right_or_refused() {
    let ([x, y, z], shape) = (about([0.3, 0.6, 0.45]), shapes::cube(0.0, 1.0));
    let cubed = z.clone() * z.squared();
    // Rounding moves a triple root by its cube root.
    for (polynomial, measures, blur) in [(x * y * z, [0.504, 3.0], 1e-10), (cubed, [0.45, 1.0], 1e-4)] {
        match shape.region().cut(&[&polynomial.level_set(3)], &Options::within(4, 1e-10)) {
            Ok(cut) => assert_measures(&cut, &shape, measures, blur, "a vanishing gradient"),
            outcome => refused(outcome, SBC_ERR_TOLERANCE).naming(&["near"]),
        }
    }
}

#[test]
fn functions() {
    let shape = shapes::cube(0.0, 1.0);
    for center in [OFF_MIDDLE, MIDDLE] {
        let distance: Function = &|x| {
            let arm = step(x, -1.0, &center);
            (norm(&arm) - 0.3, [0, 1, 2].map(|k| arm[k] / norm(&arm)))
        };
        let cut = checked_cut(
            &shape,
            &shape.region(),
            &[&LevelSet::of_function(3, &distance, 0.0)],
            &[distance],
            1e-10,
            "a distance",
        );
        assert_measures(&cut, &shape, [0.036 * PI, 0.36 * PI], 1e-10, "a distance");
    }
    let gyroid: Function = &|x| {
        let [(sx, cx), (sy, cy), (sz, cz)] = [0, 1, 2].map(|k| x[k].sin_cos());
        (sx * cy + sy * cz + sz * cx, [cx * cy - sz * sx, cy * cz - sx * sy, cz * cx - sy * sz])
    };
    let shape = shapes::cube(0.1, 0.1 + TAU);
    let cut = checked_cut(
        &shape,
        &shape.region(),
        &[&LevelSet::of_function(3, &gyroid, 0.0)],
        &[gyroid],
        1e-12,
        "a gyroid",
    );
    assert_measures(&cut, &shape, [4.0 * PI.powi(3), 122.0532741273345], 1e-12, "a gyroid");
}

#[test]
fn a_bump_as_wide_as_the_resolution_is_found() {
    for seed in 0..rounds(4) {
        let (dim, radius) = (2 + seed as usize % 2, 0.04);
        let center = step(&[0.1; 3], 0.8, &random_point(dim, &mut Rng::with_seed(seed)));
        let bump: Function = &|x| {
            let arm = [0, 1, 2].map(|k| if k < dim { (x[k] - center[k]) / radius } else { 0.0 });
            let height = (1.0 - dot(&arm, &arm)).exp();
            (1.0 - height, arm.map(|own| 2.0 * own * height / radius))
        };
        let cut = Region::unit_box(dim)
            .cut(&[&LevelSet::of_function(dim, &bump, 2.0 * radius)], &Options::within(2, 1e-8))
            .unwrap();
        let ball = PI * radius * radius * if dim == 2 { 1.0 } else { 4.0 * radius / 3.0 };
        assert_within(&[cut.volume.part(0).sum(|_| 1.0)], &[ball], 1e-8, "a bump");
    }
}

#[test]
fn scale_does_not_matter() {
    for (length, factor) in [(1e-40, 1.0), (1e40, 1e-250), (1.0, 1e300), (3.0, 1e-300)] {
        let given = (sphere(&MIDDLE, 0.6) * factor).placed(&[0.0; 3], length);
        let cut = Region::of_box(&[0.0; 3], &[length; 3]).cut(&[&given], &Options::within(2, 1e-10)).unwrap();
        let got = [
            cut.volume.part(0).sum(|_| 1.0) / length.powi(3),
            cut.surface.all().sum(|_| 1.0) / length.powi(2),
        ];
        assert_within(&got, &[0.7979645340118075, 2.261946710584651], 1e-10, "scaled");
    }
}
