//! Polyhedra, from the caller's arrays.

mod convex;
mod dihedral;
pub mod face;
mod hub;
pub mod mend;
mod orient;
mod shells;
pub mod stitch;

use super::Cell;
use super::allowance::STORED;
use super::input::{Conventions, Lists};
use crate::base::bounds::Bounds;
use crate::base::error::{Error, Result, ensure, fail};
use crate::base::limits::MAX_CORNERS;
use crate::base::list::List;
use crate::base::loops::{Face, Loops, edges};
use crate::base::numbering::NumberingTable;
use crate::base::scratch::{scratch, scratch_list};
use crate::base::simd::dispatch;
use crate::base::vector::max_norm;
use crate::planar::chain::cancel_opposites;
use dihedral::Dihedrals;
use face::Crossed;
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
struct Reading<'a> {
    faces: &'a Faces<'a>,
    side: &'a dyn Fn(usize) -> Side,
    /// The faces as the caller listed them, unless all were facets as they stood.
    listed: &'a mut Loops,
    /// The same with the nodes that hang on them, if gaps were closed.
    sewn: &'a mut Loops,
    dihedrals: &'a mut Dihedrals,
    crossed: &'a mut List<Crossed>,
}

impl Reading<'_> {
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

impl Cell {
    /// The cell whose part k is the face `side(k)`.
    pub fn set_polyhedron(&mut self, faces: &Faces, n_sides: usize, side: &impl Fn(usize) -> Side) -> Result {
        ensure!(n_sides > 0, Argument, "there are no faces");
        let (bounds, as_given) = (self.read_faces(faces, n_sides, side)?, faces.conventions.as_given);
        if !as_given && convex::orient_if_convex(self.coords.as_chunks().0, &bounds, &mut self.facets) {
            self.is_known_convex = true;
            self.finish_within(&bounds, true);
            return Ok(());
        }
        self.with_tiled_faces(faces, side, &mut |cell, reading| {
            if as_given {
                cell.finish_within(&bounds, false);
                return cell.vouch_for_crossed(reading, f64::INFINITY);
            }
            cell.close(reading, &bounds)
        })
    }

    /// One face, as an open boundary that serves boundary rules only.
    pub fn set_face(&mut self, faces: &Faces, face: usize) -> Result {
        let bounds = self.read_faces(faces, 1, &|_| Side::forward(face))?;
        self.inherited_allowance = STORED * max_norm(bounds.reach());
        self.with_tiled_faces(faces, &|_| Side::forward(face), &mut |cell, reading| match reading
            .crossed
            .first()
        {
            Some(crossed) if !crossed.is_slight && !faces.conventions.as_given && !reading.is_vouched(0) => {
                cell.refuse_crossed(crossed, reading)
            }
            _ => Ok(()),
        })
    }

    fn with_tiled_faces(
        &mut self,
        faces: &Faces,
        side: &dyn Fn(usize) -> Side,
        then: &mut dyn FnMut(&mut Self, &mut Reading) -> Result,
    ) -> Result {
        let (mut work, mut crossed) = (scratch!((Loops, Loops, Dihedrals)), scratch_list!(Crossed));
        let (listed, sewn, dihedrals) = &mut *work;
        listed.clear();
        sewn.clear();
        let mut reading = Reading { faces, side, listed, sewn, dihedrals, crossed: &mut crossed };
        if !self.facets.iter().all(|(_, corners)| face::is_plain(self.vertices(), corners)) {
            reading.listed.clone_from(&self.facets);
            self.tile_faces(&mut reading);
        }
        then(self, &mut reading)
    }

    /// Orients the faces, after closing any gaps of rounding, and builds the fan.
    fn close(&mut self, reading: &mut Reading, bounds: &Bounds<3>) -> Result {
        let mut orientation = scratch!(Orientation);
        let listed = if reading.listed.faces.is_empty() { &self.facets } else { &*reading.listed };
        let mut mended = None;
        if let Err(defect) = orientation.find(self.vertices(), listed, &self.facets) {
            // Nodes out of order open the boundary too, and are the better message.
            let culprit = reading
                .crossed
                .iter()
                .filter(|face| !face.is_slight)
                .find(|face| !face.is_twisted || face.part == defect.face)
                .copied();
            let gap = (defect.uses % 2 == 1).then(|| self.mend(reading, bounds)).flatten();
            let is_closed = gap.is_some_and(|gap| self.orient_mended(&mut orientation, reading, gap));
            mended = Some((defect, culprit, gap.filter(|_| is_closed)));
        }
        if mended.as_ref().is_none_or(|(_, _, gap)| gap.is_some()) {
            self.reverse_parts(|part| orientation.reversed[part]);
            self.finish_within(bounds, true);
        }
        match mended {
            Some((defect, culprit, gap)) if gap.is_none_or(|gap| gap > self.allowance()) => match culprit {
                Some(crossed) => self.refuse_crossed(&crossed, reading),
                None => self.refuse(&defect, gap, reading),
            },
            _ if reading.crossed.is_empty() => Ok(()),
            _ => self.vouch_for_crossed(reading, self.allowance()),
        }
    }

