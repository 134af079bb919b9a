//! Rules for a polynomial times r^-β, where r is the distance to a point, a line, a plane or a higher flat.
//!
//! Inside this module a weight holds the kernel. It is divided out again, if the caller evaluates it, at the
//! point as it is rounded, so that the two cancel exactly.

mod collapse;
mod curved;
pub mod emitter;
pub mod flags;
mod iterated;
mod nearest;
mod nested;
mod paper;
mod rays;
mod seeds;

use super::options::Scheme;
use super::points::{Sink, stream};
use super::singularity::Singularity;
use super::{Options, boundary, volume};
use crate::base::error::Result;
use crate::base::limits::MAX_DEGREE;
use crate::base::vector::{Point, add_scaled, fit, norm, sub};
use crate::reference::graded::MAX_FREQUENCY;
use crate::region::Shape;
use emitter::Emitter;
use flags::Flags;
use nested::Nested;

pub fn sweep_volume(shape: Shape, set: &Singularity, options: &Options, sink: &mut dyn Sink) -> Result {
    if shape.is_empty() {
        return Ok(());
    }
    let orders = options.orders(shape.dim());
    if let Some(mut plain) = far_options(shape, set, options).filter(|_| orders.is_none()) {
        if is_always_positive(shape) {
            plain.scheme = Scheme::Positive;
        }
        return weigh(set, options, false, sink, &mut |sink| volume::sweep(shape, &plain, sink));
    }
    let mut emitter = Emitter::new(set, options, shape, sink);
    if let Some(orders) = orders {
        paper::sweep_volume(shape, orders, options, &mut emitter)?;
    } else if let Some(patches) = shape.patches {
        curved::sweep_volume(shape, patches, options, &mut emitter)?;
    } else {
        let (frame, mut nested) = (emitter.frame, Nested::new(set, options, options.degree));
        let mut visit = |flag: &flags::Flag| nested.sweep_inside(flag, &mut emitter);
        Flags::new(&frame, options.tolerance, &mut visit)
            .of_cell(shape.cell, options.is_positive() || is_always_positive(shape))?;
    }
    emitter.flush()
}

pub fn sweep_part(
    shape: Shape,
    part: usize,
    set: &Singularity,
    options: &Options,
    sink: &mut dyn Sink,
) -> Result {
    let orders = options.orders(shape.dim());
    let far = far_options(shape, set, options).filter(|_| orders.is_none());
    if let Some(plain) = far.or(orders.map(|_| options.without_singularity()).filter(|_| !options.transfer)) {
        return weigh(set, options, true, sink, &mut |sink| boundary::sweep_part(shape, part, &plain, sink));
    }
    let mut emitter = Emitter::new(set, options, shape, sink);
    if let Some(orders) = orders {
        paper::sweep_part(shape, part, orders, options, &mut emitter)?;
        return emitter.flush();
    }
    if let Some((patches, patch)) = shape.patch_of(part) {
        curved::sweep_boundary(patches, patch, options, &mut emitter)?;
    }
    let (frame, mut nested) = (emitter.frame, Nested::new(set, options, options.degree));
    boundary::for_each_simplex(shape.cell, part, options, &mut |corners, normal, jacobian| {
        let mut visit = |flag: &flags::Flag| {
            nested.sweep(flag, &mut |x, weight| emitter.push(x, weight, Some(normal), &flag.refuge))
        };
        Flags::new(&frame, options.tolerance, &mut visit).of_facet(corners, jacobian)
    })
    .map_err(|error| error.within(format_args!("part {part} (from 0)")))?;
    emitter.flush()
}

/// A polygon or polyhedron gets positive weights in any scheme, unless its sign was given.
fn is_always_positive(shape: Shape) -> bool {
    shape.patches.is_none() && shape.dim() <= 3 && !shape.cell.is_as_given
}

/// The options of a plain rule whose higher degree takes care of a distant kernel, if there is a cheap one.
pub fn far_options(shape: Shape, set: &Singularity, options: &Options) -> Option<Options> {
    let bounds = shape.bounds();
    let middle = add_scaled(bounds.low, 0.5, bounds.sides());
    let across = |x: Point| norm(set.across(&sub(x, middle)));
    let radius = match shape.patches {
        Some(_) => 0.53 * norm(bounds.sides()),
        None => shape.cell.coords.chunks(shape.dim()).map(|x| across(fit(x))).fold(0.0, f64::max),
    };
    let distance = set.distance(&middle);
    if distance <= 2.6 * radius + 16.0 * bounds.round_off() {
        return None;
    }
    // Across the cell, the kernel's k-th Chebyshev coefficient is about (β)_k / k! times ratio^k.
    let ratio = radius / distance / (1.0 + (1.0 - (radius / distance).powi(2)).sqrt());
    let beta = if options.is_enriched() { set.beta + MAX_FREQUENCY } else { set.beta };
    let mut coefficient = 1.0;
    let degree = (options.degree..=MAX_DEGREE).zip(0..).find(|&(_, k)| {
        coefficient *= ratio * (beta + f64::from(k)) / f64::from(k + 1);
        coefficient * beta.recip().clamp(1.0, 2.0) <= options.tolerance
    });
    degree.map(|(degree, _)| {
        let mut plain = options.without_singularity();
        plain.degree = degree;
        plain
    })
}

/// Passes on a plain rule, with the kernel put into its weights if the caller wants it there.
fn weigh(
    set: &Singularity,
    options: &Options,
    with_normals: bool,
    sink: &mut dyn Sink,
    sweep: &mut dyn FnMut(&mut dyn Sink) -> Result,
) -> Result {
    if !options.kernel_in_weights {
        return sweep(sink);
    }
    stream(set.dim, with_normals, sweep, &mut |points| {
        points.scale_weights(|x| set.kernel(set.distance(&fit(x)).powi(2)));
        points.copy_to(sink)
    })
}
