//! Finds where loops cross, as opposed to touch.

use super::near::try_each_near_pair;
use super::{Edge, Xy, ends, perimeter, slabs};
use crate::host::list::List;
use crate::host::scratch::scratch_list;
use crate::math::vector::{max_norm, sub, turn};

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
    // The product of the sides of `line` on which the ends of `edge` lie, or 0 if one is on it.
    let straddle = |line: Edge, edge: Edge| {
        let [a, b] = ends(points, line);
        let margin = tolerance * max_norm(sub(b, a));
        let side = |x: Xy| i32::from(turn(a, b, x) > margin) - i32::from(turn(a, b, x) < -margin);
        ends(points, edge).map(side).iter().product::<i32>()
    };
    try_each_near_pair(points, edges, tolerance, |pair| {
        let [first, second] = pair.map(|k| edges[k]);
        if first[1] == second[0] || second[1] == first[0] {
            return Ok(());
        }
        match straddle(first, second).max(straddle(second, first)) {
            -1 => return Err(Crossing(pair)),
            0 => touching.push(pair),
            _ => {}
        }
        Ok(())
    })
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
