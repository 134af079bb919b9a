//! Boundaries made of patches: splines and the caller's own maps, whole or trimmed.

mod batch;
mod bezier;
mod crossings;
mod divide;
mod ends;
mod knots;
mod outline;
mod panel;
mod patch;
mod sample;
mod spline;
mod tessellate;
mod tracer;
mod trim;

pub use batch::Batch;
pub use ends::Bridge;
pub use panel::Panel;
pub use patch::{Mapping, Patch};
pub use spline::SplineInput;

use crate::host::limits::{MAX_DIM, MAX_LEAK};
use crate::host::list::{List, reusing_clone};
use crate::host::pack::{Pack, Packer, Unpacker};
use crate::math::bounds::Bounds;
use crate::math::vector::Point;

/// The share of a face that its trims may turn over by the file's tolerance, and not by a mistake.
const SLIVER: f64 = 0.01;

/// The curved patches of a region, sorted by part, and rough figures for the whole region.
#[derive(Default)]
pub struct Patches {
    /// Patches past `len` are kept for their memory.
    pool: List<Patch>,
    len: usize,
    pub rough: Rough,
}
reusing_clone!(Patches { pool, len, rough });

#[allow(unsafe_code)]
impl Pack for Patches {
    #[inline(always)]
    fn pack(&self, to: &mut Packer) {
        to.list(self.all());
        if self.len > 0 {
            self.rough.pack(to);
        }
    }

    unsafe fn unpack(&mut self, from: &mut Unpacker) {
        // SAFETY: as the caller promises.
        unsafe { from.list(&mut self.pool) };
        self.len = self.pool.len();
        if self.len > 0 {
            // SAFETY: it follows the patches if there are any.
            self.rough = unsafe { from.plain() };
        }
    }
}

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
    /// That of the whole boundary.
    pub area: f64,
}

impl Patches {
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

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

    /// Whether trims that cross, if they do, turn over no more than slivers of the patch.
    pub fn crosses_slightly(&self, patch: &Patch) -> bool {
        let (inverted, net) = (patch.inverted_area, patch.area - 2.0 * patch.inverted_area);
        patch.dim == 3 && (inverted <= SLIVER * net || (net > 0.0 && inverted <= MAX_LEAK * self.rough.area))
    }

    pub fn clear(&mut self) {
        self.len = 0;
    }

    /// A further patch, with whatever its last use left in it.
    pub fn add(&mut self) -> &mut Patch {
        if self.len == self.pool.len() {
            self.pool.push(Patch::default());
        }
        self.len += 1;
        &mut self.pool[self.len - 1]
    }
}
