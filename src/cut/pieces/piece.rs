//! A convex piece of a cell, or a whole one, held near zero.

use crate::host::simd::with_dim;
use crate::math::vector::{Point, fit, sub};
use crate::region::Cell;
use crate::region::fan::{Fan, Noise};

/// A piece that is as thin as rounding has its points on the boundary. It is left out below this share of the cell.
pub const SLIVER_SHARE: f64 = 1e-10;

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

/// The cell, copied to `spare` and moved as near to zero as it can be without rounding.
pub fn near_zero<'a>(cell: &Cell, spare: &'a mut Cell) -> Piece<'a> {
    let origin = cell.bounds().exact_origin();
    spare.clone_from(cell);
    spare.coords.iter_mut().zip(origin[..cell.dim].iter().cycle()).for_each(|(x, origin)| *x -= origin);
    spare.fan.apex = sub(spare.fan.apex, origin);
    Piece { cell: spare, origin }
}
