//! Tiles a polygon with triangles.

use crate::host::scratch::scratch;
use crate::index::loops::{Loops, edges};
use crate::math::vector::lerp;
use crate::planar::chain::chain;
use crate::planar::fold::Uncrossed;
use crate::planar::triangulate::Triangulation;
use crate::planar::{Edge, Xy, perimeter, slabs};
use crate::region::Cell;

/// Visits the triangles with their winding numbers, and returns the measure that rounding may have lost.
/// Only if the boundary `is_folded` are its crossings looked for.
pub fn tile(polygon: &Cell, tolerance: f64, is_folded: bool, visit: &mut dyn FnMut(&Cell, i32)) -> f64 {
    let (points, boundary): (&[Xy], &[Edge]) = (polygon.vertices(), polygon.facets.corners.as_chunks().0);
    let mut piece = scratch!(Cell);
    let mut visit_triangle = |corners: [Xy; 3], winding: i32| {
        piece.restart(2, 0);
        piece.coords.extend_from_slice(corners.as_flattened());
        edges(&[0, 1, 2]).for_each(|edge| piece.facets.push(edge, 0, true));
        piece.finish::<2>(true);
        visit(&piece, winding);
    };
    if is_folded {
        for_each_folded(points, boundary, &mut visit_triangle);
    } else {
        let (mut loops, mut tiling) = (scratch!(Loops), scratch!(Triangulation));
        if chain(points, boundary, &mut loops) && loops.faces.len() == 1 {
            tiling.tile(points, &loops.corners, tolerance);
        } else {
            tiling.tile_loops(points, boundary, tolerance);
        }
        for triangle in &tiling.triangles {
            visit_triangle(triangle.map(|corner| tiling.vertex(points, corner)), 1);
        }
    }
    4.0 * tolerance * perimeter(points, boundary)
}

#[cold]
fn for_each_folded(points: &[Xy], boundary: &[Edge], visit: &mut dyn FnMut([Xy; 3], i32)) {
    let mut uncrossed = scratch!(Uncrossed);
    if uncrossed.fill(points, boundary) {
        let Uncrossed { points, edges, .. } = &*uncrossed;
        slabs::for_each_trapezoid(points, edges, |piece| {
            let place = |([from, to], t): (Edge, f64)| lerp(points[from as usize], points[to as usize], t);
            let [a, b, c, d] = piece.corners(points, edges).map(place);
            [[a, b, c], [a, c, d]].into_iter().for_each(|corners| visit(corners, piece.winding));
        });
    }
}
