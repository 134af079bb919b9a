//! Polyhedra, from the caller's arrays.

mod convex;
mod dihedral;
mod orient;
mod shells;

use super::arrays::{Conventions, Lists};
use crate::host::error::{Error, Result, ensure, fail};
use crate::host::limits::MAX_CORNERS;
use crate::host::list::List;
use crate::host::scratch::{scratch, scratch_list};
use crate::host::simd::dispatch;
use crate::index::loops::{Face, Loops, edges};
use crate::index::numbering::NumberingTable;
use crate::math::bounds::Bounds;
use crate::math::vector::max_norm;
use crate::planar::chain::cancel_opposites;
use crate::region::Cell;
use crate::region::allowance::STORED;
use crate::region::face::tiling::{Crossed, is_plain, tile_sewn_side, tile_side};
use crate::region::face::{mend, stitch};
use dihedral::Dihedrals;
use orient::{Defect, Orientation};

/// The faces of a polyhedron or of a whole mesh.
#[derive(Clone, Copy)]
pub struct Faces<'a> {
    pub xyz: &'a [[f64; 3]],
    pub lists: Lists<'a>,
    pub conventions: Conventions,
    /// Those that some cell vouches for, ascending. See [`Cell::vouched`].
    pub vouched: &'a [u32],
}

/// A gap past this share of a cell's size is a missing face, whose width says nothing more.
const WIDEST_GAP: f64 = 0.05;

/// A node beside a closed edge may have been rounded by this many times the widest gap at an open one.
const UNSEEN_GAP: f64 = 16.0;

/// The faces of one cell on their way to being facets.
struct ListedFaces<'a> {
    faces: &'a Faces<'a>,
    side: &'a dyn Fn(usize) -> Side,
    /// The faces as the caller listed them, unless all were facets as they stood.
    listed: &'a mut Loops,
    /// The same with the nodes that hang on them, if gaps were closed.
    sewn: &'a mut Loops,
    dihedrals: &'a mut Dihedrals,
    crossed: &'a mut List<Crossed>,
}

impl ListedFaces<'_> {
    fn face(&self, part: usize) -> u32 {
        (self.side)(part).face as u32
    }

    fn is_vouched(&self, part: usize) -> bool {
        self.faces.vouched.binary_search(&self.face(part)).is_ok()
    }

    /// The caller's number of a part's face.
    fn name(&self, part: usize) -> usize {
        self.faces.conventions.name(self.face(part) as usize)
    }
}

/// A face of a cell.
#[derive(Clone, Copy)]
pub struct Side {
    pub face: usize,
    pub reversed: bool,
}

impl Side {
    pub fn forward(face: usize) -> Self {
        Self { face, reversed: false }
    }
}

/// The cell whose part k is the face `side(k)`.
pub fn set_polyhedron(
    cell: &mut Cell,
    faces: &Faces,
    n_sides: usize,
    side: &impl Fn(usize) -> Side,
) -> Result {
    ensure!(n_sides > 0, Argument, "there are no faces");
    let bounds = read_faces(cell, faces, n_sides, side)?;
    set_read_faces(cell, faces, side, bounds)
}

/// For a cell that has its vertices already, which the lists number from 0.
pub(super) fn set_own_faces(cell: &mut Cell, faces: &Faces) -> Result {
    for part in 0..faces.lists.len() {
        cell.facets.push(faces.lists.get(part).iter().map(|&corner| corner as u32), part as u32, true);
    }
    let bounds = cell.check_vertices(faces.conventions.base)?;
    set_read_faces(cell, faces, &Side::forward, bounds)
}

fn set_read_faces(cell: &mut Cell, faces: &Faces, side: &dyn Fn(usize) -> Side, bounds: Bounds<3>) -> Result {
    let as_given = faces.conventions.as_given;
    if !as_given && convex::orient_if_convex(cell.coords.as_chunks().0, &bounds, &mut cell.facets) {
        cell.is_known_convex = true;
        cell.finish_within(&bounds, true);
        return Ok(());
    }
    with_tiled_faces(cell, faces, side, &mut |cell, reading| {
        if as_given {
            cell.finish_within(&bounds, false);
            return vouch_for_crossed(cell, reading, f64::INFINITY);
        }
        close(cell, reading, &bounds)
    })
}

