//! Rules for a polynomial times r^-β, where r is the distance to a point, a line, a plane or a higher flat.
//!
//! Inside this module a weight holds the kernel. It is divided out again, if the caller evaluates it, at the
//! point as it is rounded, so that the two cancel exactly.

mod collapse;
pub mod curved;
mod emitter;
pub mod far;
pub mod flag;
pub mod frame;
mod nearest;
mod nested;
mod paper;
mod spread;

use crate::host::error::Result;
use crate::math::vector::Point;
use crate::region::Shape;
use crate::region::curved::Patches;
use crate::sweep::options::Scheme;
use crate::sweep::singularity::Singularity;
use crate::sweep::sink::Sink;
use crate::sweep::{Options, boundary};
use emitter::Emitter;
use flag::{Flag, Flags};
use nested::Nested;

pub fn volume_by_orders(
    shape: Shape,
    set: &Singularity,
    orders: &[u16],
    options: &Options,
    sink: &mut dyn Sink,
) -> Result {
    let mut emitter = Emitter::new(set, options, shape, sink);
    paper::sweep_volume(shape, orders, options, &mut emitter)?;
    emitter.flush()
}

/// `sweep` makes the plain rule of this `degree` that stands in.
pub fn volume_from_afar(
    shape: Shape,
    set: &Singularity,
    degree: usize,
    options: &Options,
    sweep: far::PlainSweep,
    sink: &mut dyn Sink,
) -> Result {
    let mut plain = options.plain(degree);
    if is_always_positive(shape) {
        plain.scheme = Scheme::Positive;
    }
    far::sweep_volume(shape, set, options, &plain, sweep, sink)
}

pub fn volume_by_flags(shape: Shape, set: &Singularity, options: &Options, sink: &mut dyn Sink) -> Result {
    let mut emitter = Emitter::new(set, options, shape, sink);
    emitter.frame = emitter.frame.moved_into(&shape.bounds());
    let (frame, mut nested) = (emitter.frame, Nested::new(set, options, options.degree));
    let mut visit = |flag: &Flag| nested.sweep_inside(flag, &mut emitter);
    Flags::new(&frame, options.tolerance, &mut visit)
        .of_cell(shape.cell, options.is_positive() || is_always_positive(shape))?;
    emitter.flush()
}

pub fn volume_by_samples(
    shape: Shape,
    set: &Singularity,
    patches: &Patches,
    options: &Options,
    sink: &mut dyn Sink,
) -> Result {
    let mut emitter = Emitter::new(set, options, shape, sink);
    curved::sweep_volume(shape, patches, options, &mut emitter)?;
    emitter.flush()
}

pub fn part_by_orders(
    shape: Shape,
    part: usize,
    set: &Singularity,
    orders: &[u16],
    options: &Options,
    sink: &mut dyn Sink,
) -> Result {
    let mut emitter = Emitter::new(set, options, shape, sink);
    paper::sweep_part(shape, part, orders, options, &mut emitter)?;
    emitter.flush()
}

pub fn part_from_afar(
    shape: Shape,
    part: usize,
    set: &Singularity,
    degree: usize,
    options: &Options,
    sink: &mut dyn Sink,
) -> Result {
    let plain = options.plain(degree);
    far::weigh(set, options, true, sink, &mut |sink| boundary::sweep_part(shape, part, &plain, sink))
}

/// Samples a part's patch, and divides its flat facets into flags.
pub fn part_by_tolerance(
    shape: Shape,
    part: usize,
    set: &Singularity,
    options: &Options,
    sink: &mut dyn Sink,
) -> Result {
    let mut emitter = Emitter::new(set, options, shape, sink);
    if let Some((patches, patch)) = shape.patch_of(part) {
        curved::sweep_boundary(patches, patch, options, &mut emitter)?;
    }
    let (frame, mut nested) = (emitter.frame, Nested::new(set, options, options.degree));
    boundary::for_each_simplex(shape.cell, part, options, &mut |corners, normal, jacobian| {
        let mut visit = |flag: &Flag| {
            nested.sweep(flag, &mut |x, weight| emitter.push(x, weight, Some(normal), &flag.inner_point))
        };
        Flags::new(&frame, options.tolerance, &mut visit).of_facet(corners, Point::default(), jacobian)
    })
    .map_err(|error| error.within(format_args!("part {part} (from 0)")))?;
    emitter.flush()
}

/// A polygon or polyhedron gets positive weights in any scheme, unless its sign was given.
fn is_always_positive(shape: Shape) -> bool {
    shape.patches.is_none() && shape.dim() <= 3 && !shape.cell.is_as_given
}
