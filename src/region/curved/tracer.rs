//! Cuts the boundary of a curved 2D region into graphs over x, and pairs them into trapezoids.

use std::cell::Cell;

use super::outline;
use super::panel::{Arc, Curve};
use crate::host::error::{Error, Result};
use crate::host::list::List;
use crate::host::scratch::scratch_list;
use crate::index::sort::CompactSort;
use crate::math::root::bracketed_root;
use crate::math::vector::{Point, fit};
use crate::math::wide::{WIDTH, Wide};
use crate::planar::slabs::{self, Trapezoid};
use crate::region::Shape;

/// The roundings that a point of a curve gathers in being evaluated.
const CURVE_ULPS: f64 = 16.0;

/// How far the samples of a curve stay from its ends, where a tangent may vanish.
const INSET: f64 = 0.0001;

/// The batches of samples in which the turns of the caller's own curve are sought. A spline's degree
/// says how many it needs.
const MAPPED_BATCHES: usize = 16;

/// An arc from left to right, and the change of winding number on passing it upwards.
#[derive(Clone, Copy)]
pub(super) struct Graph {
    pub arc: Arc,
    pub x: [f64; 2],
    pub step: i32,
}

/// Follows the curves of a region, in coordinates relative to its corner.
pub(super) struct Tracer<'a> {
    shape: Shape<'a>,
    pub corner: Point,
    pub sides: [f64; 2],
    /// On each axis, the distance below which two coordinates are one.
    pub resolution: [f64; 2],
    failure: Cell<Option<Error>>,
}

impl<'a> Tracer<'a> {
    pub fn new(shape: Shape<'a>) -> Self {
        let bounds = shape.bounds();
        let resolution =
            [0, 1].map(|axis| CURVE_ULPS * f64::EPSILON * bounds.reach()[axis].max(bounds.sides()[axis]));
        Self { shape, corner: bounds.low, sides: fit(&bounds.sides()), resolution, failure: Cell::new(None) }
    }

    /// A failure of the caller's map is kept for the end, and gives zeros meanwhile.
    pub fn at_many(&self, arc: &Arc, fraction: Wide, len: usize) -> [Wide; 4] {
        arc.evaluate(self.shape, &self.corner, fraction, len).unwrap_or_else(|error| {
            self.failure.set(Some(error));
            [Wide::ZERO; 4]
        })
    }

    fn at(&self, arc: &Arc, fraction: f64) -> [f64; 4] {
        self.at_many(arc, Wide::splat(fraction), 1).map(|entry| entry.0[0])
    }

    /// Lists the graphs of the boundary, none of which crosses a knot line, and those of the knot lines.
    pub fn list_graphs(&self, knots: [&[f64]; 2], graphs: &mut List<Graph>) {
        outline::arcs(self.shape).for_each(|(arc, _)| self.add_graphs(arc, knots, graphs));
        let columns = knots[0].iter().map(|knot| knot - self.corner[0]);
        self.align(columns.clone(), graphs);

        // The horizontal knot lines divide trapezoids as edges do, but change no winding number.
        let left = graphs.iter().map(|graph| graph.x[0]).fold(f64::INFINITY, f64::min);
        let right = graphs.iter().map(|graph| graph.x[1]).fold(left, f64::max);
        let mut cuts = scratch_list!(f64);
        cuts.extend([left].into_iter().chain(columns.filter(|&x| left < x && x < right)).chain([right]));
        for &y in knots[1] {
            graphs.extend(cuts.windows(2).map(|x| {
                let curve = Curve::Segment([x[0], x[1]].map(|x| [self.corner[0] + x, y]));
                Graph { arc: Arc { curve, t: [0.0, 1.0] }, x: [x[0], x[1]], step: 0 }
            }));
        }
    }

    pub fn for_each_trapezoid(&self, graphs: &[Graph], visit: impl FnMut(Trapezoid)) -> Result {
        let (span, level) =
            (|k: usize| (graphs[k].x, graphs[k].step), |k: usize, x| self.level(&graphs[k], x));
        slabs::sweep(graphs.len(), span, level, visit);
        self.failure.take().map_or(Ok(()), Err)
    }

    /// Cuts an arc where x turns, and at the knot lines.
    fn add_graphs(&self, arc: Arc, knots: [&[f64]; 2], graphs: &mut List<Graph>) {
        let mut cuts = scratch_list!(f64);
        self.find_turns(&arc, 0, &mut cuts);
        let mut crossings = scratch_list!(f64);
        self.find_crossings(&arc, 0, knots[0], &cuts, &mut crossings);
        if !knots[1].is_empty() {
            let mut turns = scratch_list!(f64);
            self.find_turns(&arc, 1, &mut turns);
            self.find_crossings(&arc, 1, knots[1], &turns, &mut crossings);
        }
        cuts.extend_from_slice(&crossings);
        cuts.sort_unstable_by(f64::total_cmp);
        let place = |fraction: f64| (arc.t[0] + fraction * (arc.t[1] - arc.t[0]), self.at(&arc, fraction)[0]);
        let mut before = place(0.0);
        for after in cuts[1..].iter().map(|&fraction| place(fraction)) {
            let (step, left, right) =
                if before.1 < after.1 { (1, before, after) } else { (-1, after, before) };
            graphs.push(Graph { arc: Arc { t: [left.0, right.0], ..arc }, x: [left.1, right.1], step });
            before = after;
        }
    }

