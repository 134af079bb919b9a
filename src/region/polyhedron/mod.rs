//! Polyhedra, from the caller's arrays.

mod convex;
pub mod face;
mod orient;
mod shells;
pub mod stitch;

use super::Cell;
use super::input::{Conventions, Lists};
use crate::base::bounds::Bounds;
use crate::base::error::{Error, Result, ensure, fail};
use crate::base::limits::MAX_CORNERS;
use crate::base::list::List;
use crate::base::loops::{Face, Loops};
use crate::base::numbering::NumberingTable;
use crate::base::scratch::scratch;
use crate::base::simd::dispatch;
use orient::{Defect, Orientation};

/// The faces of a polyhedron or of a whole mesh.
#[derive(Clone, Copy)]
pub struct Faces<'a> {
    pub xyz: &'a [[f64; 3]],
    pub lists: Lists<'a>,
    pub conventions: Conventions,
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
            self.finish_within(&bounds, true);
            return Ok(());
        }
        let mut listed = scratch!(Loops);
        let tiled = self.tile_faces(faces.conventions, side, &mut listed)?;
        if !as_given {
            let mut orientation = scratch!(Orientation);
            let found =
                orientation.find(self.vertices(), if tiled { &listed } else { &self.facets }, &self.facets);
            if let Err(defect) = found {
                return self.refuse(&defect, faces.conventions, side);
            }
            self.reverse_parts(|part| orientation.reversed[part]);
        }
        self.finish_within(&bounds, !as_given);
        Ok(())
    }

    /// One face, as an open boundary that serves boundary rules only.
    pub fn set_face(&mut self, faces: &Faces, face: usize) -> Result {
        let mut listed = scratch!(Loops);
        self.read_faces(faces, 1, &|_| Side::forward(face))?;
        self.tile_faces(faces.conventions, &|_| Side::forward(face), &mut listed).map(drop)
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

    /// Makes the faces into facets. Returns whether some had to be tiled, in which case `listed` holds them
    /// as the caller listed them.
    fn tile_faces(
        &mut self,
        conventions: Conventions,
        side: &impl Fn(usize) -> Side,
        listed: &mut Loops,
    ) -> Result<bool> {
        if self.facets.iter().all(|(_, corners)| face::is_plain(self.vertices(), corners)) {
            return Ok(false);
        }
        listed.clone_from(&self.facets);
        self.facets.clear();
        for (&Face { part, .. }, corners) in listed.iter() {
            if face::is_plain(self.vertices(), corners) {
                self.facets.push(corners.iter().copied(), part, true);
            } else if let Err(pair) = self.tile_face(corners, part, conventions.as_given) {
                let [[a, b], [c, d]] = pair.map(|edge| self.edge_name(edge, conventions));
                fail!(
                    Geometry,
                    "face {} crosses itself: the edge from vertex {a} to {b} crosses the edge from vertex {c} \
                     to {d}; its vertices are probably out of order",
                    conventions.name(side(part as usize).face)
                );
            }
        }
        Ok(true)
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
    fn refuse(&self, defect: &Defect, conventions: Conventions, side: &impl Fn(usize) -> Side) -> Result {
        let ([a, b], face) =
            (self.edge_name(defect.edge, conventions), conventions.name(side(defect.face).face));
        let edge = format_args!("the edge from vertex {a} to {b} of face {face}");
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
