//! Samples of a patch that integrate a polynomial times a density times the kernel.

use super::iterated::Iterated;
use super::seeds::{FlatTile, Seeds, TILE_RESOLUTIONS};
use crate::host::error::Result;
use crate::host::limits::MAX_DIM;
use crate::host::scratch::{scratch, scratch_list};
use crate::math::bounds::Bounds;
use crate::math::vector::{Point, norm};
use crate::math::wide::Wide;
use crate::region::curved::{Batch, Patch};
use crate::singular::flag::{Flag, Flags};
use crate::singular::frame::SourceFrame;
use crate::singular::nested::Nested;
use crate::sweep::Options;
use crate::sweep::curved::plan::TilePlanner;
use crate::sweep::curved::probe::{Density, Probe};
use crate::sweep::curved::tiles::Tile;

/// Takes a point of the frame, a weight that holds the kernel, a unit normal, and an inner point off the set.
type Visit<'a> = &'a mut dyn FnMut(&Point, f64, &Point, &Point) -> Result;

pub struct PatchSampler<'a> {
    pub frame: &'a SourceFrame<'a>,
    pub options: &'a Options,
    /// Those of the whole region.
    pub bounds: &'a Bounds<MAX_DIM>,
    pub density: Density,
    pub degree: usize,
    /// The error of each panel.
    pub allowed: f64,
}

impl PatchSampler<'_> {
    pub fn sample(&self, patch: &Patch, visit: Visit) -> Result {
        let &Self { frame, density, allowed, .. } = self;
        let probe = Probe::new(density, self.degree, patch.dim, &frame.origin, self.bounds);
        let probe = probe.with_kernel(frame.set, frame.resolution, self.options.is_enriched());
        let (mut batch, mut seeds, mut tiles) = (Batch::default(), scratch!(Seeds), scratch_list!(Tile));
        for panel in 0..patch.panels.len() {
            let mut visit_batch = |batch: &Batch, weights: Wide| {
                (0..batch.len).try_for_each(|lane| {
                    let (x, area) =
                        (batch.point(lane), batch.cover.0[lane] * weights.0[lane] * norm(batch.normal(lane)));
                    if area == 0.0 {
                        Ok(())
                    } else {
                        visit(&x, area * frame.kernel(&x), &batch.outward(lane), &x)
                    }
                })
            };
            if !seeds.find(patch, panel, frame, density, 0.5 * allowed)? {
                let mut sums = |batch: &Batch, weights: Wide| {
                    let ([first, second], size) = probe.evaluate(batch, 1.0);
                    [first, second, size * probe.noise()].map(|values| (values * weights).sum())
                };
                let (tile, ridge) = (Tile::whole(panel, &[]), (frame.set.codim == 1).then_some(frame));
                Iterated {
                    patch,
                    tile,
                    about: &frame.origin,
                    ridge,
                    probe: &mut sums,
                    visit: &mut visit_batch,
                }
                .run(allowed)?;
                continue;
            }
            tiles.clear();
            let (mut planner, share) = (
                TilePlanner::new(patch, &probe, &mut batch),
                0.5 * allowed / (seeds.clear.len() as f64).sqrt(),
            );
            seeds.clear.iter().try_for_each(|&tile| planner.plan_tile(tile, share, &mut tiles))?;
            tiles.iter().try_for_each(|tile| {
                tile.for_each_batch(patch, &frame.origin, &mut batch, &mut visit_batch)
            })?;
            let flats = seeds.flat.iter().try_for_each(|flat| self.sample_flat(flat, visit));
            flats.map_err(|error| error.within(format_args!("patch {} (from 0)", patch.part)))?;
        }
        Ok(())
    }

    fn sample_flat(&self, flat: &FlatTile, visit: Visit) -> Result {
        // A set that is on the patch must be on the flat tile too, which strays from it.
        let frame = &SourceFrame { resolution: TILE_RESOLUTIONS * self.frame.resolution, ..*self.frame };
        let mut nested = Nested::new(frame.set, self.options, self.degree);
        let mut sweep = |flag: &Flag| {
            nested.sweep(flag, &mut |x, weight| visit(x, weight, &flat.normal, &flag.inner_point))
        };
        let mut flags = Flags::new(frame, self.options.tolerance, &mut sweep);
        let [a, b, c, d] = flat.corners;
        if frame.set.dim == 2 {
            return flags.of_facet(&[a, b], frame.origin, flat.area);
        }
        flags.of_facet(&[a, b, d], frame.origin, flat.area)?;
        flags.of_facet(&[a, d, c], frame.origin, flat.area)
    }
}