/// One face, as an open boundary that serves boundary rules only.
pub fn set_face(cell: &mut Cell, faces: &Faces, face: usize) -> Result {
    let bounds = read_faces(cell, faces, 1, &|_| Side::forward(face))?;
    cell.inherited_allowance = STORED * max_norm(bounds.reach());
    with_tiled_faces(
        cell,
        faces,
        &|_| Side::forward(face),
        &mut |cell, reading| match reading.crossed.first() {
            Some(crossed) if !crossed.is_slight && !faces.conventions.as_given && !reading.is_vouched(0) => {
                refuse_crossed(cell, crossed, reading)
            }
            _ => Ok(()),
        },
    )
}

fn with_tiled_faces(
    cell: &mut Cell,
    faces: &Faces,
    side: &dyn Fn(usize) -> Side,
    then: &mut dyn FnMut(&mut Cell, &mut ListedFaces) -> Result,
) -> Result {
    let (mut work, mut crossed) = (scratch!((Loops, Loops, Dihedrals)), scratch_list!(Crossed));
    let (listed, sewn, dihedrals) = &mut *work;
    listed.clear();
    sewn.clear();
    let mut reading = ListedFaces { faces, side, listed, sewn, dihedrals, crossed: &mut crossed };
    if !cell.facets.iter().all(|(_, corners)| is_plain(cell.vertices(), corners)) {
        reading.listed.clone_from(&cell.facets);
        tile_faces(cell, &mut reading);
    }
    then(cell, &mut reading)
}

/// Orients the faces, after closing any gaps of rounding, and builds the fan.
fn close(cell: &mut Cell, reading: &mut ListedFaces, bounds: &Bounds<3>) -> Result {
    let mut orientation = scratch!(Orientation);
    let listed = if reading.listed.faces.is_empty() { &cell.facets } else { &*reading.listed };
    let mut mended = None;
    if let Err(defect) = orientation.find(cell.vertices(), listed, &cell.facets) {
        // Nodes out of order open the boundary too, and are the better message.
        let culprit = reading
            .crossed
            .iter()
            .filter(|face| !face.is_slight)
            .find(|face| !face.is_twisted || face.part == defect.face)
            .copied();
        let gap = (defect.uses % 2 == 1).then(|| mend(cell, reading, bounds)).flatten();
        let is_closed = gap.is_some_and(|gap| orient_mended(cell, &mut orientation, reading, gap));
        mended = Some((defect, culprit, gap.filter(|_| is_closed)));
    }
    if mended.as_ref().is_none_or(|(_, _, gap)| gap.is_some()) {
        cell.reverse_parts(|part| orientation.reversed[part]);
        cell.finish_within(bounds, true);
    }
    match mended {
        Some((defect, culprit, gap)) if gap.is_none_or(|gap| gap > cell.allowance()) => match culprit {
            Some(crossed) => refuse_crossed(cell, &crossed, reading),
            None => refuse(cell, &defect, gap, reading),
        },
        _ if reading.crossed.is_empty() => Ok(()),
        _ => vouch_for_crossed(cell, reading, cell.allowance()),
    }
}

/// Closes the listed faces and tiles them afresh. Returns the widest gap, which may be past the allowance.
#[cold]
fn mend(cell: &mut Cell, reading: &mut ListedFaces, bounds: &Bounds<3>) -> Option<f64> {
    if reading.listed.faces.is_empty() {
        reading.listed.clone_from(&cell.facets);
    }
    cell.drop_blends();
    let gap = mend::close_gaps(cell.vertices(), reading.listed, reading.sewn, WIDEST_GAP * bounds.extent())?;
    tile_faces(cell, reading);
    Some(gap)
}

