//! The local coordinates in which singular rules are made, and the way back to the caller's.

use crate::host::limits::MAX_DIM;
use crate::math::bounds::{Bounds, round_off};
use crate::math::vector::{Point, add, dot, fit, lerp, max_norm, norm, sub, vector};
use crate::sweep::Options;
use crate::sweep::singularity::Singularity;

/// Moving the set onto a solid may cost this share of the tolerance.
const MOVE_SHARE: f64 = 0.01;
/// A smaller share of the extent is lost in the rounding of the frame's own coordinates.
const FINEST_RESOLUTION: f64 = 16.0 * f64::EPSILON;
/// An offset from a point is exact, so it need only be this many resolutions, which keeps the kernel finite.
pub const NEAREST: f64 = 1e-40;
/// A squared distance below this share of the squared offset has lost two digits, and is found again exactly.
pub const COARSE_SQUARE: f64 = 1e-4;

/// Coordinates whose origin is a point of the set near the region, or else is `gap` away from one.
#[derive(Clone, Copy)]
pub struct SourceFrame<'a> {
    pub set: &'a Singularity,
    pub origin: Point,
    pub gap: Point,
    /// A set this close to a vertex, an edge or a face is on it.
    pub resolution: f64,
    /// The same for a solid, if the tolerance is too fine for that. Each sector that moves the set onto itself
    /// disagrees with those that do not, and a cone that is left out loses its volume.
    pub fine_resolution: f64,
    pub kernel_in_weights: bool,
}

impl<'a> SourceFrame<'a> {
    pub fn new(set: &'a Singularity, options: &Options, bounds: &Bounds<MAX_DIM>) -> Self {
        let offset = sub(bounds.low, set.point);
        let (along, extent) = (sub(offset, set.across(&offset)), bounds.extent());
        // The given point is exactly on the set, and any other only to its rounding.
        let origin = if max_norm(along) <= 2.0 * extent { set.point } else { add(set.point, along) };
        let reach = max_norm(bounds.reach()).max(max_norm(set.point)).max(extent);
        let resolution = round_off(reach, extent);
        let fine_resolution =
            resolution.min(extent * (MOVE_SHARE * options.tolerance).max(FINEST_RESOLUTION));
        Self {
            set,
            origin,
            gap: Point::default(),
            resolution,
            fine_resolution,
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
    pub fn across<const N: usize>(&self, x: &[f64; N]) -> [f64; N] {
        self.set.across(&add(*x, fit(&self.gap)))
    }

    #[inline]
    pub fn kernel<const N: usize>(&self, x: &[f64; N]) -> f64 {
        let across = self.across(x);
        self.set.kernel(dot(across, across))
    }

    /// A point that is this far inside a wall stays inside when it is rounded.
    #[inline]
    pub fn wall_margin(&self) -> f64 {
        0.5 * self.resolution
    }

    /// A bound from below on the kernel within the bounds.
    pub fn least_kernel(&self, bounds: &Bounds<MAX_DIM>) -> f64 {
        let farthest = self.set.distance(&bounds.middle()) + 0.5 * norm(bounds.sides());
        self.set.kernel(farthest * farthest)
    }

    /// The caller's point and weight for a local point whose weight holds the kernel. A point that rounding
    /// would put on the set moves towards `inner_point`; one that cannot get off it has no weight.
    #[inline]
    pub fn finish(&self, x: &Point, weight: f64, inner_point: &Point) -> (Point, f64) {
        let (mut point, mut step) = (add(self.origin, *x), f64::EPSILON);
        loop {
            let offset = sub(point, self.set.point);
            let across = self.set.across(&offset);
            let (square, rounding) = (
                dot(across, across),
                if self.set.is_point() {
                    NEAREST * self.resolution
                } else {
                    2.0 * f64::EPSILON * max_norm(offset)
                },
            );
            if square > rounding * rounding {
                if self.kernel_in_weights {
                    return (point, weight);
                }
                // Far along a line or plane, a small distance has lost digits.
                let is_coarse = square < COARSE_SQUARE * dot(offset, offset);
                let square = if is_coarse { self.set.exact_square(&point) } else { square };
                return (point, weight / self.set.kernel(square));
            }
            if step > 1.0 {
                return (point, 0.0);
            }
            (point, step) = (add(self.origin, lerp(*x, *inner_point, step)), 2.0 * step);
        }
    }
}
