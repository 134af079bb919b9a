//! Picks a few of a positive rule's points, with new positive weights that keep its moments.
//!
//! This is Carathéodory recombination by halving: the points are dealt into twice as many clusters as there
//! are moments, a basis of those clusters takes over the weight of the rest, and the survivors go round again.

mod cloud;
mod tableau;

use crate::host::error::{Result, ensure};
use crate::host::limits::MAX_COMPRESSED;
use crate::host::list::List;
use crate::host::scratch::scratch;
use crate::host::simd::dispatch;
use crate::math::wide::{WIDTH, Wide};
use crate::reference::monomials::Space;
use crate::sweep::points::Points;
use cloud::Cloud;
use tableau::Tableau;

/// How far a moment may drift, relative to its size or to the measure.
const DRIFT: f64 = 2e-12;

#[derive(Default)]
struct Workspace {
    cloud: Cloud,
    tableau: Tableau,
    steps: List<[u32; 2]>,
    terms: List<Wide>,
    /// Each moment, and the size against which it is checked.
    targets: List<(f64, f64)>,
    kept: List<(usize, f64)>,
}

/// Gives `keep` the chosen points, as positions in `dense`, and their weights.
pub fn compress(
    dense: &Points,
    space: Space,
    degree: usize,
    keep: impl FnOnce(&[(usize, f64)]) -> Result,
) -> Result {
    let mut workspace = scratch!(Workspace);
    let Workspace { cloud, tableau, steps, terms, targets, kept } = &mut *workspace;
    dispatch!(_simd => cloud.load(dense, space));
    let n_moments = space.count(cloud.rank, degree) * (1 + cloud.n_normals);
    if cloud.len > n_moments {
        ensure!(
            n_moments <= MAX_COMPRESSED,
            Limit,
            "compression keeps at most {MAX_COMPRESSED} moments, not {n_moments}"
        );
        space.fill_steps(cloud.rank, degree, steps)?;
        let terms = terms.space(steps.len());
        targets.clear();
        let drift = dispatch!(_simd => {
            while cloud.len > n_moments {
                // A last round is as dear as a full one, so a wider round that ends the work is cheaper.
                let n_clusters = if cloud.len <= 3 * n_moments { cloud.len } else { (2 * n_moments).next_multiple_of(WIDTH) };
                cloud.sum_clusters(steps, terms, tableau.restart(n_moments, n_clusters));
                if targets.is_empty() {
                    targets.extend(tableau.row_sums());
                }
                cloud.reweigh(tableau.recombine());
            }
            cloud.sum_clusters(steps, terms, tableau.restart(n_moments, WIDTH));
            let errors = tableau.row_sums().zip(targets.iter()).map(|(now, then)| (now.0 - then.0).abs() / then.1.max(targets[0].0));
            errors.fold(0.0, |worst: f64, error| if error <= worst || worst.is_nan() { worst } else { error })
        });
        ensure!(drift <= DRIFT, Tolerance, "compression lost accuracy: a moment drifted by {drift:.1e}");
    }
    kept.refill(cloud.survivors());
    keep(kept)
}
