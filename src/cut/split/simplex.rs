//! Divides a simplex where a function that is linear on it changes sign.

use std::hint::select_unpredictable;

use super::{ABOVE, BELOW};
use crate::host::list::List;
use crate::math::vector::{Xyz, greater, lerp, lesser};

pub fn side_of(value: f64) -> usize {
    if value < 0.0 { BELOW } else { ABOVE }
}

#[inline(always)]
pub fn crosses(a: f64, b: f64) -> bool {
    (lesser(a, b) < 0.0) & (greater(a, b) > 0.0)
}

/// The ends of an edge whose values cross zero, the nearer first, and how far along they do so. Measuring from
/// the nearer end keeps a tiny piece accurate, and does not depend on the edge's direction.
#[inline(always)]
pub fn zero_between<T: Copy>([(a, at_a), (b, at_b)]: [(T, f64); 2]) -> ([T; 2], f64) {
    let from_a = (at_a.abs() < at_b.abs()) | (at_a.abs() == at_b.abs()) & (at_a < at_b);
    let edge = [select_unpredictable(from_a, a, b), select_unpredictable(from_a, b, a)];
    (edge, lesser(at_a.abs(), at_b.abs()) / (at_a - at_b).abs())
}

/// Visits simplices that tile the first `n` corners and are oriented like them, each with its side, or with
/// `None` if all its values are zero. `between` makes the corner where an edge is cut.
pub fn divide<T: Copy, const N: usize>(
    corners: [(T, f64); N],
    n: usize,
    between: &mut impl FnMut([T; 2], f64) -> T,
    visit: &mut impl FnMut([T; N], Option<usize>),
) {
    let mut pairs = (1..n).flat_map(|j| (0..j).map(move |i| [i, j]));
    let Some(pair) = pairs.find(|&[i, j]| crosses(corners[i].1, corners[j].1)) else {
        let side = corners[..n].iter().find(|corner| corner.1 != 0.0).map(|corner| side_of(corner.1));
        return visit(corners.map(|corner| corner.0), side);
    };
    let (edge, t) = zero_between(pair.map(|k| corners[k]));
    let middle = between(edge, t);
    for end in pair {
        let mut half = corners;
        half[end] = (middle, 0.0);
        divide(half, n, between, visit);
    }
}

/// Shares a simplex of `dim` dimensions between the tiles of the two sides.
pub fn share(corners: [(Xyz, f64); 4], dim: usize, tiles: &mut [List<Xyz>; 2]) {
    divide(corners, dim + 1, &mut |[a, b], t| lerp(a, b, t), &mut |tile, side| {
        tiles[side.unwrap_or(ABOVE)].extend_from_slice(&tile[..=dim])
    });
}
