//! The affine hull of points whose coordinates are in units of their rounding.

use crate::host::limits::MAX_DIM;
use crate::math::vector::{Point, add_scaled, longest_axis, max_norm, sub, vector};

/// The most by which distance may widen the margin, lest a flat hold everything.
const MOST_TILT: f64 = 64.0;

/// A point this near a flat lies in it.
const NEAR: f64 = 2.0;

pub struct Flat {
    origin: Point,
    /// Each direction is longest on its axis, where the later ones are zero.
    directions: [Point; MAX_DIM],
    axes: [usize; MAX_DIM],
    pub rank: usize,
}

impl Flat {
    /// Gaussian elimination with complete pivoting. The points, at least one, are overwritten.
    pub fn through(points: &mut [Point]) -> Self {
        let mut flat =
            Self { origin: points[0], directions: Default::default(), axes: [0; MAX_DIM], rank: 0 };
        points.iter_mut().for_each(|point| *point = sub(*point, flat.origin));
        while let Some(&longest) = points.iter().max_by(|a, b| max_norm(**a).total_cmp(&max_norm(**b)))
            && max_norm(longest) > NEAR
        {
            (flat.directions[flat.rank], flat.axes[flat.rank]) = (longest, longest_axis(longest));
            points.iter_mut().for_each(|point| _ = flat.eliminate(flat.rank, point));
            flat.rank += 1;
        }
        flat
    }

    /// Takes direction `k` out of the offset, and returns how many times it went in.
    fn eliminate(&self, k: usize, offset: &mut Point) -> f64 {
        let share = offset[self.axes[k]] / self.directions[k][self.axes[k]];
        *offset = add_scaled(*offset, -share, self.directions[k]);
        offset[self.axes[k]] = 0.0;
        share
    }

    /// Coordinates along the directions, in which the points span about a unit cube, however thin they are.
    pub fn coordinates(&self, point: Point) -> Point {
        let mut offset = sub(point, self.origin);
        vector(|k| if k < self.rank { self.eliminate(k, &mut offset) } else { 0.0 })
    }

    /// How far the points reach in direction `k`. The last is the least, or nearly.
    pub fn width(&self, k: usize) -> f64 {
        self.directions[k][self.axes[k]].abs()
    }

    /// The measure that the points span, up to a factor that depends on the rank.
    pub fn size(&self) -> f64 {
        (0..self.rank).map(|k| self.width(k)).product()
    }

    /// Rounding tilts the flat, so the margin grows with the distance from its points, up to a bound.
    pub fn holds(&self, point: Point) -> bool {
        let mut offset = sub(point, self.origin);
        let distance: f64 = (0..self.rank).map(|k| self.eliminate(k, &mut offset).abs()).sum();
        max_norm(offset) <= NEAR * (1.0 + distance).min(MOST_TILT)
    }
}
