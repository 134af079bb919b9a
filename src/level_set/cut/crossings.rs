//! Where two curves cross, each the zero set of a level set on a plane.

use super::band::Trace;
use super::orders::Judge;
use crate::host::error::Result;
use crate::host::scratch::scratch_list;
use crate::level_set::model::{Hull, Model, Sign};
use crate::math::vector::{add, add_scaled, dot, max_norm, norm, scale, sub};
use crate::planar::Xy;

/// Newton's method converges in a box where the Jacobian changes by less than this share.
const STEADY: f64 = 0.3;
const NEWTON_STEPS: usize = 12;

/// Two crossings that are this close enclose nothing that matters.
const LEAST_RADIUS: f64 = 1e-8;

/// The boxes that the search may judge, and the work of each.
const MAX_BOXES: usize = 200_000;
const BOX_WORK: usize = 400;

/// Curves that stay within this share of the tolerance count as one, and need no crossing.
const CLOSENESS: f64 = 1e-3;

/// Visits each crossing in the polygon, and perhaps a few beside it.
pub fn for_each_crossing(
    judge: &mut Judge,
    traces: [&Trace; 2],
    polygon: &[Xy],
    visit: &mut dyn FnMut(Xy),
) -> Result {
    let (whole, closeness) = (Hull::around(polygon), CLOSENESS * judge.budget.tolerance);
    let (mut pending, mut count) = (scratch_list!(Hull<2>), 0);
    pending.push(whole);
    while let Some(hull) = pending.pop() {
        count += 1;
        judge.budget.work += BOX_WORK;
        if count > MAX_BOXES {
            return judge.budget.give_up(traces[0].chart.at(whole.center));
        }
        let first = traces[0].model(&hull)?;
        let corners = [0, 1, 2, 3].map(|number| first.corner(number));
        if first.sign(&corners) != Sign::Unknown {
            continue;
        }
        let second = traces[1].model(&hull)?;
        let mut rest = without(&second, &first);
        rest.noise += closeness * norm(second.quadric.gradient);
        if second.sign(&corners) != Sign::Unknown || rest.sign(&corners) != Sign::Unknown {
            continue;
        }
        let lengths = hull.arms().map(|arm| traces.iter().map(|own| norm(own.chart.step(arm))).sum::<f64>());
        let axis = usize::from(lengths[1] > lengths[0]);
        if is_steady([&first, &rest], &corners) {
            newton(traces, &hull)?.into_iter().for_each(&mut *visit);
        } else if lengths[axis] < LEAST_RADIUS {
            visit(hull.center);
        } else {
            // The halves overlap, since a curve along their common side would have one sign in each.
            let mut half = hull;
            half.radii[axis] *= 0.51;
            let step = scale(hull.arms()[axis], 0.49);
            pending
                .extend([1.0, -1.0].map(|side| Hull { center: add_scaled(hull.center, side, step), ..half }));
        }
    }
    Ok(())
}

/// The model less the multiple of the other that it is most like. That has the same zeros on the other's zero set,
/// and much tighter bounds where the two run side by side.
pub fn without<const K: usize>(model: &Model<K>, other: &Model<K>) -> Model<K> {
    let (own, others) = (model.quadric.gradient, other.quadric.gradient);
    let factor = dot(own, others) / dot(others, others);
    model.plus(if factor.is_finite() { -factor } else { 0.0 }, other)
}

/// The step, in radii of the hull, that two linear functions with these slopes take to change by `values`.
fn solve(slopes: [Xy; 2], values: Xy) -> Xy {
    let [[a, b], [c, d]] = slopes;
    scale([d * values[0] - b * values[1], a * values[1] - c * values[0]], 1.0 / (a * d - b * c))
}

fn is_steady(models: [&Model<2>; 2], corners: &[Xy; 4]) -> bool {
    let arms = models[0].hull.arms();
    let slopes = models.map(|model| arms.map(|arm| dot(model.quadric.gradient, arm)));
    let effects = [[1.0, 0.0], [0.0, 1.0]].map(|values| max_norm(solve(slopes, values)));
    let changes = models.map(|model| {
        let change = |x: Xy, arm: Xy| {
            dot(sub(model.at(x).1, model.quadric.gradient), arm).abs() + model.slope_slack(arm)
        };
        corners.iter().map(|&x| change(x, arms[0]) + change(x, arms[1])).fold(0.0, f64::max)
    });
    dot(effects, changes) <= STEADY
}

fn newton(traces: [&Trace; 2], hull: &Hull<2>) -> Result<Option<Xy>> {
    let (arms, mut place) = (hull.arms(), [0.0; 2]);
    let point = |place: Xy| add_scaled(add_scaled(hull.center, place[0], arms[0]), place[1], arms[1]);
    for _ in 0..NEWTON_STEPS {
        let jets = [traces[0].at(point(place))?, traces[1].at(point(place))?];
        let step = solve(jets.map(|jet| arms.map(|arm| dot(jet.1, arm))), jets.map(|jet| -jet.0));
        place = add(place, step);
        if !place.iter().all(|own| own.abs() <= 1.0 + 2.0 * STEADY) {
            return Ok(None);
        }
        if max_norm(step) < 1e-9 {
            break;
        }
    }
    Ok((max_norm(place) <= 1.01).then(|| point(place)))
}
