//! Families of sets, each held as an ascending list with a label as its part.

use super::budget::Budget;
use crate::host::error::Result;
use crate::host::list::List;
use crate::index::loops::{Face, Loops};
use crate::index::sort::CompactSort;

/// A set that is emptied in constant time.
#[derive(Default)]
pub struct Marks {
    rounds: List<u64>,
    round: u64,
}

impl Marks {
    /// Holds just these members, out of the numbers below `range`.
    pub fn set<'a>(&mut self, range: usize, members: impl IntoIterator<Item = &'a u32>) {
        self.round += 1;
        let rounds = self.rounds.space(range);
        members.into_iter().for_each(|&member| rounds[member as usize] = self.round);
    }

    #[inline]
    pub fn holds(&self, member: u32) -> bool {
        self.rounds[member as usize] == self.round
    }

    #[inline]
    pub fn count(&self, set: &[u32]) -> usize {
        set.iter().filter(|&&member| self.holds(member)).count()
    }

    /// Fills `common` with the largest intersections of this set with others, among those of `least` members.
    /// If the sets are the facets of a polytope, these are the facets of this one.
    pub fn sections<'a>(
        &self,
        others: impl Iterator<Item = (u32, &'a [u32])>,
        least: usize,
        common: &mut Loops,
        budget: &mut Budget,
    ) -> Result {
        common.clear();
        let mut steps = 0;
        for (label, set) in others {
            steps += set.len() + 2;
            if self.count(set) >= least {
                common.push(set.iter().copied().filter(|&member| self.holds(member)), label, true);
            }
        }
        budget.spend(steps + 4 * common.corners.len())?;
        keep_maximal(common, budget)
    }
}

/// Drops each set that lies within another. Of equal sets, the one with the lowest label stays.
pub fn keep_maximal(sets: &mut Loops, budget: &mut Budget) -> Result {
    sets.faces.quicksort_by_key(|set| (std::cmp::Reverse(set.end - set.start), set.part));
    let mut kept = 0;
    for k in 0..sets.faces.len() {
        let (set, mut steps) = (sets.of(&sets.faces[k]), 16);
        if !sets.faces[..kept].iter().any(|larger| is_subset(set, sets.of(larger), &mut steps)) {
            sets.faces.swap(kept, k);
            kept += 1;
        }
        budget.spend(steps)?;
    }
    sets.faces.truncate(kept);
    Ok(())
}

fn is_subset(set: &[u32], larger: &[u32], steps: &mut usize) -> bool {
    let mut rest = larger.iter();
    let holds = set.iter().all(|member| rest.find(|&other| other >= member) == Some(member));
    *steps += 2 + larger.len() - rest.len();
    holds
}

/// Fills `holders` with a set for each of the `labels`: the positions of the sets that hold its own position.
pub fn transpose<'a>(
    sets: impl Iterator<Item = &'a [u32]> + Clone,
    labels: impl Iterator<Item = u32>,
    holders: &mut Loops,
) {
    holders.faces.refill(labels.map(|part| Face { start: 0, end: 0, part, flat: true }));
    sets.clone().flatten().for_each(|&member| holders.faces[member as usize].end += 1);
    let mut total = 0;
    for holder in holders.faces.iter_mut() {
        (holder.start, holder.end, total) = (total, total, total + holder.end);
    }
    holders.corners.reset(total as usize, 0);
    for (position, set) in sets.enumerate() {
        for &member in set {
            let end = &mut holders.faces[member as usize].end;
            holders.corners[*end as usize] = position as u32;
            *end += 1;
        }
    }
}
