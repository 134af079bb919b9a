//! Picks a few of a positive rule's points, with new positive weights that keep its moments.
//!
//! This is Carathéodory recombination in rounds: the points are dealt into a few times as many clusters as there
//! are moments, a basis of those clusters takes over the weight of the rest, and the survivors go round again.

mod tableau;

use fearless_simd::{Simd, SimdFloat};

use super::cloud::{Cloud, Swarm, fill_terms};
use crate::host::error::{Result, ensure};
use crate::host::limits::MAX_COMPRESSED;
use crate::host::list::List;
use crate::host::scratch::scratch;
use crate::host::simd::dispatch;
use crate::math::wide::{WIDTH, Wide};
use crate::reference::monomials::Space;
use crate::sweep::points::Points;
use tableau::Tableau;

/// How far a moment may drift, relative to its size or to the measure.
const DRIFT: f64 = 2e-12;
/// The most clusters for each moment: a wider round saves rounds, but each of its pivots costs more.
const WIDEST: f64 = 3.5;
/// A pivot takes as long to start as to update this many columns, so a small round may be that much wider.
const PIVOT_DELAY: f64 = 40.0;
/// Points on a face are flat to the rounding of their coordinates.
const FLAT_ULPS: f64 = 2.0;

#[derive(Default)]
struct CompressionMemory {
    cloud: Cloud,
    tableau: Tableau,
    steps: List<[u32; 2]>,
    terms: List<Wide>,
    /// Each moment, and the size against which it is checked.
    targets: List<(f64, f64)>,
    /// Where each point stands in the dense rule.
    origins: List<usize>,
    spare: (Swarm, List<usize>),
}

/// Fills `kept` with the chosen points, as positions in `dense`, and their weights.
pub fn compress(dense: &Points, space: Space, degree: usize, kept: &mut List<(usize, f64)>) -> Result {
    let mut memory = scratch!(CompressionMemory);
    let CompressionMemory { cloud, tableau, steps, terms, targets, origins, spare } = &mut *memory;
    cloud.load(dense, space, FLAT_ULPS);
    origins.refill(0..dense.len());
    let n_moments = space.count(cloud.whitening.rank, degree) * (1 + cloud.n_normals);
    if dense.len() > n_moments {
        ensure!(
            n_moments <= MAX_COMPRESSED,
            Limit,
            "compression keeps at most {MAX_COMPRESSED} moments, not {n_moments}"
        );
        space.fill_steps(cloud.whitening.rank, degree, steps)?;
        let terms = terms.space(steps.len());
        targets.clear();
        while cloud.points.len > n_moments {
            let n_clusters = cluster_count(cloud.points.len, n_moments);
            sum_clusters(cloud, steps, terms, tableau.restart(n_moments, n_clusters));
            if targets.is_empty() {
                tableau.visit_row_sums(&mut |_, sum, size| targets.push((sum, size)));
            }
            reweigh(&mut cloud.points, origins, spare, n_clusters, tableau.recombine());
        }
        sum_clusters(cloud, steps, terms, tableau.restart(n_moments, WIDTH));
        let mut drift: f64 = 0.0;
        tableau.visit_row_sums(&mut |row, sum, _| {
            let error = (sum - targets[row].0).abs() / targets[row].1.max(targets[0].0);
            drift = if error <= drift || drift.is_nan() { drift } else { error };
        });
        ensure!(drift <= DRIFT, Tolerance, "compression lost accuracy: a moment drifted by {drift:.1e}");
    }
    kept.refill((0..cloud.points.len).map(|k| (origins[k], cloud.measure * cloud.points.get(k, 0).0)));
    Ok(())
}

/// Adds each point's weighted monomials to the column of its cluster. Points are dealt out in turn.
fn sum_clusters(cloud: &Cloud, steps: &[[u32; 2]], terms: &mut [Wide], (rows, width): (&mut [Wide], usize)) {
    dispatch!(simd => {
        let mut column = 0;
        for k in 0..cloud.points.n_blocks() {
            let block = cloud.points.block(k);
            fill_terms(simd, steps, block[0], &block[1..], terms);
            for set in 0..=cloud.n_normals {
                let factor = if set == 0 { Wide::splat(1.0) } else { block[cloud.dim + set] };
                add_column(simd, terms, factor, &mut rows[set * terms.len() * width + column..], width);
            }
            column = if column + 1 < width { column + 1 } else { 0 };
        }
    });
}

#[inline(always)]
fn add_column<S: Simd>(simd: S, terms: &[Wide], factor: Wide, column: &mut [Wide], width: usize) {
    for (row, term) in terms.iter().enumerate() {
        let sum = &mut column[row * width];
        *sum = Wide::of(term.load(simd).mul_add(factor.load(simd), sum.load(simd)));
    }
}

/// Keeps the points of these clusters, with their weights multiplied by the clusters' factors.
fn reweigh(
    points: &mut Swarm,
    origins: &mut List<usize>,
    (kept, kept_origins): &mut (Swarm, List<usize>),
    n_clusters: usize,
    clusters: &[(usize, f64)],
) {
    kept.restart(clusters.len() * points.len.div_ceil(n_clusters), points.stride);
    kept_origins.clear();
    for first in (0..points.len).step_by(n_clusters) {
        for &(cluster, factor) in clusters.iter().filter(|cluster| first + cluster.0 < points.len) {
            let (from, to) = (first + cluster, kept_origins.len());
            let (source, target) = (points.block(from / WIDTH), kept.block_mut(to / WIDTH));
            target.iter_mut().zip(source).for_each(|(own, other)| own.0[to % WIDTH] = other.0[from % WIDTH]);
            target[0].0[to % WIDTH] *= factor;
            kept_origins.extend((target[0].0[to % WIDTH] > 0.0).then_some(origins[from]));
        }
    }
    // Swapping the buffers would make the smaller one grow in a later call.
    points.len = kept_origins.len();
    points.blocks.assign(&kept.blocks);
    origins.assign(kept_origins);
}

/// Shares the work evenly among the fewest rounds that are no wider than pays.
fn cluster_count(len: usize, n_moments: usize) -> usize {
    let ratio = len as f64 / n_moments as f64;
    let widest = WIDEST + PIVOT_DELAY / n_moments as f64;
    if ratio <= widest {
        return len;
    }
    let rounds = (ratio.ln() / widest.ln()).ceil();
    ((ratio.powf(1.0 / rounds) * n_moments as f64) as usize + 1).next_multiple_of(WIDTH).min(len)
}
