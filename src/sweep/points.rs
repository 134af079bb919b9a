//! Where a sweep puts its points.

use crate::base::error::{Result, ensure};
use crate::base::list::List;
use crate::base::scratch::scratch;
use crate::reference::table::LANES;

/// Space for some points. The slices may be longer than was asked, and the excess may be scribbled on.
pub struct Room<'a> {
    pub coords: &'a mut [f64],
    pub weights: &'a mut [f64],
    /// Empty for a volume rule.
    pub normals: &'a mut [f64],
}

pub trait Sink {
    /// Announces `n` further points. A sink that only counts them answers false.
    fn admit(&mut self, n: u64) -> Result<bool>;

    /// Space for the next `n` points, which have been admitted.
    fn room(&mut self, n: usize) -> Result<Room<'_>>;
}

#[derive(Default)]
pub struct Counter(pub u64);

impl Sink for Counter {
    fn admit(&mut self, n: u64) -> Result<bool> {
        self.0 = self.0.saturating_add(n);
        Ok(false)
    }

    fn room(&mut self, _: usize) -> Result<Room<'_>> {
        unreachable!("a counter admits nothing")
    }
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

    /// An empty buffer of the same kind.
    pub fn emptied(&self) -> Self {
        Self { dim: self.dim, normal_dim: self.normal_dim, limit: self.limit, ..Self::default() }
    }

    pub fn copy_from(&mut self, source: &Self) {
        self.restart(source.dim, source.normal_dim > 0, source.limit);
        self.append(source);
    }

    pub fn append(&mut self, source: &Self) {
        source.write(self.window(source.len).room);
    }

    pub fn copy_to(&self, sink: &mut dyn Sink) -> Result {
        sink.admit(self.len as u64)?;
        sink.room(self.len).map(|room| self.write(room))
    }

    fn write(&self, Room { coords, weights, normals }: Room) {
        for (to, from) in [
            (coords, self.coords()),
            (weights, self.weights()),
            (normals, self.normals().unwrap_or_default()),
        ] {
            to[..from.len()].copy_from_slice(from);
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
        let limit = self.limit;
        ensure!(
            total <= limit,
            Limit,
            "the rule needs at least {total} points, past the limit of {limit}; see sbc_options_set_max_points"
        );
        Ok(())
    }

    /// Appends `n` points, to be written through the window.
    #[inline]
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
        for (list, width) in
            [(&mut self.coords, self.dim), (&mut self.weights, 1), (&mut self.normals, self.normal_dim)]
        {
            list.reserve(end.saturating_mul(width).saturating_sub(list.len()));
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

/// A stream hands its points on when it would hold more than this.
pub const BLOCK: usize = 1024;

/// Runs a sweep, and gives its points to `consume` in batches, so that memory stays bounded.
pub fn stream(
    dim: usize,
    with_normals: bool,
    sweep: &mut dyn FnMut(&mut dyn Sink) -> Result,
    consume: &mut dyn FnMut(&mut Points) -> Result,
) -> Result {
    let mut points = scratch!(Points);
    points.restart(dim, with_normals, u64::MAX);
    sweep(&mut Stream { points: &mut points, consume })?;
    consume(&mut points)
}

struct Stream<'a> {
    points: &'a mut Points,
    consume: &'a mut dyn FnMut(&mut Points) -> Result,
}

impl Sink for Stream<'_> {
    fn admit(&mut self, _: u64) -> Result<bool> {
        Ok(true)
    }

    fn room(&mut self, n: usize) -> Result<Room<'_>> {
        if self.points.len + n > BLOCK {
            (self.consume)(self.points)?;
            self.points.len = 0;
        }
        self.points.room(n)
    }
}
