//! Where a level set vanishes on a line.

use super::field::Field;
use super::model::{Hull, Sign};
use super::quadric::{Chart, Jet, Quadric};
use super::slopes::Divider;
use crate::host::error::Result;
use crate::host::scratch::scratch_list;
use crate::math::vector::{Xyz, add_scaled, dot, greater, lesser, max_norm, scale, sub};

/// Newton's method falls back on bisection, which needs fewer steps than this.
const MAX_STEPS: usize = 80;

/// A step this short changes the gradient by no more than rounding.
const SETTLED: f64 = 8.0 * f64::EPSILON;

/// The most stretches into which the search for all roots divides a segment. Noise would have it go on for ever.
const MAX_STRETCHES: usize = 4096;

/// The points `start + t step`, for t between the limits, along which a level set rises.
#[derive(Clone, Copy, Default)]
pub struct Line {
    pub start: Xyz,
    pub step: Xyz,
    pub limits: [f64; 2],
    /// The root, or the limit that is nearest to it.
    pub t: f64,
    /// The level set's gradient there.
    pub gradient: Xyz,
}

impl Line {
    #[inline(always)]
    pub fn new(start: Xyz, step: Xyz, limits: [f64; 2]) -> Self {
        Self { start, step, limits, t: 0.5 * (limits[0] + limits[1]), gradient: [0.0; 3] }
    }

    /// The same points, the other way.
    #[inline(always)]
    pub fn reversed(self) -> Self {
        Self::new(self.start, scale(self.step, -1.0), [-self.limits[1], -self.limits[0]])
    }

    #[inline(always)]
    pub fn root(&self) -> Xyz {
        add_scaled(self.start, self.t, self.step)
    }

    #[inline(always)]
    pub fn slope(&self) -> f64 {
        dot(self.gradient, self.step)
    }

    #[inline(always)]
    fn solve_quadric(&mut self, quadric: &Quadric<3>, bend: Xyz, curvature: f64) {
        let (value, gradient) = quadric.at(self.start);
        let slope = dot(gradient, self.step);
        let at_root = greater(slope * slope - 2.0 * curvature * value, 0.0).sqrt();
        let (above, below) =
            if slope > 0.0 { (-2.0 * value, slope + at_root) } else { (at_root - slope, curvature) };
        self.t = lesser(greater(above / below, self.limits[0]), self.limits[1]);
        self.gradient = add_scaled(gradient, self.t, bend);
    }
}

/// Finds each line's root. The lines must all have the same step.
pub fn solve(field: &Field, lines: &mut [Line]) -> Result {
    match field.quadric() {
        Some(quadric) => {
            let step = lines.first().map_or([0.0; 3], |line| line.step);
            let (bend, curvature) = (quadric.bend(step), dot(quadric.bend(step), step));
            lines.iter_mut().for_each(|line| line.solve_quadric(quadric, bend, curvature));
        }
        None => solve_by_newton(field, lines)?,
    }
    Ok(())
}

/// A line whose root is still sought.
#[derive(Clone, Copy)]
struct OpenRoot {
    line: usize,
    bracket: [f64; 2],
    /// Whether the level set has been seen to have the right sign at each end.
    is_known: [bool; 2],
    /// Whether a value has been within the jitter. One more step then has the gradient at the root too.
    is_near: bool,
}

