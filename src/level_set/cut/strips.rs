//! Divides a convex polygon into bands, between the zero sets of up to four traces.
//!
//! The polygon is split until every trace that may vanish on it is monotone along one direction. It is then broken
//! into strips along that direction at each vertex, root on an edge, and crossing, so that no curve begins, ends or
//! passes another within a strip.

use super::band::{Band, Trace, UprightTrapezoid};
use super::orders::Judge;
use super::ridge::sign_of;
use super::sides::KnownSides;
use crate::host::error::Result;
use crate::host::list::List;
use crate::host::scratch::{scratch, scratch_list};
use crate::index::loops::edges;
use crate::index::sort::CompactSort;
use crate::level_set::model::{Hull, Model, Sign};
use crate::level_set::roots::{for_each_root, sign_beyond, solve};
use crate::level_set::slopes::{Divider, Slopes};
use crate::math::bounds::{range, range_along};
use crate::math::vector::{dot, lerp, lesser, max_norm, norm, sub, turn, unit};
use crate::planar::Xy;
use crate::planar::clip::clip;

/// The least cosine between the direction and a gradient. Along an edge there are fewer strips, so that is taken
/// even if another direction is better.
const LEAST_COSINE: f64 = 0.09;
const COSINE_FOR_EDGE: f64 = 0.35;
const COSINE_FOR_ONE_TRACE: f64 = 0.3;

/// The directions that are tried where several traces must agree.
const N_ANGLES: usize = 24;

/// Lengths under this are rounding.
const HAIR: f64 = 4.0 * f64::EPSILON;

/// Where curves are compared in a strip. Two may touch anywhere, and above all in the middle.
const STATIONS: [f64; 3] = [0.13, 0.54, 0.89];

pub type VisitBand<'v, 'a> = &'v mut dyn FnMut(&mut Judge<'a>, &Band) -> Result;

/// A curve that is the zero set of no trace, but that bands must be divided along: the shadow of the curve in which
/// two zero sets meet.
#[derive(Clone, Copy)]
pub struct Junction<'s> {
    /// The extremes of its normal, to which the direction must not be perpendicular.
    pub fence: [Xy; 2],
    pub for_each_root: FindRoots<'s>,
}

/// Visits the places where a curve crosses a segment, as shares of the way along it.
pub type FindRoots<'s> = &'s dyn Fn(&mut Judge, [Xy; 2], &mut dyn FnMut(f64)) -> Result;

/// Bit k tells whether trace k is above at a point of an edge, and whether it is zero all along it.
#[derive(Clone, Copy, Default)]
struct EdgeSigns {
    above: u8,
    zero: u8,
}

pub struct Strips<'s, 'a> {
    pub traces: &'s [Trace<'a>],
    /// Points at which strips must end.
    pub breaks: &'s [Xy],
    pub junction: Option<Junction<'s>>,
    /// Whether the curves are themselves wanted, as the surface of a polygon.
    pub has_surface: bool,
    /// The widest polygon in which a trace's samples can be trusted.
    pub resolution: f64,
}

/// Leaves only the corners at which a polygon turns left by more than rounding, and none if it has no area.
pub fn keep_corners(polygon: &mut List<Xy>) {
    let (mut k, mut n_sound) = (0, 0);
    while polygon.len() >= 3 && n_sound < polygon.len() {
        let n = polygon.len();
        let [a, b, c] = [polygon[(k + n - 1) % n], polygon[k], polygon[(k + 1) % n]];
        if turn(a, b, c) > HAIR * max_norm(sub(c, a)) {
            (k, n_sound) = ((k + 1) % n, n_sound + 1);
        } else {
            polygon[k..].rotate_left(1);
            polygon.pop();
            (k, n_sound) = (k % (n - 1), 0);
        }
    }
    if polygon.len() < 3 {
        polygon.clear();
    }
}

