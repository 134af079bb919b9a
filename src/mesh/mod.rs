//! Many cells, checked and prepared once.

mod prepare;
mod queries;
mod rules;
mod threads;

use std::ops::Range;

use crate::base::error::{Result, ensure};
use crate::base::list::List;
use crate::base::simd::prefetch;
use crate::region::input::{Conventions, Lists};
use crate::region::{Cell, Faces};
use threads::Threads;

/// An unset mesh has dimension 0, and keeps its memory.
#[derive(Default)]
pub struct Mesh {
    dim: usize,
    conventions: Conventions,
    pub threads: Threads,
    cells: List<Cell>,
    /// In 3D, the faces as the caller gave them, for the face rules.
    xyz: List<[f64; 3]>,
    face_starts: List<u32>,
    face_vertices: List<i32>,
}

impl Mesh {
    pub fn unset(&mut self) {
        self.dim = 0;
    }

    pub fn copy_from(&mut self, source: &Self) {
        self.unset();
        self.cells.clone_from(&source.cells);
        self.xyz.assign(&source.xyz);
        self.face_starts.assign(&source.face_starts);
        self.face_vertices.assign(&source.face_vertices);
        (self.dim, self.conventions, self.threads) = (source.dim, source.conventions, source.threads);
    }

    #[inline]
    pub fn dim(&self) -> Result<usize> {
        ensure!(self.dim > 0, Argument, "the mesh is unset: it was never filled, or its last filling failed");
        Ok(self.dim)
    }

    /// The cell with the caller's number.
    #[inline]
    pub fn cell(&self, number: i32) -> Result<&Cell> {
        self.dim()?;
        Ok(self.stream(self.conventions.position(number, self.cells.len(), "cell")?))
    }

    /// The positions of `count` cells from the caller's number `first`.
    #[inline]
    pub fn cell_range(&self, first: i32, count: i32) -> Result<Range<usize>> {
        self.dim()?;
        self.range(first, count, self.cells.len(), "cell")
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
    fn stream(&self, position: usize) -> &Cell {
        prefetch(self.cells.get(position + 2..position + 3).unwrap_or_default());
        self.cells.get(position + 1).inspect(|next| next.prefetch());
        &self.cells[position]
    }

    fn faces(&self) -> Faces<'_> {
        let lists = Lists { starts: &self.face_starts, items: &self.face_vertices };
        Faces { xyz: &self.xyz, lists, conventions: self.conventions }
    }
}