/// Where two bodies meet at an edge, each may list a node on it in just one face. No edge is then open, but each
/// face seems joined to the other body, unless that node is listed in all four.
#[cold]
fn orient_mended(
    cell: &mut Cell,
    orientation: &mut Orientation,
    reading: &mut ListedFaces,
    gap: f64,
) -> bool {
    let (mut joined, mut open) = (scratch!(Loops), scratch_list!([u32; 2]));
    joined.clone_from(reading.sewn);
    stitch::split_at_hanging_nodes(cell.vertices(), &mut joined, UNSEEN_GAP * gap);
    if orientation.find(cell.vertices(), &joined, &cell.facets).is_err() {
        return orientation.find(cell.vertices(), reading.sewn, &cell.facets).is_ok();
    }
    for ((_, corners), &is_reversed) in reading.sewn.iter().zip(orientation.reversed.iter()) {
        open.extend(edges(corners).map(|[a, b]| if is_reversed { [b, a] } else { [a, b] }));
    }
    cancel_opposites(&mut open);
    if !open.is_empty() {
        reading.sewn.clone_from(&joined);
        cell.drop_blends();
        tile_faces(cell, reading);
    }
    true
}

/// Refuses a face that crosses itself, unless that is within the allowance, or else slight or only in its shadow
/// while the cell is not tangled.
fn vouch_for_crossed(cell: &mut Cell, reading: &mut ListedFaces, allowance: f64) -> Result {
    let mut verdict = None;
    for crossed in reading.crossed.iter() {
        let mut is_tangled =
            || *verdict.get_or_insert_with(|| reading.dihedrals.is_tangled(cell.vertices(), reading.listed));
        if crossed.gap > allowance && (!(crossed.is_twisted || crossed.is_slight) || is_tangled()) {
            return refuse_crossed(cell, crossed, reading);
        }
        cell.vouched.extend((!crossed.is_slight).then(|| reading.face(crossed.part)));
    }
    Ok(())
}

/// Copies and checks the faces and the vertices that they name, and returns the bounds of those.
fn read_faces(
    cell: &mut Cell,
    faces: &Faces,
    n_sides: usize,
    side: &impl Fn(usize) -> Side,
) -> Result<Bounds<3>> {
    let in_face = |(part, error): (usize, Error)| faces.conventions.blame("face", side(part).face)(error);
    copy_faces(cell, faces, n_sides, side).map_err(in_face)?;
    copy_vertices(cell, faces).map_err(in_face)?;
    cell.facets.reverse(3, 0, |face| side(face.part as usize).reversed);
    cell.check_vertices(faces.conventions.base)
}

/// Makes the listed faces into facets.
fn tile_faces(cell: &mut Cell, reading: &mut ListedFaces) {
    cell.facets.clear();
    cell.outlines.clear();
    cell.vouched.clear();
    reading.crossed.clear();
    reading.dihedrals.forget();
    for (&Face { part, .. }, corners) in reading.listed.iter() {
        let sewn = reading.sewn.faces.get(part as usize).map_or(corners, |face| reading.sewn.of(face));
        if sewn.len() < 3 {
            continue;
        }
        if is_plain(cell.vertices(), sewn) {
            cell.facets.push(sewn.iter().copied(), part, true);
            continue;
        }
        let (position, as_given, mut is_bilinear) =
            (part as usize, reading.faces.conventions.as_given, false);
        let is_vouched = reading.is_vouched(position);
        let mut judge = |vertices: &[[f64; 3]]| {
            is_bilinear = is_vouched || reading.dihedrals.is_regular(vertices, reading.listed, position);
            is_bilinear
        };
        reading.crossed.extend(match sewn.len() == corners.len() {
            true => tile_side(cell, corners, part, as_given, &mut judge),
            false => tile_sewn_side(cell, [corners, sewn], part, &mut judge),
        });
        cell.vouched.extend(is_bilinear.then(|| reading.face(position)));
    }
}

