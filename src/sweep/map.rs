//! The kernel that maps a reference rule onto sectors.

use fearless_simd::{Simd, SimdBase, SimdFloat, f64x4};

use super::points::{Room, Sink};
use crate::base::error::Result;
use crate::base::simd::dispatch;
use crate::base::vector::vector;
use crate::reference::Reference;
use crate::reference::table::{LANES, Lanes, Table};

/// A sink is asked for about this many points at a time.
const BATCH: usize = 4096;

/// The map x = origin + Σ t_k edges[k], and its Jacobian.
pub struct Sector<const D: usize> {
    pub origin: [f64; D],
    pub edges: [[f64; D]; D],
    pub jacobian: f64,
}

pub trait Sectors<const D: usize> {
    fn count(&self) -> usize;
    fn get(&self, k: usize) -> Sector<D>;
}

impl<const D: usize> Sectors<D> for Sector<D> {
    fn count(&self) -> usize {
        1
    }

    #[inline(always)]
    fn get(&self, _: usize) -> Self {
        Self { ..*self }
    }
}

/// Puts the reference rule on every sector. A boundary rule has a `normal`.
#[inline]
pub fn map<const D: usize>(
    reference: &Reference,
    sectors: &impl Sectors<D>,
    normal: Option<[f64; D]>,
    sink: &mut dyn Sink,
) -> Result {
    let count = sectors.count();
    if count == 0 || !sink.admit(reference.len().saturating_mul(count as u64))? {
        return Ok(());
    }
    reference.for_each_table(|table| {
        let step = if count * table.len() <= BATCH { count } else { (BATCH / table.len()).max(1) };
        let mut start = 0;
        while start < count {
            let end = count.min(start + step);
            let n = (end - start) * table.len();
            let Room { coords, weights, normals } = sink.room(n)?;
            if let Some(normal) = normal {
                normals.as_chunks_mut().0[..n].fill(normal);
            }
            dispatch!(simd => map_table(simd, table, sectors, start..end, coords, weights));
            start = end;
        }
        Ok(())
    })
}

#[inline(always)]
fn map_table<S: Simd, const D: usize>(
    simd: S,
    table: &Table,
    sectors: &impl Sectors<D>,
    range: std::ops::Range<usize>,
    coords: &mut [f64],
    weights: &mut [f64],
) {
    let (len, padded) = (table.len(), table.len().next_multiple_of(LANES));
    for (place, k) in range.enumerate() {
        let sector = Spread::new(simd, &sectors.get(k));
        let (coords, weights) = (&mut coords[place * len * D..], &mut weights[place * len..]);
        let blocks = table.vectors().chunks_exact(D * D + 1);
        // Whole vectors may run past a sector's end, since the next sector overwrites the excess.
        if let (Some(coords), Some(weights)) = (coords.get_mut(..padded * D), weights.get_mut(..padded)) {
            let targets = coords.chunks_exact_mut(LANES * D).zip(weights.chunks_exact_mut(LANES));
            for (block, (coords, weights)) in blocks.zip(targets) {
                sector.map_block(simd, block, coords, weights);
            }
        } else {
            let targets = coords[..len * D].chunks_mut(LANES * D).zip(weights[..len].chunks_mut(LANES));
            for (block, (coords, weights)) in blocks.zip(targets) {
                let (mut all_coords, mut all_weights) = ([[0.0; D]; LANES], [0.0; LANES]);
                sector.map_block(simd, block, all_coords.as_flattened_mut(), &mut all_weights);
                coords.copy_from_slice(&all_coords.as_flattened()[..coords.len()]);
                weights.copy_from_slice(&all_weights[..weights.len()]);
            }
        }
    }
}

/// A sector's vectors, each repeated as x y z x, y z x y, z x y z to line up with interleaved points.
struct Spread<S: Simd, const D: usize> {
    origin: [f64x4<S>; D],
    edges: [[f64x4<S>; D]; D],
    jacobian: f64x4<S>,
}

impl<S: Simd, const D: usize> Spread<S, D> {
    #[inline(always)]
    fn new(simd: S, sector: &Sector<D>) -> Self {
        let jacobian = f64x4::splat(simd, sector.jacobian);
        let mut spread = Self { origin: [jacobian; D], edges: [[jacobian; D]; D], jacobian };
        for j in 0..D {
            spread.origin[j] = f64x4::load_array(simd, vector(|lane| sector.origin[(j * LANES + lane) % D]));
            for k in 0..D {
                spread.edges[j][k] =
                    f64x4::load_array(simd, vector(|lane| sector.edges[k][(j * LANES + lane) % D]));
            }
        }
        spread
    }

    #[inline(always)]
    fn map_block(&self, simd: S, block: &[Lanes], coords: &mut [f64], weights: &mut [f64]) {
        for j in 0..D {
            // The origin comes last, so that a point far from zero is rounded only once.
            let mut offset = f64x4::load_array(simd, block[j * D].0) * self.edges[j][0];
            for k in 1..D {
                offset = f64x4::load_array(simd, block[j * D + k].0).mul_add(self.edges[j][k], offset);
            }
            (offset + self.origin[j]).store_slice(&mut coords[j * LANES..(j + 1) * LANES]);
        }
        (f64x4::load_array(simd, block[D * D].0) * self.jacobian).store_slice(weights);
    }
}
