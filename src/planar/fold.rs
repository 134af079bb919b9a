//! Measures how much of a polygon that crosses itself is covered negatively or twice.

use super::near::try_each_near_pair;
use super::{Edge, Xy, ends, perimeter, slabs};
use crate::host::list::List;
use crate::host::scratch::scratch_list;
use crate::index::sort::CompactSort;
use crate::math::vector::{lerp, turn};

/// A fold with less than this share of its polygon is an accident of the mesh, such as a corner that has slipped past
/// its neighbour. Nodes in the wrong order fold far more.
pub const SLIGHT: f64 = 0.01;

/// Loops with more crossings than this for each edge are a tangle, which would take quadratic time to measure.
const MAX_CROSSINGS: usize = 4;

#[derive(Clone, Copy)]
pub struct Fold {
    /// The area whose winding number is 1, and that whose number is neither 1 nor 0.
    pub right: f64,
    pub wrong: f64,
    /// How far the edges would have to move to undo it, if it ran all along them.
    pub gap: f64,
}

impl Fold {
    pub fn is_slight(&self) -> bool {
        self.wrong < SLIGHT * self.right
    }
}

/// Loops with a vertex added to each edge wherever another crosses it, so that slabs can tile them.
#[derive(Default)]
pub struct Uncrossed {
    /// The given points, and then the added ones.
    pub points: List<Xy>,
    pub edges: List<Edge>,
    /// The edge of each added point, and how far along it is.
    pub added: List<(Edge, f64)>,
    /// The edges that cross, as positions in the given list.
    pub pairs: List<[usize; 2]>,
}

impl Uncrossed {
    /// Returns false for a tangle.
    pub fn fill(&mut self, points: &[Xy], edges: &[Edge]) -> bool {
        if !self.find_pairs(points, edges) {
            return false;
        }
        let mut stops = scratch_list!((usize, f64));
        for [own, other] in self.pairs.iter().flat_map(|&[i, j]| [[i, j], [j, i]]) {
            let [from, to] = heights(points, edges[other], edges[own]);
            stops.push((own, from / (from - to)));
        }
        stops.compact_sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        self.points.assign(points);
        self.edges.clear();
        self.added.clear();
        let mut stops = stops.iter().peekable();
        for (k, &edge) in edges.iter().enumerate() {
            let ([a, b], mut from) = (ends(points, edge), edge[0]);
            while let Some(&(_, t)) = stops.next_if(|stop| stop.0 == k) {
                let to = self.points.len() as u32;
                self.points.push(lerp(a, b, t));
                self.added.push((edge, t));
                self.edges.push([std::mem::replace(&mut from, to), to]);
            }
            self.edges.push([from, edge[1]]);
        }
        true
    }

    fn find_pairs(&mut self, points: &[Xy], edges: &[Edge]) -> bool {
        let straddles = |line: usize, edge: usize| {
            let [from, to] = heights(points, edges[line], edges[edge]);
            from.min(to) < 0.0 && from.max(to) > 0.0
        };
        self.pairs.clear();
        let note = |[i, j]: [usize; 2]| {
            self.pairs.extend((straddles(i, j) && straddles(j, i)).then_some([i, j]));
            if self.pairs.len() > MAX_CROSSINGS * edges.len() { Err(()) } else { Ok(()) }
        };
        try_each_near_pair(points, edges, 0.0, note).is_ok()
    }

    /// The loops must have most of their area on their left.
    pub fn fold(&self) -> Fold {
        let mut areas = [0.0; 2];
        slabs::for_each_trapezoid(&self.points, &self.edges, |piece| {
            areas[usize::from(piece.winding != 1)] += piece.area(&self.points, &self.edges);
        });
        let [right, wrong] = areas;
        Fold { right, wrong, gap: 4.0 * wrong / perimeter(&self.points, &self.edges) }
    }
}

/// The heights of an edge's ends over a line, times its length.
fn heights(points: &[Xy], line: Edge, edge: Edge) -> [f64; 2] {
    let [a, b] = ends(points, line);
    ends(points, edge).map(|x| turn(a, b, x))
}
