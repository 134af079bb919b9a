//! Regions, held as their oriented boundaries: flat facets with their fan, and curved patches.

pub mod aligned_box;
pub mod allowance;
mod blends;
mod building;
mod cell;
pub mod curved;
mod diameter;
pub mod face;
pub mod fan;
pub mod lineage;
pub mod normals;
mod shape;
pub mod surface;
pub mod tiles;

pub use cell::{Cell, N_STANDARD};
pub use normals::{area_vector, facet_normal};
pub use shape::Shape;

use crate::host::error::{Result, ensure};
use crate::host::pack::clone_and_pack;
use curved::Patches;

#[derive(Clone, Copy, Default, PartialEq)]
enum State {
    #[default]
    Unset,
    Building,
    Set,
}

/// Flat facets and curved patches, or nothing. It keeps its memory while it is unset.
#[derive(Default)]
pub struct Region {
    cell: Cell,
    pub patches: Patches,
    state: State,
}
clone_and_pack!(Region { cell, patches, state });

impl Region {
    pub fn unset(&mut self) {
        self.state = State::Unset;
    }

    /// Refills the region with flat faces. It stays unset if `fill` fails.
    #[inline]
    pub fn set(&mut self, fill: impl FnOnce(&mut Cell) -> Result) -> Result {
        self.unset();
        self.patches.clear();
        fill(&mut self.cell)?;
        self.state = State::Set;
        Ok(())
    }

    /// Refills two unset regions at once, as [`Self::set`] does one.
    #[inline(always)]
    pub fn set_both(
        [mut below, mut above]: [Option<&mut Self>; 2],
        fill: impl FnOnce([Option<&mut Cell>; 2]) -> Result,
    ) -> Result {
        fill([below.as_mut().map(|region| &mut region.cell), above.as_mut().map(|region| &mut region.cell)])?;
        below.map_or(Ok(()), |region| region.set(|_| Ok(())))?;
        above.map_or(Ok(()), |region| region.set(|_| Ok(())))
    }

    pub fn copy_from(&mut self, source: &Self) {
        self.unset();
        self.clone_from(source);
    }

    #[inline]
    pub fn shape(&self) -> Result<Shape<'_>> {
        ensure!(self.state != State::Building, Argument, "the region is unset until sbc_region_end succeeds");
        ensure!(
            self.state == State::Set,
            Argument,
            "the region is unset: it was never filled, or its last filling failed"
        );
        Ok(self.unchecked_shape())
    }

    /// The boundary so far, also while the region is being built.
    #[inline(always)]
    pub fn unchecked_shape(&self) -> Shape<'_> {
        Shape { cell: &self.cell, patches: (!self.patches.is_empty()).then_some(&self.patches) }
    }

    pub fn is_being_built(&self) -> bool {
        self.state == State::Building
    }

    /// 0 while unset.
    pub fn dim(&self) -> usize {
        if self.state == State::Set { self.cell.dim } else { 0 }
    }
}
