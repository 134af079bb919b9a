//! Turns points near the singular set into the points and weights that the caller gets.

use super::frame::SourceFrame;
use super::spread::Spread;
use crate::host::error::Result;
use crate::host::limits::MAX_DIM;
use crate::host::list::List;
use crate::host::scratch::{Scratch, scratch};
use crate::math::bounds::Bounds;
use crate::math::vector::{Point, sub};
use crate::math::wide::{WIDTH, Wide};
use crate::region::Shape;
use crate::sweep::Options;
use crate::sweep::singularity::Singularity;
use crate::sweep::sink::Sink;

/// This many points stay in the nearest cache until they are handed on.
const BATCH: usize = 256;

#[derive(Default)]
struct Pending {
    coords: List<f64>,
    weights: List<f64>,
    normals: List<f64>,
}

/// Collects points, and hands them to a sink in batches.
pub struct Emitter<'a> {
    pub frame: SourceFrame<'a>,
    /// Those of the region.
    pub bounds: Bounds<MAX_DIM>,
    spread: Spread,
    sink: &'a mut dyn Sink,
    pending: Scratch<Pending>,
    len: usize,
}

impl<'a> Emitter<'a> {
    /// Runs `sweep`, and sees that all its points reach the sink.
    #[inline]
    pub fn run(
        set: &'a Singularity,
        options: &Options,
        shape: Shape,
        sink: &'a mut dyn Sink,
        sweep: impl FnOnce(&mut Self) -> Result,
    ) -> Result {
        let (bounds, mut pending) = (shape.bounds(), scratch!(Pending));
        pending.coords.space((BATCH + WIDTH) * MAX_DIM);
        pending.weights.space(BATCH + WIDTH);
        pending.normals.clear();
        let (frame, spread) = (SourceFrame::new(set, options, &bounds), Spread::new(shape, &bounds, options));
        let mut emitter = Self { frame, bounds, spread, sink, pending, len: 0 };
        sweep(&mut emitter)?;
        emitter.flush()
    }

    /// Adds a point of the frame, whose weight holds the kernel. See [`SourceFrame::finish`].
    pub fn push(&mut self, x: &Point, weight: f64, normal: Option<&Point>, inner_point: &Point) -> Result {
        let (frame, spread) = (&self.frame, self.spread);
        if normal.is_none() && spread.is_needed() && spread.is_heavy(weight / frame.kernel(x)) {
            return self.push_spread(x, weight, inner_point);
        }
        let (point, weight) = frame.finish(x, weight, inner_point);
        self.push_finished(&point, weight, normal)
    }

    #[cold]
    fn push_spread(&mut self, x: &Point, weight: f64, inner_point: &Point) -> Result {
        let frame = self.frame;
        Spread::neighbours(&frame.origin, x).try_for_each(|(point, share)| {
            let (point, weight) = frame.finish(&sub(point, frame.origin), share * weight, inner_point);
            self.push_finished(&point, weight, None)
        })
    }

    /// Adds a point and its weight as the caller is to get them.
    #[inline]
    pub fn push_finished(&mut self, point: &Point, weight: f64, normal: Option<&Point>) -> Result {
        let (dim, len, pending) = (self.frame.set.dim, self.len, &mut *self.pending);
        if weight == 0.0 {
            return Ok(());
        }
        // The next point overwrites the coordinates past the dimension.
        pending.coords[len * dim..len * dim + MAX_DIM].copy_from_slice(point);
        pending.weights[len] = weight;
        if let Some(normal) = normal {
            pending.normals.extend_from_slice(&normal[..dim]);
        }
        self.len = len + 1;
        if self.len >= BATCH { self.flush() } else { Ok(()) }
    }

    /// Adds points of the frame in up to three dimensions, with the caller's weights. Those of weight zero or NaN
    /// are left out.
    #[inline]
    pub fn push_lanes(&mut self, x: &[Wide; 3], weights: &Wide) -> Result {
        let (dim, mut len, pending) = (self.frame.set.dim, self.len, &mut *self.pending);
        let (coords, own_weights, origin) = (&mut *pending.coords, &mut *pending.weights, self.frame.origin);
        for lane in 0..WIDTH {
            let point = &mut coords[len * dim..len * dim + 3];
            (0..3).for_each(|axis| point[axis] = origin[axis] + x[axis].0[lane]);
            own_weights[len] = weights.0[lane];
            len += usize::from(weights.0[lane].abs() > 0.0);
        }
        self.len = len;
        if len >= BATCH { self.flush() } else { Ok(()) }
    }

    /// Whether some points may be shared among their neighbours; see [`Spread`].
    pub fn spreads(&self) -> bool {
        self.spread.is_needed()
    }

    /// Checks the limit for a rule that is known to be large, before it takes memory.
    pub fn announce(&mut self, n: u64) -> Result {
        self.sink.admit(n).map(drop)
    }

    #[inline(never)]
    fn flush(&mut self) -> Result {
        let (n, Pending { coords, weights, normals }) = (std::mem::take(&mut self.len), &mut *self.pending);
        self.sink.admit(n as u64)?;
        self.sink.room(n)?.fill(&coords[..n * self.frame.set.dim], &weights[..n], normals);
        normals.clear();
        Ok(())
    }
}
