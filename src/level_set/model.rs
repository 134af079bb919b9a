//! What can be proved about a level set on a convex set: it is a quadric there, but for a bounded remainder.

use super::quadric::Quadric;
use crate::math::bounds::Bounds;
use crate::math::vector::{add, add_scaled, dot, greater, lesser, scale, sub, unit, vector};

/// A box with orthonormal axes.
#[derive(Clone, Copy)]
pub struct Hull<const K: usize> {
    pub center: [f64; K],
    pub axes: [[f64; K]; K],
    pub radii: [f64; K],
}

impl<const K: usize> Hull<K> {
    /// In a plane it follows the longest side of the polygon; else it follows the coordinate axes.
    pub fn around(corners: &[[f64; K]]) -> Self {
        let mut axes: [[f64; K]; K] = std::array::from_fn(|row| vector(|column| f64::from(row == column)));
        if K == 2 {
            let sides = (0..corners.len()).map(|k| sub(corners[(k + 1) % corners.len()], corners[k]));
            let longest = sides.fold([0.0; K], |a, b| if dot(b, b) > dot(a, a) { b } else { a });
            if longest != [0.0; K] {
                axes[0] = unit(longest);
                axes[K - 1] = vector(|k| if k == 0 { -axes[0][K - 1] } else { axes[0][0] });
            }
        }
        let bounds = Bounds::<K>::of(corners.iter().map(|&x| vector(|k| dot(axes[k], x))));
        let turned = Self { center: [0.0; K], axes, radii: scale(bounds.sides(), 0.5) };
        Self { center: turned.step(bounds.middle()), ..turned }
    }

    /// The step of these lengths along the axes.
    pub fn step(&self, lengths: [f64; K]) -> [f64; K] {
        (0..K).fold([0.0; K], |sum, k| add_scaled(sum, lengths[k], self.axes[k]))
    }

    /// From the center to the middle of each side.
    pub fn arms(&self) -> [[f64; K]; K] {
        std::array::from_fn(|k| scale(self.axes[k], self.radii[k]))
    }
}

/// The sign of a level set on a set, where a value within the noise may count as either.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Sign {
    Negative,
    /// Nowhere above zero, but it may reach it.
    NotPositive,
    Zero,
    NotNegative,
    Unknown,
}

impl Sign {
    /// For values within the `slack` of this range.
    pub fn of_range([least, most]: [f64; 2], noise: f64, slack: f64) -> Self {
        match (least >= slack - noise, most <= noise - slack) {
            (true, true) => Self::Zero,
            (true, false) => Self::NotNegative,
            (false, true) if most + slack < -noise => Self::Negative,
            (false, true) => Self::NotPositive,
            (false, false) => Self::Unknown,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Model<const K: usize> {
    pub hull: Hull<K>,
    /// About the hull's center.
    pub quadric: Quadric<K>,
    /// Bounds on the remainder in the hull, and on its slope along each of the hull's axes.
    pub slack: f64,
    pub slope_slacks: [f64; K],
    /// A value within this of zero is zero.
    pub noise: f64,
}

impl<const K: usize> Model<K> {
    /// The quadric's value and gradient.
    #[inline(always)]
    pub fn at(&self, x: [f64; K]) -> (f64, [f64; K]) {
        self.quadric.at(sub(x, self.hull.center))
    }

    /// A bound on the remainder's derivative along a vector.
    #[inline(always)]
    pub fn slope_slack(&self, along: [f64; K]) -> f64 {
        (0..K).map(|k| self.slope_slacks[k] * dot(self.hull.axes[k], along).abs()).sum()
    }

    /// A model of self + factor other, which must have the same hull.
    pub fn plus(&self, factor: f64, other: &Self) -> Self {
        Self {
            hull: self.hull,
            quadric: self.quadric.plus(factor, &other.quadric),
            slack: self.slack + factor.abs() * other.slack,
            slope_slacks: add_scaled(self.slope_slacks, factor.abs(), other.slope_slacks),
            noise: self.noise + factor.abs() * other.noise,
        }
    }

    /// The quadric is a weighted mean of its blossom on the pairs of vertices, which so bounds it between them.
    pub fn sign(&self, vertices: &[[f64; K]]) -> Sign {
        let (mut least, mut most, margin) = (f64::INFINITY, f64::NEG_INFINITY, self.noise - self.slack);
        for (k, &x) in vertices.iter().enumerate() {
            let (value, gradient) = self.at(x);
            for &y in &vertices[k..] {
                let blossom = value + 0.5 * dot(gradient, sub(y, x));
                (least, most) = (lesser(least, blossom), greater(most, blossom));
            }
            if least < -margin && most > margin {
                return Sign::Unknown;
            }
        }
        Sign::of_range([least, most], self.noise, self.slack)
    }

    /// The model whose quadric has these derivatives in the hull's own coordinates, which run from -1 to 1.
    /// The slope slacks are in those coordinates too.
    pub fn from_unit(
        hull: Hull<K>,
        own: &Quadric<K>,
        slack: f64,
        slope_slacks: [f64; K],
        noise: f64,
    ) -> Self {
        let inverses: [f64; K] = vector(|k| if hull.radii[k] > 0.0 { 1.0 / hull.radii[k] } else { 0.0 });
        let turn = |slopes: [f64; K]| hull.step(vector(|k| slopes[k] * inverses[k]));
        let half_turned = own.hessian.map(turn);
        let hessian = std::array::from_fn(|row| turn(vector(|k| half_turned[k][row])));
        let quadric = Quadric { value: own.value, gradient: turn(own.gradient), hessian };
        Self { hull, quadric, slack, slope_slacks: vector(|k| slope_slacks[k] * inverses[k]), noise }
    }

    /// The corner of the hull that is high on the axes that are the bits of `number`.
    pub fn corner(&self, number: usize) -> [f64; K] {
        let radii = self.hull.radii;
        add(
            self.hull.center,
            self.hull.step(vector(|k| if number >> k & 1 == 1 { radii[k] } else { -radii[k] })),
        )
    }
}
