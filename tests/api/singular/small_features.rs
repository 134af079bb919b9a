//! Sets beside features so small that they add nothing to a cell's measure, but much to the kernel's integral.

use super::cases::*;
use super::judge::{Case, Tally, try_seeds};
use crate::support::*;

/// A tetrahedron whose tip at the origin is cut off at this size, and then left flat, pointed or hollow.
fn nicked_tetrahedron(size: f64, rng: &mut Rng) -> Shape {
    let tip = size * pick(&[0.1, 0.25, 0.75], rng);
    let axes = |length: f64| [[length, 0.0, 0.0], [0.0, length, 0.0], [0.0, 0.0, length]];
    let faces: [&[usize]; 7] =
        [&[3, 4, 5], &[0, 1, 4, 3], &[1, 2, 5, 4], &[2, 0, 3, 5], &[1, 0, 6], &[2, 1, 6], &[0, 2, 6]];
    shapes::polyhedron(&[&axes(size)[..], &axes(1.0), &[[tip; 3]]].concat(), &faces)
}

/// A set that passes within the size of the origin, and often runs along the last axis.
fn set_beside(dim: usize, set_dim: usize, size: f64, rng: &mut Rng) -> Singularity {
    let mut directions: Vec<Point> = (0..set_dim).map(|_| random_direction(dim, rng)).collect();
    if set_dim > 0 && rng.usize(..3) > 0 {
        directions[0] = polytope::axis(dim, dim - 1, 1.0);
    }
    let point = (0..dim).map(|_| size * (2.5 * rng.f64() - 0.5)).collect();
    Singularity { point, directions, beta: random_beta(dim - set_dim, rng) }
}

#[track_caller]
fn try_nicks(name: &str, seeds: impl Iterator<Item = u64>, cell: impl Fn(f64, &mut Rng) -> Shape) {
    try_seeds(name, seeds, |rng| {
        let size = 10f64.powi(-rng.i32(4..=10));
        let shape = cell(size, rng);
        let mut set = set_beside(shape.dim(), rng.usize(..shape.dim()), size, rng);
        let shape = if rng.usize(..4) == 0 { shape.rotated(rng) } else { shape };
        let place = step(&[0.0; 3], pick(&[0.0, 1.0], rng), &random_direction(shape.dim(), rng));
        set.point = step(&set.point, 1.0, &place);
        Case {
            in_weights: rng.bool(),
            ..Case::new(&shape.moved(&place), &set, rng.usize(..=2), random_tolerance(rng))
        }
    });
}

#[test]
fn nicked_polygons() {
    try_nicks("nicked polygon", 0..rounds(100), shapes::nicked_polygon);
}

#[test]
fn nicked_prisms() {
    // The further seeds give strips whose planes are ill defined, and notches as narrow as 1e-10.
    try_nicks("nicked prism", (0..rounds(12)).chain([84, 96, 127, 272, 374]), |size, rng| {
        shapes::prism(&shapes::nicked_polygon(size, rng), pick(&[0.0, -0.5], rng), 1.0)
    });
}

#[test]
fn nicked_tetrahedra() {
    try_nicks("nicked tetrahedron", 0..rounds(16), nicked_tetrahedron);
}

#[test]
fn a_crack_front_beside_an_edge() {
    let (cell, mut tally) = (shapes::u_prism(), Tally::default());
    for seed in 0..rounds(6) {
        let rng = &mut Rng::with_seed(seed);
        let (size, angle) = (10f64.powi(-rng.i32(5..=10)), 1.5 * rng.f64());
        let (point, normal) = ([size, size, 0.3], [-angle.sin(), angle.cos(), 0.0]);
        let [below, _] = cell.region().split(&cut::Plane::new(&point, &normal));
        let front = Singularity::new(&point, &[&[0.0, 0.0, 1.0]], pick(&[1.0, 1.5], rng));
        let case = Case::new(&clipped(&cell, &point, &normal), &front, 1, 1e-7);
        tally.add(case.verdict(&below), (seed, &front, normal));
    }
    tally.finish("front beside an edge");
}

#[test]
fn cuts_beside_a_vertex() {
    let mut tally = Tally::default();
    for seed in 0..rounds(24) {
        let (rng, dim) = (&mut Rng::with_seed(seed), if seed % 3 == 0 { 2 } else { 3 });
        let is_convex = rng.bool();
        let cell = if is_convex { convex(dim, rng) } else { nonconvex(dim, rng) };
        let cell = cell.moved(&step(&[0.0; 3], -1.0, &pick(&cell.points, rng)));
        let size = 10f64.powi(-rng.i32(3..=9));
        let (set, normal) = (set_beside(dim, rng.usize(..dim), size, rng), random_direction(dim, rng));
        // The oracle closes a nonconvex cut with overlapping triangles, which do not cancel at a source on them.
        let gap = if is_convex && rng.bool() { 0.0 } else { size };
        let point = step(&set.point, gap, &random_direction(dim, rng));
        let [below, above] = cell.region().split(&cut::Plane::new(&point, &normal));
        if below.measure() > 1e-3 && above.measure() > 0.0 {
            let case = Case::new(&clipped(&cell, &point, &normal), &set, 1, 10f64.powi(-rng.i32(4..=10)));
            tally.add(case.verdict(&below), (seed, size, &case, &normal));
        }
    }
    tally.finish("cut beside a vertex");
}

#[test]
fn nicked_boundaries() {
    let mut tally = Tally::default();
    for seed in 0..rounds(8) {
        let rng = &mut Rng::with_seed(seed);
        let size = 10f64.powi(-rng.i32(4..=8));
        let prism = shapes::prism(&shapes::nicked_polygon(size, rng), 0.0, 1.0);
        let shape = pick(&[prism, nicked_tetrahedron(size, rng)], rng);
        let set = set_beside(3, rng.usize(..2), size, rng);
        // The set may pass through a face, where it has one codimension less.
        let set = Singularity { beta: random_beta(set.codimension() - 1, rng), ..set };
        let case = Case::new(&shape, &set, 0, 10f64.powi(-rng.i32(4..=10)));
        tally.add(case.boundary_verdict(), (seed, size, &case));
    }
    tally.finish("nicked boundary");
}
