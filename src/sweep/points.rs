//! A buffer of points, weights and normals.

use super::sink::{Room, Sink};
use crate::host::error::{Result, ensure};
use crate::host::list::List;
use crate::math::vector::{Point, fit};
use crate::reference::table::LANES;

#[inline]
pub fn check_point_limit(total: u64, limit: u64) -> Result {
    ensure!(
        total <= limit,
        Limit,
        "the rule needs at least {total} points, past the limit of {limit}; see sbc_options_set_max_points"
    );
    Ok(())
}

/// A buffer that grows up to a limit. Its arrays never shrink, so refilling it writes each value once.
#[derive(Default)]
pub struct Points {
    dim: usize,
    /// `dim` for a boundary rule, else 0.
    normal_dim: usize,
    limit: u64,
    len: usize,
    coords: List<f64>,
    weights: List<f64>,
    normals: List<f64>,
}

impl Points {
    #[inline]
    pub fn restart(&mut self, dim: usize, with_normals: bool, limit: u64) {
        (self.dim, self.normal_dim, self.limit, self.len) =
            (dim, if with_normals { dim } else { 0 }, limit, 0);
    }

    pub fn clear(&mut self) {
        self.len = 0;
    }

    pub fn dim(&self) -> usize {
        self.dim
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn coords(&self) -> &[f64] {
        &self.coords[..self.len * self.dim]
    }

    pub fn weights(&self) -> &[f64] {
        &self.weights[..self.len]
    }

    pub fn normals(&self) -> Option<&[f64]> {
        (self.normal_dim > 0).then(|| &self.normals[..self.len * self.dim])
    }

    /// Each point, its weight, and its normal or zero.
    pub fn iter(&self) -> impl Iterator<Item = (Point, f64, Point)> {
        let (dim, normal_dim) = (self.dim, self.normal_dim);
        (0..self.len).map(move |k| {
            (
                fit(&self.coords[k * dim..][..dim]),
                self.weights[k],
                fit(&self.normals[k * normal_dim..][..normal_dim]),
            )
        })
    }

    /// An empty buffer of the same kind.
    pub fn emptied(&self) -> Self {
        Self { dim: self.dim, normal_dim: self.normal_dim, limit: self.limit, ..Self::default() }
    }

    /// Adds points whatever the limit.
    pub fn extend(&mut self, coords: &[f64], weights: &[f64], normals: &[f64]) {
        self.window(weights.len()).room.fill(coords, weights, normals);
    }

    pub fn append(&mut self, source: &Self) {
        self.extend(source.coords(), source.weights(), source.normals().unwrap_or_default());
    }

    pub fn copy_to(&self, sink: &mut dyn Sink) -> Result {
        sink.admit(self.len as u64)?;
        sink.room(self.len)
            .map(|room| room.fill(self.coords(), self.weights(), self.normals().unwrap_or_default()))
    }

    pub fn translate(&mut self, by: &[f64]) {
        for x in self.coords[..self.len * self.dim].chunks_exact_mut(self.dim) {
            x.iter_mut().zip(by).for_each(|(x, by)| *x += by);
        }
    }

    /// Multiplies each weight by a function of its point.
    pub fn scale_weights(&mut self, factor: impl Fn(&[f64]) -> f64) {
        self.weights[..self.len]
            .iter_mut()
            .zip(self.coords.chunks(self.dim))
            .for_each(|(weight, x)| *weight *= factor(x));
    }

    #[inline]
    pub fn check_limit(&self, total: u64) -> Result {
        check_point_limit(total, self.limit)
    }

    /// Appends `n` points, to be written through the window.
    #[inline(always)]
    pub fn window(&mut self, n: usize) -> Window<'_> {
        let (dim, normal_dim, start, end) = (self.dim, self.normal_dim, self.len, self.len + n + LANES);
        let coords = &mut self.coords.space(end * dim)[start * dim..];
        let weights = &mut self.weights.space(end)[start..];
        let normals = &mut self.normals.space(end * normal_dim)[start * normal_dim..];
        self.len += n;
        Window { dim, normal_dim, len: 0, room: Room { coords, weights, normals } }
    }
}

impl Sink for Points {
    #[inline]
    fn admit(&mut self, n: u64) -> Result<bool> {
        let total = n.saturating_add(self.len as u64);
        self.check_limit(total)?;
        // Taking the memory at once avoids the copies of growing, and fails before any work is done.
        let end = usize::try_from(total).unwrap_or(usize::MAX).saturating_add(LANES);
        let is_warm =
            end <= self.weights.len() && end * self.dim <= self.coords.len() && self.normal_dim == 0;
        if !is_warm {
            for (list, width) in
                [(&mut self.coords, self.dim), (&mut self.weights, 1), (&mut self.normals, self.normal_dim)]
            {
                list.reserve(end.saturating_mul(width).saturating_sub(list.len()));
            }
        }
        Ok(true)
    }

    #[inline]
    fn room(&mut self, n: usize) -> Result<Room<'_>> {
        Ok(self.window(n).room)
    }
}

/// A stretch of a buffer that one thread fills, with points that were counted beforehand.
pub struct Window<'a> {
    dim: usize,
    normal_dim: usize,
    len: usize,
    room: Room<'a>,
}

impl<'a> Window<'a> {
    /// Splits off the first `n` points.
    pub fn take(&mut self, n: usize) -> Self {
        let front = |rest: &mut &'a mut [f64], len: usize| {
            rest.split_off_mut(..len).expect("the points were counted")
        };
        let coords = front(&mut self.room.coords, n * self.dim);
        let weights = front(&mut self.room.weights, n);
        let normals = front(&mut self.room.normals, n * self.normal_dim);
        Self { dim: self.dim, normal_dim: self.normal_dim, len: 0, room: Room { coords, weights, normals } }
    }
}

impl Sink for Window<'_> {
    fn admit(&mut self, _: u64) -> Result<bool> {
        Ok(true)
    }

    fn room(&mut self, n: usize) -> Result<Room<'_>> {
        let start = self.len;
        self.len += n;
        Ok(Room {
            coords: &mut self.room.coords[start * self.dim..],
            weights: &mut self.room.weights[start..],
            normals: &mut self.room.normals[start * self.normal_dim..],
        })
    }
}
