//! Joins directed edges into loops.

use super::Edge;
use crate::host::list::List;
use crate::host::scratch::scratch_list;
use crate::index::loops::Loops;
use crate::index::sort::CompactSort;
use crate::math::vector::{max_norm, sub};

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Stop {
    /// The next unused edge that leaves the vertex.
    leaving: u32,
    /// Where the vertex stands on the path being walked.
    place: u32,
}

/// Fills `loops`, none of which visits a vertex twice. A path that ends is continued from the nearest
/// vertex where one can start. Returns whether that was never needed.
pub fn chain<const D: usize>(points: &[[f64; D]], edges: &[Edge], loops: &mut Loops) -> bool {
    let (mut stops, mut siblings, mut path) = (scratch_list!(Stop), scratch_list!(u32), scratch_list!(u32));
    stops.resize(points.len(), Stop { leaving: NONE, place: NONE });
    siblings.extend(
        edges.iter().zip(0..).map(|(edge, k)| std::mem::replace(&mut stops[edge[0] as usize].leaving, k)),
    );
    loops.clear();
    let mut is_closed = true;
    for &[start, _] in edges {
        let mut vertex = start;
        while stops[start as usize].leaving != NONE || !path.is_empty() {
            stops[vertex as usize].place = path.len() as u32;
            path.push(vertex);
            let edge = stops[vertex as usize].leaving as usize;
            vertex = if let Some(&[_, end]) = edges.get(edge) {
                stops[vertex as usize].leaving = siblings[edge];
                end
            } else {
                is_closed = false;
                let starts =
                    edges.iter().map(|edge| edge[0]).filter(|&other| stops[other as usize].leaving != NONE);
                let distance = |other: &u32| max_norm(sub(points[*other as usize], points[vertex as usize]));
                starts.chain([start]).min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(start)
            };
            let place = stops[vertex as usize].place as usize;
            if let Some(cycle) = path.get(place..) {
                cycle.iter().for_each(|&corner| stops[corner as usize].place = NONE);
                if cycle.len() >= 3 {
                    loops.push(cycle.iter().copied(), 0, true);
                }
                path.truncate(place);
            }
        }
    }
    is_closed
}

/// Removes pairs of edges that run against each other, and edges from a vertex to itself.
pub fn cancel_opposites(edges: &mut List<Edge>) {
    let key = |edge: &Edge| [edge[0].min(edge[1]), edge[0].max(edge[1])];
    let mut sorted = scratch_list!(Edge);
    sorted.assign(edges);
    sorted.quicksort_by_key(key);
    edges.clear();
    for uses in sorted.chunk_by(|a, b| key(a) == key(b)) {
        let ([a, b], net) =
            (key(&uses[0]), uses.iter().map(|edge| edge[1].cmp(&edge[0]) as i64).sum::<i64>());
        edges.extend((0..net.abs()).map(|_| if net > 0 { [a, b] } else { [b, a] }));
    }
}
