//! Passes the points of a sweep on in batches, so that memory stays bounded.

use super::points::Points;
use super::sink::{Room, Sink};
use crate::host::error::Result;
use crate::host::scratch::scratch;

/// A stream hands its points on when it would hold more than this.
pub const BLOCK: usize = 1024;

/// Runs a sweep, and gives its points to `consume` in batches.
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
        if self.points.len() + n > BLOCK {
            (self.consume)(self.points)?;
            self.points.clear();
        }
        self.points.room(n)
    }
}
