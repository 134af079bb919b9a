//! From a cell and options to the goal that its pieces share.

use std::cell::Cell as Counter;

use super::goal::Request;
use super::pair::{LevelSample, Pair};
use super::probes::Polynomials;
use crate::host::error::Result;
use crate::host::scratch::{scratch, scratch_list};
use crate::level_set::frame::Frame;
use crate::math::bounds::range_along;
use crate::math::vector::{Xyz, add, add_scaled, dot, fit, max_norm, norm, scale, sub, unit, vector};
use crate::region::Cell;
use crate::sweep::points::Points;
use crate::sweep::{Options, volume};

/// The degree of the rule that finds the mean of r, which is needed to a tenth or so.
const MEAN_DEGREE: usize = 3;
/// The share of the tolerance that each kind of rule may spend on its probes. The rest is for the members of the
/// family that do worse than any probe. Only the volume's points are many enough to be worth cutting fine.
const PROBE_SHARES: [f64; 3] = [1.0, 0.2, 0.2];
/// The terms that a call of low degree may evaluate, which take about a second.
const MOST_WORK: usize = 100_000_000;

/// Three coordinates in which the cell is about as wide as it is long, each from -1 to 1 on it.
fn probe_axes(cell: &Cell, frame: &Frame) -> [(f64, Xyz); 3] {
    let (mut vertices, mut steps) = (scratch_list!(Xyz), scratch_list!(Xyz));
    vertices.extend(cell.points().map(|x| frame.local(fit(&x))));
    steps.extend(vertices.iter().map(|&x| sub(x, vertices[0])));
    let mut axes = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
    for axis in axes.iter_mut().take(if cell.is_box { 0 } else { cell.dim }) {
        *axis = unit(
            steps.iter().fold([0.0; 3], |best, &step| if norm(step) > norm(best) { step } else { best }),
        );
        steps.iter_mut().for_each(|step| *step = add_scaled(*step, -dot(*step, *axis), *axis));
    }
    let spanning = |direction: Xyz| {
        let [low, high] = range_along(&vertices, direction);
        if high > low {
            ((high + low) / (low - high), scale(direction, 2.0 / (high - low)))
        } else {
            (0.0, [0.0; 3])
        }
    };
    let [first, second] = [axes[0], axes[1]].map(spanning);
    [first, second, spanning(if cell.dim == 2 { add(first.1, second.1) } else { axes[2] })]
}

/// Changes the pair's unit to the mean of r. By Jensen's inequality, the integral of each power of r is then about
/// the cell's measure, or more.
pub fn normalise(cell: &Cell, pair: &mut Pair) -> Result {
    let (mut rule, mut points, mut samples) =
        (scratch!(Points), scratch_list!(Xyz), scratch_list!(LevelSample));
    let mut options = Options::DEFAULT;
    options.degree = MEAN_DEGREE;
    rule.restart(cell.dim, false, u64::MAX);
    volume::by_stars(cell, &options, &mut *rule)?;
    points.extend(rule.coords().chunks(cell.dim).map(|x| pair.fields[0].frame.local(fit(x))));
    pair.sample(&points, &mut samples)?;
    let each = samples.iter().zip(rule.weights());
    let mean: f64 = each.map(|(sample, weight)| norm(sample.levels) * (weight / cell.measure())).sum();
    if mean > f64::EPSILON {
        pair.factors = scale(pair.factors, 1.0 / mean);
    }
    Ok(())
}

pub fn goal(cell: &Cell, pair: &Pair, options: &Options, wanted: [bool; 3]) -> Request {
    let (frame, dim) = (pair.fields[0].frame, cell.dim);
    let (degree, tolerance) = (options.total_degree(dim), options.tolerance);
    let longest = max_norm(fit::<3>(&frame.scales[..dim]));
    let stretch: Xyz = vector(|axis| if axis < dim { frame.scales[axis] / longest } else { 1.0 });
    let measure = frame.scales[..dim].iter().fold(cell.measure(), |measure, scale| measure / scale);
    let diameter = cell.diameter() / longest;
    let sizes = [measure, measure / diameter, diameter / stretch.iter().product::<f64>()];
    let digits = -tolerance.log10();
    Request {
        tolerance,
        measure,
        polynomials: Polynomials { degree, axes: probe_axes(cell, &frame) },
        allowances: [0, 1, 2]
            .map(|kind| wanted[kind].then_some(PROBE_SHARES[kind] * tolerance * sizes[kind])),
        stretch,
        floors: pair.jitter().map(|jitter| jitter * (1.0 + 0.25 * pair.grain() / f64::EPSILON)),
        first_orders: [2 + digits as usize + degree / 4, 2 + (0.4 * digits) as usize + degree / 2],
        max_points: options.max_points,
        work_left: Counter::new(MOST_WORK * (1 + degree / 8).pow(3)),
    }
}
