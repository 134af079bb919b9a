//! The kernel that maps a reference rule onto sectors.
//!
//! This is the fast path of `scaled` for flat facets. On a simplex the nested map (8) is affine, and its Jacobian (9)
//! is a constant times powers that the reference rule holds. So equation (10) takes one matrix product for each point.

use fearless_simd::{Simd, SimdBase, SimdFloat, f64x4};

use super::sink::{Room, Sink};
use crate::host::error::Result;
use crate::host::list::List;
use crate::host::scratch::scratch;
use crate::host::simd::dispatch;
use crate::math::vector::{sub, vector};
use crate::reference::Reference;
use crate::reference::table::{LANES, Lanes, Table};

/// A sink is asked for about this many points at a time.
const BATCH: usize = 4096;

/// The maps x = origin + Σ t_k (corners[k] - origin), each with its Jacobian.
#[derive(Clone, Copy)]
pub struct Sectors<'a, const D: usize> {
    pub origin: [f64; D],
    pub vertices: &'a [[f64; D]],
    pub corners: &'a [[u32; D]],
    pub jacobians: &'a [f64],
}

/// Puts the reference rule on every sector. A boundary rule has a `normal`.
#[inline]
pub fn map<const D: usize>(
    reference: &Reference,
    sectors: Sectors<D>,
    normal: Option<[f64; D]>,
    sink: &mut dyn Sink,
) -> Result {
    let count = sectors.jacobians.len();
    if count == 0 || !sink.admit(reference.len().saturating_mul(count as u64))? {
        return Ok(());
    }
    reference.for_each_table(|table| {
        let step = if count * table.len() <= BATCH { count } else { (BATCH / table.len()).max(1) };
        let mut start = 0;
        while start < count {
            let end = count.min(start + step);
            let batch = Sectors {
                corners: &sectors.corners[start..end],
                jacobians: &sectors.jacobians[start..end],
                ..sectors
            };
            let n = (end - start) * table.len();
            let Room { coords, weights, normals } = sink.room(n)?;
            if let Some(normal) = normal {
                normals.as_chunks_mut().0[..n].fill(normal);
            }
            if weights.len() >= n + LANES {
                map_table(table, &batch, coords, weights);
            } else {
                map_table_without_slack(table, &batch, &mut coords[..n * D], &mut weights[..n]);
            }
            start = end;
        }
        Ok(())
    })
}

#[cold]
fn map_table_without_slack<const D: usize>(
    table: &Table,
    sectors: &Sectors<D>,
    coords: &mut [f64],
    weights: &mut [f64],
) {
    let mut spare = scratch!(List<f64>);
    let padded = weights.len() + LANES;
    let (spare_weights, spare_coords) = spare.space(padded * (D + 1)).split_at_mut(padded);
    map_table(table, sectors, spare_coords, spare_weights);
    coords.copy_from_slice(&spare_coords[..coords.len()]);
    weights.copy_from_slice(&spare_weights[..weights.len()]);
}

/// Whole vectors are written, which may run up to [`LANES`] points past the last.
fn map_table<const D: usize>(table: &Table, sectors: &Sectors<D>, coords: &mut [f64], weights: &mut [f64]) {
    dispatch!(for D, simd => {
        // The lowest degrees are the most used, and a loop of one turn costs as much as its body.
        if const { D == 2 || D == 3 } && table.len() <= LANES {
            let (coordinates, shares) = table.blocks();
            map_blocks(simd, table.len(), (&coordinates[..1], &shares[..1]), *sectors, coords, weights);
        } else {
            map_blocks(simd, table.len(), table.blocks(), *sectors, coords, weights);
        }
    });
}

#[inline(always)]
fn map_blocks<S: Simd, const D: usize>(
    simd: S,
    len: usize,
    (coordinates, shares): (&[[[Lanes; D]; D]], &[Lanes]),
    sectors: Sectors<D>,
    coords: &mut [f64],
    weights: &mut [f64],
) {
    let origin = interleave(simd, sectors.origin);
    let (n_blocks, mut start) = (shares.len(), 0);
    for (corners, &jacobian) in sectors.corners.iter().zip(sectors.jacobians) {
        let mut edges = [origin; D];
        for k in 0..D {
            edges[k] = interleave_difference(simd, sectors.vertices[corners[k] as usize], sectors.origin);
        }
        let coords = coords[start * D..(start + n_blocks * LANES) * D]
            .as_chunks_mut::<LANES>()
            .0
            .as_chunks_mut::<D>()
            .0;
        let weights = weights[start..start + n_blocks * LANES].as_chunks_mut::<LANES>().0;
        for block in 0..n_blocks {
            for j in 0..D {
                let t = &coordinates[block][j];
                let mut offset = f64x4::load_array(simd, t[0].0) * edges[0][j];
                for k in 1..D {
                    offset = f64x4::load_array(simd, t[k].0).mul_add(edges[k][j], offset);
                }
                // The origin comes last, so that a point far from zero is rounded only once.
                (offset + origin[j]).store_array(&mut coords[block][j]);
            }
            (f64x4::load_array(simd, shares[block].0) * jacobian).store_array(&mut weights[block]);
        }
        start += len;
    }
}

/// A vector repeated as x y z x, y z x y, z x y z, to line up with interleaved points.
#[inline(always)]
fn interleave<S: Simd, const D: usize>(simd: S, x: [f64; D]) -> [f64x4<S>; D] {
    let mut vectors = [f64x4::splat(simd, 0.0); D];
    for j in 0..D {
        vectors[j] = f64x4::load_array(simd, vector(|lane| x[(j * LANES + lane) % D]));
    }
    vectors
}

#[inline(always)]
fn interleave_difference<S: Simd, const D: usize>(simd: S, a: [f64; D], b: [f64; D]) -> [f64x4<S>; D] {
    if D > LANES {
        return interleave(simd, sub(a, b));
    }
    // One vector subtraction, and shuffles of its result.
    let first = interleave(simd, a)[0] - interleave(simd, b)[0];
    interleave(simd, vector(|axis| first[axis]))
}
