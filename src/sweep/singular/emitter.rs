//! Turns points near the singular set into the points and weights that the caller gets.

use crate::base::error::Result;
use crate::base::limits::round_off;
use crate::base::list::List;
use crate::base::scratch::{Scratch, scratch};
use crate::base::vector::{Point, add, dot, fit, lerp, max_norm, sub};
use crate::region::Shape;
use crate::sweep::Options;
use crate::sweep::points::{Points, Sink};
use crate::sweep::singularity::Singularity;

/// Coordinates whose origin is a point of the set near the region.
#[derive(Clone, Copy)]
pub struct Frame<'a> {
    pub set: &'a Singularity,
    pub origin: Point,
    /// A set this close to a vertex, an edge or a face is on it.
    pub snap: f64,
    kernel_in_weights: bool,
}

impl<'a> Frame<'a> {
    pub fn new(set: &'a Singularity, options: &Options, shape: Shape) -> Self {
        let bounds = shape.bounds();
        let offset = sub(bounds.low, set.point);
        let origin =
            if set.is_point() { set.point } else { add(set.point, sub(offset, set.across(&offset))) };
        let reach = max_norm(bounds.reach()).max(max_norm(set.point)).max(bounds.extent());
        let snap = round_off(reach, bounds.extent());
        Self { set, origin, snap, kernel_in_weights: options.kernel_in_weights }
    }

    /// The caller's point and weight for a local point whose weight holds the kernel. A point that rounding
    /// would put on the set moves towards `refuge`; one that cannot get off it has no weight.
    #[inline]
    pub fn finish(&self, x: &Point, weight: f64, refuge: &Point) -> (Point, f64) {
        let (mut point, mut step) = (add(self.origin, *x), f64::EPSILON);
        loop {
            let offset = sub(point, self.set.point);
            let across = self.set.across(&offset);
            let (square, blur) = (
                dot(across, across),
                if self.set.is_point() { 1e-40 * self.snap } else { 2.0 * f64::EPSILON * max_norm(offset) },
            );
            if square > blur * blur {
                if self.kernel_in_weights {
                    return (point, weight);
                }
                // Far along a line or plane, a small distance has lost digits.
                let is_coarse = square < 1e-4 * dot(offset, offset);
                let square = if is_coarse { self.set.exact_square(&point) } else { square };
                return (point, weight / self.set.kernel(square));
            }
            if step > 1.0 {
                return (point, 0.0);
            }
            (point, step) = (add(self.origin, lerp(*x, *refuge, step)), 2.0 * step);
        }
    }
}

/// A plane of a convex piece: a unit outward normal, and its product with the plane's points.
pub type Wall = (Point, f64);

/// Moves a point towards the middle of its piece until rounding cannot put it outside.
pub fn keep_inside(x: &Point, walls: &[Wall], middle: &Point, margin: f64) -> Point {
    let steps = walls.iter().map(|&(normal, offset)| {
        let (depth, room) = (offset - dot(normal, *x), offset - dot(normal, *middle));
        if depth < margin && room > depth { (margin - depth) / (room - depth) } else { 0.0 }
    });
    lerp(*x, *middle, steps.fold(0.0, f64::max).min(1.0))
}

/// Collects points, and hands them to a sink in batches.
pub struct Emitter<'a> {
    pub frame: Frame<'a>,
    sink: &'a mut dyn Sink,
    /// For each point: its weight, its coordinates, and its normal if it has one.
    pending: Scratch<List<f64>>,
    width: usize,
}

impl<'a> Emitter<'a> {
    pub fn new(set: &'a Singularity, options: &Options, shape: Shape, sink: &'a mut dyn Sink) -> Self {
        let mut pending = scratch!(List<f64>);
        pending.clear();
        Self { frame: Frame::new(set, options, shape), sink, pending, width: 1 }
    }

    /// See [`Frame::finish`].
    #[inline]
    pub fn push(&mut self, x: &Point, weight: f64, normal: Option<&Point>, refuge: &Point) -> Result {
        let ((point, weight), dim) = (self.frame.finish(x, weight, refuge), self.frame.set.dim);
        if weight != 0.0 {
            self.width = 1 + dim * (1 + usize::from(normal.is_some()));
            self.pending.push(weight);
            self.pending.extend(point[..dim].iter().copied());
            self.pending.extend_from_slice(normal.map_or(&[], |normal| &normal[..dim]));
        }
        if self.pending.len() > 4096 { self.flush() } else { Ok(()) }
    }

    /// Adds the points of a plain boundary rule.
    pub fn push_plain(&mut self, points: &Points) -> Result {
        let (dim, normals) = (points.dim(), points.normals().unwrap_or_default());
        for ((x, normal), weight) in
            points.coords().chunks(dim).zip(normals.chunks(dim)).zip(points.weights())
        {
            self.push_sample(&sub(fit(x), self.frame.origin), *weight, &fit(normal))?;
        }
        Ok(())
    }

    /// Adds a boundary point whose weight is a plain area.
    pub fn push_sample(&mut self, x: &Point, area: f64, normal: &Point) -> Result {
        let across = self.frame.set.across(x);
        self.push(x, area * self.frame.set.kernel(dot(across, across)), Some(normal), x)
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
