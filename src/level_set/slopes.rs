//! The directions in which a level set is monotone on a convex set, and where to divide the set if there are none.

use super::model::{Hull, Model};
use crate::host::list::List;
use crate::math::bounds::{range, range_along};
use crate::math::eigen::eigenvectors;
use crate::math::vector::{add, dot, greater, lerp, lesser, longest_axis, max_norm, norm, scale, sub, unit};

/// A gradient within this many times the noise is zero.
const GRADIENT_NOISE: f64 = 8.0;

/// Where the gradient falls below this share of its greatest, the zero set may turn between any Gauss points.
const NECK: f64 = 1.0 / 30.0;

/// Steps towards the best direction. It need not be the very best.
const DIRECTION_STEPS: usize = 6;

/// A model is nearly exact while the remainder's slope is under this share of the change in its own.
const NEARLY_EXACT: f64 = 0.05;

/// A remainder may show across a set and yet come from its length, so no set is sliced thinner than this for it.
const SLENDER: f64 = 8.0;

/// Where a set is halved. A flat zero set through its very middle would lie in the cut.
const OFF_MIDDLE: f64 = 0.4871;

/// The gradients at the vertices. A quadric's gradient is linear, so those elsewhere lie between them.
#[derive(Default)]
pub struct Slopes<const K: usize> {
    pub units: List<[f64; K]>,
    /// The length of the shortest that is not zero, or 0 if there is a remainder to disturb one that is.
    least: f64,
    /// Whether the zero set passes near a point where the gradient almost vanishes.
    pub has_neck: bool,
}

impl<const K: usize> Slopes<K> {
    pub fn fill(&mut self, model: &Model<K>, vertices: &[[f64; K]]) {
        let (zero, mut steepest, mut highest) = (GRADIENT_NOISE * model.noise, 0.0, 0.0);
        let is_exact = model.slope_slacks.iter().all(|&slack| slack <= zero);
        let (mut least, mut shortest) = (f64::INFINITY, f64::INFINITY);
        self.units.clear();
        for &x in vertices {
            let (value, gradient) = model.at(x);
            let length = dot(gradient, gradient).sqrt();
            (steepest, highest) = (greater(steepest, length), greater(highest, value.abs()));
            shortest = lesser(shortest, length);
            if length > zero {
                self.units.push(scale(gradient, 1.0 / length));
                least = lesser(least, length);
            }
        }
        self.least = if is_exact || shortest > zero { least } else { 0.0 };
        self.has_neck = shortest < NECK * steepest && {
            let gentle = vertices.iter().map(|&x| model.at(x)).filter(|jet| norm(jet.1) < NECK * steepest);
            let clearance = NECK * NECK * highest;
            !(gentle.clone().all(|jet| jet.0 > clearance)
                || gentle.clone().all(|jet| jet.0 < -clearance)
                || gentle.clone().all(|jet| jet.0.abs() <= model.noise && norm(jet.1) <= zero))
        };
    }

    /// The least cosine between the gradient and a unit vector or its opposite, and whether it is the vector itself.
    /// The level set is monotone along it if that is positive.
    #[inline]
    pub fn along(&self, model: &Model<K>, direction: [f64; K]) -> (f64, bool) {
        if self.units.is_empty() || self.least == 0.0 {
            return (-1.0, true);
        }
        let [least, most] = range_along(&self.units, direction);
        (greater(least, -most) - model.slope_slack(direction) / self.least, least > -most)
    }

    /// About the direction whose least cosine is greatest.
    pub fn middle(&self) -> [f64; K] {
        middle_of(&self.units, &[], 1.0)
    }
}

/// [`Slopes::middle`] for two sets of unit vectors, the second with a sign. It is towards their hull's nearest point (Gilbert).
pub fn middle_of<const K: usize>(first: &[[f64; K]], second: &[[f64; K]], sign: f64) -> [f64; K] {
    let all = || first.iter().copied().chain(second.iter().map(|&own| scale(own, sign)));
    let mut nearest = scale(all().fold([0.0; K], add), 1.0 / (first.len() + second.len()).max(1) as f64);
    for _ in 0..DIRECTION_STEPS {
        let worst = all().fold(nearest, |a, b| if dot(b, nearest) < dot(a, nearest) { b } else { a });
        let step = sub(worst, nearest);
        if dot(step, nearest) >= 0.0 {
            break;
        }
        nearest = lerp(nearest, worst, lesser(-dot(step, nearest) / dot(step, step), 1.0));
    }
    unit(nearest)
}

/// A point, a line or a plane that divides a set.
#[derive(Clone, Copy)]
pub struct Divider<const K: usize> {
    normal: [f64; K],
    offset: f64,
}

impl<const K: usize> Divider<K> {
    /// A vertex that is on it but for rounding is on it.
    pub fn height(&self, x: [f64; K]) -> f64 {
        let height = dot(self.normal, x) - self.offset;
        if height.abs() > 4.0 * f64::EPSILON { height } else { 0.0 }
    }

    pub fn across(normal: [f64; K], vertices: &[[f64; K]]) -> Self {
        let [low, high] = range_along(vertices, normal);
        Self { normal, offset: low + OFF_MIDDLE * (high - low) }
    }

    /// Across the longest side of the hull.
    pub fn halving(hull: &Hull<K>, vertices: &[[f64; K]]) -> Self {
        Self::across(hull.axes[longest_axis(hull.radii)], vertices)
    }

    /// Where the model is nearly exact, this is where its derivative along an eigenvector of the Hessian vanishes,
    /// which settles bubbles, cones, tangencies and close sheets. Else it halves the way in which the gradient
    /// changes most.
    pub fn for_model(model: &Model<K>, vertices: &[[f64; K]]) -> Self {
        let slopes = |along: [f64; K]| range(vertices.iter().map(|&x| dot(along, model.at(x).1)));
        let vectors = eigenvectors(model.quadric.hessian);
        let ranges = vectors.map(slopes);
        let change = ranges.iter().fold(0.0, |most, [low, high]| greater(most, high - low));
        let is_nearly_exact = norm(model.slope_slacks) <= NEARLY_EXACT * change;
        let mut best = (0.0, Self::halving(&model.hull, vertices));
        for (&along, [low, high]) in vectors.iter().zip(ranges).filter(|_| is_nearly_exact) {
            // A change that is small beside the whole remainder would only shave off slivers, for ever.
            let reach = lesser(-low, high) - 4.0 * norm(model.slope_slacks) - GRADIENT_NOISE * model.noise;
            if reach > best.0 {
                let curvature = dot(along, model.quadric.bend(along));
                let offset = dot(along, model.hull.center) - dot(along, model.quadric.gradient) / curvature;
                let divider = Self { normal: along, offset };
                let [below, above] = range(vertices.iter().map(|&x| divider.height(x)));
                best = if below < 0.0 && above > 0.0 { (reach, divider) } else { best };
            }
        }
        if best.0 > 0.0 {
            return best.1;
        }
        for along in if is_nearly_exact { vectors } else { model.hull.axes } {
            let [low, high] = range_along(vertices, along);
            // A saddle has the same score both ways but for the width, and must not be cut into ever thinner slices.
            let width = high - low;
            let score = width * width * (width * norm(model.quadric.bend(along)) + model.slope_slack(along));
            let is_stout = model.slack == 0.0 || width > 2.0 * max_norm(model.hull.radii) / SLENDER;
            best = if is_stout && score > best.0 { (score, Self::across(along, vertices)) } else { best };
        }
        best.1
    }
}
