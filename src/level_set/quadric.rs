//! Quadratic functions, and the affine charts that they are pulled back through.

use crate::math::vector::{Xyz, add, add_scaled, dot, vector};

/// A value and its gradient.
pub type Jet = (f64, Xyz);

/// The map x = origin + Σ y_k axes[k], from a line, a plane or space.
#[derive(Clone, Copy)]
pub struct Chart<const K: usize> {
    pub origin: Xyz,
    pub axes: [Xyz; K],
}

impl Chart<3> {
    pub const SPACE: Self =
        Self { origin: [0.0; 3], axes: [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]] };
}

impl<const K: usize> Chart<K> {
    #[inline(always)]
    pub fn at(&self, y: [f64; K]) -> Xyz {
        add(self.origin, self.step(y))
    }

    #[inline(always)]
    pub fn step(&self, y: [f64; K]) -> Xyz {
        (0..K).fold([0.0; 3], |sum, k| add_scaled(sum, y[k], self.axes[k]))
    }

    /// A gradient, in the chart's coordinates.
    #[inline(always)]
    pub fn slopes(&self, gradient: Xyz) -> [f64; K] {
        vector(|k| dot(gradient, self.axes[k]))
    }

    /// The chart with an origin and axes that are given in this one's coordinates.
    #[inline(always)]
    pub fn within<const N: usize>(&self, origin: [f64; K], axes: [[f64; K]; N]) -> Chart<N> {
        Chart { origin: self.at(origin), axes: axes.map(|axis| self.step(axis)) }
    }
}

/// value + gradient . x + x . hessian x / 2
#[derive(Clone, Copy)]
pub struct Quadric<const K: usize> {
    pub value: f64,
    pub gradient: [f64; K],
    pub hessian: [[f64; K]; K],
}

impl<const K: usize> Quadric<K> {
    pub const ZERO: Self = Self { value: 0.0, gradient: [0.0; K], hessian: [[0.0; K]; K] };

    /// The change of the gradient over a step.
    #[inline(always)]
    pub fn bend(&self, step: [f64; K]) -> [f64; K] {
        vector(|row| dot(self.hessian[row], step))
    }

    /// The value and gradient.
    #[inline(always)]
    pub fn at(&self, x: [f64; K]) -> (f64, [f64; K]) {
        let bend = self.bend(x);
        (self.value + dot(add_scaled(self.gradient, 0.5, bend), x), add(self.gradient, bend))
    }

    /// self + factor other
    pub fn plus(&self, factor: f64, other: &Self) -> Self {
        Self {
            value: self.value + factor * other.value,
            gradient: add_scaled(self.gradient, factor, other.gradient),
            hessian: std::array::from_fn(|row| add_scaled(self.hessian[row], factor, other.hessian[row])),
        }
    }
}

impl<const K: usize> Default for Quadric<K> {
    fn default() -> Self {
        Self::ZERO
    }
}

impl Quadric<3> {
    #[inline]
    pub fn on<const K: usize>(&self, chart: &Chart<K>) -> Quadric<K> {
        let (value, gradient) = self.at(chart.origin);
        Quadric {
            value,
            gradient: chart.slopes(gradient),
            hessian: chart.axes.map(|x| chart.slopes(self.bend(x))),
        }
    }
}
