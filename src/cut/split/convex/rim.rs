//! Where a cut meets the facets of a small convex cell, from the signs at its vertices alone.
//!
//! Numbers are bytes, so that a facet is one vector and no step branches on its signs or its length.

use fearless_simd::{Simd, SimdBase, SimdMask, u8x16};

use crate::cut::split::{ABOVE, BELOW};
use crate::host::simd::dispatch;
use crate::index::loops::Loops;
use crate::region::Cell;

/// A set of vertices is the bits of a word.
pub const MOST_VERTICES: usize = 64;
pub const MOST_FACETS: usize = 48;
/// The corners of a vector. A facet has fewer, since it may gain one, and the rim has no more.
pub const RUN: usize = 16;
/// A byte then counts the corners of a side, which gains up to four for each crossing.
const MOST_CORNERS: usize = u8::MAX as usize - 4 * RUN;

/// The bit that marks the code of a vertex above. The rest is its number in its side.
pub const IS_ABOVE: u8 = 0x80;

/// Bytes that any byte can index, with room to read or write a few vectors from there.
pub type Bytes = [u8; 256 + 3 * RUN];

#[derive(Clone, Copy, Default)]
pub struct Facet {
    pub start: u8,
    pub len: u8,
    /// Where the corners of each side begin, and how many they are.
    pub firsts: [u8; 2],
    pub counts: [u8; 2],
    /// If it is cut, the crossing at which it leaves each side.
    pub exits: [u8; 2],
}

pub struct CutFacets {
    /// The code of each corner of the facets.
    pub codes: Bytes,
    /// The vertex that has each code, and how many each side has.
    pub vertices: Bytes,
    pub counts: [u8; 2],
    pub facets: [Facet; MOST_FACETS],
    pub crossings: Crossings,
    /// The crossing on the edge between two vertices, unless it is left from an earlier cut.
    between: [[u8; MOST_VERTICES]; MOST_VERTICES],
}

/// The edges that are cut.
#[derive(Clone, Copy, Default)]
pub struct Crossings {
    pub len: usize,
    /// The vertices below and above.
    pub ends: [[u8; 2]; RUN],
    /// Their order round the rim, which is counter-clockwise from above.
    pub order: [u8; RUN],
}

impl Default for CutFacets {
    fn default() -> Self {
        Self {
            codes: [0; _],
            vertices: [0; _],
            counts: [0; 2],
            facets: [Facet::default(); _],
            crossings: Crossings::default(),
            between: [[0; _]; _],
        }
    }
}

#[inline(always)]
pub fn run_at<S: Simd>(simd: S, bytes: &Bytes, start: u8) -> u8x16<S> {
    u8x16::from_slice(simd, &bytes[start.into()..][..RUN])
}

impl CutFacets {
    /// `above` holds the vertices that are above. Returns whether the facets are small enough, and the rim is one loop
    /// that passes through each at most once.
    #[inline(never)]
    pub fn find(&mut self, cell: &Cell, above: u64) -> bool {
        let facets = &cell.facets;
        if facets.faces.len() > MOST_FACETS || facets.corners.len() > MOST_CORNERS {
            return false;
        }
        if cell.dim == 2 {
            self.encode(facets, cell.vertices::<2>().len(), above);
            return self.find_chord(facets.faces.len());
        }
        dispatch!(simd => {
            self.encode(facets, cell.vertices::<3>().len(), above);
            self.trace(simd, facets)
        })
    }

    #[inline(always)]
    fn encode(&mut self, facets: &Loops, n_vertices: usize, above: u64) {
        let (mut code_of, mut n_above) = ([0; MOST_VERTICES], 0);
        for (vertex, code) in (0..n_vertices as u8).zip(&mut code_of) {
            let is_above = (above >> vertex & 1) as u8;
            *code = std::hint::select_unpredictable(is_above == 1, IS_ABOVE | n_above, vertex - n_above);
            self.vertices[usize::from(*code)] = vertex;
            n_above += is_above;
        }
        self.counts = [n_vertices as u8 - n_above, n_above];
        for (code, &corner) in self.codes.iter_mut().zip(&facets.corners) {
            *code = code_of[corner as usize % MOST_VERTICES];
        }
    }

