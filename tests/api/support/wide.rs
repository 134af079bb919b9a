//! Double-double arithmetic: about 32 digits, so that the oracle's own round-off never counts.

use std::iter::Sum;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub};

#[derive(Clone, Copy, Debug, Default)]
pub struct Wide(f64, f64);

pub fn wide(x: f64) -> Wide {
    Wide(x, 0.0)
}

impl Wide {
    pub fn round(self) -> f64 {
        self.0 + self.1
    }

    pub fn powi(self, n: usize) -> Wide {
        (0..n).fold(wide(1.0), |product, _| product * self)
    }

    pub fn sqrt(self) -> Wide {
        let first = self.0.sqrt();
        if first == 0.0 {
            return wide(0.0);
        }
        normalise(first, (self - wide(first) * wide(first)).0 / (2.0 * first))
    }
}

fn normalise(high: f64, low: f64) -> Wide {
    let sum = high + low;
    Wide(sum, low - (sum - high))
}

/// Veltkamp's split, since `mul_add` is a function call on a baseline x86-64.
fn halves(x: f64) -> (f64, f64) {
    let t = 134_217_729.0 * x;
    let high = t - (t - x);
    (high, x - high)
}

impl Add for Wide {
    type Output = Wide;
    fn add(self, other: Wide) -> Wide {
        let sum = self.0 + other.0;
        let part = sum - self.0;
        normalise(sum, (self.0 - (sum - part)) + (other.0 - part) + (self.1 + other.1))
    }
}

impl Mul for Wide {
    type Output = Wide;
    fn mul(self, other: Wide) -> Wide {
        let product = self.0 * other.0;
        let ((a, b), (c, d)) = (halves(self.0), halves(other.0));
        let error = ((a * c - product) + a * d + b * c) + b * d;
        normalise(product, error + (self.0 * other.1 + self.1 * other.0))
    }
}

impl Div for Wide {
    type Output = Wide;
    fn div(self, other: Wide) -> Wide {
        let first = self.0 / other.0;
        normalise(first, (self - other * wide(first)).0 / other.0)
    }
}

impl Neg for Wide {
    type Output = Wide;
    fn neg(self) -> Wide {
        Wide(-self.0, -self.1)
    }
}

impl Sub for Wide {
    type Output = Wide;
    fn sub(self, other: Wide) -> Wide {
        self + -other
    }
}

impl AddAssign for Wide {
    fn add_assign(&mut self, other: Wide) {
        *self = *self + other;
    }
}

impl Sum for Wide {
    fn sum<I: Iterator<Item = Wide>>(terms: I) -> Wide {
        terms.fold(Wide::default(), Add::add)
    }
}

/// A sum that loses nothing to its length or to cancellation.
pub fn exact_sum(terms: impl IntoIterator<Item = f64>) -> f64 {
    terms.into_iter().map(wide).sum::<Wide>().round()
}
