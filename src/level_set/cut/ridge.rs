//! Traces that touch zero along a curve, as a torus's does on a plane that rests on it.
//!
//! No bound with a remainder can show that such a trace keeps its sign. But if it is convex across the ridge, and its
//! extreme is zero to rounding at several stations, that is no accident.

use super::band::Trace;
use crate::host::error::Result;
use crate::level_set::model::{Model, Sign};
use crate::math::bounds::range;
use crate::math::eigen::eigenvectors;
use crate::math::vector::{add_scaled, dot, norm, sub};
use crate::planar::Xy;

/// The share of the curvature across the ridge that the remainder, and the curvature along it, may reach.
const MINOR: f64 = 0.25;

/// Where the ridge is sought, as shares of the way along the polygon.
const STATIONS: [f64; 5] = [0.47, 0.03, 0.26, 0.71, 0.98];

/// The secant method has a double root's place to enough digits by then.
const STEPS: usize = 7;

/// The model's sign on the polygon, or the ridge's where the model cannot tell.
pub fn sign_of(trace: &Trace, model: &Model<2>, polygon: &[Xy]) -> Result<Sign> {
    let sign = model.sign(polygon);
    if sign != Sign::Unknown || model.slack == 0.0 {
        return Ok(sign);
    }
    let mut axes =
        eigenvectors(model.quadric.hessian).map(|axis| (axis, dot(axis, model.quadric.bend(axis))));
    if axes[0].1.abs() < axes[1].1.abs() {
        axes.reverse();
    }
    let ([(across, curvature), (along, lesser)], center, radius) =
        (axes, model.hull.center, norm(model.hull.radii));
    let is_other_side = |x: &Xy| curvature.signum() * model.at(*x).0 < -(model.slack + model.noise);
    if lesser.abs().max(model.slope_slack(across) / radius) >= MINOR * curvature.abs()
        || polygon.iter().any(is_other_side)
    {
        return Ok(sign);
    }
    let [first, last] = range(polygon.iter().map(|&x| dot(sub(x, center), along)));
    for start in STATIONS.map(|share| add_scaled(center, first + share * (last - first), along)) {
        let (mut offset, mut jet, mut bend) = (0.0, trace.at(start)?, curvature);
        for _ in 0..STEPS {
            let (slope, step) = (dot(jet.1, across), -dot(jet.1, across) / bend);
            if jet.0.abs() <= model.noise && (slope * step).abs() <= model.noise {
                break;
            }
            offset += step;
            if !(offset.abs() < 2.0 * radius && bend * curvature > 0.0) {
                return Ok(sign);
            }
            jet = trace.at(add_scaled(start, offset, across))?;
            bend = (dot(jet.1, across) - slope) / step;
        }
        if jet.0.abs() > model.noise {
            return Ok(sign);
        }
    }
    Ok(if curvature > 0.0 { Sign::NotNegative } else { Sign::NotPositive })
}
