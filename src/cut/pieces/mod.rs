//! Tiles a polygon or polyhedron with convex pieces.

mod partition;
mod piece;
mod tiles;
mod triangles;
mod winding;

pub use piece::{Piece, near_zero};

use crate::host::error::{Result, ensure};
use crate::host::limits::MAX_DIM;
use crate::host::list::List;
use crate::host::scratch::scratch;
use crate::index::loops::{Loops, simplices};
use crate::math::bounds::Bounds;
use crate::math::linear::factorial;
use crate::math::vector::{Point, dot, sub, vector};
use crate::region::Cell;
use crate::region::face::mend::close_gaps;
use tiles::for_each_tile;

/// The share of the measure that the pieces may miss by, beside what rounding explains.
const EXACT: f64 = 1e-12;

/// No symmetry of a cell lines up with these, and the function stays positive.
const SKEW_SLOPES: [f64; 3] = [0.31, -0.23, 0.17];

/// Visits the pieces of a cell in 2D or 3D. Folds and gaps within its allowance are mended; past that it fails.
pub fn for_each_convex_piece(cell: &Cell, visit: &mut dyn FnMut(Piece) -> Result) -> Result {
    if cell.tiles.are_known && !cell.tiles.are_rough {
        return for_each_tile(cell, visit);
    }
    let (mut spare, mut pieces) = (scratch!(Cell), scratch!(Pieces));
    let origin = near_zero(cell, &mut spare).origin;
    let mut tile = |whole: &Cell, is_folded| pieces.fill(cell, Piece { cell: whole, origin }, is_folded);
    let is_tiled = tile(&spare, false)?;
    if !is_tiled && cell.tiles.are_known {
        return for_each_tile(cell, visit);
    }
    ensure!(
        is_tiled || tile(&spare, true)? || (close_gaps_of(&mut spare, cell) && tile(&spare, true)?),
        Unsupported,
        "there is no positive rule, because the boundary crosses itself or is open, by more than the {:.1e} that \
         the rounding of its coordinates can explain",
        cell.allowance()
    );
    pieces.cells[..pieces.len].iter().try_for_each(|piece| visit(Piece { cell: piece, origin }))
}

/// Closes this moved copy of a boundary that was never checked edge by edge. Returns whether it had a gap.
#[cold]
fn close_gaps_of(cell: &mut Cell, given: &Cell) -> bool {
    let (mut welded, mut closed) = (scratch!(Loops), scratch!(Loops));
    welded.clone_from(&cell.facets);
    let gap = (cell.dim == 3)
        .then(|| close_gaps(cell.vertices(), &mut welded, &mut closed, given.allowance()))
        .flatten();
    if gap.is_none_or(|gap| gap <= given.bounds().round_off()) {
        return false;
    }
    cell.facets.clear();
    for (facet, corners) in closed.iter() {
        simplices::<3>(corners).for_each(|triangle| cell.facets.push(triangle, facet.part, false));
    }
    cell.finish::<3>(false);
    true
}

/// Pieces are held until they are known to tile the cell, because a visit cannot be taken back.
#[derive(Default)]
struct Pieces {
    /// Those past `len` only keep their memory.
    cells: List<Cell>,
    len: usize,
}

impl Pieces {
    /// Tiles `whole`, a moved copy of `given`, and returns whether the pieces have its integrals.
    fn fill(&mut self, given: &Cell, whole: Piece, is_folded: bool) -> Result<bool> {
        let (bounds, rounded) = (whole.cell.bounds(), given.bounds());
        let (mut covered, mut folded, mut thickest_fold) = (0.0, 0.0, 0.0);
        self.len = 0;
        let mut keep = |piece: &Cell, winding: i32| {
            covered += f64::from(winding) * fingerprint(piece, &bounds);
            if winding != 1 && piece.measure() > 0.0 {
                folded += piece.measure();
                let area = piece.boundary_size() / factorial(piece.dim - 1);
                thickest_fold = (2.0 * piece.measure() / area).max(thickest_fold);
            }
            if winding > 0 {
                self.cells.resize_with(self.cells.len().max(self.len + 1), Cell::default);
                self.cells[self.len].clone_from(piece);
                self.len += 1;
            }
        };
        let slack = match given.dim {
            2 => triangles::tile(whole.cell, rounded.round_off(), is_folded, &mut keep),
            _ => partition::partition(whole, rounded.round_off(), is_folded, &mut keep)?,
        };
        // A cell that is a few ulps across has no shape to speak of.
        let ulp_cube = (4.0 * rounded.ulp()).powi(given.dim as i32);
        // Pieces that are counted by winding number are surer than the fan. Each facet may cost that a sector as thin as
        // rounding but as long as the cell, which can outweigh slivers that lie far apart.
        let sector = rounded.round_off() * rounded.extent().powi(given.dim as i32 - 1);
        let unswept = if is_folded { sector * given.facets.faces.len() as f64 } else { 0.0 };
        let is_covered = (covered - fingerprint(whole.cell, &bounds)).abs()
            <= EXACT * given.measure() + slack + ulp_cube + unswept;
        Ok(is_covered
            && (folded == 0.0 || thickest_fold.max(folded / given.boundary_size()) <= given.allowance()))
    }
}

/// The integral of the square of a skew linear function, which is near 1 within the bounds. Measures alone would
/// also agree where a part that counts twice makes up for one that counts negatively.
fn fingerprint(cell: &Cell, bounds: &Bounds<MAX_DIM>) -> f64 {
    let (dim, middle, sides) = (cell.dim, bounds.middle(), bounds.sides());
    let slopes: Point = vector(|axis| if axis < dim { SKEW_SLOPES[axis] / sides[axis] } else { 0.0 });
    let linear = |x: Point| 1.0 + dot(slopes, sub(x, middle));
    let sectors = cell.fan.corners.chunks(dim).zip(&cell.fan.jacobians).map(|(corners, jacobian)| {
        let values = corners.iter().map(|&corner| cell.point(corner)).chain([cell.fan.apex]).map(linear);
        let (sum, squares) = values.fold((0.0, 0.0), |(sum, squares), x| (sum + x, squares + x * x));
        jacobian * (sum * sum + squares)
    });
    sectors.sum::<f64>() / factorial(dim + 2)
}
