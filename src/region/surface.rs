//! Where points and segments lie with respect to the simplices of a boundary.

use std::cell::Cell;

use crate::index::box_tree::{BoxTree, Items};
use crate::math::linear::{inverse, normal_through};
use crate::math::vector::{Point, add_scaled, dot, fit, lerp, norm, quick_cross, scale, sub, unit, vector};

/// A segment this many times shorter than the reach is judged by its middle.
const SHORT: f64 = 16.0;

/// The shares of a simplex's edges at a spot that no regular grid lines up with.
pub const SPOT: Point =
    [0.0, 0.131_837_4, 0.170_946_2, 0.093_417_7, 0.112_359_1, 0.078_613_9, 0.149_271_3, 0.101_593_7];

/// A direction that none lines up with either.
const ASKEW: Point =
    [0.731_597_3, 0.417_305_9, 0.539_122_7, 0.293_871_1, 0.647_913_3, 0.371_149_7, 0.213_557_9, 0.473_389_1];

/// Simplices in `items.size` dimensions, whose points are padded to `D`.
#[derive(Clone, Copy)]
pub struct Surface<'a, const D: usize> {
    pub items: Items<'a, D>,
    pub tree: &'a BoxTree<D>,
    /// No two points are further apart.
    pub span: f64,
    /// Counts about how many operations the queries take.
    pub steps: &'a Cell<usize>,
}

/// (dim - 1)! times the simplex's area vector.
#[inline]
pub fn normal<const D: usize>(items: Items<D>, simplex: usize) -> [f64; D] {
    let edge = |k: usize| fit(&sub(items.corner(simplex, k), items.corner(simplex, 0)));
    match D {
        3 => fit(&quick_cross(edge(1), edge(2))),
        _ => fit(&normal_through(items.size, |k| fit(&items.corner(simplex, k)))),
    }
}

/// See [`SPOT`].
pub fn spot<const D: usize>(items: Items<D>, simplex: usize) -> [f64; D] {
    let first = items.corner(simplex, 0);
    (1..items.size).fold(first, |spot, k| add_scaled(spot, SPOT[k], sub(items.corner(simplex, k), first)))
}

/// At what multiple of `way` from `start` a line meets the simplex, if it is grown by the share `slack`.
#[inline]
pub fn pierce<const D: usize>(
    items: Items<D>,
    simplex: usize,
    start: [f64; D],
    way: [f64; D],
    slack: f64,
) -> Option<f64> {
    let (dim, first) = (items.size, items.corner(simplex, 0));
    let (edge, offset) = (|k: usize| sub(items.corner(simplex, k.min(dim - 1)), first), sub(start, first));
    let solution: [f64; D] = if D == 3 {
        let [a, b, way, offset] = [edge(1), edge(2), way, offset].map(|x| fit(&x));
        let (p, q) = (quick_cross(way, b), quick_cross(offset, a));
        fit(&[dot(b, q), dot(offset, p), dot(way, q)].map(|x| x / dot(a, p)))
    } else {
        let rows = std::array::from_fn(|k| if k == 0 { scale(way, -1.0) } else { edge(k) });
        let inverse = inverse::<D>(rows, dim)?;
        (0..dim).fold([0.0; D], |sum, k| add_scaled(sum, offset[k], inverse[k]))
    };
    let shares = &solution[1..dim];
    (shares.iter().all(|&share| share > -slack) && shares.iter().sum::<f64>() < 1.0 + slack)
        .then_some(solution[0])
}

