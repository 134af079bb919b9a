//! Rules to a tolerance on polygons and polyhedra, wherever the set lies.

use super::cases::*;
use super::judge::{Case, Tally, try_cases};
use crate::support::*;

#[track_caller]
fn try_cells(name: &str, n: u64, set_dim: usize, cell: impl Fn(&mut Rng) -> Shape) {
    try_cases(name, n, |rng| Case::random(&here_or_far(cell(rng), rng), set_dim, rng));
}

#[test]
fn points_and_convex_polygons() {
    try_cells("point, convex polygon", 200, 0, |rng| convex(2, rng));
}

#[test]
fn lines_and_convex_polygons() {
    try_cells("line, convex polygon", 150, 1, |rng| convex(2, rng));
}

#[test]
fn points_and_nonconvex_polygons() {
    try_cells("point, nonconvex polygon", 80, 0, |rng| nonconvex(2, rng));
}

#[test]
fn lines_and_nonconvex_polygons() {
    try_cells("line, nonconvex polygon", 80, 1, |rng| nonconvex(2, rng));
}

#[test]
fn points_and_convex_polyhedra() {
    try_cells("point, convex polyhedron", 30, 0, |rng| convex(3, rng));
}

#[test]
fn lines_and_convex_polyhedra() {
    try_cells("line, convex polyhedron", 20, 1, |rng| convex(3, rng));
}

#[test]
fn planes_and_convex_polyhedra() {
    try_cells("plane, convex polyhedron", 20, 2, |rng| convex(3, rng));
}

#[test]
fn points_and_nonconvex_polyhedra() {
    try_cells("point, nonconvex polyhedron", 8, 0, |rng| nonconvex(3, rng));
}

#[test]
fn lines_and_nonconvex_polyhedra() {
    try_cells("line, nonconvex polyhedron", 8, 1, |rng| nonconvex(3, rng));
}

#[test]
fn planes_and_nonconvex_polyhedra() {
    try_cells("plane, nonconvex polyhedron", 6, 2, |rng| nonconvex(3, rng));
}

#[test]
fn warped_hexahedra() {
    try_cases("warped hexahedron", 9, |rng| {
        Case::random(&here_or_far(warped_hexahedron(rng), rng), rng.usize(..3), rng)
    });
}

#[test]
fn cut_sides() {
    let mut tally = Tally::default();
    for seed in 0..rounds(24) {
        let (rng, dim) = (&mut Rng::with_seed(seed), if seed % 3 == 0 { 3 } else { 2 });
        let cell = if rng.bool() { convex(dim, rng) } else { nonconvex(dim, rng) };
        let (point, normal) = (average(cell.points.iter()), random_direction(dim, rng));
        let [below, _] = cell.region().split(&cut::Plane::new(&point, &normal));
        let mut case = Case::random(&clipped(&cell, &point, &normal), rng.usize(..dim), rng);
        // The reference for a far set needs a shape that the library can read.
        while case.set.distance()(&point) > 10.0 * case.shape.diameter() {
            case.set = random_set(&case.shape, 0, rng);
        }
        tally.add(case.verdict(&below), (seed, &case, &normal));
    }
    tally.finish("cut side");
}

#[test]
fn a_point_at_every_distance_from_each_feature_of_a_cube() {
    let (cube, mut tally, rng) = (shapes::cube(0.0, 1.0), Tally::default(), &mut Rng::with_seed(1));
    let region = Region::unit_box(3);
    let near = (1..=10).flat_map(|k| [10f64.powi(-k), -(10f64.powi(-k))]);
    for d in near.chain([0.0, -3.0, -300.0]) {
        for point in [[d, 2.0 * d, d], [0.3, d, d], [0.3, 0.6, d]] {
            let set = Singularity::at(&point, random_beta(3, rng));
            let case = Case::new(&cube, &set, rng.usize(..=2), random_tolerance(rng));
            tally.add(case.verdict(&region), &case);
        }
    }
    tally.finish("point, cube");
}

