//! Quick facts about one closed loop.

use super::{Edge, Xy, ends};
use crate::host::list::List;
use crate::math::vector::{dot, longest_axis, max_norm, scale, sub, turn};

/// Twice the signed area inside closed loops.
pub fn double_area(points: &[Xy], edges: impl IntoIterator<Item = Edge>) -> f64 {
    let mut origin = None;
    let cones = edges.into_iter().map(|edge| {
        let [a, b] = ends(points, edge);
        turn(*origin.get_or_insert(a), a, b)
    });
    cones.sum()
}

/// How often closed loops go counter-clockwise round `x`.
pub fn winding(points: &[Xy], edges: impl IntoIterator<Item = Edge>, x: Xy) -> i32 {
    let crossings = edges.into_iter().map(|edge| {
        let [a, b] = ends(points, edge);
        let rise = i32::from(b[1] > x[1]) - i32::from(a[1] > x[1]);
        if turn(x, a, b) * f64::from(rise) > 0.0 { rise } else { 0 }
    });
    crossings.sum()
}

/// Whether a loop goes once round `center`, either way, with every edge facing it by more than `tolerance`.
/// Such a loop cannot cross itself.
pub fn is_star(points: &[Xy], edges: impl IntoIterator<Item = Edge>, center: Xy, tolerance: f64) -> bool {
    let (mut all_left, mut all_right, mut rises) = (true, true, 0);
    for edge in edges {
        let [a, b] = ends(points, edge);
        let (area, margin) = (turn(center, a, b), tolerance * max_norm(sub(b, a)));
        all_left &= area > margin;
        all_right &= area < -margin;
        rises += u32::from((a[1] <= center[1]) & (b[1] > center[1]));
    }
    (all_left || all_right) && rises == 1
}

/// Whether a loop that does not cross itself turns left at every corner.
pub fn turns_left(points: &[Xy], ring: &[u32]) -> bool {
    let at = |k: usize| points[ring[k % ring.len()] as usize];
    (0..ring.len()).all(|k| turn(at(k), at(k + 1), at(k + 2)) > 0.0)
}

/// Removes the corners at which a loop runs straight on, to within `tolerance`.
pub fn drop_straight_corners(points: &[Xy], ring: &mut List<u32>, tolerance: f64) {
    let mut kept = 0;
    for k in 0..ring.len() {
        let before = ring[if kept == 0 { ring.len() - 1 } else { kept - 1 }];
        let [a, b, c] = [before, ring[k], ring[(k + 1) % ring.len()]].map(|corner| points[corner as usize]);
        let straight =
            turn(a, b, c).abs() <= tolerance * max_norm(sub(c, a)) && dot(sub(b, a), sub(c, b)) > 0.0;
        if !straight {
            ring[kept] = ring[k];
            kept += 1;
        }
    }
    ring.truncate(kept);
}

/// Fills `shadow` with points as they are seen from where `normal` points, on the coordinate plane that faces it.
/// Points that are `flat` only drop a coordinate, which adds no rounding.
pub fn project(points: impl Iterator<Item = [f64; 3]>, normal: [f64; 3], flat: bool, shadow: &mut List<Xy>) {
    let axis = longest_axis(normal);
    let slope = if flat { [0.0; 3] } else { scale(normal, 1.0 / normal[axis]) };
    let others = if normal[axis] > 0.0 { [1, 2] } else { [2, 1] }.map(|k| (axis + k) % 3);
    let mut first = None;
    shadow.refill(points.map(|point| {
        let x = sub(point, *first.get_or_insert(point));
        others.map(|other| x[other] - slope[other] * x[axis])
    }));
}
