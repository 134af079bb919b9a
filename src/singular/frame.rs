//! The local coordinates in which singular rules are made, and the way back to the caller's.

use crate::host::limits::MAX_DIM;
use crate::math::bounds::{Bounds, round_off};
use crate::math::vector::{Point, add, dot, lerp, max_norm, norm, sub, vector};
use crate::region::Shape;
use crate::sweep::Options;
use crate::sweep::singularity::Singularity;

/// Coordinates whose origin is a point of the set near the region, or else is `gap` away from one.
#[derive(Clone, Copy)]
pub struct Frame<'a> {
    pub set: &'a Singularity,
    pub origin: Point,
    pub gap: Point,
    /// A set this close to a vertex, an edge or a face is on it.
    pub snap: f64,
    /// The same for a solid, if the tolerance is too fine for that. Each sector that moves the set onto itself
    /// disagrees with those that do not, and a cone that is left out loses its volume.
    pub fine_snap: f64,
    pub kernel_in_weights: bool,
}

impl<'a> Frame<'a> {
    pub fn new(set: &'a Singularity, options: &Options, shape: Shape) -> Self {
        let bounds = shape.bounds();
        let offset = sub(bounds.low, set.point);
        let (along, extent) = (sub(offset, set.across(&offset)), bounds.extent());
        // The given point is exactly on the set, and any other only to its rounding.
        let origin = if max_norm(along) <= 2.0 * extent { set.point } else { add(set.point, along) };
        let reach = max_norm(bounds.reach()).max(max_norm(set.point)).max(extent);
        let snap = round_off(reach, extent);
        let fine_snap = snap.min(extent * (0.01 * options.tolerance).max(16.0 * f64::EPSILON));
        Self {
            set,
            origin,
            gap: Point::default(),
            snap,
            fine_snap,
            kernel_in_weights: options.kernel_in_weights,
        }
    }

    /// Moves the origin into the bounds, so that the thin side of a cell keeps its digits. Only flags allow for that.
    pub fn moved_into(self, bounds: &Bounds<MAX_DIM>) -> Self {
        let origin = vector(|axis| self.origin[axis].clamp(bounds.low[axis], bounds.high[axis]));
        Self { origin, gap: sub(origin, self.origin), ..self }
    }

    /// The offset of a point of the frame from the set.
    #[inline]
    pub fn across(&self, x: &Point) -> Point {
        self.set.across(&add(*x, self.gap))
    }

    #[inline]
    pub fn kernel(&self, x: &Point) -> f64 {
        let across = self.across(x);
        self.set.kernel(dot(across, across))
    }

    /// A bound from below on the kernel within the bounds.
    pub fn least_kernel(&self, bounds: &Bounds<MAX_DIM>) -> f64 {
        let farthest = self.set.distance(&bounds.middle()) + 0.5 * norm(bounds.sides());
        self.set.kernel(farthest * farthest)
    }

    /// The caller's point and weight for a local point whose weight holds the kernel. A point that rounding
    /// would put on the set moves towards `refuge`; one that cannot get off it has no weight.
    #[inline]
    pub fn finish(&self, x: &Point, weight: f64, refuge: &Point) -> (Point, f64) {
        let (mut point, mut step) = (add(self.origin, *x), f64::EPSILON);
        loop {
            let offset = sub(point, self.set.point);
            let across = self.set.across(&offset);
            let (square, blur) = (
                dot(across, across),
                if self.set.is_point() { 1e-40 * self.snap } else { 2.0 * f64::EPSILON * max_norm(offset) },
            );
            if square > blur * blur {
                if self.kernel_in_weights {
                    return (point, weight);
                }
                // Far along a line or plane, a small distance has lost digits.
                let is_coarse = square < 1e-4 * dot(offset, offset);
                let square = if is_coarse { self.set.exact_square(&point) } else { square };
                return (point, weight / self.set.kernel(square));
            }
            if step > 1.0 {
                return (point, 0.0);
            }
            (point, step) = (add(self.origin, lerp(*x, *refuge, step)), 2.0 * step);
        }
    }
}
