//! A bound on the work, because a few rows or vertices can describe an astronomical number of faces.

use crate::host::error::{Result, ensure};
use crate::host::limits::MAX_CORNERS;

/// A step takes a nanosecond or two. Counting steps, not time, gives every machine the same answer.
const STEPS: u64 = 1 << 29;
const STEPS_PER_ITEM: u64 = 1 << 11;
const SIMPLICES: usize = 1 << 19;

pub struct Budget {
    steps: u64,
    simplices: usize,
}

impl Budget {
    /// For `items` listed vertices or rows. Large input may take the time that is in proportion to it.
    pub fn new(dim: usize, items: usize) -> Self {
        let simplices = (SIMPLICES + items).min(MAX_CORNERS / dim);
        Self { steps: STEPS + STEPS_PER_ITEM * items as u64, simplices }
    }

    pub fn spend(&mut self, steps: usize) -> Result {
        ensure!(
            steps as u64 <= self.steps,
            Limit,
            "the polytope has too many faces: finding them is past the limit of work; divide it into pieces"
        );
        self.steps -= steps as u64;
        Ok(())
    }

    pub fn admit_simplices(&self, count: usize) -> Result {
        let limit = self.simplices;
        ensure!(
            count <= limit,
            Limit,
            "the polytope has too many faces: its boundary is past the limit of {limit} simplices"
        );
        Ok(())
    }
}
