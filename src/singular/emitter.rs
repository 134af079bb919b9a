//! Turns points near the singular set into the points and weights that the caller gets.

use super::frame::Frame;
use super::spread::Spread;
use crate::host::error::Result;
use crate::host::list::List;
use crate::host::scratch::{Loan, scratch_list};
use crate::math::vector::{Point, sub};
use crate::region::Shape;
use crate::sweep::Options;
use crate::sweep::singularity::Singularity;
use crate::sweep::sink::Sink;

/// Collects points, and hands them to a sink in batches.
pub struct Emitter<'a> {
    pub frame: Frame<'a>,
    spread: Spread,
    sink: &'a mut dyn Sink,
    /// For each point: its weight, its coordinates, and its normal if it has one.
    pending: Loan<List<f64>>,
    width: usize,
}

impl<'a> Emitter<'a> {
    pub fn new(set: &'a Singularity, options: &Options, shape: Shape, sink: &'a mut dyn Sink) -> Self {
        let (frame, spread) = (Frame::new(set, options, shape), Spread::new(shape, options));
        Self { frame, spread, sink, pending: scratch_list!(f64), width: 1 }
    }

    /// Adds a point of the frame, whose weight holds the kernel. See [`Frame::finish`].
    #[inline]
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
        let dim = self.frame.set.dim;
        if weight != 0.0 {
            self.width = 1 + dim * (1 + usize::from(normal.is_some()));
            self.pending.push(weight);
            self.pending.extend(point[..dim].iter().copied());
            self.pending.extend_from_slice(normal.map_or(&[], |normal| &normal[..dim]));
        }
        if self.pending.len() > 4096 { self.flush() } else { Ok(()) }
    }

    /// Checks the limit for a rule that is known to be large, before it takes memory.
    pub fn announce(&mut self, n: u64) -> Result {
        self.sink.admit(n).map(drop)
    }

    pub fn flush(&mut self) -> Result {
        let (dim, n) = (self.frame.set.dim, self.pending.len() / self.width);
        self.sink.admit(n as u64)?;
        let room = self.sink.room(n)?;
        for (k, entry) in self.pending.chunks_exact(self.width).enumerate() {
            room.weights[k] = entry[0];
            (0..dim).for_each(|axis| room.coords[k * dim + axis] = entry[1 + axis]);
            (1 + dim..self.width).for_each(|place| room.normals[k * dim + place - 1 - dim] = entry[place]);
        }
        self.pending.clear();
        Ok(())
    }
}
