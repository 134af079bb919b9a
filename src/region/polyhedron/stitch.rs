//! Makes faces that meet in space also meet by vertex number.

use crate::base::bounds::Bounds;
use crate::base::list::List;
use crate::base::loops::{Loops, edges};
use crate::base::scratch::{scratch, scratch_list};
use crate::base::vector::{add_scaled, dot, max_norm, sub};
use crate::region::equal_points::first_of_equals;

/// Both steps below, so that every edge of a closed surface is matched by its reverse.
pub fn conform(vertices: &[[f64; 3]], faces: &mut Loops) {
    merge_equal_vertices(vertices, faces);
    split_at_hanging_nodes(vertices, faces, 2.0 * Bounds::around(vertices).round_off());
}

/// Gives vertices with equal coordinates the lowest of their numbers, and drops the edges that so vanish.
pub fn merge_equal_vertices(vertices: &[[f64; 3]], faces: &mut Loops) {
    let mut merged = scratch_list!(u32);
    first_of_equals(vertices.as_flattened(), 3, &mut merged);
    rewrite_edges(faces, |edge, corners| {
        let [a, b] = edge.map(|k| merged[k as usize]);
        if a != b {
            corners.push(a);
        }
    });
}

/// Lists, in every edge, the vertices that lie within `tolerance` of it. Equal vertices must have been merged.
pub fn split_at_hanging_nodes(vertices: &[[f64; 3]], faces: &mut Loops, tolerance: f64) {
    // Sorting along a skew direction separates the vertices of a grid.
    let first = vertices.first().copied().unwrap_or_default();
    let height = |k: u32| dot(sub(vertices[k as usize], first), [0.5377, 0.2862, 0.1761]);
    let mut sorted = scratch_list!((f64, u32));
    // Only corners can hang: tiling adds vertices that the listed faces know nothing of.
    let mut is_corner = scratch_list!(bool);
    is_corner.resize(vertices.len(), false);
    faces.corners.iter().for_each(|&corner| is_corner[corner as usize] = true);
    sorted.extend((0..vertices.len() as u32).filter(|&k| is_corner[k as usize]).map(|k| (height(k), k)));
    sorted.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));

    let mut found = scratch_list!((f64, u32));
    rewrite_edges(faces, |[from, to], corners| {
        // Both uses of an edge must find the same vertices, so the search has one direction.
        let (a, b) = (from.min(to), from.max(to));
        let (start, chord) = (vertices[a as usize], sub(vertices[b as usize], vertices[a as usize]));
        let (low, high) =
            (height(a).min(height(b)) - 2.0 * tolerance, height(a).max(height(b)) + 2.0 * tolerance);
        let near = sorted[sorted.partition_point(|entry| entry.0 < low)..]
            .iter()
            .take_while(|entry| entry.0 <= high);
        found.refill(near.filter_map(|&(_, k)| {
            let offset = sub(vertices[k as usize], start);
            let t = dot(offset, chord) / dot(chord, chord);
            (t > 0.0
                && t < 1.0
                && vertices[k as usize] != vertices[b as usize]
                && max_norm(add_scaled(offset, -t, chord)) <= tolerance)
                .then_some((t, k))
        }));
        found.sort_unstable_by(|x, y| x.0.total_cmp(&y.0).then(x.1.cmp(&y.1)));
        found.dedup_by_key(|entry| vertices[entry.1 as usize]);
        if from > to {
            found.reverse();
        }
        corners.push(from);
        corners.extend(found.iter().map(|entry| entry.1));
    });
}

/// Replaces the start of each edge by the corners that `rewrite` pushes.
fn rewrite_edges(faces: &mut Loops, mut rewrite: impl FnMut([u32; 2], &mut List<u32>)) {
    let mut old = scratch!(Loops);
    old.clone_from(faces);
    faces.clear();
    for (face, corners) in old.iter() {
        edges(corners).for_each(|edge| rewrite(edge, &mut faces.corners));
        faces.close(face.part, face.flat);
    }
}
