//! Rules for cells that smooth level sets cut.

use std::ops::Range;

use super::Mesh;
use crate::host::error::Result;
use crate::level_set::cut::check_options;
use crate::level_set::given::LevelSet;
use crate::rule::Rule;
use crate::rule::cut::{add_cell, refill_both};
use crate::rule::output::Output;
use crate::sweep::Options;

/// The cells that pay for starting a thread, if a few of them are cut.
const GRAIN: usize = 16;

impl Mesh {
    pub fn cut_rules(
        &self,
        range: Range<usize>,
        level_sets: &[LevelSet],
        options: &Options,
        rules: [Option<&mut Rule>; 2],
    ) -> Result {
        check_options(self.dim, options)?;
        let add = |position: usize, outputs: &mut [Option<Output>; 2]| {
            let number = (position + self.conventions.base as usize) as i32;
            add_cell(&self.stream(position), number, level_sets, options, outputs)
                .map_err(self.conventions.blame("cell", position))
        };
        let size = self.threads.job_size(range.len(), GRAIN);
        refill_both(rules, (self.dim, range.len()), level_sets, options, |mut outputs| {
            if size >= range.len() {
                return range.into_iter().try_for_each(|position| add(position, &mut outputs));
            }
            self.build_apart(outputs, range.len(), size, &|k, own| add(range.start + k, own))
        })
    }
}
