//! Tiles a polygon or polyhedron with convex pieces.

mod partition;

use super::Cell;
use super::fan::{Fan, Noise};
use crate::base::bounds::Bounds;
use crate::base::error::{Result, ensure};
use crate::base::limits::MAX_DIM;
use crate::base::linear::factorial;
use crate::base::loops::{Loops, edges};
use crate::base::scratch::scratch;
use crate::base::simd::with_dim;
use crate::base::vector::{Point, dot, fit, sub, vector};
use crate::planar::chain::chain;
use crate::planar::triangulate::Triangulation;
use crate::planar::{Edge, Xy, perimeter};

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
    /// Visits the pieces of a cell in 2D or 3D. Fails, perhaps late, if its boundary crosses itself.
    pub fn for_each_convex_piece(&self, visit: &mut dyn FnMut(Piece) -> Result) -> Result {
        let (mut spare, given) = (scratch!(Cell), self.bounds());
        let (whole, tolerance) = (self.near_zero(&mut spare), given.round_off());
        let (bounds, mut covered) = (whole.cell.bounds(), 0.0);
        let mut count = |cell: &Cell| {
            covered += fingerprint(cell, &bounds);
            visit(Piece { cell, origin: whole.origin })
        };
        let slack = match self.dim {
            2 => triangulate(whole.cell, tolerance, &mut count)?,
            _ => partition::partition(whole, tolerance, &mut count)?,
        };
        // A cell that is a few ulps across has no shape to speak of.
        let speck = (4.0 * given.ulp()).powi(self.dim as i32);
        ensure!(
            (covered - fingerprint(whole.cell, &bounds)).abs() <= 1e-12 * self.measure() + slack + speck,
            Unsupported,
            "there is no positive rule, because the boundary crosses itself or is open"
        );
        Ok(())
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

/// Returns the measure that rounding may have lost.
fn triangulate(polygon: &Cell, tolerance: f64, visit: &mut dyn FnMut(&Cell) -> Result) -> Result<f64> {
    let (points, boundary): (&[Xy], &[Edge]) = (polygon.vertices(), polygon.facets.corners.as_chunks().0);
    let (mut loops, mut tiling, mut piece) = (scratch!(Loops), scratch!(Triangulation), scratch!(Cell));
    if chain(points, boundary, &mut loops) && loops.faces.len() == 1 {
        tiling.tile(points, &loops.corners, tolerance);
    } else {
        tiling.cut_slabs(points, boundary, tolerance);
    }
    for triangle in &tiling.triangles {
        piece.restart(2, 0);
        piece.coords.extend(triangle.iter().flat_map(|&corner| tiling.vertex(points, corner)));
        edges(&[0, 1, 2]).for_each(|edge| piece.facets.push(edge, 0, true));
        piece.finish::<2>(true);
        visit(&piece)?;
    }
    Ok(4.0 * tolerance * perimeter(points, boundary))
}