    /// Closes the listed faces and tiles them afresh. Returns the widest gap, which may be past the allowance.
    #[cold]
    fn mend(&mut self, reading: &mut Reading, bounds: &Bounds<3>) -> Option<f64> {
        if reading.listed.faces.is_empty() {
            reading.listed.clone_from(&self.facets);
        }
        self.drop_blends();
        let gap =
            mend::close_gaps(self.vertices(), reading.listed, reading.sewn, WIDEST_GAP * bounds.extent())?;
        self.tile_faces(reading);
        Some(gap)
    }

    /// Where two bodies meet at an edge, each may list a node on it in just one face. No edge is then open, but each
    /// face seems joined to the other body, unless that node is listed in all four.
    #[cold]
    fn orient_mended(&mut self, orientation: &mut Orientation, reading: &mut Reading, gap: f64) -> bool {
        let (mut joined, mut open) = (scratch!(Loops), scratch_list!([u32; 2]));
        joined.clone_from(reading.sewn);
        stitch::split_at_hanging_nodes(self.vertices(), &mut joined, UNSEEN_GAP * gap);
        if orientation.find(self.vertices(), &joined, &self.facets).is_err() {
            return orientation.find(self.vertices(), reading.sewn, &self.facets).is_ok();
        }
        for ((_, corners), &is_reversed) in reading.sewn.iter().zip(orientation.reversed.iter()) {
            open.extend(edges(corners).map(|[a, b]| if is_reversed { [b, a] } else { [a, b] }));
        }
        cancel_opposites(&mut open);
        if !open.is_empty() {
            reading.sewn.clone_from(&joined);
            self.drop_blends();
            self.tile_faces(reading);
        }
        true
    }

    /// Refuses a face that crosses itself, unless that is within the allowance, or else slight or only in its shadow
    /// while the cell is not tangled.
    fn vouch_for_crossed(&mut self, reading: &mut Reading, allowance: f64) -> Result {
        let mut verdict = None;
        for crossed in reading.crossed.iter() {
            let mut is_tangled = || {
                *verdict.get_or_insert_with(|| reading.dihedrals.is_tangled(self.vertices(), reading.listed))
            };
            if crossed.gap > allowance && (!(crossed.is_twisted || crossed.is_slight) || is_tangled()) {
                return self.refuse_crossed(crossed, reading);
            }
            self.vouched.extend((!crossed.is_slight).then(|| reading.face(crossed.part)));
        }
        Ok(())
    }

    /// Copies and checks the faces and the vertices that they name, and returns the bounds of those.
    fn read_faces(
        &mut self,
        faces: &Faces,
        n_sides: usize,
        side: &impl Fn(usize) -> Side,
    ) -> Result<Bounds<3>> {
        let in_face = |(part, error): (usize, Error)| faces.conventions.blame("face", side(part).face)(error);
        self.copy_faces(faces, n_sides, side).map_err(in_face)?;
        self.copy_vertices(faces).map_err(in_face)?;
        self.facets.reverse(3, 0, |face| side(face.part as usize).reversed);
        self.check_vertices(faces.conventions.base)
    }

