//! The values of s at which the slices change in kind, and those at which they nearly do.
//!
//! They change at a vertex, where φ = 0 crosses an edge, where it turns back within a face, and where the front
//! pierces a face. Between two breaks the integrals over a slice are analytic in s.

use super::chart::SliceChart;
use super::curve::EdgeCurve;
use super::outline::{Outline, Rail, find_rails};
use super::tensor::chebyshev_point;
use crate::host::list::List;
use crate::host::scratch::{scratch, scratch_list};
use crate::index::sort::CompactSort;
use crate::math::root::bracketed_root;
use crate::math::vector::{dot, greater, lesser, norm};

/// Samples at these shares of a stretch from its ends show a dip that lies just within it.
const INSETS: [f64; 2] = [1e-6, 1e-3];
/// The golden section.
const GOLDEN: f64 = 0.381_966;
/// A dip is known well enough, and stays clear of zero, when it varies by this share of its height.
const SETTLED_DIP: f64 = 0.2;

#[derive(Default)]
pub struct Breaks {
    /// Ascending.
    pub all: List<f64>,
    /// Those at which φ = 0 turns back, and the integrals have a square root.
    pub turns: List<f64>,
    /// Singularities of complex s: their real parts, and their distances from those.
    pub near: List<[f64; 2]>,
}

#[derive(Clone, Copy, PartialEq)]
enum Event {
    Turn,
    Piercing,
}

/// What an edge of a slice shows of an event.
#[derive(Clone, Copy)]
struct EdgeReading {
    s: f64,
    /// The event changes this count.
    count: usize,
    /// It falls to zero at the event. It is exactly zero where that is a tie.
    margin: f64,
}

struct Finder<'a> {
    chart: &'a SliceChart,
    rails: &'a [Rail],
    event: Event,
    outline: &'a mut Outline,
}

impl Finder<'_> {
    fn read(&self, edge: usize, has_ties: bool) -> EdgeReading {
        let outline = &*self.outline;
        let crossings = outline.crossings.iter().filter(|crossing| crossing.edge == edge);
        let (count, margin) = if self.event == Event::Piercing {
            let psi = crossings.map(|crossing| if has_ties { crossing.psi } else { crossing.unrounded });
            (psi.clone().filter(|&psi| psi < 0.0).count(), psi.map(f64::abs).fold(f64::INFINITY, lesser))
        } else {
            let (curve, mut margin) = (&outline.edges()[edge].curve, f64::INFINITY);
            curve.phi().derivative().for_each_root(&mut |t| margin = lesser(margin, curve.at(t)[0].abs()));
            (crossings.count(), if has_ties && margin <= self.chart.ties[0] { 0.0 } else { margin })
        };
        EdgeReading { s: outline.s, count, margin: lesser(margin, self.chart.reach) }
    }

    fn visit(&mut self, s: f64, edge: usize) -> EdgeReading {
        self.outline.trace(self.chart, self.rails, s);
        self.read(edge, true)
    }

    /// A hash of what earlier breaks have settled: the corners' signs, and for piercings the crossings' edges.
    fn kind(&mut self, s: f64) -> u64 {
        self.outline.trace(self.chart, self.rails, s);
        let below = self.outline.corners.iter().map(|y| u64::from(y[0] < -self.chart.ties[0]));
        let crossings = self.outline.crossings.iter().filter(|_| self.event == Event::Piercing);
        let signs = below.fold(0u64, |hash, is_below| hash.wrapping_mul(3).wrapping_add(is_below));
        crossings.fold(signs, |hash, crossing| hash.wrapping_add((crossing.edge as u64 + 7).wrapping_pow(9)))
    }

    fn locate(&mut self, edge: usize, [first, last]: [EdgeReading; 2], found: &mut List<f64>) {
        let mut between = None;
        let signed = |s| {
            // Ties would leave the root anywhere within them, which is far where the front grazes the face.
            let is_decided = self.visit(s, edge).margin > 0.0;
            let reading = self.read(edge, false);
            if is_decided
                && (reading.count < first.count) == (last.count < reading.count)
                && reading.count != first.count
                && reading.count != last.count
            {
                between = Some(reading);
            }
            if reading.count == first.count { -reading.margin } else { reading.margin }
        };
        let root = bracketed_root([first.s, last.s], [-first.margin, last.margin], signed);
        found.push(root);
        // A third count shows a second event. Only one that lies between the others is followed, so that this ends.
        if let Some(between) = between.filter(|between| (last.s - between.s) > self.chart.resolution) {
            self.locate(edge, [between, last], found);
        }
    }

    /// Follows a dip of the margin, which may hide two events or come near to them.
    fn descend(
        &mut self,
        edge: usize,
        mut three: [EdgeReading; 3],
        found: &mut List<f64>,
        near: &mut List<[f64; 2]>,
    ) {
        loop {
            let [left, low, right] = three;
            let rise = greater(left.margin, right.margin) - low.margin;
            let span = right.s - left.s;
            if rise <= SETTLED_DIP * low.margin || span <= self.chart.resolution {
                return near.push([low.s, 0.5 * span * (low.margin / rise).sqrt()]);
            }
            let is_left = low.s - left.s > right.s - low.s;
            let next = self.visit(low.s + GOLDEN * (if is_left { left.s } else { right.s } - low.s), edge);
            if next.margin > 0.0 && next.count != low.count {
                self.locate(edge, [left, next], found);
                return self.locate(edge, [next, right], found);
            }
            three = match (next.margin < low.margin, is_left) {
                _ if next.margin == 0.0 => return near.push([next.s, 0.0]),
                (true, true) => [left, next, low],
                (true, false) => [low, next, right],
                (false, true) => [next, low, right],
                (false, false) => [left, low, next],
            };
        }
    }

    /// Adds the events between two breaks.
    fn search(&mut self, [start, end]: [f64; 2], found: &mut List<f64>, near: &mut List<[f64; 2]>) {
        let (length, kind) = (end - start, self.kind(start + GOLDEN * (end - start)));
        if self.event == Event::Piercing && self.outline.crossings.is_empty() {
            return;
        }
        let mut places = scratch_list!(f64);
        for (from, sign) in [(start, 1.0), (end, -1.0)] {
            // At a break itself the slice is of either kind, and ties may widen that.
            let mut inset = self.chart.resolution;
            while inset < INSETS[1] * length && self.kind(from + sign * inset) != kind {
                inset *= 4.0;
            }
            let further = INSETS.into_iter().map(|share| share * length).filter(|&further| further > inset);
            places.extend(
                further.chain([inset]).filter(|&inset| inset < 0.5 * length).map(|inset| from + sign * inset),
            );
        }
        let n = 3 + 2 * self.chart.levels.degree.min(8);
        places.extend((0..n).map(|k| start + 0.5 * length * (1.0 + chebyshev_point(k, n))));
        places.compact_sort_by(f64::total_cmp);

        let (mut readings, mut decided) = (scratch_list!(EdgeReading), scratch_list!(EdgeReading));
        for &s in places.iter() {
            if self.kind(s) == kind {
                readings.extend((0..self.rails.len()).map(|edge| self.read(edge, true)));
            }
        }
        for edge in 0..self.rails.len() {
            let own = readings.iter().skip(edge).step_by(self.rails.len());
            decided.refill(own.copied().filter(|reading| reading.margin > 0.0));
            for k in 1..decided.len() {
                let (left, low) = (decided[k - 1], decided[k]);
                if left.count != low.count {
                    self.locate(edge, [left, low], found);
                } else if let Some(&right) = decided.get(k + 1)
                    && right.count == low.count
                    && low.margin < left.margin
                    && low.margin <= right.margin
                    && greater(left.margin, right.margin) > (1.0 + SETTLED_DIP) * low.margin
                {
                    self.descend(edge, [left, low, right], found, near);
                }
            }
        }
    }
}