impl<'a> Strips<'_, 'a> {
    /// The polygon runs anticlockwise. Bit k of `zero` tells that trace k vanishes on all of it.
    pub fn divide(
        &self,
        judge: &mut Judge<'a>,
        polygon: &[Xy],
        mut sides: KnownSides,
        mut zero: u8,
        visit: VisitBand<'_, 'a>,
    ) -> Result {
        let hull = Hull::around(polygon);
        let (size, rank) = (2.0 * max_norm(hull.radii), if self.has_surface { 1 } else { 2 });
        let place = self.traces.first().map_or([0.0; 3], |trace| trace.chart.at(hull.center));
        let mut divider = Divider::halving(&hull, polygon);
        if (sides.open != 0 || self.junction.is_some())
            && !judge.budget.admit(size, rank, judge.fields, place)?
        {
            return Ok(());
        }
        if sides.open == 0 || size <= self.resolution {
            let (mut models, mut slopes) = ([None; 4], scratch!([Slopes<2>; 4]));
            for k in sides.each_open() {
                let model = self.traces[k].model(&hull)?;
                match sign_of(&self.traces[k], &model, polygon)? {
                    Sign::NotPositive if self.has_surface && self.has_zero_edge(k, &model, polygon)? => {}
                    Sign::Unknown => {}
                    sign => {
                        sides = sides.settled(k, matches!(sign, Sign::Zero | Sign::NotNegative));
                        zero |= u8::from(sign == Sign::Zero) << k;
                        continue;
                    }
                }
                slopes[k].fill(&model, polygon);
                models[k] = Some(model);
            }
            match self.choose(polygon, &models, &slopes) {
                Ok((up, rising)) => {
                    return self.for_each_band(
                        judge,
                        polygon,
                        up,
                        [sides.open, sides.above, rising, zero],
                        visit,
                    );
                }
                Err(Some(k)) => {
                    divider = models[k].map_or(divider, |model| Divider::for_model(&model, polygon))
                }
                Err(None) => {}
            }
        }
        let mut half = scratch_list!(Xy);
        let [low, high] = range(polygon.iter().map(|&x| divider.height(x)));
        for side in [-1.0, 1.0].into_iter().filter(|_| low < 0.0 && high > 0.0) {
            half.clear();
            clip(polygon, |x| side * divider.height(x), |x| half.push(x));
            keep_corners(&mut half);
            if !half.is_empty() {
                self.divide(judge, &half, sides, zero, visit)?;
            }
        }
        Ok(())
    }

    /// Whether a trace that is negative in the polygon changes sign across one of its edges.
    fn has_zero_edge(&self, k: usize, model: &Model<2>, polygon: &[Xy]) -> Result<bool> {
        let Trace { field, chart } = &self.traces[k];
        for [a, b] in edges(polygon) {
            let (middle, along) = (lerp(a, b, STATIONS[1]), unit(sub(b, a)));
            if [a, b, middle].iter().all(|&x| model.at(x).0.abs() <= model.noise + model.slack)
                && sign_beyond(field, chart.at(middle), chart.step([along[1], -along[0]]))? > 0.0
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The direction, with a bit for each trace that rises along it; or else the trace that has none by itself.
    fn choose(
        &self,
        polygon: &[Xy],
        models: &[Option<Model<2>>; 4],
        slopes: &[Slopes<2>; 4],
    ) -> std::result::Result<(Xy, u8), Option<usize>> {
        let open = || (0..4).filter_map(|k| Some((k, models[k].as_ref()?, &slopes[k])));
        if let Some((k, ..)) = open().find(|own| self.has_surface && own.2.has_neck) {
            return Err(Some(k));
        }
        let rate = |up: Xy| {
            let fence = self.junction.map_or([1.0; 2], |junction| range_along(&junction.fence, up));
            open().fold((fence[0].max(-fence[1]), up, 0), |(least, up, rising), (k, model, slopes)| {
                let (cosine, is_rising) = slopes.along(model, up);
                (lesser(least, cosine), up, rising | u8::from(is_rising) << k)
            })
        };
        // Of edges that are alike the longest is taken, which leaves a rectangle or a triangle whole.
        let (mut best, mut best_score) = ((-1.0, [0.0; 2], 0), f64::NEG_INFINITY);
        for [a, b] in edges(polygon) {
            let length = norm(sub(b, a));
            let own = rate(sub(b, a).map(|x| x / length));
            if own.0 + 1e-3 * length > best_score {
                (best, best_score) = (own, own.0 + 1e-3 * length);
            }
        }
        if best.0 >= COSINE_FOR_EDGE {
            return Ok((best.1, best.2));
        }
        let mut try_out = |up: Xy| best = Some(rate(up)).filter(|own| own.0 > best.0).unwrap_or(best);
        for (k, model, slopes) in open() {
            let middle = slopes.middle();
            if slopes.along(model, middle).0 < COSINE_FOR_ONE_TRACE {
                return Err(Some(k));
            }
            try_out(middle);
        }
        for angle in (0..N_ANGLES).filter(|_| open().count() + usize::from(self.junction.is_some()) > 1) {
            let (sine, cosine) = (std::f64::consts::PI * angle as f64 / N_ANGLES as f64).sin_cos();
            try_out([cosine, sine]);
        }
        if best.0 >= LEAST_COSINE { Ok((best.1, best.2)) } else { Err(None) }
    }

    fn for_each_band(
        &self,
        judge: &mut Judge<'a>,
        polygon: &[Xy],
        up: Xy,
        [open, above, rising, zero]: [u8; 4],
        visit: VisitBand<'_, 'a>,
    ) -> Result {
        let (sides, station) = (KnownSides { open, above }, |x: Xy| x[0] * up[1] - x[1] * up[0]);
        let (mut corners, mut breaks, mut bands) =
            (scratch_list!(f64), scratch_list!(f64), scratch_list!(Band));
        corners.extend(polygon.iter().map(|&x| station(x)));
        corners.compact_sort_by(f64::total_cmp);
        let (mut signs, mut flips) = (scratch_list!(EdgeSigns), scratch_list!((usize, f64, u8)));
        signs.resize(polygon.len(), EdgeSigns::default());
        for (edge, [a, b]) in edges(polygon).enumerate().filter(|&(_, [a, b])| station(a) != station(b)) {
            let at = |t: f64| station(a) + t * (station(b) - station(a));
            for k in sides.each_open() {
                let Trace { field, chart } = &self.traces[k];
                let start = for_each_root(field, chart.at(a), chart.at(b), &mut |t| {
                    flips.push((edge, at(t), 1 << k))
                })?;
                signs[edge].above |= u8::from(start.unwrap_or(true)) << k;
                signs[edge].zero |= u8::from(start.is_none()) << k;
            }
            self.junction.map_or(Ok(()), |junction| {
                (junction.for_each_root)(judge, [a, b], &mut |t| breaks.push(at(t)))
            })?;
        }
        breaks.extend(flips.iter().map(|flip| flip.1));
        // The lower edges run towards higher stations, and the upper ones back.
        let signs_at = |end: usize, edge: usize, at: f64| {
            let passed = flips.iter().filter(|flip| flip.0 == edge && (flip.1 < at) == (end == 0));
            EdgeSigns { above: passed.fold(signs[edge].above, |above, flip| above ^ flip.2), ..signs[edge] }
        };
        let is_inside = |x: &&Xy| edges(polygon).all(|[a, b]| turn(a, b, **x) >= -1e-9 * max_norm(sub(b, a)));
        breaks.extend(self.breaks.iter().filter(is_inside).map(|&x| station(x)));
        breaks.compact_sort_by(f64::total_cmp);
        for stations in corners.windows(2).map(|pair| [pair[0], pair[1]]).filter(|own| own[1] - own[0] > HAIR)
        {
            let (mut heights, mut bounding, middle) =
                ([[0.0; 2]; 2], [0; 2], 0.5 * (stations[0] + stations[1]));
            for (edge, [a, b]) in edges(polygon).enumerate() {
                let (from, to) = (station(a), station(b));
                if (from < middle) != (to < middle) {
                    bounding[usize::from(to < from)] = edge;
                    let height = |at: f64| dot(lerp(a, b, (at - from) / (to - from)), up);
                    (0..2).for_each(|end| heights[end][usize::from(to < from)] = height(stations[end]));
                }
            }
            let (trapezoid, mut start) = (UprightTrapezoid { up, stations, heights }, stations[0]);
            bands.clear();
            for &end in breaks.iter().filter(|&&end| end < stations[1] - HAIR).chain([&stations[1]]) {
                if end - start > HAIR {
                    let strip =
                        Band { trapezoid, stations: [start, end], curves: [None; 2], above, rising, zero };
                    let signs = [0, 1].map(|side| signs_at(side, bounding[side], 0.5 * (start + end)));
                    self.add_bands(strip, sides, signs, &mut bands)?;
                    start = end;
                }
            }
            bands.iter().try_for_each(|band| visit(judge, band))?;
        }
        Ok(())
    }

    /// Adds the bands of a strip, or lengthens those of the last one that go on between the same curves.
    fn add_bands(
        &self,
        mut band: Band,
        sides: KnownSides,
        signs: [EdgeSigns; 2],
        bands: &mut List<Band>,
    ) -> Result {
        let ([start, end], trapezoid) = (band.stations, band.trapezoid);
        let stations = STATIONS.map(|share| start + share * (end - start));
        let (mut curves, mut n_curves, mut on_edge) = ([(0.0, 0); 4], 0, [None; 2]);
        for k in sides.each_open() {
            let (is_above, is_rising) = (signs.map(|own| own.above >> k & 1 == 1), band.rising >> k & 1 == 1);
            band.above |= u8::from(is_above[0]) << k;
            if is_above == [!is_rising, is_rising] {
                curves[n_curves] = (0.0, k as u8);
                n_curves += 1;
                if signs[usize::from(is_rising)].zero >> k & 1 == 1 {
                    on_edge[usize::from(is_rising)] = Some(k as u8);
                }
            }
        }
        for (height, k) in curves[..n_curves].iter_mut().filter(|_| n_curves > 1) {
            let (trace, is_rising) = (&self.traces[usize::from(*k)], band.rising >> *k & 1 == 1);
            let mut lines = stations.map(|station| trapezoid.line(trace, station, is_rising));
            solve(trace.field, &mut lines)?;
            *height = lines.iter().map(|line| line.t.abs()).sum();
        }
        curves[..n_curves].compact_sort_by(|a, b| a.0.total_cmp(&b.0));
        for upper in curves[..n_curves].iter().map(|curve| Some(curve.1)).chain([None]) {
            band.curves = [band.curves[1], upper];
            // Nothing lies between an edge and a curve that runs along it.
            let is_empty = (0..2).any(|end| {
                band.curves[end].is_none() && on_edge[end].is_some_and(|k| band.curves[1 - end] == Some(k))
            });
            let is_same = |old: &&mut Band| {
                old.stations[1] == start && (old.curves, old.above) == (band.curves, band.above)
            };
            match bands.iter_mut().find(is_same).filter(|_| self.junction.is_none()) {
                _ if is_empty => {}
                Some(old) => old.stations[1] = end,
                None => bands.push(band),
            }
            band.above ^= upper.map_or(0, |k| 1 << k);
        }
        Ok(())
    }
}
