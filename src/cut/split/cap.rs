//! Spans the rim of a cut through a polyhedron with facets.

use super::Cut;
use super::course::Course;
use super::simplex::crosses;
use crate::host::scratch::{scratch, scratch_list};
use crate::index::loops::{Loops, edges, simplices};
use crate::math::bounds::Bounds;
use crate::math::vector::{Xyz, add, average, cross, dot, fit, norm, sub, unit};
use crate::planar::fold::Uncrossed;
use crate::planar::triangulate::Triangulation;
use crate::planar::{Edge, Xy, crossing, ring};
use crate::region::face::tiling::{add_tiling, fan_from_average, is_plain, tile_lone_face, tile_uncrossed};
use crate::region::{Cell, facet_normal};

impl Cut {
    pub(super) fn span_loops(&mut self, parent: &Cell, loops: &Loops) {
        let is_bent = matches!(self.course, Course::Gentle | Course::Wild);
        self.may_leave = is_bent && !self.is_seen_from_hub(parent, loops);
        if loops.faces.is_empty() {
            return;
        }
        if loops.faces.len() == 1 && is_plain(self.draft.vertices(), &loops.corners) {
            self.is_flat |= self.lying.iter().all(|lying| lying.faces.is_empty());
            return self.draft.facets.push(loops.corners.iter().copied(), 0, true);
        }
        let vertices = self.draft.vertices::<3>();
        let normals = loops.iter().map(|(_, corners)| facet_normal(vertices, corners));
        let net = unit(normals.clone().fold([0.0; 3], add));
        let has_holes = normals.clone().any(|normal| dot(normal, net) < 0.0);
        let tolerance = Bounds::of_corners(vertices, &loops.corners).round_off();
        let is_flat = self.is_flat || lies_flat(vertices, &loops.corners, net);
        self.is_flat |= is_flat && self.lying.iter().all(|lying| lying.faces.is_empty());

        // Loops that run against each other in a convex cell are separate sheets, each of which stays inside.
        let is_convex = self.course == Course::Convex;
        if has_holes && (is_flat || !is_convex) && self.span_holes(loops, net, tolerance, is_flat) {
            return;
        }
        if is_flat || self.may_leave || !(is_convex || is_bent) {
            return self.span_each(loops);
        }
        self.span_fans(loops);
    }

    pub(super) fn span_each(&mut self, loops: &Loops) {
        for (_, corners) in loops.iter() {
            // A loop that crosses itself is swept with signs, which cannot fail. A flat one keeps them to its fold.
            let _ = tile_lone_face(&mut self.draft, corners, 0, !self.is_flat);
        }
    }

    /// Spans each loop that is not flat by the fan from the average of its corners.
    fn span_fans(&mut self, loops: &Loops) {
        let is_lone = loops.faces.len() == 1;
        for (sheet, (_, corners)) in (0..).zip(loops.iter()) {
            let vertices = self.draft.vertices::<3>();
            if !is_lone && is_plain(vertices, corners) {
                self.draft.facets.push(corners.iter().copied(), sheet, true);
            } else if !is_lone && lies_flat(vertices, corners, unit(facet_normal(vertices, corners))) {
                let _ = tile_lone_face(&mut self.draft, corners, sheet, true);
            } else {
                let hub = fan_from_average(&mut self.draft, corners, sheet);
                self.hub = is_lone.then_some(hub);
            }
        }
        self.may_leave = !is_lone && sheets_cross(self.draft.vertices(), &self.draft.facets);
    }

    /// Whether the rim is one loop, whose average is a star point of the cell. Its fan then lies inside.
    fn is_seen_from_hub(&self, parent: &Cell, loops: &Loops) -> bool {
        let hub = || average(loops.corners.iter().map(|&corner| self.draft.vertices::<3>()[corner as usize]));
        loops.faces.len() == 1 && parent.is_star_point(&fit(&hub()))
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
        let mut boundary = scratch_list!(Edge);
        boundary.extend(loops.edges_by_position());
        if !crossing::covers_once(&shadow, &boundary, tolerance) {
            let mut uncrossed = scratch!(Uncrossed);
            let is_slight = is_flat && uncrossed.fill(&shadow, &boundary) && uncrossed.fold().is_slight();
            if is_slight {
                tile_uncrossed(&mut self.draft, &uncrossed, &loops.corners, tolerance, 0, false);
            }
            return is_slight;
        }
        let mut tiling = scratch!(Triangulation);
        tiling.tile_loops(&shadow, &boundary, tolerance);
        if !is_flat {
            tiling.close_seams(&shadow, &boundary, tolerance);
        }
        add_tiling(&mut self.draft, &tiling, &loops.corners, 0, false);
        true
    }
}

fn lies_flat(vertices: &[Xyz], corners: &[u32], normal: Xyz) -> bool {
    let bounds = Bounds::of_corners(vertices, corners);
    let heights = corners.iter().map(|&corner| [dot(sub(vertices[corner as usize], bounds.low), normal)]);
    Bounds::of(heights).extent() <= 4.0 * bounds.round_off() && normal != [0.0; 3]
}

/// Whether an edge of one part passes through a facet of another.
fn sheets_cross(vertices: &[Xyz], sheets: &Loops) -> bool {
    let tolerance = Bounds::around(vertices).round_off();
    let at = |corner: u32| vertices[corner as usize];
    sheets.iter().any(|(sheet, corners)| {
        simplices::<3>(corners).any(|triangle| {
            let [a, b, c] = triangle.map(at);
            let normal = cross(sub(b, a), sub(c, a));
            let margin = tolerance * norm(normal);
            let height = |x: Xyz| Some(dot(normal, sub(x, a))).filter(|h| h.abs() > margin).unwrap_or(0.0);
            let others = sheets.iter().filter(|(other, _)| other.part != sheet.part);
            others.flat_map(|(_, corners)| edges(corners)).map(|edge| edge.map(at)).any(|[from, to]| {
                let turn = |[u, v]: [Xyz; 2]| dot(cross(sub(u, from), sub(v, from)), sub(to, from));
                crosses(height(from), height(to))
                    && edges(&[a, b, c]).all(|side| turn(side) * height(to).signum() >= -margin)
            })
        })
    })
}
