//! The kernel in double-double arithmetic, and one-dimensional rules for it.

use std::sync::LazyLock;

use super::place::{Place, across};
use super::space::Vector;
use crate::support::oracle::gauss_legendre;
use crate::support::wide::{Wide, wide};

/// Lengths below this are the arithmetic's own noise.
pub const ZERO: f64 = 1e-28;

type Gauss = Vec<(Wide, Wide)>;

static PANEL_RULES: LazyLock<Vec<Gauss>> = LazyLock::new(|| (12..=22).map(gauss_legendre).collect());
static END_RULE: LazyLock<Gauss> = LazyLock::new(|| gauss_legendre(64));

/// Beta is a whole number of tenths, so that the kernel is a power of a root.
fn tenths(beta: f64) -> usize {
    assert!((10.0 * beta - (10.0 * beta).round()).abs() < 1e-14, "beta {beta}");
    (10.0 * beta).round() as usize
}

pub fn exact_beta(beta: f64) -> Wide {
    wide(tenths(beta) as f64) / wide(10.0)
}

fn power(x: Wide, n: usize) -> Wide {
    match n {
        0 => wide(1.0),
        1 => x,
        _ if n % 2 == 1 => x * power(x * x, n / 2),
        _ => power(x * x, n / 2),
    }
}

/// A point of a segment: its parameter, its weight and its squared distance from the set.
pub struct Node {
    pub t: Wide,
    pub weight: Wide,
    pub squared: Wide,
}

/// The set passes through the origin.
pub struct Kernel {
    pub basis: Vec<Vector>,
    pub beta: Wide,
    pub degree: usize,
    pub gauss: &'static Gauss,
    tenths: usize,
    /// Equally spaced points, each with the coefficients of its Lagrange polynomial.
    pub lagrange: Vec<(Wide, Vec<Wide>)>,
}

impl Kernel {
    pub fn new(set: &Place, degree: usize) -> Kernel {
        let at = |i: usize| wide((2 * i + 1) as f64) / wide((2 * degree + 2) as f64);
        let polynomial = |i: usize| {
            let mut c = vec![wide(1.0)];
            for j in (0..=degree).filter(|&j| j != i) {
                c.insert(0, wide(0.0));
                for k in 0..c.len() {
                    c[k] = (c[k] - at(j) * c.get(k + 1).copied().unwrap_or_default()) / (at(i) - at(j));
                }
            }
            (at(i), c)
        };
        Kernel {
            basis: set.basis.clone(),
            beta: exact_beta(set.beta),
            degree,
            gauss: &PANEL_RULES[degree],
            tenths: tenths(set.beta),
            lagrange: (0..=degree).map(polynomial).collect(),
        }
    }

    /// The part of `x` that is orthogonal to the set.
    pub fn across(&self, x: Vector) -> Vector {
        across(x, &self.basis)
    }

    /// The kernel at a squared distance: a power of its -1/20th power, which takes one Newton step.
    pub fn at(&self, squared: Wide) -> Wide {
        let root = wide(squared.round().powf(-0.05));
        let excess = (power(root, 20) * squared - wide(1.0)).round();
        power(root - root * wide(excess / 20.0), self.tenths)
    }

    pub fn holds(&self, x: Vector) -> bool {
        self.across(x).length() < ZERO
    }

    /// Where the segment from `a` to `b` passes through the set.
    pub fn crossing(&self, a: Vector, b: Vector) -> Option<Wide> {
        let (start, slope) = (self.across(a), self.across(b - a));
        if let Some(end) = [a, b].iter().position(|&x| self.holds(x)) {
            return Some(wide(end as f64));
        }
        let nearest = -start.dot(slope) / slope.dot(slope);
        let reached = nearest.round() > 0.0 && (nearest - wide(1.0)).round() < 0.0;
        (reached && (start + slope * nearest).length() < ZERO).then_some(nearest)
    }

    /// A rule on [0, 1] for whatever is as smooth as the kernel is along the segment from `a` to `b`.
    pub fn graded(&self, a: Vector, b: Vector) -> Vec<Node> {
        let (start, slope) = (self.across(a), self.across(b - a));
        let (speed, mut nodes) = (slope.length(), Vec::new());
        if let Some(crossing) = self.crossing(a, b) {
            return self.through_the_set(crossing, slope.dot(slope));
        }
        let mut panels = vec![(wide(0.0), 1.0)];
        while let Some((from, width)) = panels.pop() {
            let middle = from + wide(width / 2.0);
            if (start + slope * middle).length() < 1.49 * width * speed {
                assert!(width > 1e-32, "the segment touches the set");
                panels.extend([(from, width / 2.0), (middle, width / 2.0)]);
                continue;
            }
            nodes.extend(self.gauss.iter().map(|&(t, weight)| {
                let t = from + t * wide(width);
                let x = start + slope * t;
                Node { t, weight: weight * wide(width), squared: x.dot(x) }
            }));
        }
        nodes
    }

    /// On each side of the crossing, an offset of xi^10 leaves a polynomial.
    fn through_the_set(&self, crossing: Wide, speed_squared: Wide) -> Vec<Node> {
        assert!(self.tenths < 10, "the kernel is not integrable along the segment");
        let sides = [(-crossing, -1.0), (wide(1.0) - crossing, 1.0)];
        let side = |(reach, sign): (Wide, f64)| {
            END_RULE.iter().map(move |&(xi, weight)| {
                let offset = reach * power(xi, 10);
                let weight = weight * reach * wide(10.0 * sign) * power(xi, 9);
                Node { t: crossing + offset, weight, squared: offset * offset * speed_squared }
            })
        };
        sides.into_iter().filter(|(reach, _)| reach.round() != 0.0).flat_map(side).collect()
    }

    /// Adds `weight` times each power of `t` to `sums`.
    pub fn add_powers(sums: &mut [Wide], t: Wide, mut weight: Wide) {
        for sum in sums {
            *sum += weight;
            weight = weight * t;
        }
    }

    /// The points and weights that give these integrals of 1, t, t^2, ...
    pub fn rule_for(&self, moments: Vec<Wide>) -> impl Iterator<Item = (Wide, Wide)> {
        self.lagrange.iter().map(move |(t, c)| (*t, c.iter().zip(&moments).map(|(&c, &m)| c * m).sum()))
    }
}
