//! Cuts a convex polyhedron into columns, along a direction in which each level set is monotone.
//!
//! This is the reduction of dimension of R. I. Saye, "High-order quadrature methods for implicitly defined surfaces
//! and volumes in hyperrectangles" (2015), on any convex piece. The shadows of a top and a bottom facet meet in a
//! polygon, on which a level set has two traces. Between their zero sets each column has one root.

use super::band::{Band, Rung, Trace};
use super::crossings::for_each_crossing;
use super::orders::Judge;
use super::samples::{CutTile, Label, Spot, TileSamples};
use super::sides::{KnownSides, surface_part};
use super::solid::Solid;
use super::strips::{FindRoots, Junction, Strips, keep_corners};
use crate::host::error::Result;
use crate::host::list::List;
use crate::host::scratch::{scratch, scratch_list};
use crate::index::loops::edges;
use crate::level_set::field::Field;
use crate::level_set::quadric::Chart;
use crate::level_set::roots::{Line, solve};
use crate::math::root::bracketed_root;
use crate::math::vector::{
    Xyz, add, add_scaled, dot, greater, lerp, longest_axis, max_norm, norm, quick_cross, scale, sub, turn,
    unit, vector,
};
use crate::planar::Xy;
use crate::planar::clip::clip;
use crate::reference::gauss::{self, Node};
use crate::sweep::scaled::Ray;

/// The slope of a facet past which its shadow gets axes of its own.
const STEEP: f64 = 2.0;

/// The slope past which the rounding of a point of the shadow shows in its height.
const VERY_STEEP: f64 = 64.0;

/// A direction in which the open level sets are monotone.
#[derive(Clone, Copy)]
pub struct Heading {
    pub up: Xyz,
    /// Bit k tells whether level set k rises along it.
    pub rising: u8,
    /// If two zero sets may meet: the extremes of the gradient of the height between them, as unit vectors.
    pub fence: Option<[Xyz; 2]>,
}

/// The columns between one bottom facet and one top facet.
struct Prism<'p> {
    fields: &'p [Field<'p>],
    heading: Heading,
    sides: KnownSides,
    floor: Chart<2>,
    /// The points of the bottom and of the top, over each point of the shadow.
    charts: [Chart<2>; 2],
    /// Trace 2 k + end is level set k on that end.
    traces: [Trace<'p>; 4],
    height: f64,
    height_slopes: Xy,
    /// If so, rounding blurs the traces, and every column is searched for roots whatever they say.
    is_steep: bool,
}

impl Prism<'_> {
    /// The column over a point of the shadow, with t from 0 at the bottom.
    #[inline(always)]
    fn column(&self, x: Xy) -> Line {
        Line::new(
            self.charts[0].at(x),
            self.heading.up,
            [0.0, greater(self.height + dot(self.height_slopes, x), 0.0)],
        )
    }

    #[inline(always)]
    fn rises(&self, k: usize) -> bool {
        self.heading.rising >> k & 1 == 1
    }

    /// Visits the places where both zero sets pierce the wall over an edge of the shadow.
    fn for_each_piercing(&self, judge: &mut Judge, [a, b]: [Xy; 2], visit: &mut dyn FnMut(f64)) -> Result {
        let (up, [first, last], length) = (self.heading.up, [a, b].map(|x| self.column(x)), norm(sub(b, a)));
        let rise = dot(sub(last.start, first.start), up);
        let chart = Chart { origin: first.start, axes: [self.floor.step(unit(sub(b, a))), up] };
        let wall = [[0.0; 2], [length, rise], [length, rise + last.limits[1]], [0.0, first.limits[1]]];
        if first.limits[1] + last.limits[1] <= 4.0 * f64::EPSILON {
            return Ok(());
        }
        let traces = [0, 1].map(|k| Trace { field: &self.fields[k], chart });
        for_each_crossing(judge, traces.each_ref(), &wall, &mut |[along, _]| {
            if 0.0 < along && along < length {
                visit(along / length);
            }
        })
    }

    /// How far the first zero set lies over the second.
    fn gap(&self, x: Xy) -> Result<f64> {
        let (column, mut heights) = (self.column(x), [0.0; 2]);
        for k in 0..2 {
            let mut line = [if self.rises(k) { column } else { column.reversed() }];
            solve(&self.fields[k], &mut line)?;
            heights[k] = line[0].t.abs();
        }
        Ok(heights[0] - heights[1])
    }
}