#[test]
fn lines_and_planes_in_special_positions() {
    let (x, y, z): (&[f64], &[f64], &[f64]) = (&[1.0, 0.0, 0.0], &[0.0, 1.0, 0.0], &[0.0, 0.0, 1.0]);
    type Row<'a> = (&'a str, [f64; 3], &'a [&'a [f64]]);
    let sets: [Row; 16] = [
        ("oblique", [0.4, 0.5, 0.3], &[&[0.3, -0.5, 0.8]]),
        ("a diagonal", [0.0; 3], &[&[1.0; 3]]),
        ("touching a vertex", [0.0; 3], &[&[1.0, -1.0, 0.3]]),
        ("along an edge", [0.0; 3], &[z]),
        ("in a face", [0.0, 0.3, 0.4], &[&[0.0, 1.0, 0.7]]),
        ("in a face's plane", [0.0, 1.5, 0.4], &[z]),
        ("parallel inside an edge", [1e-4, 1e-4, 0.0], &[z]),
        ("parallel outside an edge", [-1e-4, -1e-4, 0.0], &[z]),
        ("tilted inside an edge", [1e-4, 1e-4, 0.5], &[&[1e-4, -1e-4, 1.0]]),
        ("tilted past an edge", [-1e-4, 1e-4, 0.5], &[&[1e-2, 1e-2, 1.0]]),
        ("a face", [0.0; 3], &[x, y]),
        ("just inside a face", [0.0, 0.0, 1e-10], &[x, y]),
        ("just outside a face", [0.0, 0.0, -1e-4], &[x, y]),
        ("through two edges", [0.0; 3], &[z, &[1.0, 1.0, 5.0]]),
        ("through three vertices", [1.0, 0.0, 0.0], &[&[-1.0, 1.0, 0.0], &[-1.0, 0.0, 1.0]]),
        ("a hexagon", [0.5; 3], &[&[-1.0, 1.0, 0.0], &[-1e3, 0.0, 1e3]]),
    ];
    let (cube, mut tally) = (shapes::cube(0.0, 1.0), Tally::default());
    for (name, point, directions) in sets {
        for beta in if directions.len() == 1 { [1.0, 1.5] } else { [0.2, 0.5] } {
            let case = Case::new(&cube, &Singularity::new(&point, directions, beta), 3, 1e-11);
            tally.add(case.verdict(&cube.region()), (name, beta));
        }
    }
    tally.finish("lines and planes, cube");
}

#[test]
fn tiny_and_huge_cells() {
    try_cases("tiny or huge cell", 24, |rng| {
        let (dim, scale) = (pick(&[2, 2, 3], rng), pick(&[2f64.powi(-30), 2f64.powi(40)], rng));
        let mut case = Case::random(&convex(dim, rng), rng.usize(..dim), rng);
        case.shape = case.shape.scaled(scale);
        case.set.point.iter_mut().for_each(|x| *x *= scale);
        Case { degree: case.degree / 2, ..case }
    });
}

#[test]
fn beta_may_be_zero_or_nearly_the_codimension() {
    try_cases("extreme beta", 40, |rng| {
        let dim = pick(&[2, 2, 2, 3], rng);
        let mut case = Case::random(&convex(dim, rng), rng.usize(..dim), rng);
        case.set.beta = pick(&[0.0, 0.1, case.set.codimension() as f64 - 0.1], rng);
        Case { degree: case.degree / 2, ..case }
    });
}

#[test]
fn the_unit_cube_takes_few_points() {
    let (cube, mut tally) = (shapes::cube(0.0, 1.0), Tally::default());
    let rows = [
        ([0.0; 3], 400),
        ([0.5; 3], 2500),
        ([0.3, 0.6, 1e-4], 2500),
        ([0.5, 0.5, 1e-4], 2500),
        ([1e-4; 3], 2500),
        ([0.3, 0.6, -1e-4], 5000),
        ([0.5, 0.5, -1e-4], 5000),
        ([0.3, 0.6, -3.0 * 3f64.sqrt()], 500),
        ([300.0, 200.0, 100.0], 500),
    ];
    for (point, most) in rows {
        let verdict = Case::new(&cube, &Singularity::at(&point, 1.0), 2, 1e-8).verdict(&cube.region());
        println!("1/r from {point:?}: {verdict:?}");
        tally.add(
            verdict.and_then(|v| if v.1 <= most { Ok(v) } else { Err(format!("{} points", v.1)) }),
            point,
        );
    }
    tally.finish("1/r, cube");
}
