//! Singular rules by tolerance on regions with curved patches.

use super::collapse::Collapse;
use super::emitter::Emitter;
use super::flag::{Flag, Flags};
use super::frame::Frame;
use super::iterated::Iterated;
use super::nested::Nested;
use super::rays;
use super::seeds::seed;
use crate::base::error::Result;
use crate::base::scratch::scratch_list;
use crate::base::vector::{Point, add_scaled, dot, lerp, norm, sub};
use crate::base::wide::Wide;
use crate::region::Shape;
use crate::region::curved::{Batch, Patch, Patches};
use crate::sweep::curved::plan::{Planner, budget};
use crate::sweep::curved::probe::{Density, Probe};
use crate::sweep::curved::star::Tangents;
use crate::sweep::curved::tiles::Tile;
use crate::sweep::singularity::Singularity;
use crate::sweep::{Options, boundary};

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
    if options.is_positive() {
        let tangents = Tangents::of(shape, patches)?;
        if !set.is_point() || !tangents.is_star_point(&set.point) {
            let star = star_point_off_the_set(&tangents, set, bounds.extent())?;
            return rays::sweep(shape, patches, &star, options, emitter);
        }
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
    let total = (set.codim as f64 - set.beta)
        * patches.rough.measure.abs()
        * frame.least_kernel(&patches.rough.bounds)
        / growth;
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
fn star_point_off_the_set(tangents: &Tangents, set: &Singularity, extent: f64) -> Result<Point> {
    let star = tangents.star_point(None)?;
    let shifted =
        [0.2, -0.2, 0.05, -0.05, 0.01, -0.01].map(|share| add_scaled(star, share * extent, set.axes()[0]));
    let mut further =
        shifted.into_iter().filter(|x| !set.is_point() && set.distance(x) > 2.0 * set.distance(&star));
    Ok(further.find(|x| tangents.is_star_point(&lerp(star, *x, 2.0))).unwrap_or(star))
}

pub fn sweep_boundary(patches: &Patches, patch: &Patch, options: &Options, emitter: &mut Emitter) -> Result {
    let frame = emitter.frame;
    let area = (budget(options) * patch.area).max(patch.area_noise(patches.rough.bounds.extent())?);
    let allowed = area * frame.least_kernel(&patches.rough.bounds) / patch.panels.len() as f64;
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
            let area = batch.cover.0[lane] * weights.0[lane] * norm(batch.normal(lane));
            if area == 0.0 { Ok(()) } else { visit(&batch.point(lane), area, &batch.outward(lane)) }
        })
    };
    let (mut batch, mut seeds, mut tiles) = (Batch::default(), scratch_list!(Tile), scratch_list!(Tile));
    for (k, panel) in patch.panels.iter().enumerate() {
        if !seed(patch, k, frame, density, 0.5 * allowed, &mut seeds)? {
            let mut sums = |batch: &Batch, weights: Wide| {
                let ([first, second], size) = probe.evaluate(batch, 1.0);
                [first, second, size * probe.noise()].map(|values| (values * weights).sum())
            };
            let ridge = (frame.set.codim == 1).then_some(frame);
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
