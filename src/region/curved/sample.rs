//! The points and normals of a patch, at places on one of its panels.

use super::Patch;
use super::batch::{Batch, lane_of};
use super::panel::{Panel, PanelMap};
use crate::host::error::{Result, ensure};
use crate::host::limits::MAX_DIM;
use crate::host::simd::dispatch;
use crate::math::linear::cofactors;
use crate::math::scaled;
use crate::math::vector::Point;
use crate::math::wide::{WIDTH, Wide};
use crate::region::Shape;

/// Sums of a patch's weighted normals stay finite while each is shorter than this.
const LONGEST_NORMAL: f64 = 1e290;

impl Patch {
    #[inline(always)]
    pub(super) fn domain(&self) -> Shape<'_> {
        self.domain[0].unchecked_shape()
    }

    /// Whether the caller's own map gives the patch's points, or the curves that trim it.
    pub fn calls_back(&self) -> bool {
        let is_mapped = |patch: &Patch| patch.mapping.is_some();
        is_mapped(self) || (self.is_trimmed() && self.domain().curved().iter().any(is_mapped))
    }

    /// Fills the batch's points, relative to `about`, and normals.
    pub fn sample(&self, panel: &Panel, about: &Point, batch: &mut Batch) -> Result {
        let factor = self.locate(panel, about, batch)?;
        batch.cover = factor.map(f64::signum);
        let factor = factor * self.sign;
        let (dim, Batch { jet, normal, len, .. }) = (self.dim, batch);
        let finite = dispatch!(_simd => {
            match dim {
                2 => (normal[0], normal[1]) = (jet[3], Wide::ZERO - jet[2]),
                3 => (0..3).for_each(|a| {
                    let (b, c) = ((a + 1) % 3, (a + 2) % 3);
                    normal[a] = jet[3 + b] * jet[6 + c] - jet[3 + c] * jet[6 + b];
                }),
                _ => normals_by_lane(dim, jet, normal),
            }
            normal[..dim].iter_mut().for_each(|entry| *entry = *entry * factor);
            Wide::taxicab(&normal[..dim]).0[..*len].iter().all(|size| *size < LONGEST_NORMAL)
        });
        ensure!(finite, Callback, "a tangent of patch {} (from 0) is not finite, or is too long", self.part);
        Ok(())
    }

    /// Fills the batch's points alone, which may lie on the panel's rim, and returns the panel's Jacobian.
    pub fn locate(&self, panel: &Panel, about: &Point, batch: &mut Batch) -> Result<Wide> {
        let rank = self.dim - 1;
        let mut parameters = [Wide::ZERO; MAX_DIM - 1];
        let factor = match &panel.map {
            PanelMap::Box { low, sides } => {
                (0..rank).for_each(|k| parameters[k] = batch.t[k] * sides[k] + low[k]);
                Wide::splat(sides[..rank].iter().product())
            }
            map => {
                let (start, length) = self.span_box(panel.span);
                let factor = self.trimmed_parameters(map, &start, batch, &mut parameters[..rank])?;
                (0..rank).for_each(|k| parameters[k] = parameters[k] * (1.0 / length[k]));
                factor * (1.0 / length[..rank].iter().product::<f64>())
            }
        };
        batch.dim = self.dim;
        self.evaluate(panel.span, &parameters, batch.len, &mut batch.jet)?;
        (0..self.dim)
            .for_each(|axis| batch.jet[axis] = batch.jet[axis] + self.offset(panel.span, axis, about));
        Ok(factor)
    }

    /// Fills the parameters, relative to `start`, and returns their Jacobian. A trimmed domain is itself swept:
    /// a flat sector by the nested map (8), and a cone by the scaled map (1).
    fn trimmed_parameters(
        &self,
        map: &PanelMap,
        start: &Point,
        batch: &Batch,
        parameters: &mut [Wide],
    ) -> Result<Wide> {
        let (domain, rank, t) = (self.domain(), self.dim - 1, &batch.t);
        let apex = &domain.cell.fan.apex;
        let radial_factor = |rho: Wide, rank: usize| rho.map(|rho| scaled::jacobian(rho, rank));
        match *map {
            PanelMap::Ruled { arcs, winding } => {
                let lower = arcs[0].evaluate(domain, start, t[0], batch.len)?;
                let upper = arcs[1].evaluate(domain, start, t[0], batch.len)?;
                let between = |k: usize| lower[k] + (upper[k] - lower[k]) * t[1];
                (parameters[0], parameters[1]) = (between(0), between(1));
                Ok((between(2) * (upper[1] - lower[1]) - between(3) * (upper[0] - lower[0])) * winding)
            }
            PanelMap::Sector { sector } => {
                let (mut radius, mut jacobian) =
                    (Wide::splat(1.0), Wide::splat(domain.cell.fan.jacobians[sector]));
                let mut before = *apex;
                (0..rank).for_each(|k| parameters[k] = Wide::splat(apex[k] - start[k]));
                for (level, &corner) in domain.cell.fan.corners[sector * rank..][..rank].iter().enumerate() {
                    let corner = domain.cell.point(corner);
                    (radius, jacobian) =
                        (radius * t[level], jacobian * radial_factor(t[level], rank - level));
                    (0..rank).for_each(|k| {
                        parameters[k] =
                            scaled::coordinate(parameters[k], radius, Wide::splat(corner[k] - before[k]))
                    });
                    before = corner;
                }
                Ok(jacobian)
            }
            PanelMap::Cone { patch, panel } => {
                let (rim, mut base) = (&domain.curved()[patch], Batch::default());
                base.len = batch.len;
                base.t[..rank - 1].copy_from_slice(&t[1..rank]);
                rim.sample(&rim.panels[panel], apex, &mut base)?;
                (0..rank).for_each(|k| {
                    parameters[k] =
                        scaled::coordinate(Wide::splat(apex[k] - start[k]), t[0], base.points()[k])
                });
                Ok(base.cones() * radial_factor(t[0], rank))
            }
            PanelMap::Box { .. } => unreachable!("a box needs no domain"),
        }
    }
}

fn normals_by_lane(dim: usize, jet: &[Wide], normal: &mut [Wide]) {
    for lane in 0..WIDTH {
        let mut rows = [Point::default(); MAX_DIM];
        (1..dim).for_each(|k| rows[k - 1] = lane_of(&jet[k * dim..][..dim], lane));
        let own = cofactors(&mut rows[..dim - 1]);
        (0..dim).for_each(|axis| normal[axis].0[lane] = own[axis]);
    }
}
