//! Whether sides that found no partner still cancel, as where one facet meets two along a ridge.
//!
//! Simplices cancel only within one flat, and those that fill a flat cancel just if their own sides do.

use super::budget::Budget;
use super::chain::Term;
use super::flat::Flat;
use crate::host::error::Result;
use crate::host::limits::MAX_DIM;
use crate::host::list::List;
use crate::host::scratch::scratch_list;
use crate::index::sort::CompactSort;
use crate::math::vector::Point;

pub struct Closure<'a> {
    /// The vertices, in units of their rounding.
    pub points: &'a [Point],
    /// Whether orientation counts. If not, any two simplices that coincide cancel.
    pub signed: bool,
}

impl Closure<'_> {
    /// A term in a flat where the terms, of `n` corners each, leave something over.
    pub fn find_gap(&self, terms: &[Term], n: usize, budget: &mut Budget) -> Result<Option<Term>> {
        budget.spend(32 * n * n * terms.len())?;
        let mut left = scratch_list!((f64, Term));
        for term in terms.iter().filter(|term| !self.is_nothing(term.count)) {
            let flat = self.flat(term, n);
            if flat.rank + 1 == n {
                left.push((flat.size(), *term));
            }
        }
        // The largest simplex of a flat fixes it best.
        left.compact_sort_by(|a, b| b.0.total_cmp(&a.0).then(a.1.part.cmp(&b.1.part)));
        let mut sides = scratch_list!(Term);
        while let Some(&(_, lead)) = left.first() {
            budget.spend(16 * n * left.len())?;
            let (flat, mut total) = (self.flat(&lead, n), 0);
            sides.clear();
            left.retain(|(_, term)| {
                let corners = &term.corners[..n];
                let within = term.corners == lead.corners
                    || corners.iter().all(|&corner| flat.holds(self.points[corner as usize]));
                if within {
                    total += term.count;
                    sides.extend((0..n).map(|k| Term::side(corners, k, term.count, term.part)));
                }
                !within
            });
            budget.spend(64 * sides.len())?;
            gather(&mut sides);
            let cancels =
                if n == 1 { self.is_nothing(total) } else { self.find_gap(&sides, n - 1, budget)?.is_none() };
            if !cancels {
                return Ok(Some(lead));
            }
        }
        Ok(None)
    }

    fn is_nothing(&self, count: i32) -> bool {
        if self.signed { count == 0 } else { count % 2 == 0 }
    }

    fn flat(&self, term: &Term, n: usize) -> Flat {
        let mut points: [Point; MAX_DIM] = term.corners.map(|corner| self.points[corner as usize]);
        Flat::through(&mut points[..n])
    }
}

/// Adds up the terms that have the same corners.
fn gather(terms: &mut List<Term>) {
    terms.quicksort_by_key(|term| term.corners);
    for same in terms.chunk_by_mut(|a, b| a.corners == b.corners) {
        same[0].count = same.iter_mut().map(|term| std::mem::take(&mut term.count)).sum();
    }
    terms.retain(|term| term.count != 0);
}
