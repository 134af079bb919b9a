//! Cuts the graphs of a 2D boundary where they cross, so that each trapezoid has one winding number.

use super::tracer::{Graph, Tracer};
use crate::host::list::List;
use crate::host::scratch::scratch_list;
use crate::index::sort::CompactSort;
use crate::math::bounds::Bounds;
use crate::math::root::bracketed_root;
use crate::math::wide::{WIDTH, Wide};

/// Where two graphs are compared, as shares of their common range from either end. Trims mostly cross beside
/// a corner that they share.
const SHARES: [f64; 15] =
    [0.0, 1e-9, 1e-6, 1e-4, 2e-3, 0.01, 0.03, 0.06, 0.1, 0.15, 0.21, 0.27, 0.33, 0.4, 0.467];
/// How far a graph may bulge past its samples, as a share of their range.
const BULGE: f64 = 0.25;

pub(super) fn cut_at_crossings(tracer: &Tracer, graphs: &mut List<Graph>) {
    graphs.retain(|graph| graph.x[0] < graph.x[1]);
    graphs.compact_sort_by(|a, b| a.x[0].total_cmp(&b.x[0]));
    let mut heights = scratch_list!([f64; 2]);
    heights.extend(graphs.iter().map(|graph| height_range(tracer, graph)));
    let mut cuts = scratch_list!((usize, f64));
    for (i, first) in graphs.iter().enumerate() {
        for j in (i + 1..graphs.len()).take_while(|&j| graphs[j].x[0] < first.x[1]) {
            if heights[i][0] <= heights[j][1] && heights[j][0] <= heights[i][1] {
                for_each_crossing(tracer, [first, &graphs[j]], |x| cuts.extend([(i, x), (j, x)]));
            }
        }
    }
    cuts.compact_sort_by(|a, b| a.1.total_cmp(&b.1));
    for &(k, x) in cuts.iter() {
        let whole = graphs[k];
        if whole.x[0] + tracer.resolution[0] < x && x < whole.x[1] - tracer.resolution[0] {
            let [left, right] = [[whole.x[0], x], [x, whole.x[1]]].map(|x| Graph {
                arc: tracer.stretch(&whole, x),
                x,
                ..whole
            });
            graphs[k] = right;
            graphs.push(left);
        }
    }
}

fn height_range(tracer: &Tracer, graph: &Graph) -> [f64; 2] {
    let fractions = Wide::from_fn(|lane| lane as f64 / (WIDTH - 1) as f64);
    let bounds = Bounds::of(tracer.at_many(&graph.arc, fractions, WIDTH)[1].0.map(|y| [y]));
    let margin = BULGE * bounds.extent();
    [bounds.low[0] - margin, bounds.high[0] + margin]
}

/// How one graph lies above another at some x.
#[derive(Clone, Copy)]
struct Clearance {
    x: f64,
    height: f64,
    /// It has the sign of the height's slope.
    opening: f64,
    /// Whether rounding leaves the sign of the height certain.
    is_clear: bool,
}

fn for_each_crossing(tracer: &Tracer, pair: [&Graph; 2], mut visit: impl FnMut(f64)) {
    let at = |x: f64| {
        let [a, b] = pair.map(|graph| tracer.above(graph, x));
        let noise = tracer.resolution[1] + tracer.resolution[0] * ((a[3] / a[2]).abs() + (b[3] / b[2]).abs());
        let height = b[1] - a[1];
        Clearance { x, height, opening: a[2] * b[3] - a[3] * b[2], is_clear: height.abs() > noise }
    };
    let mut last_clear = None::<Clearance>;
    let mut pass = |now: Clearance| {
        if now.is_clear
            && let Some(before) = last_clear.replace(now)
            && (before.height > 0.0) != (now.height > 0.0)
        {
            visit(bracketed_root([before.x, now.x], [before.height, now.height], |x| at(x).height));
        }
    };
    let (left, right) = (pair[0].x[0].max(pair[1].x[0]), pair[0].x[1].min(pair[1].x[1]));
    let from_left = SHARES.iter().map(|share| left + share * (right - left));
    let from_right = SHARES.iter().rev().map(|share| right - share * (right - left));
    let mut last = None::<Clearance>;
    for now in from_left.chain(from_right).map(at) {
        // Two crossings between samples have a turn of the height between them.
        if let Some(before) = last.replace(now)
            && (before.is_clear || now.is_clear)
            && (before.opening > 0.0) != (now.opening > 0.0)
        {
            pass(at(bracketed_root([before.x, now.x], [before.opening, now.opening], |x| at(x).opening)));
        }
        pass(now);
    }
}
