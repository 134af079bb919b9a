//! Random cells, and singular sets placed on and near their features.

use std::f64::consts::TAU;

use super::oracle::space::{Vector, normal, simplices};
use crate::support::*;

pub fn pick<T: Clone>(items: &[T], rng: &mut Rng) -> T {
    items[rng.usize(..items.len())].clone()
}

pub fn unit(v: &[f64]) -> Point {
    v.iter().map(|x| x / norm(v)).collect()
}

pub fn random_direction(dim: usize, rng: &mut Rng) -> Point {
    let normal = |_| (-2.0 * (1.0 - rng.f64()).ln()).sqrt() * (TAU * rng.f64()).cos();
    unit(&(0..dim).map(normal).collect::<Point>())
}

/// From 0.5 to the codimension less 0.5 in tenths, and often a multiple of 0.5.
pub fn random_beta(codimension: usize, rng: &mut Rng) -> f64 {
    let tenths =
        if rng.bool() { 5 * rng.usize(1..2 * codimension) } else { rng.usize(5..=10 * codimension - 5) };
    tenths as f64 / 10.0
}

pub fn random_tolerance(rng: &mut Rng) -> f64 {
    10f64.powi(-rng.i32(4..=12))
}

/// The hull of points on an ellipse or an ellipsoid, or a prism over one; turned at random.
pub fn convex(dim: usize, rng: &mut Rng) -> Shape {
    let round = if dim == 2 {
        let n = rng.usize(3..=8);
        let angles = (0..n).map(|i| TAU * (i as f64 + 0.9 * rng.f64()) / n as f64);
        shapes::polygon(&angles.map(|angle| [angle.cos(), angle.sin()]).collect::<Vec<_>>())
    } else if rng.usize(..3) == 0 {
        shapes::prism(&convex(2, rng), -0.6, 0.6)
    } else {
        hull((0..rng.usize(4..=7)).map(|_| random_direction(3, rng)).collect())
    };
    let squash = 0.3 + 0.7 * rng.f64();
    round.mapped(|p| [&[squash * p[0]], &p[1..]].concat()).rotated(rng)
}

fn hull(points: Vec<Point>) -> Shape {
    let (x, n): (Vec<Vector>, _) = (points.iter().map(|p| Vector::of(p)).collect(), points.len());
    let triples = (0..n).flat_map(|i| (0..i).flat_map(move |j| (0..i).map(move |k| [i, j, k])));
    let is_face = |face: &[usize; 3]| {
        let up = normal(&face.map(|i| x[i]));
        face[1] != face[2] && (0..n).all(|i| face.contains(&i) || (x[i] - x[face[0]]).dot(up).round() < 0.0)
    };
    Shape { faces: triples.filter(is_face).map(Vec::from).collect(), points }
}

/// Nonconvex cells, some with no star point or with a hole; turned, or left along the axes.
pub fn nonconvex(dim: usize, rng: &mut Rng) -> Shape {
    let shape = match (dim, rng.usize(..4)) {
        (2, 0) => shapes::u(),
        (2, 1) => shapes::ell(),
        (2, 2) => shapes::square(0.0, 4.0).plus(&shapes::square(1.0, 2.5).reversed()),
        (2, _) => shapes::random_star(2, rng),
        (_, 0) => shapes::u_prism(),
        (_, 1) => shapes::prism(&shapes::ell(), 0.0, 1.5),
        (_, 2) => shapes::hollow_cube(),
        _ => shapes::agglomerate(&[[0, 0, 0], [1, 1, 0]].into()),
    };
    if rng.bool() { shape.rotated(rng) } else { shape }
}

pub fn warped_hexahedron(rng: &mut Rng) -> Shape {
    shapes::shaken_cube(0.2, rng)
}

/// The shape 1,000 diameters from the origin.
pub fn far_out(shape: Shape, rng: &mut Rng) -> Shape {
    shape.moved(&step(&[0.0; 3], 1000.0 * shape.diameter(), &random_direction(shape.dim(), rng)))
}

pub fn here_or_far(shape: Shape, rng: &mut Rng) -> Shape {
    if rng.bool() { shape } else { far_out(shape, rng) }
}

