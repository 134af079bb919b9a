//! How far stored coordinates may be from those that were meant.

use super::Cell;
use crate::math::vector::max_norm;

/// As a share of the largest coordinate: two copies of a vertex that were printed to six digits are within it.
pub const STORED: f64 = 3e-5;

/// As a share of the thickness, so that no gap is closed by flattening the cell.
const OF_THICKNESS: f64 = 1e-2;

/// `reach` is the largest coordinate. `thickness` is dim times the measure over the area of the boundary: the
/// radius, for a ball or a cube.
pub fn allowance(reach: f64, thickness: f64) -> f64 {
    (STORED * reach).min(OF_THICKNESS * thickness)
}

impl Cell {
    /// The widest gap or fold that the rounding of stored coordinates can explain.
    pub fn allowance(&self) -> f64 {
        if self.inherited_allowance > 0.0 {
            return self.inherited_allowance;
        }
        let (content, bounds) = (self.fan.jacobians.iter().sum::<f64>().abs(), self.bounds());
        let thickness = if content == 0.0 { 0.0 } else { content / self.boundary_size() };
        allowance(max_norm(bounds.reach()), thickness).max(4.0 * bounds.round_off())
    }

    /// A side may be thinner than a fold of its parent. If it holds little else, it is empty and not negative.
    #[cold]
    pub fn inherit_allowance(&mut self, allowance: f64) {
        self.inherited_allowance = allowance;
        let is_fold = || -self.measure() <= allowance * self.boundary_size() / 2.0;
        if self.measure() < 0.0 && !self.is_as_given && is_fold() {
            self.fan.empty();
        }
    }
}
