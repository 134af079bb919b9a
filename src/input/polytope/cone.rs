//! The extreme rays of { r : row . r <= 0 }, by the double description method (Motzkin and others, 1953).
//!
//! With half-spaces as rows the rays are vertices, and with points as rows they are the facets of the hull.
//! Which rays are neighbours is read from the rows that they share, so degenerate ones need no special care.

use std::ops::Range;

use super::budget::Budget;
use super::ray::{DOUBLE_DOUBLE_NOISE, ExtremeRay, Tolerance, Vector};
use super::sets::{Marks, keep_maximal, transpose};
use crate::host::error::Result;
use crate::host::list::List;
use crate::host::scratch::{scratch, scratch_list};
use crate::index::loops::Loops;
use crate::index::sort::CompactSort;
use crate::math::vector::{dot, greater};

/// The first row within this factor of the best pivot is taken, which is stable and keeps the rows near their order.
const PIVOT_THRESHOLD: f64 = 0.25;

/// A nearer tier gives the next row unless its best slope is below this share of the best of all.
const STEEP_ENOUGH: f64 = 1e-6;

/// The share of its margin at which a ray is fitted to its rows again.
const DRIFT: f64 = 0.125;

/// What one ray costs to place against a row, to make, and to refit, in the budget's steps.
const PLACING: usize = 12;
const MAKING: usize = 400;
const REFITTING: usize = 1000;

#[derive(Clone, Copy)]
pub struct Inequality {
    pub entries: Vector,
    /// Rows of a lower tier are used first.
    pub tier: u32,
    pub label: u32,
}

/// A place in a sweep of the rows. In that order the cones on the way stay small: in a random one, those of
/// a cube's corners have thousands of rays.
pub fn sweep_key(entries: &Vector) -> f64 {
    dot(*entries, [0.0, 1.0, 0.414_213, 0.173_205, 0.070_711, 0.028_284, 0.011_892, 0.004_899, 0.002_013])
}

#[derive(Default)]
pub struct Cone {
    /// Filled by the caller, and reordered by [`Cone::solve`].
    pub rows: List<Inequality>,
    pub rays: List<ExtremeRay>,
    /// A direction in which the cone holds a whole line.
    pub line: Option<ExtremeRay>,
    /// For each ray, where `incidences` lists the rows that it lies on, ascending.
    spans: List<Range<usize>>,
    incidences: List<u32>,
    tolerance: Tolerance,
    /// The dimension of the space, less that of the lines.
    rank: usize,
}

impl Cone {
    /// The rows have `n` entries, and are sorted by tier.
    pub fn solve(&mut self, n: usize, tolerance: Tolerance, budget: &mut Budget) -> Result {
        self.tolerance = tolerance;
        budget.spend(n * (n * MAKING + 2 * PLACING * self.rows.len()))?;
        self.start(n);
        (self.rank..self.rows.len()).try_for_each(|row| self.cut(row, budget))
    }

    pub fn rows_of(&self, ray: usize) -> &[u32] {
        &self.incidences[self.spans[ray].clone()]
    }

    /// Fills `needed` with the rays on each row that is not redundant, by ascending label.
    pub fn needed_rows(&self, needed: &mut Loops, budget: &mut Budget) -> Result {
        let sets = (0..self.rays.len()).map(|ray| self.rows_of(ray));
        transpose(sets, self.rows.iter().map(|row| row.label), needed);
        needed.faces.retain(|set| (set.end - set.start) as usize + 1 >= self.rank);
        keep_maximal(needed, budget)?;
        needed.faces.compact_sort_by_key(|set| set.part);
        Ok(())
    }

    pub fn refit(&mut self, ray: usize, budget: &mut Budget) -> Result {
        let own = &self.incidences[self.spans[ray].clone()];
        self.rays[ray].refit(own.iter().map(|&row| &self.rows[row as usize].entries), &self.tolerance);
        budget.spend(REFITTING + 100 * own.len())
    }

    /// Moves independent rows to the front, and makes their cone, in which each ray misses one row.
    fn start(&mut self, n: usize) {
        (self.line, self.rank) = (None, 0);
        self.rays.refill((0..n).map(ExtremeRay::axis));
        while self.rank < self.rays.len() {
            let (rank, line) = (self.rank, self.rays[self.rank]);
            let Some(pivot) = self.pivot(&line) else {
                self.line = Some(line);
                self.rays[rank..].rotate_left(1);
                self.rays.pop();
                continue;
            };
            self.rows[rank..=pivot].rotate_right(1);
            let row = &self.rows[rank].entries;
            for (k, ray) in self.rays.iter_mut().enumerate() {
                if k == rank {
                    *ray = line.scaled(-line.value(row).high.signum());
                } else if ray.excess(row, &self.tolerance).abs() > 1.0 {
                    *ray = ray.slid(&line, row);
                }
            }
            self.rank += 1;
        }
        self.spans.clear();
        self.incidences.clear();
        for ray in 0..self.rank as u32 {
            let start = self.incidences.len();
            self.incidences.extend((0..self.rank as u32).filter(|&row| row != ray));
            self.spans.push(start..self.incidences.len());
        }
    }