/// All lines step together, so that a callback gets many points at once.
fn solve_by_newton(field: &Field, lines: &mut [Line]) -> Result {
    let (mut open, mut points, mut jets) = (scratch_list!(OpenRoot), scratch_list!(Xyz), scratch_list!(Jet));
    open.extend((0..lines.len()).map(|line| OpenRoot {
        line,
        bracket: lines[line].limits,
        is_known: [false; 2],
        is_near: false,
    }));
    for steps_left in (0..MAX_STEPS).rev() {
        points.refill(open.iter().map(|search| lines[search.line].root()));
        field.evaluate(&points, jets.space(points.len()))?;
        let mut n_open = 0;
        for k in 0..open.len() {
            let (mut search, (value, gradient)) = (open[k], jets[k]);
            let line = &mut lines[search.line];
            line.gradient = gradient;
            let (passed, ahead) = if value > 0.0 { (1, 0) } else { (0, 1) };
            (search.bracket[passed], search.is_known[passed]) = (line.t, true);
            let ([low, high], newton) = (search.bracket, line.t - value / line.slope());
            let is_inside = low <= newton && newton <= high;
            let is_narrow = (high - low) * max_norm(line.step) <= 2.0 * f64::EPSILON;
            let was_near = std::mem::replace(&mut search.is_near, value.abs() <= 2.0 * field.jitter);
            let is_settled = (newton - line.t).abs() * max_norm(line.step) <= SETTLED;
            if (was_near && search.is_near) || is_settled || is_narrow || steps_left == 0 {
                line.t = if is_inside { newton } else { line.t };
                continue;
            }
            // Past a dozen steps it is cycling, or creeping towards a flat root.
            line.t = match (
                is_inside && (steps_left + 12 > MAX_STEPS || steps_left % 2 == 0),
                search.is_known[ahead],
            ) {
                (true, _) => newton,
                (false, true) => 0.5 * (low + high),
                (false, false) => search.bracket[ahead],
            };
            open[n_open] = search;
            n_open += 1;
        }
        open.truncate(n_open);
        if n_open == 0 {
            break;
        }
    }
    Ok(())
}

/// Visits the places where a level set changes sign on a segment, in order, as shares of the way from `a` to `b`.
/// Returns whether it is above at `a`, or just past it, unless it is zero all along.
pub fn for_each_root(field: &Field, a: Xyz, b: Xyz, visit: &mut dyn FnMut(f64)) -> Result<Option<bool>> {
    let (chart, mut pending) = (Chart { origin: a, axes: [sub(b, a)] }, scratch_list!([f64; 2]));
    let (mut first, mut last, mut n_stretches) = (None, None, 0);
    pending.push([0.0, 1.0]);
    while let Some([low, high]) = pending.pop() {
        let (ends, radius) = ([[low], [high]], 0.5 * (high - low));
        let mut model =
            field.model(&chart, &Hull { center: [low + radius], axes: [[1.0]], radii: [radius] })?;
        model.noise = field.noise;
        let slopes = ends.map(|end| model.at(end).1[0]);
        let is_monotone = lesser(slopes[0], slopes[1]) >= model.slope_slacks[0] - field.noise
            || greater(slopes[0], slopes[1]) <= field.noise - model.slope_slacks[0];
        n_stretches += 1;
        let above = match model.sign(&ends) {
            Sign::Negative | Sign::NotPositive => [false; 2],
            Sign::NotNegative => [true; 2],
            Sign::Zero => continue,
            Sign::Unknown if is_monotone || radius < f64::EPSILON || n_stretches > MAX_STRETCHES => {
                let mut jets = [Jet::default(); 2];
                field.evaluate(&ends.map(|end| chart.at(end)), &mut jets)?;
                // An end that is zero has the sign of the other.
                [0, 1].map(|k| {
                    if jets[k].0.abs() > field.noise {
                        jets[k].0 > 0.0
                    } else {
                        jets[1 - k].0 >= -field.noise
                    }
                })
            }
            Sign::Unknown => {
                let divider = Divider::for_model(&model, &ends);
                let [at_low, at_high] = ends.map(|end| divider.height(end));
                let share = if at_low * at_high < 0.0 { at_low / (at_low - at_high) } else { 0.5 };
                let middle = low + share * (high - low);
                pending.extend([[middle, high], [low, middle]]);
                continue;
            }
        };
        if last.is_some_and(|last| last != above[0]) {
            visit(low);
        }
        if above[0] != above[1] {
            let line = Line::new(a, chart.axes[0], [low, high]);
            let mut lines = [if above[1] { line } else { line.reversed() }];
            solve(field, &mut lines)?;
            visit(lines[0].t.abs());
        }
        (first, last) = (first.or(Some(above[0])), Some(above[1]));
    }
    Ok(first)
}

/// The sign that a level set first takes on leaving a zero along a unit vector, or 0 if it stays zero.
pub fn sign_beyond(field: &Field, zero: Xyz, direction: Xyz) -> Result<f64> {
    for distance in [1e-7, 1e-5, 1e-3, 1e-1] {
        let value = field.at(add_scaled(zero, distance, direction))?.0;
        if value.abs() > 4.0 * field.noise {
            return Ok(value.signum());
        }
    }
    Ok(0.0)
}
