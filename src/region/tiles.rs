//! The simplices that a cut found to tile a side, from which the side's positive rule is made.

use crate::base::list::List;
use crate::base::pack::clone_and_pack;
use crate::base::vector::Xyz;

/// The boundary of a thin, bent side says too little to find a tiling again, so the side keeps it.
#[derive(Default)]
pub struct Tiles {
    /// `dim + 1` corners for each simplex, relative to the cell's first vertex.
    pub corners: List<Xyz>,
    pub are_known: bool,
}
clone_and_pack!(Tiles { corners, are_known });

impl Tiles {
    pub fn clear(&mut self) {
        self.corners.clear();
        self.are_known = false;
    }
}
