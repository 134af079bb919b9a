//! Looks for the parts of a peak that reach into a coarser subregion, and fall between its nodes.
//!
//! That subregion is sampled at its point nearest the peak, and on its own nodes along each axis through that point.
//! What those lines fail to resolve is added to its error.

use super::evaluator::{Estimate, Evaluator};
use super::grid::Grid;
use super::legendre::{HIGHEST_ORDER, is_unexplained, judge, last_pair};
use super::locate::{map_places, nearest};
use super::neighbours::Neighbours;
use super::subregion::Subregion;
use crate::host::error::Result;
use crate::host::limits::MAX_DIM;
use crate::host::list::List;
use crate::host::scratch::scratch_list;
use crate::index::sort::CompactSort;
use crate::math::vector::{Point, max_norm, norm, sub};

/// A summit that could add less than this share of the allowed error is not followed.
const NEGLIGIBLE: f64 = 0.1;
/// A probe is placed to this share of the finest spacing of the nodes that saw the peak.
const PRECISION: f64 = 0.1;
/// A peak is about this share of the length of a subregion that resolves it.
const PEAK_WIDTH: f64 = 0.3;
/// Probes closer than this share of that length would see the same.
const SAME_PLACE: f64 = 0.25;

/// A summit in a `fine` subregion, which may reach into a `coarse` one.
#[derive(Clone, Copy)]
struct Lead {
    coarse: usize,
    fine: usize,
    summit: Point,
    /// The summit's height, in units of the allowed error.
    height: f64,
}

/// Raises the errors of subregions that miss something, and leaves none new. Returns false if the budget ends.
pub fn probe_borders(
    evaluator: &mut Evaluator,
    subregions: &mut [Subregion],
    estimates: &mut [Estimate],
    allowed: &[f64],
    max_evaluations: u64,
) -> Result<bool> {
    let (mut leads, mut followed) = (scratch_list!(Lead), scratch_list!((Point, Point)));
    find_leads(evaluator, subregions, estimates, allowed, &mut leads)?;
    subregions.iter_mut().for_each(|subregion| subregion.is_new = false);
    for leads in leads.chunk_by(|a, b| a.coarse == b.coarse) {
        followed.clear();
        for lead in leads {
            // The highest summit of a peak stands for those around it.
            let (fine, coarse) = (subregions[lead.fine], &mut subregions[lead.coarse]);
            let is_near = |a: Point, b: Point, share: f64| norm(sub(a, b)) <= share * fine.mean_length();
            if followed.iter().any(|&(summit, _)| is_near(summit, lead.summit, 1.0)) {
                continue;
            }
            let finest =
                fine.footprint.spacings[..fine.dim].iter().fold(f64::MAX, |least, &own| own.min(least));
            let (place, x) = nearest(evaluator.charts, coarse, lead.summit, PRECISION * finest)?;
            if norm(sub(x, lead.summit)) > fine.footprint.bounds.extent()
                || followed.iter().any(|&(_, earlier)| is_near(earlier, x, SAME_PLACE))
            {
                continue;
            }
            let cost = 1 + coarse.orders[..coarse.dim].iter().map(|&order| u64::from(order)).sum::<u64>();
            if cost > max_evaluations - evaluator.count {
                return Ok(false);
            }
            followed.push((lead.summit, x));
            let own = &mut estimates[lead.coarse * allowed.len()..][..allowed.len()];
            probe(evaluator, coarse, &place, fine.footprint.measure, allowed, own)?;
        }
    }
    Ok(true)
}

