//! The outline of one slice in the (φ, ψ) plane, and where it crosses φ = 0.
//!
//! A value within its tie of zero counts as positive. Crossings then lie on φ = -e², and those with ψ < -e are on the
//! crack, as e falls to 0. That gives a crack or a front in a face, an edge or a node to just one cell.

use std::ops::Range;

use super::chart::SliceChart;
use super::curve::{EdgeCurve, Levels};
use super::tensor::Tensor;
use crate::host::list::List;
use crate::index::sort::CompactSort;
use crate::math::vector::{Xyz, average, fit, greater, lerp, lesser, pseudo_angle, sub};

/// An edge of the piece, from its lower s to its higher. A corner of the slices runs along it.
pub type Rail = [Xyz; 2];

fn corner([from, to]: Rail, s: f64) -> Xyz {
    let share = if to[0] > from[0] { (s - from[0]) / (to[0] - from[0]) } else { 0.0 };
    let [_, a, b] = lerp(from, to, share.clamp(0.0, 1.0));
    [0.0, a, b]
}

/// The rails of the slices about `s`, which is at no vertex, in their order round the slice.
pub fn find_rails(chart: &SliceChart, s: f64, rails: &mut List<Rail>) {
    if chart.dim == 2 {
        rails.refill(chart.vertices.iter().map(|&x| [x; 2]));
    } else {
        let ends = chart.edges.iter().map(|edge| edge.map(|vertex| chart.vertices[vertex as usize]));
        let crossing = ends.filter(|[from, to]| (from[0] < s) != (to[0] < s));
        rails.refill(crossing.map(|[from, to]| if from[0] < s { [from, to] } else { [to, from] }));
    }
    let middle = average(rails.iter().map(|&rail| corner(rail, s)));
    let bearing = |rail: &Rail| pseudo_angle(fit(&sub(corner(*rail, s), middle)[1..]));
    rails.compact_sort_by(|first, second| bearing(first).total_cmp(&bearing(second)));
}

/// A place on an edge, and its image.
pub type Station = (f64, Levels);

pub struct OutlineEdge {
    pub curve: EdgeCurve,
    /// Its ends, and between them the extremes of φ and the crossings, in order.
    pub stations: Range<usize>,
}

#[derive(Clone, Copy)]
pub struct ZeroCrossing {
    pub edge: usize,
    /// Exactly zero if it counts as zero.
    pub psi: f64,
    pub unrounded: f64,
    /// How far the ties of both level sets may move ψ here.
    pub tie: f64,
}

#[derive(Default)]
pub struct Outline {
    pub s: f64,
    /// The level sets on the slice.
    pub sheet: Tensor,
    /// The average of the corners.
    pub middle: Xyz,
    /// The image of each edge's start.
    pub corners: List<Levels>,
    /// Those past the number of corners only keep their memory.
    edges: List<OutlineEdge>,
    pub stations: List<Station>,
    /// By rising ψ, so that each two in a row bound a stretch of φ = 0.
    pub crossings: List<ZeroCrossing>,
}

impl Outline {
    pub fn edges(&self) -> &[OutlineEdge] {
        &self.edges[..self.corners.len()]
    }

    pub fn trace(&mut self, chart: &SliceChart, rails: &[Rail], s: f64) {
        chart.levels.restrict(s, &mut self.sheet);
        (self.s, self.middle) = (s, average(rails.iter().map(|&rail| corner(rail, s))));
        let n = rails.len();
        self.edges
            .resize_with(self.edges.len().max(n), || OutlineEdge { curve: EdgeCurve::ZERO, stations: 0..0 });
        self.corners.clear();
        for k in 0..n {
            let curve = &mut self.edges[k].curve;
            self.sheet.along([corner(rails[k], s), corner(rails[(k + 1) % n], s)], curve);
            self.corners.push(curve.at(-1.0));
        }
        self.stations.clear();
        self.crossings.clear();
        (0..n).for_each(|edge| self.walk(edge, chart.ties));
        self.crossings.compact_sort_by(|a, b| a.psi.total_cmp(&b.psi));
    }

    /// Finds an edge's stations and crossings.
    fn walk(&mut self, edge: usize, ties: Levels) {
        let Self { corners, edges, stations, crossings, .. } = self;
        let (curve, first) = (&edges[edge].curve, stations.len());
        let mut last = (-1.0, corners[edge]);
        stations.push(last);
        let mut advance = |next: Station| {
            if (last.1[0] < -ties[0]) != (next.1[0] < -ties[0]) {
                let (upper, step) = (if last.1[0] > next.1[0] { last } else { next }, sub(next.1, last.1));
                let mut drift = (step[1] / step[0]).abs();
                let mut psi = upper.1[1];
                if upper.1[0] > ties[0] {
                    let root = curve.crossing([last, next]);
                    let slope = curve.jet(root.0)[1];
                    // Beside an extreme of φ the tangent says nothing, and the tie is at most the whole step.
                    drift = lesser(greater(drift, (slope[1] / slope[0]).abs()), step[1].abs() / ties[0]);
                    psi = root.1[1];
                    stations.push(root);
                }
                let tie = ties[1] + drift * ties[0];
                // No tie moves a crossing off its own stretch of the edge.
                let is_beyond =
                    lesser(last.1[1], next.1[1]) > ties[1] || greater(last.1[1], next.1[1]) < -ties[1];
                let is_zero = psi.abs() <= tie && !is_beyond;
                crossings.push(ZeroCrossing {
                    edge,
                    psi: if is_zero { 0.0 } else { psi },
                    unrounded: psi,
                    tie,
                });
            }
            stations.push(next);
            last = next;
        };
        if !curve.is_straight() {
            curve.phi().derivative().for_each_root(&mut |t| advance((t, curve.at(t))));
        }
        advance((1.0, corners[(edge + 1) % corners.len()]));
        edges[edge].stations = first..stations.len();
    }

    /// The ends of each stretch of φ = 0 that has some of the crack.
    pub fn cracks(&self) -> impl Iterator<Item = &[ZeroCrossing; 2]> {
        self.crossings.as_chunks().0.iter().filter(|[first, _]| first.psi < 0.0)
    }

    pub fn holds_tip(&self) -> bool {
        self.cracks().any(|[_, last]| last.psi >= 0.0)
    }
}
