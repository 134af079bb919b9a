//! A view of a region or of a mesh's cell, which is what rules and moments are made from.

use super::Cell;
use super::curved::{Patch, Patches};
use super::diameter::diameter;
use crate::host::error::Result;
use crate::host::limits::MAX_DIM;
use crate::host::list::List;
use crate::host::scratch::scratch;
use crate::index::loops::Loops;
use crate::math::bounds::Bounds;

/// Flat facets and curved patches that bound a region together.
#[derive(Clone, Copy)]
pub struct Shape<'a> {
    pub cell: &'a Cell,
    /// `None` if all of the boundary is flat.
    pub patches: Option<&'a Patches>,
}

impl<'a> From<&'a Cell> for Shape<'a> {
    fn from(cell: &'a Cell) -> Self {
        Self { cell, patches: None }
    }
}

impl<'a> Shape<'a> {
    pub fn dim(self) -> usize {
        self.cell.dim
    }

    #[inline(always)]
    pub fn curved(self) -> &'a [Patch] {
        self.patches.map_or(&[], Patches::all)
    }

    /// The curved patch that is this part of the boundary, if it is one.
    pub fn patch_of(self, part: usize) -> Option<(&'a Patches, &'a Patch)> {
        self.patches.and_then(|patches| Some((patches, patches.of_part(part)?)))
    }

    /// Whether the boundary encloses nothing.
    pub fn is_empty(self) -> bool {
        self.patches.map_or(self.cell.fan.jacobians.is_empty(), |patches| patches.rough.is_empty)
    }

    /// Exact for flat faces, and sampled for curved ones.
    pub fn bounds(self) -> Bounds<MAX_DIM> {
        self.patches.map_or_else(|| self.cell.bounds(), |patches| patches.rough.bounds)
    }

    /// The facets, and fine grids in place of the patches.
    pub fn tessellate(self, coords: &mut List<f64>, facets: &mut Loops) -> Result {
        coords.assign(&self.cell.coords);
        facets.clone_from(&self.cell.facets);
        self.curved().iter().try_for_each(|patch| patch.tessellate(coords, facets))
    }

    pub fn diameter(self) -> Result<f64> {
        if self.patches.is_none() {
            return Ok(self.cell.diameter());
        }
        let mut grid = scratch!((List<f64>, Loops));
        let (coords, facets) = &mut *grid;
        self.tessellate(coords, facets)?;
        Ok(diameter(coords, self.dim()))
    }
}
