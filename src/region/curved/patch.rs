//! One curved part of a boundary, and its division into smooth panels.

use std::ffi::c_void;

use super::panel::{Chart, Panel};
use super::spline::{Spline, SplineInput};
use super::trim;
use crate::base::bounds::{Bounds, round_off};
use crate::base::error::{Result, ensure};
use crate::base::limits::{self, MAX_DIM};
use crate::base::list::List;
use crate::base::pack::{Word, clone_and_pack};
use crate::base::vector::{Point, vector};
use crate::base::wide::{WIDTH, Wide};
use crate::region::{Region, Shape};

/// How far a domain may reach past the knots, as a share of their range. CAD trims all overshoot a little.
const OVERSHOOT: f64 = 1e-3;
/// The same for a domain that was taken on trust. A file's tolerance can be a few hundredths of a small face.
const LOOSE_OVERSHOOT: f64 = 0.05;

pub type PatchMap = unsafe extern "C" fn(i32, i32, *const f64, *mut f64, *mut f64, *mut c_void) -> i32;

/// Takes the dimension and the parameters, and fills the points and the tangents.
type MapCaller = fn(&Mapping, usize, &[f64], &mut [f64], &mut [f64]) -> i32;

/// The caller's own patch. Only the C layer may call `map`, so it supplies `call` too.
#[derive(Clone, Copy)]
pub struct Mapping {
    pub map: PatchMap,
    pub user: usize,
    pub call: MapCaller,
}

