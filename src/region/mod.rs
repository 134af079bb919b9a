//! Regions, held as their oriented boundaries: input, checks, orientation and geometry.

mod aligned_box;
mod cell;
mod diameter;
pub mod element;
mod face;
pub mod fan;
pub mod input;
mod kernel_point;
mod orient;
mod parity;
mod polygon;
mod polyhedron;
mod stitch;

pub use cell::{Cell, area_vector};
pub use polyhedron::{Faces, Side};

use crate::base::error::{Result, ensure};
use crate::base::list::reusing_clone;

/// A cell, or nothing. It keeps its memory while it is unset.
#[derive(Default)]
pub struct Region {
    cell: Cell,
    is_set: bool,
}
reusing_clone!(Region { cell, is_set });

impl Region {
    pub fn unset(&mut self) {
        self.is_set = false;
    }

    /// Refills the region, which stays unset if `fill` fails.
    #[inline]
    pub fn set(&mut self, fill: impl FnOnce(&mut Cell) -> Result) -> Result {
        self.unset();
        fill(&mut self.cell)?;
        self.is_set = true;
        Ok(())
    }

    pub fn copy_from(&mut self, source: &Self) {
        self.unset();
        self.clone_from(source);
    }

    #[inline]
    pub fn cell(&self) -> Result<&Cell> {
        ensure!(
            self.is_set,
            Argument,
            "the region is unset: it was never filled, or its last filling failed"
        );
        Ok(&self.cell)
    }

    /// 0 while unset.
    pub fn dim(&self) -> usize {
        if self.is_set { self.cell.dim } else { 0 }
    }
}
