//! The simplices that a cut found to tile a side, from which the side's positive rule is made.

use crate::host::list::List;
use crate::host::pack::clone_and_pack;
use crate::math::vector::Xyz;

/// The boundary of a thin, bent side says too little to find a tiling again, so the side keeps it.
#[derive(Default)]
pub struct Tiles {
    /// `dim + 1` corners for each simplex, relative to the cell's first vertex.
    pub corners: List<Xyz>,
    pub are_known: bool,
    /// They miss the side by more than rounding, but within its allowance, so they serve only if it has a fold.
    pub are_rough: bool,
}
clone_and_pack!(Tiles { corners, are_known, are_rough });

impl Tiles {
    pub fn clear(&mut self) {
        self.corners.clear();
        (self.are_known, self.are_rough) = (false, false);
    }
}
