//! A polygon or polyhedron as plain lists, and ways to disguise it.

use std::f64::consts::TAU;

use fastrand::Rng;
use sbc::SBC_ZERO_BASED;

use super::handles::{Lists, Outcome, Region};
use super::random::shake;

pub type Point = Vec<f64>;
pub type Xyz = [f64; 3];

/// With zeros for the coordinates that it lacks.
pub fn padded(x: &[f64]) -> Xyz {
    std::array::from_fn(|axis| x.get(axis).copied().unwrap_or(0.0))
}

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

pub fn cross(a: &[f64], b: &[f64]) -> [f64; 3] {
    [(1, 2), (2, 0), (0, 1)].map(|(i, j)| a[i] * b[j] - a[j] * b[i])
}

pub fn norm(a: &[f64]) -> f64 {
    dot(a, a).sqrt()
}

/// a + t b
pub fn step(a: &[f64], t: f64, b: &[f64]) -> Point {
    a.iter().zip(b).map(|(a, b)| a + t * b).collect()
}

pub fn average<'a>(points: impl ExactSizeIterator<Item = &'a Point>) -> Point {
    let n = points.len() as f64;
    let sum = points.cloned().reduce(|sum, p| step(&sum, 1.0, &p)).unwrap();
    sum.iter().map(|x| x / n).collect()
}

/// `faces` are a polygon's loops or a polyhedron's faces. The oracle and the point tests need them to
/// face outward, which `scrambled` and `reversed` undo.
#[derive(Clone, Debug)]
pub struct Shape {
    pub points: Vec<Point>,
    pub faces: Vec<Vec<usize>>,
}

impl Shape {
    pub fn dim(&self) -> usize {
        self.points[0].len()
    }

    /// The vertices of each part of the boundary, in the order that the interface promises.
    pub fn parts(&self) -> Vec<Vec<usize>> {
        if self.dim() > 2 {
            return self.faces.clone();
        }
        self.faces.iter().flat_map(|f| (0..f.len()).map(|i| vec![f[i], f[(i + 1) % f.len()]])).collect()
    }

    pub fn set(&self, region: &mut Region, flags: i32) -> Outcome {
        let faces = Lists::from_base(&self.faces, 0);
        if self.dim() == 2 {
            region.set_polygon(&self.unmerged().points.concat(), Some(&faces), flags)
        } else {
            region.set_polyhedron(&self.points.concat(), &faces, flags | SBC_ZERO_BASED)
        }
    }

    pub fn try_region(&self, flags: i32) -> Outcome<Region> {
        Region::with(|region| self.set(region, flags))
    }

    #[track_caller]
    pub fn region(&self) -> Region {
        match self.try_region(0) {
            Ok(region) => region,
            Err(failure) => panic!("{failure:?} for {self:?}"),
        }
    }

    pub fn diameter(&self) -> f64 {
        let squared = |a: &Point, b: &Point| a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum::<f64>();
        let pairs = self.points.iter().flat_map(|a| self.points.iter().map(move |b| squared(a, b)));
        pairs.fold(0.0, f64::max).sqrt()
    }

    pub fn mapped(&self, map: impl FnMut(&Point) -> Point) -> Shape {
        Shape { points: self.points.iter().map(map).collect(), faces: self.faces.clone() }
    }

    pub fn moved(&self, by: &[f64]) -> Shape {
        self.mapped(|p| step(p, 1.0, by))
    }

    pub fn scaled(&self, by: f64) -> Shape {
        self.mapped(|p| p.iter().map(|x| x * by).collect())
    }

    /// With each coordinate moved by up to `by` either way.
    pub fn shaken(&self, by: f64, rng: &mut Rng) -> Shape {
        self.mapped(|p| p.iter().map(|x| x + by * shake(rng)).collect())
    }

    /// Turned about the origin by a random angle in every coordinate plane.
    pub fn rotated(&self, rng: &mut Rng) -> Shape {
        let mut shape = self.clone();
        for (a, b) in (0..self.dim()).flat_map(|a| (0..a).map(move |b| (a, b))) {
            let (sin, cos) = (TAU * rng.f64()).sin_cos();
            for p in &mut shape.points {
                (p[a], p[b]) = (cos * p[a] - sin * p[b], sin * p[a] + cos * p[b]);
            }
        }
        shape
    }

    pub fn reversed(&self) -> Shape {
        let mut shape = self.clone();
        shape.faces.iter_mut().for_each(|face| face.reverse());
        shape
    }

    /// Both boundaries as one shape. A hole is a `reversed` shape.
    pub fn plus(&self, other: &Shape) -> Shape {
        let mut shape = self.clone();
        shape.points.extend_from_slice(&other.points);
        shape.faces.extend(other.faces.iter().map(|f| f.iter().map(|i| i + self.points.len()).collect()));
        shape
    }

    /// Each face with its own copies of its vertices, as in STL.
    pub fn unmerged(&self) -> Shape {
        let points = self.faces.iter().flatten().map(|&i| self.points[i].clone()).collect();
        let mut next = 0..;
        Shape { points, faces: self.faces.iter().map(|f| next.by_ref().take(f.len()).collect()).collect() }
    }

    /// The same faces in the same order, each from a random vertex and in a random direction.
    pub fn disoriented(&self, rng: &mut Rng) -> Shape {
        let mut shape = self.clone();
        for face in &mut shape.faces {
            let start = rng.usize(..face.len());
            face.rotate_left(start);
            if rng.bool() {
                face.reverse();
            }
        }
        shape
    }

    /// Disoriented, with faces and vertices renumbered too.
    pub fn scrambled(&self, rng: &mut Rng) -> Shape {
        let mut shape = self.disoriented(rng);
        rng.shuffle(&mut shape.faces);
        let mut number: Vec<usize> = (0..self.points.len()).collect();
        rng.shuffle(&mut number);
        number.iter().zip(&self.points).for_each(|(&i, p)| shape.points[i].clone_from(p));
        shape.faces.iter_mut().flatten().for_each(|i| *i = number[*i]);
        shape
    }

    /// The angle, or solid angle, that the boundary subtends at `x`, in full turns.
    pub fn winding_number(&self, x: &[f64]) -> f64 {
        let mut angle = 0.0;
        for face in &self.faces {
            let rays: Vec<Point> = face.iter().map(|&i| step(&self.points[i], -1.0, x)).collect();
            let a = average(rays.iter());
            for (b, c) in rays.iter().zip(rays.iter().cycle().skip(1)) {
                angle += if x.len() == 2 {
                    (b[0] * c[1] - b[1] * c[0]).atan2(dot(b, c))
                } else {
                    // Half the solid angle, by Van Oosterom and Strackee's formula.
                    let (la, lb, lc) = (norm(&a), norm(b), norm(c));
                    dot(&a, &cross(b, c))
                        .atan2(la * lb * lc + dot(&a, b) * lc + dot(b, c) * la + dot(c, &a) * lb)
                };
            }
        }
        angle / TAU
    }

    /// Strictly inside, for a shape of about unit size: a point on the boundary has a neighbour outside.
    pub fn contains(&self, x: &[f64]) -> bool {
        [-1e-10, 1e-10].iter().all(|&t| self.winding_number(&step(x, t, &[0.53, 0.71, 0.37])) > 0.5)
    }

    /// Whether `x` is on the boundary, with `normal` leading out.
    pub fn exits_at(&self, x: &[f64], normal: &[f64]) -> bool {
        self.winding_number(&step(x, -1e-9, normal)) > 0.5
            && self.winding_number(&step(x, 1e-9, normal)) < 0.5
    }
}
