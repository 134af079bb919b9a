//! The margins by which a small cell is proved tidy, so that it can skip the general checks.

use crate::host::limits::max_coordinate;
use crate::region::fan::clear_jacobian;

/// Bounds on a cell's coordinates, and on their differences from those of its first vertex.
#[derive(Clone, Copy)]
pub struct Size<const D: usize> {
    pub reach: f64,
    pub extent: f64,
}

impl<const D: usize> Size<D> {
    /// A NaN may pass here, but no Jacobian that it enters is clear.
    #[inline(always)]
    pub fn within_limits(reach: f64, extent: f64) -> Option<Self> {
        let limit = const { max_coordinate(D) };
        ((reach <= limit) & (extent >= 1.0 / limit)).then_some(Self { reach, extent })
    }

    #[inline(always)]
    pub fn clear_jacobian(self) -> f64 {
        clear_jacobian::<D>(self.reach, self.extent)
    }
}
