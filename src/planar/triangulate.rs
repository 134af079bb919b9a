//! Triangles that tile a polygon.

use earcut::Earcut;

use super::{Edge, Xy, ends, ring, slabs};
use crate::base::list::List;
use crate::base::loops::edges;
use crate::base::scratch::{scratch, scratch_list};
use crate::base::vector::{Bounds, lerp, norm, sub, turn};

/// Counter-clockwise triangles, none of them thinner than the tolerance.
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
        let mut work = scratch!((Earcut<f64>, Vec<u32>));
        let (earcut, corners) = &mut *work;
        earcut.earcut(ring.iter().map(|&corner| points[corner as usize]), &[], corners);
        self.triangles.clear();
        self.added.clear();
        let mut covered = 0.0;
        for triangle in corners.as_chunks::<3>().0 {
            let triangle = triangle.map(|k| ring[k as usize]);
            covered += self.keep(triangle, triangle.map(|corner| points[corner as usize]), tolerance).abs();
        }
        let perimeter: f64 =
            boundary.iter().map(|&edge| ends(points, edge)).map(|[a, b]| norm(sub(b, a))).sum();
        (covered - ring::double_area(points, boundary.iter().copied())).abs() <= tolerance * perimeter
    }

    fn cut_slabs(&mut self, points: &[Xy], boundary: &[Edge], tolerance: f64) {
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

    fn vertex_on(&mut self, points: &[Xy], edge: Edge, t: f64) -> (u32, Xy) {
        let [a, b] = ends(points, edge);
        if t == 0.0 || t == 1.0 {
            return if t == 0.0 { (edge[0], a) } else { (edge[1], b) };
        }
        self.added.push((edge, t));
        ((points.len() + self.added.len() - 1) as u32, lerp(a, b, t))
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
        let mut points: Vec<Xy> = corners
            .iter()
            .map(|corner| corner.map(f64::from))
            .map(|[x, y]| [cosine * x - sine * y, sine * x + cosine * y])
            .collect();
        let boundary: Vec<Edge> = edges(&[0, 1, 2, 3, 4, 5, 6, 7]).collect();
        let mut tiling = Triangulation::default();
        tiling.cut_slabs(&points, &boundary, 1e-15);
        for &(edge, t) in &tiling.added {
            let [a, b] = ends(&points, edge);
            points.push(lerp(a, b, t));
        }
        let areas =
            tiling.triangles.iter().map(|t| t.map(|k| points[k as usize])).map(|[a, b, c]| turn(a, b, c));
        assert!(areas.clone().all(|area| area > 0.0));
        assert!((areas.sum::<f64>() - 4.0).abs() < 1e-14);
    }
}
