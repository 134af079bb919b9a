//! One box of a chart, with a product of Gauss rules, and how it is refined.

use super::legendre::HIGHEST_ORDER;
use crate::host::limits::MAX_DIM;
use crate::math::bounds::Bounds;
use crate::math::subcube::Subcube;
use crate::math::vector::{Point, vector};
use crate::reference::gauss;

/// An error is capped, so that it fits an `f32`.
const MOST_EXCESS: f64 = 1e30;
/// Nodes of a side that is a smaller share of its place would be rounded onto each other.
const NARROWEST_SHARE: f64 = 1e-13;
/// At zero the halving stops here, before the weights underflow.
const NARROWEST_SIDE: f64 = 1e-100;
/// An axis with this share of the worst one's error would be next, so its order rises in the same step.
const WORTH_RAISING: f32 = 0.05;

const ORDERS: [u8; 8] = [1, 2, 3, 4, 6, 8, HIGH_ORDER, HIGHEST_ORDER as u8];
/// By dimension: high enough to show how fast the coefficients fall, and lower where each order costs more points.
const FIRST_ORDERS: [u8; MAX_DIM] = [12, 8, 6, 6, 4, 4, 4, 4];
/// The last but one. A half starts from it at most, so that its order can still rise once.
const HIGH_ORDER: u8 = 12;
const MAX_POINTS: u64 = 1 << 18;

/// Where a subregion lies in space.
#[derive(Clone, Copy, Default)]
pub struct Footprint {
    pub bounds: Bounds<MAX_DIM>,
    /// The mean distance between the nodes along each axis.
    pub spacings: Point,
    /// The sum of the magnitudes of the weights.
    pub measure: f64,
}

#[derive(Clone, Copy)]
pub struct Subregion {
    pub chart: usize,
    pub dim: usize,
    pub cube: Subcube,
    pub orders: [u8; MAX_DIM],
    /// For each axis: its error in units of what is allowed, and whether its coefficients fall fast.
    pub errors: [f32; MAX_DIM],
    pub is_smooth: [bool; MAX_DIM],
    pub footprint: Footprint,
    /// It was evaluated after the borders were last probed.
    pub is_new: bool,
}

impl Subregion {
    /// The order to start with if each chart may have `budget` points; 0 if none fits.
    pub fn first_order(dim: usize, budget: u64) -> u8 {
        let wanted = FIRST_ORDERS[dim - 1];
        ORDERS
            .into_iter()
            .rfind(|&order| order <= wanted && u64::from(order).pow(dim as u32) <= budget)
            .unwrap_or(0)
    }

    pub fn whole(chart: usize, dim: usize, order: u8) -> Self {
        let orders = std::array::from_fn(|axis| if axis < dim { order } else { 1 });
        Self {
            chart,
            dim,
            cube: Subcube::WHOLE,
            orders,
            errors: [0.0; MAX_DIM],
            is_smooth: [true; MAX_DIM],
            footprint: Footprint::default(),
            is_new: true,
        }
    }

    pub fn len(&self) -> u64 {
        self.orders.iter().map(|&order| u64::from(order)).product()
    }

    /// The faces that lie inside the chart: each one's axis, and whether it is the upper.
    pub fn cuts(&self) -> impl Iterator<Item = (usize, bool)> {
        let faces = (0..self.dim).flat_map(|axis| [(axis, false), (axis, true)]);
        faces.filter(|&(axis, is_upper)| self.cube.at(axis, is_upper.into()) != f64::from(is_upper))
    }

    /// The most evaluations that it takes: its nodes, and a sample at each cut.
    pub fn cost(&self) -> u64 {
        self.len() + self.cuts().count() as u64
    }

    /// From the subregion's own unit cube to the chart's.
    pub fn place(&self, own: &Point) -> Point {
        vector(|axis| self.cube.at(axis, own[axis]))
    }

    /// A node's place in the subregion's own unit cube.
    pub fn own_place(&self, mut node: usize) -> Point {
        self.orders.map(usize::from).map(|order| {
            let along = node % order;
            node /= order;
            gauss::cached(order, 0)[along].t
        })
    }

    pub fn holds(&self, t: &Point) -> bool {
        (0..self.dim).all(|axis| self.cube.low[axis] <= t[axis] && t[axis] <= self.cube.at(axis, 1.0))
    }

    /// About its length in space along an axis.
    pub fn length(&self, axis: usize) -> f64 {
        self.footprint.spacings[axis] * f64::from(self.orders[axis])
    }

    pub fn mean_length(&self) -> f64 {
        (0..self.dim).map(|axis| self.length(axis)).product::<f64>().powf(1.0 / self.dim as f64)
    }

    pub fn is_halved(&self) -> bool {
        self.cube.sides.iter().any(|&side| side < 1.0)
    }

    /// Whether it was refined as far as one that holds a peak would be.
    pub fn is_detailed(&self) -> bool {
        self.is_halved() || self.orders.iter().any(|&order| order >= HIGH_ORDER)
    }

    /// Notes an error along an axis, in units of what is allowed, if it is the worst there.
    pub fn charge(&mut self, axis: usize, excess: f64, is_smooth: bool) {
        if excess > f64::from(self.errors[axis]) {
            (self.errors[axis], self.is_smooth[axis]) = (excess.min(MOST_EXCESS) as f32, is_smooth);
        }
    }

    fn worst_axis(&self) -> usize {
        (0..self.dim).fold(0, |worst, axis| if self.errors[axis] > self.errors[worst] { axis } else { worst })
    }

    pub fn can_refine(&self) -> bool {
        let axis = self.worst_axis();
        self.cube.sides[axis] > (NARROWEST_SHARE * self.cube.low[axis]).max(NARROWEST_SIDE)
    }

    /// The same box with higher orders, or else its two halves.
    pub fn refined(&self) -> (Self, Option<Self>) {
        let (worst, mut first) = (self.worst_axis(), *self);
        for axis in [worst].into_iter().chain((0..self.dim).filter(|&axis| axis != worst)) {
            let higher = ORDERS.into_iter().find(|&order| order > self.orders[axis]);
            let fits =
                |order: &u8| first.len() / u64::from(self.orders[axis]) * u64::from(*order) <= MAX_POINTS;
            match higher.filter(|order| self.is_smooth[axis] && fits(order)) {
                Some(order) if self.errors[axis] >= WORTH_RAISING * self.errors[worst] => {
                    first.orders[axis] = order
                }
                None if axis == worst => {
                    first.orders[axis] = self.orders[axis].min(HIGH_ORDER);
                    let [lower, upper] = self.cube.halves(axis);
                    return (Self { cube: lower, ..first }, Some(Self { cube: upper, ..first }));
                }
                _ => {}
            }
        }
        (first, None)
    }
}
