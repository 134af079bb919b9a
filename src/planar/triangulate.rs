//! Triangles that tile a polygon.

use super::chain::cancel_opposites;
use super::{Edge, Xy, ears, ends, monotone, slabs};
use crate::host::list::List;
use crate::host::scratch::{scratch, scratch_list};
use crate::index::box_tree::{BoxTree, Items};
use crate::index::loops::edges;
use crate::index::sort::CompactSort;
use crate::math::bounds::Bounds;
use crate::math::vector::{lerp, norm, sub, turn};

/// Ear clipping is quadratic or worse, so a boundary of more edges than this is swept.
const SHORT: usize = 80;

/// The sweep may fail on a loop that touches itself. Up to this length, ears still save the vertices that slabs add.
const LONGEST_FOR_EARS: usize = 512;

/// The trapezoids that share an added vertex mostly come within this many of each other. Looking no further back keeps
/// the work linear, at the price of a twin now and then.
const RECENT: usize = 64;

/// Counter-clockwise triangles. Slivers of rounding are left out, unless they close a seam.
#[derive(Default)]
pub struct Triangulation {
    pub triangles: List<[u32; 3]>,
    /// Vertices added on edges, each with how far along. They are numbered after the given points.
    pub added: List<(Edge, f64)>,
}

impl Triangulation {
    /// Tiles a counter-clockwise loop, which may touch itself but not cross.
    pub fn tile(&mut self, points: &[Xy], ring: &[u32], tolerance: f64) {
        let mut boundary = scratch_list!(Edge);
        boundary.extend(edges(ring));
        let clip_ears = |triangles: &mut List<[u32; 3]>| {
            ears::clip(points, ring, tolerance, triangles);
            triangles.len() + 2 == ring.len()
        };
        if !(self.sweep_if_long(points, &boundary, tolerance)
            || ring.len() <= LONGEST_FOR_EARS && self.attempt(points, tolerance, clip_ears))
        {
            self.cut_trapezoids(points, &boundary, tolerance);
        }
    }

    /// Tiles any loops that have the region on their left, perhaps at the price of added vertices.
    pub fn tile_loops(&mut self, points: &[Xy], boundary: &[Edge], tolerance: f64) {
        if !self.sweep_if_long(points, boundary, tolerance) {
            self.cut_trapezoids(points, boundary, tolerance);
        }
    }

    fn sweep_if_long(&mut self, points: &[Xy], boundary: &[Edge], tolerance: f64) -> bool {
        boundary.len() > SHORT
            && self.attempt(points, tolerance, |triangles| monotone::tile(points, boundary, triangles))
    }

    /// Runs a method that says whether its triangles have the polygon's boundary. If they do, and none is inside
    /// out, they tile it.
    fn attempt(
        &mut self,
        points: &[Xy],
        tolerance: f64,
        method: impl FnOnce(&mut List<[u32; 3]>) -> bool,
    ) -> bool {
        let mut found = scratch_list!([u32; 3]);
        self.triangles.clear();
        self.added.clear();
        method(&mut found)
            && found
                .iter()
                .all(|&triangle| self.keep(triangle, triangle.map(|k| points[k as usize]), tolerance))
    }

    fn cut_trapezoids(&mut self, points: &[Xy], boundary: &[Edge], tolerance: f64) {
        self.triangles.clear();
        self.added.clear();
        slabs::for_each_trapezoid(points, boundary, |piece| {
            if piece.winding > 0 {
                let [a, b, c, d] =
                    piece.corners(points, boundary).map(|(edge, t)| self.vertex_on(points, edge, t));
                self.keep([a.0, b.0, c.0], [a.1, b.1, c.1], tolerance);
                self.keep([a.0, c.0, d.0], [a.1, c.1, d.1], tolerance);
            }
        });
    }

    /// Makes the triangles meet edge to edge, as they must if the polygon is the shadow of a warped face:
    /// a vertex that lies on an edge here lies off it in space.
    pub fn close_seams(&mut self, points: &[Xy], boundary: &[Edge], tolerance: f64) {
        let mut places = scratch_list!(Xy);
        places
            .extend((0..(points.len() + self.added.len()) as u32).map(|vertex| self.vertex(points, vertex)));
        let (mut tree, mut numbers) = (scratch!(BoxTree<2>), scratch_list!(u32));
        numbers.extend(0..places.len() as u32);
        tree.build(Items { points: &places, corners: &numbers, size: 1 });
        let mut pending = scratch_list!([u32; 3]);
        pending.assign(&self.triangles);
        self.triangles.clear();
        while let Some([a, b, c]) = pending.pop() {
            let hanging = [[a, b, c], [b, c, a], [c, a, b]].into_iter().find_map(|[a, b, c]| {
                let [from, to, apex] = [a, b, c].map(|corner| places[corner as usize]);
                let margin = tolerance * norm(sub(to, from));
                let is_on = |&x: &Xy| {
                    turn(from, to, x).abs() <= margin
                        && turn(from, x, apex).min(turn(x, to, apex)) > 2.0 * margin
                };
                let mut first = None;
                tree.near([from, to], 2.0 * tolerance, |node| {
                    if is_on(&places[node]) && first.is_none_or(|first| node < first) {
                        first = Some(node);
                    }
                });
                first.map(|node| [[a, node as u32, c], [node as u32, b, c]])
            });
            match hanging {
                Some(halves) => pending.extend(halves),
                None => self.triangles.push([a, b, c]),
            }
        }
        // What is still open has no area here, and is closed by triangles that stand on edge.
        let mut open = scratch_list!(Edge);
        open.extend(
            self.triangles
                .iter()
                .flat_map(|&[a, b, c]| [[b, a], [c, b], [a, c]])
                .chain(boundary.iter().copied()),
        );
        cancel_opposites(&mut open);
        self.zip(&places, &mut open);
    }

