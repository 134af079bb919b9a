//! Cuts a polygon or polyhedron where values at its vertices change sign.
//!
//! Each facet is clipped by its own values alone, so neighbouring cells cut a shared face alike. The rim that
//! this leaves is spanned by one surface, which both sides share, so they always add up to the cell.
//! Where the rim alone could let that surface leave the cell, it comes from a `tiling`.

mod cap;
mod chords;
mod clip;
mod convex;
mod course;
mod knife;
mod side;
mod simplex;
mod tiling;
mod window;

use crate::host::error::{Result, ensure};
use crate::host::list::List;
use crate::host::scratch::{scratch, scratch_list};
use crate::index::loops::Loops;
use crate::math::vector::{Xyz, dot, fit, sub, unit};
use crate::planar::Edge;
use crate::planar::chain::chain;
use crate::region::Cell;
use crate::region::face::stitch;
use course::{Course, Trend};
use knife::{Knife, Plane};

const BELOW: usize = 0;
const ABOVE: usize = 1;

/// The cells to fill with what lies below and above.
pub type Sides<'a> = [Option<&'a mut Cell>; 2];

#[derive(Default)]
struct Cut {
    /// The parent's vertices and the new ones. Its facets are the cut, facing out of the side below.
    draft: Cell,
    /// Each side's share of the parent's facets, and the facets that lie in the cut with that side behind them.
    pieces: [Loops; 2],
    lying: [Loops; 2],
    /// In 3D, the edges of the cut.
    rim: List<Edge>,
    course: Course,
    is_flat: bool,
    /// Whether the facets that span the rim may leave the cell, or cross each other.
    may_leave: bool,
    /// The vertex from which the cut is one fan, and which so sees all of both sides.
    hub: Option<u32>,
    /// The corners of the simplices that tile each side, relative to `tiles_origin`, if `has_tiles`.
    tiles: [List<Xyz>; 2],
    tiles_origin: Xyz,
    has_tiles: bool,
    has_rough_tiles: bool,
}

#[inline]
pub fn check_splittable(cell: &Cell) -> Result {
    ensure!(
        matches!(cell.dim, 2 | 3),
        Unsupported,
        "only polygons and polyhedra can be cut, not dimension {}",
        cell.dim
    );
    Ok(())
}

#[inline]
pub fn split_by_plane(cell: &Cell, point: &[f64], normal: &[f64], mut sides: Sides) -> Result {
    let plane = match cell.dim {
        2 => Plane::check(&point[..2], &normal[..2])?,
        _ => Plane::check(&point[..3], &normal[..3])?,
    };
    convex::split(cell, Knife::Plane(&plane), &mut sides);
    if sides.iter().any(Option::is_some) {
        split_any_by_plane(cell, &plane, sides);
    }
    Ok(())
}

#[inline(never)]
fn split_any_by_plane(cell: &Cell, plane: &Plane, sides: Sides) {
    let (Plane { point, normal }, height) = (*plane, |x| plane.height(x));
    let mut values = scratch_list!(f64);
    values.resize(cell.coords.len() / cell.dim, 0.0);
    match cell.dim {
        2 => values.iter_mut().zip(cell.vertices::<2>()).for_each(|(value, x)| *value = height(fit(x))),
        _ => values.iter_mut().zip(cell.vertices::<3>()).for_each(|(value, &x)| *value = height(x)),
    }
    let mut cut = scratch!(Cut);
    cut.find(cell, &values, Course::Plane);
    if cell.tiles.are_known && !values.is_empty() {
        let at_first = dot(normal, sub(fit(&cell.point(0)), point));
        cut.share_tiles(cell, &Trend { at_first, slope: normal });
    }
    // A new vertex is as coarse as the ends of its edge. If that shows, it is moved onto the plane, so that
    // the same plane finds it there again.
    for x in cut.draft.coords[cell.coords.len()..].chunks_exact_mut(cell.dim) {
        let lift = height(fit(x));
        if lift != 0.0 {
            x.iter_mut()
                .zip(unit(normal))
                .for_each(|(x, along)| *x -= along * (lift / dot(normal, unit(normal))));
        }
    }
    cut.hand_out(cell, sides);
}