/// A segment or triangle of the boundary, from a random corner, and its outward unit normal.
pub fn random_facet(shape: &Shape, rng: &mut Rng) -> (Vec<Point>, Point) {
    let rounded = |v: &Vector| v.0[..shape.dim()].iter().map(|x| x.round()).collect::<Point>();
    let mut corners = pick(&simplices(shape, &pick(&shape.parts(), rng)), rng);
    let up = normal(&corners);
    if up.length() < 1e-6 * shape.diameter().powi(shape.dim() as i32 - 1) {
        return random_facet(shape, rng);
    }
    corners.rotate_left(rng.usize(..shape.dim()));
    (corners.iter().map(rounded).collect(), unit(&rounded(&up)))
}

/// A point of the simplex with these corners.
fn between(corners: &[Point], rng: &mut Rng) -> Point {
    let towards = |x: Point, y: &Point| step(&x, 0.1 + 0.6 * rng.f64(), &step(y, -1.0, &x));
    corners[1..].iter().fold(corners[0].clone(), towards)
}

/// On a vertex, an edge or a face; 1e-1 to 1e-10 diameters to either side of one; or far away.
/// A line or plane is oblique there, or parallel to the edge or face, or nearly so.
pub fn random_set(shape: &Shape, set_dim: usize, rng: &mut Rng) -> Singularity {
    let (dim, size) = (shape.dim(), shape.diameter());
    let (corners, up) = random_facet(shape, rng);
    let feature = between(&corners[..rng.usize(1..=dim)], rng);
    let inward = unit(&step(&average(shape.points.iter()), -1.0 + 1e-9, &feature));
    let aside = pick(&[inward, up, random_direction(dim, rng)], rng);
    let distance = match rng.usize(..12) {
        0..3 => 0.0,
        3 => pick(&[3.0, 300.0], rng),
        _ => pick(&[-1.0, 1.0], rng) * 10f64.powi(-rng.i32(1..=10)),
    };
    let direction = |k: usize| {
        let along = match rng.usize(..4) {
            0 => return random_direction(dim, rng),
            1 if set_dim == 1 => step(&between(&corners[1..], rng), -1.0, &corners[0]),
            _ => step(&corners[k + 1], -1.0, &corners[0]),
        };
        let tilt = pick(&[0.0, 0.0, 0.0, 1e-2, 1e-4, 1e-8], rng);
        step(&along, tilt * size, &random_direction(dim, rng))
    };
    let directions = (0..set_dim).map(direction).collect();
    Singularity {
        point: step(&feature, distance * size, &aside),
        directions,
        beta: random_beta(dim - set_dim, rng),
    }
}

/// The part of the shape below the plane, as signed pieces that only the oracle can read. Unlike
/// `Plane::clip` it keeps faces whole and adds no vertex, so that sets are placed on true features.
pub fn clipped(shape: &Shape, point: &[f64], normal: &[f64]) -> Shape {
    let height = |x: &Point| dot(&step(x, -1.0, point), normal);
    let (mut loops, mut chords) = (Vec::new(), Vec::new());
    for face in &shape.faces {
        let mut kept: Vec<(Point, bool)> = Vec::new();
        for k in 0..face.len() {
            let (a, b) = (&shape.points[face[k]], &shape.points[face[(k + 1) % face.len()]]);
            if height(a) < 0.0 {
                kept.push((a.clone(), false));
            }
            if (height(a) < 0.0) != (height(b) < 0.0) {
                let (low, high) = if height(a) < 0.0 { (a, b) } else { (b, a) };
                let t = height(low) / (height(low) - height(high));
                kept.push((step(low, t, &step(high, -1.0, low)), height(a) < 0.0));
            }
        }
        let leaving = (0..kept.len()).filter(|&k| kept[k].1);
        chords.extend(leaving.map(|k| [kept[(k + 1) % kept.len()].0.clone(), kept[k].0.clone()]));
        loops.extend((!kept.is_empty()).then(|| kept.into_iter().map(|(x, _)| x).collect::<Vec<_>>()));
    }
    if shape.dim() == 3 {
        loops.extend(chords[1..].iter().map(|[a, b]| vec![chords[0][0].clone(), a.clone(), b.clone()]));
    }
    let mut next = 0..;
    Shape {
        faces: loops.iter().map(|l| next.by_ref().take(l.len()).collect()).collect(),
        points: loops.concat(),
    }
}

pub fn with_scheme(mut options: Options, scheme: i32) -> Options {
    options.set_scheme(scheme).unwrap();
    options
}