#[derive(Default)]
struct ColumnBuffers {
    rungs: List<Rung>,
    /// The columns, for each level set that has a root in them.
    lines: [List<Line>; 2],
    weights: List<f64>,
}

struct ColumnTile<'t> {
    prism: &'t Prism<'t>,
    band: &'t Band,
    /// The part at the bottom, and the level sets that have a root over it.
    lowest: u8,
    rooted: &'t [usize],
    /// If the zero sets meet: whether this is the part of the band before they do, or after.
    half: Option<usize>,
}

impl ColumnTile<'_> {
    /// Ends each rung where the zero sets meet. The height between them is monotone along it.
    fn halve(&self, half: usize, rungs: &mut [Rung]) -> Result {
        for rung in rungs {
            let gap = |height: f64| self.prism.gap(self.band.trapezoid.point(rung.station, height));
            let (ends, mut outcome) = ([gap(rung.heights[0])?, gap(rung.heights[1])?], Ok(()));
            let meeting = if ends[0] * ends[1] < 0.0 {
                bracketed_root(rung.heights, ends, |height| {
                    gap(height).unwrap_or_else(|error| (outcome = Err(error), 0.0).1)
                })
            } else {
                rung.heights[usize::from(ends[1].abs() < ends[0].abs())]
            };
            outcome?;
            let slope = ((ends[1] - ends[0]) / (rung.heights[1] - rung.heights[0])).abs();
            rung.blur +=
                self.prism.fields.iter().map(|field| 4.0 * field.jitter / slope.max(1e-6)).sum::<f64>();
            rung.heights[1 - half] = meeting;
        }
        Ok(())
    }

    /// Whether level set k vanishes on all of this end of the columns.
    fn is_zero(&self, k: usize, end: usize) -> bool {
        self.band.zero >> (2 * k + end) & 1 == 1
    }
}

impl CutTile for ColumnTile<'_> {
    fn sample(&self, first: &[Node], second: &[Node], samples: &mut TileSamples) -> Result<bool> {
        let (prism, mut buffers) = (self.prism, scratch!(ColumnBuffers));
        let ColumnBuffers { rungs, lines, weights } = &mut *buffers;
        self.band.fill_rungs(&prism.traces, first, &mut lines[0], rungs)?;
        self.half.map_or(Ok(()), |half| self.halve(half, rungs))?;
        lines[0].clear();
        weights.clear();
        for rung in rungs.iter() {
            let ([low, high], weight) = (rung.heights, rung.weight * (rung.heights[1] - rung.heights[0]));
            let [from, to] = [low, high].map(|height| self.band.trapezoid.point(rung.station, height));
            lines[0].extend(second.iter().map(|node| prism.column(lerp(from, to, node.t))));
            let weight = if high - low > 4.0 * f64::EPSILON { weight } else { 0.0 };
            weights.extend(second.iter().map(|node| weight * node.weight));
            samples.blur = samples.blur.map(|blur| blur + rung.weight * rung.blur);
        }
        if let ([columns, copies], 2) = (&mut *lines, self.rooted.len()) {
            copies.assign(columns);
        }
        for (lines, &k) in lines.iter_mut().zip(self.rooted) {
            if !prism.rises(k) {
                lines.iter_mut().for_each(|line| *line = line.reversed());
            }
            solve(&prism.fields[k], lines)?;
            if let Some(end) = (0..2).find(|&end| self.is_zero(k, end) && !prism.is_steep) {
                lines
                    .iter_mut()
                    .for_each(|line| line.t = line.limits[usize::from((end == 1) == prism.rises(k))]);
            }
        }
        let up = prism.heading.up;
        for (n, (i, j)) in (0..first.len()).flat_map(|i| (0..second.len()).map(move |j| (i, j))).enumerate() {
            let (column, weight) = (&lines[0][n], weights[n]);
            let (mut part, mut start) = (self.lowest, 0.0);
            let mut add_ray = |part: u8, start: f64, end: f64| {
                if weight * (end - start) > 0.0 {
                    let center = add_scaled(column.start, start, up);
                    let ray = Ray { center, arm: scale(up, end - start), weight: weight * (end - start) };
                    samples.rays.push((ray, Label::new(part, i, j)));
                }
            };
            let is_swapped = self.rooted.len() == 2 && lines[1][n].t.abs() < column.t.abs();
            for position in (0..self.rooted.len()).map(|position| position ^ usize::from(is_swapped)) {
                let (k, line) = (self.rooted[position], &lines[position][n]);
                add_ray(part, start, line.t.abs());
                let is_root = !prism.is_steep || (line.limits[0] < line.t && line.t < line.limits[1]);
                if weight > 0.0 && line.slope() > 0.0 && is_root {
                    let inverse = 1.0 / line.slope();
                    let spot = Spot { x: line.root(), area: scale(line.gradient, weight * inverse) };
                    samples.spots.push((spot, Label::new(surface_part(k, part), i, j)));
                    let blur = weight * prism.fields[k].jitter * inverse;
                    samples.blur = [samples.blur[0] + blur, samples.blur[1] + blur * (1.0 + inverse)];
                }
                (part, start) = (part ^ 1 << k, line.t.abs());
            }
            add_ray(part, start, column.limits[1] - column.limits[0]);
        }
        Ok(true)
    }

    fn exact_orders(&self, degree: usize) -> [Option<usize>; 2] {
        let degree = degree + usize::from(max_norm(self.prism.height_slopes) > 4.0 * f64::EPSILON);
        let across = self.band.is_flat().then_some((degree + usize::from(!self.band.is_rectangle())) / 2 + 1);
        if self.rooted.is_empty() { [across, Some(degree / 2 + 1)] } else { [None; 2] }
    }

    fn place(&self) -> Xyz {
        self.prism.column(self.band.middle()).root()
    }
}

