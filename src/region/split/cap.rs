//! Spans the rim of a cut through a polyhedron with facets.

use super::Cut;
use crate::base::bounds::Bounds;
use crate::base::loops::{Loops, edges};
use crate::base::scratch::{scratch, scratch_list};
use crate::base::vector::{add, average, dot, fit, sub, unit};
use crate::planar::triangulate::Triangulation;
use crate::planar::{Edge, Xy, crossing, ring};
use crate::region::polyhedron::face;
use crate::region::{Cell, facet_normal};

impl Cut {
    pub(super) fn span_loops(&mut self, parent: &Cell, values: &[f64], loops: &Loops) {
        if loops.faces.is_empty() {
            return;
        }
        if loops.faces.len() == 1 && face::is_plain(self.draft.vertices(), &loops.corners) {
            self.is_flat |= self.lying.iter().all(|lying| lying.faces.is_empty());
            return self.draft.facets.push(loops.corners.iter().copied(), 0, true);
        }
        let vertices = self.draft.vertices::<3>();
        let normals = loops.iter().map(|(_, corners)| facet_normal(vertices, corners));
        let net = unit(normals.clone().fold([0.0; 3], add));
        let points = loops.corners.iter().map(|&corner| vertices[corner as usize]);
        let (bounds, has_holes) =
            (Bounds::of(points.clone()), normals.clone().any(|normal| dot(normal, net) < 0.0));
        let warp = Bounds::of(points.map(|x| [dot(sub(x, bounds.low), net)])).extent();
        let is_flat = self.is_flat || (warp <= 4.0 * bounds.round_off() && net != [0.0; 3]);
        self.is_flat |= is_flat && self.lying.iter().all(|lying| lying.faces.is_empty());

        // Loops that run against each other in a convex cell are separate sheets, each of which stays inside.
        let may_leave = !is_flat && !parent.is_convex();
        if may_leave && self.is_seen_from_hub(parent, loops) {
            let hub = self.draft.add_average::<3>(&loops.corners);
            return edges(&loops.corners).for_each(|[a, b]| self.draft.facets.push([hub, a, b], 0, false));
        }
        if may_leave && self.span_shell::<3>(parent, values) {
            return;
        }
        if has_holes && (is_flat || may_leave) && self.span_holes(loops, net, bounds.round_off(), is_flat) {
            return;
        }
        self.span_each(loops);
    }

    pub(super) fn span_each(&mut self, loops: &Loops) {
        for (_, corners) in loops.iter() {
            // A loop that crosses itself is swept with signs, which cannot fail.
            let _ = self.draft.tile_face(corners, 0, true);
        }
    }

    /// Whether the rim is one loop, whose average is a star point of the cell. Its fan then lies inside.
    fn is_seen_from_hub(&self, parent: &Cell, loops: &Loops) -> bool {
        let hub = average(loops.corners.iter().map(|&corner| self.draft.vertices::<3>()[corner as usize]));
        loops.faces.len() == 1 && parent.is_star_point(&fit(&hub))
    }

    /// Tiles the loops together as they are seen along `normal`. Returns false if they cross in that view.
    fn span_holes(&mut self, loops: &Loops, normal: [f64; 3], tolerance: f64, is_flat: bool) -> bool {
        let mut shadow = scratch_list!(Xy);
        ring::project(
            loops.corners.iter().map(|&corner| self.draft.vertices::<3>()[corner as usize]),
            normal,
            false,
            &mut shadow,
        );
        let (mut boundary, mut positions) = (scratch_list!(Edge), scratch_list!(u32));
        positions.extend(0..shadow.len() as u32);
        loops
            .faces
            .iter()
            .for_each(|face| boundary.extend(edges(&positions[face.start as usize..face.end as usize])));
        if !crossing::covers_once(&shadow, &boundary, tolerance) {
            return false;
        }
        let mut tiling = scratch!(Triangulation);
        tiling.cut_slabs(&shadow, &boundary, tolerance);
        if !is_flat {
            tiling.close_seams(&shadow, &boundary, tolerance);
        }
        self.draft.add_tiling(&tiling, &loops.corners, 0, false);
        true
    }
}
