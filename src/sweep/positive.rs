//! What the positive scheme sweeps in place of the signed sectors of a flat cell.

use crate::cut::pieces::{Piece, for_each_convex_piece};
use crate::host::error::{Result, ensure};
use crate::region::Cell;

/// Visits cells with positive fans that tile the given one.
#[inline]
pub fn for_each_star(cell: &Cell, visit: &mut dyn FnMut(Piece) -> Result) -> Result {
    check_tiling(cell)?;
    if cell.fan.is_star { visit(cell.into()) } else { for_each_convex_piece(cell, visit) }
}

/// Refuses a cell that neither its own fan nor convex pieces can tile.
#[inline]
pub fn check_tiling(cell: &Cell) -> Result {
    check_measure(cell.measure())?;
    ensure!(
        cell.fan.is_star || cell.dim <= 3,
        Unsupported,
        "there is no positive rule for a polytope of dimension {} that is not star-shaped",
        cell.dim
    );
    Ok(())
}

pub(super) fn check_measure(measure: f64) -> Result {
    ensure!(
        measure >= 0.0,
        Unsupported,
        "there is no positive rule, because the boundary is inside out, or crosses itself"
    );
    Ok(())
}
