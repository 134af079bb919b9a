//! The points of one part of a rule: a sweep, compressed if the scheme says so.

use super::compress::compress;
use crate::host::error::Result;
use crate::host::scratch::scratch;
use crate::region::Shape;
use crate::singular;
use crate::sweep::options::Scheme;
use crate::sweep::points::Points;
use crate::sweep::sink::Sink;
use crate::sweep::{Options, boundary, volume};

#[inline]
pub fn volume(shape: Shape, options: &Options, sink: &mut dyn Sink) -> Result {
    apply(shape.dim(), false, options, sink, |options, sink| match options.singularity() {
        Some(set) => singular::sweep_volume(shape, set, options, sink),
        None => volume::sweep(shape, options, sink),
    })
}

pub fn boundary(shape: Shape, part: usize, options: &Options, sink: &mut dyn Sink) -> Result {
    apply(shape.dim(), true, options, sink, |options, sink| match options.singularity() {
        Some(set) => singular::sweep_part(shape, part, set, options, sink),
        None => boundary::sweep_part(shape, part, options, sink),
    })
}

#[inline(always)]
fn apply(
    dim: usize,
    with_normals: bool,
    options: &Options,
    sink: &mut dyn Sink,
    sweep: impl Fn(&Options, &mut dyn Sink) -> Result,
) -> Result {
    match options.scheme {
        Scheme::Compressed => compressed(dim, with_normals, options, sink, &sweep),
        _ => sweep(options, sink),
    }
}

/// With a singularity, it is the measure that holds the kernel whose moments are kept.
fn compressed(
    dim: usize,
    with_normals: bool,
    options: &Options,
    sink: &mut dyn Sink,
    sweep: &dyn Fn(&Options, &mut dyn Sink) -> Result,
) -> Result {
    let mut dense = scratch!(Points);
    dense.restart(dim, with_normals, options.max_points);
    let mut with_kernel = *options;
    with_kernel.kernel_in_weights = true;
    sweep(&with_kernel, &mut *dense)?;
    let divisor = options.singularity().filter(|_| !options.kernel_in_weights);
    compress(&dense, options.degree, |kept| {
        sink.admit(kept.len() as u64)?;
        let room = sink.room(kept.len())?;
        for (k, &(point, weight)) in kept.iter().enumerate() {
            let x = &dense.coords()[point * dim..][..dim];
            room.weights[k] = divisor.map_or(weight, |set| weight / set.kernel_at(x));
            for axis in 0..dim {
                room.coords[k * dim + axis] = x[axis];
                if let Some(normals) = dense.normals() {
                    room.normals[k * dim + axis] = normals[point * dim + axis];
                }
            }
        }
        Ok(())
    })
}
