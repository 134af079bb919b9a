//! Divides a curved 2D region into ruled panels that stay inside it and cross no knot line.
//!
//! The boundary is cut into arcs along which x is monotone, and a vertical sweep pairs them into trapezoids.
//! Each arc is used once, with its true shape, so a wiggle that goes unnoticed cannot change an integral.

use super::crossings::cut_at_crossings;
use super::panel::{Arc, PanelMap};
use super::tracer::{Graph, Tracer};
use super::{Panel, Patch};
use crate::host::error::Result;
use crate::host::limits::MAX_LEAK;
use crate::host::list::List;
use crate::host::scratch::scratch_list;
use crate::math::vector::{lesser, max_norm};
use crate::math::wide::{WIDTH, Wide};
use crate::region::Shape;

/// The share of the domain's box past which a Jacobian is never taken for rounding.
const MOST_NOISE: f64 = 1e-9;

/// Between a parabola's quarter and a corner's half.
const STRAIGHT_CLIMB: f64 = 0.3;

/// Arcs that only come close stop folding after a few halvings. Beyond this many they are thought to cross.
const FEW_HALVINGS: usize = 5;
/// A trapezoid is halved this deep wherever it folds.
const MANY_HALVINGS: usize = 10;
/// Beyond that depth it has this many halvings in all, which chase a fold into a cusp, but not along an edge.
const SPARE_HALVINGS: usize = 40;
/// Where a trapezoid is first searched for a fold.
const FRACTIONS: Wide = Wide([1e-6, 0.03, 0.15, 0.38, 0.62, 0.85, 0.97, 1.0 - 1e-6]);
/// A Jacobian below this share of its neighbours' greatest may hide a fold between two samples.
const NECK: f64 = 0.25;
/// Each closer look at a neck is 3.5 times narrower, so this many reach the square root of the rounding.
const MAX_LOOKS: usize = 14;
/// The area past a pole is the square of the overshoot, so below this share of the knot range it is rounding.
const HARMLESS_OVERSHOOT: f64 = 1e-8;

/// The panels of a patch that is trimmed by a 2D domain.
pub(super) fn add_panels(patch: &Patch, panels: &mut List<Panel>) -> Result {
    let (tracer, mut graphs) = (Tracer::new(patch.domain()), scratch_list!(Graph));
    tracer.list_graphs([cut_lines(patch, 0), cut_lines(patch, 1)], &mut graphs);
    // Few trims cross, so crossings are looked for only after a sign of one.
    if !pair_graphs(patch, &tracer, &graphs, false, panels)? {
        cut_at_crossings(&tracer, &mut graphs);
        pair_graphs(patch, &tracer, &graphs, true, panels)?;
    }
    Ok(())
}

/// The knots of a parameter that no panel may cross: the inner ones, and a pole that the trims overshoot, since
/// the area element has a kink there.
fn cut_lines(patch: &Patch, parameter: usize) -> &[f64] {
    let (breaks, bounds) = (patch.breaks(parameter), patch.domain().bounds());
    let (first, last) = (breaks[0], breaks[breaks.len() - 1]);
    let overshoots = [first - bounds.low[parameter], bounds.high[parameter] - last];
    let [skip_first, skip_last] = [0, 1].map(|end| {
        let may_kink = patch.degrees().is_some() && overshoots[end] > HARMLESS_OVERSHOOT * (last - first);
        usize::from(!(may_kink && is_pole(patch, parameter, end)))
    });
    &breaks[skip_first..breaks.len() - skip_last]
}

/// Whether a spline's edge has collapsed, at the low (0) or the high (1) end of a parameter.
fn is_pole(patch: &Patch, parameter: usize, end: usize) -> bool {
    let (mut place, mut t, mut jet) = ([f64::NEG_INFINITY; 2], [FRACTIONS; 2], [Wide::ZERO; 9]);
    (place[parameter], t[parameter]) = ([f64::NEG_INFINITY, f64::INFINITY][end], Wide::splat(end as f64));
    patch.spline.evaluate(patch.span_at(&place), &t, &mut jet);
    let speed = |k: usize| max_norm(Wide::taxicab(&jet[3 + 3 * k..][..3]).0);
    speed(1 - parameter) <= MAX_LEAK * speed(parameter)
}

