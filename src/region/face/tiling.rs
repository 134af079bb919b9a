//! Turns a face of a polyhedron, which may be nonconvex or warped, into convex flat facets.

use super::hub::hub_weights;
use crate::host::list::List;
use crate::host::scratch::{scratch, scratch_list};
use crate::index::loops::{edges, simplices};
use crate::math::bounds::{Bounds, round_off};
use crate::math::vector::{
    Xyz, add, add_scaled, average, cross, dot, greater, max_norm, norm, quick_cross, sub, turn, unit,
};
use crate::planar::crossing::{self, Crossing};
use crate::planar::fold::{Fold, Uncrossed};
use crate::planar::triangulate::Triangulation;
use crate::planar::{Edge, Xy, ring};
use crate::region::Cell;
use crate::region::allowance::allowance;

/// A face whose folds cancel its area to below this share is seen along its aligned normal, since the net one can
/// point anywhere.
const LEAST_NET_AREA: f64 = 0.25;

/// Whether the face is a facet as it stands: a triangle, or flat and strictly convex.
/// It may say no to a face that is; [`tile_face`] then decides.
#[inline(always)]
pub fn is_plain(vertices: &[Xyz], corners: &[u32]) -> bool {
    if corners.len() == 3 {
        return true;
    }
    let first = vertices[corners[0] as usize];
    let spoke = |corner: u32| sub(vertices[corner as usize], first);
    let lead = spoke(corners[1]);
    let (mut normal, mut before, mut extent) = ([0.0; 3], lead, max_norm(lead));
    for now in corners[2..].iter().map(|&corner| spoke(corner)) {
        normal = add(normal, quick_cross(before, now));
        extent = greater(extent, max_norm(now));
        before = now;
    }
    let margin = round_off(greater(max_norm(first), extent), extent) * max_norm(normal);

    // Left turns make the face convex, if its spokes also turn left and by less than half a circle in all.
    let left_of_lead = quick_cross(normal, lead);
    let (mut plain, mut before, mut edge) = (true, lead, lead);
    for now in corners[2..].iter().map(|&corner| spoke(corner)) {
        let step = sub(now, before);
        let left = quick_cross(normal, step);
        plain &= (dot(now, normal).abs() <= margin) & (dot(now, left_of_lead) > margin * extent);
        plain &= (-dot(edge, left) > margin * extent) & (dot(before, left) < 0.0);
        (before, edge) = (now, step);
    }
    plain
}

/// A face's corners in an order that depends only on their coordinates, so that both of its cells, and
/// every way of listing it, get the same facets.
#[derive(Default)]
pub struct Ring {
    pub corners: List<u32>,
    /// Whether this order runs against the given one.
    pub reversed: bool,
    /// The corners seen along the normal, counter-clockwise.
    shadow: List<Xy>,
}

impl Ring {
    pub fn order(&mut self, vertices: &[Xyz], given: &[u32]) {
        let n = given.len();
        let walk = |(start, step): (usize, usize)| (0..n).map(move |k| given[(start + k * step) % n]);
        let path = |way: (usize, usize)| walk(way).map(|corner| vertices[corner as usize]);
        let at = |k: usize| vertices[given[k] as usize];
        let lowest = (1..n).fold(0, |best, k| if at(k) < at(best) { k } else { best });
        let starts = (lowest..n).filter(|&start| start == lowest || at(start) == at(lowest));
        let ways = starts.flat_map(|start| [(start, 1), (start, n - 1)]);
        let least =
            ways.reduce(|best, way| if path(way).lt(path(best)) { way } else { best }).unwrap_or((0, 1));
        self.corners.refill(walk(least));
        self.reversed = least.1 != 1;
    }

