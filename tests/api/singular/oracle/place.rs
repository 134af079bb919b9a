//! Positions of a singular set that doubles cannot hold, such as exactly on a slanted face.

use super::space::{Vector, normal};
use crate::support::wide::{Wide, wide};
use crate::support::{Shape, Singularity};

#[derive(Clone)]
pub struct Place {
    pub point: Vector,
    /// Orthonormal directions.
    pub basis: Vec<Vector>,
    pub beta: f64,
}

impl From<&Singularity> for Place {
    fn from(set: &Singularity) -> Place {
        let padded = |e: &Vec<Wide>| Vector([0, 1, 2].map(|a| e.get(a).copied().unwrap_or_default()));
        Place {
            point: Vector::of(&set.point),
            basis: set.basis().iter().map(padded).collect(),
            beta: set.beta,
        }
    }
}

/// The part of `x` that is orthogonal to an orthonormal basis.
pub fn across(x: Vector, basis: &[Vector]) -> Vector {
    basis.iter().fold(x, |x, &e| x - e * x.dot(e))
}

impl Place {
    fn across(&self, x: Vector) -> Vector {
        across(x, &self.basis)
    }

    /// The extremes of where the set may be, given four ulps along each axis: moved or tilted as far as that
    /// allows, and on each vertex, edge or face of the facets that is as near, where an integral may have a cusp.
    pub fn within_ulps(&self, shape: &Shape, facets: &[Vec<Vector>]) -> Vec<Place> {
        let (dim, own) = (shape.dim(), self.point.0.map(Wide::round));
        let largest = shape.points.iter().flatten().chain(&own).fold(0.0, |most, x| x.abs().max(most));
        let ulps = 4.0 * f64::EPSILON * largest;
        let corner = |k: usize| Vector::of(&[0, 1, 2].map(|a| [-ulps, ulps][k >> a & 1])[..dim]);
        let shifts: Vec<Vector> = (0..1 << dim).map(corner).collect();
        let moved = |place: &Place, by: Vector| Place { point: place.point + by, ..place.clone() };
        let mut places: Vec<Place> = shifts.iter().map(|&by| moved(self, by)).collect();
        for k in 0..self.basis.len() {
            places.extend(shifts.iter().map(|&by| self.tilted(shape, k, by)));
        }
        for facet in facets {
            let (reach, up) = (shifts[0].length(), normal(facet).unit());
            let through = self.through_corners(facet, reach);
            if let Some(flat) = through.as_ref().unwrap_or(self).in_plane(facet, reach) {
                places.extend(shifts.iter().map(|&by| moved(&flat, across(by, &[up]))));
                places.insert(0, flat);
            }
            places.splice(0..0, through);
        }
        places
    }

    /// Turned about the middle of the shape, so that along direction `k` the shape's ends see it move `by`.
    fn tilted(&self, shape: &Shape, k: usize, by: Vector) -> Place {
        let along = || shape.points.iter().map(|x| (Vector::of(x) - self.point).dot(self.basis[k]).round());
        let (low, high) = (along().fold(f64::MAX, f64::min), along().fold(f64::MIN, f64::max));
        let mut basis = self.basis.clone();
        basis[k] = (basis[k] + self.across(by) / wide((high - low) / 2.0)).unit();
        Place { point: self.point + self.basis[k] * wide((low + high) / 2.0), basis, beta: self.beta }
    }

    /// Exactly through those corners that it nearly meets.
    fn through_corners(&self, corners: &[Vector], reach: f64) -> Option<Place> {
        let mut met = corners.iter().filter(|&&x| self.across(x - self.point).length() <= reach);
        let (point, mut basis) = (*met.next()?, Vec::new());
        for v in met.map(|&x| x - point).take(self.basis.len()) {
            basis.push(across(v, &basis).unit());
        }
        while basis.len() < self.basis.len() {
            let rest = self.basis.iter().map(|&e| across(e, &basis));
            basis.push(rest.max_by(|a, b| a.length().total_cmp(&b.length()))?.unit());
        }
        Some(Place { point, basis, beta: self.beta })
    }

    /// Exactly in the facet's plane, if it nearly is as far as the facet extends.
    fn in_plane(&self, facet: &[Vector], reach: f64) -> Option<Place> {
        let up = normal(facet).unit();
        let height = |x: Vector| (x - facet[0]).dot(up);
        let near = |&x: &Vector| height(x - self.across(x - self.point)).round().abs() <= reach;
        let parallel = self.basis.iter().all(|e| e.dot(up).round().abs() < 1e-6);
        (parallel && facet.iter().all(near)).then(|| {
            let mut basis = vec![up];
            self.basis.iter().for_each(|&e| basis.push(across(e, &basis).unit()));
            let point = self.point - up * height(self.point);
            Place { point, basis: basis.split_off(1), beta: self.beta }
        })
    }
}