    /// Lists 0, the fractions at which a coordinate turns, and 1.
    fn find_turns(&self, arc: &Arc, axis: usize, turns: &mut List<f64>) {
        turns.push(0.0);
        if let Curve::Panel { patch, .. } = arc.curve {
            let n =
                WIDTH * self.shape.curved()[patch].degrees().map_or(MAPPED_BATCHES, |degrees| degrees[0] - 1);
            // The samples crowd towards the ends, where uneven weights put their fast changes.
            let sample = |k: usize| (k as f64 / (n - 1) as f64).mul_add(1.0 - 2.0 * INSET, INSET);
            let fraction = |k: usize| sample(k).powi(2) * (3.0 - 2.0 * sample(k));
            let mut last = None::<(f64, f64)>;
            for first in (0..n).step_by(WIDTH) {
                let fractions = Wide::from_fn(|lane| fraction(first + lane));
                let slopes = self.at_many(arc, fractions, WIDTH)[2 + axis];
                for now in fractions
                    .0
                    .into_iter()
                    .zip(slopes.0)
                    .filter(|now| now.1.abs() > 4.0 * self.resolution[axis])
                {
                    if let Some(before) = last.replace(now).filter(|before| (before.1 > 0.0) != (now.1 > 0.0))
                    {
                        turns.push(bracketed_root([before.0, now.0], [before.1, now.1], |t| {
                            self.at(arc, t)[2 + axis]
                        }));
                    }
                }
            }
        }
        turns.push(1.0);
    }

    fn find_crossings(
        &self,
        arc: &Arc,
        axis: usize,
        knots: &[f64],
        turns: &[f64],
        crossings: &mut List<f64>,
    ) {
        for ends in turns.windows(2).filter(|_| !knots.is_empty()).map(|pair| [pair[0], pair[1]]) {
            let [a, b] = ends.map(|fraction| self.at(arc, fraction)[axis]);
            let first =
                knots.partition_point(|knot| knot - self.corner[axis] <= a.min(b) + self.resolution[axis]);
            let lines = knots[first..].iter().map(|knot| knot - self.corner[axis]);
            for line in lines.take_while(|&line| line < a.max(b) - self.resolution[axis]) {
                crossings.push(bracketed_root(ends, [a - line, b - line], |t| self.at(arc, t)[axis] - line));
            }
        }
    }

    /// Gives ends that differ only by rounding the same x, a knot's if there is one, so that arcs join exactly.
    fn align(&self, knots: impl Iterator<Item = f64>, graphs: &mut [Graph]) {
        const KNOT: usize = usize::MAX;
        let mut ends = scratch_list!((f64, usize));
        ends.extend(
            (0..2 * graphs.len()).map(|k| (graphs[k / 2].x[k % 2], k)).chain(knots.map(|x| (x, KNOT))),
        );
        ends.compact_sort_by(|a, b| a.0.total_cmp(&b.0));
        for cluster in ends.chunk_by(|a, b| b.0 - a.0 <= self.resolution[0]) {
            let x = cluster.iter().find(|end| end.1 == KNOT).unwrap_or(&cluster[0]).0;
            cluster.iter().filter(|end| end.1 != KNOT).for_each(|&(_, k)| graphs[k / 2].x[k % 2] = x);
        }
    }

    /// How far along the graph it passes `x`.
    fn fraction_at(&self, graph: &Graph, x: f64) -> f64 {
        let [left, right] = graph.x;
        if x <= left || x >= right || matches!(graph.arc.curve, Curve::Segment(_)) {
            return ((x - left) / (right - left)).clamp(0.0, 1.0);
        }
        bracketed_root([0.0, 1.0], [left - x, right - x], |fraction| self.at(&graph.arc, fraction)[0] - x)
    }

    /// The point and the tangent where the graph passes `x`.
    pub fn above(&self, graph: &Graph, x: f64) -> [f64; 4] {
        self.at(&graph.arc, self.fraction_at(graph, x))
    }

    /// The height of the graph in the middle of a slab.
    pub fn level(&self, graph: &Graph, x: [f64; 2]) -> f64 {
        self.above(graph, 0.5 * (x[0] + x[1]))[1]
    }

    pub fn stretch(&self, graph: &Graph, x: [f64; 2]) -> Arc {
        let [start, end] = graph.arc.t;
        Arc { t: x.map(|x| start + self.fraction_at(graph, x) * (end - start)), ..graph.arc }
    }
}
