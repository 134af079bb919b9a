//! Turns the patches of a polyhedron's boundary outward, where there are several.

use crate::base::bounds::Bounds;
use crate::base::loops::{Loops, simplices};
use crate::base::scratch::{scratch, scratch_list};
use crate::base::vector::{Point, fit, sub};
use crate::region::outside::Caster;

/// `order` lists the faces patch by patch, and `facets` tile them.
pub fn turn_patches_outward(
    vertices: &[[f64; 3]],
    facets: &Loops,
    order: &[u32],
    patch_of: &[u32],
    turned: &mut [bool],
) {
    let (bounds, mut points) = (Bounds::around(vertices), scratch_list!(Point));
    points.extend(vertices.iter().map(|&x| fit(&sub(x, bounds.low))));
    // The triangles stand patch by patch, with the patch as their part.
    let (mut triangles, mut reversed) = (scratch!(Loops), scratch_list!(bool));
    triangles.clear();
    for &face in order {
        for triangle in facets.part(face).iter().flat_map(|facet| simplices::<3>(facets.of(facet))) {
            triangles.push(triangle, patch_of[face as usize], true);
            reversed.push(turned[face as usize]);
        }
    }
    let caster =
        Caster { dim: 3, points: &points, simplices: &triangles, tolerance: 32.0 * bounds.round_off() };
    let mut members = scratch_list!(u32);
    for patch in order.chunk_by(|&a, &b| patch_of[a as usize] == patch_of[b as usize]) {
        members.refill(triangles.positions(patch_of[patch[0] as usize]).map(|k| k as u32));
        let (inward, _) = caster.faces_inward(&members, &reversed);
        patch.iter().for_each(|&face| turned[face as usize] ^= inward);
    }
}
