//! Closes a surface that the rounding of stored coordinates has opened: twin vertices are welded, and a vertex that
//! hangs beside an edge is listed in it. Only the open edges and their ends take part.

use super::stitch::{merge_equal_vertices, rewrite_edges, split_at_hanging_nodes};
use crate::host::list::List;
use crate::host::scratch::{scratch, scratch_list};
use crate::index::loops::{Loops, edges};
use crate::index::sort::CompactSort;
use crate::math::bounds::Bounds;
use crate::math::vector::{Xyz, add_scaled, dot, max_norm, sub};
use crate::planar::Edge;

/// A twin that lies along an edge seems to hang on it, at a tolerance that is too small to weld it. So welding alone
/// is preferred, up to this many times that tolerance.
const WELD_FIRST: f64 = 16.0;

/// Closes the faces at the least tolerance that can, to a factor of two, and returns the widest gap that was closed.
/// `None` if no tolerance up to `limit` can. The faces are welded, and `sewn` also lists the hanging nodes.
pub fn close_gaps(vertices: &[Xyz], faces: &mut Loops, sewn: &mut Loops, limit: f64) -> Option<f64> {
    merge_equal_vertices(vertices, faces);
    let (mut open, mut seam) = (scratch_list!(Edge), scratch!(Seam));
    faces.iter().for_each(|(_, corners)| open.extend(edges(corners)));
    keep_odd(&mut open);
    let mut tolerance = Bounds::around(vertices).round_off().max(f64::MIN_POSITIVE);
    loop {
        tolerance = limit.min(2.0 * tolerance);
        if let Some(mut gap) = seam.sew(vertices, &open, tolerance) {
            if !seam.open.is_empty() {
                let wider = seam.sew(vertices, &open, limit.min(WELD_FIRST * tolerance));
                gap = wider
                    .filter(|_| seam.open.is_empty())
                    .or_else(|| seam.sew(vertices, &open, tolerance))?;
            }
            seam.apply(faces, sewn);
            return Some(gap);
        }
        if tolerance == limit {
            return None;
        }
    }
}

/// Leaves one of each edge that is listed an odd number of times, with its ends and the list sorted.
fn keep_odd(edges: &mut List<Edge>) {
    edges.iter_mut().for_each(|edge| edge.quicksort());
    edges.quicksort();
    let mut kept = 0;
    for k in 0..edges.len() {
        let edge = edges[k];
        if kept > 0 && edges[kept - 1] == edge {
            kept -= 1;
        } else if edge[0] != edge[1] {
            edges[kept] = edge;
            kept += 1;
        }
    }
    edges.truncate(kept);
}

#[derive(Default)]
struct Seam {
    /// The vertex that stands for each.
    welded: List<u32>,
    /// The edges that welding leaves open, and each as a loop that runs there and back through its hanging nodes.
    open: List<Edge>,
    paths: Loops,
}

impl Seam {
    /// Returns the widest gap, if the tolerance closes all the open edges.
    fn sew(&mut self, vertices: &[Xyz], open: &[Edge], tolerance: f64) -> Option<f64> {
        let mut gap = self.weld(vertices, open, tolerance);
        self.open.refill(open.iter().map(|edge| edge.map(|vertex| self.welded[vertex as usize])));
        keep_odd(&mut self.open);
        self.paths.clear();
        self.open.iter().for_each(|&edge| self.paths.push(edge, 0, true));
        split_at_hanging_nodes(vertices, &mut self.paths, tolerance);
        let mut steps = scratch_list!(Edge);
        for (k, edge) in self.open.iter().enumerate() {
            steps.extend(self.path(k).windows(2).map(|pair| [pair[0], pair[1]]));
            let [a, b] = edge.map(|vertex| vertices[vertex as usize]);
            for offset in self.path(k).iter().map(|&node| sub(vertices[node as usize], a)) {
                let along = dot(offset, sub(b, a)) / dot(sub(b, a), sub(b, a));
                gap = gap.max(max_norm(add_scaled(offset, -along, sub(b, a))));
            }
        }
        keep_odd(&mut steps);
        steps.is_empty().then_some(gap)
    }

    /// The vertices along an open edge, from its first end to its second.
    fn path(&self, k: usize) -> &[u32] {
        let there_and_back = self.paths.of(&self.paths.faces[k]);
        &there_and_back[..=there_and_back.len() / 2]
    }

    /// Welds each end of an open edge to the nearest earlier one that stays, and returns the longest move.
    fn weld(&mut self, vertices: &[Xyz], open: &[Edge], tolerance: f64) -> f64 {
        // The order is that along a skew direction, which separates the vertices of a grid and owes nothing to numbers.
        const SKEW: Xyz = [0.5377, 0.2862, 0.1761];
        let origin = Bounds::around(vertices).low;
        let (mut ends, mut staying) = (scratch_list!((f64, u32)), scratch_list!((f64, u32)));
        ends.extend(open.as_flattened().iter().map(|&k| (dot(sub(vertices[k as usize], origin), SKEW), k)));
        ends.compact_sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        ends.dedup_by_key(|end| end.1);
        self.welded.refill(0..vertices.len() as u32);
        let mut longest = 0.0;
        for &(height, vertex) in ends.iter() {
            let near = staying.iter().rev().take_while(|other| height - other.0 <= 2.0 * tolerance);
            let distance = |other: u32| max_norm(sub(vertices[other as usize], vertices[vertex as usize]));
            let nearest = near.map(|other| (distance(other.1), other.1)).min_by(|a, b| a.0.total_cmp(&b.0));
            match nearest.filter(|nearest| nearest.0 <= tolerance) {
                Some((distance, twin)) => {
                    (self.welded[vertex as usize], longest) = (twin, distance.max(longest))
                }
                None => staying.push((height, vertex)),
            }
        }
        longest
    }

    fn apply(&self, faces: &mut Loops, sewn: &mut Loops) {
        rewrite_edges(faces, |edge, corners| {
            let [a, b] = edge.map(|vertex| self.welded[vertex as usize]);
            corners.extend((a != b).then_some(a));
        });
        sewn.clone_from(faces);
        rewrite_edges(sewn, |[a, b], corners| {
            match self.open.binary_search(&[a.min(b), a.max(b)]).map(|k| self.path(k)) {
                Ok(path) if a < b => corners.extend_from_slice(&path[..path.len() - 1]),
                Ok(path) => corners.extend(path[1..].iter().rev().copied()),
                Err(_) => corners.push(a),
            }
        });
    }
}
