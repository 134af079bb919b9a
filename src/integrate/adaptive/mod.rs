//! Adaptive integration: product Gauss rules on boxes of charts, refined where and along the axis in which the
//! integrand's Legendre coefficients are largest. The order rises where they fall fast; elsewhere a box is halved.
//! A peak that one box has seen is kept by `sightings` when that box is refined, and by `probes` in its neighbours.
//! A kink that a halving would hide is kept by `margins`.

mod charts;
mod evaluator;
mod grid;
mod legendre;
mod locate;
mod mapping;
mod margins;
mod neighbours;
mod probes;
mod sightings;
mod subregion;

use super::Integrand;
use crate::host::error::{Result, ensure};
use crate::host::list::List;
use crate::host::scratch::{Scratch, scratch, scratch_list};
use crate::index::sort::CompactSort;
use crate::math::sum::Sum;
use crate::region::Shape;
use crate::sweep::Options;
use charts::{Atlas, Charts};
use evaluator::{Estimate, Evaluator};
use probes::probe_borders;
use sightings::Sighting;
use subregion::Subregion;

/// An error below this share of the integral of |f| is round-off.
const ROUND_OFF: f64 = 64.0 * f64::EPSILON;
/// An error has stalled if a pass leaves this share of it.
const STALLED: f64 = 0.5;
/// A stalled error of this many times the coordinates' relative rounding is put down to it.
const GRAINS: f64 = 8.0;
/// The share of [`ROUND_OFF`] that every estimate includes. It is below 1, so that the floor can be met.
const ROUND_OFF_CHARGED: f64 = 0.25;
/// Subregions with this share of the worst error are refined in one pass, which saves summing after each.
const NEAR_WORST: f64 = 0.2;

pub struct Goal {
    pub relative: f64,
    pub absolute: f64,
    pub max_evaluations: u64,
}

/// The caller's arrays. `errors` and `n_evaluations` may be empty.
pub struct Outputs<'a> {
    pub values: &'a mut [f64],
    pub errors: &'a mut [f64],
    pub n_evaluations: &'a mut [i64],
}

/// When the budget ends, the best result is written before the error is returned.
pub fn integrate(
    shape: Shape,
    options: &Options,
    integrand: Integrand,
    goal: &Goal,
    outputs: Outputs,
) -> Result {
    options.check_singularity(shape.dim())?;
    let (n_values, mut atlas) = (outputs.values.len(), scratch!(Atlas));
    let charts = Charts::new(shape, options, &mut atlas)?;
    let mut evaluator = Evaluator::new(&charts, integrand, n_values);
    let mut refinement = Refinement {
        subregions: scratch_list!(Subregion),
        estimates: scratch_list!(Estimate),
        sightings: scratch_list!(Sighting),
        n_sightings: sightings::capacity(shape.dim(), n_values),
    };
    let mut totals = scratch_list!(Estimate);
    let mut allowed = scratch_list!(f64);
    allowed.resize(n_values, 0.0);

    let order = Subregion::first_order(shape.dim(), goal.max_evaluations / charts.len().max(1) as u64);
    for chart in (0..charts.len()).filter(|_| order > 0) {
        refinement.push(Subregion::whole(chart, shape.dim(), order), n_values);
        refinement.evaluate(&mut evaluator, chart, &allowed)?;
    }
    // Far from zero the rounding of the points shows in the values, and no refinement takes that away.
    let grain = GRAINS * shape.bounds().grain();
    let mut earlier = scratch_list!(f64);
    earlier.resize(n_values, f64::MAX);
    let is_met = loop {
        let Refinement { subregions, estimates, .. } = &mut refinement;
        totals.refill((0..n_values).map(|k| total(&estimates[k.min(estimates.len())..], n_values)));
        ensure!(
            totals.iter().all(|total| total.size.is_finite() && total.error.is_finite()),
            Limit,
            "the integral overflows"
        );
        allowed.refill(totals.iter().zip(earlier.iter_mut()).map(|(total, earlier)| {
            let has_stalled = total.error > STALLED * std::mem::replace(earlier, total.error);
            let round_off = if has_stalled { ROUND_OFF.max(grain) } else { ROUND_OFF };
            goal.absolute.max(goal.relative * total.value.abs()).max(round_off * total.size)
        }));
        if subregions.len() < charts.len() {
            totals.iter_mut().for_each(|total| total.error = f64::MAX);
            break false;
        } else if totals.iter().zip(allowed.iter()).all(|(total, &allowed)| total.error <= allowed) {
            if !subregions.iter().any(|subregion| subregion.is_new) {
                break true;
            } else if !probe_borders(&mut evaluator, subregions, estimates, &allowed, goal.max_evaluations)? {
                break false;
            }
        } else if !refinement.refine(&mut evaluator, &allowed, goal.max_evaluations)? {
            break false;
        }
    };

    outputs.values.iter_mut().zip(totals.iter()).for_each(|(value, total)| *value = total.value);
    outputs.errors.iter_mut().zip(totals.iter()).for_each(|(error, total)| *error = total.error);
    outputs.n_evaluations.fill(evaluator.count as i64);
    ensure!(
        is_met,
        Tolerance,
        "the tolerance was not reached after {} evaluations, with at most {} allowed; the best result is written",
        evaluator.count,
        goal.max_evaluations
    );
    Ok(())
}

