//! Turns the patches of a polyhedron's boundary outward, where there are several.

use std::convert::Infallible;

use crate::host::scratch::{scratch, scratch_list};
use crate::index::loops::{Loops, simplices};
use crate::input::outside::{Boundary, COINCIDENT, Shells};
use crate::math::bounds::Bounds;
use crate::math::vector::{Xyz, max_norm, sub};

/// `order` lists the faces patch by patch, and `facets` tile them. `junctions` pairs each edge that more than two
/// faces share with the patch of each.
pub fn turn_patches_outward(
    vertices: &[Xyz],
    facets: &Loops,
    order: &[u32],
    patch_of: &[u32],
    junctions: &mut [(u64, u32)],
    turned: &mut [bool],
) {
    let (bounds, mut points) = (Bounds::around(vertices), scratch_list!(Xyz));
    points.extend(vertices.iter().map(|&x| sub(x, bounds.low)));
    // The triangles stand patch by patch, with the patch as their part.
    let (mut work, mut reversed) = (scratch!((Loops, Loops, Shells<3>)), scratch_list!(bool));
    let (triangles, patches, shells) = &mut *work;
    triangles.clear();
    patches.clear();
    let faces_by_patch = order.chunk_by(|&a, &b| patch_of[a as usize] == patch_of[b as usize]);
    for (faces, patch) in faces_by_patch.clone().zip(0..) {
        for &face in faces {
            for triangle in facets.part(face).iter().flat_map(|facet| simplices::<3>(facets.of(facet))) {
                patches.corners.push(reversed.len() as u32);
                triangles.push(triangle, patch, true);
                reversed.push(turned[face as usize]);
            }
        }
        patches.close(patch, true);
    }
    let mut before = scratch_list!(bool);
    before.assign(&reversed);
    let (reach, tolerance) = (max_norm(bounds.reach()), COINCIDENT * bounds.round_off());
    let boundary = Boundary {
        dim: 3,
        points: &points,
        reach,
        scaled: &points,
        tolerance,
        simplices: triangles,
        patches,
    };
    let Ok(()) = shells.turn_outward(&boundary, junctions, &mut reversed, |_| Ok::<_, Infallible>(()));
    for (faces, (_, members)) in faces_by_patch.zip(patches.iter()) {
        let inward = members.first().is_some_and(|&k| reversed[k as usize] != before[k as usize]);
        faces.iter().for_each(|&face| turned[face as usize] ^= inward);
    }
}