/// Copies the faces, with the caller's numbers as their corners. An error comes with its part.
fn copy_faces(
    cell: &mut Cell,
    faces: &Faces,
    n_sides: usize,
    side: &impl Fn(usize) -> Side,
) -> std::result::Result<(), (usize, Error)> {
    cell.restart(3, n_sides);
    cell.lineage.array_len = Some(faces.xyz.len());
    let Loops { faces: own, corners } = &mut cell.facets;
    let (Lists { starts, items }, mut run, mut n_corners) = (faces.lists, 0..0, 0);
    own.resize(n_sides, Face::default());
    for (part, own) in own.iter_mut().enumerate() {
        let face = side(part).face;
        let (start, end) = (starts[face] as usize, starts[face + 1] as usize);
        let total = check_size(end - start, n_corners).map_err(|error| (part, error))?;
        *own = Face { start: n_corners as u32, end: total as u32, part: part as u32, flat: true };
        // Faces that follow each other in the caller's array are copied together.
        if start != run.end {
            corners
                .extend(items[std::mem::replace(&mut run, start..start)].iter().map(|&number| number as u32));
        }
        (run.end, n_corners) = (end, total);
    }
    corners.extend(items[run].iter().map(|&number| number as u32));
    Ok(())
}

/// Copies the vertices that the faces name, and numbers the corners by them.
fn copy_vertices(cell: &mut Cell, faces: &Faces) -> std::result::Result<(), (usize, Error)> {
    let (conventions, n_vertices) = (faces.conventions, faces.xyz.len());
    let corners = &mut *cell.facets.corners;
    let (low, high, used) = dispatch!(_simd => {
        let (low, high) = corners.iter().fold((u32::MAX, 0), |(low, high), &number| (low.min(number), high.max(number)));
        (low, high, corners.iter().fold(0u64, |used, &number| used | 1 << ((number - low) % 64)))
    });
    if low < conventions.base || (high - conventions.base) as usize >= n_vertices {
        return cell.facets.iter().try_for_each(|(face, corners)| {
            let check = |&number: &u32| conventions.position(number as i32, n_vertices, "vertex").map(drop);
            corners.iter().try_for_each(check).map_err(|error| (face.part as usize, error))
        });
    }
    // A cell that has an array, or a stretch of one, to itself keeps its numbering.
    if high - low < 64 && used.count_ones() > high - low {
        corners.iter_mut().for_each(|corner| *corner -= low);
        let (first, last) = (low - conventions.base, high - conventions.base);
        cell.sources.extend(first..last + 1);
        cell.coords.extend_from_slice(faces.xyz[first as usize..=last as usize].as_flattened());
        return Ok(());
    }
    let mut work = scratch!((NumberingTable, List<u32>));
    let (table, sources) = &mut *work;
    let most = corners.len().min((high - low) as usize + 1);
    let (mut numbering, sources) = (table.start(most), sources.space(most));
    for corner in corners {
        let source = *corner - conventions.base;
        *corner = numbering.number(source.into());
        sources[*corner as usize] = source;
    }
    cell.sources.assign(&sources[..numbering.count()]);
    cell.coords.resize(3 * cell.sources.len(), 0.0);
    for (vertex, &source) in cell.coords.as_chunks_mut().0.iter_mut().zip(&cell.sources) {
        *vertex = faces.xyz[source as usize];
    }
    Ok(())
}

fn edge_name(cell: &Cell, edge: [u32; 2], conventions: Conventions) -> [usize; 2] {
    edge.map(|vertex| conventions.name(cell.sources[vertex as usize] as usize))
}

#[cold]
fn refuse_crossed(cell: &Cell, crossed: &Crossed, reading: &ListedFaces) -> Result {
    let [[a, b], [c, d]] = crossed.edges.map(|edge| edge_name(cell, edge, reading.faces.conventions));
    fail!(
        Geometry,
        "face {} crosses itself: the edge from vertex {a} to {b} crosses the edge from vertex {c} to {d}; its \
         vertices are probably out of order",
        reading.name(crossed.part)
    )
}

/// `gap` is the one that the cell has been closed across, if any.
#[cold]
fn refuse(cell: &Cell, defect: &Defect, gap: Option<f64>, reading: &ListedFaces) -> Result {
    let ([a, b], face) = (edge_name(cell, defect.edge, reading.faces.conventions), reading.name(defect.face));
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

/// The corners so far, with a further face of `size`.
#[inline(always)]
fn check_size(size: usize, so_far: usize) -> Result<usize> {
    ensure!(size >= 3, Argument, "it has {size} vertices, but needs at least 3");
    ensure!(so_far + size <= MAX_CORNERS, Limit, "it takes the cell past the limit of {MAX_CORNERS} corners");
    Ok(so_far + size)
}
