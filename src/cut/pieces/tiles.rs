//! Makes pieces of the simplices that a side of a cut carries.

use super::piece::{Piece, SLIVER_SHARE};
use crate::host::error::Result;
use crate::host::scratch::scratch;
use crate::index::loops::{TETRAHEDRON, edges};
use crate::math::vector::{add, fit, sub};
use crate::region::Cell;

pub(super) fn for_each_tile(cell: &Cell, visit: &mut dyn FnMut(Piece) -> Result) -> Result {
    let (mut piece, bounds) = (scratch!(Cell), cell.bounds());
    let origin = bounds.exact_origin();
    let first = cell.points().next().map_or([0.0; 3], |x| fit(&sub(x, origin)));
    for corners in cell.tiles.corners.chunks(cell.dim + 1) {
        piece.restart(cell.dim, 0);
        corners.iter().for_each(|&x| piece.coords.extend_from_slice(&add(first, x)[..cell.dim]));
        if cell.dim == 2 {
            edges(&[0, 1, 2]).for_each(|edge| piece.facets.push(edge, 0, true));
            piece.finish::<2>(true);
        } else {
            TETRAHEDRON.into_iter().for_each(|face| piece.facets.push(face, 0, true));
            piece.finish::<3>(true);
        }
        if piece.measure() > SLIVER_SHARE * cell.measure()
            || piece.measure() > bounds.round_off() * piece.boundary_size()
        {
            visit(Piece { cell: &piece, origin })?;
        }
    }
    Ok(())
}