impl<const D: usize> Surface<'_, D> {
    /// Visits the simplices within `margin` of the segment, and some others.
    #[inline]
    pub fn near(&self, segment: [[f64; D]; 2], margin: f64, visit: impl FnMut(usize)) {
        let work = self.tree.near(segment, margin, visit);
        self.steps.set(self.steps.get() + 16 * self.items.size * work);
    }

    /// Visits the simplices that a ray meets, from `behind` its start on, each with its distance.
    #[inline]
    pub fn cast(&self, start: [f64; D], way: [f64; D], behind: f64, mut visit: impl FnMut(usize, f64)) {
        self.near([add_scaled(start, -behind, way), add_scaled(start, self.span, way)], 0.0, |simplex| {
            if let Some(distance) = pierce(self.items, simplex, start, way, 0.0).filter(|&t| t >= -behind) {
                visit(simplex, distance);
            }
        });
    }

    /// Whether a closed surface encloses the point. On the surface, either answer may come.
    pub fn encloses(&self, x: [f64; D]) -> bool {
        self.winding(x) % 2 != 0
    }

    /// How often a closed surface whose simplices face outward winds round the point.
    pub fn winding(&self, x: [f64; D]) -> i32 {
        let (way, mut winding) = (unit(vector(|k| if k < self.items.size { ASKEW[k] } else { 0.0 })), 0);
        self.cast(x, way, 0.0, |simplex, _| winding += dot(normal(self.items, simplex), way).signum() as i32);
        winding
    }

    /// Whether every point of the segment is within `reach` of the surface.
    pub fn hugs(&self, [a, b]: [[f64; D]; 2], reach: f64) -> bool {
        let (middle, mut is_near, mut is_settled) = (lerp(a, b, 0.5), false, false);
        self.near([middle; 2], reach, |simplex| {
            let is_within = |x| self.is_within(simplex, x, reach);
            if !is_settled && is_within(middle) {
                // The distance from a simplex is convex.
                (is_near, is_settled) = (true, is_within(a) && is_within(b));
            }
        });
        let is_short = norm(sub(b, a)) <= reach / SHORT || middle == a || middle == b;
        is_settled || is_near && (is_short || self.hugs([a, middle], reach) && self.hugs([middle, b], reach))
    }

    /// Whether the point is within `reach` of a simplex.
    pub fn is_within(&self, simplex: usize, x: [f64; D], reach: f64) -> bool {
        self.is_within_side(simplex, (1 << self.items.size) - 1, x, reach)
    }

    /// The same for the side whose corners are the bits of `chosen`.
    fn is_within_side(&self, simplex: usize, chosen: u32, x: [f64; D], reach: f64) -> bool {
        let (lead, dim) = (chosen.trailing_zeros() as usize, self.items.size);
        let others = (lead + 1..dim).filter(|&k| chosen >> k & 1 == 1);
        let first = self.items.corner(simplex, lead);
        // Gram-Schmidt, which keeps each direction also as shares of the edges.
        let (mut rest, mut shares, mut basis) = (sub(x, first), [0.0; D], [([0.0; D], [0.0; D]); D]);
        for k in others.clone() {
            let (mut way, mut mix) =
                (sub(self.items.corner(simplex, k), first), vector(|j| f64::from(j == k)));
            for &(earlier, its_mix) in &basis[..k] {
                let overlap = dot(way, earlier);
                (way, mix) = (add_scaled(way, -overlap, earlier), add_scaled(mix, -overlap, its_mix));
            }
            let length = norm(way);
            if length == 0.0 {
                return false;
            }
            basis[k] = (scale(way, 1.0 / length), scale(mix, 1.0 / length));
            let overlap = dot(rest, basis[k].0);
            (rest, shares) =
                (add_scaled(rest, -overlap, basis[k].0), add_scaled(shares, overlap, basis[k].1));
        }
        shares[lead] = 1.0 - shares.iter().sum::<f64>();
        self.steps.set(self.steps.get() + 16 * dim * dim);
        // If the foot is outside, the nearest point is on a side that it lies beyond.
        let mut beyond = others.chain([lead]).filter(|&k| shares[k] < 0.0).peekable();
        norm(rest) <= reach
            && (beyond.peek().is_none()
                || beyond.any(|k| self.is_within_side(simplex, chosen & !(1 << k), x, reach)))
    }
}
