//! Ends a region that was built patch by patch: checks that its boundary closes, and finds its outside.
//!
//! On a closed boundary the integral of n is zero, and that of x nᵀ is the measure times the identity.

use super::arrays::Conventions;
use crate::host::error::{Result, ensure, fail};
use crate::host::limits::{self, MAX_DIM, MAX_LEAK};
use crate::host::scratch::scratch_list;
use crate::host::simd::{dispatch, with_dim};
use crate::index::loops::simplices;
use crate::math::bounds::Bounds;
use crate::math::linear::factorial;
use crate::math::vector::{
    Point, abs, add, add_scaled, average, dot, fit, max_norm, norm, scale, sub, vector,
};
use crate::math::wide::Wide;
use crate::region::curved::{Batch, Patch};
use crate::region::{Region, Shape, area_vector};
use crate::sweep::curved::plan::plan;
use crate::sweep::curved::probe::{Density, Probe};
use crate::sweep::curved::tiles::Tile;

/// Those of the flux: one that is enough to judge a leak, and round-off for a thin region.
const TOLERANCES: [f64; 2] = [1e-6, 1e-15];

/// A region whose measure is this share of the terms that cancel in it has enough digits at the first tolerance.
const THICK: f64 = 1e-3;

/// A part is blamed if turning it over leaves no more than this share of the leak.
const EXPLAINED: f64 = 0.1;

/// Past this many times the allowed leak, what is left would still be refused.
const SMALL_LEAKS: f64 = 10.0;

/// How far the samples of a panel stay from its rim.
const INSET: f64 = 1e-4;

/// Integrals over part of a boundary, with x relative to a center.
#[derive(Clone, Copy, Default)]
struct Flux {
    normal: Point,
    /// x_i n_j
    outer: [Point; MAX_DIM],
    /// x (x . n)
    first_moment: Point,
    area: f64,
    /// The part of the area that trims wind round backwards.
    inverted_area: f64,
    /// |x| |n|
    leverage: f64,
    /// The magnitudes of the terms of x . n
    swept: f64,
}

impl Flux {
    /// Adds a sample at `x` with the area vector `normal`.
    #[inline(always)]
    fn add_sample(&mut self, dim: usize, x: Point, normal: Point) {
        let area = norm(normal);
        self.normal = add(self.normal, normal);
        (0..dim).for_each(|i| self.outer[i] = add_scaled(self.outer[i], x[i], normal));
        self.first_moment = add_scaled(self.first_moment, dot(x, normal), x);
        self.area += area;
        self.leverage += area * norm(x);
        self.swept += dot(abs(x), abs(normal));
    }

    fn plus(mut self, factor: f64, other: &Self) -> Self {
        self.normal = add_scaled(self.normal, factor, other.normal);
        (0..MAX_DIM).for_each(|i| self.outer[i] = add_scaled(self.outer[i], factor, other.outer[i]));
        self.first_moment = add_scaled(self.first_moment, factor, other.first_moment);
        self
    }

    fn measure(&self, dim: usize) -> f64 {
        (0..dim).map(|i| self.outer[i][i]).sum::<f64>() / dim as f64
    }

    /// How far the integrals are from those of a closed boundary, relative to their terms.
    fn leak(&self, dim: usize) -> f64 {
        let measure = self.measure(dim);
        let skew = (0..dim)
            .map(|i| max_norm::<MAX_DIM>(vector(|j| self.outer[i][j] - if i == j { measure } else { 0.0 })));
        (norm(self.normal) / self.area).max(skew.fold(0.0, f64::max) / self.leverage)
    }
}

pub fn end(region: &mut Region, conventions: Conventions) -> Result {
    let dim = region.unchecked_shape().dim();
    ensure!(region.unchecked_shape().cell.n_parts > 0, Geometry, "the region has no patches");
    let (bounds, area) = survey(region)?;
    limits::check_extent(dim, bounds.extent())?;
    let checked = !conventions.as_given;
    let n_loops = if checked && dim == 2 { region.bridge_small_gaps(conventions.base as usize)? } else { 0 };

    let (shape, middle) = (region.unchecked_shape(), bounds.middle());
    let mut parts = scratch_list!(Flux);
    let mut whole = Flux::default();
    // A thin region needs more digits before its measure has any.
    for tolerance in TOLERANCES {
        parts.reset(shape.cell.n_parts, Flux::default());
        add_facets(shape, &middle, &mut parts);
        add_patches(shape, &middle, tolerance * area, &mut parts)?;
        whole = parts.iter().fold(Flux::default(), |sum, part| sum.plus(1.0, part));
        let total = |size: fn(&Flux) -> f64| parts.iter().map(size).sum();
        (whole.area, whole.leverage, whole.swept) =
            (total(|part| part.area), total(|part| part.leverage), total(|part| part.swept));
        if whole.measure(dim).abs() > THICK * whole.leverage {
            break;
        }
    }
    if checked && dim > 2 && whole.leak(dim) > MAX_LEAK {
        return refuse(&whole, &parts, dim, conventions);
    }

    let mut measure = whole.measure(dim);
    let centroid = add_scaled(middle, 1.0 / ((dim + 1) as f64 * measure), whole.first_moment);
    let is_void = measure.abs() <= 8.0 * f64::EPSILON * whole.swept;
    if checked && measure < 0.0 {
        region.reverse();
        measure = -measure;
    }
    for patch in region.patches.all_mut() {
        (patch.area, patch.inverted_area) = (parts[patch.part].area, parts[patch.part].inverted_area);
    }
    let rough = &mut region.patches.rough;
    rough.area = whole.area;
    rough.center = if !is_void && bounds.holds(centroid, 0.0) { centroid } else { middle };
    (rough.measure, rough.swept) = (if is_void { 0.0 } else { measure }, whole.swept / dim as f64);
    rough.is_empty = is_void && checked;
    if n_loops > 1 && !is_void {
        region.unchecked_shape().check_loops(measure)?;
    }
    region.seal(checked);
    Ok(())
}

