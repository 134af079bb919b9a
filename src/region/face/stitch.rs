//! Makes faces that meet in space also meet by vertex number.

use crate::host::list::List;
use crate::host::scratch::{scratch, scratch_list};
use crate::index::box_tree::{BoxTree, Items};
use crate::index::equal_points::first_of_equals;
use crate::index::loops::{Loops, edges};
use crate::index::numbering::NumberingTable;
use crate::index::sort::CompactSort;
use crate::math::bounds::Bounds;
use crate::math::vector::{add_scaled, dot, max_norm, sub};

/// Up to this many are quicker to try one by one than to look up in a tree.
const FEW_NODES: usize = 48;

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
    // Only corners can hang: tiling adds vertices that the listed faces know nothing of.
    let mut is_corner = scratch_list!(bool);
    is_corner.resize(vertices.len(), false);
    faces.corners.iter().for_each(|&corner| is_corner[corner as usize] = true);
    let (mut nodes, mut tree) = (scratch_list!(u32), scratch!(BoxTree<3>));
    nodes.extend((0..vertices.len() as u32).filter(|&k| is_corner[k as usize]));
    let has_tree = nodes.len() > FEW_NODES;
    if has_tree {
        tree.build(Items { points: vertices, corners: &nodes, size: 1 });
    }

    // An edge that one face found bare is not searched again for the next.
    let (mut table, mut is_bare) = (scratch!(NumberingTable), scratch_list!(bool));
    let mut numbering = table.start(faces.corners.len());
    is_bare.resize(faces.corners.len(), false);
    let mut found = scratch_list!((f64, u32));
    rewrite_edges(faces, |[from, to], corners| {
        corners.push(from);
        let is_bare = &mut is_bare[numbering.edge([from, to]) as usize];
        if *is_bare {
            return;
        }
        // Both uses of an edge must find the same vertices, so the search has one direction.
        let [start, end] = [from.min(to), from.max(to)].map(|k| vertices[k as usize]);
        let chord = sub(end, start);
        found.clear();
        let square = dot(chord, chord);
        let mut try_node = |node: u32| {
            let x = vertices[node as usize];
            let offset = sub(x, start);
            let t = dot(offset, chord) / square;
            if t > 0.0 && t < 1.0 && max_norm(add_scaled(offset, -t, chord)) <= tolerance && x != end {
                found.push((t, node));
            }
        };
        if has_tree {
            tree.near([start, end], tolerance, |node| try_node(nodes[node]));
        } else {
            nodes.iter().for_each(|&node| try_node(node));
        }
        *is_bare = found.is_empty();
        found.compact_sort_by(|x, y| x.0.total_cmp(&y.0).then(x.1.cmp(&y.1)));
        found.dedup_by_key(|entry| vertices[entry.1 as usize]);
        if from > to {
            found.reverse();
        }
        corners.extend(found.iter().map(|entry| entry.1));
    });
}

/// Replaces the start of each edge by the corners that `rewrite` pushes.
pub fn rewrite_edges(faces: &mut Loops, mut rewrite: impl FnMut([u32; 2], &mut List<u32>)) {
    let mut old = scratch!(Loops);
    old.clone_from(faces);
    faces.clear();
    for (face, corners) in old.iter() {
        edges(corners).for_each(|edge| rewrite(edge, &mut faces.corners));
        faces.close(face.part, face.flat);
    }
}
