//! Keeps weights positive where trims cross slightly.
//!
//! The sliver between crossed trims has the winding number -1. Its points are left out, since they are not on
//! the face, and their weight is taken from the rest of the patch, so that the measure stays what it was.

use super::tiles::Tile;
use crate::host::error::Result;
use crate::host::list::List;
use crate::math::vector::Point;
use crate::region::curved::{Batch, Patch};

/// A point of a boundary rule in 3D.
#[derive(Clone, Copy)]
pub struct Sample {
    pub x: [f64; 3],
    pub normal: [f64; 3],
    pub area: f64,
}

/// The factor that takes `inverted`, which has the other sign, out of `upright`.
fn share(upright: f64, inverted: f64) -> f64 {
    if inverted.abs() < upright.abs() { 1.0 + inverted / upright } else { 1.0 }
}

/// Removes the samples of negative area.
pub fn absorb(samples: &mut List<Sample>) {
    let inverted: f64 = samples.iter().map(|sample| sample.area.min(0.0)).sum();
    if inverted < 0.0 {
        samples.retain(|sample| sample.area > 0.0);
        let share = share(samples.iter().map(|sample| sample.area).sum(), inverted);
        samples.iter_mut().for_each(|sample| sample.area *= share);
    }
}

/// The factor for the weights of a volume rule that leaves out the cones over slivers.
pub fn share_of_cones(patch: &Patch, tiles: &[Tile], center: &Point, batch: &mut Batch) -> Result<f64> {
    let mut sums = [0.0; 2];
    for tile in tiles {
        tile.for_each_batch(patch, center, batch, |batch, weights| {
            let cones = batch.cones() * weights;
            (0..batch.len).for_each(|lane| sums[usize::from(batch.cover.0[lane] < 0.0)] += cones.0[lane]);
            Ok(())
        })?;
    }
    Ok(share(sums[0], sums[1]))
}
