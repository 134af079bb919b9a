//! Far from the set the kernel is smooth, and a plain rule of a few degrees more will do.

use super::emitter::Emitter;
use super::spread::Spread;
use crate::cut::pieces::near_zero;
use crate::host::error::Result;
use crate::host::limits::MAX_DEGREE;
use crate::host::scratch::scratch;
use crate::math::vector::{Point, add, norm, sub};
use crate::reference::MAX_FREQUENCY;
use crate::region::{Cell, Shape};
use crate::sweep::curved::probe::PADDED_HALF;
use crate::sweep::singularity::Singularity;
use crate::sweep::sink::Sink;
use crate::sweep::stream::stream;
use crate::sweep::{Options, positive};

/// Beyond this many radii each further degree gains a factor of 5, so that a plain rule is cheap.
const FAR_RADII: f64 = 2.6;
/// And beyond this many round-offs, so that no rounded point of a tiny cell lands on the set.
const FAR_ROUND_OFFS: f64 = 16.0;
/// The error in units of the first term that is missed: its factor 2, and the terms after it.
const TAIL: f64 = 3.0;

/// Makes a volume rule for options that have no singularity.
pub type PlainSweep = fn(Shape, &Options, &mut dyn Sink) -> Result;

/// The degree of a plain rule that takes care of a distant kernel, if there is a cheap one.
pub fn plain_degree(shape: Shape, set: &Singularity, options: &Options) -> Option<usize> {
    let bounds = shape.bounds();
    let middle = bounds.middle();
    let distance = set.distance(&middle);
    // This spares most near cells the pass over their vertices.
    if set.is_point() && distance <= FAR_RADII * 0.5 * bounds.extent() {
        return None;
    }
    let across = |x: Point| norm(set.across(&sub(x, middle)));
    let radius = match shape.patches {
        Some(_) => PADDED_HALF * norm(bounds.sides()),
        None => shape.cell.points().map(across).fold(0.0, f64::max),
    };
    if distance <= FAR_RADII * radius + FAR_ROUND_OFFS * bounds.round_off() {
        return None;
    }
    // Across the cell, the kernel's k-th Chebyshev coefficient is about 2 (β)_k / k! times ratio^k.
    let ratio = radius / distance / (1.0 + (1.0 - (radius / distance).powi(2)).sqrt());
    let beta = if options.is_enriched() { set.beta + MAX_FREQUENCY } else { set.beta };
    let mut coefficient = 1.0;
    let degree = (options.degree..=MAX_DEGREE).zip(0..).find(|&(_, k)| {
        coefficient *= ratio * (beta + f64::from(k)) / f64::from(k + 1);
        TAIL * coefficient * beta.recip().clamp(1.0, 2.0) <= options.tolerance
    });
    degree.map(|(degree, _)| degree)
}

pub(super) fn sweep_volume(
    shape: Shape,
    set: &Singularity,
    options: &Options,
    plain: &Options,
    sweep: PlainSweep,
    sink: &mut dyn Sink,
) -> Result {
    let spread = Spread::new(shape, &shape.bounds(), options);
    if !spread.is_needed() || !(plain.is_positive() || shape.cell.fan.is_star && shape.cell.measure() > 0.0) {
        return weigh(set, options, false, sink, &mut |sink| sweep(shape, plain, sink));
    }
    let mut spare = scratch!(Cell);
    Emitter::run(set, options, shape, sink, |emitter| {
        let mut push = |(x, weight): (Point, f64)| {
            let kernel = if options.kernel_in_weights { set.kernel_at(&x) } else { 1.0 };
            emitter.push_finished(&x, weight * kernel, None)
        };
        positive::for_each_star(shape.cell, &mut |star| {
            let star = if star.origin == Point::default() { near_zero(star.cell, &mut spare) } else { star };
            stream(set.dim, false, &mut |sink| sweep(star.cell.into(), plain, sink), &mut |points| {
                points.iter().try_for_each(|(x, weight, _)| match spread.is_heavy(weight) {
                    true => Spread::neighbours(&star.origin, &x)
                        .try_for_each(|(x, share)| push((x, share * weight))),
                    false => push((add(star.origin, x), weight)),
                })
            })
        })
    })
}

/// Passes on a plain rule, with the kernel put into its weights if the caller wants it there.
pub(super) fn weigh(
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
        points.scale_weights(|x| set.kernel_at(x));
        points.copy_to(sink)
    })
}
