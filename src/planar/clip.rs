//! Clipping a convex loop by the heights of its corners over a line or plane (Sutherland and Hodgman).

use crate::index::loops::edges;
use crate::math::vector::lerp;

/// Gives `keep` the corners of the part of the loop whose `height` is not negative.
#[inline]
pub fn clip<const D: usize>(
    corners: &[[f64; D]],
    height: impl Fn([f64; D]) -> f64,
    mut keep: impl FnMut([f64; D]),
) {
    for [a, b] in edges(corners) {
        let [at_a, at_b] = [height(a), height(b)];
        if at_a >= 0.0 {
            keep(a);
        }
        if at_a.min(at_b) < 0.0 && at_a.max(at_b) > 0.0 {
            keep(lerp(a, b, at_a / (at_a - at_b)));
        }
    }
}
