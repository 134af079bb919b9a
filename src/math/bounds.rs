//! Bounding boxes, and the round-off that decides what is flat or touching.

use super::vector::{
    add_scaled, dot, entrywise, fit, greater, greatest, least, lesser, max_norm, sub, vector,
};

/// No more than this share of a figure is put down to rounding.
pub const MOST_ROUNDING: f64 = 1e-6;

/// How far rounding may have moved a point of a figure of size `extent` whose coordinates reach `reach`.
/// The cap keeps the shape of a figure that is only a few ulps across.
#[inline(always)]
pub fn round_off(reach: f64, extent: f64) -> f64 {
    lesser(4.0 * f64::EPSILON * reach, MOST_ROUNDING * extent)
}

/// The least and the greatest.
#[inline(always)]
pub fn range(values: impl Iterator<Item = f64>) -> [f64; 2] {
    values.fold([f64::INFINITY, f64::NEG_INFINITY], |[least, most], x| [lesser(least, x), greater(most, x)])
}

/// The same for the heights of points along a direction.
#[inline]
pub fn range_along<const D: usize>(points: &[[f64; D]], direction: [f64; D]) -> [f64; 2] {
    range(points.iter().map(|&x| dot(direction, x)))
}

/// The box that holds a set of points.
#[derive(Clone, Copy, Debug)]
pub struct Bounds<const D: usize> {
    pub low: [f64; D],
    pub high: [f64; D],
}

impl<const D: usize> Default for Bounds<D> {
    fn default() -> Self {
        Self::of([])
    }
}

impl<const D: usize> Bounds<D> {
    /// The origin alone if there are no points.
    #[inline(always)]
    pub fn of(points: impl IntoIterator<Item = [f64; D]>) -> Self {
        let mut points = points.into_iter();
        let first = points.next().unwrap_or([0.0; D]);
        let mut bounds = Self { low: first, high: first };
        for x in points {
            bounds.low = least(bounds.low, x);
            bounds.high = greatest(bounds.high, x);
        }
        bounds
    }

    #[inline(always)]
    pub fn around(points: &[[f64; D]]) -> Self {
        Self::of(points.iter().copied())
    }

    #[inline(always)]
    pub fn of_corners(vertices: &[[f64; D]], corners: &[u32]) -> Self {
        Self::of(corners.iter().map(|&corner| vertices[corner as usize]))
    }

    /// The first `N` axes, padded with zeros.
    pub fn fit<const N: usize>(&self) -> Bounds<N> {
        Bounds { low: fit(&self.low), high: fit(&self.high) }
    }

    pub fn middle(&self) -> [f64; D] {
        add_scaled(self.low, 0.5, self.sides())
    }

    #[inline(always)]
    pub fn sides(&self) -> [f64; D] {
        sub(self.high, self.low)
    }

    #[inline(always)]
    pub fn extent(&self) -> f64 {
        max_norm(self.sides())
    }

    /// The greatest magnitude of each coordinate.
    #[inline(always)]
    pub fn reach(&self) -> [f64; D] {
        entrywise(|axis| greater(-self.low[axis], self.high[axis]))
    }

    /// The spacing of doubles at the greatest coordinate, to a factor of two.
    pub fn ulp(&self) -> f64 {
        f64::EPSILON * max_norm(self.reach())
    }

    /// That spacing as a share of the extent.
    pub fn grain(&self) -> f64 {
        self.ulp() / self.extent()
    }

    #[inline(always)]
    pub fn round_off(&self) -> f64 {
        round_off(max_norm(self.reach()), self.extent())
    }

    /// A point whose difference from any point of the box is exact (Sterbenz), and at most twice the sides.
    pub fn exact_origin(&self) -> [f64; D] {
        vector(|axis| match (self.low[axis], self.high[axis]) {
            (low, high) if low > 0.0 && high <= 2.0 * low => low,
            (low, high) if high < 0.0 && low >= 2.0 * high => high,
            _ => 0.0,
        })
    }

    pub fn holds(&self, x: [f64; D], margin: f64) -> bool {
        (0..D).all(|axis| self.low[axis] - margin <= x[axis] && x[axis] <= self.high[axis] + margin)
    }

    pub fn meets(&self, other: &Self, margin: f64) -> bool {
        (0..D).all(|a| self.low[a] - margin <= other.high[a] && other.low[a] <= self.high[a] + margin)
    }
}
