//! Double-double geometry in two and three dimensions.

use std::ops::{Add, Div, Mul, Sub};

use crate::support::Shape;
use crate::support::wide::{Wide, wide};

/// In 2D the last coordinate is 0.
#[derive(Clone, Copy, Debug, Default)]
pub struct Vector(pub [Wide; 3]);

impl Vector {
    pub fn of(x: &[f64]) -> Vector {
        Vector([0, 1, 2].map(|a| wide(x.get(a).copied().unwrap_or(0.0))))
    }

    pub fn dot(self, other: Vector) -> Wide {
        self.0[0] * other.0[0] + self.0[1] * other.0[1] + self.0[2] * other.0[2]
    }

    pub fn cross(self, other: Vector) -> Vector {
        Vector([(1, 2), (2, 0), (0, 1)].map(|(a, b)| self.0[a] * other.0[b] - self.0[b] * other.0[a]))
    }

    pub fn length(self) -> f64 {
        self.dot(self).round().sqrt()
    }

    pub fn unit(self) -> Vector {
        self / self.dot(self).sqrt()
    }

    pub fn average(points: &[Vector]) -> Vector {
        points.iter().fold(Vector::default(), |sum, &x| sum + x) / wide(points.len() as f64)
    }
}

impl Add for Vector {
    type Output = Vector;
    fn add(self, other: Vector) -> Vector {
        Vector([0, 1, 2].map(|a| self.0[a] + other.0[a]))
    }
}

impl Sub for Vector {
    type Output = Vector;
    fn sub(self, other: Vector) -> Vector {
        Vector([0, 1, 2].map(|a| self.0[a] - other.0[a]))
    }
}

impl Mul<Wide> for Vector {
    type Output = Vector;
    fn mul(self, factor: Wide) -> Vector {
        Vector(self.0.map(|x| x * factor))
    }
}

impl Div<Wide> for Vector {
    type Output = Vector;
    fn div(self, divisor: Wide) -> Vector {
        Vector(self.0.map(|x| x / divisor))
    }
}

/// The outward normal of a segment or a triangle.
pub fn normal(corners: &[Vector]) -> Vector {
    let second = corners.get(2).map_or(Vector::of(&[0.0, 0.0, 1.0]), |&c| c - corners[0]);
    (corners[1] - corners[0]).cross(second)
}

/// A part as signed segments or triangles. A warped face is the fan from its vertex average.
pub fn simplices(shape: &Shape, part: &[usize]) -> Vec<Vec<Vector>> {
    let corners: Vec<Vector> = part.iter().map(|&i| Vector::of(&shape.points[i])).collect();
    let n = corners.len();
    if n == shape.dim() {
        return vec![corners];
    }
    let fan = |hub: Vector, i: usize| vec![hub, corners[i], corners[(i + 1) % n]];
    let flat: Vec<_> = (1..n - 1).map(|i| fan(corners[0], i)).collect();
    let up = flat.iter().fold(Vector::default(), |sum, triangle| sum + normal(triangle)).unit();
    if corners
        .iter()
        .all(|&x| (x - corners[0]).dot(up).round().abs() < 1e-9 * (x - corners[0]).length() + 1e-300)
    {
        return flat;
    }
    (0..n).map(|i| fan(Vector::average(&corners), i)).collect()
}

/// The same for a part that is flat to round-off, and is made exactly so.
pub fn flattened(shape: &Shape, part: &[usize]) -> Vec<Vec<Vector>> {
    let mut pieces = simplices(shape, part);
    let (anchor, up) = (pieces[0][0], pieces.iter().fold(Vector::default(), |sum, s| sum + normal(s)).unit());
    pieces.iter_mut().flatten().for_each(|x| *x = *x - up * (*x - anchor).dot(up));
    pieces
}

pub fn boundary(shape: &Shape) -> Vec<Vec<Vector>> {
    shape.parts().iter().flat_map(|part| simplices(shape, part)).collect()
}

/// Tells whether a point is strictly inside, even an ulp from the boundary, by counting the signed cones
/// from a far apex that hold it.
pub fn interior(shape: &Shape) -> impl Fn(&[f64]) -> bool + use<> {
    let far = Vector::of(&[5.377_113, 7.139_871, 3.718_293][..shape.dim()]) * wide(shape.diameter());
    let apex = Vector::of(&shape.points[0]) + far;
    let mut cones = Vec::new();
    for base in boundary(shape) {
        let sign = normal(&base).dot(base[0] - apex).round().signum();
        let mut walls = vec![(base[0], normal(&base) * wide(-sign))];
        for k in 0..base.len() {
            let mut wall = base.clone();
            wall[k] = apex;
            walls.push((base[(k + 1) % base.len()], normal(&wall) * wide(sign)));
        }
        walls.reverse();
        cones.push((sign, walls));
    }
    move |x| {
        let x = Vector::of(x);
        let mut count = 0.0;
        for (sign, walls) in &cones {
            let side = |&(at, inward): &(Vector, Vector)| (x - at).dot(inward).round();
            let (base, sides) = walls.split_last().unwrap();
            if sides.iter().all(|wall| side(wall) > 0.0) {
                if side(base) == 0.0 {
                    return false;
                }
                count += if side(base) > 0.0 { *sign } else { 0.0 };
            }
        }
        count == 1.0
    }
}