/// The sum of every `stride`-th estimate.
fn total(estimates: &[Estimate], stride: usize) -> Estimate {
    let own = estimates.iter().step_by(stride);
    let (error, size) = own
        .clone()
        .fold((0.0, 0.0), |(error, size), estimate| (error + estimate.error, size + estimate.size));
    Estimate {
        value: Sum::of(own.map(|estimate| estimate.value)),
        error: error + ROUND_OFF_CHARGED * ROUND_OFF * size,
        size,
        ..Estimate::default()
    }
}

/// The subregions that tile the charts. Each has a row of estimates and a row of sightings.
struct Refinement {
    subregions: Scratch<List<Subregion>>,
    estimates: Scratch<List<Estimate>>,
    sightings: Scratch<List<Sighting>>,
    n_sightings: usize,
}

impl Refinement {
    fn push(&mut self, subregion: Subregion, n_values: usize) {
        self.subregions.push(subregion);
        self.estimates.resize(self.subregions.len() * n_values, Estimate::default());
        self.sightings.resize(self.subregions.len() * self.n_sightings, Sighting::default());
    }

    fn evaluate(&mut self, evaluator: &mut Evaluator, k: usize, allowed: &[f64]) -> Result {
        let estimates = &mut self.estimates[k * allowed.len()..][..allowed.len()];
        let sightings = &mut self.sightings[k * self.n_sightings..][..self.n_sightings];
        evaluator.evaluate(&mut self.subregions[k], allowed, estimates, sightings)
    }

    /// Refines the subregions whose errors are near the worst. Returns false if it could refine none.
    fn refine(&mut self, evaluator: &mut Evaluator, allowed: &[f64], max_evaluations: u64) -> Result<bool> {
        let n_values = allowed.len();
        let mut worst = scratch_list!((f64, usize));
        for (k, own) in self.estimates.chunks(n_values).enumerate() {
            let excess = own
                .iter()
                .zip(allowed)
                .map(|(estimate, allowed)| estimate.error / allowed)
                .fold(0.0, f64::max);
            worst.extend((excess > 0.0 && self.subregions[k].can_refine()).then_some((excess, k)));
        }
        let greatest = worst.iter().fold(0.0, |most, entry| entry.0.max(most));
        worst.retain(|entry| entry.0 >= NEAR_WORST * greatest);
        worst.quicksort_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));

        let before = evaluator.count;
        for &(_, k) in worst.iter() {
            let (first, second) = self.subregions[k].refined();
            if first.cost() + second.map_or(0, |second| second.cost()) > max_evaluations - evaluator.count {
                break;
            }
            self.subregions[k] = first;
            if let Some(second) = second {
                let (last, width) = (self.subregions.len(), self.n_sightings);
                self.push(second, n_values);
                self.sightings.copy_within(k * width..(k + 1) * width, last * width);
                self.evaluate(evaluator, last, allowed)?;
            }
            self.evaluate(evaluator, k, allowed)?;
        }
        Ok(evaluator.count > before)
    }
}
