//! Tiles a polygon or polyhedron with convex pieces.

mod partition;
mod tiles;
mod triangles;
mod winding;

use super::Cell;
use super::fan::{Fan, Noise};
use super::polyhedron::mend::close_gaps;
use crate::base::bounds::Bounds;
use crate::base::error::{Result, ensure};
use crate::base::limits::MAX_DIM;
use crate::base::linear::factorial;
use crate::base::list::List;
use crate::base::loops::{Loops, simplices};
use crate::base::scratch::scratch;
use crate::base::simd::with_dim;
use crate::base::vector::{Point, dot, fit, sub, vector};

/// A cell whose coordinates are relative to `origin`, so that corners made far from zero keep their digits.
#[derive(Clone, Copy)]
pub struct Piece<'a> {
    pub cell: &'a Cell,
    pub origin: Point,
}

impl<'a> From<&'a Cell> for Piece<'a> {
    fn from(cell: &'a Cell) -> Self {
        Self { cell, origin: Point::default() }
    }
}

impl Piece<'_> {
    /// The cell's own fan, with the sectors that it leaves out for their small measure.
    pub fn sweep_finely(&self, fan: &mut Fan) {
        let cell = self.cell;
        if cell.fan.jacobians.is_empty() {
            return fan.empty();
        }
        let vertex = cell.points().position(|x| x == cell.fan.apex).map(|vertex| vertex as u32);
        with_dim!(cell.dim, D => {
            let noise = Noise::keeping_small(fit(&self.origin), &cell.bounds().fit());
            fan.sweep::<D>(cell.vertices(), &cell.facets, fit(&cell.fan.apex), vertex, &noise);
        });
    }
}

impl Cell {
    /// Visits the pieces of a cell in 2D or 3D. Folds and gaps within its allowance are mended; past that it fails.
    pub fn for_each_convex_piece(&self, visit: &mut dyn FnMut(Piece) -> Result) -> Result {
        if self.tiles.are_known && !self.tiles.are_rough {
            return self.for_each_tile(visit);
        }
        let (mut spare, mut pieces) = (scratch!(Cell), scratch!(Pieces));
        let origin = self.near_zero(&mut spare).origin;
        let mut tile = |whole: &Cell, is_folded| pieces.fill(self, Piece { cell: whole, origin }, is_folded);
        let is_tiled = tile(&spare, false)?;
        if !is_tiled && self.tiles.are_known {
            return self.for_each_tile(visit);
        }
        ensure!(
            is_tiled || tile(&spare, true)? || (spare.close_gaps_of(self) && tile(&spare, true)?),
            Unsupported,
            "there is no positive rule, because the boundary crosses itself or is open, by more than the {:.1e} that \
             the rounding of its coordinates can explain",
            self.allowance()
        );
        pieces.cells[..pieces.len].iter().try_for_each(|cell| visit(Piece { cell, origin }))
    }

    /// Closes this moved copy of a boundary that was never checked edge by edge. Returns whether it had a gap.
    #[cold]
    fn close_gaps_of(&mut self, given: &Cell) -> bool {
        let (mut welded, mut closed) = (scratch!(Loops), scratch!(Loops));
        welded.clone_from(&self.facets);
        let gap = (self.dim == 3)
            .then(|| close_gaps(self.vertices(), &mut welded, &mut closed, given.allowance()))
            .flatten();
        if gap.is_none_or(|gap| gap <= given.bounds().round_off()) {
            return false;
        }
        self.facets.clear();
        for (facet, corners) in closed.iter() {
            simplices::<3>(corners).for_each(|triangle| self.facets.push(triangle, facet.part, false));
        }
        self.finish::<3>(false);
        true
    }

    /// The same cell, copied to `spare` and moved as near to zero as it can be without rounding.
    pub fn near_zero<'a>(&self, spare: &'a mut Cell) -> Piece<'a> {
        let origin = self.bounds().exact_origin();
        spare.clone_from(self);
        spare.coords.iter_mut().zip(origin[..self.dim].iter().cycle()).for_each(|(x, origin)| *x -= origin);
        spare.fan.apex = sub(spare.fan.apex, origin);
        Piece { cell: spare, origin }
    }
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
        let speck = (4.0 * rounded.ulp()).powi(given.dim as i32);
        let is_covered =
            (covered - fingerprint(whole.cell, &bounds)).abs() <= 1e-12 * given.measure() + slack + speck;
        Ok(is_covered
            && (folded == 0.0 || thickest_fold.max(folded / given.boundary_size()) <= given.allowance()))
    }
}

/// The integral of the square of a skew linear function, which is near 1 within the bounds. Measures alone would
/// also agree where a part that counts twice makes up for one that counts negatively.
fn fingerprint(cell: &Cell, bounds: &Bounds<MAX_DIM>) -> f64 {
    let (dim, middle, sides) = (cell.dim, bounds.middle(), bounds.sides());
    let slopes: Point = vector(|axis| if axis < dim { [0.31, -0.23, 0.17][axis] / sides[axis] } else { 0.0 });
    let linear = |x: Point| 1.0 + dot(slopes, sub(x, middle));
    let sectors = cell.fan.corners.chunks(dim).zip(&cell.fan.jacobians).map(|(corners, jacobian)| {
        let values = corners.iter().map(|&corner| cell.point(corner)).chain([cell.fan.apex]).map(linear);
        let (sum, squares) = values.fold((0.0, 0.0), |(sum, squares), x| (sum + x, squares + x * x));
        jacobian * (sum * sum + squares)
    });
    sectors.sum::<f64>() / factorial(dim + 2)
}
