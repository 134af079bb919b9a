//! Polyhedra, from the caller's arrays.

use super::input::{Conventions, Lists};
use super::orient::{Defect, Orientation};
use super::{Cell, face};
use crate::base::error::{Error, Result, ensure, fail};
use crate::base::limits::MAX_CORNERS;
use crate::base::loops::{Face, Loops};
use crate::base::numbering::NumberingTable;
use crate::base::scratch::scratch;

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
        let mut listed = scratch!(Loops);
        let tiled = self.read_faces(faces, n_sides, side, &mut listed)?;
        let as_given = faces.conventions.as_given;
        if !as_given {
            let mut orientation = scratch!(Orientation);
            let found =
                orientation.find(self.vertices(), if tiled { &listed } else { &self.facets }, &self.facets);
            if let Err(defect) = found {
                return self.refuse(&defect, faces.conventions, side);
            }
            self.reverse_parts(|part| orientation.reversed[part]);
        }
        self.finish::<3>(!as_given);
        Ok(())
    }

    /// One face, as an open boundary that serves boundary rules only.
    pub fn set_face(&mut self, faces: &Faces, face: usize) -> Result {
        let mut listed = scratch!(Loops);
        self.read_faces(faces, 1, &|_| Side::forward(face), &mut listed).map(drop)
    }

    /// Fills the vertices and facets. Returns whether some face had to be tiled, in which case `listed`
    /// holds the faces as the caller listed them.
    fn read_faces(
        &mut self,
        faces: &Faces,
        n_sides: usize,
        side: &impl Fn(usize) -> Side,
        listed: &mut Loops,
    ) -> Result<bool> {
        let conventions = faces.conventions;
        let face_name = |part: usize| conventions.name(side(part).face);
        self.gather(faces, n_sides, side)
            .map_err(|(part, error)| error.within(format_args!("face {}", face_name(part))))?;
        self.check_vertices::<3>(conventions.base)?;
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
                    face_name(part as usize)
                );
            }
        }
        Ok(true)
    }

    /// Copies the faces, and the vertices that they name. An error comes with its part.
    fn gather(
        &mut self,
        faces: &Faces,
        n_sides: usize,
        side: &impl Fn(usize) -> Side,
    ) -> std::result::Result<(), (usize, Error)> {
        self.restart(3, n_sides);
        self.lineage.array_len = Some(faces.xyz.len());
        let mut n_corners = 0;
        self.facets.faces.resize(n_sides, Face::default());
        for (part, face) in self.facets.faces.iter_mut().enumerate() {
            let end = check_size(faces.lists.get(side(part).face).len(), n_corners)
                .map_err(|error| (part, error))?;
            *face = Face { start: n_corners as u32, end: end as u32, part: part as u32, flat: true };
            n_corners = end;
        }
        self.facets.corners.resize(n_corners, 0);
        let mut work = scratch!((NumberingTable, crate::base::list::List<u32>));
        let (table, sources) = &mut *work;
        let (mut numbering, sources) = (table.start(n_corners), sources.space(n_corners));
        for (part, face) in self.facets.faces.iter().enumerate() {
            let corners = &mut self.facets.corners[face.start as usize..face.end as usize];
            for (corner, &number) in corners.iter_mut().zip(faces.lists.get(side(part).face)) {
                let source = faces
                    .conventions
                    .position(number, faces.xyz.len(), "vertex")
                    .map_err(|error| (part, error))?;
                *corner = numbering.number(source as u64);
                sources[*corner as usize] = source as u32;
            }
            if side(part).reversed {
                corners[1..].reverse();
            }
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
