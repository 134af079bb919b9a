//! Rules with a part for each cell, and the sharing of any parts among threads.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

use super::Mesh;
use crate::host::error::Result;
use crate::host::list::List;
use crate::rule::{Layout, Rule, scheme};
use crate::sweep::Options;
use crate::sweep::points::Points;
use crate::sweep::sink::{Counter, Sink};

/// The parts that pay for starting a thread, if they are cheap enough to count and if not.
pub(super) const GRAIN: usize = 128;
const DEAR_GRAIN: usize = 8;

impl Mesh {
    #[inline]
    pub fn cell_rules(&self, range: Range<usize>, options: &Options, rule: &mut Rule) -> Result {
        let layout = Layout {
            dim: self.dim,
            with_normals: false,
            n_parts: range.len(),
            countable: options.is_countable(),
        };
        self.build(rule, layout, options, |k, sink| {
            let position = range.start + k;
            scheme::volume((&*self.stream(position)).into(), options, sink)
                .map_err(self.conventions.blame("cell", position))
        })
    }

    #[inline]
    pub(super) fn build(
        &self,
        rule: &mut Rule,
        layout: Layout,
        options: &Options,
        sweep: impl Fn(usize, &mut dyn Sink) -> Result + Sync,
    ) -> Result {
        let size = self.threads.job_size(layout.n_parts, if layout.countable { GRAIN } else { DEAR_GRAIN });
        if size >= layout.n_parts {
            return rule.build_parts(layout, options, &sweep);
        }
        if !layout.countable {
            return rule
                .refill(layout, options, |points, offsets| self.build_apart(points, offsets, size, &sweep));
        }
        // The points are counted first, so that each thread can write straight to their place.
        rule.refill(layout, options, |points, offsets| {
            self.threads.for_each_row(&mut offsets[1..], 1, 8 * GRAIN, |part, count| {
                let mut counter = Counter::default();
                sweep(part, &mut counter)?;
                count[0] = counter.0.try_into().unwrap_or(i64::MAX);
                Ok(())
            })?;
            (1..offsets.len())
                .for_each(|part| offsets[part] = offsets[part].saturating_add(offsets[part - 1]));
            let total = offsets[layout.n_parts];
            points.admit(total as u64)?;
            let mut rest = points.window(total as usize);
            let jobs = (0..layout.n_parts).step_by(size).map(|start| {
                let end = layout.n_parts.min(start + size);
                (start..end, rest.take((offsets[end] - offsets[start]) as usize))
            });
            self.threads
                .run(jobs, |(mut parts, mut window)| parts.try_for_each(|part| sweep(part, &mut window)))
        })
    }

    /// Each job of `size` parts fills a buffer of its own, and these are then joined.
    fn build_apart(
        &self,
        points: &mut Points,
        offsets: &mut [i64],
        size: usize,
        sweep: &(impl Fn(usize, &mut dyn Sink) -> Result + Sync),
    ) -> Result {
        let mut buffers: List<Points> = offsets[1..].chunks(size).map(|_| points.emptied()).collect();
        let total = AtomicU64::new(0);
        self.threads.run(
            buffers.iter_mut().zip(offsets[1..].chunks_mut(size)).enumerate(),
            |(job, (buffer, counts))| {
                counts.iter_mut().enumerate().try_for_each(|(k, count)| {
                    let before = buffer.len();
                    sweep(job * size + k, buffer)?;
                    *count = (buffer.len() - before) as i64;
                    points.check_limit(total.fetch_add(*count as u64, Ordering::Relaxed) + *count as u64)
                })
            },
        )?;
        (1..offsets.len()).for_each(|part| offsets[part] += offsets[part - 1]);
        points.admit(total.into_inner())?;
        buffers.iter_mut().for_each(|buffer| points.append(&std::mem::take(buffer)));
        Ok(())
    }
}
