//! Singular rules by tolerance on regions with curved patches.

mod iterated;
mod rays;
mod samples;
mod sectors;
mod seeds;

use super::collapse::Onto;
use super::emitter::Emitter;
use super::frame::SourceFrame;
use crate::host::error::{Kind, Result};
use crate::math::vector::{Point, add_scaled, lerp, sub};
use crate::region::Shape;
use crate::region::curved::{Patch, Patches};
use crate::sweep::Options;
use crate::sweep::curved::plan::budget;
use crate::sweep::curved::probe::Density;
use crate::sweep::curved::star::Tangents;
use crate::sweep::singularity::Singularity;
use samples::PatchSampler;
use sectors::CurvedSectors;

/// The relative rounding of a sum over signed sectors, before their growth magnifies it.
const SECTOR_ROUNDING: f64 = 100.0 * f64::EPSILON;
/// A foot is tested a little beyond itself, so that one on the boundary fails.
const OVERSHOOT: f64 = 1.001;
/// The steps off the set that are tried, in extents: the longest first, down to what a thin region allows.
const SHIFTS: [f64; 6] = [0.2, -0.2, 0.05, -0.05, 0.01, -0.01];

pub fn sweep_volume(shape: Shape, patches: &Patches, options: &Options, emitter: &mut Emitter) -> Result {
    let sectors =
        CurvedSectors { shape, patches, options, frame: emitter.frame, onto: Onto::Set, growth: 1.0 };
    if options.is_positive() {
        return sweep_positive(sectors, emitter);
    }
    // Sectors that reach to a set outside the region meet polynomials where they are this much larger.
    let (SourceFrame { set, origin, .. }, bounds) = (emitter.frame, &patches.rough.bounds);
    let reach = if set.is_point() {
        let axes = (0..set.dim)
            .map(|axis| 2.0 * (origin[axis] - bounds.middle()[axis]).abs() / bounds.sides()[axis]);
        axes.fold(1.0, f64::max)
    } else {
        (2.0 * set.distance(&patches.rough.center) / bounds.extent()).max(1.0)
    };
    let growth = reach.powi((options.degree + set.dim) as i32);
    if SECTOR_ROUNDING * growth > options.tolerance && reach > 1.0 {
        return rays::sweep(shape, patches, &patches.rough.center, options, emitter);
    }
    CurvedSectors { growth, ..sectors }.sweep(emitter)
}

/// The cheapest sweep that stays inside: onto the set, to a star point on it, or from one off it.
fn sweep_positive(sectors: CurvedSectors, emitter: &mut Emitter) -> Result {
    let CurvedSectors { shape, patches, options, frame, .. } = sectors;
    let tangents = Tangents::of(shape, patches)?;
    if tangents.face_away(|x| frame.across(&sub(x, frame.origin))) && sectors.are_positive()? {
        return sectors.sweep(emitter);
    }
    let star = tangents.star_point(None)?;
    if let Some(origin) = star_foot(&frame, &star, &tangents) {
        let sectors = CurvedSectors { frame: SourceFrame { origin, ..frame }, onto: Onto::Origin, ..sectors };
        match sectors.are_positive() {
            Ok(true) => return sectors.sweep(emitter),
            // These sectors need the kernel to be integrable on the boundary, and rays do not.
            Err(error) if error.kind != Kind::Tolerance => return Err(error),
            _ => {}
        }
    }
    let center = star_point_off_the_set(star, &tangents, frame.set, patches.rough.bounds.extent());
    rays::sweep(shape, patches, &center, options, emitter)
}

/// A point of the set that sees all of the boundary, if one is found, given one that need not be on the set.
pub fn star_point_on_the_set(
    shape: Shape,
    patches: &Patches,
    frame: SourceFrame,
    star: &Point,
    tangents: &Tangents,
) -> Result<Option<Point>> {
    if !frame.set.is_point() {
        return Ok(star_foot(&frame, star, tangents));
    }
    let sectors =
        CurvedSectors { shape, patches, options: &Options::DEFAULT, frame, onto: Onto::Set, growth: 1.0 };
    Ok((tangents.is_star_point(&frame.origin) && sectors.are_positive()?).then_some(frame.origin))
}

/// The foot of a star point on a line or plane, if that is a star point too, and not on the boundary.
fn star_foot(frame: &SourceFrame, star: &Point, tangents: &Tangents) -> Option<Point> {
    let foot = sub(*star, frame.across(&sub(*star, frame.origin)));
    (!frame.set.is_point() && tangents.is_star_point(&lerp(*star, foot, OVERSHOOT))).then_some(foot)
}

/// Rays that start near a line or plane can run along it, so a star point some way from it is preferred.
fn star_point_off_the_set(star: Point, tangents: &Tangents, set: &Singularity, extent: f64) -> Point {
    let shifted = SHIFTS.map(|share| add_scaled(star, share * extent, set.axes()[0]));
    let mut further =
        shifted.into_iter().filter(|x| !set.is_point() && set.distance(x) > 2.0 * set.distance(&star));
    further.find(|x| tangents.is_star_point(&lerp(star, *x, 2.0))).unwrap_or(star)
}

pub fn sweep_boundary(patches: &Patches, patch: &Patch, options: &Options, emitter: &mut Emitter) -> Result {
    let (frame, bounds) = (emitter.frame, &patches.rough.bounds);
    let area = (budget(options) * patch.area).max(patch.area_noise(bounds.extent())?);
    let allowed = area * frame.least_kernel(bounds) / patch.panels.len() as f64;
    let sampler = PatchSampler {
        frame: &frame,
        options,
        bounds,
        density: Density::Area,
        degree: options.degree,
        allowed,
    };
    sampler.sample(patch, &mut |x, weight, normal, inner_point| {
        if weight > 0.0 || !options.is_positive() {
            emitter.push(x, weight, Some(normal), inner_point)
        } else {
            Ok(())
        }
    })
}
