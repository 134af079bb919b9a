//! The points of one part of a rule: its strategy's sweep, reduced if the scheme says so.

use super::enclosure::with_enclosure;
use super::reduction::{PartSweep, reduce_swept};
use super::strategy::Strategy;
use crate::host::error::Result;
use crate::reference::monomials::Space;
use crate::region::Shape;
use crate::singular;
use crate::sweep::sink::Sink;
use crate::sweep::{Options, boundary, volume};

#[inline]
pub fn volume(shape: Shape, options: &Options, sink: &mut dyn Sink) -> Result {
    if is_swept_as_asked(options) {
        return sweep_volume(shape, options, sink);
    }
    if options.space == Space::Tensor && is_aligned_product(shape, options) {
        return sweep_volume(shape, options, sink);
    }
    apply(shape, None, options, sink, &|options, sink| sweep_volume(shape, options, sink))
}

pub fn boundary(shape: Shape, part: usize, options: &Options, sink: &mut dyn Sink) -> Result {
    if is_swept_as_asked(options) {
        return sweep_part(shape, part, options, sink);
    }
    apply(shape, Some(part), options, sink, &|options, sink| sweep_part(shape, part, options, sink))
}

/// No rule for a tensor space has fewer points than the Gauss product of a box.
fn is_aligned_product(shape: Shape, options: &Options) -> bool {
    matches!(Strategy::of(shape, options), Strategy::Fan | Strategy::Stars)
        && options.center().is_none()
        && volume::is_aligned_product(shape.cell)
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

/// Sweeps the volume, or a part of the boundary, in the total space, and reduces the points if the scheme says so.
fn apply(
    shape: Shape,
    part: Option<usize>,
    options: &Options,
    sink: &mut dyn Sink,
    sweep: PartSweep,
) -> Result {
    if !options.is_reduced() {
        return sweep(&options.in_total_space(shape.dim()), sink);
    }
    with_enclosure(shape, part, &mut |enclosure| {
        reduce_swept(shape.dim(), part.is_some(), sweep, options, enclosure, sink)
    })
}
