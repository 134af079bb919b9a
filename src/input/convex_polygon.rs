//! Recognises a small convex polygon, and gives it its edges and its fan in one pass.

use super::tidy::Size;
use crate::index::loops::Face;
use crate::math::vector::{difference_of_products, greater, max_norm, sub};
use crate::planar::Xy;
use crate::region::Cell;

pub const MOST_CORNERS: usize = 16;

/// The edges of a loop that is long enough, and their ends: as listed, and turned.
const EDGES: ([Face; MOST_CORNERS], [[[u32; 2]; MOST_CORNERS]; 2]) = {
    let mut faces = [Face { start: 0, end: 0, part: 0, flat: true }; MOST_CORNERS];
    let (mut ends, mut k) = ([[[0; 2]; MOST_CORNERS]; 2], 0);
    while k < MOST_CORNERS {
        let part = k as u32;
        faces[k] = Face { start: 2 * part, end: 2 * part + 2, part, flat: true };
        (ends[0][k], ends[1][k]) = ([part, part + 1], [part + 1, part]);
        k += 1;
    }
    (faces, ends)
};

/// For a cell that has only its vertices so far, of which `points` is a copy. Returns false, and leaves the cell
/// alone, unless they are in range and make a loop that is convex beyond any doubt of rounding.
#[inline(always)]
pub fn close_if_convex(cell: &mut Cell, points: &[Xy]) -> bool {
    let (n, apex) = (points.len(), points[0]);
    let turn = |a: Xy, b: Xy| a[0] * b[1] - a[1] * b[0];
    let extent = points[1..].iter().fold(0.0, |most, &x| greater(most, max_norm(sub(x, apex))));
    let Some(size) = Size::<2>::within_limits(max_norm(apex) + extent, extent) else { return false };
    let (clear, lead) = (size.clear_jacobian(), sub(points[1], apex));
    let (mut jacobians, mut total, mut before, mut is_convex) = ([0.0; MOST_CORNERS], 0.0, lead, true);
    let mut sign = 1.0;
    // Left turns make the loop convex, if its spokes also turn left and by less than half a circle in all.
    for k in 1..n - 1 {
        let (spoke, edge) = (sub(points[k], apex), sub(points[k + 1], points[k]));
        let jacobian = difference_of_products(edge[1], spoke[0], edge[0], spoke[1]);
        if k == 1 {
            sign = 1f64.copysign(jacobian);
        } else {
            is_convex &=
                (sign * turn(before, edge) > clear) & (sign * turn(lead, sub(points[k + 1], apex)) > clear);
        }
        is_convex &= sign * jacobian > clear;
        (jacobians[k - 1], total, before) = (jacobian.abs(), total + jacobian.abs(), edge);
    }
    if is_convex {
        let (faces, ends, is_turned) = (&EDGES.0, &EDGES.1, usize::from(sign < 0.0));
        cell.facets.faces.extend_by_blocks::<4>(n, |first| faces[first..].as_chunks().0[0]);
        let (edges, sectors) = (ends[is_turned].as_flattened(), ends[0][1..].as_flattened());
        cell.facets.corners.extend_by_blocks::<8>(2 * n, |first| edges[first..].as_chunks().0[0]);
        cell.facets.corners[2 * n - 1 - is_turned] = 0;
        cell.fan.empty();
        cell.fan.corners.extend_by_blocks::<4>(2 * (n - 2), |first| sectors[first..].as_chunks().0[0]);
        cell.fan.jacobians.extend_by_blocks(n - 2, |k| [jacobians[k]]);
        cell.fan.set_star(apex, total);
        (cell.is_as_given, cell.is_known_convex) = (false, true);
    }
    is_convex
}
