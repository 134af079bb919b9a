//! Many cells, checked and prepared once.

mod cuts;
mod elements;
mod faces;
mod prepare;
mod queries;
mod rules;
mod signs;

pub use elements::Shapes;

use std::ops::{Deref, Range};

use crate::host::error::{Error, Kind, Result, ensure};
use crate::host::list::List;
use crate::host::scratch::{Scratch, scratch};
use crate::host::simd::prefetch;
use crate::host::threads::Threads;
use crate::input::arrays::{Conventions, Lists};
use crate::input::polyhedron::Faces;
use crate::region::Cell;
use elements::Elements;

/// An unset mesh has dimension 0, and keeps its memory.
#[derive(Default)]
pub struct Mesh {
    dim: usize,
    conventions: Conventions,
    pub threads: Threads,
    /// Whether a refused cell or face is left empty, rather than failing the call.
    skips_bad: bool,
    /// A mesh of standard elements has these in place of all that follows.
    elements: Option<Elements>,
    cells: List<Cell>,
    /// For each cell, why it was skipped.
    refusals: List<Option<Error>>,
    /// Where each cell's edges or faces start among those of all cells, and in 3D the caller's numbers for them.
    cell_starts: List<u32>,
    cell_faces: List<i32>,
    /// In 3D, the faces as the caller gave them, for the face rules.
    xyz: List<[f64; 3]>,
    face_starts: List<u32>,
    face_vertices: List<i32>,
    /// The faces that some cell vouches for, ascending.
    vouched: List<u32>,
}

/// A cell that the mesh keeps, or one that was made for the occasion.
enum Streamed<'a> {
    Kept(&'a Cell),
    Made(Scratch<Cell>),
}

impl Deref for Streamed<'_> {
    type Target = Cell;
    #[inline(always)]
    fn deref(&self) -> &Cell {
        match self {
            Self::Kept(cell) => cell,
            Self::Made(cell) => cell,
        }
    }
}

impl Mesh {
    pub fn unset(&mut self) {
        self.dim = 0;
    }

    pub fn copy_from(&mut self, source: &Self) -> Result {
        self.unset();
        self.refusals.refill(source.refusals.iter().map(|refusal| refusal.as_ref().map(copy_error)));
        ensure!(self.refusals.iter().flatten().all(is_refusal), Memory, "out of memory");
        self.skips_bad = source.skips_bad;
        self.elements.clone_from(&source.elements);
        self.cells.clone_from(&source.cells);
        self.cell_starts.assign(&source.cell_starts);
        self.cell_faces.assign(&source.cell_faces);
        self.xyz.assign(&source.xyz);
        self.face_starts.assign(&source.face_starts);
        self.face_vertices.assign(&source.face_vertices);
        self.vouched.assign(&source.vouched);
        (self.dim, self.conventions, self.threads) = (source.dim, source.conventions, source.threads);
        Ok(())
    }

    #[inline]
    pub fn dim(&self) -> Result<usize> {
        ensure!(self.dim > 0, Argument, "the mesh is unset: it was never filled, or its last filling failed");
        Ok(self.dim)
    }

    #[inline]
    fn n_cells(&self) -> usize {
        self.elements.as_ref().map_or(self.cells.len(), |elements| elements.entries.len())
    }

    /// Copies the cell with the caller's number, or says why it was skipped.
    #[inline]
    pub fn copy_cell(&self, number: i32, to: &mut Cell) -> Result {
        self.dim()?;
        let position = self.conventions.position(number, self.n_cells(), "cell")?;
        if let Some(elements) = &self.elements {
            let made = elements.make(position, elements.entries[position], self.conventions, to);
            return made.map_err(self.conventions.blame("cell", position));
        }
        self.refusals[position].as_ref().map_or(Ok(()), |why| Err(copy_error(why)))?;
        to.clone_from(&self.stream(position));
        Ok(())
    }

    /// For each cell of the range, the kind of fault for which it was skipped.
    pub fn faults(&self, range: Range<usize>) -> impl Iterator<Item = Option<Kind>> {
        range.map(|position| match &self.elements {
            Some(elements) => elements.entries[position].fault,
            None => self.refusals[position].as_ref().map(|why| why.kind),
        })
    }

    /// The positions of `count` cells from the caller's number `first`.
    #[inline(always)]
    pub fn cell_range(&self, first: i32, count: i32) -> Result<Range<usize>> {
        self.dim()?;
        self.range(first, count, self.n_cells(), "cell")
    }

    #[inline]
    fn range(&self, first: i32, count: i32, total: usize, noun: &str) -> Result<Range<usize>> {
        ensure!(count >= 0, Argument, "count is {count}, but must not be negative");
        let (base, start) = (self.conventions.base, i64::from(first) - i64::from(self.conventions.base));
        ensure!(
            start >= 0 && start + i64::from(count) <= total as i64,
            Argument,
            "first = {first} and count = {count} are out of range: the {noun} count is {total}, from {base}"
        );
        Ok(start as usize..start as usize + count as usize)
    }

    /// The cell at a position. Cells are mostly taken in order, so the next ones are fetched meanwhile.
    #[inline(always)]
    fn stream(&self, position: usize) -> Streamed<'_> {
        if let Some(elements) = &self.elements {
            return Streamed::Made(self.make(elements, position));
        }
        prefetch(self.cells.get(position + 2..position + 3).unwrap_or_default());
        self.cells.get(position + 1).inspect(|next| next.prefetch());
        Streamed::Kept(&self.cells[position])
    }

    fn make(&self, elements: &Elements, position: usize) -> Scratch<Cell> {
        let (entry, mut cell) = (elements.entries[position], scratch!(Cell));
        match entry.fault {
            None => {
                elements.make(position, entry, self.conventions, &mut cell).expect("the cell was checked")
            }
            Some(_) => leave_empty(&mut cell, self.dim),
        }
        cell
    }

    fn faces(&self) -> Faces<'_> {
        let lists = Lists { starts: &self.face_starts, items: &self.face_vertices };
        Faces { xyz: &self.xyz, lists, conventions: self.conventions, vouched: &self.vouched }
    }
}

/// What a skipped cell becomes.
fn leave_empty(cell: &mut Cell, dim: usize) {
    cell.clone_from(&Cell::default());
    cell.dim = dim;
}

/// Whether the input is to blame, and not the machine or the library.
fn is_refusal(error: &Error) -> bool {
    !matches!(error.kind, Kind::Memory | Kind::Internal)
}

/// A copy, or the error that memory is out.
fn copy_error(error: &Error) -> Error {
    Error::new(error.kind, format_args!("{}", error.message))
}
