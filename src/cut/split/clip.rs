//! Shares the facets of a cell between the two sides.

use super::simplex::{crosses, side_of, zero_between};
use super::window::Chord;
use super::{ABOVE, BELOW, Cut};
use crate::host::list::List;
use crate::host::scratch::scratch;
use crate::index::loops::{Face, Loops, edges};
use crate::index::numbering::{Numbering, NumberingTable};
use crate::math::vector::{dot, greater, lesser, sub, unit};
use crate::planar::Edge;
use crate::planar::chain::cancel_opposites;
use crate::region::{Cell, facet_normal};

impl Cut {
    #[inline(always)]
    fn add_crossing<const D: usize>(&mut self, edge: Edge, values: &[f64]) -> u32 {
        let (edge, t) = zero_between(edge.map(|end| (end, values[end as usize])));
        self.draft.add_between::<D>(edge, t)
    }

    /// The vertex on an edge of a polyhedron, which the first facet to ask for it adds.
    #[inline(always)]
    fn crossing(&mut self, edge: Edge, values: &[f64], crossings: &mut Numbering) -> u32 {
        let vertex = values.len() as u32 + crossings.edge(edge);
        if vertex as usize == self.draft.coords.len() / 3 {
            self.add_crossing::<3>(edge, values);
        }
        vertex
    }

    /// Keeps a facet that has no values of both signs. `low` and `high` are the least and the greatest.
    #[inline(always)]
    fn keep_whole<const D: usize>(
        &mut self,
        parent: &Cell,
        facet: &Face,
        corners: &[u32],
        values: &[f64],
        [low, high]: [f64; 2],
    ) {
        let owner = match (low == high && low == 0.0).then(|| side_behind::<D>(parent, corners, values)) {
            Some(Some(side)) => &mut self.lying[side],
            _ => &mut self.pieces[side_of(low)],
        };
        owner.corners.extend_from_slice(corners);
        owner.close(facet.part, facet.flat);
    }

    pub(super) fn clip_edges(&mut self, parent: &Cell, values: &[f64]) {
        for (edge, ends) in parent.facets.iter() {
            let (a, b) = (ends[0], ends[1]);
            let (at_a, at_b) = (values[a as usize], values[b as usize]);
            if crosses(at_a, at_b) {
                let middle = self.add_crossing::<2>([a, b], values);
                self.pieces[side_of(at_a)].push([a, middle], edge.part, edge.flat);
                self.pieces[side_of(at_b)].push([middle, b], edge.part, edge.flat);
            } else {
                self.keep_whole::<2>(parent, edge, ends, values, [lesser(at_a, at_b), greater(at_a, at_b)]);
            }
        }
    }

    pub(super) fn clip_facets(&mut self, parent: &Cell, facets: &Loops, values: &[f64]) {
        let mut work = scratch!((NumberingTable, List<(u32, f64)>, List<Chord>));
        let (table, ring, chords) = &mut *work;
        let has_zero = values.contains(&0.0);
        chords.clear();
        let mut crossings = table.start(facets.corners.len());
        for (facet, corners) in facets.iter().filter(|(_, corners)| corners.len() >= 3) {
            if !has_zero && self.clip_window(facets, facet, values, chords) {
                continue;
            }
            let own = corners.iter().map(|&corner| values[corner as usize]);
            let [low, high] =
                own.fold([f64::MAX, f64::MIN], |[low, high], x| [lesser(low, x), greater(high, x)]);
            if !crosses(low, high) {
                self.keep_whole::<3>(parent, facet, corners, values, [low, high]);
                continue;
            }
            ring.clear();
            for [a, b] in edges(corners) {
                ring.push((a, values[a as usize]));
                if crosses(values[a as usize], values[b as usize]) {
                    ring.push((self.crossing([a, b], values, &mut crossings), 0.0));
                }
            }
            self.divide(facet, ring, side_of(low + high));
        }
        // An edge leaves the side below in just one of its facets, so the first pass mostly finds new ones.
        for side in [BELOW, ABOVE] {
            for chord in chords.iter() {
                let vertex = self.crossing(chord.exits[side], values, &mut crossings);
                self.pieces[side].corners[chord.places[side]] = vertex;
                self.pieces[1 - side].corners[chord.places[1 - side] + 1] = vertex;
            }
        }
        let corners = &self.pieces[BELOW].corners;
        self.rim.extend(chords.iter().map(|chord| [1, 0].map(|k| corners[chord.places[BELOW] + k])));
        if has_zero {
            self.find_rim(|&vertex| values.get(vertex as usize).is_none_or(|&value| value == 0.0));
        }
    }

    /// Divides a convex ring whose sign changes only at zeros. If it changes more than twice, the `middle`
    /// side stays in one piece, and each run of the other sign is cut off by a chord.
    #[inline(always)]
    fn divide(&mut self, facet: &Face, ring: &[(u32, f64)], middle: usize) {
        let (outer, sign) = (1 - middle, if middle == BELOW { 1.0 } else { -1.0 });
        let is_outer = |k: usize| sign * ring[k].1 > 0.0;
        let next = |k: usize| if k + 1 < ring.len() { k + 1 } else { 0 };
        for start in (0..ring.len()).filter(|&k| !is_outer(k)) {
            self.pieces[middle].corners.push(ring[start].0);
            let mut end = next(start);
            if is_outer(end) {
                let run = &mut self.pieces[outer];
                run.corners.push(ring[start].0);
                while is_outer(end) {
                    run.corners.push(ring[end].0);
                    end = next(end);
                }
                run.push([ring[end].0], facet.part, facet.flat);
                self.rim.push(if outer == BELOW {
                    [ring[start].0, ring[end].0]
                } else {
                    [ring[end].0, ring[start].0]
                });
            }
        }
        self.pieces[middle].close(facet.part, facet.flat);
    }

    /// Where the cut runs through vertices, its rim also has edges of the cell. Those that have the side
    /// below on both hands cancel.
    pub(super) fn find_rim(&mut self, in_cut: impl Fn(&u32) -> bool) {
        self.rim.clear();
        for (_, corners) in self.pieces[BELOW].iter().chain(self.lying[BELOW].iter()) {
            self.rim.extend(edges(corners).filter(|edge| edge.iter().all(&in_cut)).map(|[a, b]| [b, a]));
        }
        cancel_opposites(&mut self.rim);
    }
}

/// The side that has volume behind a facet whose values are all zero; `None` if no value is anything else.
#[cold]
fn side_behind<const D: usize>(parent: &Cell, corners: &[u32], values: &[f64]) -> Option<usize> {
    match (values.iter().any(|&value| value < 0.0), values.iter().any(|&value| value > 0.0)) {
        (false, false) => return None,
        (true, false) => return Some(BELOW),
        (false, true) => return Some(ABOVE),
        (true, true) => {}
    }
    // If the values are linear, each is the same multiple of its vertex's depth.
    let vertices = parent.vertices::<D>();
    let (normal, origin) = (unit(facet_normal(vertices, corners)), vertices[corners[0] as usize]);
    let largest = values.iter().fold(0.0, |most, value| greater(most, value.abs()));
    let trend: f64 =
        vertices.iter().zip(values).map(|(&x, value)| value / largest * dot(normal, sub(origin, x))).sum();
    Some(side_of(trend * parent.measure().signum()))
}