    /// The first unused row that crosses the line steeply enough.
    fn pivot(&self, line: &ExtremeRay) -> Option<usize> {
        let slope = |row: &Inequality| {
            let crosses = line.excess(&row.entries, &self.tolerance).abs() > 1.0;
            if crosses { line.value(&row.entries).high.abs() } else { 0.0 }
        };
        let steepest = |rows: &[Inequality]| rows.iter().map(slope).fold(0.0, greater);
        let unused = &self.rows[self.rank..];
        // The first row bounds the homogeneous coordinate, or is as good as any.
        if self.rank == 0 && unused.first().is_some_and(|row| slope(row) > 0.0) {
            return Some(0);
        }
        let overall = steepest(unused);
        let best = unused
            .chunk_by(|a, b| a.tier == b.tier)
            .map(steepest)
            .find(|&best| best > STEEP_ENOUGH * overall)?;
        unused.iter().position(|row| slope(row) >= PIVOT_THRESHOLD * best).map(|k| self.rank + k)
    }

    fn cut(&mut self, row: usize, budget: &mut Budget) -> Result {
        let (entries, n_old) = (self.rows[row].entries, self.rays.len());
        budget.spend(PLACING * n_old)?;
        let mut excesses = scratch_list!(f64);
        excesses.extend(self.rays.iter().map(|ray| ray.excess(&entries, &self.tolerance)));
        let mut outside = scratch_list!(usize);
        outside.extend((0..n_old).filter(|&ray| excesses[ray] > 1.0));
        if !outside.is_empty() {
            self.cross_edges(row, &excesses, &outside, budget)?;
        }
        for ray in (0..n_old).filter(|&ray| excesses[ray].abs() <= 1.0) {
            let (old, start) = (self.spans[ray].clone(), self.incidences.len());
            budget.spend(MAKING / 4 + 2 * old.len())?;
            old.for_each(|k| self.incidences.push(self.incidences[k]));
            self.incidences.push(row as u32);
            self.spans[ray] = start..self.incidences.len();
            if self.is_drifting(excesses[ray]) {
                self.refit(ray, budget)?;
            }
        }
        for &ray in outside.iter().rev() {
            let last = self.rays.len() - 1;
            self.rays.swap(ray, last);
            self.spans.swap(ray, last);
            self.rays.pop();
            self.spans.pop();
        }
        self.compact();
        Ok(())
    }

    /// Adds a ray where each edge from a ray outside to one inside meets the row.
    fn cross_edges(
        &mut self,
        row: usize,
        excesses: &[f64],
        outside: &[usize],
        budget: &mut Budget,
    ) -> Result {
        let (entries, least) = (self.rows[row].entries, self.rank.saturating_sub(2));
        let (mut marks, mut edges) = (scratch!(Marks), scratch!(Loops));
        marks.set(row, outside.iter().flat_map(|&ray| self.rows_of(ray)));
        let mut near = scratch_list!(usize);
        near.extend((0..excesses.len()).filter(|&ray| marks.count(self.rows_of(ray)) >= least));
        budget.spend(self.incidences.len() / 2)?;
        for &from in outside {
            marks.set(row, self.rows_of(from));
            let others = near.iter().filter(|&&ray| ray != from).map(|&ray| (ray as u32, self.rows_of(ray)));
            marks.sections(others, least, &mut edges, budget)?;
            for (edge, shared) in edges.iter().filter(|(edge, _)| excesses[edge.part as usize] < -1.0) {
                budget.spend(MAKING + 4 * PLACING * shared.len())?;
                let mut ends = [&self.rays[from], &self.rays[edge.part as usize]];
                // Starting from the nearer end keeps the factor from overflowing.
                if ends[0].value(&entries).high > -ends[1].value(&entries).high {
                    ends.reverse();
                }
                let (ray, start) = (ends[0].slid(ends[1], &entries), self.incidences.len());
                self.rays.push(ray);
                self.incidences.extend_from_slice(shared);
                self.incidences.push(row as u32);
                self.spans.push(start..self.incidences.len());
                let excess = |&row: &u32| ray.excess(&self.rows[row as usize].entries, &self.tolerance);
                if shared.iter().map(excess).any(|excess| self.is_drifting(excess)) {
                    self.refit(self.rays.len() - 1, budget)?;
                }
            }
        }
        Ok(())
    }

    /// A fit in doubles cannot mend what is only the rounding of double-doubles.
    fn is_drifting(&self, excess: f64) -> bool {
        let Tolerance { absolute, relative, inherited } = self.tolerance;
        excess.abs() > DRIFT && absolute[1] + relative + inherited > DOUBLE_DOUBLE_NOISE
    }

    /// Drops the lists that no ray uses any more, once they are the greater part.
    fn compact(&mut self) {
        if self.incidences.len() > 2 * self.spans.iter().map(Range::len).sum::<usize>() {
            let mut old = scratch_list!(u32);
            old.assign(&self.incidences);
            self.incidences.clear();
            for span in self.spans.iter_mut() {
                let start = self.incidences.len();
                self.incidences.extend_from_slice(&old[span.clone()]);
                *span = start..self.incidences.len();
            }
        }
    }
}
