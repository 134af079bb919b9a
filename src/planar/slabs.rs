//! Cuts loops into trapezoids by vertical lines. It makes no decision that rounding could turn into a large
//! error, so it takes loops that touch, overlap along edges, or hold holes.

use super::{Edge, Xy, ends};
use crate::host::scratch::scratch_list;
use crate::index::sort::CompactSort;
use crate::math::vector::lerp;

/// The area between two edges over a range of x.
#[derive(Clone, Copy)]
pub struct Trapezoid {
    /// The lower and the upper edge, as positions in the list of edges.
    pub edges: [usize; 2],
    pub x: [f64; 2],
    pub winding: i32,
}

/// How far along the edge it passes `x`.
fn fraction(points: &[Xy], edge: Edge, x: f64) -> f64 {
    let [a, b] = ends(points, edge);
    (x - a[0]) / (b[0] - a[0])
}

fn height(points: &[Xy], edge: Edge, x: f64) -> f64 {
    let [a, b] = ends(points, edge);
    lerp(a, b, fraction(points, edge, x))[1]
}

impl Trapezoid {
    /// The corners, counter-clockwise, each as an edge and how far along it.
    pub fn corners(&self, points: &[Xy], edges: &[Edge]) -> [(Edge, f64); 4] {
        [(0, 0), (0, 1), (1, 1), (1, 0)].map(|(level, end)| {
            let edge = edges[self.edges[level]];
            (edge, fraction(points, edge, self.x[end]))
        })
    }

    fn heights(&self, points: &[Xy], edges: &[Edge]) -> [f64; 2] {
        let mean = |edge: Edge| 0.5 * (height(points, edge, self.x[0]) + height(points, edge, self.x[1]));
        self.edges.map(|k| mean(edges[k]))
    }

    pub fn area(&self, points: &[Xy], edges: &[Edge]) -> f64 {
        let [lower, upper] = self.heights(points, edges);
        (upper - lower) * (self.x[1] - self.x[0])
    }

    pub fn middle(&self, points: &[Xy], edges: &[Edge]) -> Xy {
        let [lower, upper] = self.heights(points, edges);
        [0.5 * (self.x[0] + self.x[1]), 0.5 * (lower + upper)]
    }
}

/// Visits trapezoids that tile the area whose winding number is not 0. The edges must not cross.
pub fn for_each_trapezoid(points: &[Xy], edges: &[Edge], visit: impl FnMut(Trapezoid)) {
    let span = |k: usize| match ends(points, edges[k]).map(|end| end[0]) {
        [a, b] if a < b => ([a, b], 1),
        [a, b] => ([b, a], -1),
    };
    sweep(edges.len(), span, |k, x| height(points, edges[k], x[0]) + height(points, edges[k], x[1]), visit);
}

/// Stands outside [`sweep`], so that the sort is not compiled again for each kind of graph.
fn sort_graphs(graphs: &mut [(f64, usize)]) {
    graphs.quicksort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
}

/// The same for any `n` graphs over x. `span` gives a graph's range and the change of winding number on
/// passing it upwards, and `level` orders the graphs within a slab.
pub fn sweep(
    n: usize,
    span: impl Fn(usize) -> ([f64; 2], i32),
    level: impl Fn(usize, [f64; 2]) -> f64,
    mut visit: impl FnMut(Trapezoid),
) {
    let (left, right) = (|k: usize| span(k).0[0], |k: usize| span(k).0[1]);
    let mut waiting = scratch_list!((f64, usize));
    waiting.extend((0..n).filter(|&k| left(k) < right(k)).map(|k| (left(k), k)));
    sort_graphs(&mut waiting);
    waiting.reverse();
    let mut cuts = scratch_list!(f64);
    cuts.extend(waiting.iter().flat_map(|&(_, k)| span(k).0));
    cuts.sort_unstable_by(f64::total_cmp);

    let mut active = scratch_list!((f64, usize));
    // The trapezoid that is growing on top of each edge.
    let mut growing = scratch_list!(Option<Trapezoid>);
    growing.resize(n, None);
    for x in cuts.windows(2).map(|pair| [pair[0], pair[1]]).filter(|x| x[0] < x[1]) {
        active.retain(|&(_, k)| right(k) > x[0]);
        while let Some(&(_, k)) = waiting.last().filter(|next| next.0 <= x[0]) {
            active.push((0.0, k));
            waiting.pop();
        }
        active.iter_mut().for_each(|(own, k)| *own = level(*k, x));
        sort_graphs(&mut active);
        let mut winding = 0;
        for pair in active.windows(2).map(|pair| [pair[0].1, pair[1].1]) {
            winding += span(pair[0]).1;
            match &mut growing[pair[0]] {
                Some(piece) if (piece.edges, piece.x[1], piece.winding) == (pair, x[0], winding) => {
                    piece.x[1] = x[1]
                }
                slot if winding != 0 => {
                    slot.replace(Trapezoid { edges: pair, x, winding }).into_iter().for_each(&mut visit)
                }
                _ => {}
            }
        }
    }
    growing.iter().flatten().copied().for_each(visit);
}
