//! Points that see all of a curved boundary, as far as samples of its tangent planes can tell.

use crate::host::error::{Result, fail};
use crate::host::list::List;
use crate::host::scratch::{Scratch, scratch_list};
use crate::math::vector::{Point, dot, sub, unit};
use crate::region::Shape;
use crate::region::curved::{Batch, Patches, Rough};
use crate::region::fan::kernel_point::deepest_point;
use crate::sweep::positive::check_measure;

/// Samples keep this far from a panel's rim, where a pole has no normal.
const RIM_INSET: f64 = 1e-3;
/// A point this many round-offs in front of a tangent plane is on it, as a center on the boundary is.
const PLANE_ROUND_OFFS: f64 = 4.0;

pub struct Tangents<'a> {
    dim: usize,
    rough: &'a Rough,
    /// Each is a point and a unit normal.
    planes: Scratch<List<(Point, Point)>>,
}

impl<'a> Tangents<'a> {
    pub fn of(shape: Shape, patches: &'a Patches) -> Result<Self> {
        let (cell, mut planes, mut batch) = (shape.cell, scratch_list!((Point, Point)), Batch::default());
        planes.extend(
            cell.facets.iter().map(|(_, corners)| (cell.point(corners[0]), unit(cell.normal(corners)))),
        );
        for patch in patches.all() {
            let side = patch.grid_side(true);
            let node = |k: usize| RIM_INSET + (1.0 - 2.0 * RIM_INSET) * k as f64 / (side - 1) as f64;
            for panel in &patch.panels {
                patch.for_each_grid_batch(side, node, &mut batch, |batch| {
                    patch.sample(panel, &Point::default(), batch)?;
                    let lanes = (0..batch.len).filter(|&lane| batch.cover.0[lane] > 0.0);
                    planes.extend(lanes.map(|lane| (batch.point(lane), batch.outward(lane))));
                    Ok(())
                })?;
            }
        }
        Ok(Self { dim: shape.dim(), rough: &patches.rough, planes })
    }

    pub fn is_star_point(&self, x: &Point) -> bool {
        self.face_away(|point| sub(point, *x))
    }

    /// Whether each plane faces along the `arm` that leads to its point.
    pub fn face_away(&self, arm: impl Fn(Point) -> Point) -> bool {
        let margin = PLANE_ROUND_OFFS * self.rough.bounds.round_off();
        self.planes.iter().all(|&(point, normal)| dot(arm(point), normal) >= -margin)
    }

    /// The preferred point, the centroid, or the deepest point of the kernel. It fails only if there is none.
    pub fn star_point(&self, preferred: Option<&Point>) -> Result<Point> {
        check_measure(self.rough.measure)?;
        let deepest = || deepest_point(self.dim, self.planes.iter().copied(), &self.rough.bounds);
        let known = preferred.copied().into_iter().chain([self.rough.center]);
        let mut candidates = known.chain(std::iter::once_with(deepest).flatten());
        candidates.find(|point| self.is_star_point(point)).map_or_else(refuse, Ok)
    }
}

pub fn refuse<T>() -> Result<T> {
    fail!(Unsupported, "there is no positive rule for a curved region that is not star-shaped")
}
