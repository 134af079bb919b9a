//! Cuts a flat convex polygon or a segment: a piece of a 2D cell, or a facet.

use super::band::{Band, Rung, Trace};
use super::crossings::for_each_crossing;
use super::flat::flatten;
use super::orders::Judge;
use super::samples::{CutTile, Label, Spot, TileSamples};
use super::sides::{KnownSides, surface_part};
use super::strips::{Strips, keep_corners};
use crate::host::error::Result;
use crate::host::scratch::scratch_list;
use crate::index::sort::CompactSort;
use crate::level_set::field::Field;
use crate::level_set::quadric::Chart;
use crate::level_set::roots::{Line, for_each_root};
use crate::math::vector::{Xyz, dot, lerp, norm, scale, sub};
use crate::planar::Xy;
use crate::reference::gauss::{self, Node};
use crate::sweep::scaled::Ray;

/// The rungs of a band are its rays.
struct BandTile<'t> {
    band: &'t Band,
    traces: &'t [Trace<'t>],
    chart: &'t Chart<2>,
    has_surface: bool,
}

impl CutTile for BandTile<'_> {
    fn sample(&self, first: &[Node], _: &[Node], samples: &mut TileSamples) -> Result<bool> {
        let (band, mut lines, mut rungs) = (self.band, scratch_list!(Line), scratch_list!(Rung));
        band.fill_rungs(self.traces, first, &mut lines, &mut rungs)?;
        let up = self.chart.step(band.trapezoid.up);
        for (i, rung) in rungs.iter().enumerate() {
            let ends = rung.heights.map(|height| self.chart.at(band.trapezoid.point(rung.station, height)));
            let length = rung.heights[1] - rung.heights[0];
            if length > 0.0 {
                let ray = Ray { center: ends[0], arm: scale(up, length), weight: rung.weight * length };
                samples.rays.push((ray, Label::new(band.above, i, 0)));
            }
            samples.blur[0] += rung.weight * rung.blur;
            // Of the two bands beside a curve, the one that is below has it.
            for end in (0..2).filter(|_| self.has_surface) {
                let (gradient, slope) = (rung.gradients[end], dot(rung.gradients[end], up).abs());
                if let Some(k) = band.curves[end].filter(|k| band.above >> k & 1 == 0 && slope > 0.0) {
                    let spot = Spot { x: ends[end], area: scale(gradient, rung.weight / slope) };
                    samples.spots.push((spot, Label::new(surface_part(k.into(), band.above), i, 0)));
                    samples.blur[1] += rung.weight * rung.blur * (1.0 + 1.0 / slope);
                }
            }
        }
        Ok(true)
    }

    fn exact_orders(&self, degree: usize) -> [Option<usize>; 2] {
        [self.band.is_flat().then_some((degree + usize::from(!self.band.is_rectangle())) / 2 + 1), Some(1)]
    }

    fn place(&self) -> Xyz {
        self.chart.at(self.band.middle())
    }
}

/// Adds the samples of a polygon in an orthonormal chart. Their rays take the Gauss-Legendre rule.
pub fn cut_polygon<'a>(
    judge: &mut Judge<'a>,
    chart: &Chart<2>,
    corners: &[Xyz],
    sides: KnownSides,
    has_surface: bool,
    samples: &mut TileSamples,
) -> Result {
    let (mut polygon, mut breaks) = (flatten(chart, corners), scratch_list!(Xy));
    keep_corners(&mut polygon);
    if polygon.is_empty() {
        return Ok(());
    }
    let (fields, radial) = (judge.fields, gauss::cached(judge.degree / 2 + 1, 0));
    let traces = [0, fields.len() - 1].map(|k| Trace { field: &fields[k], chart: *chart });
    if sides.open == 3 {
        for_each_crossing(judge, traces.each_ref(), &polygon, &mut |x| breaks.push(x))?;
    }
    let resolution = sides.each_open().map(|k| fields[k].resolution).fold(f64::INFINITY, f64::min);
    let strips = Strips { traces: &traces, breaks: &breaks, junction: None, has_surface, resolution };
    strips.divide(judge, &polygon, sides, 0, &mut |judge, band| {
        judge.settle(&BandTile { band, traces: &traces, chart, has_surface }, radial, samples).map(drop)
    })
}

/// Adds a ray for each stretch of a segment between the roots of the open level sets.
pub fn cut_segment(
    fields: &[Field],
    [a, b]: [Xyz; 2],
    sides: KnownSides,
    samples: &mut TileSamples,
) -> Result {
    let (mut roots, mut part, length) = (scratch_list!((f64, u8)), sides.above, norm(sub(b, a)));
    for k in sides.each_open() {
        let n_stretches = (length / fields[k].resolution).ceil().max(1.0);
        let mut is_above = None;
        for stretch in 0..n_stretches as usize {
            let [from, to] = [0.0, 1.0].map(|end| (stretch as f64 + end) / n_stretches);
            let n_before = roots.len();
            let mut note = |t: f64| roots.push((from + t * (to - from), 1 << k));
            let starts_above =
                for_each_root(&fields[k], lerp(a, b, from), lerp(a, b, to), &mut note)?.unwrap_or(true);
            let ends_above = starts_above ^ ((roots.len() - n_before) % 2 == 1);
            match is_above.replace(ends_above) {
                None => part |= u8::from(starts_above) << k,
                Some(was_above) => roots.extend((was_above != starts_above).then_some((from, 1 << k))),
            }
        }
    }
    roots.compact_sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut start = 0.0;
    for &(end, flip) in roots.iter().chain([&(1.0, 0)]) {
        if end > start {
            let ray = Ray {
                center: lerp(a, b, start),
                arm: scale(sub(b, a), end - start),
                weight: length * (end - start),
            };
            samples.rays.push((ray, Label::new(part, 0, 0)));
        }
        (start, part) = (end, part ^ flip);
    }
    Ok(())
}