/// A top or a bottom facet.
struct Lid {
    /// Where the corners of its shadow stand.
    corners: std::ops::Range<usize>,
    origin: Xyz,
    normal: Xyz,
}

/// Adds the samples of a convex solid. Their rays take the Gauss-Legendre rule.
pub fn cut_into_columns(
    judge: &mut Judge,
    solid: Solid,
    sides: KnownSides,
    heading: &Heading,
    samples: &mut TileSamples,
) -> Result {
    let (up, next) = (heading.up, (longest_axis(heading.up) + 1) % 3);
    let second = unit(quick_cross(up, vector(|axis| f64::from(axis == next))));
    let floor = Chart { origin: [0.0; 3], axes: [quick_cross(second, up), second] };
    let (mut lids, mut shadows, mut points) = (scratch_list!(Lid), scratch_list!(Xy), scratch_list!(Xyz));
    let (mut polygon, mut spare) = (scratch_list!(Xy), scratch_list!(Xy));
    let upright = 4.0 * max_norm(judge.fields[0].frame.grain()).min(judge.budget.tolerance);
    for (_, corners) in solid.facets.iter() {
        let normal = solid.fill_facet(corners, &mut points);
        if dot(normal, up).abs() > upright * norm(normal) {
            polygon.refill(points.iter().map(|&x| floor.slopes(x)));
            if dot(normal, up) < 0.0 {
                polygon.reverse();
            }
            keep_corners(&mut polygon);
            lids.push(Lid {
                corners: shadows.len()..shadows.len() + polygon.len(),
                origin: points[0],
                normal,
            });
            shadows.extend_from_slice(&polygon);
        }
    }
    let ends = |sign: f64| {
        lids.iter().filter(move |lid| sign * dot(lid.normal, up) > 0.0 && !lid.corners.is_empty())
    };
    for (bottom, top) in ends(-1.0).flat_map(|bottom| ends(1.0).map(move |top| (bottom, top))) {
        polygon.assign(&shadows[top.corners.clone()]);
        for [a, b] in edges(&shadows[bottom.corners.clone()]) {
            spare.clear();
            clip(&polygon, |x| turn(a, b, x), |x| spare.push(x));
            polygon.assign(&spare);
        }
        // Over a far origin, a steep facet would be too high for any digits to be left.
        let Some(&origin) = polygon.first() else { continue };
        let axes =
            level_axes([bottom, top].map(|lid| scale(floor.slopes(lid.normal), 1.0 / dot(lid.normal, up))));
        polygon.iter_mut().for_each(|x| *x = axes.map(|axis| dot(axis, sub(*x, origin))));
        keep_corners(&mut polygon);
        if polygon.is_empty() {
            continue;
        }
        let floor = floor.within(origin, axes);
        let charts = [bottom, top].map(|lid| {
            let lift = |step: Xyz| add_scaled(step, -dot(lid.normal, step) / dot(lid.normal, up), up);
            Chart { origin: add(lid.origin, lift(sub(floor.origin, lid.origin))), axes: floor.axes.map(lift) }
        });
        let fields = judge.fields;
        let prism = Prism {
            fields,
            heading: *heading,
            sides,
            floor,
            charts,
            traces: [0, 1, 2, 3]
                .map(|n| Trace { field: &fields[(n / 2).min(fields.len() - 1)], chart: charts[n % 2] }),
            is_steep: charts.iter().any(|chart| max_norm(chart.slopes(up)) > VERY_STEEP),
            height: dot(sub(charts[1].origin, charts[0].origin), up),
            height_slopes: sub(charts[1].slopes(up), charts[0].slopes(up)),
        };
        cut_prism(
            judge,
            &prism,
            &polygon,
            heading.fence.map(|fence| fence.map(|own| floor.slopes(own))),
            samples,
        )?;
    }
    Ok(())
}

