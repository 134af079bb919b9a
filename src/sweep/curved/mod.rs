//! Rules on curved patches: samples of the boundary, each swept towards the center for a volume rule.

mod chebyshev;
pub mod plan;
pub mod probe;
mod slivers;
pub mod star;
pub mod tiles;

use super::Options;
use super::scaled::{Ray, fill_radial};
use super::sink::{Room, Sink};
use crate::host::error::{Result, ensure};
use crate::host::list::List;
use crate::host::scratch::scratch_list;
use crate::host::simd::with_dim;
use crate::math::vector::{Point, fit, vector};
use crate::math::wide::{WIDTH, Wide};
use crate::reference::gauss::Node;
use crate::region::curved::{Batch, Patch, Patches};
use plan::{budget, plan};
use probe::{Density, Probe};
use slivers::Sample;
use tiles::Tile;

/// No smaller relative error is asked of the panels, whose own rounding would hide it.
const FINEST_ERROR: f64 = 0.25 * f64::EPSILON;
/// The share of the tolerance that a positive rule may lose with its negative sectors. The plan needs the rest.
const DROPPED_SHARE: f64 = 0.1;

/// A rule of more points than this is announced whole, so that its limit is checked before it takes memory.
/// A smaller one is announced as it goes, which counts exactly: sectors of zero measure are left out.
const LARGE: u64 = 1 << 20;

/// Appends tiles for the patch: with the paper's orders if there are any, else as the probe needs.
fn tile(
    patch: &Patch,
    orders: Option<&[u16]>,
    probe: &Probe,
    allowed: f64,
    batch: &mut Batch,
    tiles: &mut List<Tile>,
) -> Result {
    let Some(orders) = orders else { return plan(patch, probe, allowed, batch, tiles) };
    tiles.extend((0..patch.panels.len()).map(|panel| Tile::whole(panel, &orders[1..])));
    Ok(())
}

fn announce(tiles: &[Tile], per_sample: usize, sink: &mut dyn Sink) -> Result {
    let most =
        tiles.iter().fold(0u64, |sum, tile| sum.saturating_add(tile.len())).saturating_mul(per_sample as u64);
    if most > LARGE { sink.admit(most).map(drop) } else { Ok(()) }
}

/// The error that each panel may add to the integral over the cones, which is `dim` times the region's.
fn cone_allowance(patches: &Patches, dim: usize, options: &Options) -> f64 {
    let (rough, n_panels) = (&patches.rough, patches.n_panels() as f64);
    dim as f64
        * (budget(options) * rough.measure.abs() / n_panels).max(FINEST_ERROR * rough.swept / n_panels.sqrt())
}

/// Visits the samples of all patches, relative to the center, with weights that hold (s - c) . N.
/// The weight is 0 in spare lanes, and where the sector has no measure.
pub fn for_each_cone_batch(
    patches: &Patches,
    options: &Options,
    center: &Point,
    announce: &mut dyn FnMut(&[Tile]) -> Result,
    visit: &mut dyn FnMut(&Batch, Wide) -> Result,
) -> Result {
    let dim = patches.all()[0].dim;
    let probe = Probe::new(Density::Cone, options.degree, dim, center, &patches.rough.bounds);
    let allowed = cone_allowance(patches, dim, options);
    let (mut batch, mut tiles, mut ends) = (Batch::default(), scratch_list!(Tile), scratch_list!(usize));
    ends.push(0);
    for patch in patches.all() {
        tile(patch, options.orders(dim), &probe, allowed, &mut batch, &mut tiles)?;
        ends.push(tiles.len());
    }
    announce(&tiles)?;
    for (patch, range) in patches.all().iter().zip(ends.windows(2)) {
        let tiles = &tiles[range[0]..range[1]];
        let absorbs = options.is_positive() && patch.inverted_area > 0.0 && patches.crosses_slightly(patch);
        let share = absorbs.then(|| slivers::share_of_cones(patch, tiles, center, &mut batch)).transpose()?;
        for tile in tiles {
            tile.for_each_batch(patch, center, &mut batch, |batch, weights| {
                let (heights, noise) =
                    (batch.cones(), Wide::dot_size(batch.points(), batch.normals()) * f64::EPSILON);
                let kept =
                    Wide::from_fn(
                        |lane| if heights.0[lane].abs() > noise.0[lane] { heights.0[lane] } else { 0.0 },
                    );
                let weights =
                    share.map_or(weights, |share| weights * batch.cover.map(|sign| sign.max(0.0) * share));
                visit(batch, kept * weights)
            })?;
        }
    }
    Ok(())
}

