//! One curved part of a boundary.

use std::ffi::c_void;

use super::panel::{Panel, PanelMap};
use super::spline::Spline;
use crate::host::error::{Result, ensure};
use crate::host::limits::{self, MAX_DIM};
use crate::host::list::List;
use crate::host::pack::{Word, clone_and_pack};
use crate::math::vector::Point;
use crate::math::wide::{WIDTH, Wide};
use crate::region::Region;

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
    pub(super) mapping: Option<Mapping>,
    /// If there are any, the map is given the address of these words in place of its own `user`.
    pub(super) context: List<Word>,
    pub(super) spline: Spline,
    /// The region that trims the patch, if a panel needs it. It is in a list to keep its memory.
    pub(super) domain: List<Region>,
}
clone_and_pack!(Patch { dim, part, sign, area, inverted_area, panels, mapping, context, spline, domain });

impl Patch {
    /// The degree in each parameter, unless the patch is the caller's own.
    pub fn degrees(&self) -> Option<&[usize]> {
        self.mapping.is_none().then(|| &self.spline.degrees[..self.dim - 1])
    }

    pub fn is_polynomial(&self, panel: &Panel) -> bool {
        self.mapping.is_none() && !self.spline.is_rational && matches!(panel.map, PanelMap::Box { .. })
    }

    /// Whether a domain that is not a box bounds the panels.
    pub fn is_trimmed(&self) -> bool {
        self.panels.first().is_some_and(|panel| !matches!(panel.map, PanelMap::Box { .. }))
    }

    /// How many times the rounding of a trimmed panel's parameters is magnified, as its span is stretched to 1.
    pub fn stretch(&self, panel: &Panel) -> f64 {
        if matches!(panel.map, PanelMap::Box { .. }) {
            return 0.0;
        }
        let (_, length) = self.span_box(panel.span);
        let reach = |k: usize| (-self.breaks(k)[0]).max(self.breaks(k)[self.breaks(k).len() - 1]);
        (0..self.dim - 1).map(|k| reach(k) / length[k]).fold(0.0, f64::max)
    }

    /// What to add to a coordinate from [`Self::evaluate`], to make it relative to `about`.
    #[inline(always)]
    pub(super) fn offset(&self, span: usize, axis: usize, about: &Point) -> f64 {
        if self.mapping.is_some() { -about[axis] } else { self.spline.offset(span, axis, about[axis]) }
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
}
