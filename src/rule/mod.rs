//! Rule buffers.

mod arrays;
mod cloud;
mod compress;
pub mod crack;
pub mod cut;
mod cut_side;
mod enclosure;
mod fewest;
pub mod output;
mod reduction;
pub mod scheme;
mod simplices;
mod strategy;

pub use arrays::Arrays;

use crate::host::error::Result;
use crate::host::list::List;
use crate::region::Shape;
use crate::sweep::points::Points;
use crate::sweep::sink::{Counter, Sink};
use crate::sweep::{Options, boundary};

/// Points and weights in parts. An unset rule has dimension 0, and keeps its memory.
#[derive(Default)]
pub struct Rule {
    points: Points,
    offsets: List<i64>,
}

/// What the parts of a rule are.
#[derive(Clone, Copy)]
pub struct Layout {
    pub dim: usize,
    pub with_normals: bool,
    pub n_parts: usize,
    /// Whether the points can be counted much faster than they are made.
    pub countable: bool,
}

impl Rule {
    #[inline]
    pub fn unset(&mut self) {
        self.points.restart(0, false, 0);
        self.offsets.clear();
    }

    /// Refills the rule through its points and its zeroed offsets. It stays unset if `fill` fails or unwinds.
    #[inline]
    pub fn refill(
        &mut self,
        layout: Layout,
        options: &Options,
        fill: impl FnOnce(&mut Points, &mut [i64]) -> Result,
    ) -> Result {
        self.unset_on_failure(|rule| {
            options.check(layout.dim)?;
            rule.points.restart(layout.dim, layout.with_normals, options.max_points);
            rule.offsets.reset(layout.n_parts + 1, 0);
            fill(&mut rule.points, &mut rule.offsets)
        })
    }

    /// The same, where `fill` gives the number of points in each part.
    #[inline]
    pub fn refill_by_counts(
        &mut self,
        layout: Layout,
        options: &Options,
        fill: impl FnOnce(&mut Points, &mut [i64]) -> Result,
    ) -> Result {
        self.refill(layout, options, |points, offsets| {
            fill(points, &mut offsets[1..])?;
            let mut total = 0;
            for offset in offsets {
                total += *offset;
                *offset = total;
            }
            Ok(())
        })
    }

    #[inline]
    fn unset_on_failure(&mut self, change: impl FnOnce(&mut Self) -> Result) -> Result {
        struct Unset<'a>(&'a mut Rule);
        impl Drop for Unset<'_> {
            fn drop(&mut self) {
                self.0.unset();
            }
        }
        let pending = Unset(self);
        change(pending.0)?;
        std::mem::forget(pending);
        Ok(())
    }

    /// Refills the rule part by part, on this thread.
    #[inline]
    pub fn build_parts(
        &mut self,
        layout: Layout,
        options: &Options,
        sweep: impl Fn(usize, &mut dyn Sink) -> Result,
    ) -> Result {
        self.build_some_parts(layout, options, 0..layout.n_parts, sweep)
    }

    /// The same, where only these ascending parts can have points.
    #[inline]
    fn build_some_parts(
        &mut self,
        layout: Layout,
        options: &Options,
        parts: impl Iterator<Item = usize> + Clone,
        sweep: impl Fn(usize, &mut dyn Sink) -> Result,
    ) -> Result {
        self.refill(layout, options, |points, offsets| {
            // Counting first refuses a rule that is too large before its memory is taken.
            if layout.countable && (layout.n_parts > 1 || layout.with_normals) {
                let mut counter = Counter::default();
                parts.clone().try_for_each(|part| sweep(part, &mut counter))?;
                points.admit(counter.0)?;
            }
            let mut done = 0;
            for part in parts {
                offsets[done..=part].fill(points.len() as i64);
                sweep(part, points)?;
                done = part + 1;
            }
            offsets[done..].fill(points.len() as i64);
            Ok(())
        })
    }

    #[inline]
    pub fn build_volume(&mut self, shape: Shape, options: &Options) -> Result {
        let layout = Layout { dim: shape.dim(), with_normals: false, n_parts: 1, countable: false };
        self.build_parts(layout, options, |_, sink| scheme::volume(shape, options, sink))
    }

    pub fn build_boundary(&mut self, shape: Shape, options: &Options) -> Result {
        let layout = Layout {
            dim: shape.dim(),
            with_normals: true,
            n_parts: shape.cell.n_parts,
            countable: shape.patches.is_none() && options.is_countable(),
        };
        // In higher dimensions the simplices of all parts would take more memory than the rule.
        if shape.patches.is_none() && layout.dim <= 3 && scheme::is_plain(options) {
            return self.refill_by_counts(layout, options, |points, counts| {
                boundary::sweep_cell(shape.cell, options, counts, points)
            });
        }
        let sweep = |part, sink: &mut dyn Sink| scheme::boundary(shape, part, options, sink);
        let facets = &shape.cell.facets.faces;
        // An empty side is swept all the same, so that it refuses the options that any other would.
        if shape.patches.is_some() || facets.is_empty() || facets.len() >= layout.n_parts {
            return self.build_parts(layout, options, sweep);
        }
        // A side of a cut has a part for each face of its parent, but may have facets in very few.
        let parts = facets.chunk_by(|a, b| a.part == b.part).map(|own| own[0].part as usize);
        self.build_some_parts(layout, options, parts, sweep)
    }

    /// Replaces the contents with a copy of these.
    pub fn assign(&mut self, source: Arrays) -> Result {
        self.unset_on_failure(|rule| {
            rule.points.restart(source.dim, source.normals.is_some(), u64::MAX);
            rule.points.extend(source.coords, source.weights, source.normals.unwrap_or_default());
            rule.offsets.assign(source.offsets);
            Ok(())
        })
    }

    #[inline(always)]
    pub fn arrays(&self) -> Arrays<'_> {
        let (points, offsets) =
            (&self.points, if self.offsets.is_empty() { &[0] } else { &self.offsets[..] });
        Arrays {
            dim: points.dim(),
            offsets,
            coords: points.coords(),
            weights: points.weights(),
            normals: points.normals(),
        }
    }
}