    /// The area vector, and a normal that stays sound where the face folds and its areas cancel.
    pub fn normals(&self, vertices: &[Xyz]) -> (Xyz, Xyz) {
        let areas = simplices(&self.corners).map(|triangle: [u32; 3]| {
            let [a, b, c] = triangle.map(|corner| vertices[corner as usize]);
            cross(sub(b, a), sub(c, a))
        });
        let largest = areas
            .clone()
            .fold([0.0; 3], |best, area| if dot(area, area) > dot(best, best) { area } else { best });
        areas.fold(([0.0; 3], [0.0; 3]), |(net, aligned), area| {
            (add(net, area), add_scaled(aligned, dot(area, largest).signum(), area))
        })
    }

    /// Casts the shadow along a normal of either sign.
    fn project(&mut self, vertices: &[Xyz], normal: Xyz, flat: bool) {
        ring::project(
            self.corners.iter().map(|&corner| vertices[corner as usize]),
            normal,
            flat,
            &mut self.shadow,
        );
        if self.shadow.windows(2).map(|pair| turn([0.0; 2], pair[0], pair[1])).sum::<f64>() < 0.0 {
            self.shadow.iter_mut().for_each(|point| point.reverse());
        }
    }

    /// Whether the fan from the average folds only over the edges of the face's own fold.
    fn is_star_but_for(&self, fold: &Fold) -> bool {
        let middle = average(self.shadow.iter().copied());
        let folded: f64 = edges(&self.shadow).map(|[a, b]| (-turn(middle, a, b)).max(0.0)).sum();
        folded < 4.0 * (fold.wrong * fold.right).sqrt()
    }
}

/// A face that crosses itself. Only its cell can tell whether that is a fault.
#[derive(Clone, Copy)]
pub struct Crossed {
    pub part: usize,
    pub edges: [Edge; 2],
    /// How far its vertices are from not crossing.
    pub gap: f64,
    /// It is a warped quadrilateral, so that only its shadow crosses.
    pub is_twisted: bool,
    /// The fold is slight, and so a fault only in a cell whose nodes are out of order.
    pub is_slight: bool,
}

/// Adds the facets of a face that stands alone. The error holds two edges that cross; `as_given` lets them.
pub fn tile_lone_face(cell: &mut Cell, listed: &[u32], part: u32, as_given: bool) -> Result<(), [Edge; 2]> {
    let crossed = tile_face(cell, listed, part, as_given, &mut |_| false);
    let is_past_allowance = |crossed: &Crossed| {
        // Its cell is not known yet, and is no thicker than it is wide.
        let bounds = Bounds::of_corners(cell.vertices::<3>(), listed);
        crossed.gap > allowance(max_norm(bounds.reach()), bounds.extent())
    };
    crossed
        .filter(|crossed| !as_given && !crossed.is_slight && is_past_allowance(crossed))
        .map_or(Ok(()), |crossed| Err(crossed.edges))
}