/// The axes of a shadow. On a steep facet one must run level, or every step along it would be the small difference of
/// two steep ones.
fn level_axes([bottom, top]: [Xy; 2]) -> [Xy; 2] {
    let steepest = if max_norm(bottom) > max_norm(top) { bottom } else { top };
    let [x, y] = if max_norm(steepest) > STEEP { unit(steepest) } else { [0.0, 1.0] };
    [[y, -x], [x, y]]
}

fn cut_prism<'a>(
    judge: &mut Judge<'a>,
    prism: &Prism<'a>,
    polygon: &[Xy],
    fence: Option<[Xy; 2]>,
    samples: &mut TileSamples,
) -> Result {
    let mut breaks = scratch_list!(Xy);
    for pair in [[0, 2], [0, 3], [1, 2], [1, 3]].into_iter().filter(|_| prism.sides.open == 3) {
        for_each_crossing(judge, pair.map(|n| &prism.traces[n]), polygon, &mut |x| breaks.push(x))?;
    }
    let for_each_root: FindRoots = &|judge, edge, visit| prism.for_each_piercing(judge, edge, visit);
    let junction = fence.map(|fence| Junction { fence, for_each_root });
    let radial = gauss::cached(judge.degree / 2 + 1, 0);
    let open = prism.sides.each_open().map(|k| 3 << (2 * k)).sum();
    let strips = Strips {
        traces: &prism.traces,
        breaks: &breaks,
        junction,
        has_surface: false,
        resolution: f64::INFINITY,
    };
    strips.divide(judge, polygon, KnownSides { open, above: 0 }, 0, &mut |judge, band| {
        let (mut lowest, mut rooted, mut n_rooted, mut is_met) =
            (prism.sides.above, [0; 2], 0, fence.is_some());
        for k in prism.sides.each_open() {
            let ends = [0, 1].map(|end| band.above >> (2 * k + end) & 1 == 1);
            let has_root = ends == [!prism.rises(k), prism.rises(k)];
            lowest |= u8::from(if prism.is_steep { !prism.rises(k) } else { ends[0] }) << k;
            (rooted[n_rooted], is_met) = (k, is_met && has_root);
            n_rooted += usize::from(has_root || prism.is_steep);
        }
        let halves: &[_] = if is_met { &[Some(0), Some(1)] } else { &[None] };
        halves.iter().try_for_each(|&half| {
            let tile = ColumnTile { prism, band, lowest, rooted: &rooted[..n_rooted], half };
            judge.settle(&tile, radial, samples).map(drop)
        })
    })
}
