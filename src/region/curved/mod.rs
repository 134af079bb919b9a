//! Boundaries made of patches: splines and the caller's own maps, whole or trimmed.

mod batch;
mod bezier;
mod ends;
mod knots;
mod outline;
mod panel;
mod patch;
mod spline;
mod tessellate;
mod trim;

pub use batch::Batch;
pub use panel::Panel;
pub use patch::{Mapping, Patch};
pub use spline::SplineInput;

use crate::base::bounds::Bounds;
use crate::base::limits::MAX_DIM;
use crate::base::list::{List, reusing_clone};
use crate::base::vector::Point;

/// The curved patches of a region, sorted by part, and rough figures for the whole region.
#[derive(Default)]
pub struct Patches {
    /// Patches past `len` are kept for their memory.
    pool: List<Patch>,
    len: usize,
    pub rough: Rough,
}
reusing_clone!(Patches { pool, len, rough });

/// Figures that set the scale of tolerances. They need only be right to a few digits.
#[derive(Clone, Copy, Default)]
pub struct Rough {
    /// The box round a sample of the boundary.
    pub bounds: Bounds<MAX_DIM>,
    /// The library's choice of scaling center, which is the centroid where there is one.
    pub center: Point,
    pub measure: f64,
    /// Whether the boundary is closed and encloses nothing.
    pub is_empty: bool,
    /// What the measure would be if no sector cancelled another.
    pub swept: f64,
}

impl Patches {
    pub fn all(&self) -> &[Patch] {
        &self.pool[..self.len]
    }

    pub fn all_mut(&mut self) -> &mut [Patch] {
        &mut self.pool[..self.len]
    }

    pub fn of_part(&self, part: usize) -> Option<&Patch> {
        self.all().binary_search_by_key(&part, |patch| patch.part).ok().map(|k| &self.pool[k])
    }

    pub fn n_panels(&self) -> usize {
        self.all().iter().map(|patch| patch.panels.len()).sum()
    }

    pub(super) fn clear(&mut self) {
        self.len = 0;
    }

    /// A further patch, with whatever its last use left in it.
    pub(super) fn add(&mut self) -> &mut Patch {
        if self.len == self.pool.len() {
            self.pool.push(Patch::default());
        }
        self.len += 1;
        &mut self.pool[self.len - 1]
    }
}
