//! Integrates across the slices of a chart, from break to break.

use super::breaks::Breaks;
use super::chart::SliceChart;
use super::curve::Levels;
use super::goal::{Request, RuleKind, RulePoints, unresolved};
use super::grading::Grading;
use super::outline::{Outline, Rail, find_rails};
use super::probes::{OrderSearch, Polynomials, ProbeSums};
use super::slice::{Keep, Slice};
use crate::host::error::Result;
use crate::host::list::List;
use crate::host::scratch::{scratch, scratch_list};
use crate::math::vector::{dot, greater, lesser, norm, sub};
use crate::reference::gauss;

/// The shares of the allowed error for the rule across the slices, and for each coordinate within them.
const ACROSS_SHARE: f64 = 0.4;
const WITHIN_SHARE: f64 = 0.4;
/// The same for a plane cell, whose errors are not averaged over many slices.
const PLANE_SHARE: f64 = 0.12;
/// A stretch is cut beside a complex singularity that is nearer than this share of its length.
const NEAR_CUT: f64 = 0.12;
/// It is graded towards an end that is nearer than this share to a singularity.
const GRADED_GAP: f64 = 0.15;
/// Where the front pierces a face the integrals have a term d log d. Each of these ratios of its size to the
/// allowed error doubles the power of the grading.
const GRADED_DEMANDS: [f64; 2] = [1e4, 1e9];
/// A singularity within this share of a stretch from an end is at the end.
const INSIDE: f64 = 1e-5;
/// The share of a stretch over which the outline's speed is measured.
const SPEED_STEP: f64 = 0.1;
/// The order may exceed the degree by this much, and then the stretch is halved.
const MOST_ORDER: usize = 16;
/// Each half may have this share of the error, since the trouble is mostly in one.
const HALF_SHARE: f64 = 0.7;
/// How often a stretch may be halved for its order.
const MOST_HALVINGS: usize = 80;
/// Shares of a stretch at which it is asked whether the tip is inside. No front touches a face at two of them.
const BALLOTS: [f64; 3] = [0.23, 0.54, 0.81];

/// Values of s between which the slices are of one kind.
#[derive(Clone, Copy)]
struct SliceRange {
    ends: [f64; 2],
    allowed: f64,
}

impl SliceRange {
    fn at(&self, share: f64) -> f64 {
        self.ends[0] + share * (self.ends[1] - self.ends[0])
    }

    fn cut(&self, s: f64) -> [Self; 2] {
        [[self.ends[0], s], [s, self.ends[1]]].map(|ends| Self { ends, allowed: HALF_SHARE * self.allowed })
    }
}

#[derive(Default)]
struct SliceMemory {
    breaks: Breaks,
    rails: List<Rail>,
    outline: Outline,
    /// The last orders, as guesses: of each sector, on the crack, and across.
    sector_orders: List<[usize; 2]>,
    crack_order: usize,
    order: usize,
}

struct Across<'a> {
    goal: &'a Request,
    chart: &'a SliceChart,
    polynomials: Polynomials,
    work: &'a mut SliceMemory,
    nodes: &'a mut RulePoints,
}

/// Adds the rules of a charted piece, which may have this share of the error.
pub fn integrate(goal: &Request, chart: &SliceChart, share: f64, nodes: &mut RulePoints) -> Result {
    let mut work = scratch!(SliceMemory);
    work.sector_orders.clear();
    (work.crack_order, work.order) = (goal.first_orders[1], goal.first_orders[1]);
    if chart.dim == 3 {
        work.breaks.find(chart);
    }
    let mut across =
        Across { goal, chart, polynomials: chart.pull_back(&goal.polynomials), work: &mut work, nodes };
    for kind in [RuleKind::Volume, RuleKind::Surface, RuleKind::Front] {
        let Some(allowed) = goal.allowed(kind) else { continue };
        if chart.dim == 3 {
            across.walk(kind, share * allowed)?;
        } else {
            find_rails(chart, 0.0, &mut across.work.rails);
            if across.has(kind, &SliceRange { ends: [0.0; 2], allowed }) {
                across.slice(kind, 0.0, PLANE_SHARE * share * allowed, Some(1.0))?;
            }
        }
    }
    Ok(())
}