    /// The rim of a polygon is the crossing at which it leaves the side below, and the one at which it comes back.
    fn find_chord(&mut self, n_edges: usize) -> bool {
        let (mut n_cut, mut n_exits) = (0, 0);
        for (facet, &[from, to]) in self.facets.iter_mut().zip(self.codes.as_chunks().0).take(n_edges) {
            if (from ^ to) & IS_ABOVE != 0 {
                self.crossings.ends[n_cut % RUN] =
                    [from.min(to), from.max(to)].map(|code| self.vertices[usize::from(code)]);
                (self.crossings.order[usize::from(from > to)], facet.exits[0]) = (n_cut as u8, n_cut as u8);
                (n_cut, n_exits) = (n_cut + 1, n_exits + usize::from(from < to));
            }
        }
        self.crossings.len = n_cut;
        (n_cut, n_exits) == (2, 1)
    }

    #[inline(always)]
    fn trace<S: Simd>(&mut self, simd: S, facets: &Loops) -> bool {
        // Crossing k is where the k-th facet that is cut leaves the side below.
        let (mut cut, mut n_cut, mut is_simple) = ([0; MOST_FACETS], 0, true);
        for ((facet, face), k) in self.facets.iter_mut().zip(&facets.faces).zip(0..) {
            let (start, len) = (face.start as u8, face.end - face.start);
            if !(3..RUN as u32).contains(&len) {
                return false;
            }
            let own = (1 << len) - 1;
            let high = run_at(simd, &self.codes, start).simd_ge(IS_ABOVE).to_bitmask() as u32 & own;
            let after_high = (high << 1 | high >> (len - 1)) & own;
            let (sinks, rises) = (after_high & !high, high & !after_high);
            is_simple &= sinks & sinks.wrapping_sub(1) == 0;
            // An uncut facet starts where it did.
            let firsts = [(sinks.trailing_zeros() % 32) as u8, (rises.trailing_zeros() % 32) as u8];
            let counts = [(len - high.count_ones()) as u8, high.count_ones() as u8];
            *facet = Facet { start, len: len as u8, firsts, counts, exits: [n_cut as u8, 0] };
            cut[n_cut % MOST_FACETS] = k;
            n_cut += usize::from(sinks != 0);
        }
        self.crossings.len = n_cut;
        is_simple && (3..=RUN).contains(&n_cut) && self.join(&cut[..n_cut])
    }

    /// The ends of the edge by which a facet comes to a side: the vertex before, and the first one there.
    #[inline(always)]
    fn entry(&self, facet: &Facet, side: usize) -> [u8; 2] {
        let first = facet.firsts[side];
        let before = std::hint::select_unpredictable(first == 0, facet.len, first) - 1;
        let vertex = |place: u8| self.vertices[usize::from(self.codes[usize::from(facet.start + place)])];
        [vertex(before), vertex(first)]
    }

    /// Finds the two facets at each crossing, and follows them round the rim.
    #[inline(always)]
    fn join(&mut self, cut: &[u8]) -> bool {
        let slot = |vertex: u8| usize::from(vertex) % MOST_VERTICES;
        for (k, &facet) in cut.iter().enumerate() {
            let [below, above] = self.entry(&self.facets[usize::from(facet)], ABOVE);
            (self.crossings.ends[k], self.between[slot(below)][slot(above)]) = ([below, above], k as u8);
        }
        let (mut next, mut met, mut is_closed) = ([0; RUN], 0u32, true);
        for (k, &facet) in cut.iter().enumerate() {
            let [above, below] = self.entry(&self.facets[usize::from(facet)], BELOW);
            let crossing = usize::from(self.between[slot(below)][slot(above)]) % RUN;
            is_closed &= self.crossings.ends[crossing] == [below, above];
            (self.facets[usize::from(facet)].exits[ABOVE], next[crossing]) = (crossing as u8, k as u8);
            met |= 1 << crossing;
        }
        let (mut crossing, mut visited) = (self.facets[usize::from(cut[0])].exits[ABOVE], 0u32);
        for place in &mut self.crossings.order[..cut.len()] {
            (*place, visited) = (crossing, visited | 1 << crossing);
            crossing = next[usize::from(crossing) % RUN];
        }
        is_closed && met == (1 << cut.len()) - 1 && visited == met
    }
}
