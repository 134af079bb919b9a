//! Sorts that add little code to each caller. The standard one is compiled afresh, and large, for every comparison.

use std::cmp::Ordering;

use crate::host::scratch::scratch_list;

/// Up to this length the standard sort also works by insertion.
const LONGEST_INSERTED: usize = 20;

/// Quicksort leaves runs up to this length to insertion.
const LONGEST_UNDIVIDED: usize = 10;

pub trait CompactSort<T> {
    /// For lists that are short, or whose sorting is a small part of the work. Equal items keep their order.
    fn compact_sort_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    fn compact_sort_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.compact_sort_by(|a, b| key(a).cmp(&key(b)));
    }

    /// Faster on long lists. Equal items may change their order.
    fn quicksort_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    fn quicksort_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.quicksort_by(|a, b| key(a).cmp(&key(b)));
    }

    fn quicksort(&mut self)
    where
        T: Ord,
    {
        self.quicksort_by(T::cmp);
    }

    /// Leaves no item before `place` greater, and none after it less, than the one there.
    fn quickselect_by(&mut self, place: usize, compare: impl Fn(&T, &T) -> Ordering);
}

impl<T> CompactSort<T> for [T] {
    fn compact_sort_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        if self.len() > LONGEST_INSERTED {
            let mut swaps = scratch_list!(usize);
            find_swaps(swaps.space(self.len()), &|a, b| compare(&self[a], &self[b]));
            return swaps.iter().enumerate().for_each(|(place, &other)| self.swap(place, other));
        }
        insert(self, &compare);
    }

    fn quicksort_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        if !self.is_sorted_by(|a, b| compare(a, b).is_le()) {
            arrange(self, None, &compare, &mut 0);
        }
    }

    fn quickselect_by(&mut self, place: usize, compare: impl Fn(&T, &T) -> Ordering) {
        arrange(self, Some(place), &compare, &mut 0);
    }
}

fn insert<T>(items: &mut [T], compare: &impl Fn(&T, &T) -> Ordering) {
    for next in 1..items.len() {
        let mut place = next;
        while place > 0 && compare(&items[place], &items[place - 1]).is_lt() {
            items.swap(place, place - 1);
            place -= 1;
        }
    }
}

/// Sorts the items, or just so far as to settle the `wanted` place. Pivots come from pseudo-random places, so that
/// no regular order is slow.
#[inline(never)]
fn arrange<T>(
    mut items: &mut [T],
    mut wanted: Option<usize>,
    compare: &impl Fn(&T, &T) -> Ordering,
    seed: &mut u64,
) {
    while items.len() > LONGEST_UNDIVIDED {
        let [a, b, c] = three_places(items.len(), seed);
        let is_less = |a: usize, b: usize| compare(&items[a], &items[b]).is_lt();
        let (ab, bc, ac) = (is_less(a, b), is_less(b, c), is_less(a, c));
        items.swap(
            0,
            if ab == bc {
                b
            } else if ab == ac {
                c
            } else {
                a
            },
        );
        // The lesser items are moved to the front without a branch. If there are none, the equal ones are.
        let (pivot, rest) = items.split_first_mut().expect("it is not empty");
        let mut n_less = 0;
        for next in 0..rest.len() {
            let is_less = compare(&rest[next], pivot).is_lt();
            rest.swap(n_less, next);
            n_less += usize::from(is_less);
        }
        let mut end = n_less;
        for next in 0..if n_less == 0 { rest.len() } else { 0 } {
            if compare(&rest[next], pivot).is_eq() {
                rest.swap(end, next);
                end += 1;
            }
        }
        items.swap(0, n_less);
        let (low, high) = items.split_at_mut(end + 1);
        let low = &mut low[..n_less];
        items = match wanted {
            Some(place) if place < n_less => low,
            Some(place) if place <= end => return,
            Some(place) => {
                wanted = Some(place - end - 1);
                high
            }
            None => {
                // The shorter side recurses, which bounds the stack.
                let (short, long) = if low.len() < high.len() { (low, high) } else { (high, low) };
                arrange(short, None, compare, seed);
                long
            }
        };
    }
    insert(items, compare);
}

/// Steps Knuth's linear congruential generator once for each place.
fn three_places(len: usize, seed: &mut u64) -> [usize; 3] {
    [(); 3].map(|()| {
        *seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        ((u128::from(*seed) * len as u128) >> 64) as usize
    })
}

/// The list is sorted by swapping each place in turn with the one that `swaps` names for it.
#[inline(never)]
fn find_swaps(swaps: &mut [usize], compare: &dyn Fn(usize, usize) -> Ordering) {
    swaps.iter_mut().enumerate().for_each(|(place, item)| *item = place);
    swaps.quicksort_by(|&a, &b| compare(a, b).then(a.cmp(&b)));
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

    #[test]
    fn quicksort_and_quickselect_take_few_comparisons_on_random_regular_and_tied_lists() {
        let mut random = fastrand::Rng::with_seed(6);
        for (len, pattern) in (1..100usize).chain([20_000]).flat_map(|len| (0..6).map(move |k| (len, k))) {
            let item = |k: usize| {
                [random.usize(..), random.usize(..3), len - k, k.min(len - k), k % 7, usize::from(k == 0)]
                    [pattern]
            };
            let items: Vec<_> = (0..len).map(item).collect();
            let (mut expected, mut sorted, mut divided) = (items.clone(), items.clone(), items);
            expected.sort_unstable();
            let count = std::cell::Cell::new(0);
            let compare = |a: &usize, b: &usize| {
                count.update(|count| count + 1);
                a.cmp(b)
            };
            sorted.quicksort_by(compare);
            assert_eq!(sorted, expected);
            assert!(count.take() <= 2 * len * (len.ilog2() as usize + 2));
            let place = random.usize(..len);
            divided.quickselect_by(place, compare);
            assert!(count.take() <= 10 * len);
            assert!(divided[..=place].iter().all(|&item| item <= expected[place]));
            assert!(divided[place..].iter().all(|&item| item >= expected[place]));
        }
    }
}
