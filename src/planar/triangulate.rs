//! Triangles that tile a polygon.

use earcut::Earcut;

use super::chain::{cancel_opposites, chain};
use super::{Edge, Xy, ends, perimeter, ring, slabs};
use crate::base::bounds::Bounds;
use crate::base::list::List;
use crate::base::loops::{Loops, edges, simplices};
use crate::base::memory::demand_room;
use crate::base::scratch::{scratch, scratch_list};
use crate::base::vector::{lerp, norm, sub, turn};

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
        if !self.clip_ears(points, ring, &boundary, tolerance) {
            self.cut_slabs(points, &boundary, tolerance);
        }
    }

    /// Ear clipping adds no vertex, but can go wrong where a loop touches itself, so its area is checked.
    fn clip_ears(&mut self, points: &[Xy], ring: &[u32], boundary: &[Edge], tolerance: f64) -> bool {
        let mut work = scratch!((Earcut<f64>, Vec<u32>, usize));
        let (earcut, corners, longest) = &mut *work;
        // The crate aborts if an allocation fails. Its buffers fit in this, even as they double.
        if ring.len() > *longest {
            demand_room(4096 + 512 * ring.len());
            *longest = ring.len();
        }
        earcut.earcut(ring.iter().map(|&corner| points[corner as usize]), &[], corners);
        self.triangles.clear();
        self.added.clear();
        let mut covered = 0.0;
        for triangle in corners.as_chunks::<3>().0 {
            let triangle = triangle.map(|k| ring[k as usize]);
            covered += self.keep(triangle, triangle.map(|corner| points[corner as usize]), tolerance).abs();
        }
        (covered - ring::double_area(points, boundary.iter().copied())).abs()
            <= tolerance * perimeter(points, boundary)
    }

    /// Tiles any loops that have the region on their left, at the price of added vertices.
    pub fn cut_slabs(&mut self, points: &[Xy], boundary: &[Edge], tolerance: f64) {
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
                places.iter().position(is_on).map(|node| [[a, node as u32, c], [node as u32, b, c]])
            });
            match hanging {
                Some(halves) => pending.extend(halves),
                None => self.triangles.push([a, b, c]),
            }
        }
        // What is still open has no area here, and is closed by fans that stand on edge.
        let (mut open, mut seams) = (scratch_list!(Edge), scratch!(Loops));
        open.extend(
            self.triangles
                .iter()
                .flat_map(|&[a, b, c]| [[b, a], [c, b], [a, c]])
                .chain(boundary.iter().copied()),
        );
        cancel_opposites(&mut open);
        chain(&places, &open, &mut seams);
        seams.iter().for_each(|(_, corners)| self.triangles.extend(simplices(corners)));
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
        } else if let Some(k) = self.added.iter().rev().take(64).position(|&added| added == (edge, t)) {
            (points.len() + self.added.len() - 1 - k) as u32
        } else {
            self.added.push((edge, t));
            (points.len() + self.added.len() - 1) as u32
        };
        (vertex, self.vertex(points, vertex))
    }

    /// Keeps a triangle unless it is a sliver of rounding, and returns twice its signed area.
    fn keep(&mut self, triangle: [u32; 3], [a, b, c]: [Xy; 3], tolerance: f64) -> f64 {
        let area = turn(a, b, c);
        if area > 0.5 * tolerance * Bounds::of([a, b, c]).extent() {
            self.triangles.push(triangle);
        }
        area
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
        tiling.cut_slabs(&points, &boundary, 1e-15);
        let areas = tiling
            .triangles
            .iter()
            .map(|t| t.map(|k| tiling.vertex(&points, k)))
            .map(|[a, b, c]| turn(a, b, c));
        assert!(areas.clone().all(|area| area > 0.0));
        assert!((areas.sum::<f64>() - 4.0).abs() < 1e-14);
    }
}
