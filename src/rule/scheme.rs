//! The points of one part of a rule: its strategy's sweep, compressed if the scheme says so.

use super::compress::compress;
use super::strategy::Strategy;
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
    apply(shape.dim(), false, options, sink, |options, sink| sweep_volume(shape, options, sink))
}

pub fn boundary(shape: Shape, part: usize, options: &Options, sink: &mut dyn Sink) -> Result {
    apply(shape.dim(), true, options, sink, |options, sink| sweep_part(shape, part, options, sink))
}

#[inline]
fn sweep_volume(shape: Shape, options: &Options, sink: &mut dyn Sink) -> Result {
    if shape.is_empty() {
        return Ok(());
    }
    match Strategy::of(shape, options) {
        Strategy::Cones(patches) => volume::by_cones(shape, patches, options, sink),
        Strategy::Tensor | Strategy::CenteredFan => {
            volume::by_new_fan(shape.cell, options, options.center(), sink)
        }
        Strategy::Stars => volume::by_stars(shape.cell, options, sink),
        Strategy::Fan => volume::by_own_fan(shape.cell, options, sink),
        Strategy::TensorCollapse { set, orders } => {
            singular::volume_by_orders(shape, set, orders, options, sink)
        }
        Strategy::Far { set, degree } => {
            singular::volume_from_afar(shape, set, degree, options, sweep_volume, sink)
        }
        Strategy::Flags { set } => singular::volume_by_flags(shape, set, options, sink),
        Strategy::CurvedCollapse { set, patches } => {
            singular::volume_by_samples(shape, set, patches, options, sink)
        }
    }
}

#[inline]
fn sweep_part(shape: Shape, part: usize, options: &Options, sink: &mut dyn Sink) -> Result {
    match Strategy::of(shape, options) {
        Strategy::Cones(_) | Strategy::Tensor | Strategy::Stars | Strategy::CenteredFan | Strategy::Fan => {
            boundary::sweep_part(shape, part, options, sink)
        }
        Strategy::TensorCollapse { set, orders } => {
            singular::part_by_orders(shape, part, set, orders, options, sink)
        }
        Strategy::Far { set, degree } => singular::part_from_afar(shape, part, set, degree, options, sink),
        Strategy::Flags { set } | Strategy::CurvedCollapse { set, .. } => {
            singular::part_by_tolerance(shape, part, set, options, sink)
        }
    }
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
