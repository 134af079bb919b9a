//! A hash table that numbers keys in order of first appearance. Starting afresh costs nothing.

use crate::host::list::List;

#[derive(Clone, Copy, Default)]
struct Slot {
    key: u64,
    number: u32,
    /// The slot is in use if this is the current round.
    round: u32,
}

/// A sparse table has few collisions, each of which is a mispredicted branch.
const LEAST_SLOTS: usize = 512;

const FREE: u32 = u32::MAX;

/// The other ends of some of a vertex's edges, and their numbers.
#[derive(Clone, Copy)]
pub struct Beside {
    others: [u32; 4],
    numbers: [u32; 4],
}

impl Beside {
    pub const EMPTY: Self = Self { others: [FREE; 4], numbers: [0; 4] };
}

#[derive(Default)]
pub struct NumberingTable {
    slots: List<Slot>,
    round: u32,
}

pub struct Numbering<'a> {
    slots: &'a mut [Slot],
    round: u32,
    count: u32,
}

impl NumberingTable {
    /// An empty numbering for at most `most` keys.
    #[inline]
    pub fn start(&mut self, most: usize) -> Numbering<'_> {
        if self.round == u32::MAX {
            self.slots.clear();
            self.round = 0;
        }
        self.round += 1;
        // A large table must stay in the cache, and most keys come twice or more.
        let size = (most + most / 4).max(LEAST_SLOTS);
        Numbering { slots: self.slots.space(size), round: self.round, count: 0 }
    }
}

impl Numbering<'_> {
    #[inline(always)]
    pub fn number(&mut self, key: u64) -> u32 {
        let mut at =
            ((u128::from(key.wrapping_mul(0x9E37_79B9_7F4A_7C15)) * self.slots.len() as u128) >> 64) as usize;
        loop {
            let slot = &mut self.slots[at];
            let fresh = slot.round != self.round;
            if std::hint::select_unpredictable(fresh, key, slot.key) == key {
                let number = std::hint::select_unpredictable(fresh, self.count, slot.number);
                *slot = Slot { key, number, round: self.round };
                self.count += u32::from(fresh);
                return number;
            }
            at = if at + 1 < self.slots.len() { at + 1 } else { 0 };
        }
    }

    /// The number of an edge, whichever way it runs.
    #[inline(always)]
    pub fn edge(&mut self, [a, b]: [u32; 2]) -> u32 {
        self.number(u64::from(a.min(b)) << 32 | u64::from(a.max(b)))
    }

    /// The same, but a vertex's first few edges to lower ones are kept beside it. Neighbours mostly have near
    /// numbers, so a large cell then stays in the cache.
    #[inline(always)]
    pub fn edge_beside(&mut self, [a, b]: [u32; 2], beside: &mut [Beside]) -> u32 {
        let (low, Beside { others, numbers }) = (a.min(b), &mut beside[a.max(b) as usize]);
        let fits =
            (0..4).fold(0u32, |fits, k| fits | u32::from((others[k] == low) | (others[k] == FREE)) << k);
        if fits == 0 {
            return self.edge([a, b]);
        }
        let k = fits.trailing_zeros() as usize;
        let fresh = std::mem::replace(&mut others[k], low) == FREE;
        numbers[k] = std::hint::select_unpredictable(fresh, self.count, numbers[k]);
        self.count += u32::from(fresh);
        numbers[k]
    }

    pub fn count(&self) -> usize {
        self.count as usize
    }
}