/// `given` must have passed [`Cell::check_level_set`].
pub fn split_by_level_set(cell: &Cell, given: &[f64], mut sides: Sides) -> Result {
    let mut values = scratch_list!(f64);
    cell.interpolate(given, &mut values)?;
    convex::split(cell, Knife::Values(&values), &mut sides);
    if sides.iter().all(Option::is_none) {
        return Ok(());
    }
    let (mut cut, course) = (scratch!(Cut), Course::of(cell, &values));
    if course != Course::Wild {
        cut.find(cell, &values, course);
    }
    // Where no tiling can be found, the sides count by winding number.
    if (course == Course::Wild || cut.may_leave) && !cut.find_by_tiling(cell, &values) {
        cut.find(cell, &values, course);
    }
    if let Course::Linear(trend) = course
        && cell.tiles.are_known
        && !cut.has_tiles
        && !values.is_empty()
    {
        cut.share_tiles(cell, &trend);
    }
    cut.hand_out(cell, sides);
    Ok(())
}

/// `values` has each vertex's height over a plane.
pub fn split_by_heights(cell: &Cell, values: &[f64], mut sides: Sides) {
    let mut cut = scratch!(Cut);
    cut.find(cell, values, Course::Plane);
    cut.fill_sides(cell, &mut sides);
}

impl Cut {
    #[inline]
    fn find(&mut self, parent: &Cell, values: &[f64], course: Course) {
        self.course = course;
        if parent.dim == 2 {
            self.restart(parent);
            self.clip_edges(parent, values);
            return self.span_chords(values);
        }
        // A face with an outline may have lost corners that its neighbours have.
        // So may an earlier cut. The rim need not show it, but a shell would tear there.
        if !parent.outlines.faces.is_empty()
            || (!matches!(course, Course::Plane | Course::Convex) && parent.lineage.is_cut())
            || !self.cut_facets(parent, &parent.facets, values, false)
        {
            let mut stitched = scratch!(Loops);
            stitched.clone_from(&parent.facets);
            stitch::conform(parent.vertices(), &mut stitched);
            self.cut_facets(parent, &stitched, values, true);
        }
    }

    fn restart(&mut self, parent: &Cell) {
        self.draft.restart(parent.dim, 0);
        self.draft.coords.assign(&parent.coords);
        self.pieces.iter_mut().chain(&mut self.lying).for_each(Loops::clear);
        self.rim.clear();
        self.tiles.iter_mut().for_each(List::clear);
        (self.is_flat, self.hub) = (self.course == Course::Plane, None);
        (self.may_leave, self.has_tiles) = (false, false);
    }

    /// Returns false if the rim shows that the facets may not meet edge to edge, unless told to `insist`.
    fn cut_facets(&mut self, parent: &Cell, facets: &Loops, values: &[f64], insist: bool) -> bool {
        self.restart(parent);
        self.clip_facets(parent, facets, values);
        let mut loops = scratch!(Loops);
        let is_closed = chain(self.draft.vertices::<3>(), &self.rim, &mut loops);
        // Along an edge in the cut, a hanging node keeps the two uses from cancelling, and they form false loops.
        let is_sound = is_closed && (loops.faces.len() <= 1 || !values.contains(&0.0));
        if insist && !is_closed && self.course != Course::Plane && !parent.is_as_given {
            // Vertices a few ulps apart have different values, so the cut opens the crack between them too.
            self.find_rim(|_| true);
            chain(self.draft.vertices::<3>(), &self.rim, &mut loops);
            self.span_each(&loops);
            self.may_leave = matches!(self.course, Course::Gentle);
        } else if is_sound || insist {
            self.span_loops(parent, &loops);
        }
        is_sound
    }
}
