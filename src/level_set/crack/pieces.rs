//! Divides a cell until each piece is either clear of the front or has a chart.

use super::across;
use super::chart::SliceChart;
use super::far::{Far, likely_order};
use super::goal::{Request, RuleKind, RulePoints, unresolved};
use super::pair::Pair;
use super::survey::PieceSurvey;
use super::wire::Wire;
use crate::cut::pieces::for_each_convex_piece;
use crate::cut::split::split_by_heights;
use crate::host::error::{Kind, Result, fail};
use crate::host::scratch::{scratch, scratch_list};
use crate::level_set::given::LevelSet;
use crate::math::sum::Sum;
use crate::math::vector::{Xyz, add, greater, lesser};
use crate::region::Cell;
use crate::region::aligned_box::set_box;

/// A plain cut has fewer points than the slices while r and θ add no more than this to its order, and so much for each
/// digit. A piece that has no chart takes the cut up to the second of each pair.
const FAR_ORDERS: [f64; 2] = [2.0, 4.0];
const FAR_ORDERS_PER_DIGIT: [f64; 2] = [0.5, 1.0];
/// Pieces are not halved in the middle, where a crack often lies.
const OFF_MIDDLE: f64 = 0.47;
/// A piece's share of the error is its share of the measure to this power, since errors partly cancel.
const SHARE_POWER: f64 = 0.85;
/// However small, piece n may have 1 / (3 n + this), so that the pieces along a kink come to an end.
const SHARE_DIVISOR: f64 = 60.0;
/// A piece is not divided once it is this many roundings of the coordinates across.
const LEAST_SIZE: f64 = 1e5;
/// Each axis comes to that in about 40 halvings. The limit keeps the stack small whatever the pieces do.
const MOST_DEPTH: usize = 130;
/// A chart may blur its points by this many times what the rounding of the coordinates explains, but never by more
/// than the second.
const BLUR_MARGIN: f64 = 100.0;
const MOST_BLUR: f64 = 1e-2;
/// A smaller angle between the level sets explains no more blur, for they are as good as dependent.
const LEAST_SINE: f64 = 1e-6;
/// The work of judging a piece, in terms of a polynomial.
const PIECE_WORK: usize = 5_000;

pub struct CrackCutter<'a> {
    pub goal: &'a Request,
    pub pair: &'a Pair<'a>,
    pub phi: &'a LevelSet<'a>,
    /// That of the whole cell.
    pub measure: f64,
    pub n_done: usize,
    pub nodes: &'a mut RulePoints,
}

impl CrackCutter<'_> {
    /// Adds the rules of a cell, or of a piece of one.
    pub fn visit(&mut self, cell: &Cell, is_convex: bool, depth: usize) -> Result {
        let (goal, pair, frame) = (self.goal, self.pair, self.pair.fields[0].frame);
        let mut wire = scratch!(Wire);
        wire.fill(cell, &frame);
        let survey = PieceSurvey::of(pair, &wire.vertices)?;
        let share = greater(
            (cell.measure() / self.measure).powf(SHARE_POWER),
            1.0 / (SHARE_DIVISOR + 3.0 * self.n_done as f64),
        );
        let is_too_wide = pair.fields.iter().any(|field| survey.size > field.resolution);
        if !is_too_wide {
            let error = lesser(goal.tolerance * share * self.measure / cell.measure(), 0.1);
            let order = likely_order(survey.clearance, 0, error) as f64;
            let [is_far, is_clear] = [0, 1].map(|k| {
                survey.clearance > 0.0 && order <= FAR_ORDERS[k] - FAR_ORDERS_PER_DIGIT[k] * error.log10()
            });
            let far = |nodes: &mut RulePoints| {
                Far { goal, pair, phi: self.phi, cell, survey: &survey }.integrate(share, nodes)
            };
            let near = |nodes: &mut RulePoints| slice(goal, pair, (&wire, &survey), cell, share, nodes);
            if is_far && attempt(self.nodes, &far)?
                || is_convex && attempt(self.nodes, &near)?
                || is_clear && !is_far && attempt(self.nodes, &far)?
            {
                self.n_done += 1;
                return Ok(());
            }
        }
        if !is_convex {
            return self.visit_convex_pieces(cell);
        }
        let place = |x: Xyz| frame.global(x);
        let (axis, width) = survey.axis_to_halve(is_too_wide);
        let is_least = width <= LEAST_SIZE * pair.grain() || depth == MOST_DEPTH;
        if survey.clearance <= 0.0
            && let Some(x) = survey.dependent_point(pair, &wire)?
        {
            fail!(
                Geometry,
                "the gradients of phi and psi are dependent on the front, near {:?}",
                &place(x)[..cell.dim]
            );
        }
        if is_least || (!is_too_wide && goal.spend(PIECE_WORK).is_err()) {
            fail!(
                Tolerance,
                "the crack cannot be resolved to {:e} near {:?}: a level set is not smooth there, or the two nearly touch, \
                 or they have too much detail for one cell",
                goal.tolerance,
                &place(survey.center())[..cell.dim]
            );
        }
        let mut halves = scratch!([Cell; 2]);
        halve(cell, axis, &mut halves)?;
        halves
            .iter()
            .filter(|half| half.measure() > 0.0)
            .try_for_each(|half| self.visit(half, true, depth + 1))
    }

    fn visit_convex_pieces(&mut self, cell: &Cell) -> Result {
        let mut moved = scratch!(Cell);
        for_each_convex_piece(cell, &mut |piece| {
            moved.clone_from(piece.cell);
            moved
                .coords
                .iter_mut()
                .zip(piece.origin[..cell.dim].iter().cycle())
                .for_each(|(x, origin)| *x += origin);
            moved.fan.apex = add(moved.fan.apex, piece.origin);
            if moved.measure() > 0.0 { self.visit(&moved, true, 0) } else { Ok(()) }
        })
    }
}

