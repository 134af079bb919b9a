//! Polytopes in any dimension, given by their facets or by half-spaces.
//!
//! Both forms come down to which vertices lie on which faces. From that alone the boundary is cut into
//! simplices and oriented. Rounding can make those incidences contradict each other, so no result is
//! accepted until its boundary is seen to close.

mod budget;
mod chain;
mod closure;
mod cone;
pub mod facets;
mod flat;
pub mod halfspaces;
mod hull;
mod pulling;
mod ray;
mod sets;

use crate::host::scratch::{scratch, scratch_list};
use crate::host::simd::with_dim;
use crate::index::loops::Loops;
use crate::index::sort::CompactSort;
use crate::region::Cell;

/// Turns over the chosen simplices, after which all face outward or all inward, and builds the fan.
fn finish_polytope(cell: &mut Cell, reversed: &[bool]) {
    let dim = cell.dim;
    if dim > 1 {
        let simplices = cell.facets.corners.chunks_mut(dim).zip(reversed);
        simplices.filter(|(_, reversed)| **reversed).for_each(|(corners, _)| corners.swap(dim - 2, dim - 1));
    }
    if dim == 3 {
        join_triangles(cell);
    }
    with_dim!(dim, D => cell.finish::<D>(true));
}

/// Replaces each part's fan of triangles by its polygon.
fn join_triangles(cell: &mut Cell) {
    let mut fans = scratch!(Loops);
    fans.clone_from(&cell.facets);
    cell.facets.clear();
    let mut rim = scratch_list!([u32; 2]);
    for fan in fans.faces.chunk_by(|a, b| a.part == b.part) {
        rim.refill(fan.iter().map(|triangle| [fans.of(triangle)[1], fans.of(triangle)[2]]));
        rim.compact_sort_by_key(|edge| edge[1]);
        let before = |corner: &u32| Some(rim[rim.binary_search_by_key(corner, |edge| edge[1]).ok()?][0]);
        // The rim's two ends are the corners that occur once, and only the last has an edge leading to it.
        let ends = rim.iter().fold(0, |ends, [a, b]| ends ^ a ^ b);
        let first = rim.iter().map(|edge| edge[0]).find(|corner| before(corner).is_none());
        let start = cell.facets.corners.len();
        let backwards = std::iter::successors(first.map(|first| first ^ ends), before);
        cell.facets.corners.extend(backwards.take(fan.len() + 2));
        if cell.facets.corners.len() - start == fan.len() + 1 {
            cell.facets.corners.push(fans.of(&fan[0])[0]);
            cell.facets.corners[start..].reverse();
            cell.facets.close(fan[0].part, true);
        } else {
            // Slivers may face either way, and then form no single rim.
            cell.facets.corners.truncate(start);
            fan.iter().for_each(|face| cell.facets.push(fans.of(face).iter().copied(), face.part, true));
        }
    }
}
