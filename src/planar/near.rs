//! Finds the pairs of edges that may meet.

use super::{Edge, Xy, ends};
use crate::base::bounds::Bounds;
use crate::base::box_tree::{BoxTree, Items};
use crate::base::scratch::{scratch, scratch_list};
use crate::base::vector::{abs, add, sub};

/// A search of a tree costs about as much as comparing an edge's box with this many others.
const CROWDED: usize = 64;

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
    let mut boxes = scratch_list!((Bounds<2>, usize));
    boxes.extend(edges.iter().enumerate().map(|(k, &edge)| (Bounds::of(ends(points, edge)), k)));
    boxes.sort_unstable_by(|a, b| a.0.low[axis].total_cmp(&b.0.low[axis]));

    let reaches =
        |own: &Bounds<2>, other: &(Bounds<2>, usize)| other.0.low[axis] <= own.high[axis] + tolerance;
    let mut compare = |(own, i): &(Bounds<2>, usize), (other, j): &(Bounds<2>, usize)| {
        if own.meets(other, tolerance) { visit([*i.min(j), *i.max(j)]) } else { Ok(()) }
    };
    let far = (CROWDED..boxes.len()).map(|k| (&boxes[k - CROWDED].0, &boxes[k..]));
    let surplus = far
        .filter(|(own, rest)| reaches(own, &rest[0]))
        .map(|(own, rest)| rest.partition_point(|other| reaches(own, other)));
    if surplus.sum::<usize>() <= CROWDED / 2 * boxes.len() {
        return boxes.iter().enumerate().try_for_each(|(k, own)| {
            boxes[k + 1..]
                .iter()
                .take_while(|other| reaches(&own.0, other))
                .try_for_each(|other| compare(own, other))
        });
    }

    // Edges overlap on both axes, so they are looked up in a tree.
    let (mut tree, mut found) = (scratch!(BoxTree<2>), scratch_list!(usize));
    tree.build(Items { points, corners: edges.as_flattened(), size: 2 });
    let entry = |k: usize| (Bounds::of(ends(points, edges[k])), k);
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::vector::turn;

    #[test]
    fn every_crossing_in_a_crowd_of_spikes_is_among_few_pairs() {
        let (n, mut random) = (4000, fastrand::Rng::with_seed(1));
        let corner = |k: u32| {
            let angle = (f64::from(k) + 3.0 * random.f64()) / f64::from(n) * std::f64::consts::TAU;
            [angle.cos(), angle.sin()].map(|x| x * f64::from(1 + 9 * (k % 2)))
        };
        let points: Vec<Xy> = (0..n).map(corner).collect();
        let edges: Vec<Edge> = (0..n).map(|k| [k, (k + 1) % n]).collect();
        let crosses = |pair: [usize; 2]| {
            let [[a, b], [c, d]] = pair.map(|k| ends(&points, edges[k]));
            turn(a, b, c) * turn(a, b, d) < 0.0 && turn(c, d, a) * turn(c, d, b) < 0.0
        };
        let (mut visited, mut found) = (0, 0);
        let count = |pair| {
            (visited, found) = (visited + 1, found + usize::from(crosses(pair)));
            Ok::<(), ()>(())
        };
        try_each_near_pair(&points, &edges, 0.0, count).unwrap();
        let all_pairs = (0..edges.len()).flat_map(|i| (0..i).map(move |j| [j, i]));
        assert_eq!(found, all_pairs.filter(|&pair| crosses(pair)).count());
        assert!(found > 100 && visited < 64 * edges.len(), "{found}, {visited}");
    }
}