/// Refills the panels. Unless the graphs are `uncrossed`, it gives up and returns false if two seem to cross.
fn pair_graphs(
    patch: &Patch,
    tracer: &Tracer,
    graphs: &[Graph],
    uncrossed: bool,
    panels: &mut List<Panel>,
) -> Result<bool> {
    let (mut pending, mut is_sound) = (scratch_list!(([f64; 2], usize)), true);
    panels.clear();
    tracer.for_each_trapezoid(graphs, |piece| {
        let mut spare = SPARE_HALVINGS;
        pending.push((piece.x, 0));
        while let Some((x, halvings)) = pending.pop().filter(|_| is_sound) {
            let arcs = piece.edges.map(|k| tracer.stretch(&graphs[k], x));
            let JacobianSigns { rises, falls, inside } = survey(tracer, &arcs);
            let may_cross = piece.winding != 1 || (falls && (!rises || halvings >= FEW_HALVINGS));
            is_sound = uncrossed || !may_cross;
            if rises && falls && (halvings < MANY_HALVINGS || spare > 0) {
                spare -= usize::from(halvings >= MANY_HALVINGS);
                let middle = 0.5 * (x[0] + x[1]);
                pending.extend([([middle, x[1]], halvings + 1), ([x[0], middle], halvings + 1)]);
            } else if rises || falls {
                let map = PanelMap::Ruled { arcs, winding: piece.winding.into() };
                panels.push(Panel { span: patch.span_at(&inside), map });
            }
        }
    })?;
    Ok(is_sound)
}

/// Roughly the area that a 2D boundary covers negatively or more than once.
pub(super) fn miscovered_area(shape: Shape) -> Result<f64> {
    let (tracer, mut graphs, mut area) = (Tracer::new(shape), scratch_list!(Graph), 0.0);
    tracer.list_graphs([&[], &[]], &mut graphs);
    tracer.for_each_trapezoid(&graphs, |piece| {
        if piece.winding != 1 {
            let [lower, upper] = piece.edges.map(|k| tracer.level(&graphs[k], piece.x));
            area += (upper - lower).abs() * (piece.x[1] - piece.x[0]);
        }
    })?;
    Ok(area)
}

/// The signs that the Jacobian takes between two arcs, and a point there. With both signs the lines from one
/// arc to the other fold over, and with neither there is no area.
struct JacobianSigns {
    rises: bool,
    falls: bool,
    inside: [f64; 2],
}

/// The least and the greatest Jacobian on each line. It is linear along a line, so they are at the arcs.
fn jacobians([lower, upper]: [[Wide; 4]; 2]) -> [Wide; 2] {
    let gap = [upper[0] - lower[0], upper[1] - lower[1]];
    let [a, b] = [lower, upper].map(|arc| arc[2] * gap[1] - arc[3] * gap[0]);
    [Wide::from_fn(|k| a.0[k].min(b.0[k])), Wide::from_fn(|k| a.0[k].max(b.0[k]))]
}

fn survey(tracer: &Tracer, arcs: &[Arc; 2]) -> JacobianSigns {
    let sample = |fractions: Wide| arcs.map(|arc| tracer.at_many(&arc, fractions, WIDTH));
    let ([lower, upper], resolution) = (sample(FRACTIONS), tracer.resolution);
    let [least, greatest] = jacobians([lower, upper]);
    let noise = Wide::taxicab(&[
        lower[2] * resolution[1],
        lower[3] * resolution[0],
        upper[2] * resolution[1],
        upper[3] * resolution[0],
    ]);
    let noise = max_norm(noise.0).min(MOST_NOISE * tracer.sides[0] * tracer.sides[1]);
    let rises = greatest.0.iter().any(|&jacobian| jacobian > noise);
    let is_neck = |&k: &usize| {
        beside(k).iter().all(|&other| least.0[k] <= least.0[other]) && least.0[k] < NECK * max_norm(least.0)
    };
    let folds_at =
        |k: usize| dips_below(-noise, beside(k).map(|k| FRACTIONS.0[k]), |t| jacobians(sample(t))[0]);
    let falls = least.0.iter().any(|&jacobian| jacobian < -noise)
        || (rises && (0..WIDTH).filter(is_neck).any(folds_at));
    let inside =
        [0, 1].map(|axis| tracer.corner[axis] + (lower[axis] + upper[axis]).sum() / (2 * WIDTH) as f64);
    JacobianSigns { rises, falls, inside }
}

/// The lanes before and after one, which stands for itself at an end.
fn beside(lane: usize) -> [usize; 2] {
    [lane.saturating_sub(1), (lane + 1).min(WIDTH - 1)]
}

/// Whether `f` goes below `floor`, found by closing in on its least value in the range.
fn dips_below(floor: f64, mut range: [f64; 2], f: impl Fn(Wide) -> Wide) -> bool {
    for _ in 0..MAX_LOOKS {
        let places = Wide::from_fn(|k| range[0] + (range[1] - range[0]) * k as f64 / (WIDTH - 1) as f64);
        let values = f(places).0;
        let least = values.into_iter().fold(f64::INFINITY, lesser);
        let lane = values.iter().position(|&value| value == least).unwrap_or(0);
        // At a corner it climbs straight from the end. A parabola that dips there makes under a quarter of
        // two steps' climb in the first.
        let climbs =
            |next: usize, after: usize| values[next] - least > STRAIGHT_CLIMB * (values[after] - least);
        let is_corner = (lane == 0 && climbs(1, 2)) || (lane == WIDTH - 1 && climbs(WIDTH - 2, WIDTH - 3));
        if least < floor || is_corner || least >= NECK * max_norm(values) {
            return least < floor;
        }
        range = beside(lane).map(|k| places.0[k]);
    }
    false
}
