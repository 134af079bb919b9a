//! Closes the sides of a cut polygon with straight chords.

use super::course::Course;
use super::{ABOVE, BELOW, Cut};
use crate::host::list::List;
use crate::host::scratch::scratch_list;
use crate::index::sort::CompactSort;
use crate::math::bounds::Bounds;
use crate::math::vector::{longest_axis, max_norm, sub, turn};
use crate::planar::{Edge, crossing};

impl Cut {
    /// Each chord runs from where the boundary leaves the side below to where it comes back.
    pub(super) fn span_chords(&mut self, values: &[f64]) {
        let points = self.draft.vertices::<2>();
        let mut excess = scratch_list!(i32);
        excess.resize(points.len(), 0);
        for [a, b] in self.edges_of(BELOW) {
            excess[a as usize] -= 1;
            excess[b as usize] += 1;
        }
        // Edges that were added one by one each have their own ends, which look open also away from the cut.
        excess.iter_mut().zip(values).filter(|(_, value)| **value != 0.0).for_each(|(count, _)| *count = 0);
        let (mut exits, mut entries) = (scratch_list!(u32), scratch_list!(u32));
        for (vertex, &count) in excess.iter().enumerate() {
            let list = if count > 0 { &mut *exits } else { &mut *entries };
            list.extend((0..count.abs()).map(|_| vertex as u32));
        }

        // On a straight line, the k-th exit goes with the k-th entry.
        let ends = exits.iter().chain(entries.iter()).map(|&vertex| points[vertex as usize]);
        let axis = longest_axis(Bounds::of(ends.clone()).sides());
        let along = |a: &[f64; 2], b: &[f64; 2]| a[axis].total_cmp(&b[axis]);
        let (first, last) =
            (ends.clone().min_by(along).unwrap_or_default(), ends.clone().max_by(along).unwrap_or_default());
        let tolerance = Bounds::around(points).round_off();
        let is_straight = self.is_flat
            || ends
                .clone()
                .all(|x| turn(first, last, x).abs() <= 4.0 * tolerance * max_norm(sub(last, first)));
        exits.compact_sort_by(|&a, &b| along(&points[a as usize], &points[b as usize]));
        entries.compact_sort_by(|&a, &b| along(&points[a as usize], &points[b as usize]));
        let mut chords = scratch_list!(Edge);
        chords.extend(exits.iter().zip(entries.iter()).map(|(&exit, &entry)| [exit, entry]));

        // Two ends are always in line, but only in a convex polygon is their chord sure to lie inside.
        if matches!(self.course, Course::Gentle | Course::Wild) {
            self.may_leave = !self.stays_inside(&chords, tolerance);
        } else if !is_straight {
            // The chords should cut off the runs of one sign.
            let mut trial = scratch_list!(Edge);
            let fits = |side: usize| {
                self.close_runs(side, &excess, &mut trial) && self.stays_inside(&trial, tolerance)
            };
            if [BELOW, ABOVE].into_iter().any(fits) {
                chords.assign(&trial);
            } else {
                self.may_leave = true;
            }
        }
        for k in 0..chords.len() {
            let [a, b] = chords[k];
            if self.draft.vertices::<2>()[a as usize] != self.draft.vertices::<2>()[b as usize] {
                self.draft.facets.push([a, b], 0, false);
            } else if a != b {
                self.weld([a, b], &mut chords);
            }
        }
    }

    /// Makes one vertex of the ends of a chord without length, so that no later level set can part them.
    #[cold]
    fn weld(&mut self, [a, b]: Edge, chords: &mut [Edge]) {
        let lists = self.pieces.iter_mut().chain(&mut self.lying).chain([&mut self.draft.facets]);
        let corners = lists.flat_map(|edges| edges.corners.iter_mut()).chain(chords.as_flattened_mut());
        corners.filter(|corner| **corner == a.min(b)).for_each(|corner| *corner = a.max(b));
    }

    fn edges_of(&self, side: usize) -> impl Iterator<Item = Edge> {
        self.pieces[side].corners.as_chunks().0.iter().chain(self.lying[side].corners.as_chunks().0).copied()
    }

    /// The chords that close each run of one side's edges on itself. Returns false if the runs branch.
    fn close_runs(&self, side: usize, excess: &[i32], chords: &mut List<Edge>) -> bool {
        let mut next = scratch_list!(Option<u32>);
        next.resize(excess.len(), None);
        if excess.iter().any(|count| count.abs() > 1)
            || self.edges_of(side).any(|[a, b]| next[a as usize].replace(b).is_some())
        {
            return false;
        }
        chords.clear();
        for start in
            (0..excess.len() as u32).filter(|&k| excess[k as usize] == if side == BELOW { -1 } else { 1 })
        {
            let mut end = start;
            while let Some(after) = next[end as usize].take() {
                end = after;
            }
            chords.push(if side == BELOW { [end, start] } else { [start, end] });
        }
        true
    }

    /// Whether both sides, closed by these chords, are polygons that do not cross themselves.
    fn stays_inside(&self, chords: &[Edge], tolerance: f64) -> bool {
        let points = self.draft.vertices::<2>();
        let mut boundary = scratch_list!(Edge);
        [BELOW, ABOVE].into_iter().all(|side| {
            boundary.refill(
                self.edges_of(side)
                    .chain(chords.iter().map(|&[a, b]| if side == BELOW { [a, b] } else { [b, a] })),
            );
            crossing::covers_once(points, &boundary, tolerance)
        })
    }
}