/// The curved sectors of a volume rule, by equation (4).
pub fn sweep_volume(patches: &Patches, options: &Options, center: &Point, sink: &mut dyn Sink) -> Result {
    let dim = patches.all()[0].dim;
    let mut radial = scratch_list!(Node);
    fill_radial(dim, options.orders(dim).map(|orders| orders[0].into()), options.degree, &mut radial);
    let (sink, mut lost) = (std::cell::RefCell::new(sink), 0.0);
    let mut admit = |tiles: &[Tile]| announce(tiles, radial.len(), *sink.borrow_mut());
    for_each_cone_batch(patches, options, center, &mut admit, &mut |batch, weights| {
        let lanes = (0..batch.len)
            .filter(|&lane| weights.0[lane] > 0.0 || (weights.0[lane] < 0.0 && !options.is_positive()));
        // Sectors that face the center by a hair may go, but not so many that the tolerance is lost.
        lost -= weights.map(|weight| weight.min(0.0)).sum();
        if options.is_positive() && lost > DROPPED_SHARE * options.tolerance * patches.rough.measure {
            return star::refuse();
        }
        let (n, mut sink) = (lanes.clone().count() * radial.len(), sink.borrow_mut());
        sink.admit(n as u64)?;
        let room = sink.room(n)?;
        with_dim!(dim, D => sweep_lanes::<D>(fit(center), batch, &weights, lanes, &radial, room));
        Ok(())
    })
}

/// Writes the points of the rays that end at these lanes of the batch.
#[inline(always)]
fn sweep_lanes<const D: usize>(
    center: [f64; D],
    batch: &Batch,
    weights: &Wide,
    lanes: impl Iterator<Item = usize>,
    radial: &[Node],
    room: Room,
) {
    let mut places = room.coords.as_chunks_mut::<D>().0.iter_mut().zip(room.weights);
    for lane in lanes {
        let ray = Ray { center, arm: vector(|axis| batch.points()[axis].0[lane]), weight: weights.0[lane] };
        for (point, (x, weight)) in ray.points(radial).zip(&mut places) {
            (*x, *weight) = point;
        }
    }
}

/// The boundary rule of one patch.
pub fn sweep_boundary(patches: &Patches, patch: &Patch, options: &Options, sink: &mut dyn Sink) -> Result {
    let (dim, rough) = (patch.dim, &patches.rough);
    let probe = Probe::new(Density::Area, options.degree, dim, &rough.center, &rough.bounds);
    let n_panels = patch.panels.len() as f64;
    let allowed = patch.area * (budget(options) / n_panels).max(FINEST_ERROR / n_panels.sqrt());
    let allowed = allowed.max(patch.area_noise(rough.bounds.extent())?);
    let (mut batch, mut tiles) = (Batch::default(), scratch_list!(Tile));
    tile(patch, options.orders(dim), &probe, allowed, &mut batch, &mut tiles)?;
    announce(&tiles, 1, sink)?;
    let mut samples = scratch_list!(Sample);
    // Slivers are paid for by the rest of a trimmed patch, so its samples wait until all are known.
    let absorbs = patch.is_trimmed() && patches.crosses_slightly(patch);
    for tile in tiles.iter() {
        // Negative weights that do not matter are left out.
        let least = if absorbs { 0.0 } else { -allowed / tile.len() as f64 * tile.cube.volume() };
        tile.for_each_batch(patch, &Point::default(), &mut batch, |batch, weights| {
            let areas = Wide::norm(batch.normals()) * weights * batch.cover;
            let lanes = (0..batch.len).filter(|&lane| areas.0[lane] > 0.0 || areas.0[lane] < least);
            let sample = |lane: usize| (batch.point(lane), batch.outward(lane), areas.0[lane]);
            if absorbs {
                samples.extend(lanes.map(sample).map(|(x, normal, area)| Sample {
                    x: fit(&x),
                    normal: fit(&normal),
                    area,
                }));
                return Ok(());
            }
            ensure!(
                !options.is_positive() || lanes.clone().all(|lane| areas.0[lane] > 0.0),
                Unsupported,
                "the trims of patch {} (from 0) cross, so it has no positive rule",
                patch.part
            );
            emit(dim, lanes.clone().count(), lanes.map(sample), sink)
        })?;
    }
    slivers::absorb(&mut samples);
    samples.chunks(WIDTH).try_for_each(|chunk| {
        emit(dim, chunk.len(), chunk.iter().map(|sample| (sample.x, sample.normal, sample.area)), sink)
    })
}

/// Gives the sink `n` points, each with its unit normal and its weight.
#[inline]
fn emit<const D: usize>(
    dim: usize,
    n: usize,
    samples: impl Iterator<Item = ([f64; D], [f64; D], f64)>,
    sink: &mut dyn Sink,
) -> Result {
    sink.admit(n as u64)?;
    let mut room = sink.room(n)?;
    for (k, (x, normal, weight)) in samples.enumerate() {
        room.set(k, &x[..dim], weight, &normal[..dim]);
    }
    Ok(())
}
