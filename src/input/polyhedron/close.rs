//! Closes the boundary of a polyhedron, if need be across gaps of rounding, or says where it is open.

use super::listed::{ListedFaces, refuse_crossed, tile_faces, vouch_for_crossed};
use super::orient::{Defect, Orientation};
use crate::host::error::{Result, fail};
use crate::host::scratch::{scratch, scratch_list};
use crate::index::loops::{Loops, edges};
use crate::math::bounds::Bounds;
use crate::planar::chain::cancel_opposites;
use crate::region::Cell;
use crate::region::face::{mend, stitch};

/// A gap past this share of a cell's size is a missing face, whose width says nothing more.
const WIDEST_GAP: f64 = 0.05;

/// A node beside a closed edge may have been rounded by this many times the widest gap at an open one.
const UNSEEN_GAP: f64 = 16.0;

/// Orients the faces, after closing any gaps of rounding, and builds the fan.
pub fn close(cell: &mut Cell, listed: &mut ListedFaces, bounds: &Bounds<3>) -> Result {
    let mut orientation = scratch!(Orientation);
    let faces = if listed.given.faces.is_empty() { &cell.facets } else { &*listed.given };
    let mut mended = None;
    if let Err(defect) = orientation.find(cell.vertices(), faces, &cell.facets) {
        // Nodes out of order open the boundary too, and are the better message.
        let culprit = listed
            .crossed
            .iter()
            .filter(|face| !face.is_slight)
            .find(|face| !face.is_twisted || face.part == defect.face)
            .copied();
        let gap = (defect.uses % 2 == 1).then(|| mend(cell, listed, bounds)).flatten();
        let is_closed = gap.is_some_and(|gap| orient_mended(cell, &mut orientation, listed, gap));
        mended = Some((defect, culprit, gap.filter(|_| is_closed)));
    }
    if mended.as_ref().is_none_or(|(_, _, gap)| gap.is_some()) {
        cell.reverse_parts(|part| orientation.reversed[part]);
        cell.finish_within(bounds, true);
    }
    match mended {
        Some((defect, culprit, gap)) if gap.is_none_or(|gap| gap > cell.allowance()) => match culprit {
            Some(crossed) => refuse_crossed(cell, &crossed, listed),
            None => refuse(cell, &defect, gap, listed),
        },
        _ if listed.crossed.is_empty() => Ok(()),
        _ => vouch_for_crossed(cell, listed, cell.allowance()),
    }
}

/// Closes the listed faces and tiles them afresh. Returns the widest gap, which may be past the allowance.
#[cold]
fn mend(cell: &mut Cell, listed: &mut ListedFaces, bounds: &Bounds<3>) -> Option<f64> {
    if listed.given.faces.is_empty() {
        listed.given.clone_from(&cell.facets);
    }
    cell.drop_blends();
    let gap = mend::close_gaps(cell.vertices(), listed.given, listed.sewn, WIDEST_GAP * bounds.extent())?;
    tile_faces(cell, listed);
    Some(gap)
}

/// Where two bodies meet at an edge, each may list a node on it in just one face. No edge is then open, but each
/// face seems joined to the other body, unless that node is listed in all four.
#[cold]
fn orient_mended(cell: &mut Cell, orientation: &mut Orientation, listed: &mut ListedFaces, gap: f64) -> bool {
    let (mut joined, mut open) = (scratch!(Loops), scratch_list!([u32; 2]));
    joined.clone_from(listed.sewn);
    stitch::split_at_hanging_nodes(cell.vertices(), &mut joined, UNSEEN_GAP * gap);
    if orientation.find(cell.vertices(), &joined, &cell.facets).is_err() {
        return orientation.find(cell.vertices(), listed.sewn, &cell.facets).is_ok();
    }
    for ((_, corners), &is_reversed) in listed.sewn.iter().zip(orientation.reversed.iter()) {
        open.extend(edges(corners).map(|[a, b]| if is_reversed { [b, a] } else { [a, b] }));
    }
    cancel_opposites(&mut open);
    if !open.is_empty() {
        listed.sewn.clone_from(&joined);
        cell.drop_blends();
        tile_faces(cell, listed);
    }
    true
}

/// `gap` is the one that the cell has been closed across, if any.
#[cold]
fn refuse(cell: &Cell, defect: &Defect, gap: Option<f64>, listed: &ListedFaces) -> Result {
    let ([a, b], face) = (listed.edge_name(cell, defect.edge), listed.name(defect.face));
    let edge = format_args!("the edge from vertex {a} to {b} of face {face}");
    if let Some(gap) = gap {
        fail!(
            Geometry,
            "the boundary is open at {edge}: it has a gap of {gap:.1e}, and the rounding of this cell's \
             coordinates can explain only {:.1e}",
            cell.allowance()
        );
    }
    match defect.uses {
        1 => fail!(Geometry, "the boundary is open at {edge}: no other face has that edge"),
        uses if uses % 2 == 1 => {
            fail!(
                Geometry,
                "the boundary is open at {edge}: {uses} faces meet there, so one is missing, interior or listed twice"
            )
        }
        _ => fail!(Geometry, "the boundary is not orientable: the faces cannot all agree at {edge}"),
    }
}