#[derive(Default)]
pub struct Patch {
    pub dim: usize,
    pub part: usize,
    /// -1 if the patch's own normal points into the region.
    pub sign: f64,
    /// Roughly its area.
    pub area: f64,
    /// Roughly the part of that which the trims wind round backwards, where they cross.
    pub inverted_area: f64,
    pub panels: List<Panel>,
    /// If there is none, the patch is the spline.
    mapping: Option<Mapping>,
    /// If there are any, the map is given the address of these words in place of its own `user`.
    context: List<Word>,
    pub(super) spline: Spline,
    /// The region that trims the patch, if a panel needs it. It is in a list to keep its memory.
    domain: List<Region>,
}
clone_and_pack!(Patch { dim, part, sign, area, inverted_area, panels, mapping, context, spline, domain });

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

    /// The degree in each parameter, unless the patch is the caller's own.
    pub fn degrees(&self) -> Option<&[usize]> {
        self.mapping.is_none().then(|| &self.spline.degrees[..self.dim - 1])
    }

    pub fn is_polynomial(&self, panel: &Panel) -> bool {
        self.mapping.is_none() && !self.spline.is_rational && matches!(panel.chart, Chart::Box { .. })
    }

    /// Whether a domain that is not a box bounds the panels.
    pub fn is_trimmed(&self) -> bool {
        self.panels.first().is_some_and(|panel| !matches!(panel.chart, Chart::Box { .. }))
    }

    /// How many times the rounding of a trimmed panel's parameters is magnified, as its span is stretched to 1.
    pub fn stretch(&self, panel: &Panel) -> f64 {
        if matches!(panel.chart, Chart::Box { .. }) {
            return 0.0;
        }
        let (_, length) = self.span_box(panel.span);
        let reach = |k: usize| (-self.breaks(k)[0]).max(self.breaks(k)[self.breaks(k).len() - 1]);
        (0..self.dim - 1).map(|k| reach(k) / length[k]).fold(0.0, f64::max)
    }

    /// Whether the caller's own map gives the patch's points, or the curves that trim it.
    pub fn calls_back(&self) -> bool {
        let is_mapped = |patch: &Patch| patch.mapping.is_some();
        is_mapped(self) || (self.is_trimmed() && self.domain().curved().iter().any(is_mapped))
    }

    /// What to add to a coordinate from [`Self::evaluate`], to make it relative to `about`.
    #[inline(always)]
    pub(super) fn offset(&self, span: usize, axis: usize, about: &Point) -> f64 {
        if self.mapping.is_some() { -about[axis] } else { self.spline.offset(span, axis, about[axis]) }
    }

    #[inline(always)]
    pub(super) fn domain(&self) -> Shape<'_> {
        self.domain[0].unchecked_shape()
    }

    /// The ends of the spans of one parameter.
    #[inline(always)]
    pub(super) fn breaks(&self, parameter: usize) -> &[f64] {
        if self.mapping.is_some() { &[0.0, 1.0] } else { self.spline.breaks(parameter) }
    }

    /// The span that holds a point of parameter space; the outer spans reach on for ever.
    pub(super) fn span_at(&self, parameters: &[f64]) -> usize {
        parameters.iter().enumerate().rev().fold(0, |span, (k, &parameter)| {
            let breaks = self.breaks(k);
            span * (breaks.len() - 1) + breaks[1..breaks.len() - 1].partition_point(|&knot| knot <= parameter)
        })
    }

    /// The start of a span and its length, in each parameter.
    #[inline]
    pub(super) fn span_box(&self, mut span: usize) -> (Point, Point) {
        let (mut start, mut length) = (Point::default(), Point::default());
        for k in 0..self.dim - 1 {
            let breaks = self.breaks(k);
            let (count, own) = (breaks.len() - 1, span % (breaks.len() - 1));
            (start[k], length[k], span) = (breaks[own], breaks[own + 1] - breaks[own], span / count);
        }
        (start, length)
    }

    /// Fills `jet` with the point and then each tangent, for the first `len` lanes at least.
    /// The parameters run from 0 to 1 over the span.
    #[inline]
    pub(super) fn evaluate(&self, span: usize, parameters: &[Wide], len: usize, jet: &mut [Wide]) -> Result {
        let Some(mapping) = &self.mapping else {
            self.spline.evaluate(span, parameters, jet);
            return Ok(());
        };
        let (dim, rank) = (self.dim, self.dim - 1);
        let given = &mut [0.0; WIDTH * MAX_DIM][..len * rank];
        given.iter_mut().enumerate().for_each(|(k, value)| *value = parameters[k % rank].0[k / rank]);
        let points = &mut [f64::NAN; WIDTH * MAX_DIM][..len * dim];
        let tangents = &mut [f64::NAN; WIDTH * MAX_DIM * MAX_DIM][..len * rank * dim];
        let user =
            if self.context.is_empty() { mapping.user } else { self.context.as_ptr().expose_provenance() };
        let code = (mapping.call)(&Mapping { user, ..*mapping }, dim, given, points, tangents);
        ensure!(code == 0, Callback, "the map of patch {} (from 0) returned {code}", self.part);
        for (point, at) in points.chunks(dim).zip(given.chunks(rank)) {
            ensure!(
                point.iter().all(|x| x.is_finite()),
                Callback,
                "the map of patch {} (from 0) gave the point {point:?} at {at:?}",
                self.part
            );
            limits::check_point(point, "a point of a mapped patch")?;
        }
        for (k, entry) in jet[..dim * dim].iter_mut().enumerate() {
            let (values, stride) =
                if k < dim { (&points[k..], dim) } else { (&tangents[k - dim..], rank * dim) };
            *entry = Wide::from_fn(|lane| values[lane.min(len - 1) * stride]);
        }
        Ok(())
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
            self.domain[0].bridge_gaps()?;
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
                    chart: Chart::Box { low: from, sides: vector(|k| to[k] - from[k]) },
                });
            }
        }
    }

    /// Sweeps a domain of three or more dimensions from its own center.
    fn add_cones(&self, panels: &mut List<Panel>) -> Result {
        let (domain, rank) = (self.domain(), self.dim - 1);
        let bounds = domain.bounds();
        let inset = |from: Point, to: Point| -> Point { vector(|k| from[k] + 1e-14 * (to[k] - from[k])) };
        let span = self.span_at(&inset(bounds.low, bounds.high)[..rank]);
        ensure!(
            span == self.span_at(&inset(bounds.high, bounds.low)[..rank]),
            Unsupported,
            "with three or more parameters, a domain that is not a box must lie within one knot span"
        );
        panels.extend(
            (0..domain.cell.fan.jacobians.len())
                .map(|sector| Panel { span, chart: Chart::Sector { sector } }),
        );
        for (patch, own) in domain.curved().iter().enumerate() {
            panels.extend(
                (0..own.panels.len()).map(|panel| Panel { span, chart: Chart::Cone { patch, panel } }),
            );
        }
        Ok(())
    }
}
