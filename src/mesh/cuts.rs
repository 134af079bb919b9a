//! Rules for cells that smooth level sets cut.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

use super::Mesh;
use crate::host::error::Result;
use crate::host::list::List;
use crate::level_set::cut::check_options;
use crate::level_set::given::LevelSet;
use crate::rule::Rule;
use crate::rule::cut::{Output, add_cell, parts_per_cell, refill_both};
use crate::sweep::Options;
use crate::sweep::points::Points;
use crate::sweep::sink::Sink;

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
            // Each job fills buffers of its own, and these are then joined.
            let starts = range.clone().step_by(size);
            let emptied = |_| outputs.each_ref().map(|own| own.as_ref().map(|own| own.points.emptied()));
            let mut buffers: List<[Option<Points>; 2]> = starts.clone().map(emptied).collect();
            let (totals, per_cell) = ([0, 0].map(AtomicU64::new), parts_per_cell(level_sets));
            let mut counts =
                outputs.each_mut().map(|own| own.as_mut().map(|own| std::mem::take(&mut own.counts)));
            let jobs = starts.zip(buffers.iter_mut()).map(|(start, buffers)| {
                let (cells, mut k) = (start..range.end.min(start + size), 0);
                let own = buffers.each_mut().map(|points| {
                    k += 1;
                    let counts = counts[k - 1].as_mut()?.split_off_mut(..cells.len() * per_cell[k - 1])?;
                    Some(Output { points: points.as_mut()?, counts })
                });
                (cells, own)
            });
            self.threads.run(jobs, |(cells, mut own)| {
                cells.into_iter().try_for_each(|position| add(position, &mut own))?;
                own.iter()
                    .zip(&totals)
                    .filter_map(|(own, total)| Some((&own.as_ref()?.points, total)))
                    .try_for_each(|(points, total)| {
                        points.check_limit(
                            total.fetch_add(points.len() as u64, Ordering::Relaxed) + points.len() as u64,
                        )
                    })
            })?;
            for (k, output) in outputs.iter_mut().enumerate().filter_map(|(k, own)| Some((k, own.as_mut()?)))
            {
                output.points.admit(totals[k].load(Ordering::Relaxed))?;
                buffers.iter_mut().filter_map(|own| own[k].take()).for_each(|own| output.points.append(&own));
            }
            Ok(())
        })
    }
}