    /// Closes loops of edges by cutting off their flattest corners first. A seam may bend or go round a hole, and a
    /// fan across it would cover area twice over.
    fn zip(&mut self, places: &[Xy], open: &mut List<Edge>) {
        let extent = Bounds::of_corners(places, open.as_flattened()).extent();
        let mut limit = (f64::EPSILON * extent * extent).max(f64::MIN_POSITIVE);
        let (mut is_used, mut shorter) = (scratch_list!(bool), scratch_list!(Edge));
        while !open.is_empty() {
            open.quicksort();
            is_used.reset(open.len(), false);
            shorter.clear();
            for k in 0..open.len() {
                let [a, b] = open[k];
                let area = |&next: &usize| {
                    let [a, b, c] = [a, b, open[next][1]].map(|corner| places[corner as usize]);
                    turn(a, b, c).abs()
                };
                let leaving =
                    (open.partition_point(|edge| edge[0] < b)..open.len()).take_while(|&j| open[j][0] == b);
                let flattest = leaving.filter(|&j| !is_used[j]).min_by(|i, j| area(i).total_cmp(&area(j)));
                if let Some(next) = flattest.filter(|next| !is_used[k] && area(next) <= limit) {
                    (is_used[k], is_used[next]) = (true, true);
                    self.triangles.push([a, b, open[next][1]]);
                    shorter.push([a, open[next][1]]);
                }
            }
            limit *= if shorter.is_empty() { 4.0 } else { 1.0 };
            shorter.extend(open.iter().zip(is_used.iter()).filter(|edge| !edge.1).map(|edge| *edge.0));
            open.assign(&shorter);
            cancel_opposites(open);
        }
    }

    /// The place of a given or an added vertex.
    pub fn vertex(&self, points: &[Xy], vertex: u32) -> Xy {
        points.get(vertex as usize).copied().unwrap_or_else(|| {
            let (edge, t) = self.added[vertex as usize - points.len()];
            let [a, b] = ends(points, edge);
            lerp(a, b, t)
        })
    }

    fn vertex_on(&mut self, points: &[Xy], edge: Edge, t: f64) -> (u32, Xy) {
        let vertex = if t == 0.0 || t == 1.0 {
            edge[t as usize]
        } else if let Some(k) = self.added.iter().rev().take(RECENT).position(|&added| added == (edge, t)) {
            (points.len() + self.added.len() - 1 - k) as u32
        } else {
            self.added.push((edge, t));
            (points.len() + self.added.len() - 1) as u32
        };
        (vertex, self.vertex(points, vertex))
    }

    /// Keeps a triangle unless it is a sliver of rounding. Returns false if it is clearly inside out.
    fn keep(&mut self, triangle: [u32; 3], [a, b, c]: [Xy; 3], tolerance: f64) -> bool {
        let (area, rounding) = (turn(a, b, c), tolerance * Bounds::of([a, b, c]).extent());
        if area > 0.5 * rounding {
            self.triangles.push(triangle);
        }
        area >= -2.0 * rounding
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slabs_tile_two_squares_that_meet_at_a_corner() {
        let corners = [[0, 0], [1, 0], [1, 1], [2, 1], [2, 2], [1, 2], [1, 1], [0, 1]];
        let (sine, cosine) = 0.4f64.sin_cos();
        let points: Vec<Xy> = corners
            .iter()
            .map(|corner| corner.map(f64::from))
            .map(|[x, y]| [cosine * x - sine * y, sine * x + cosine * y])
            .collect();
        let boundary: Vec<Edge> = edges(&[0, 1, 2, 3, 4, 5, 6, 7]).collect();
        let mut tiling = Triangulation::default();
        tiling.tile_loops(&points, &boundary, 1e-15);
        let areas = tiling
            .triangles
            .iter()
            .map(|t| t.map(|k| tiling.vertex(&points, k)))
            .map(|[a, b, c]| turn(a, b, c));
        assert!(areas.clone().all(|area| area > 0.0));
        assert!((areas.sum::<f64>() - 4.0).abs() < 1e-14);
    }
}
