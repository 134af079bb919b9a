//! Keeps the rounding of a rule's points from costing it its tolerance.
//!
//! Far from zero, an ulp can change a polynomial by more than the tolerance, and a small rule has too few points
//! for that to average out. A heavy point is then shared among the doubles round it, so that their mean is exact.

use crate::host::limits::MAX_DIM;
use crate::index::sort::CompactSort;
use crate::math::bounds::Bounds;
use crate::math::sum::two_sum;
use crate::math::vector::Point;
use crate::region::Shape;
use crate::sweep::Options;

/// Where rounding is as large as the tolerance, this many points average it out.
const ENOUGH_POINTS: f64 = 200.0;

/// A cell with coarser coordinates than this, for its size, has no room to move its points.
const COARSEST: f64 = 1e-9;

#[derive(Clone, Copy)]
pub struct Spread {
    /// A point that stands for more than this measure is heavy.
    heavy: f64,
}

impl Spread {
    pub fn new(shape: Shape, bounds: &Bounds<MAX_DIM>, options: &Options) -> Self {
        let grain = bounds.grain();
        let margin = options.tolerance / (options.degree as f64 * grain);
        let is_needed = margin < 2.0
            && grain < COARSEST
            && shape.patches.is_none()
            && options.orders(shape.dim()).is_none();
        Self {
            heavy: if is_needed {
                shape.cell.measure().abs() * margin.powi(2) / ENOUGH_POINTS
            } else {
                f64::INFINITY
            },
        }
    }

    #[inline]
    pub fn is_needed(self) -> bool {
        self.heavy < f64::INFINITY
    }

    pub fn is_heavy(self, measure: f64) -> bool {
        measure.abs() > self.heavy
    }

    /// The corners of the simplex of doubles that holds origin + x, with their barycentric shares.
    pub fn neighbours(origin: &Point, x: &Point) -> impl Iterator<Item = (Point, f64)> + use<> {
        // For each axis: how far the point lies towards the second nearest double, the axis, and that double.
        let (mut point, mut steps) = (Point::default(), [(0.0, 0, 0.0); MAX_DIM]);
        for axis in 0..MAX_DIM {
            let (nearest, lost) = two_sum(origin[axis], x[axis]);
            let other = if lost < 0.0 { nearest.next_down() } else { nearest.next_up() };
            (point[axis], steps[axis]) = (nearest, (lost / (other - nearest), axis, other));
        }
        steps.quicksort_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
        let mut left = 1.0;
        let corners = steps.into_iter().chain([(0.0, 0, 0.0)]).map(move |(fraction, axis, other)| {
            let corner = (point, std::mem::replace(&mut left, fraction) - fraction);
            point[axis] = other;
            corner
        });
        corners.filter(|&(_, share)| share > 0.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::vector::fit;

    #[test]
    fn the_mean_of_the_neighbours_is_the_point_that_doubles_cannot_hold() {
        let (origin, x): (Point, Point) = (fit(&[1000.0, -3e6, 0.0]), fit(&[0.1, 0.7, 0.3]));
        let neighbours: Vec<_> = Spread::neighbours(&origin, &x).collect();
        assert_eq!(neighbours.len(), 3);
        for axis in 0..3 {
            let mean: f64 =
                neighbours.iter().map(|(point, share)| share * (point[axis] - origin[axis])).sum();
            assert!((mean - x[axis]).abs() < 3e-16, "{mean}");
        }
    }
}
