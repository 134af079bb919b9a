//! The edges of a shell, and where a segment meets or leaves one.

use crate::host::list::List;
use crate::host::scratch::scratch_list;
use crate::index::sort::CompactSort;
use crate::math::vector::{lerp, sub};
use crate::region::surface::{Surface, pierce};

/// Simplices are grown by this share, so that no segment slips between two. A false hit only costs time.
const SLACK: f64 = 1e-7;

/// Lists each edge of these simplices once, with its ends and the list sorted.
pub fn list_edges<const D: usize>(
    shell: Surface<D>,
    simplices: impl Iterator<Item = usize>,
    edges: &mut List<[u32; 2]>,
) {
    edges.clear();
    for corners in simplices.map(|simplex| shell.items.corners_of(simplex)) {
        for (k, &a) in corners.iter().enumerate() {
            edges.extend(corners[..k].iter().map(|&b| [a.min(b), a.max(b)]));
        }
    }
    edges.quicksort();
    edges.dedup_by_key(|edge| *edge);
}

/// Visits the simplices that a segment meets, each with how far along.
pub fn for_each_hit<const D: usize>(
    shell: Surface<D>,
    [a, b]: [[f64; D]; 2],
    mut visit: impl FnMut(usize, f64),
) {
    shell.near([a, b], 0.0, |simplex| {
        let hit =
            pierce(shell.items, simplex, a, sub(b, a), SLACK).filter(|t| (-SLACK..=1.0 + SLACK).contains(t));
        if let Some(t) = hit {
            visit(simplex, t.clamp(0.0, 1.0));
        }
    });
}

/// Whether a point of the segment is outside the shell by more than the allowance.
pub fn leaves<const D: usize>(shell: Surface<D>, [a, b]: [[f64; D]; 2], allowance: f64) -> bool {
    let mut stops = scratch_list!(f64);
    stops.extend([0.0, 1.0]);
    for_each_hit(shell, [a, b], |_, t| stops.push(t));
    stops.sort_unstable_by(f64::total_cmp);
    stops.windows(2).filter(|pair| pair[0] < pair[1]).any(|pair| {
        let at = |share: f64| lerp(a, b, pair[0] + share * (pair[1] - pair[0]));
        !shell.encloses(at(0.5)) && !shell.hugs([at(0.0), at(1.0)], allowance)
    })
}
