//! Applies a subregion's rule, and estimates its error from the highest Legendre coefficients.

use super::charts::Charts;
use super::grid::Grid;
use super::legendre::{judge, last_pair};
use super::margins::{Margin, find_margins};
use super::sightings::{Samples, Sighting, keep_best};
use super::subregion::{Footprint, Subregion};
use crate::host::error::Result;
use crate::host::list::List;
use crate::host::scratch::{Scratch, scratch, scratch_list};
use crate::integrate::{Integrand, block_size, evaluate};
use crate::math::bounds::Bounds;
use crate::math::sum::Sum;
use crate::math::vector::{Point, fit, greater, lesser, longest_axis, norm, sub};

/// The line maps that flatten a near set leave coefficients that fall less steadily, so errors count this much
/// more.
const NEAR_SAFETY: f64 = 8.0;
/// The nodes stop short of the border, most of all at a simplex's corners, so their bounds grow by this share.
const FOOTPRINT_MARGIN: f64 = 0.15;

/// A subregion with less than this share of the allowed error has seen nothing that could be lost.
const UNREMARKABLE: f64 = 1e-3;

#[derive(Clone, Copy, Default)]
pub struct Estimate {
    pub value: f64,
    pub error: f64,
    /// The integral of the magnitude.
    pub size: f64,
    /// The node whose sample is farthest from the mean, and by how much.
    pub summit: usize,
    pub height: f64,
}

/// The points of the latest call, and all the values at each.
#[derive(Default)]
pub struct Sampled {
    coords: List<f64>,
    pub weights: List<f64>,
    pub values: List<f64>,
    block: List<f64>,
}

pub struct Evaluator<'a> {
    pub charts: &'a Charts<'a>,
    integrand: Integrand<'a>,
    n_values: usize,
    round_off: f64,
    pub count: u64,
    pub sampled: Scratch<Sampled>,
}

impl<'a> Evaluator<'a> {
    pub fn new(charts: &'a Charts, integrand: Integrand<'a>, n_values: usize) -> Self {
        let round_off = charts.shape.bounds().round_off();
        Self { charts, integrand, n_values, round_off, count: 0, sampled: scratch!(Sampled) }
    }

    /// Evaluates the integrand at weighted nodes of a chart. Returns what [`Charts::map`] does.
    pub fn sample(&mut self, chart: usize, nodes: impl Iterator<Item = (Point, f64)>) -> Result<f64> {
        let (dim, Sampled { coords, weights, values, block }) = (self.charts.shape.dim(), &mut *self.sampled);
        let hidden = self.charts.map(chart, nodes, coords, weights)?;
        values.clear();
        for coords in coords.chunks(block_size(self.n_values) * dim) {
            evaluate(self.integrand, dim, coords, self.n_values, block)?;
            values.extend_from_slice(block);
        }
        self.count += weights.len() as u64;
        Ok(hidden)
    }

    /// `allowed` weighs the values against each other; while it is 0, their own sizes do. The `sightings` come in
    /// as those of the subregion that this one replaces.
    pub fn evaluate(
        &mut self,
        subregion: &mut Subregion,
        allowed: &[f64],
        estimates: &mut [Estimate],
        sightings: &mut [Sighting],
    ) -> Result {
        let (grid, len, mut margins) = (Grid::of(subregion), subregion.len() as usize, scratch_list!(Margin));
        margins.extend(find_margins(subregion, &grid, self.round_off));
        let in_margins = margins.iter().map(|margin| (margin.t, subregion.cube.volume()));
        let hidden =
            self.sample(subregion.chart, (0..len).map(|point| grid.node(point)).chain(in_margins))?;
        (subregion.footprint, subregion.is_new) = (self.footprint(&grid, len), true);
        subregion.errors.fill(0.0);
        let (mut terms, mut kept) = (scratch_list!(f64), scratch_list!(Sighting));
        for (value, estimate) in estimates.iter_mut().enumerate() {
            *estimate = self.sum(value, len, &mut terms);
            let (unit, mut last) = (if allowed[value] > 0.0 { allowed[value] } else { estimate.size }, 0.0);
            for (axis, (line, stride)) in grid.axes().enumerate() {
                let top = line.top(&terms, stride);
                let (error, is_smooth) = judge(top, line.len(), estimate.size);
                let error = if self.charts.is_near { NEAR_SAFETY * error } else { error };
                estimate.error += error;
                last += last_pair(top);
                subregion.charge(axis, error / unit, is_smooth);
                for (point, margin) in (len..).zip(margins.iter()).filter(|own| own.1.axis == axis) {
                    let term =
                        self.sampled.weights[point] * self.sampled.values[point * self.n_values + value];
                    let error = margin.error(&grid, &terms, term, last_pair(top), estimate.size);
                    estimate.error += error;
                    subregion.charge(axis, error / unit, false);
                }
            }
            let samples = Samples { subregion, grid: &grid, value, terms: &terms };
            let lost = samples.lost(sightings, last, estimate.size, &mut kept);
            if estimate.error > UNREMARKABLE * allowed[value] {
                samples.sight(unit, &mut kept);
            }
            subregion.charge(longest_axis(subregion.footprint.spacings), lost / unit, false);
            estimate.error = (estimate.error + lost).max(hidden * estimate.size);
        }
        keep_best(&mut kept, sightings);
        if hidden > 0.0 {
            subregion.is_smooth.fill(false);
        }
        Ok(())
    }

    /// One value's weighted `terms` at the `len` nodes, and its estimate but for the error.
    fn sum(&self, value: usize, len: usize, terms: &mut List<f64>) -> Estimate {
        let own = self.sampled.values[value..].iter().step_by(self.n_values).take(len);
        terms.refill(own.clone().zip(&self.sampled.weights).map(|(sample, weight)| weight * sample));
        let mean = own.clone().sum::<f64>() / terms.len() as f64;
        let heights = own.map(|sample| (sample - mean).abs()).enumerate();
        let (summit, height) = heights.fold((0, 0.0), |best, own| if own.1 > best.1 { own } else { best });
        let size = terms.iter().map(|term| term.abs()).sum();
        Estimate { value: Sum::of(terms.iter().copied()), error: 0.0, size, summit, height }
    }

    fn footprint(&self, grid: &Grid, len: usize) -> Footprint {
        let dim = self.charts.shape.dim();
        let (coords, weights) = (&self.sampled.coords[..len * dim], &self.sampled.weights[..len]);
        let point = |k: usize| -> Point { fit(&coords[k * dim..][..dim]) };
        let (mut bounds, mut spacings) = (Bounds::default(), Point::default());
        for (axis, (line, stride)) in grid.axes().enumerate() {
            let first = grid.middle() - line.len() / 2 * stride;
            spacings[axis] =
                norm(sub(point(first + (line.len() - 1) * stride), point(first))) / line.len() as f64;
            let own = coords[axis..].iter().step_by(dim);
            let (low, high) =
                own.fold((f64::MAX, f64::MIN), |(low, high), &x| (lesser(low, x), greater(high, x)));
            let margin = FOOTPRINT_MARGIN * (high - low);
            (bounds.low[axis], bounds.high[axis]) = (low - margin, high + margin);
        }
        Footprint { bounds, spacings, measure: weights.iter().map(|weight| weight.abs()).sum() }
    }
}
