//! The flags of a whole cell about a point, which are far fewer than those of its sectors.

use super::{Flags, Vertex};
use crate::cut::pieces::Piece;
use crate::host::error::Result;
use crate::host::list::List;
use crate::host::scratch::generic_scratch;
use crate::index::loops::edges;
use crate::math::bounds::Bounds;
use crate::math::linear::factorial;
use crate::math::vector::{add, cross, dot, fit, lerp, norm, sub, unit};
use crate::singular::nearest;

/// A corner's own rounding, in resolutions.
const CORNER_ROUNDING: f64 = 0.25;
/// A facet whose plane is in doubt by this many resolutions is a sliver, whose cone cannot be trusted.
const SLIVER_DOUBT: f64 = 1e9;
/// No cell that is thicker than this share of its extent counts as thin, however fine the tolerance.
const THIN: f64 = 0.01;
/// Corners may lie this many resolutions beyond a wall, as a flat face's own do.
const WALL_SLACK: f64 = 8.0;

/// A facet, relative to the source.
#[derive(Clone, Copy)]
struct SeenFacet<const N: usize> {
    /// A unit vector, and (dim - 1)! times the measure.
    normal: [f64; N],
    area: f64,
    /// The point that is nearest the source.
    near: [f64; N],
    /// How far the rounding of the normal may move the plane within the cell.
    tilt: f64,
}

impl<const N: usize> SeenFacet<N> {
    fn new(dim: usize, corners: &[[f64; N]], area_vector: [f64; N], extent: f64) -> Self {
        let (normal, area, size) = (unit(area_vector), norm(area_vector), Bounds::around(corners).extent());
        let tilt = if dim > 2 { f64::EPSILON * size.powi(dim as i32 - 1) * extent / area } else { 0.0 };
        let near = match *corners {
            [a, b] => {
                let t = nearest::on_segment(a, b);
                if t > 0.5 { lerp(b, a, 1.0 - t) } else { lerp(a, b, t) }
            }
            _ if dim == 3 => nearest::on_polygon(corners, normal),
            _ => nearest::combine(corners, &nearest::on_simplex(corners)),
        };
        Self { normal, area, near, tilt: if area > 0.0 { tilt } else { f64::INFINITY } }
    }

    /// How far the source lies behind the plane.
    fn offset(&self) -> f64 {
        dot(self.normal, self.near)
    }
}

impl<const N: usize> Flags<'_, N> {
    /// Sweeps whole facets, if the source is a star point or else the cell is convex. Returns whether it did.
    pub(super) fn try_cones(&mut self, Piece { cell, origin }: Piece, is_convex: bool) -> Result<bool> {
        let (dim, resolution, gap) = (cell.dim, self.frame.resolution, fit(&self.frame.gap));
        let mut lists = generic_scratch!(([List<[f64; N]>; 3], List<SeenFacet<N>>));
        let ([places, points, face], facets) = &mut *lists;
        places.refill(cell.coords.chunks(dim).map(|x| self.place(x, &origin)));
        points.refill(places.iter().map(|&x| add(x, gap)));
        let extent = Bounds::around(points).extent();
        facets.clear();
        for (_, corners) in cell.facets.iter() {
            face.refill(corners.iter().map(|&corner| points[corner as usize]));
            facets.push(SeenFacet::new(dim, face, fit(&cell.normal(corners)), extent));
        }
        // Far from zero the corners are coarser, and the plane of a sliver can point anywhere.
        let coarseness = 1.0 + CORNER_ROUNDING * resolution / (f64::EPSILON * extent);
        let doubt = |facet: &SeenFacet<N>| resolution + facet.tilt * coarseness;
        let is_outside = facets.iter().any(|facet| facet.offset() < -doubt(facet));
        let has_sliver =
            facets.iter().any(|facet| facet.area > 0.0 && doubt(facet) > SLIVER_DOUBT * resolution);
        // The heights of a thin cell's cones are mostly rounding, where its sectors have exact measures.
        let thickness = factorial(dim) * cell.measure() / facets.iter().map(|facet| facet.area).sum::<f64>();
        let is_thin = thickness < extent * (f64::EPSILON / self.negligible / 4.0).min(THIN);
        if (is_outside && !is_convex) || has_sliver || is_thin {
            return Ok(false);
        }
        let closest = facets
            .iter()
            .filter(|facet| facet.area > 0.0)
            .map(|facet| facet.near)
            .min_by(|a, b| dot(*a, *a).total_cmp(&dot(*b, *b)));
        let apex = closest.filter(|&near| is_outside && norm(near) > resolution).unwrap_or([0.0; N]);

        // A cone that is as low as rounding is left out. If one is only doubtful, the sectors must serve.
        let height = |facet: &SeenFacet<N>| dot(facet.normal, sub(facet.near, apex));
        let is_kept = |facet: &SeenFacet<N>| height(facet) > resolution + facet.tilt;
        if facets.iter().any(|facet| {
            !is_kept(facet) && height(facet).abs() > self.resolution + facet.tilt.min(self.resolution)
        }) {
            return Ok(false);
        }

        match (!is_convex).then(|| cell.inner_star_point()).flatten() {
            Some(inner) => self.inner_point = self.place(&inner, &origin),
            None => self.choose_inner_point(self.place(&cell.centroid(), &origin), places),
        }
        // A plane that passes through the cell cannot serve as a wall.
        let supports = |facet: &&SeenFacet<N>| {
            points.iter().all(|&x| dot(facet.normal, x) <= facet.offset() + WALL_SLACK * resolution)
        };
        let sound = facets.iter().filter(|facet| facet.area > 0.0).filter(supports);
        self.stacks.walls.refill(sound.map(|facet| (facet.normal, facet.offset() - dot(facet.normal, gap))));
        let start = self.beside_source(apex);
        self.stacks.chain.assign(&[start]);
        for (facet, (_, corners)) in facets.iter().zip(cell.facets.iter()) {
            if is_kept(facet) {
                face.refill(corners.iter().map(|&corner| points[corner as usize]));
                self.of_cone(facet, face, height(facet), extent)?;
            }
        }
        self.stacks.chain.clear();
        Ok(true)
    }

    fn beside_source(&self, y: [f64; N]) -> Vertex<N> {
        Vertex { x: sub(y, fit(&self.frame.gap)), y, heights: [0.0; N] }
    }

    fn of_cone(&mut self, facet: &SeenFacet<N>, corners: &[[f64; N]], height: f64, extent: f64) -> Result {
        let &SeenFacet { normal, area, near, .. } = facet;
        if let &[a, b] = corners {
            return self.descend_segment([&self.beside_source(a), &self.beside_source(b)], height * area);
        }
        if corners.len() == self.frame.set.dim {
            let mut simplex = [Vertex::ZERO; N];
            simplex.iter_mut().zip(corners).for_each(|(own, &corner)| *own = self.beside_source(corner));
            return self.descend(&simplex[..corners.len()], height * area);
        }
        let hub = self.beside_source(near);
        self.stacks.chain.push(hub);
        let least_width = (2.0 * f64::EPSILON * extent).max(self.negligible * norm(near).min(area / extent));
        for [a, b] in edges(corners) {
            let own = dot(cross(fit(&sub(a, near)), fit(&sub(b, a))), fit(&normal));
            if own > least_width * norm(sub(b, a)) {
                self.descend_segment([&self.beside_source(a), &self.beside_source(b)], height * own)?;
            }
        }
        self.stacks.chain.pop();
        Ok(())
    }
}
