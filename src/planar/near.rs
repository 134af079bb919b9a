//! Finds the pairs of edges that may meet.

use super::{Edge, Xy, ends};
use crate::host::scratch::{scratch, scratch_list};
use crate::index::box_tree::{BoxTree, Items};
use crate::index::sort::CompactSort;
use crate::math::bounds::Bounds;
use crate::math::vector::{abs, add, add_scaled, dot, greater, lesser, sub, unit, vector};

/// A search of a tree costs about as much as comparing an edge's box with this many others.
const CROWDED: usize = 64;

struct EdgeBox {
    /// The edge's stretch along the sweep.
    shadow: [f64; 2],
    bounds: Bounds<2>,
    position: usize,
}

/// Visits, with the lesser position first, every pair of edges that come within `tolerance` of each other, and
/// some others whose boxes do. It stops at the first error.
#[inline]
pub fn try_each_near_pair<E>(
    points: &[Xy],
    edges: &[Edge],
    tolerance: f64,
    mut visit: impl FnMut([usize; 2]) -> Result<(), E>,
) -> Result<(), E> {
    // Sweep along the axis on which the edges overlap least.
    let travel =
        edges.iter().map(|&edge| ends(points, edge)).fold([0.0; 2], |sum, [a, b]| add(sum, abs(sub(b, a))));
    let sides = Bounds::of(edges.iter().map(|edge| points[edge[0] as usize])).sides();
    let axis = usize::from(travel[1] * sides[0] < travel[0] * sides[1]);
    let mut way = vector(|k| f64::from(k == axis));
    // A long corrugated band that lies askew overlaps on both, but not across its edges.
    if edges.len() > 4 * CROWDED {
        let overlap = |way: Xy| {
            let shadows = edges.iter().map(|&edge| ends(points, edge).map(|x| dot(x, way)));
            shadows.clone().map(|[a, b]| (b - a).abs()).sum::<f64>()
                / Bounds::of(shadows.map(|[a, _]| [a])).extent()
        };
        way = Some(across(points, edges)).filter(|&skew| overlap(skew) < 0.5 * overlap(way)).unwrap_or(way);
    }
    let mut boxes = scratch_list!(EdgeBox);
    let entry = |position: usize| {
        let [a, b] = ends(points, edges[position]);
        let (from, to) = (dot(a, way), dot(b, way));
        EdgeBox { shadow: [lesser(from, to), greater(from, to)], bounds: Bounds::of([a, b]), position }
    };
    boxes.extend((0..edges.len()).map(entry));
    boxes.quicksort_by(|a, b| a.shadow[0].total_cmp(&b.shadow[0]));

    // The margin also covers the rounding of a skew shadow.
    let reaches = |own: &EdgeBox, other: &EdgeBox| other.shadow[0] <= own.shadow[1] + 3.0 * tolerance;
    let mut compare = |own: &EdgeBox, other: &EdgeBox| {
        let (i, j) = (own.position, other.position);
        if own.bounds.meets(&other.bounds, tolerance) { visit([i.min(j), i.max(j)]) } else { Ok(()) }
    };
    let far = (CROWDED..boxes.len()).map(|k| (&boxes[k - CROWDED], &boxes[k..]));
    let surplus = far
        .filter(|(own, rest)| reaches(own, &rest[0]))
        .map(|(own, rest)| rest.partition_point(|other| reaches(own, other)));
    if surplus.sum::<usize>() <= CROWDED / 2 * boxes.len() {
        return boxes.iter().enumerate().try_for_each(|(k, own)| {
            boxes[k + 1..]
                .iter()
                .take_while(|other| reaches(own, other))
                .try_for_each(|other| compare(own, other))
        });
    }

    // Edges overlap in every direction, so they are looked up in a tree.
    let (mut tree, mut found) = (scratch!(BoxTree<2>), scratch_list!(usize));
    tree.build(Items { points, corners: edges.as_flattened(), size: 2 });
    for own in 0..edges.len() {
        found.clear();
        tree.near(ends(points, edges[own]), 2.0 * tolerance, |other| {
            if other > own {
                found.push(other);
            }
        });
        found.iter().try_for_each(|&other| compare(&entry(own), &entry(other)))?;
    }
    Ok(())
}

/// The direction at right angles to the edges' mean, whichever way each runs.
fn across(points: &[Xy], edges: &[Edge]) -> Xy {
    let steps = edges.iter().map(|&edge| ends(points, edge)).map(|[a, b]| sub(b, a));
    let [x, y] = unit(steps.fold([0.0; 2], |sum, step| add_scaled(sum, dot(sum, step).signum(), step)));
    [-y, x]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::vector::turn;

    #[test]
    fn every_crossing_in_a_crowd_of_spikes_is_among_few_pairs() {
        let (n, mut random) = (4000, fastrand::Rng::with_seed(1));
        let corner = |k: u32| {
            let angle = (f64::from(k) + 3.0 * random.f64()) / f64::from(n) * std::f64::consts::TAU;
            [angle.cos(), angle.sin()].map(|x| x * f64::from(1 + 9 * (k % 2)))
        };
        let points: Vec<Xy> = (0..n).map(corner).collect();
        assert_finds_crossings(&points);
    }

    #[test]
    fn so_is_every_crossing_in_a_slanted_zigzag() {
        let mut random = fastrand::Rng::with_seed(2);
        let corner = |k: u32| {
            let (x, y) = ((f64::from(k) + 3.0 * random.f64()) / 2000.0, f64::from(k % 2));
            [0.8 * x - 0.6 * y, 0.6 * x + 0.8 * y]
        };
        assert_finds_crossings(&(0..2000).map(corner).collect::<Vec<Xy>>());
    }

    fn assert_finds_crossings(points: &[Xy]) {
        let n = points.len() as u32;
        let edges: Vec<Edge> = (0..n).map(|k| [k, (k + 1) % n]).collect();
        let crosses = |pair: [usize; 2]| {
            let [[a, b], [c, d]] = pair.map(|k| ends(points, edges[k]));
            turn(a, b, c) * turn(a, b, d) < 0.0 && turn(c, d, a) * turn(c, d, b) < 0.0
        };
        let (mut visited, mut found) = (0, 0);
        let count = |pair| {
            (visited, found) = (visited + 1, found + usize::from(crosses(pair)));
            Ok::<(), ()>(())
        };
        try_each_near_pair(points, &edges, 0.0, count).unwrap();
        let all_pairs = (0..edges.len()).flat_map(|i| (0..i).map(move |j| [j, i]));
        assert_eq!(found, all_pairs.filter(|&pair| crosses(pair)).count());
        assert!(found > 100 && visited < 64 * edges.len(), "{found}, {visited}");
    }
}