/// Adds the facets of any face. Given the vertices, `is_bilinear` says whether a warped quadrilateral only seems to
/// have a deep notch, being the side of a thin cell.
pub fn tile_face(
    cell: &mut Cell,
    listed: &[u32],
    part: u32,
    as_given: bool,
    is_bilinear: &mut dyn FnMut(&[Xyz]) -> bool,
) -> Option<Crossed> {
    let vertices = cell.vertices::<3>();
    let mut given = scratch_list!(u32);
    given
        .extend(edges(listed).filter(|&[a, b]| vertices[a as usize] != vertices[b as usize]).map(|[a, _]| a));
    if given.len() < 3 {
        return None;
    }
    let mut ring = scratch!(Ring);
    ring.order(vertices, &given);
    let (net, aligned) = ring.normals(vertices);
    if aligned == [0.0; 3] {
        return None;
    }
    let points = ring.corners.iter().map(|&corner| vertices[corner as usize]);
    let tolerance = Bounds::of(points.clone()).round_off();
    let (first, upward) = (vertices[ring.corners[0] as usize], unit(aligned));
    let flat = Bounds::of(points.map(|x| [dot(sub(x, first), upward)])).extent() <= 2.0 * tolerance;
    ring.project(
        vertices,
        if flat || norm(net) < LEAST_NET_AREA * norm(aligned) { aligned } else { net },
        flat,
    );

    let mut turning = scratch_list!(u32);
    turning.extend(0..given.len() as u32);
    let middle = average(ring.shadow.iter().copied());
    let is_star = ring::is_star(&ring.shadow, edges(&turning), middle, tolerance);
    let contact = if is_star { Ok(false) } else { touches_itself(&ring.shadow, &turning, tolerance) };
    let quadrilateral = <&[Xy; 4]>::try_from(&ring.shadow[..]).ok().filter(|_| !flat);

    let (first_facet, mut crossed) = (cell.facets.faces.len(), None);
    if let Err(Crossing(pair)) = contact {
        let edges = pair.map(|k| [ring.corners[k], ring.corners[(k + 1) % given.len()]]);
        let fold = tile_crossed_face(cell, &ring, &turning, tolerance, part, flat, as_given);
        let (gap, is_slight) = fold.map_or((f64::INFINITY, false), |fold| (fold.gap, fold.is_slight()));
        let is_twisted = quadrilateral.is_some();
        crossed = Some(Crossed { part: part as usize, edges, gap, is_twisted, is_slight })
            .filter(|_| !is_slight || given.len() == 4);
    } else if !flat && is_star {
        fan_from_average(cell, &ring.corners, part);
    } else if let Some(weights) = quadrilateral
        .and_then(|shadow| hub_weights(shadow).or_else(|| is_bilinear(vertices).then_some([0.25; 4])))
    {
        let hub = cell.add_blend::<3>(ring.corners.iter().copied().zip(weights));
        fan_from(cell, hub, &ring.corners, part);
    } else {
        // A slit or a spike may pass through a straight corner, and without that corner would cross an edge.
        if flat && matches!(contact, Ok(false)) {
            ring::drop_straight_corners(&ring.shadow, &mut turning, tolerance);
        }
        tile_simple_face(cell, &ring, &turning, tolerance, part, flat);
    }
    if ring.reversed {
        cell.facets.reverse(3, first_facet, |_| true);
    }
    if flat {
        cell.outlines.push(given.iter().copied(), part, true);
    }
    crossed
}

/// Tiles a face whose corners are `listed`, and `sewn` with the nodes that hang on it. Those do not move the hub of
/// a warped face, which would change the cell by far more than the gap.
pub fn tile_sewn_face(
    cell: &mut Cell,
    [listed, sewn]: [&[u32]; 2],
    part: u32,
    is_bilinear: &mut dyn FnMut(&[Xyz]) -> bool,
) -> Option<Crossed> {
    let (first, hub) = (cell.facets.faces.len(), cell.vertices::<3>().len() as u32);
    let n_outlines = cell.outlines.faces.len();
    let crossed = if listed.len() > 3 { tile_face(cell, listed, part, false, is_bilinear) } else { None };
    let added = &cell.facets.faces[first..];
    let is_fan = !added.is_empty()
        && cell.vertices::<3>().len() as u32 == hub + 1
        && added.iter().all(|facet| !facet.flat && cell.facets.of(facet).contains(&hub));
    for (loops, len) in [(&mut cell.facets, first), (&mut cell.outlines, n_outlines)] {
        loops.faces.truncate(len);
        loops.corners.truncate(loops.faces.last().map_or(0, |face| face.end as usize));
    }
    if !is_fan {
        return tile_face(cell, sewn, part, false, is_bilinear);
    }
    fan_from(cell, hub, sewn, part);
    crossed
}

/// Returns the hub.
pub fn fan_from_average(cell: &mut Cell, corners: &[u32], part: u32) -> u32 {
    let hub = cell.add_average::<3>(corners);
    fan_from(cell, hub, corners, part);
    hub
}

fn fan_from(cell: &mut Cell, hub: u32, corners: &[u32], part: u32) {
    edges(corners).for_each(|[a, b]| cell.facets.push([hub, a, b], part, false));
}

