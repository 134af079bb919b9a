//! What models of the level sets say about a piece: how far it is from the front, and how best to divide it.

use super::pair::Pair;
use super::wire::Wire;
use crate::host::error::Result;
use crate::level_set::model::{Hull, Model};
use crate::level_set::quadric::Chart;
use crate::math::bounds::range_along;
use crate::math::vector::{
    Xyz, abs, add_scaled, dot, greater, longest_axis, max_norm, norm, quick_cross, scale, sub, unit, vector,
};

/// In choosing the axis to halve, a level set's slope along it counts for this much beside its bend.
const SLOPE_WEIGHT: f64 = 0.15;
/// Newton's method only halves its distance to a double root, so this many steps reach the rounding.
const MOST_STEPS: usize = 50;
/// Its steps are damped where a gradient, of a level set of size 1, is below this.
const DAMPING: f64 = 1e-12;
/// Gradients are dependent if the area that they span is below this many square roots of the rounding.
const DEPENDENT: f64 = 8.0;

pub struct PieceSurvey {
    models: [Model<3>; 2],
    /// Bounds on φ and on ψ, in their fields' own units.
    pub ranges: [[f64; 2]; 2],
    /// The least r, in units of the radius of the piece's image in the plane. It is negative if r may be zero.
    pub clearance: f64,
    /// The distance in the frame across the piece.
    pub size: f64,
}

/// The most that the quadratic terms along each axis can add.
fn bends(model: &Model<3>) -> Xyz {
    let radii = model.hull.radii;
    vector(|axis| 0.5 * radii[axis] * dot(abs(model.quadric.hessian[axis]), radii))
}

fn bounds(model: &Model<3>, vertices: &[Xyz]) -> [f64; 2] {
    let ([low, high], gradient) = (range_along(vertices, model.quadric.gradient), model.quadric.gradient);
    let (at_zero, rest) =
        (model.quadric.value - dot(gradient, model.hull.center), dot(bends(model), [1.0; 3]));
    let margin = rest + model.slack + model.noise;
    [at_zero + low - margin, at_zero + high + margin]
}

impl PieceSurvey {
    pub fn of(pair: &Pair, vertices: &[Xyz]) -> Result<Self> {
        let hull = Hull::around(vertices);
        let models =
            [pair.fields[0].model(&Chart::SPACE, &hull)?, pair.fields[1].model(&Chart::SPACE, &hull)?];
        let ranges = models.each_ref().map(|model| bounds(model, vertices));
        let radius = norm(vector::<2>(|set| 0.5 * pair.factors[set] * (ranges[set][1] - ranges[set][0])));
        // r is at least its part along the direction of the piece's middle, and at least |φ| and |ψ|.
        let outward = unit(vector::<2>(|set| pair.factors[set] * models[set].quadric.value));
        let along = models[0].plus(outward[0] * pair.factors[0] - 1.0, &models[0]);
        let along =
            Model { slack: outward[0].abs() * pair.factors[0] * models[0].slack, noise: 0.0, ..along };
        let least = (0..2).map(|set| pair.factors[set] * greater(ranges[set][0], -ranges[set][1]));
        let least =
            least.fold(bounds(&along.plus(outward[1] * pair.factors[1], &models[1]), vertices)[0], greater);
        Ok(Self { models, ranges, clearance: least / radius, size: 2.0 * max_norm(hull.radii) })
    }

    pub fn center(&self) -> Xyz {
        self.models[0].hull.center
    }

    /// The sine of the angle between the gradients in space, where the frame has these scales.
    pub fn sine(&self, stretch: Xyz) -> f64 {
        let [phi, psi] =
            self.models.each_ref().map(|model| unit(vector(|k| model.quadric.gradient[k] / stretch[k])));
        norm(quick_cross(phi, psi))
    }

    /// The axis along which the level sets bend most, unless the piece is already thin along it; and its width.
    pub fn axis_to_halve(&self, is_too_wide: bool) -> (usize, f64) {
        let radii = self.models[0].hull.radii;
        let mut scores = [f64::EPSILON; 3];
        for (model, [low, high]) in self.models.iter().zip(self.ranges).filter(|_| !is_too_wide) {
            let slopes = add_scaled(model.slope_slacks, SLOPE_WEIGHT, abs(model.quadric.gradient));
            let own = add_scaled(bends(model), 1.0, vector(|axis| slopes[axis] * radii[axis]));
            scores = add_scaled(scores, 1.0 / greater(high - low, f64::EPSILON), own);
        }
        let axis = longest_axis(vector::<3>(|axis| scores[axis] * radii[axis].sqrt()));
        (axis, 2.0 * radii[axis])
    }

    /// A point of the front at which the gradients are dependent, if Newton's method finds one in the piece.
    pub fn dependent_point(&self, pair: &Pair, wire: &Wire) -> Result<Option<Xyz>> {
        let (hull, mut x) = (self.models[0].hull, self.center());
        let noise = greater(pair.fields[0].noise, pair.fields[1].noise);
        let margin = DEPENDENT * noise.sqrt();
        for _ in 0..MOST_STEPS {
            let [(phi, first), (psi, second)] = [pair.fields[0].at(x)?, pair.fields[1].at(x)?];
            if greater(phi.abs(), psi.abs()) <= noise {
                let is_inside =
                    wire.normals.iter().all(|&normal| dot(normal, x) <= wire.range(normal)[1] + margin);
                return Ok((is_inside && norm(quick_cross(first, second)) <= margin).then_some(x));
            }
            let inverse =
                |gradient: Xyz| scale(gradient, 1.0 / (dot(gradient, gradient) + DAMPING * DAMPING));
            let step = scale(inverse(first), -phi);
            let across = add_scaled(second, -dot(second, inverse(first)), first);
            let rest = psi + dot(second, step);
            x = add_scaled(
                add_scaled(x, 1.0, step),
                if rest.abs() > 0.5 * noise { -rest } else { 0.0 },
                inverse(across),
            );
            if (0..3).any(|axis| sub(x, hull.center)[axis].abs() > 1.5 * hull.radii[axis]) {
                break;
            }
        }
        Ok(None)
    }
}