#[cold]
fn refuse(whole: &Flux, parts: &[Flux], dim: usize, conventions: Conventions) -> Result {
    let leak = whole.leak(dim);
    if let Some(part) = parts
        .iter()
        .position(|part| whole.plus(-2.0, part).leak(dim) <= EXPLAINED * leak.min(SMALL_LEAKS * MAX_LEAK))
    {
        fail!(
            Geometry,
            "the boundary is not closed, because patch {} is flipped; see SBC_REVERSED",
            conventions.name(part)
        );
    }
    fail!(
        Geometry,
        "the boundary is open: a patch is missing or flipped. It leaks by {leak:.1e}, where {MAX_LEAK:e} is allowed"
    )
}

/// Samples the patches, and returns the bounds of the whole boundary and a low guess at their area.
fn survey(region: &mut Region) -> Result<(Bounds<MAX_DIM>, f64)> {
    let cell = region.unchecked_shape().cell;
    let mut corners = scratch_list!(Point);
    let flat = cell.bounds();
    corners.extend([flat.low, flat.high].into_iter().filter(|_| !cell.coords.is_empty()));
    let (mut batch, mut total) = (Batch::default(), 0.0);
    for patch in region.patches.all() {
        let (dim, side, mut area) = (patch.dim, patch.grid_side(false), 0.0);
        // The rim is left out, since a tangent may be infinite there.
        let node = |k: usize| INSET + (1.0 - 2.0 * INSET) * k as f64 / (side - 1) as f64;
        for panel in &patch.panels {
            patch.for_each_grid_batch(side, node, &mut batch, |batch| {
                patch.sample(panel, &Point::default(), batch)?;
                let own = Bounds::of((0..batch.len).map(|lane| batch.point(lane)));
                corners.extend([own.low, own.high]);
                area += Wide::norm(batch.normals()).0[..batch.len].iter().sum::<f64>();
                Ok(())
            })?;
        }
        total += area / side.pow(dim as u32 - 1) as f64;
    }
    let bounds = Bounds::around(&corners);
    region.patches.rough.bounds = bounds;
    Ok((bounds, total.min(bounds.extent().powi(region.unchecked_shape().dim() as i32 - 1))))
}

fn add_facets(shape: Shape, center: &Point, parts: &mut [Flux]) {
    with_dim!(shape.dim(), D => {
        let vertices = shape.cell.vertices::<D>();
        for (facet, corners) in shape.cell.facets.iter() {
            for simplex in simplices::<D>(corners) {
                let middle = average(simplex.iter().map(|&corner| sub(vertices[corner as usize], fit(center))));
                let normal = scale(area_vector(vertices, simplex), 1.0 / factorial(D - 1));
                parts[facet.part as usize].add_sample(D, fit(&middle), fit(&normal));
            }
        }
    });
}

fn add_patches(shape: Shape, center: &Point, allowed: f64, parts: &mut [Flux]) -> Result {
    let Some(patches) = shape.patches else { return Ok(()) };
    let probe = Probe::new(Density::Flux, 1, shape.dim(), center, &patches.rough.bounds);
    let allowed = allowed / (patches.n_panels() as f64).sqrt();
    let (mut batch, mut tiles) = (Batch::default(), scratch_list!(Tile));
    for patch in patches.all() {
        tiles.clear();
        plan(patch, &probe, allowed, &mut batch, &mut tiles)?;
        tiles
            .iter()
            .try_for_each(|tile| add_tile(patch, tile, center, &mut batch, &mut parts[patch.part]))?;
    }
    Ok(())
}

fn add_tile(patch: &Patch, tile: &Tile, center: &Point, batch: &mut Batch, flux: &mut Flux) -> Result {
    let dim = patch.dim;
    tile.for_each_batch(patch, center, batch, |batch, weights| {
        dispatch!(_simd => for lane in 0..batch.len {
            let normal = scale(batch.normal(lane), weights.0[lane]);
            flux.add_sample(dim, batch.point(lane), normal);
            if batch.cover.0[lane] < 0.0 {
                flux.inverted_area += norm(normal);
            }
        });
        Ok(())
    })
}
