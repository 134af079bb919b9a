//! Regular grids of points on patches, for bounds, diameters and pictures.

use super::{Batch, Panel, Patch};
use crate::host::error::Result;
use crate::host::limits::MAX_DIM;
use crate::host::list::List;
use crate::host::scratch::{scratch, scratch_list};
use crate::index::loops::Loops;
use crate::math::bounds::Bounds;
use crate::math::vector::{Point, fit};
use crate::math::wide::{WIDTH, Wide};

/// The roundings that a tangent gathers in being evaluated.
const NOISE_ULPS: f64 = 64.0;

impl Patch {
    /// The points along each side of a panel's grid. One panel of the caller's map may be a whole surface.
    pub fn grid_side(&self, fine: bool) -> usize {
        let by_rank = match (self.degrees().is_some(), fine) {
            (true, false) => [8, 4, 3, 3, 2, 2, 2],
            (true, true) | (false, false) => [33, 13, 7, 5, 3, 3, 3],
            (false, true) => [257, 49, 13, 7, 5, 4, 3],
        };
        by_rank[self.dim - 2]
    }

    /// Visits each batch of a grid on the panel, first parameter fastest, with its coordinates from `node`.
    pub fn for_each_grid_batch(
        &self,
        side: usize,
        node: impl Fn(usize) -> f64,
        batch: &mut Batch,
        mut visit: impl FnMut(&mut Batch) -> Result,
    ) -> Result {
        let total = side.pow(self.dim as u32 - 1);
        for first in (0..total).step_by(WIDTH) {
            batch.len = WIDTH.min(total - first);
            for k in 0..self.dim - 1 {
                batch.t[k] =
                    Wide::from_fn(|lane| node((first + lane).min(total - 1) / side.pow(k as u32) % side));
            }
            visit(batch)?;
        }
        Ok(())
    }

    /// Appends the points of a fine grid on each panel and, in up to 3D, the segments or quadrilaterals.
    pub fn tessellate(&self, coords: &mut List<f64>, facets: &mut Loops) -> Result {
        let mut batch = Batch::default();
        self.panels.iter().try_for_each(|panel| self.tessellate_panel(panel, &mut batch, coords, facets))
    }

    /// For a patch that has collapsed, the area that rounding can give it; else 0. Its normals are noise, which
    /// no refinement resolves. `extent` is that of the whole region.
    pub fn area_noise(&self, extent: f64) -> Result<f64> {
        let noise = |extent: f64| NOISE_ULPS * f64::EPSILON * extent.powi(self.dim as i32 - 1);
        if self.area > noise(extent) {
            return Ok(0.0);
        }
        let (mut coords, mut facets) = (scratch_list!(f64), scratch!(Loops));
        facets.clear();
        self.tessellate(&mut coords, &mut facets)?;
        let own = noise(Bounds::<MAX_DIM>::of(coords.chunks(self.dim).map(fit)).extent());
        Ok(if self.area <= own { own } else { 0.0 })
    }

    fn tessellate_panel(
        &self,
        panel: &Panel,
        batch: &mut Batch,
        coords: &mut List<f64>,
        facets: &mut Loops,
    ) -> Result {
        let (dim, side, first) = (self.dim, self.grid_side(true), (coords.len() / self.dim) as u32);
        self.for_each_grid_batch(
            side,
            |k| k as f64 / (side - 1) as f64,
            batch,
            |batch| {
                self.locate(panel, &Point::default(), batch)?;
                (0..batch.len).for_each(|lane| coords.extend_from_slice(&batch.point(lane)[..dim]));
                Ok(())
            },
        )?;
        let (side, part, start) = (side as u32, self.part as u32, facets.faces.len());
        match dim {
            2 => (first..first + side - 1).for_each(|k| facets.push([k, k + 1], part, false)),
            3 => (0..side * (side - 1)).filter(|k| k % side < side - 1).map(|k| first + k).for_each(|k| {
                facets.push([k, k + 1, k + side + 1, k + side], part, false);
            }),
            _ => {}
        }
        facets.reverse(dim, start, |_| self.sign < 0.0);
        Ok(())
    }
}