impl Breaks {
    pub fn find(&mut self, chart: &SliceChart) {
        self.all.refill(chart.vertices.iter().map(|x| x[0]));
        self.turns.clear();
        self.near.clear();
        self.follow_edges(chart);
        self.merge(chart);
        let (mut rails, mut outline, mut found) =
            (scratch_list!(Rail), scratch!(Outline), scratch_list!(f64));
        let can_turn = chart.levels.degree > 1 && !(chart.is_box && chart.levels.is_bilinear());
        for event in [Event::Turn, Event::Piercing].into_iter().skip(usize::from(!can_turn)) {
            found.clear();
            for ends in self.all.windows(2) {
                find_rails(chart, 0.5 * (ends[0] + ends[1]), &mut rails);
                let mut finder = Finder { chart, rails: &rails, event, outline: &mut outline };
                finder.search([ends[0], ends[1]], &mut found, &mut self.near);
            }
            if event == Event::Turn {
                self.turns.assign(&found);
            }
            self.all.extend_from_slice(&found);
            self.merge(chart);
        }
    }

    fn merge(&mut self, chart: &SliceChart) {
        self.all.compact_sort_by(f64::total_cmp);
        let mut last = f64::NEG_INFINITY;
        self.all.retain(|&s| {
            let is_new = s - last > chart.resolution;
            last = if is_new { s } else { last };
            is_new
        });
    }

    /// Where φ = 0 crosses or touches the piece's edges, and where the front passes them by.
    fn follow_edges(&mut self, chart: &SliceChart) {
        let mut curve = EdgeCurve::ZERO;
        for edge in &chart.edges {
            let [from, to] = edge.map(|vertex| chart.vertices[vertex as usize]);
            if from[0] == to[0] {
                continue;
            }
            let (middle, half) = (0.5 * (from[0] + to[0]), 0.5 * (to[0] - from[0]));
            chart.levels.along([from, to], &mut curve);
            let mut last = (-1.0, curve.at(-1.0));
            let mut advance = |t: f64| {
                let (next, tie) = ((t, curve.at(t)), chart.ties[0]);
                if greater(last.1[0], next.1[0]) > tie && lesser(last.1[0], next.1[0]) < -tie {
                    self.all.push(middle + half * curve.crossing([last, next]).0);
                } else if t < 1.0 && next.1[0].abs() <= tie && last.1[0].abs() > tie {
                    self.all.push(middle + half * t);
                }
                last = next;
            };
            curve.phi().derivative().for_each_root(&mut advance);
            advance(1.0);
            curve.with_slope(dot).for_each_root(&mut |t| {
                let [y, slope, bend] = curve.jet(t);
                let curvature = dot(slope, slope) + 2.0 * dot(y, bend);
                if curvature > 0.0 && curvature.sqrt() > greater(chart.ties[0], chart.ties[1]) {
                    self.near.push([middle + half * t, half.abs() * norm(y) / curvature.sqrt()]);
                }
            });
        }
    }
}
