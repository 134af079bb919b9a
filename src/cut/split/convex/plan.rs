//! The facets and the sectors of one side of a convex cut, which follow from its rim with no geometry.

use std::hint::select_unpredictable;

use fearless_simd::{Simd, SimdBase, SimdMask, u8x16};

use super::rim::{Bytes, CutFacets, IS_ABOVE, MOST_FACETS, MOST_VERTICES, RUN, run_at};
use crate::cut::split::BELOW;
use crate::host::simd::dispatch;
use crate::index::loops::{Face, edges};
use crate::region::Cell;

/// The parent's vertices are followed by the crossings, and by the hub of a cut that is bent.
pub const FIRST_CROSSING: usize = MOST_VERTICES;
pub const MOST_POINTS: usize = 2 * MOST_VERTICES;

/// A side has fewer triangles than corners.
const MOST_SECTORS: usize = u8::MAX as usize;

/// How the rim is spanned.
#[derive(Clone, Copy, PartialEq)]
pub enum Cap {
    Flat,
    /// By the fan from a hub.
    Bent,
    /// The same, with that hub as the apex. It sees all of both sides, but needs more sectors than most vertices.
    SweptFromHub,
}

/// Its lists run on past their counts, so that they can be copied in blocks.
#[derive(Clone, Copy)]
pub struct SidePlan<'a> {
    /// Which point each vertex is.
    pub points: &'a [u8],
    pub facets: &'a [Face],
    pub corners: &'a [u8],
    /// As many corners for each as there are dimensions.
    pub sectors: &'a [u8],
    /// Of the points, the facets, the corners and the sectors.
    pub counts: [u8; 4],
    pub apex: u8,
}

pub struct Planner {
    points: [u8; MOST_POINTS],
    facets: [Face; MOST_FACETS + RUN],
    corners: Bytes,
    /// For each corner, the triangles of its facet.
    triangles: Bytes,
    sectors: [u8; 3 * (MOST_SECTORS + RUN)],
}

impl Default for Planner {
    fn default() -> Self {
        Self {
            points: [0; _],
            facets: [Face::default(); _],
            corners: [0; _],
            triangles: [0; _],
            sectors: [0; _],
        }
    }
}

/// The corners of the triangles that sweep a facet from its first corner.
const TRIANGLES: [[u8; RUN]; 3] = {
    let (mut places, mut k) = ([[0; RUN]; 3], 0);
    while k < 3 * (RUN - 2) {
        places[k / RUN][k % RUN] = if k % 3 == 0 { 0 } else { (k / 3 + k % 3) as u8 };
        k += 1;
    }
    places
};

