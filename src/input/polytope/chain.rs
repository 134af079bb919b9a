//! Pairs the simplices of a boundary along their sides, and makes neighbours agree in orientation.

use crate::host::limits::MAX_DIM;
use crate::host::list::List;
use crate::host::scratch::scratch_list;
use crate::index::loops::Loops;
use crate::index::sort::CompactSort;

const NONE: u32 = u32::MAX;

/// A simplex of any rank with ascending corners, counted `count` times in that orientation.
#[derive(Clone, Copy)]
pub struct Term {
    pub corners: [u32; MAX_DIM],
    pub count: i32,
    pub part: u32,
}

impl Term {
    /// The side of a simplex that lacks corner `k`, with the orientation that it inherits.
    pub fn side(corners: &[u32], k: usize, count: i32, part: u32) -> Self {
        let corners = std::array::from_fn(|j| corners.get(j + usize::from(j >= k)).copied().unwrap_or(0));
        Self { corners, count: if k.is_multiple_of(2) { count } else { -count }, part }
    }
}

/// A side is numbered as the corner that it lacks. A patch is joined by sides that just two simplices share.
#[derive(Default)]
pub struct Chain {
    /// For each simplex, whether to turn it over.
    pub reversed: List<bool>,
    /// The simplices, patch by patch.
    pub patches: Loops,
    /// The sides, sorted by a 64-bit hash of their corners.
    sides: List<(u64, u32)>,
    partners: List<u32>,
    seen: List<bool>,
}

/// The output function of SplitMix64.
pub fn scramble(x: u64) -> u64 {
    let x = x.wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let x = (x ^ x >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let x = (x ^ x >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    x ^ x >> 31
}

impl Chain {
    /// The simplices have `dim` ascending corners each.
    pub fn join(&mut self, dim: usize, simplices: &Loops) {
        self.sides.clear();
        for (simplex, corners) in simplices.iter() {
            let whole = corners.iter().fold(0, |hash, &corner| hash ^ scramble(corner.into()));
            self.sides.extend(
                corners.iter().zip(simplex.start..).map(|(&v, side)| (whole ^ scramble(v.into()), side)),
            );
        }
        self.sides.quicksort();
        self.partners.reset(self.sides.len(), NONE);
        for uses in self.sides.chunk_by(|a, b| a.0 == b.0) {
            if let [(_, a), (_, b)] = *uses {
                (self.partners[a as usize], self.partners[b as usize]) = (b, a);
            }
        }
        self.reversed.reset(simplices.faces.len(), false);
        self.seen.reset(simplices.faces.len(), false);
        self.patches.clear();
        for seed in 0..simplices.faces.len() {
            if !self.seen[seed] {
                self.grow_patch(dim, seed);
            }
        }
    }

    fn grow_patch(&mut self, dim: usize, seed: usize) {
        let mut done = self.patches.corners.len();
        self.patches.corners.push(seed as u32);
        self.seen[seed] = true;
        while let Some(&own) = self.patches.corners.get(done) {
            for k in 0..dim {
                let partner = self.partners[own as usize * dim + k];
                let (other, j) = (partner as usize / dim, partner as usize % dim);
                if partner != NONE && !std::mem::replace(&mut self.seen[other], true) {
                    self.reversed[other] = self.reversed[own as usize] ^ (k % 2 == j % 2);
                    self.patches.corners.push(other as u32);
                }
            }
            done += 1;
        }
        self.patches.close(0, true);
    }

    /// Fills `uses` with the hash and the patch of each side that has no partner.
    pub fn junctions(&self, dim: usize, uses: &mut List<(u64, u32)>) {
        let mut patch_of = scratch_list!(u32);
        patch_of.resize(self.reversed.len(), 0);
        for ((_, members), patch) in self.patches.iter().zip(0..) {
            members.iter().for_each(|&simplex| patch_of[simplex as usize] = patch);
        }
        let single = self.sides.iter().filter(|&&(_, side)| self.partners[side as usize] == NONE);
        uses.refill(single.map(|&(hash, side)| (hash, patch_of[side as usize / dim])));
    }

    /// Fills `loose` with the sides whose uses do not cancel: the boundary of the boundary.
    pub fn loose_sides(&self, dim: usize, simplices: &Loops, loose: &mut List<Term>) {
        let place = |side: u32| (side as usize / dim, side as usize % dim);
        let sign = |(simplex, k): (usize, usize)| if self.reversed[simplex] == (k % 2 == 1) { 1 } else { -1 };
        loose.clear();
        for uses in self.sides.chunk_by(|a, b| a.0 == b.0) {
            let count = uses.iter().map(|&(_, side)| sign(place(side))).sum();
            if count != 0 {
                let (simplex, k) = place(uses[0].1);
                let simplex = &simplices.faces[simplex];
                loose.push(Term { count, ..Term::side(simplices.of(simplex), k, 1, simplex.part) });
            }
        }
    }
}
