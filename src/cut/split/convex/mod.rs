//! Cuts a small convex polygon or polyhedron that has no vertex in the cut, the commonest case, with far less work.
//!
//! The sides get the vertices and facets that the general path would give them, so it can take over either one.

mod cases;
mod plan;
mod points;
mod rim;

use fearless_simd::Simd;

use super::Sides;
use super::knife::Knife;
use crate::host::scratch::scratch;
use crate::host::simd::dispatch;
use crate::region::Cell;
use crate::region::lineage::Lineage;
use cases::Cases;
use plan::{Cap, Planner};
use points::CutPoints;
use rim::{CutFacets, MOST_VERTICES};

#[derive(Default)]
struct Work {
    points: CutPoints,
    rim: CutFacets,
    planner: Planner,
}

/// Fills each side that it can prove sound, and takes it out of `sides`.
#[inline]
pub fn split(parent: &Cell, knife: Knife, sides: &mut Sides) {
    let is_solid = parent.coords.is_empty() || parent.fan.is_star && parent.measure() > 0.0;
    let is_plain = parent.outlines.faces.is_empty() && !parent.tiles.are_known;
    if parent.is_known_convex && is_solid && is_plain && parent.coords.len() <= parent.dim * MOST_VERTICES {
        let work = &mut *scratch!(Work);
        match parent.dim {
            2 => dispatch!(simd => work.split::<_, 2>(simd, parent, knife, sides)),
            _ => dispatch!(simd => work.split::<_, 3>(simd, parent, knife, sides)),
        };
    }
}

impl Work {
    #[inline(always)]
    fn split<S: Simd, const D: usize>(
        &mut self,
        simd: S,
        parent: &Cell,
        knife: Knife,
        sides: &mut Sides,
    ) -> Option<()> {
        let Self { points, rim, planner } = self;
        let (above, n_vertices) = (points.load::<S, D>(simd, parent, knife)?, parent.coords.len() / D);
        if above == 0 || above.count_ones() as usize == n_vertices {
            hand_out_whole(parent, usize::from(above != 0), sides);
            return Some(());
        }
        let case = match if D == 3 { Cases::of(parent, Cap::Flat) } else { None } {
            Some(cases) => Some(cases.get(above)?),
            None => rim.find(parent, above).then_some(None)?,
        };
        let crossings = case.map_or(&rim.crossings, |case| &case.crossings);
        let is_bent = points.add_crossings::<S, D>(simd, parent, knife, crossings)?;
        for (side, slot) in sides.iter_mut().enumerate() {
            let Some(cell) = slot else { continue };
            let mut cap = if is_bent { Cap::Bent } else { Cap::Flat };
            loop {
                let plan = match case {
                    Some(case) if cap == Cap::Flat => case.plan(side),
                    Some(_) => Cases::of(parent, cap)?.get(above)?.plan(side),
                    None => planner.plan(rim, parent, side, cap),
                };
                if cap != Cap::SweptFromHub {
                    start_side(parent, cell, !is_bent);
                    points.fill_boundary::<S, D>(simd, parent, plan, cell, is_bent);
                }
                if points.fill_fan::<S, D>(simd, plan, cell) {
                    *slot = None;
                    break;
                }
                if std::mem::replace(&mut cap, Cap::SweptFromHub) != Cap::Bent {
                    break;
                }
            }
        }
        Some(())
    }
}

#[inline(always)]
fn start_side(parent: &Cell, cell: &mut Cell, is_convex: bool) {
    cell.restart(parent.dim, parent.n_parts + 1);
    (cell.is_as_given, cell.is_known_convex) = (parent.is_as_given, is_convex);
    cell.inherited_allowance = parent.inherited_allowance;
}

/// The cut misses the cell, which lies on the side `owner`.
#[inline(never)]
fn hand_out_whole(parent: &Cell, owner: usize, sides: &mut Sides) {
    for (side, slot) in sides.iter_mut().enumerate() {
        let Some(cell) = slot.take() else { continue };
        if side == owner {
            cell.clone_from(parent);
            (cell.n_parts, cell.is_box, cell.standard) = (parent.n_parts + 1, false, None);
        } else {
            start_side(parent, cell, true);
            cell.inherit(parent, &Lineage::default(), &[]);
            cell.fan.empty();
            cell.fan.apex = Default::default();
        }
    }
}