/// The leads, by their coarse subregion and then from the highest down.
fn find_leads(
    evaluator: &Evaluator,
    subregions: &[Subregion],
    estimates: &[Estimate],
    allowed: &[f64],
    leads: &mut List<Lead>,
) -> Result {
    let (mut neighbours, mut coarser, mut summits) =
        (None, scratch_list!(usize), scratch_list!((usize, f64)));
    for (fine, (subregion, own)) in subregions.iter().zip(estimates.chunks(allowed.len())).enumerate() {
        let heights =
            own.iter().zip(allowed).map(|(estimate, allowed)| (estimate.summit, estimate.height / allowed));
        summits.refill(heights.filter(|(_, height)| height * subregion.footprint.measure > NEGLIGIBLE));
        if summits.is_empty() || !subregion.is_detailed() {
            continue;
        }
        coarser.clear();
        neighbours
            .get_or_insert_with(|| Neighbours::new(subregions))
            .for_each_coarser(subregion, &mut |k| coarser.push(k));
        summits.compact_sort_by(|a, b| a.0.cmp(&b.0).then(b.1.total_cmp(&a.1)));
        summits.dedup_by_key(|summit| summit.0);
        for &(node, height) in summits.iter().filter(|_| !coarser.is_empty()) {
            let mut summit = [subregion.own_place(node)];
            map_places(evaluator.charts, subregion, &mut summit)?;
            leads.extend(coarser.iter().map(|&coarse| Lead { coarse, fine, summit: summit[0], height }));
        }
    }
    leads.compact_sort_by(|a, b| a.coarse.cmp(&b.coarse).then(b.height.total_cmp(&a.height)));
    Ok(())
}

/// Probes a `place` of the subregion's own unit cube, for a peak that was resolved in a subregion of this `measure`.
fn probe(
    evaluator: &mut Evaluator,
    subregion: &mut Subregion,
    place: &Point,
    measure: f64,
    allowed: &[f64],
    estimates: &mut [Estimate],
) -> Result {
    let (grid, t, volume) = (Grid::of(subregion), subregion.place(place), subregion.cube.volume());
    let lines =
        grid.axes().enumerate().flat_map(|(axis, (line, _))| line.nodes.iter().map(move |node| (axis, node)));
    let nodes = lines.map(|(axis, node)| {
        let mut on_line = t;
        on_line[axis] = subregion.cube.low[axis] + subregion.cube.sides[axis] * node.t;
        (on_line, volume * node.weight)
    });
    evaluator.sample(subregion.chart, [(t, volume)].into_iter().chain(nodes))?;
    let (weights, values) = (&evaluator.sampled.weights, &evaluator.sampled.values);

    // The shares of the subregion's volume, and of its cross-section, that the peak may take.
    let share = (PEAK_WIDTH.powi(subregion.dim as i32) * measure / weights[0].abs()).min(1.0);
    let section = share.powf(1.0 - 1.0 / subregion.dim as f64);
    let mut worst =
        estimates.iter().zip(allowed).map(|(own, allowed)| own.error / allowed).fold(0.0, f64::max);
    for (value, estimate) in estimates.iter_mut().enumerate() {
        let mut samples =
            values[value..].iter().step_by(allowed.len()).zip(weights).map(|(f, weight)| f * weight);
        let (center, mut errors) = (samples.next().unwrap_or(0.0), [(0.0, true); MAX_DIM]);
        for (axis, (line, _)) in grid.axes().enumerate() {
            let terms = &mut [0.0; HIGHEST_ORDER][..line.len()];
            terms.iter_mut().zip(&mut samples).for_each(|(term, sample)| *term = sample);
            let (top, size) = (line.top(terms, 1), terms.iter().map(|term| term.abs()).sum());
            let expected: f64 =
                terms.iter().zip(line.factors_at(place[axis])).map(|(term, factor)| term * factor).sum();
            let ((error, is_smooth), miss) = (judge(top, line.len(), size), (center - expected).abs());
            errors[axis] = if is_unexplained(miss, last_pair(top), size) {
                ((share * miss).max(section * error), false)
            } else {
                (section * error, is_smooth)
            };
        }
        let error: f64 = errors.iter().map(|own| own.0).sum();
        estimate.error = estimate.error.max(error);
        if error / allowed[value] > worst {
            worst = error / allowed[value];
            // Of axes that miss alike, the coarsest goes first.
            let spacings = subregion.footprint.spacings;
            subregion.errors.fill(0.0);
            for (axis, (error, is_smooth)) in errors.into_iter().enumerate() {
                subregion.charge(
                    axis,
                    error / allowed[value] * spacings[axis] / max_norm(spacings),
                    is_smooth,
                );
            }
        }
    }
    Ok(())
}
