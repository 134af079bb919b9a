//! Casts rays from a patch, to tell whether it faces into its shell.

use std::ops::Range;

use super::boundary::{Boundary, measure};
use crate::host::scratch::scratch_list;
use crate::math::vector::{longest_axis, max_norm, vector};
use crate::region::surface::{SPOT, Surface, normal, spot};

/// A simplex below this share of its patch's largest gives too narrow a target for a ray.
const SMALL_SIMPLEX: f64 = 1e-3;

/// The simplices tried in each patch, and the clear answers that suffice.
const MAX_SAMPLES: usize = 32;
const ENOUGH_VOTES: usize = 4;

/// A prime, so that the samples spread over the patch.
const STRIDE: usize = 1_000_003;

/// One shell, whose simplices are `members` of the boundary.
pub struct Caster<'a, const D: usize> {
    pub boundary: &'a Boundary<'a, D>,
    pub shell: Surface<'a, D>,
    pub members: &'a [u32],
}

impl<const D: usize> Caster<'_, D> {
    /// Whether the patch, with each simplex turned over if `reversed` says so, faces into the shell.
    pub fn faces_inward(&self, patch: Range<usize>, reversed: &[bool]) -> bool {
        let (items, mut samples) = (self.shell.items, scratch_list!((usize, f64)));
        let reversed = |simplex: usize| reversed[self.members[simplex] as usize];
        samples.extend(patch.clone().map(|simplex| (simplex, max_norm(normal(items, simplex)))));
        let largest = samples.iter().map(|sample| sample.1).fold(0.0, f64::max);
        samples.retain(|sample| sample.1 > SMALL_SIMPLEX * largest);

        let (mut votes, mut tie_break) = ([0; 2], None);
        for sample in 0..samples.len().min(MAX_SAMPLES) {
            let simplex = samples[sample * STRIDE % samples.len()].0;
            let (points_inward, is_clear) = self.cast(simplex);
            let inward = points_inward != reversed(simplex);
            tie_break.get_or_insert(inward);
            votes[usize::from(inward)] += usize::from(is_clear);
            if votes[0] + votes[1] == ENOUGH_VOTES {
                break;
            }
        }
        match votes {
            [0, 0] => tie_break.unwrap_or(false),
            [0, _] => true,
            [_, 0] => false,
            // The patch passes through another, so it is no cavity.
            _ => measure(items, patch, reversed).0 < 0.0,
        }
    }

    /// Whether the simplex's normal points inward, and whether no other simplex lies on the sampled spot.
    /// Simplices that coincide count as stacked in the order of their parts, so they get opposite answers.
    fn cast(&self, own: usize) -> (bool, bool) {
        let (normal, tolerance) = (normal(self.shell.items, own), self.boundary.tolerance);
        let part = |simplex: usize| self.boundary.simplices.faces[self.members[simplex] as usize].part;
        // The tilt keeps facets that coincide on one axis where their normal is a diagonal.
        let axis = longest_axis::<D>(vector(|k| normal[k] * (1.0 + SPOT[k])));
        let (mut odd, mut is_clear) = (false, true);
        self.shell.cast(
            spot(self.shell.items, own),
            vector(|k| f64::from(k == axis)),
            tolerance,
            |other, distance| {
                if other != own {
                    odd ^= distance > tolerance || part(other) > part(own);
                    is_clear &= distance > tolerance;
                }
            },
        );
        (odd == (normal[axis] > 0.0), is_clear)
    }
}
