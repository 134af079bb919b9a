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
mod lanes;
mod line;
mod nearest;
mod nested;
mod paper;
mod spread;

use crate::host::error::Result;
use crate::math::vector::Point;
use crate::region::curved::Patches;
use crate::region::{Cell, Shape};
use crate::sweep::options::Scheme;
use crate::sweep::singularity::Singularity;
use crate::sweep::sink::Sink;
use crate::sweep::{Options, boundary};
use emitter::Emitter;
use flag::{Flag, Flags};
use lanes::{LaneQueue, NARROW};
use nested::Nested;

pub fn volume_by_orders(
    shape: Shape,
    set: &Singularity,
    orders: &[u16],
    options: &Options,
    sink: &mut dyn Sink,
) -> Result {
    Emitter::run(set, options, shape, sink, |emitter| paper::sweep_volume(shape, orders, options, emitter))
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
    let is_positive = options.is_positive() || is_always_positive(shape);
    Emitter::run(set, options, shape, sink, |emitter| {
        emitter.frame = emitter.frame.moved_into(&emitter.bounds);
        let sweep = if set.dim <= 3 && !emitter.spreads() { sweep_in_lanes } else { sweep_point_by_point };
        sweep(shape.cell, options, is_positive, emitter)
    })
}

fn sweep_point_by_point(cell: &Cell, options: &Options, is_positive: bool, emitter: &mut Emitter) -> Result {
    let (frame, mut nested) = (emitter.frame, Nested::new(emitter.frame.set, options, options.degree));
    let mut visit = |flag: &Flag| nested.sweep_inside(flag, emitter);
    Flags::new(&frame, options.tolerance, &mut visit).of_cell(cell, is_positive)
}

fn sweep_in_lanes(cell: &Cell, options: &Options, is_positive: bool, emitter: &mut Emitter) -> Result {
    let (frame, mut nested) = (emitter.frame, Nested::new(emitter.frame.set, options, options.degree));
    let mut lanes = LaneQueue::new(emitter, options.degree);
    let mut visit = |flag: &Flag<NARROW>| {
        lanes.begin(flag, nested.nears_walls(flag, frame.wall_margin()))?;
        nested.sweep_lines(flag, &mut lanes)
    };
    Flags::new(&frame, options.tolerance, &mut visit).of_cell(cell, is_positive)?;
    lanes.flush()
}

pub fn volume_by_samples(
    shape: Shape,
    set: &Singularity,
    patches: &Patches,
    options: &Options,
    sink: &mut dyn Sink,
) -> Result {
    Emitter::run(set, options, shape, sink, |emitter| curved::sweep_volume(shape, patches, options, emitter))
}

pub fn part_by_orders(
    shape: Shape,
    part: usize,
    set: &Singularity,
    orders: &[u16],
    options: &Options,
    sink: &mut dyn Sink,
) -> Result {
    Emitter::run(set, options, shape, sink, |emitter| {
        paper::sweep_part(shape, part, orders, options, emitter)
    })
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
    Emitter::run(set, options, shape, sink, |emitter| {
        if let Some((patches, patch)) = shape.patch_of(part) {
            curved::sweep_boundary(patches, patch, options, emitter)?;
        }
        let (frame, mut nested) = (emitter.frame, Nested::new(set, options, options.degree));
        boundary::for_each_simplex(shape.cell, part, options, &mut |corners, normal, jacobian| {
            let mut visit = |flag: &Flag| {
                nested.sweep(flag, &mut |x, weight| emitter.push(x, weight, Some(normal), &flag.inner_point))
            };
            Flags::new(&frame, options.tolerance, &mut visit).of_facet(corners, Point::default(), jacobian)
        })
        .map_err(|error| error.within(format_args!("part {part} (from 0)")))
    })
}

/// A polygon or polyhedron gets positive weights in any scheme, unless its sign was given.
fn is_always_positive(shape: Shape) -> bool {
    shape.patches.is_none() && shape.dim() <= 3 && !shape.cell.is_as_given
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::vector::{dot, sub, vector};
    use crate::sweep::points::Points;

    /// A simplex with shaken corners, which may be very flat, far from zero, or of any size.
    fn random_simplex(dim: usize, random: &mut fastrand::Rng) -> Cell {
        let (mut cell, flatness) = (Cell::default(), [1.0, 1.0, 1e-3, 1e-9][random.usize(..4)]);
        let (size, shift) = (10f64.powi(random.i32(-20..20)), [0.0, 100.0][random.usize(..2)]);
        cell.restart(dim, dim + 1);
        for k in 0..(dim + 1) * dim {
            let x = f64::from(k / dim == k % dim + 1) + 0.3 * random.f64();
            cell.coords.push(size * if k % dim == 0 { flatness * x } else { x + shift });
        }
        let facets: &[u32] =
            if dim == 2 { &[0, 1, 1, 2, 2, 0] } else { &[0, 1, 3, 1, 2, 3, 2, 0, 3, 0, 2, 1] };
        facets
            .chunks(dim)
            .zip(0..)
            .for_each(|(facet, part)| cell.facets.push(facet.iter().copied(), part, true));
        if dim == 2 {
            cell.finish::<2>(true)
        } else {
            cell.finish::<3>(true)
        }
        cell
    }

    #[test]
    fn lanes_give_the_integrals_that_single_points_give() {
        let random = &mut fastrand::Rng::with_seed(9);
        for round in 0..400 {
            let (dim, mut options) = (2 + round % 2, Options::DEFAULT);
            let (cell, rank) = (random_simplex(dim, random), [0, 0, 1, dim - 1][random.usize(..4)]);
            let (first, mut source) = (cell.point(0), cell.point(0));
            for corner in 1..=dim as u32 {
                let (share, edge) =
                    ([0.0, 1e-12, 0.3, -0.2][random.usize(..4)], sub(cell.point(corner), first));
                source = vector(|axis| source[axis] + share * edge[axis]);
            }
            let directions: Vec<f64> = (0..rank * dim).map(|_| random.f64() - 0.5).collect();
            let beta = [0.5, 1.0, 2.0, 2.5 * random.f64()][random.usize(..4)].min((dim - rank) as f64 - 0.3);
            let set = Singularity::new(&source[..dim], &directions, beta).unwrap();
            options.set_singularity(Some(set));
            (options.degree, options.tolerance, options.kernel_in_weights) =
                (random.usize(..7), 1e-5, random.bool());
            options.radial.alpha = if round % 10 < 2 { 2.0 } else { 1.0 };
            let size = cell.diameter().powi(2);
            let [fast, general] = [sweep_in_lanes, sweep_point_by_point].map(|sweep| {
                let mut points = Points::default();
                points.restart(dim, false, u64::MAX);
                let shape = (&cell).into();
                Emitter::run(&set, &options, shape, &mut points, |emitter| {
                    sweep(&cell, &options, true, emitter)
                })
                .unwrap();
                assert!(points.weights().iter().all(|&weight| weight > 0.0));
                let term = |(x, weight, _): (Point, f64, Point)| {
                    let kernel = if options.kernel_in_weights {
                        1.0
                    } else {
                        1.0 / set.exact_square(&x).powf(0.5 * beta)
                    };
                    let height = dot(sub(x, first), sub(cell.point(2), first)) / size;
                    weight * kernel * (2.0 + height).powi(options.degree as i32)
                };
                points.iter().map(term).sum::<f64>()
            });
            assert!((fast / general - 1.0).abs() < 1e-11, "round {round}: {fast}, {general}");
        }
    }
}
