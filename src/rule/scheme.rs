//! The points of one part of a rule: a sweep, compressed if the scheme says so.

use super::compress::compress;
use crate::base::error::Result;
use crate::base::scratch::scratch;
use crate::region::Shape;
use crate::sweep::options::Scheme;
use crate::sweep::points::{Points, Sink};
use crate::sweep::{Options, boundary, volume};

#[inline]
pub fn volume(shape: Shape, options: &Options, sink: &mut dyn Sink) -> Result {
    match options.scheme {
        Scheme::Compressed => compressed(shape.dim(), false, options, sink, &|options, dense| {
            volume::sweep(shape, options, dense)
        }),
        _ => volume::sweep(shape, options, sink),
    }
}

pub fn boundary(shape: Shape, part: usize, options: &Options, sink: &mut dyn Sink) -> Result {
    let sweep = |options: &Options, sink: &mut dyn Sink| boundary::sweep_part(shape, part, options, sink);
    match options.scheme {
        Scheme::Compressed => compressed(shape.dim(), true, options, sink, &sweep),
        _ => sweep(options, sink),
    }
}

fn compressed(
    dim: usize,
    with_normals: bool,
    options: &Options,
    sink: &mut dyn Sink,
    sweep: &dyn Fn(&Options, &mut dyn Sink) -> Result,
) -> Result {
    let mut dense = scratch!(Points);
    dense.restart(dim, with_normals, options.max_points);
    sweep(options, &mut *dense)?;
    compress(&dense, options.degree, |kept| {
        sink.admit(kept.len() as u64)?;
        let room = sink.room(kept.len())?;
        for (k, &(point, weight)) in kept.iter().enumerate() {
            room.weights[k] = weight;
            for axis in 0..dim {
                room.coords[k * dim + axis] = dense.coords()[point * dim + axis];
                if let Some(normals) = dense.normals() {
                    room.normals[k * dim + axis] = normals[point * dim + axis];
                }
            }
        }
        Ok(())
    })
}
