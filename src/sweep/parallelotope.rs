//! Recognises a box, a parallelogram or a parallelepiped, which one Gauss product covers with fewer points than its fan.

use super::map::{Sectors, map};
use super::sink::Sink;
use crate::host::error::Result;
use crate::index::loops::edges;
use crate::math::bounds::{Bounds, MOST_ROUNDING};
use crate::math::linear::{cofactors, inverse};
use crate::math::vector::{add_scaled, dot, fit, max_norm, sub, vector};
use crate::reference::Reference;
use crate::region::Cell;

/// A corner may miss its place by this share of an edge, which costs a moment a quarter as much...
const LEAST_SLACK: f64 = 4e-13;
/// ... or by this many ulps as a share of the cell's extent, since rounding the points does as much.
const SLACK_GRAINS: f64 = 16.0;

/// The image of the unit cube under an affine map.
pub struct Parallelotope<const D: usize> {
    origin: u32,
    /// The other ends of the edges at the origin.
    ends: [u32; D],
    measure: f64,
}

impl<const D: usize> Parallelotope<D> {
    #[inline(always)]
    pub fn of(cell: &Cell) -> Option<Self> {
        if cell.is_box {
            let vertices = cell.vertices::<D>();
            let measure = sub(vertices[vertices.len() - 1], vertices[0]).iter().product();
            return Some(Self { origin: 0, ends: std::array::from_fn(|axis| 1 << axis), measure });
        }
        // All sectors of such a cell are equal, which rules out nearly every other at once.
        let is_even = |jacobians: &[f64]| matches!(jacobians, [first, .., last] if (first - last).abs() <= MOST_ROUNDING * first.abs());
        let is_likely =
            const { D == 2 || D == 3 } && cell.facets.faces.len() == 2 * D && is_even(&cell.fan.jacobians);
        if is_likely { Self::from_corners(cell) } else { None }
    }

    /// A cell whose corners are all corners of a parallelotope of the same measure is that parallelotope.
    fn from_corners(cell: &Cell) -> Option<Self> {
        let (vertices, origin) = (cell.vertices::<D>(), *cell.facets.corners.first()?);
        let spoke = |corner: u32| sub(vertices[corner as usize], vertices[origin as usize]);
        let (mut ends, mut n_ends) = ([0; D], 0);
        for [a, b] in cell.facets.iter().flat_map(|(_, corners)| edges(corners)) {
            if spoke(a) == [0.0; D] {
                *ends.get_mut(n_ends)? = b;
                n_ends += 1;
            }
        }
        let sides = Some(ends.map(spoke)).filter(|_| n_ends == D)?;
        let (to_parent, bounds) = (inverse(sides, D)?, Bounds::of_corners(vertices, &cell.facets.corners));
        let slack = (SLACK_GRAINS * bounds.grain()).clamp(LEAST_SLACK, MOST_ROUNDING);
        let is_corner = |&corner: &u32| {
            let parent = (0..D).fold([0.0; D], |sum, k| add_scaled(sum, spoke(corner)[k], to_parent[k]));
            let nearest: [f64; D] = vector(|k| f64::from(parent[k] > 0.5));
            let miss = (0..D).fold(spoke(corner), |rest, k| add_scaled(rest, -nearest[k], sides[k]));
            max_norm(sub(parent, nearest)) <= slack && max_norm(miss) <= 2.0 * bounds.round_off()
        };
        let mut rows = sides.map(|side| fit(&side));
        let (whole, measure) = (dot(rows[0], cofactors(&mut rows[1..])).abs(), cell.measure());
        let is_filled = (whole - measure.abs()).abs() <= MOST_ROUNDING * whole;
        (is_filled && cell.facets.corners.iter().all(is_corner)).then_some(Self { origin, ends, measure })
    }

    /// Whether the edges follow the coordinate axes.
    pub fn is_aligned(&self, cell: &Cell) -> bool {
        let vertices = cell.vertices::<D>();
        let side = |&end: &u32| sub(vertices[end as usize], vertices[self.origin as usize]);
        self.ends.iter().map(side).all(|side| side.iter().filter(|&&x| x != 0.0).count() <= 1)
    }

    /// The Gauss product that is exact to this degree along each edge.
    #[inline]
    pub fn sweep(&self, cell: &Cell, degree: usize, sink: &mut dyn Sink) -> Result {
        let vertices = cell.vertices::<D>();
        let sectors = Sectors {
            origin: vertices[self.origin as usize],
            vertices,
            corners: &[self.ends],
            jacobians: &[self.measure],
        };
        map(&Reference::cube(D, degree), sectors, sink)
    }
}