/// Returns false, with the points taken back, if the way does not reach the tolerance.
fn attempt(nodes: &mut RulePoints, way: &dyn Fn(&mut RulePoints) -> Result) -> Result<bool> {
    let lens = nodes.lens();
    match way(nodes) {
        Err(error) if error.kind == Kind::Tolerance => nodes.truncate(lens),
        outcome => return outcome.map(|()| true),
    }
    Ok(false)
}

/// The rules of a convex piece by its slices.
fn slice(
    goal: &Request,
    pair: &Pair,
    (wire, survey): (&Wire, &PieceSurvey),
    cell: &Cell,
    share: f64,
    nodes: &mut RulePoints,
) -> Result {
    let mut chart = scratch!(SliceChart);
    if !chart.fit(wire, pair, goal)? {
        return Err(unresolved());
    }
    // Halving does not mend the blur of a thin piece, or of a front on which the level sets meet at a small angle.
    let measure = cell.measure() / RuleKind::Volume.unit(&pair.fields[0].frame, cell.dim);
    let sine = if survey.clearance > 0.0 { 1.0 } else { greater(survey.sine(goal.stretch), LEAST_SINE) };
    let rounding = BLUR_MARGIN * greater(f64::EPSILON / sine, pair.grain() / chart.thickness());
    let allowed = share * goal.tolerance * goal.measure;
    if chart.blur > lesser(greater(rounding, 0.1 * allowed / measure), MOST_BLUR) {
        return Err(unresolved());
    }
    let lens = nodes.lens();
    across::integrate(goal, &chart, share, nodes)?;

    // The measure is known, and shows whether a part of the piece was lost or taken twice.
    let total = Sum::of((0..2).flat_map(|side| nodes.0[side][lens[side]..].iter().map(|node| node.weight)));
    let slack = 8.0 * chart.unit_measure * (rounding + 8.0 * chart.blur + chart.tie_width());
    if goal.allowed(RuleKind::Volume).is_none() || (total - measure).abs() <= allowed + slack {
        Ok(())
    } else {
        Err(unresolved())
    }
}

fn halve(cell: &Cell, axis: usize, [below, above]: &mut [Cell; 2]) -> Result {
    let (bounds, dim) = (cell.bounds(), cell.dim);
    let level = bounds.low[axis] + OFF_MIDDLE * bounds.sides()[axis];
    if cell.is_box {
        let (mut low, mut high) = (bounds.low, bounds.high);
        (low[axis], high[axis]) = (level, level);
        return set_box(below, &bounds.low[..dim], &high[..dim]).and(set_box(
            above,
            &low[..dim],
            &bounds.high[..dim],
        ));
    }
    let (mut heights, round_off) = (scratch_list!(f64), bounds.round_off());
    heights.extend(
        cell.points()
            .map(|x| x[axis] - level)
            .map(|height| if height.abs() > round_off { height } else { 0.0 }),
    );
    split_by_heights(cell, &heights, [Some(below), Some(above)]);
    Ok(())
}
