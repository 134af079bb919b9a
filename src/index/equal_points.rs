//! Finds the vertices that have equal coordinates, and so are one.

use crate::host::list::List;
use crate::host::scratch::scratch_list;
use crate::index::sort::CompactSort;

/// Fills `first` with the lowest number of a point that equals each. The coordinates are finite.
pub fn first_of_equals(coords: &[f64], dim: usize, first: &mut List<u32>) {
    let point = |k: u32| &coords[k as usize * dim..][..dim];
    let mut sorted = scratch_list!(u32);
    sorted.extend(0..(coords.len() / dim) as u32);
    sorted.quicksort_by(|&a, &b| (point(a), a).partial_cmp(&(point(b), b)).expect("they are finite"));
    first.reset(sorted.len(), 0);
    for equal in sorted.chunk_by(|&a, &b| point(a) == point(b)) {
        equal.iter().for_each(|&k| first[k as usize] = equal[0]);
    }
}
