//! Singular rules by tolerance on regions with curved patches.

use super::collapse::Collapse;
use super::emitter::{Emitter, Frame};
use super::flags::{Flag, Flags};
use super::iterated::Iterated;
use super::nested::Nested;
use super::rays;
use super::seeds::seed;
use crate::base::error::Result;
use crate::base::scratch::scratch_list;
use crate::base::vector::{Point, add_scaled, dot, lerp, norm, scale, sub, unit};
use crate::base::wide::Wide;
use crate::region::Shape;
use crate::region::curved::{Batch, Patch, Patches};
use crate::sweep::plan::{Planner, budget};
use crate::sweep::positive::{self, Tangents};
use crate::sweep::probe::{Density, Probe};
use crate::sweep::tiles::Tile;
use crate::sweep::{Options, boundary};

/// A bound from below on the kernel over the region.
pub fn least_kernel(patches: &Patches, frame: &Frame) -> f64 {
    let bounds = &patches.rough.bounds;
    let farthest =
        frame.set.distance(&add_scaled(bounds.low, 0.5, bounds.sides())) + 0.5 * norm(bounds.sides());
    frame.set.kernel(farthest * farthest)
}

pub fn sweep_volume(shape: Shape, patches: &Patches, options: &Options, emitter: &mut Emitter) -> Result {
    let (frame, bounds) = (emitter.frame, &patches.rough.bounds);
    let set = frame.set;
    // Sectors that reach to a set outside the region meet polynomials where they are this much larger.
    let reach = (0..set.dim)
        .map(|axis| (2.0 * (frame.origin[axis] - bounds.low[axis]) / bounds.sides()[axis] - 1.0).abs());
    let reach = if set.is_point() {
        reach.fold(1.0, f64::max)
    } else {
        (2.0 * set.distance(&patches.rough.center) / bounds.extent()).max(1.0)
    };
    let growth = reach.powi((options.degree + set.dim) as i32);
    let is_star_point = || {
        Ok(set.is_point()
            && Tangents::of(shape, patches, |tangents| Ok(tangents.face_away_from(&set.point)))?)
    };
    if options.is_positive() && !is_star_point()? {
        return rays::sweep(
            shape,
            patches,
            &star_point_off_the_set(shape, patches, &frame)?,
            options,
            emitter,
        );
    }
    if 100.0 * f64::EPSILON * growth > options.tolerance && reach > 1.0 && !options.is_enriched() {
        return rays::sweep(shape, patches, &patches.rough.center, options, emitter);
    }

    let mut collapse = Collapse::new(emitter, options, None)?;
    // The height of a facet over the set is a further linear factor.
    let mut nested = Nested::new(set, options, options.degree + usize::from(!set.is_point()));
    for part in 0..shape.cell.n_parts {
        boundary::for_each_simplex(shape.cell, part, options, &mut |corners, normal, jacobian| {
            if corners.iter().all(|&x| dot(set.across(&sub(x, frame.origin)), *normal).abs() <= frame.snap) {
                return Ok(());
            }
            let mut visit =
                |flag: &Flag| nested.sweep(flag, &mut |x, weight| collapse.push(x, weight, normal));
            Flags::new(&frame, options.tolerance, &mut visit).of_facet(corners, jacobian)
        })?;
    }
    let total =
        (set.codim as f64 - set.beta) * patches.rough.measure.abs() * least_kernel(patches, &frame) / growth;
    let allowed = budget(options) * total / patches.n_panels() as f64;
    for patch in patches.all() {
        sample(patches, patch, &frame, Density::Cone, options, allowed, &mut |x, area, normal| {
            // Near a star point, only rounding or an overlap of trims gives a negative sector.
            let is_kept = !options.is_positive() || area * dot(*x, *normal) > 0.0;
            if is_kept { collapse.push_sample(x, area, normal) } else { Ok(()) }
        })?;
    }
    Ok(())
}

/// Rays that start on a line or plane can run along it, so a star point some way from it is preferred.
fn star_point_off_the_set(shape: Shape, patches: &Patches, frame: &Frame) -> Result<Point> {
    let (star, set) = (positive::star_point(shape, patches, None)?, frame.set);
    let step = scale(set.axes()[0], patches.rough.bounds.extent());
    let shifted = [0.2, -0.2, 0.05, -0.05, 0.01, -0.01].map(|share| add_scaled(star, share, step));
    Tangents::of(shape, patches, |tangents| {
        let mut further =
            shifted.into_iter().filter(|x| !set.is_point() && set.distance(x) > 2.0 * set.distance(&star));
        Ok(further.find(|x| tangents.face_away_from(&lerp(star, *x, 2.0))).unwrap_or(star))
    })
}

pub fn sweep_boundary(patches: &Patches, patch: &Patch, options: &Options, emitter: &mut Emitter) -> Result {
    let frame = emitter.frame;
    let area = (budget(options) * patch.area).max(patch.area_noise(patches.rough.bounds.extent())?);
    let allowed = area * least_kernel(patches, &frame) / patch.panels.len() as f64;
    sample(patches, patch, &frame, Density::Area, options, allowed, &mut |x, area, normal| {
        if area > 0.0 || !options.is_positive() { emitter.push_sample(x, area, normal) } else { Ok(()) }
    })
}

/// Visits samples of the patch, each with its area and unit normal, that suit the density times the kernel.
fn sample(
    patches: &Patches,
    patch: &Patch,
    frame: &Frame,
    density: Density,
    options: &Options,
    allowed: f64,
    visit: &mut dyn FnMut(&Point, f64, &Point) -> Result,
) -> Result {
    let dim = patch.dim;
    let probe = Probe::new(density, options.degree, dim, &frame.origin, &patches.rough.bounds).with_kernel(
        frame.set,
        frame.snap,
        options.is_enriched(),
    );
    let mut visit_batch = |batch: &Batch, weights: Wide| {
        (0..batch.len).try_for_each(|lane| {
            let (normal, cover) = (Batch::lane(&batch.normal[..dim], lane), batch.cover.0[lane]);
            let area = cover * weights.0[lane] * norm(normal);
            if area == 0.0 {
                Ok(())
            } else {
                visit(
                    &Batch::lane(&batch.point()[..dim], lane),
                    area,
                    &unit(normal).map(|entry| entry * cover),
                )
            }
        })
    };
    let (mut batch, mut seeds, mut tiles) = (Batch::default(), scratch_list!(Tile), scratch_list!(Tile));
    for (k, panel) in patch.panels.iter().enumerate() {
        if !seed(patch, k, frame, density, 0.5 * allowed, &mut seeds)? {
            let mut sums = |batch: &Batch, weights: Wide| {
                let ([first, second], size) = probe.evaluate(batch, 1.0);
                [first, second, size * probe.noise()].map(|values| (values * weights).sum())
            };
            let ridge = (density == Density::Area).then_some(frame).filter(|frame| frame.set.codim == 1);
            Iterated { patch, panel, about: &frame.origin, ridge, probe: &mut sums, visit: &mut visit_batch }
                .run(allowed)?;
            continue;
        }
        tiles.clear();
        let mut planner = Planner::new(patch, &probe, &mut batch);
        seeds.iter().try_for_each(|&tile| {
            planner.plan_tile(tile, 0.5 * allowed / (seeds.len() as f64).sqrt(), &mut tiles)
        })?;
        tiles
            .iter()
            .try_for_each(|tile| tile.for_each_batch(patch, &frame.origin, &mut batch, &mut visit_batch))?;
    }
    Ok(())
}
