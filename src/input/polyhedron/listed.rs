//! Makes the listed faces of a polyhedron into facets, and judges those that cross themselves.

use super::dihedral::Dihedrals;
use super::faces::{CellFace, Faces};
use crate::host::error::{Result, fail};
use crate::host::list::List;
use crate::host::scratch::{scratch, scratch_list};
use crate::index::loops::{Face, Loops};
use crate::region::Cell;
use crate::region::face::tiling::{Crossed, is_plain, tile_face, tile_sewn_face};

/// The faces of one cell on their way to being facets.
pub struct ListedFaces<'a> {
    faces: &'a Faces<'a>,
    side: &'a dyn Fn(usize) -> CellFace,
    /// The faces as the caller listed them, unless all were facets as they stood.
    pub given: &'a mut Loops,
    /// The same with the nodes that hang on them, if gaps were closed.
    pub sewn: &'a mut Loops,
    dihedrals: &'a mut Dihedrals,
    pub crossed: &'a mut List<Crossed>,
}

impl ListedFaces<'_> {
    fn face(&self, part: usize) -> u32 {
        (self.side)(part).face as u32
    }

    pub fn is_vouched(&self, part: usize) -> bool {
        self.faces.vouched.binary_search(&self.face(part)).is_ok()
    }

    /// The caller's number of a part's face.
    pub fn name(&self, part: usize) -> usize {
        self.faces.conventions.name(self.face(part) as usize)
    }

    /// The caller's numbers of an edge's ends.
    pub fn edge_name(&self, cell: &Cell, edge: [u32; 2]) -> [usize; 2] {
        edge.map(|vertex| self.faces.conventions.name(cell.sources[vertex as usize] as usize))
    }
}

/// Tiles the cell's faces, which are its facets so far, and goes on to `then`.
pub fn with_tiled_faces(
    cell: &mut Cell,
    faces: &Faces,
    side: &dyn Fn(usize) -> CellFace,
    then: &mut dyn FnMut(&mut Cell, &mut ListedFaces) -> Result,
) -> Result {
    let (mut work, mut crossed) = (scratch!((Loops, Loops, Dihedrals)), scratch_list!(Crossed));
    let (given, sewn, dihedrals) = &mut *work;
    given.clear();
    sewn.clear();
    let mut listed = ListedFaces { faces, side, given, sewn, dihedrals, crossed: &mut crossed };
    if !cell.facets.iter().all(|(_, corners)| is_plain(cell.vertices(), corners)) {
        listed.given.clone_from(&cell.facets);
        tile_faces(cell, &mut listed);
    }
    then(cell, &mut listed)
}

/// Makes the listed faces into facets.
pub fn tile_faces(cell: &mut Cell, listed: &mut ListedFaces) {
    cell.facets.clear();
    cell.outlines.clear();
    cell.vouched.clear();
    listed.crossed.clear();
    listed.dihedrals.forget();
    for (&Face { part, .. }, corners) in listed.given.iter() {
        let sewn = listed.sewn.faces.get(part as usize).map_or(corners, |face| listed.sewn.of(face));
        if sewn.len() < 3 {
            continue;
        }
        if is_plain(cell.vertices(), sewn) {
            cell.facets.push(sewn.iter().copied(), part, true);
            continue;
        }
        let (position, as_given, mut is_bilinear) = (part as usize, listed.faces.conventions.as_given, false);
        let is_vouched = listed.is_vouched(position);
        let mut judge = |vertices: &[[f64; 3]]| {
            is_bilinear = is_vouched || listed.dihedrals.is_regular(vertices, listed.given, position);
            is_bilinear
        };
        listed.crossed.extend(match sewn.len() == corners.len() {
            true => tile_face(cell, corners, part, as_given, &mut judge),
            false => tile_sewn_face(cell, [corners, sewn], part, &mut judge),
        });
        cell.vouched.extend(is_bilinear.then(|| listed.face(position)));
    }
}

/// Refuses a face that crosses itself, unless that is within the allowance, or else slight or only in its shadow
/// while the cell is not tangled.
pub fn vouch_for_crossed(cell: &mut Cell, listed: &mut ListedFaces, allowance: f64) -> Result {
    let mut verdict = None;
    for crossed in listed.crossed.iter() {
        let mut is_tangled =
            || *verdict.get_or_insert_with(|| listed.dihedrals.is_tangled(cell.vertices(), listed.given));
        if crossed.gap > allowance && (!(crossed.is_twisted || crossed.is_slight) || is_tangled()) {
            return refuse_crossed(cell, crossed, listed);
        }
        cell.vouched.extend((!crossed.is_slight).then(|| listed.face(crossed.part)));
    }
    Ok(())
}

#[cold]
pub fn refuse_crossed(cell: &Cell, crossed: &Crossed, listed: &ListedFaces) -> Result {
    let [[a, b], [c, d]] = crossed.edges.map(|edge| listed.edge_name(cell, edge));
    fail!(
        Geometry,
        "face {} crosses itself: the edge from vertex {a} to {b} crosses the edge from vertex {c} to {d}; its \
         vertices are probably out of order",
        listed.name(crossed.part)
    )
}
