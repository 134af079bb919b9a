//! Gathers the patches that need each other to close into shells.

use super::boundary::Boundary;
use crate::host::list::List;
use crate::index::box_tree::Items;
use crate::index::sort::CompactSort;
use crate::math::vector::{add_scaled, average, max_norm, norm, sub};
use crate::region::surface::normal;

/// Patches on one rim are copies if their areas and first moments agree to this share.
const ALIKE: f64 = 1e-10;

/// Lists each patch after a number for its shell, in ascending order. A patch that uses a ridge an odd number
/// of times is open there, and joins the others that are.
pub fn gather_patches(n_patches: usize, uses: &mut [(u64, u32)], patches: &mut List<(u32, u32)>) {
    fn root(patches: &mut [(u32, u32)], mut patch: u32) -> u32 {
        while patches[patch as usize].0 != patch {
            patches[patch as usize].0 = patches[patches[patch as usize].0 as usize].0;
            patch = patches[patch as usize].0;
        }
        patch
    }
    patches.refill((0..n_patches as u32).map(|patch| (patch, patch)));
    uses.quicksort();
    // A ridge that is left over is closed by smaller ones, whose patches could be any that are also left open.
    let mut unmatched = None;
    for at_ridge in uses.chunk_by(|a, b| a.0 == b.0) {
        let mut matched = None;
        let first = if at_ridge.len() % 2 == 1 { &mut unmatched } else { &mut matched };
        for own in at_ridge.chunk_by(|a, b| a == b).filter(|own| own.len() % 2 == 1) {
            let [a, b] = [own[0].1, *first.get_or_insert(own[0].1)].map(|patch| root(patches, patch));
            patches[a.max(b) as usize].0 = a.min(b);
        }
    }
    for patch in 0..n_patches {
        patches[patch].0 = root(patches, patch as u32);
    }
    patches.quicksort();
}

/// Two shells that share a wall, which each lists, look like one of four patches. This gives each its own copy.
pub fn part_at_doubled_wall<const D: usize>(
    boundary: &Boundary<D>,
    patches: &[(u32, u32)],
) -> Option<[[(u32, u32); 2]; 2]> {
    let items = Items { points: boundary.points, corners: &boundary.simplices.corners, size: boundary.dim };
    let mut weighed = <[_; 4]>::try_from(patches).ok()?.map(|patch| {
        let members = boundary.patches.of(&boundary.patches.faces[patch.1 as usize]);
        let (area, moment) = members.iter().fold((0.0, [0.0; D]), |(total, moment), &simplex| {
            let area = norm(normal(items, simplex as usize));
            let center = average((0..items.size).map(|k| items.corner(simplex as usize, k)));
            (total + area, add_scaled(moment, area, center))
        });
        (area, moment, patch)
    });
    weighed.compact_sort_by(|a, b| a.0.total_cmp(&b.0));
    let [wall, copy, first, second] = weighed;
    let is_copy =
        copy.0 - wall.0 <= ALIKE * wall.0 && max_norm(sub(copy.1, wall.1)) <= ALIKE * max_norm(wall.1);
    is_copy.then_some([[wall.2, first.2], [copy.2, second.2]])
}