    /// Makes the listed faces into facets.
    fn tile_faces(&mut self, reading: &mut Reading) {
        self.facets.clear();
        self.outlines.clear();
        self.vouched.clear();
        reading.crossed.clear();
        reading.dihedrals.forget();
        for (&Face { part, .. }, corners) in reading.listed.iter() {
            let sewn = reading.sewn.faces.get(part as usize).map_or(corners, |face| reading.sewn.of(face));
            if sewn.len() < 3 {
                continue;
            }
            if face::is_plain(self.vertices(), sewn) {
                self.facets.push(sewn.iter().copied(), part, true);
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
                true => self.tile_side(corners, part, as_given, &mut judge),
                false => self.tile_sewn_side([corners, sewn], part, &mut judge),
            });
            self.vouched.extend(is_bilinear.then(|| reading.face(position)));
        }
    }

    /// Copies the faces, with the caller's numbers as their corners. An error comes with its part.
    fn copy_faces(
        &mut self,
        faces: &Faces,
        n_sides: usize,
        side: &impl Fn(usize) -> Side,
    ) -> std::result::Result<(), (usize, Error)> {
        self.restart(3, n_sides);
        self.lineage.array_len = Some(faces.xyz.len());
        let Loops { faces: own, corners } = &mut self.facets;
        let (Lists { starts, items }, mut run, mut n_corners) = (faces.lists, 0..0, 0);
        own.resize(n_sides, Face::default());
        for (part, own) in own.iter_mut().enumerate() {
            let face = side(part).face;
            let (start, end) = (starts[face] as usize, starts[face + 1] as usize);
            let total = check_size(end - start, n_corners).map_err(|error| (part, error))?;
            *own = Face { start: n_corners as u32, end: total as u32, part: part as u32, flat: true };
            // Faces that follow each other in the caller's array are copied together.
            if start != run.end {
                corners.extend(
                    items[std::mem::replace(&mut run, start..start)].iter().map(|&number| number as u32),
                );
            }
            (run.end, n_corners) = (end, total);
        }
        corners.extend(items[run].iter().map(|&number| number as u32));
        Ok(())
    }

    /// Copies the vertices that the faces name, and numbers the corners by them.
    fn copy_vertices(&mut self, faces: &Faces) -> std::result::Result<(), (usize, Error)> {
        let (conventions, n_vertices) = (faces.conventions, faces.xyz.len());
        let corners = &mut *self.facets.corners;
        let (low, high, used) = dispatch!(_simd => {
            let (low, high) = corners.iter().fold((u32::MAX, 0), |(low, high), &number| (low.min(number), high.max(number)));
            (low, high, corners.iter().fold(0u64, |used, &number| used | 1 << ((number - low) % 64)))
        });
        if low < conventions.base || (high - conventions.base) as usize >= n_vertices {
            return self.facets.iter().try_for_each(|(face, corners)| {
                let check =
                    |&number: &u32| conventions.position(number as i32, n_vertices, "vertex").map(drop);
                corners.iter().try_for_each(check).map_err(|error| (face.part as usize, error))
            });
        }
        // A cell that has an array, or a stretch of one, to itself keeps its numbering.
        if high - low < 64 && used.count_ones() > high - low {
            corners.iter_mut().for_each(|corner| *corner -= low);
            let (first, last) = (low - conventions.base, high - conventions.base);
            self.sources.extend(first..last + 1);
            self.coords.extend_from_slice(faces.xyz[first as usize..=last as usize].as_flattened());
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
        self.sources.assign(&sources[..numbering.count()]);
        self.coords.resize(3 * self.sources.len(), 0.0);
        for (vertex, &source) in self.coords.as_chunks_mut().0.iter_mut().zip(&self.sources) {
            *vertex = faces.xyz[source as usize];
        }
        Ok(())
    }

    fn edge_name(&self, edge: [u32; 2], conventions: Conventions) -> [usize; 2] {
        edge.map(|vertex| conventions.name(self.sources[vertex as usize] as usize))
    }

    #[cold]
    fn refuse_crossed(&self, crossed: &Crossed, reading: &Reading) -> Result {
        let [[a, b], [c, d]] = crossed.edges.map(|edge| self.edge_name(edge, reading.faces.conventions));
        fail!(
            Geometry,
            "face {} crosses itself: the edge from vertex {a} to {b} crosses the edge from vertex {c} to {d}; its \
             vertices are probably out of order",
            reading.name(crossed.part)
        )
    }

    /// `gap` is the one that the cell has been closed across, if any.
    #[cold]
    fn refuse(&self, defect: &Defect, gap: Option<f64>, reading: &Reading) -> Result {
        let ([a, b], face) =
            (self.edge_name(defect.edge, reading.faces.conventions), reading.name(defect.face));
        let edge = format_args!("the edge from vertex {a} to {b} of face {face}");
        if let Some(gap) = gap {
            fail!(
                Geometry,
                "the boundary is open at {edge}: it has a gap of {gap:.1e}, and the rounding of this cell's \
                 coordinates can explain only {:.1e}",
                self.allowance()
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
}

/// The corners so far, with a further face of `size`.
#[inline(always)]
fn check_size(size: usize, so_far: usize) -> Result<usize> {
    ensure!(size >= 3, Argument, "it has {size} vertices, but needs at least 3");
    ensure!(so_far + size <= MAX_CORNERS, Limit, "it takes the cell past the limit of {MAX_CORNERS} corners");
    Ok(so_far + size)
}
