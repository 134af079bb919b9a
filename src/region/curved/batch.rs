//! Samples of a patch, eight at a time.

use crate::host::limits::MAX_DIM;
use crate::math::vector::{Point, scale, unit, vector};
use crate::math::wide::Wide;

pub struct Batch {
    pub len: usize,
    /// Where to sample the unit cube. Spare lanes must be inside it too.
    pub t: [Wide; MAX_DIM],
    /// 1, or -1 where the trims cover the sample negatively, which turns its normal over.
    pub cover: Wide,
    pub(super) dim: usize,
    pub(super) normal: [Wide; MAX_DIM],
    /// The point, and then each tangent.
    pub(super) jet: [Wide; MAX_DIM * MAX_DIM],
}

impl Default for Batch {
    fn default() -> Self {
        let row = [Wide::ZERO; MAX_DIM];
        Self { len: 0, t: row, cover: Wide::ZERO, dim: 0, normal: row, jet: [Wide::ZERO; MAX_DIM * MAX_DIM] }
    }
}

impl Batch {
    /// The coordinates of the samples, relative to the point that they were asked about.
    #[inline(always)]
    pub fn points(&self) -> &[Wide] {
        &self.jet[..self.dim]
    }

    /// The outward normals, as long as the panel's area for a unit of the cube's.
    #[inline(always)]
    pub fn normals(&self) -> &[Wide] {
        &self.normal[..self.dim]
    }

    #[inline(always)]
    pub fn point(&self, lane: usize) -> Point {
        lane_of(self.points(), lane)
    }

    #[inline(always)]
    pub fn normal(&self, lane: usize) -> Point {
        lane_of(self.normals(), lane)
    }

    /// The unit normal that points out of the region, however the trims cover the sample.
    pub fn outward(&self, lane: usize) -> Point {
        scale(unit(self.normal(lane)), self.cover.0[lane])
    }

    /// (s - c) . N, for samples s relative to c.
    #[inline(always)]
    pub fn cones(&self) -> Wide {
        Wide::dot(self.points(), self.normals())
    }
}

#[inline(always)]
pub(super) fn lane_of(entries: &[Wide], lane: usize) -> Point {
    vector(|axis| entries.get(axis).map_or(0.0, |entry| entry.0[lane]))
}