impl Across<'_> {
    fn trace(&mut self, s: f64) -> &Outline {
        self.work.outline.trace(self.chart, &self.work.rails, s);
        &self.work.outline
    }

    /// Whether the slices of a stretch have anything of this kind.
    fn has(&mut self, kind: RuleKind, stretch: &SliceRange) -> bool {
        let mut votes = BALLOTS.into_iter().map(|share| {
            let outline = self.trace(stretch.at(share));
            if kind == RuleKind::Front { outline.holds_tip() } else { outline.cracks().next().is_some() }
        });
        match kind {
            RuleKind::Volume => true,
            RuleKind::Surface => votes.any(|vote| vote),
            RuleKind::Front => votes.filter(|&vote| vote).count() >= 2,
        }
    }

    /// The integrals over a slice. With a weight, its points are kept.
    fn slice(&mut self, kind: RuleKind, s: f64, allowed: f64, weight: Option<f64>) -> Result<ProbeSums<2>> {
        self.trace(s);
        let SliceMemory { outline, sector_orders, crack_order, .. } = self.work;
        let slice = Slice { goal: self.goal, chart: self.chart, polynomials: &self.polynomials, outline };
        let keep = weight.map(|weight| Keep { weight, parts: self.nodes.parts_mut(kind) });
        let sums = match kind {
            RuleKind::Volume => slice.volume(allowed, sector_orders, keep),
            RuleKind::Surface => slice.surface(allowed, crack_order, keep),
            RuleKind::Front => slice.front(keep),
        }?;
        self.nodes.check_limit(kind, self.goal)?;
        Ok(sums)
    }

    fn walk(&mut self, kind: RuleKind, allowed: f64) -> Result {
        let (mut stretches, mut pending) = (scratch_list!(SliceRange), scratch_list!(SliceRange));
        for k in 1..self.work.breaks.all.len() {
            let stretch =
                SliceRange { ends: [self.work.breaks.all[k - 1], self.work.breaks.all[k]], allowed };
            find_rails(self.chart, stretch.at(0.5), &mut self.work.rails);
            if self.work.rails.len() >= 3 && self.has(kind, &stretch) {
                match stretches.last_mut() {
                    // The front itself is smooth where the slices change.
                    Some(last) if kind == RuleKind::Front && last.ends[1] == stretch.ends[0] => {
                        last.ends[1] = stretch.ends[1]
                    }
                    _ => stretches.push(stretch),
                }
            }
        }
        // The errors of different stretches have unrelated signs.
        let allowed = allowed / (stretches.len() as f64).sqrt();
        for &stretch in stretches.iter() {
            find_rails(self.chart, stretch.at(0.5), &mut self.work.rails);
            pending.push(SliceRange { allowed, ..stretch });
            let mut halvings = 0;
            while let Some(stretch) = pending.pop() {
                let cut = match self.plan(kind, &stretch) {
                    Ok((end, grading)) if self.settle(kind, &stretch, end, grading)? => continue,
                    Ok(_) if halvings == MOST_HALVINGS => return Err(unresolved()),
                    Ok(_) => {
                        halvings += 1;
                        stretch.at(0.5)
                    }
                    Err(cut) => cut,
                };
                pending.extend(stretch.cut(cut));
            }
        }
        Ok(())
    }

    /// The points of the outline that may come near the tip: its corners, and the nearest of each edge.
    fn outposts(&mut self, s: f64, outposts: &mut List<Levels>) {
        let outline = self.trace(s);
        outposts.assign(&outline.corners);
        outposts.extend(outline.edges().iter().map(|edge| edge.curve.nearest()));
    }

    /// The distance to a singularity beyond an end, as a share of the stretch, and the doublings that it calls for.
    fn gap(&mut self, kind: RuleKind, stretch: &SliceRange, end: usize) -> (f64, u32) {
        let (chart, length) = (self.chart, stretch.ends[1] - stretch.ends[0]);
        let (mut here, mut further) = (scratch_list!(Levels), scratch_list!(Levels));
        self.outposts(stretch.ends[end], &mut here);
        self.outposts(stretch.at([SPEED_STEP, 1.0 - SPEED_STEP][end]), &mut further);
        let density = chart.unit_measure / chart.least_jacobian;
        let (mut gap, mut doublings) = (f64::INFINITY, 0);
        for (&y, &next) in here.iter().zip(further.iter()) {
            let step = sub(next, y);
            let speed = norm(step) / SPEED_STEP;
            let is_leaving = dot(y, step) >= -0.5 * norm(y) * norm(step) || norm(y) <= INSIDE * norm(step);
            if is_leaving
                && norm(y) < GRADED_GAP * speed
                && norm(step) > greater(chart.ties[0], chart.ties[1])
            {
                let demand = speed * length * density / stretch.allowed;
                // On the crack the term is √d, which a square makes smooth.
                let own = match kind {
                    RuleKind::Volume => GRADED_DEMANDS.iter().filter(|&&least| demand > least).count() as u32,
                    _ => 1,
                };
                if own > 0 {
                    (gap, doublings) = (lesser(gap, norm(y) / speed), doublings.max(own));
                }
            }
        }
        for &turn in &self.work.breaks.turns {
            let beyond = [1.0, -1.0][end] * (stretch.ends[end] - turn);
            if beyond >= -chart.resolution && beyond < GRADED_GAP * length {
                (gap, doublings) = (lesser(gap, greater(beyond, 0.0) / length), doublings.max(1));
            }
        }
        (gap, doublings)
    }

    /// The end that the nodes crowd towards and how, or else where the stretch must be cut.
    fn plan(&mut self, kind: RuleKind, stretch: &SliceRange) -> std::result::Result<(usize, Grading), f64> {
        let [start, end] = stretch.ends;
        if kind == RuleKind::Front || end - start <= 16.0 * self.chart.resolution {
            return Ok((0, Grading::NONE));
        }
        let is_within = |&&[s, width]: &&[f64; 2]| {
            width < NEAR_CUT * (end - start) && lesser(s - start, end - s) > width + INSIDE * (end - start)
        };
        if let Some([s, _]) = self.work.breaks.near.iter().find(is_within) {
            return Err(*s);
        }
        match [0, 1].map(|end| self.gap(kind, stretch, end)) {
            [(gap, doublings), (_, 0)] => Ok((0, Grading::new(gap, doublings, false))),
            [(_, 0), (gap, doublings)] => Ok((1, Grading::new(gap, doublings, false))),
            _ => Err(stretch.at(0.5)),
        }
    }

    /// Finds the order and keeps the points, unless it is too high.
    fn settle(&mut self, kind: RuleKind, stretch: &SliceRange, end: usize, grading: Grading) -> Result<bool> {
        let (from, step) = (stretch.ends[end], stretch.ends[1 - end] - stretch.ends[end]);
        let (guess, most) = (self.work.order, MOST_ORDER + self.goal.polynomials.degree);
        let blur = self.chart.blur / step.abs();
        let mut sum = |n: usize, is_kept: bool| {
            let mut sums = ProbeSums::<2>::ZERO;
            for node in gauss::cached(n, 0) {
                let (share, weight) = grading.carry(node.t, node.weight * step.abs());
                let s = from + step * share;
                // Each slice may add the same error, so those of little weight get few points.
                let allowed = WITHIN_SHARE * stretch.allowed / (n as f64 * weight);
                sums.add(0, weight, &self.slice(kind, s, allowed, is_kept.then_some(weight))?);
            }
            // In a short stretch the slices change fast, and the rounding of s tells.
            sums.noise += blur * 0.5 * sums.size();
            Ok(sums)
        };
        let allowed = ACROSS_SHARE * stretch.allowed;
        let search = OrderSearch { guess, least: grading.least_order(), most, allowed, is_thrifty: true };
        let Some(passed) = search.run(&mut |n| sum(n, false))? else { return Ok(false) };
        sum(passed.order, true)?;
        self.work.order = passed.order;
        Ok(true)
    }
}
