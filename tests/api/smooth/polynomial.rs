//! Polynomials as the tests write and evaluate them.

use std::collections::BTreeMap;
use std::ops::{Add, Mul, Sub};

use crate::support::*;

#[derive(Clone, Debug, Default)]
pub struct Polynomial(pub BTreeMap<[i32; 3], f64>);

pub fn constant(value: f64) -> Polynomial {
    Polynomial([([0; 3], value)].into())
}

/// The coordinates, less those of a point.
pub fn about(center: [f64; 3]) -> [Polynomial; 3] {
    [0, 1, 2].map(|axis| Polynomial([([0, 1, 2].map(|k| i32::from(k == axis)), 1.0)].into()) + -center[axis])
}

pub fn sphere(center: &[f64], radius: f64) -> Polynomial {
    let steps = about(padded(center));
    steps[..center.len()].iter().fold(constant(-radius * radius), |sum, x| sum + x.squared())
}

/// Of radii 0.7 and 0.3, about the z axis.
pub fn torus() -> Polynomial {
    (sphere(&[0.0; 3], 0.3) + 0.49).squared() - sphere(&[0.0; 2], 0.0) * 1.96
}

impl Polynomial {
    /// With coefficients from -1 to 1, on the exponents that are kept.
    pub fn random(dim: usize, rng: &mut Rng, keep: impl Fn([i32; 3]) -> bool) -> Polynomial {
        let all = (0..5i32.pow(dim as u32)).map(|n| [n % 5, n / 5 % 5, n / 25]).filter(|&own| keep(own));
        Polynomial(all.map(|exponents| (exponents, 2.0 * rng.f64() - 1.0)).collect())
    }

    pub fn squared(&self) -> Polynomial {
        self.clone() * self.clone()
    }

    pub fn at(&self, x: &[f64]) -> (f64, [f64; 3]) {
        let term = |e: [i32; 3]| x.iter().zip(e).map(|(x, e)| x.powi(e.max(0))).product::<f64>();
        let (mut value, mut gradient) = (0.0, [0.0; 3]);
        for (&exponents, coefficient) in &self.0 {
            value += coefficient * term(exponents);
            for axis in (0..3).filter(|&axis| exponents[axis] > 0) {
                let mut lower = exponents;
                lower[axis] -= 1;
                gradient[axis] += coefficient * f64::from(exponents[axis]) * term(lower);
            }
        }
        (value, gradient)
    }

    pub fn level_set(&self, dim: usize) -> LevelSet {
        self.placed(&vec![0.0; dim], 1.0)
    }

    /// As a polynomial in (x - center) / scale.
    pub fn placed(&self, center: &[f64], scale: f64) -> LevelSet {
        let (dim, degree) =
            (center.len(), self.0.keys().map(|own| own.iter().sum::<i32>()).max().unwrap() as usize);
        let (mut own, mut terms) = (LevelSet::new(), vec![0.0; n_monomials(dim, degree)]);
        for (exponents, coefficient) in &self.0 {
            terms[unsafe { sbc_monomial_index(dim as i32, exponents.as_ptr()) } as usize] = *coefficient;
        }
        own.set_polynomial(dim, degree, Some(center), scale, &terms).unwrap();
        own
    }
}

impl Add for Polynomial {
    type Output = Self;
    fn add(mut self, other: Self) -> Self {
        other.0.into_iter().for_each(|(exponents, term)| *self.0.entry(exponents).or_default() += term);
        self
    }
}

impl Add<f64> for Polynomial {
    type Output = Self;
    fn add(self, other: f64) -> Self {
        self + constant(other)
    }
}

impl Sub for Polynomial {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + other * -1.0
    }
}

impl Mul for Polynomial {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        let pairs = self.0.iter().flat_map(|a| other.0.iter().map(move |b| (a, b)));
        pairs
            .map(|(a, b)| Polynomial([([0, 1, 2].map(|k| a.0[k] + b.0[k]), a.1 * b.1)].into()))
            .fold(Self::default(), Add::add)
    }
}

impl Mul<f64> for Polynomial {
    type Output = Self;
    fn mul(self, other: f64) -> Self {
        self * constant(other)
    }
}
