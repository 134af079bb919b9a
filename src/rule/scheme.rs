//! The points of one part of a rule: its strategy's sweep, compressed if the scheme says so.

use super::compress::compress;
use super::strategy::Strategy;
use crate::host::error::Result;
use crate::host::scratch::scratch;
use crate::reference::monomials::Space;
use crate::region::Shape;
use crate::singular;
use crate::sweep::points::Points;
use crate::sweep::sink::Sink;
use crate::sweep::{Options, boundary, volume};

#[inline]
pub fn volume(shape: Shape, options: &Options, sink: &mut dyn Sink) -> Result {
    if is_swept_as_asked(options) {
        return sweep_volume(shape, options, sink);
    }
    apply(shape.dim(), false, options, sink, &|options, sink| sweep_volume(shape, options, sink))
}

pub fn boundary(shape: Shape, part: usize, options: &Options, sink: &mut dyn Sink) -> Result {
    if is_swept_as_asked(options) {
        return sweep_part(shape, part, options, sink);
    }
    apply(shape.dim(), true, options, sink, &|options, sink| sweep_part(shape, part, options, sink))
}

/// Whether each simplex of a flat boundary just gets the reference rule.
#[inline]
pub fn is_plain(options: &Options) -> bool {
    is_swept_as_asked(options) && options.singularity().is_none()
}

#[inline(always)]
fn is_swept_as_asked(options: &Options) -> bool {
    !options.is_reduced() && options.space == Space::Total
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

/// Sweeps in the total space, and then reduces the points if the scheme says so.
fn apply(
    dim: usize,
    with_normals: bool,
    options: &Options,
    sink: &mut dyn Sink,
    sweep: &dyn Fn(&Options, &mut dyn Sink) -> Result,
) -> Result {
    let mut swept = options.in_total_space(dim);
    if !options.is_reduced() {
        return sweep(&swept, sink);
    }
    let mut dense = scratch!(Points);
    dense.restart(dim, with_normals, options.max_points);
    // With a singularity, it is the measure that holds the kernel whose moments are kept.
    swept.kernel_in_weights = true;
    sweep(&swept, &mut *dense)?;
    reduce(&dense, options, None, sink)
}

/// Whether a point lies in the part.
pub type InsideTest<'a> = &'a dyn Fn(&[f64]) -> bool;

/// Passes on one part's positive points, reduced as the caller's `options` say. They must be right to the
/// [`Options::total_degree`], and hold any kernel in their weights. Points move only where `is_inside` is given.
pub fn reduce(
    dense: &Points,
    options: &Options,
    _is_inside: Option<InsideTest>,
    sink: &mut dyn Sink,
) -> Result {
    if !options.is_reduced() {
        return dense.copy_to(sink);
    }
    let dim = dense.dim();
    let wanted = if dense.normals().is_some() { &options.in_total_space(dim) } else { options };
    let divisor = options.singularity().filter(|_| !options.kernel_in_weights);
    compress(dense, wanted.space, wanted.degree, |kept| {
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
