//! The point of a subregion that is nearest to a point in space, in any kind of chart.

use super::charts::Charts;
use super::subregion::Subregion;
use crate::host::error::Result;
use crate::host::limits::MAX_DIM;
use crate::host::scratch::scratch_list;
use crate::math::vector::{Point, add_scaled, dot, fit, greater, lesser, norm, scale, sub, vector};

/// A place keeps at least this share of a side from the border, where a chart may collapse.
const LEAST_INSET: f64 = 1e-6;
/// And at most this, about that of the outermost Gauss node.
const MOST_INSET: f64 = 5e-3;

const MAX_STEPS: usize = 12;
const N_SWEEPS: usize = 24;
/// The share of a side over which slopes are taken.
const NUDGE: f64 = 1e-3;

/// Maps places of a subregion's own unit cube into space.
pub fn map_places(charts: &Charts, subregion: &Subregion, places: &mut [Point]) -> Result {
    let (mut coords, mut weights) = (scratch_list!(f64), scratch_list!(f64));
    charts.map(
        subregion.chart,
        places.iter().map(|u| (subregion.place(u), 1.0)),
        &mut coords,
        &mut weights,
    )?;
    places.iter_mut().zip(coords.chunks(subregion.dim)).for_each(|(place, x)| *place = fit(x));
    Ok(())
}

/// The place in the subregion's own unit cube, and in space, by Gauss-Newton steps that end at the given `precision`.
/// The place keeps about that far inside, so that rounding cannot put it out of the region.
pub fn nearest(
    charts: &Charts,
    subregion: &Subregion,
    goal: Point,
    precision: f64,
) -> Result<(Point, Point)> {
    let dim = subregion.dim;
    let inset: Point = vector(|axis| {
        greater(LEAST_INSET, lesser(MOST_INSET, precision / subregion.length(axis).max(f64::MIN_POSITIVE)))
    });
    let (mut u, mut best) = ([0.5; MAX_DIM], (f64::INFINITY, [0.5; MAX_DIM], goal));
    for _ in 0..MAX_STEPS {
        let nudges: Point = vector(|axis| NUDGE.copysign(0.5 - u[axis]));
        let mut points = [u; MAX_DIM + 1];
        (0..dim).for_each(|axis| points[axis][axis] += nudges[axis]);
        map_places(charts, subregion, &mut points[..=dim])?;
        let (x, offset) = (points[dim], sub(goal, points[dim]));
        if norm(offset) < best.0 {
            best = (norm(offset), u, x);
        }
        // The bounded linear problem is solved an axis at a time, which a collapsed axis does not upset.
        let mut left = offset;
        let slopes: [Point; MAX_DIM] =
            std::array::from_fn(|axis| scale(sub(points[axis], x), 1.0 / nudges[axis]));
        for axis in (0..N_SWEEPS).flat_map(|_| 0..dim) {
            let step = dot(left, slopes[axis]) / dot(slopes[axis], slopes[axis]);
            if step.is_finite() {
                let next = (u[axis] + step).clamp(inset[axis], 1.0 - inset[axis]);
                left = add_scaled(left, u[axis] - next, slopes[axis]);
                u[axis] = next;
            }
        }
        if norm(sub(left, offset)) <= precision {
            break;
        }
    }
    Ok((best.1, best.2))
}
