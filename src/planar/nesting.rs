//! Works out which loops are holes.

use std::ops::Range;

use super::{Edge, Xy, ring, slabs};
use crate::host::list::List;
use crate::host::scratch::scratch_list;
use crate::index::sort::CompactSort;
use crate::math::bounds::Bounds;

/// Sets, for each loop, whether it must be reversed for the region to lie on its left.
/// A loop is a range of `edges`. Loops may touch but not cross, so a loop lies inside every larger one
/// that holds any of its interior points.
pub fn find_reversed(points: &[Xy], edges: &[Edge], loops: &[Range<usize>], reversed: &mut List<bool>) {
    let edges_of = |k: usize| &edges[loops[k].clone()];
    let mut by_size = scratch_list!((f64, usize, Bounds<2>));
    by_size.extend((0..loops.len()).map(|k| {
        let corners = edges_of(k).iter().map(|edge| points[edge[0] as usize]);
        (ring::double_area(points, edges_of(k).iter().copied()), k, Bounds::of(corners))
    }));
    by_size.compact_sort_by(|a, b| b.0.abs().total_cmp(&a.0.abs()).then(a.1.cmp(&b.1)));
    reversed.reset(loops.len(), false);
    for (rank, &(area, k, _)) in by_size.iter().enumerate() {
        let inside = if rank == 0 { None } else { interior_point(points, edges_of(k)) };
        let depth = inside.map_or(0, |x| {
            let candidates = by_size[..rank].iter().filter(|larger| larger.2.holds(x, 0.0));
            candidates
                .filter(|larger| ring::winding(points, edges_of(larger.1).iter().copied(), x) != 0)
                .count()
        });
        reversed[k] = (area < 0.0) != (depth % 2 == 1);
    }
}

/// The middle of the loop's largest trapezoid.
fn interior_point(points: &[Xy], edges: &[Edge]) -> Option<Xy> {
    let (mut largest, mut middle) = (0.0, None);
    slabs::for_each_trapezoid(points, edges, |piece| {
        let area = piece.area(points, edges);
        if area > largest {
            (largest, middle) = (area, Some(piece.middle(points, edges)));
        }
    });
    middle
}
