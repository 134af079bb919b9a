//! The kernel that maps a reference rule onto sectors.
//!
//! This is the fast path of `scaled` for flat facets. On a simplex the nested map (8) is affine, and its Jacobian (9)
//! is a constant times powers that the reference rule holds. So equation (10) takes one matrix product for each point.

use std::ops::Range;

use fearless_simd::{Simd, SimdBase, SimdFloat, f64x4};

use super::sink::{Room, Sink};
use crate::host::error::Result;
use crate::host::list::List;
use crate::host::scratch::scratch;
use crate::host::simd::dispatch;
use crate::math::vector::{sub, vector};
use crate::reference::Reference;
use crate::reference::table::{LANES, Quartet, Table};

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

/// Puts the reference rule on every sector.
#[inline]
pub fn map<const D: usize>(reference: &Reference, sectors: Sectors<D>, sink: &mut dyn Sink) -> Result {
    let count = sectors.jacobians.len();
    if count == 0 || !sink.admit(reference.len().saturating_mul(count as u64))? {
        return Ok(());
    }
    in_batches(reference, D, 0..count, sink, |table, range, room| {
        let batch = Sectors {
            corners: &sectors.corners[range.clone()],
            jacobians: &sectors.jacobians[range],
            ..sectors
        };
        map_table(table, &batch, room.coords, room.weights);
    })
}

/// Has `fill` map each table onto a few of these simplices at a time, in a room that has [`LANES`] points to spare.
#[inline(always)]
pub fn in_batches(
    reference: &Reference,
    dim: usize,
    simplices: Range<usize>,
    sink: &mut dyn Sink,
    fill: impl Fn(&Table, Range<usize>, Room),
) -> Result {
    reference.for_each_table(|table| {
        let count = simplices.len();
        let step = if count * table.len() <= BATCH { count } else { (BATCH / table.len()).max(1) };
        let mut start = simplices.start;
        while start < simplices.end {
            let end = simplices.end.min(start + step);
            let n = (end - start) * table.len();
            // Copying the room as a whole would stall on the words that the sink has just written.
            let Room { coords, weights, normals } = sink.room(n)?;
            if weights.len() >= n + LANES {
                fill(table, start..end, Room { coords, weights, normals });
            } else {
                fill_without_slack(Room { coords, weights, normals }, dim, n, &|spare| {
                    fill(table, start..end, spare)
                });
            }
            start = end;
        }
        Ok(())
    })
}

#[cold]
fn fill_without_slack(room: Room, dim: usize, n: usize, fill: &dyn Fn(Room)) {
    let (mut spare, padded) = (scratch!(List<f64>), n + LANES);
    let (weights, vectors) = spare.space(padded * (2 * dim + 1)).split_at_mut(padded);
    let (coords, normals) = vectors.split_at_mut(padded * dim);
    fill(Room { coords, weights, normals });
    let normals = if room.normals.is_empty() { &[] } else { &normals[..n * dim] };
    room.fill(&coords[..n * dim], &weights[..n], normals);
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
    blocks: (&[[[Quartet; D]; D]], &[Quartet]),
    sectors: Sectors<D>,
    coords: &mut [f64],
    weights: &mut [f64],
) {
    let origin = interleave(simd, sectors.origin);
    let mut start = 0;
    for (corners, &jacobian) in sectors.corners.iter().zip(sectors.jacobians) {
        let mut edges = [origin; D];
        for k in 0..D {
            edges[k] = interleave_difference(simd, sectors.vertices[corners[k] as usize], sectors.origin);
        }
        map_simplex(simd, blocks, origin, &edges, jacobian, &mut coords[start * D..], &mut weights[start..]);
        start += len;
    }
}

/// The same for simplices of a boundary, each with `D` corners and a normal.
#[inline(always)]
pub fn map_boundary<const D: usize>(
    table: &Table,
    corners: &[[[f64; D]; D]],
    normals: &[[f64; D]],
    jacobians: &[f64],
    room: Room,
) {
    dispatch!(for D, simd => {
        let (blocks, mut start) = (table.blocks::<D>(), 0);
        for ((corners, &normal), &jacobian) in corners.iter().zip(normals).zip(jacobians) {
            let (origin, normal) = (interleave(simd, corners[0]), interleave(simd, normal));
            let mut edges = [origin; D];
            for k in 1..D {
                edges[k - 1] = interleave_difference(simd, corners[k], corners[0]);
            }
            let (coords, weights) = (&mut room.coords[start * D..], &mut room.weights[start..]);
            map_simplex(simd, blocks, origin, &edges[..D - 1], jacobian, coords, weights);
            for block in vectors::<D>(&mut room.normals[start * D..], blocks.1.len()) {
                for j in 0..D {
                    normal[j].store_array(&mut block[j]);
                }
            }
            start += table.len();
        }
    });
}

/// The first blocks of interleaved coordinates.
#[inline(always)]
fn vectors<const D: usize>(coords: &mut [f64], n_blocks: usize) -> &mut [[[f64; LANES]; D]] {
    coords[..n_blocks * LANES * D].as_chunks_mut().0.as_chunks_mut().0
}

#[inline(always)]
fn map_simplex<S: Simd, const D: usize>(
    simd: S,
    (coordinates, shares): (&[[[Quartet; D]; D]], &[Quartet]),
    origin: [f64x4<S>; D],
    edges: &[[f64x4<S>; D]],
    jacobian: f64,
    coords: &mut [f64],
    weights: &mut [f64],
) {
    let n_blocks = shares.len();
    let (coords, weights) = (vectors::<D>(coords, n_blocks), weights[..n_blocks * LANES].as_chunks_mut().0);
    for block in 0..n_blocks {
        for j in 0..D {
            let (t, mut offset) = (&coordinates[block][j], f64x4::splat(simd, 0.0));
            for k in 0..edges.len() {
                let t = f64x4::load_array(simd, t[k].0);
                offset = if k == 0 { t * edges[k][j] } else { t.mul_add(edges[k][j], offset) };
            }
            // The origin comes last, so that a point far from zero is rounded only once.
            (offset + origin[j]).store_array(&mut coords[block][j]);
        }
        (f64x4::load_array(simd, shares[block].0) * jacobian).store_array(&mut weights[block]);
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
