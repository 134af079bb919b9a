//! Integrals of polynomials times r^-beta over polygons and polyhedra, in double-double arithmetic.
//!
//! About a point z of the singular set, a monomial m of degree k times the kernel K is homogeneous, so
//! div((x - z) m K) = (dim + k - beta) m K, and only integrals over the boundary remain. Those are signed
//! sums over edges, by composite Gauss rules graded towards the set. Nothing here searches for nearest
//! points of the cell or maps a coordinate by sinh, as the library does.

pub mod boxes;
mod faces;
mod kernel;
pub mod place;
pub mod polynomials;
pub mod space;

use crate::support::oracle::exponents;
use crate::support::wide::{Wide, wide};
use crate::support::{Frame, Shape};

use kernel::Kernel;
use place::Place;
use polynomials::Family;
use space::{Vector, boundary, flattened};

/// The integral of each monomial of (x - origin) / scale, times the kernel.
pub struct Moments {
    origin: Vector,
    scale: f64,
    exponents: Vec<Vec<usize>>,
    values: Vec<Wide>,
}

impl Moments {
    /// Cancellation limits this to sets within about five diameters of the shape.
    pub fn inside(shape: &Shape, set: impl Into<Place>, degree: usize) -> Moments {
        let (dim, set) = (shape.dim() as f64, set.into());
        let mut moments = Moments::of_pieces(shape, &boundary(shape), &set, degree, true);
        for (value, e) in moments.values.iter_mut().zip(&moments.exponents) {
            let power = wide(dim + e.iter().sum::<usize>() as f64) - kernel::exact_beta(set.beta);
            *value = *value * wide(moments.scale) / power;
        }
        moments
    }

    /// Over one part of the boundary, which must be flat.
    pub fn on_part(shape: &Shape, part: &[usize], set: impl Into<Place>, degree: usize) -> Moments {
        Moments::of_pieces(shape, &flattened(shape, part), &set.into(), degree, false)
    }

    /// Integrals over segments or triangles; with `flux`, times (x - origin) . n.
    fn of_pieces(shape: &Shape, pieces: &[Vec<Vector>], set: &Place, degree: usize, flux: bool) -> Moments {
        let (dim, Frame { center, scale }) = (shape.dim(), Frame::of(shape));
        let kernel = Kernel::new(set, degree);
        let origin = Vector::of(&center) - kernel.across(Vector::of(&center) - set.point);
        let exponents = exponents(dim, degree);
        let mut values = vec![Wide::default(); exponents.len()];
        let mut powers = vec![[wide(1.0); 3]; degree + 1];
        let total = pieces.iter().map(|piece| space::normal(piece)).fold(Vector::default(), |a, b| a + b);
        for piece in pieces {
            let corners: Vec<Vector> = piece.iter().map(|&x| (x - origin) / wide(scale)).collect();
            let normal = space::normal(&corners);
            if normal.length() < kernel::ZERO {
                continue;
            }
            let side = wide(normal.dot(total).round().signum());
            let density = if flux { normal.unit().dot(corners[0]) } else { side };
            if density.round().abs() < kernel::ZERO {
                continue;
            }
            for (x, weight) in faces::rule(&kernel, &corners) {
                powers[0][0] = weight * density;
                (1..=degree).for_each(|k| powers[k] = [0, 1, 2].map(|a| powers[k - 1][a] * x.0[a]));
                for (value, e) in values.iter_mut().zip(&exponents) {
                    *value += (1..dim).fold(powers[e[0]][0], |product, a| product * powers[e[a]][a]);
                }
            }
        }
        let jacobian = wide(scale.powi(dim as i32 - 1) * scale.powf(-set.beta));
        values.iter_mut().for_each(|value| *value = *value * jacobian);
        Moments { origin, scale, exponents, values }
    }

    /// The integral of each member of the family, times the kernel.
    pub fn of(&self, family: &Family) -> Vec<f64> {
        let mut values = self.values.clone();
        let index: std::collections::HashMap<_, _> = self.exponents.iter().zip(0..).collect();
        for axis in 0..self.exponents[0].len() {
            let coefficients = family.coefficients(axis, self.origin.0[axis], self.scale);
            let changed = self.exponents.iter().map(|e| {
                let mut lower = e.clone();
                let term = |k: usize| {
                    lower[axis] = k;
                    coefficients[e[axis]][k] * values[index[&lower]]
                };
                (0..=e[axis]).map(term).sum::<Wide>()
            });
            values = changed.collect();
        }
        values.into_iter().map(Wide::round).collect()
    }
}
