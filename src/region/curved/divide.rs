//! Fills a patch from the caller's spline or map, and divides it into smooth panels.

use super::panel::{Panel, PanelMap};
use super::patch::{Mapping, Patch};
use super::spline::SplineInput;
use super::trim;
use crate::host::error::{Result, ensure};
use crate::host::limits::MAX_DIM;
use crate::host::list::List;
use crate::host::pack::Word;
use crate::math::bounds::{Bounds, round_off};
use crate::math::vector::{Point, vector};
use crate::region::Region;

/// A domain that ends on a knot, to within this share of its size, stays in its span.
const INSET: f64 = 1e-14;

/// How far a domain may reach past the knots, as a share of their range. CAD trims all overshoot a little.
const OVERSHOOT: f64 = 1e-3;
/// The same for a domain that was taken on trust. A file's tolerance can be a few hundredths of a small face.
const LOOSE_OVERSHOOT: f64 = 0.05;

impl Patch {
    pub fn set_spline(&mut self, input: SplineInput, domain: Option<&Region>) -> Result {
        self.mapping = None;
        self.spline.set(self.dim, input)?;
        self.divide(domain)
    }

    pub fn set_triangle(&mut self, degree: usize, points: &[f64], weights: &[f64]) -> Result {
        self.mapping = None;
        self.spline.set_triangle(degree, points, weights)?;
        self.divide(None)
    }

    pub fn set_mapped(&mut self, mapping: Mapping, context: &[Word], domain: Option<&Region>) -> Result {
        self.mapping = Some(mapping);
        self.context.assign(context);
        self.divide(domain)
    }

    fn divide(&mut self, domain: Option<&Region>) -> Result {
        let rank = self.dim - 1;
        self.panels.clear();
        let Some(region) = domain else {
            self.add_boxes(&[f64::NEG_INFINITY; MAX_DIM], &[f64::INFINITY; MAX_DIM]);
            return Ok(());
        };
        let domain = region.shape().map_err(|error| error.within("domain"))?;
        ensure!(
            domain.dim() == rank,
            Argument,
            "the domain has dimension {}, but the patch has {rank} parameters",
            domain.dim()
        );
        let bounds = domain.bounds();
        if self.mapping.is_none() {
            self.check_overshoot(&bounds, domain.cell.is_as_given)?;
        }
        if domain.cell.is_box {
            self.add_boxes(&bounds.low, &bounds.high);
            return Ok(());
        }
        self.domain.resize_with(1, Region::default);
        self.domain[0].copy_from(region);
        if rank == 2 && domain.cell.is_as_given {
            self.domain[0].bridge_all_gaps()?;
        }
        let mut panels = std::mem::take(&mut self.panels);
        let added = if rank == 2 { trim::add_panels(self, &mut panels) } else { self.add_cones(&mut panels) };
        self.panels = panels;
        added
    }

    fn check_overshoot(&self, domain: &Bounds<MAX_DIM>, is_loose: bool) -> Result {
        for k in 0..self.dim - 1 {
            let (breaks, low, high) = (self.breaks(k), domain.low[k], domain.high[k]);
            let (first, last) = (breaks[0], breaks[breaks.len() - 1]);
            let overshoot = (first - low).max(high - last) / (last - first);
            let rounding = round_off(first.abs().max(last.abs()), last - first) / (last - first);
            let allowed = if is_loose { LOOSE_OVERSHOOT } else { OVERSHOOT };
            ensure!(
                overshoot <= allowed + rounding,
                Geometry,
                "the domain runs from {low} to {high} in parameter {k}, outside the knot range from {first} to {last} \
                 by {:.2}%; {}% is allowed, or {}% if the domain is ended with SBC_AS_GIVEN",
                100.0 * overshoot,
                100.0 * OVERSHOOT,
                100.0 * LOOSE_OVERSHOOT
            );
        }
        Ok(())
    }

    /// A panel for the part of each span between `low` and `high`; infinite ones stand for the knot range.
    fn add_boxes(&mut self, low: &Point, high: &Point) {
        let rank = self.dim - 1;
        for span in 0..(0..rank).map(|k| self.breaks(k).len() - 1).product() {
            let (start, length) = self.span_box(span);
            let (mut from, mut to) = (Point::default(), Point::default());
            for k in 0..rank {
                let breaks = self.breaks(k);
                let [own_low, own_high] = [low[k], high[k]].map(|end| (end - start[k]) / length[k]);
                let reaches_below = start[k] == breaks[0] && low[k].is_finite();
                let reaches_above = start[k] == breaks[breaks.len() - 2] && high[k].is_finite();
                from[k] = if reaches_below { own_low } else { own_low.max(0.0) };
                to[k] = if reaches_above { own_high } else { own_high.min(1.0) };
            }
            if (0..rank).all(|k| from[k] < to[k]) {
                self.panels.push(Panel {
                    span,
                    map: PanelMap::Box { low: from, sides: vector(|k| to[k] - from[k]) },
                });
            }
        }
    }

    /// Sweeps a domain of three or more dimensions from its own center.
    fn add_cones(&self, panels: &mut List<Panel>) -> Result {
        let (domain, rank) = (self.domain(), self.dim - 1);
        let bounds = domain.bounds();
        let inset = |from: Point, to: Point| -> Point { vector(|k| from[k] + INSET * (to[k] - from[k])) };
        let span = self.span_at(&inset(bounds.low, bounds.high)[..rank]);
        ensure!(
            span == self.span_at(&inset(bounds.high, bounds.low)[..rank]),
            Unsupported,
            "with three or more parameters, a domain that is not a box must lie within one knot span"
        );
        panels.extend(
            (0..domain.cell.fan.jacobians.len())
                .map(|sector| Panel { span, map: PanelMap::Sector { sector } }),
        );
        for (patch, own) in domain.curved().iter().enumerate() {
            panels.extend(
                (0..own.panels.len()).map(|panel| Panel { span, map: PanelMap::Cone { patch, panel } }),
            );
        }
        Ok(())
    }
}