impl Planner {
    #[inline(always)]
    pub fn plan(&mut self, rim: &CutFacets, parent: &Cell, side: usize, cap: Cap) -> SidePlan<'_> {
        let (counts, apex) = self.fill(rim, parent, side, cap);
        let Self { points, facets, corners, sectors, .. } = self;
        SidePlan { points, facets, corners, sectors, counts, apex }
    }

    #[inline(never)]
    fn fill(&mut self, rim: &CutFacets, parent: &Cell, side: usize, cap: Cap) -> ([u8; 4], u8) {
        let (n_kept, kept) = (rim.counts[side], &rim.vertices[side * usize::from(IS_ABOVE)..]);
        let hub = n_kept + rim.crossings.len as u8;
        self.points[..MOST_VERTICES].copy_from_slice(&kept[..MOST_VERTICES]);
        let added: [u8; 2 * RUN] = std::array::from_fn(|k| (FIRST_CROSSING + k) as u8);
        self.points[usize::from(n_kept) % MOST_VERTICES..][..2 * RUN].copy_from_slice(&added);
        if parent.dim == 2 {
            let [n_edges, n_sectors] = self.list_edges(rim, parent, side);
            return ([hub, n_edges, 2 * n_edges, n_sectors], self.corners[0]);
        }
        dispatch!(simd => {
            let pieces = self.list_pieces(simd, rim, parent, side);
            let (n_facets, n_corners) = self.span(simd, rim, side, cap, parent.n_parts as u32, pieces);
            let apex = if cap == Cap::SweptFromHub { hub } else { self.busiest_vertex(n_corners) };
            let n_sectors = self.sweep(simd, n_facets, apex);
            ([hub + u8::from(cap != Cap::Flat), n_facets as u8, n_corners, n_sectors as u8], apex)
        })
    }

    /// Lists a polygon's edges and then the chord, and sweeps them from the first corner. Returns how many each are.
    fn list_edges(&mut self, rim: &CutFacets, parent: &Cell, side: usize) -> [u8; 2] {
        let (n_kept, mut count) = (rim.counts[side], 0);
        let is_own = |code: u8| usize::from(code >= IS_ABOVE) == side;
        let mut add = |ends: [u8; 2], like: &Face, is_kept: bool| {
            self.corners.as_chunks_mut().0[count] = ends;
            self.facets[count] = Face { start: 2 * count as u32, end: 2 * count as u32 + 2, ..*like };
            count += usize::from(is_kept);
        };
        for ((codes, facet), whole) in
            rim.codes.as_chunks::<2>().0.iter().zip(&rim.facets).zip(&parent.facets.faces)
        {
            let ends = codes
                .map(|code| select_unpredictable(is_own(code), code & !IS_ABOVE, n_kept + facet.exits[0]));
            add(ends, whole, is_own(codes[0]) | is_own(codes[1]));
        }
        let chord = [side, 1 - side].map(|end| n_kept + rim.crossings.order[end]);
        add(chord, &Face { part: parent.n_parts as u32, ..Face::default() }, true);
        let mut n_sectors = 0;
        for &ends in &self.corners.as_chunks::<2>().0[..count] {
            self.sectors.as_chunks_mut().0[n_sectors] = ends;
            n_sectors += usize::from((ends[0] != self.corners[0]) & (ends[1] != self.corners[0]));
        }
        [count as u8, n_sectors as u8]
    }

    /// Lists the side's share of each facet, as the general path does. Returns the facets and the corners so far.
    #[inline(always)]
    fn list_pieces<S: Simd>(&mut self, simd: S, rim: &CutFacets, parent: &Cell, side: usize) -> (usize, u8) {
        let (n_kept, mut count, mut start) = (rim.counts[side], 0, 0u8);
        for (facet, whole) in rim.facets.iter().zip(&parent.facets.faces) {
            let (first, kept) = (facet.firsts[side], facet.counts[side]);
            put(&mut self.corners, start.into(), run_at(simd, &rim.codes, facet.start + first) & !IS_ABOVE);
            let wrapped = usize::from(start) + usize::from(facet.len - first) % RUN;
            put(&mut self.corners, wrapped, run_at(simd, &rim.codes, facet.start) & !IS_ABOVE);
            let exits = [n_kept + facet.exits[side], n_kept + facet.exits[1 - side]];
            self.corners[usize::from(start + kept)..][..2].copy_from_slice(&exits);
            let len = kept + 2 * u8::from((kept != 0) & (kept != facet.len));
            put(&mut self.triangles, start.into(), u8x16::splat(simd, len.wrapping_sub(2)));
            self.facets[count % self.facets.len()] =
                Face { start: start.into(), end: (start + len).into(), ..*whole };
            (count, start) = (count + usize::from(kept != 0), start + len);
        }
        (count, start)
    }

    /// Adds the facets of the cut, which face out of the side below.
    #[inline(always)]
    fn span<S: Simd>(
        &mut self,
        simd: S,
        rim: &CutFacets,
        side: usize,
        cap: Cap,
        part: u32,
        so_far: (usize, u8),
    ) -> (usize, u8) {
        let ((mut count, mut start), n_kept, len) = (so_far, rim.counts[side], rim.crossings.len as u8);
        let mut ring = u8x16::load_array(simd, rim.crossings.order) + n_kept;
        if cap == Cap::Flat {
            if side != BELOW {
                let backward = u8x16::splat(simd, len) - u8x16::from_fn(simd, |k| k as u8);
                ring = ring
                    .swizzle_dyn(backward & u8x16::from_fn(simd, |k| if k == 0 { 0 } else { RUN as u8 - 1 }));
            }
            put(&mut self.corners, start.into(), ring);
            put(&mut self.triangles, start.into(), u8x16::splat(simd, len - 2));
            self.facets[count] = Face { start: start.into(), end: (start + len).into(), part, flat: true };
            return (count + 1, start + len);
        }
        self.triangles[start.into()..][..3 * RUN].fill(1);
        for [a, b] in edges(&ring.to_array()[..len.into()]) {
            let hub = n_kept + len;
            self.corners[start.into()..][..3].copy_from_slice(&if side == BELOW {
                [hub, a, b]
            } else {
                [hub, b, a]
            });
            self.facets[count] = Face { start: start.into(), end: (start + 3).into(), part, flat: false };
            (count, start) = (count + 1, start + 3);
        }
        (count, start)
    }

    /// The vertex whose own facets hold the most triangles. Of several it is the first to be named in all its facets,
    /// so that the numbering of the vertices does not matter.
    #[inline(always)]
    fn busiest_vertex(&self, n_corners: u8) -> u8 {
        let (mut scores, mut best, mut busiest) = ([0u8; MOST_POINTS], 0, 0);
        for (&corner, &count) in self.corners[..n_corners.into()].iter().zip(&self.triangles) {
            let score = &mut scores[usize::from(corner) % MOST_POINTS];
            *score += count;
            (busiest, best) = (select_unpredictable(*score > best, corner, busiest), best.max(*score));
        }
        busiest
    }

    /// Lists the triangles of the facets that do not hold the apex, and returns their number.
    #[inline(always)]
    fn sweep<S: Simd>(&mut self, simd: S, n_facets: usize, apex: u8) -> usize {
        let mut count = 0;
        for facet in &self.facets[..n_facets] {
            let (run, len) = (run_at(simd, &self.corners, facet.start as u8), facet.end - facet.start);
            let room = &mut self.sectors[3 * count..][..3 * RUN];
            for (room, places) in room.as_chunks_mut().0.iter_mut().zip(TRIANGLES) {
                run.swizzle_dyn(u8x16::load_array(simd, places)).store_array(room);
            }
            let holds = (run.simd_eq(apex).to_bitmask() as u32).trailing_zeros() < len;
            count += select_unpredictable(holds, 0, len as usize - 2);
        }
        count
    }
}

#[inline(always)]
fn put<S: Simd>(bytes: &mut Bytes, start: usize, run: u8x16<S>) {
    run.store_slice(&mut bytes[start..][..RUN]);
}
