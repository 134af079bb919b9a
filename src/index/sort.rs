//! A sort that adds little code to each caller. The standard one is compiled afresh for every comparison.

use std::cmp::Ordering;

use crate::host::scratch::scratch_list;

/// Up to this length the standard sort also works by insertion.
const LONGEST_INSERTED: usize = 20;

/// For lists that are short, or whose sorting is a small part of the work. Equal items keep their order.
pub trait CompactSort<T> {
    fn compact_sort_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    fn compact_sort_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.compact_sort_by(|a, b| key(a).cmp(&key(b)));
    }
}

impl<T> CompactSort<T> for [T] {
    fn compact_sort_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        if self.len() > LONGEST_INSERTED {
            let mut swaps = scratch_list!(usize);
            find_swaps(swaps.space(self.len()), &|a, b| compare(&self[a], &self[b]));
            return swaps.iter().enumerate().for_each(|(place, &other)| self.swap(place, other));
        }
        for next in 1..self.len() {
            let mut place = next;
            while place > 0 && compare(&self[place], &self[place - 1]).is_lt() {
                self.swap(place, place - 1);
                place -= 1;
            }
        }
    }
}

/// The list is sorted by swapping each place in turn with the one that `swaps` names for it.
#[inline(never)]
fn find_swaps(swaps: &mut [usize], compare: &dyn Fn(usize, usize) -> Ordering) {
    swaps.iter_mut().enumerate().for_each(|(place, item)| *item = place);
    swaps.sort_unstable_by(|&a, &b| compare(a, b).then(a.cmp(&b)));
    // Until its turn, `wanted[k]` is the place that wants the item now at k.
    let mut wanted = scratch_list!(usize);
    wanted.resize(swaps.len(), 0);
    swaps.iter().enumerate().for_each(|(place, &item)| wanted[item] = place);
    for place in 0..swaps.len() {
        let (other, displaced) = (swaps[place], wanted[place]);
        (swaps[displaced], wanted[other]) = (other, displaced);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn short_and_long_lists_with_ties_match_the_standard_stable_sort() {
        let mut random = fastrand::Rng::with_seed(5);
        for len in (0..200).chain([5000]) {
            let mut items: Vec<_> = (0..len).map(|k| (random.usize(..=len / 2), k)).collect();
            let mut expected = items.clone();
            expected.sort_by_key(|item| item.0);
            items.compact_sort_by_key(|item| item.0);
            assert_eq!(items, expected);
        }
    }
}