/// Returns the fold, if it was measured. `all` lists every position in the ring.
#[cold]
fn tile_crossed_face(
    cell: &mut Cell,
    ring: &Ring,
    all: &[u32],
    tolerance: f64,
    part: u32,
    flat: bool,
    as_given: bool,
) -> Option<Fold> {
    let (mut boundary, mut uncrossed) = (scratch_list!(Edge), scratch!(Uncrossed));
    boundary.extend(edges(all));
    let fold = (!as_given && uncrossed.fill(&ring.shadow, &boundary)).then(|| uncrossed.fold());
    if flat && fold.is_none() {
        simplices::<3>(&ring.corners).for_each(|triangle| cell.facets.push(triangle, part, true));
    } else if !flat && fold.is_none_or(|fold| all.len() == 4 || ring.is_star_but_for(&fold)) {
        fan_from_average(cell, &ring.corners, part);
    } else {
        // A fan would reach outside the face.
        tile_uncrossed(cell, &uncrossed, &ring.corners, tolerance, part, flat);
    }
    fold
}

/// Slabs cover once what has a positive winding number in the shadow of these corners. The seams hold the fold.
pub fn tile_uncrossed(
    cell: &mut Cell,
    uncrossed: &Uncrossed,
    given: &[u32],
    tolerance: f64,
    part: u32,
    flat: bool,
) {
    let (mut corners, mut tiling) = (scratch_list!(u32), scratch!(Triangulation));
    add_on_edges(cell, given, &uncrossed.added, &mut corners);
    tiling.tile_loops(&uncrossed.points, &uncrossed.edges, tolerance);
    tiling.close_seams(&uncrossed.points, &uncrossed.edges, tolerance);
    add_tiling(cell, &tiling, &corners, part, flat);
}

/// `turning` lists the positions in the ring of the corners that matter.
fn tile_simple_face(cell: &mut Cell, ring: &Ring, turning: &[u32], tolerance: f64, part: u32, flat: bool) {
    if turning.len() < 3 {
        return;
    }
    let middle = average(turning.iter().map(|&k| ring.shadow[k as usize]));
    if flat
        && ring::turns_left(&ring.shadow, turning)
        && ring::is_star(&ring.shadow, edges(turning), middle, 0.0)
    {
        return cell.facets.push(turning.iter().map(|&k| ring.corners[k as usize]), part, true);
    }
    let mut tiling = scratch!(Triangulation);
    tiling.tile(&ring.shadow, turning, tolerance);
    if !flat {
        let mut boundary = scratch_list!(Edge);
        boundary.extend(edges(turning));
        tiling.close_seams(&ring.shadow, &boundary, tolerance);
    }
    add_tiling(cell, &tiling, &ring.corners, part, flat);
}

/// Adds triangles that were found in the shadow of these corners.
pub fn add_tiling(cell: &mut Cell, tiling: &Triangulation, corners: &[u32], part: u32, flat: bool) {
    let mut numbers = scratch_list!(u32);
    add_on_edges(cell, corners, &tiling.added, &mut numbers);
    for triangle in &tiling.triangles {
        cell.facets.push(triangle.map(|k| numbers[k as usize]), part, flat);
    }
}

/// Gives the cell the vertices that were `added` in the shadow of these corners. `all` lists the corners and then those.
fn add_on_edges(cell: &mut Cell, corners: &[u32], added: &[(Edge, f64)], all: &mut List<u32>) {
    all.assign(corners);
    for &(edge, t) in added {
        all.push(cell.add_between::<3>(edge.map(|k| corners[k as usize]), t));
    }
}

fn touches_itself(shadow: &[Xy], ring: &[u32], tolerance: f64) -> Result<bool, Crossing> {
    let (mut boundary, mut touching) = (scratch_list!(Edge), scratch_list!([usize; 2]));
    boundary.extend(edges(ring));
    crossing::check_edges(shadow, &boundary, tolerance, &mut touching)?;
    crossing::check_windings(shadow, &boundary, tolerance, &touching)?;
    Ok(!touching.is_empty())
}
