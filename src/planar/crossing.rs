//! Finds where loops cross, as opposed to touch.

use super::{Edge, Xy, ends, perimeter, slabs};
use crate::base::bounds::Bounds;
use crate::base::list::List;
use crate::base::scratch::scratch_list;
use crate::base::vector::{abs, add, max_norm, sub, turn};

/// Two edges that cross, as positions in the list of edges.
pub struct Crossing(pub [usize; 2]);

/// Looks for edges that cross in their interiors. Pairs that only come within `tolerance` of each other
/// go to `touching`, unless one follows the other; only [`check_windings`] can tell whether those cross.
pub fn check_edges(
    points: &[Xy],
    edges: &[Edge],
    tolerance: f64,
    touching: &mut List<[usize; 2]>,
) -> Result<(), Crossing> {
    // Sweep along the axis on which the edges overlap least.
    let travel =
        edges.iter().map(|&edge| ends(points, edge)).fold([0.0; 2], |sum, [a, b]| add(sum, abs(sub(b, a))));
    let sides = Bounds::of(edges.iter().map(|edge| points[edge[0] as usize])).sides();
    let axis = usize::from(travel[1] * sides[0] < travel[0] * sides[1]);
    let mut boxes = scratch_list!((Bounds<2>, usize));
    boxes.extend(edges.iter().enumerate().map(|(k, &edge)| (Bounds::of(ends(points, edge)), k)));
    boxes.sort_unstable_by(|a, b| a.0.low[axis].total_cmp(&b.0.low[axis]));

    // The product of the sides of `line` on which the ends of `edge` lie, or 0 if one is on it.
    let straddle = |line: Edge, edge: Edge| {
        let [a, b] = ends(points, line);
        let margin = tolerance * max_norm(sub(b, a));
        let side = |x: Xy| i32::from(turn(a, b, x) > margin) - i32::from(turn(a, b, x) < -margin);
        ends(points, edge).map(side).iter().product::<i32>()
    };
    for (k, (own, i)) in boxes.iter().enumerate() {
        let reachable =
            boxes[k + 1..].iter().take_while(|other| other.0.low[axis] <= own.high[axis] + tolerance);
        for (_, j) in reachable.filter(|other| own.meets(&other.0, tolerance)) {
            let pair = [*i.min(j), *i.max(j)];
            let [first, second] = pair.map(|k| edges[k]);
            if first[1] == second[0] || second[1] == first[0] {
                continue;
            }
            match straddle(first, second).max(straddle(second, first)) {
                -1 => return Err(Crossing(pair)),
                0 => touching.push(pair),
                _ => {}
            }
        }
    }
    Ok(())
}

/// Checks that oriented loops cover no area negatively or twice, as they do if they cross where they touch.
pub fn check_windings(
    points: &[Xy],
    edges: &[Edge],
    tolerance: f64,
    touching: &[[usize; 2]],
) -> Result<(), Crossing> {
    let Some(&(mut culprits)) = touching.first() else { return Ok(()) };
    let (mut wrong_area, mut largest) = (0.0, 0.0);
    slabs::for_each_trapezoid(points, edges, |piece| {
        if piece.winding != 1 {
            let area = piece.area(points, edges);
            wrong_area += area;
            if area > largest {
                largest = area;
                let bounding =
                    touching.iter().find(|pair| pair.iter().any(|edge| piece.edges.contains(edge)));
                culprits = *bounding.unwrap_or(&culprits);
            }
        }
    });
    if wrong_area > tolerance * perimeter(points, edges) { Err(Crossing(culprits)) } else { Ok(()) }
}

/// Whether loops cross nowhere, and cover no area negatively or twice.
pub fn covers_once(points: &[Xy], edges: &[Edge], tolerance: f64) -> bool {
    // A loop that runs the wrong way need touch nothing, so a pair is put in to force the second check.
    let mut touching = scratch_list!([usize; 2]);
    touching.push([0, 0]);
    check_edges(points, edges, tolerance, &mut touching).is_ok()
        && check_windings(points, edges, tolerance, &touching).is_ok()
}
