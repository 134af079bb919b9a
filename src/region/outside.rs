//! Finds the outside of each patch of a boundary: a ray that leaves on that side meets the rest an even
//! number of times. This settles cavities, separate shells, and ridges that four or more facets share.

use crate::base::limits::MAX_DIM;
use crate::base::linear::{inverse, normal_through};
use crate::base::loops::Loops;
use crate::base::scratch::scratch_list;
use crate::base::vector::{Point, add_scaled, dot, longest_axis, max_norm, sub, vector};

/// The simplices tried in each patch, and the clear answers that suffice.
const MAX_SAMPLES: usize = 32;
const ENOUGH_VOTES: usize = 4;

/// The shares of a simplex's edges at a spot that no regular grid lines up with.
const SPOT: Point =
    [0.0, 0.131_837_4, 0.170_946_2, 0.093_417_7, 0.112_359_1, 0.078_613_9, 0.149_271_3, 0.101_593_7];

pub struct Caster<'a> {
    pub dim: usize,
    pub points: &'a [Point],
    pub simplices: &'a Loops,
    /// Simplices that are no further apart than this coincide.
    pub tolerance: f64,
}

impl Caster<'_> {
    /// Whether the patch of these simplices, each turned over if `reversed` says so, faces into the region;
    /// and about how many operations that took.
    pub fn faces_inward(&self, patch: &[u32], reversed: &[bool]) -> (bool, usize) {
        let (mut members, mut volume) = (scratch_list!((usize, f64)), 0.0);
        for simplex in patch.iter().map(|&simplex| simplex as usize) {
            let normal = self.normal(simplex);
            let cone = dot(normal, sub(self.corner(simplex, 0), self.corner(patch[0] as usize, 0)));
            volume += if reversed[simplex] { -cone } else { cone };
            members.push((simplex, max_norm(normal)));
        }
        let largest = members.iter().map(|member| member.1).fold(0.0, f64::max);
        members.retain(|member| member.1 > 1e-3 * largest);

        let (mut votes, mut tie_break, mut steps) = ([0; 2], None, 0);
        for sample in 0..members.len().min(MAX_SAMPLES) {
            // A prime stride spreads the samples over the patch.
            let simplex = members[sample * 1_000_003 % members.len()].0;
            let (points_inward, is_clear) = self.cast(simplex, &mut steps);
            let inward = points_inward != reversed[simplex];
            tie_break.get_or_insert(inward);
            votes[usize::from(inward)] += usize::from(is_clear);
            if votes[0] + votes[1] == ENOUGH_VOTES {
                break;
            }
        }
        let inward = match votes {
            [0, 0] => tie_break.unwrap_or(false),
            [0, _] => true,
            [_, 0] => false,
            // The patch passes through another, so it is no cavity.
            _ => volume < 0.0,
        };
        (inward, steps)
    }

    fn corner(&self, simplex: usize, k: usize) -> Point {
        self.points[self.simplices.corners[simplex * self.dim + k] as usize]
    }

    /// Row k is the edge from the first corner to corner k.
    fn edges(&self, simplex: usize) -> [Point; MAX_DIM] {
        std::array::from_fn(|k| sub(self.corner(simplex, k.min(self.dim - 1)), self.corner(simplex, 0)))
    }

    fn normal(&self, simplex: usize) -> Point {
        normal_through(self.dim, |k| self.corner(simplex, k))
    }

    /// Whether the simplex's normal points inward, and whether no other simplex lies on the sampled spot.
    /// Simplices that coincide count as stacked in the order of their parts, so they get opposite answers.
    fn cast(&self, own: usize, steps: &mut usize) -> (bool, bool) {
        let (dim, faces) = (self.dim, &self.simplices.faces);
        let (normal, edges) = (self.normal(own), self.edges(own));
        // The tilt keeps facets that coincide on one axis where their normal is a diagonal.
        let axis = longest_axis::<MAX_DIM>(vector(|k| normal[k] * (1.0 + SPOT[k])));
        let spot = (1..dim).fold(self.corner(own, 0), |spot, k| add_scaled(spot, SPOT[k], edges[k]));
        // For each vertex, a bit for each axis across the ray on which it lies above the spot, then below.
        let mut sides = scratch_list!(u16);
        sides.extend(self.points.iter().map(|point| {
            let bits =
                |a: usize| u16::from(point[a] > spot[a]) << a | u16::from(point[a] < spot[a]) << (a + 8);
            (0..dim).filter(|&a| a != axis).map(bits).sum::<u16>()
        }));
        *steps += dim * (2 * sides.len() + faces.len());
        let (mut odd, mut is_clear) = (false, true);
        for (other, (face, corners)) in self.simplices.iter().enumerate() {
            let misses = corners.iter().fold(!0, |common, &corner| common & sides[corner as usize]) != 0;
            if misses || other == own {
                continue;
            }
            *steps += 64 * dim;
            if let Some(distance) = self.distance(other, spot, axis) {
                let coincides = distance.abs() <= self.tolerance;
                odd ^= if coincides { face.part > faces[own].part } else { distance > 0.0 };
                is_clear &= !coincides;
            }
        }
        (odd == (normal[axis] > 0.0), is_clear)
    }

    /// How far from the spot the line along the axis meets the simplex, if it does.
    fn distance(&self, simplex: usize, spot: Point, axis: usize) -> Option<f64> {
        let mut rows = self.edges(simplex);
        rows[0] = vector(|k| -f64::from(k == axis));
        let (inverse, offset) = (inverse(rows, self.dim)?, sub(spot, self.corner(simplex, 0)));
        let solution = (0..self.dim).fold(Point::default(), |sum, k| add_scaled(sum, offset[k], inverse[k]));
        let shares = &solution[1..self.dim];
        (shares.iter().all(|&share| share > 0.0) && shares.iter().sum::<f64>() < 1.0).then_some(solution[0])
    }
}
