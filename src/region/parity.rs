//! Finds the outside of each patch of a boundary: a ray that leaves on that side meets the rest an even
//! number of times. This settles cavities, separate shells, and edges that four or more faces share.

use std::convert::Infallible;

use super::cell::facet_normal;
use super::vote;
use crate::base::list::List;
use crate::base::loops::{Face, Loops, edges, simplices};
use crate::base::scratch::scratch_list;
use crate::base::vector::{Bounds, add, add_scaled, cross, dot, longest_axis, norm, scale, sub};
use crate::planar::{Xy, ring};

type Xyz = [f64; 3];

/// `order` lists the faces patch by patch; `reversed` makes those of a patch agree, and is updated.
pub fn turn_patches_outward(
    vertices: &[Xyz],
    facets: &Loops,
    order: &[u32],
    patch_of: &[u32],
    reversed: &mut [bool],
) {
    let mut normals = scratch_list!(Xyz);
    normals.extend(facets.iter().map(|(_, corners)| facet_normal(vertices, corners)));
    let tolerance = 16.0 * Bounds::of(vertices.iter().copied()).round_off();
    let caster = Caster { vertices, facets, normals: &normals, patch_of, tolerance };
    let mut members = scratch_list!(usize);
    for patch in order.chunk_by(|&a, &b| patch_of[a as usize] == patch_of[b as usize]) {
        members.refill(patch.iter().flat_map(|&face| facets.positions(face)));
        if caster.faces_inward(&mut members, reversed) {
            patch.iter().for_each(|&face| reversed[face as usize] ^= true);
        }
    }
}

struct Caster<'a> {
    vertices: &'a [Xyz],
    facets: &'a Loops,
    normals: &'a [Xyz],
    patch_of: &'a [u32],
    tolerance: f64,
}

impl Caster<'_> {
    fn corner(&self, face: &Face) -> Xyz {
        self.vertices[self.facets.corners[face.start as usize] as usize]
    }

    /// Whether the patch of these facets, each turned as `reversed` says, faces into the region.
    fn faces_inward(&self, members: &mut List<usize>, reversed: &[bool]) -> bool {
        let is_reversed = |facet: usize| reversed[self.facets.faces[facet].part as usize];
        let Some(origin) = members.first().map(|&facet| self.corner(&self.facets.faces[facet])) else {
            return false;
        };
        let cones = members.iter().map(|&facet| {
            let volume = dot(self.normals[facet], sub(self.corner(&self.facets.faces[facet]), origin));
            if is_reversed(facet) { -volume } else { volume }
        });
        let volume: f64 = cones.sum();
        let largest = members.iter().map(|&facet| norm(self.normals[facet])).fold(0.0, f64::max);
        members.retain(|&facet| norm(self.normals[facet]) > 1e-3 * largest);

        let Ok(inward) = vote::faces_inward::<Infallible>(members.len(), volume, |member| {
            let (points_inward, is_clear) = self.cast(members[member]);
            Ok((points_inward != is_reversed(members[member]), is_clear))
        });
        inward
    }

    /// Whether the facet's normal points inward, and whether no other facet lies on the sampled spot.
    /// Facets that coincide count as stacked in the order of their patches, so they get opposite answers.
    fn cast(&self, own: usize) -> (bool, bool) {
        let patch = |face: &Face| self.patch_of[face.part as usize];
        let own_face = &self.facets.faces[own];
        let origin = self.spot_in(own_face);
        let forward = dot(self.normals[own], [0.5377, 0.8622, 0.3188]) > 0.0;
        let axis = longest_axis(self.normals[own]);
        let ray = scale(self.normals[own], if forward { 1.0 } else { -1.0 } / norm(self.normals[own]));
        let mut shadow = scratch_list!(Xy);
        shadow.extend(self.vertices.iter().map(|&vertex| {
            let x = sub(vertex, origin);
            [(axis + 1) % 3, (axis + 2) % 3].map(|other| x[other] - ray[other] / ray[axis] * x[axis])
        }));
        let (mut odd, mut is_clear) = (false, true);
        for (facet, (face, corners)) in self.facets.iter().enumerate() {
            if facet != own && ring::winding(&shadow, edges(corners), [0.0; 2]) != 0 {
                let distance =
                    dot(self.normals[facet], sub(self.corner(face), origin)) / dot(self.normals[facet], ray);
                let coincides = distance.abs() <= self.tolerance;
                odd ^= if coincides { patch(face) > patch(own_face) } else { distance > 0.0 };
                is_clear &= !coincides;
            }
        }
        (odd == forward, is_clear)
    }

    /// A point of the facet's largest triangle that no regular grid lines up with.
    fn spot_in(&self, face: &Face) -> Xyz {
        let triangles =
            simplices::<3>(self.facets.of(face)).map(|triangle| triangle.map(|k| self.vertices[k as usize]));
        let area = |&[a, b, c]: &[Xyz; 3]| norm(cross(sub(b, a), sub(c, a)));
        let [a, b, c] = triangles.max_by(|x, y| area(x).total_cmp(&area(y))).unwrap_or_default();
        add(a, add_scaled(scale(sub(b, a), 0.291_837_465_1), 0.370_946_281_7, sub(c, a)))
    }
}
