//! Rules with a part for each cell, and the sharing of any parts among threads.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

use super::Mesh;
use crate::host::error::Result;
use crate::host::list::List;
use crate::rule::output::{Output, refill};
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
            return refill(Some(rule), layout, options, |output| {
                self.build_apart([output, None], layout.n_parts, size, &|part, outputs| {
                    outputs
                        .iter_mut()
                        .flatten()
                        .try_for_each(|own| own.add_part(|points| sweep(part, points)))
                })
            });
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

    /// Fills one or two rules that have the same number of parts for each of `n_items`. Each job of `size` items has
    /// buffers of its own, and these are then joined.
    pub(super) fn build_apart(
        &self,
        mut outputs: [Option<Output>; 2],
        n_items: usize,
        size: usize,
        add: &(dyn Fn(usize, &mut [Option<Output>; 2]) -> Result + Sync),
    ) -> Result {
        let starts = (0..n_items).step_by(size);
        let emptied = |_| outputs.each_ref().map(|own| own.as_ref().map(|own| own.points.emptied()));
        let mut buffers: List<[Option<Points>; 2]> = starts.clone().map(emptied).collect();
        let mut counts = outputs.each_mut().map(|own| {
            let all = std::mem::take(&mut own.as_mut()?.counts);
            Some(all.chunks_mut(all.len() / n_items * size))
        });
        let jobs = starts.zip(buffers.iter_mut()).map(|(start, [first, second])| {
            let own = [(first, 0), (second, 1)].map(|(points, k)| {
                Some(Output { points: points.as_mut()?, counts: counts[k].as_mut()?.next()? })
            });
            (start..n_items.min(start + size), own)
        });
        let totals = [0, 0].map(AtomicU64::new);
        self.threads.run(jobs, |(mut items, mut own)| {
            let mut lens = [0; 2];
            items.try_for_each(|item| {
                add(item, &mut own)?;
                // The limit is checked as the buffers grow, before their memory is all taken.
                (0..2).filter_map(|k| Some((k, &own[k].as_ref()?.points))).try_for_each(|(k, points)| {
                    let added = (points.len() - std::mem::replace(&mut lens[k], points.len())) as u64;
                    points.check_limit(totals[k].fetch_add(added, Ordering::Relaxed) + added)
                })
            })
        })?;
        for (k, output) in outputs.iter_mut().enumerate().filter_map(|(k, own)| Some((k, own.as_mut()?))) {
            output.points.admit(totals[k].load(Ordering::Relaxed))?;
            buffers.iter_mut().filter_map(|own| own[k].take()).for_each(|own| output.points.append(&own));
        }
        Ok(())
    }
}
