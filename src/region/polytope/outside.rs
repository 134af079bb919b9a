//! Finds the outside of each patch of a boundary in any dimension, as `region::parity` does for polyhedra:
//! a ray that leaves on that side meets the rest an even number of times.

use super::budget::Budget;
use super::chain::Chain;
use crate::base::error::Result;
use crate::base::limits::MAX_DIM;
use crate::base::linear::{cofactors, inverse};
use crate::base::loops::Loops;
use crate::base::scratch::scratch_list;
use crate::base::vector::{Point, add_scaled, dot, longest_axis, max_norm, sub, vector};
use crate::region::vote;

/// The shares of a simplex's edges at a spot that no regular grid lines up with.
const SPOT: Point =
    [0.0, 0.131_837_4, 0.170_946_2, 0.093_417_7, 0.112_359_1, 0.078_613_9, 0.149_271_3, 0.101_593_7];

pub struct Caster<'a> {
    pub dim: usize,
    /// The vertices, in units of their rounding.
    pub points: &'a [Point],
    pub simplices: &'a Loops,
}

impl Caster<'_> {
    pub fn turn_patches_outward(&self, chain: &mut Chain, budget: &mut Budget) -> Result {
        let mut members = scratch_list!((usize, f64));
        for (_, patch) in chain.patches.iter() {
            let (origin, mut volume) = (self.corner(patch[0] as usize, 0), 0.0);
            members.clear();
            for simplex in patch.iter().map(|&simplex| simplex as usize) {
                let normal = self.normal(simplex);
                let cone = dot(normal, sub(self.corner(simplex, 0), origin));
                volume += if chain.reversed[simplex] { -cone } else { cone };
                members.push((simplex, max_norm(normal)));
            }
            let largest = members.iter().map(|member| member.1).fold(0.0, f64::max);
            members.retain(|member| member.1 > 1e-3 * largest);

            let inward = vote::faces_inward(members.len(), volume, |member| {
                let simplex = members[member].0;
                let cast = self.cast(simplex, budget);
                cast.map(|(points_inward, is_clear)| (points_inward != chain.reversed[simplex], is_clear))
            })?;
            patch.iter().for_each(|&simplex| chain.reversed[simplex as usize] ^= inward);
        }
        Ok(())
    }

    fn corner(&self, simplex: usize, k: usize) -> Point {
        self.points[self.simplices.corners[simplex * self.dim + k] as usize]
    }

    /// Row k is the edge from the first corner to corner k.
    fn edges(&self, simplex: usize) -> [Point; MAX_DIM] {
        std::array::from_fn(|k| sub(self.corner(simplex, k.min(self.dim - 1)), self.corner(simplex, 0)))
    }

    fn normal(&self, simplex: usize) -> Point {
        cofactors(&mut self.edges(simplex)[1..self.dim])
    }

    /// Whether the simplex's normal points inward, and whether no other simplex lies on the sampled spot.
    /// Facets that coincide count as stacked in the order of their parts, so they get opposite answers.
    fn cast(&self, own: usize, budget: &mut Budget) -> Result<(bool, bool)> {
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
        budget.spend(dim * (2 * sides.len() + faces.len()))?;
        let (mut odd, mut is_clear) = (false, true);
        for (other, (face, corners)) in self.simplices.iter().enumerate() {
            let misses = corners.iter().fold(!0, |common, &corner| common & sides[corner as usize]) != 0;
            if misses || face.part == faces[own].part {
                continue;
            }
            budget.spend(64 * dim)?;
            if let Some(distance) = self.distance(other, spot, axis) {
                let coincides = distance.abs() <= dim as f64;
                odd ^= if coincides { face.part > faces[own].part } else { distance > 0.0 };
                is_clear &= !coincides;
            }
        }
        Ok((odd == (normal[axis] > 0.0), is_clear))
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
