//! Boundary rules. Flat facets get a simplex rule on each of their pieces.

use super::map::{Sectors, map};
use super::sink::Sink;
use super::{Options, curved};
use crate::host::error::{Result, ensure};
use crate::host::simd::with_dim;
use crate::index::loops::simplices;
use crate::math::bounds::Bounds;
use crate::math::vector::{Point, add_scaled, dot, fit, norm, unit};
use crate::reference::Reference;
use crate::region::{Cell, Shape, area_vector};

/// Rounding counts for at most this share of a simplex's size, so that a small one far from zero is kept.
const MOST_ROUNDING: f64 = 1e-6;
/// Corners within this many round-offs of a line are on it: a cut has rounded each of them.
const IN_LINE: f64 = 8.0;

/// The options must have passed [`Options::check`]. A singularity in them is ignored.
pub fn sweep_part(shape: Shape, part: usize, options: &Options, sink: &mut dyn Sink) -> Result {
    if let Some((patches, patch)) = shape.patch_of(part) {
        curved::sweep_boundary(patches, patch, options, sink)?;
    }
    with_dim!(shape.dim(), D => sweep_in::<D>(shape.cell, part, options, sink))
}

fn sweep_in<const D: usize>(cell: &Cell, part: usize, options: &Options, sink: &mut dyn Sink) -> Result {
    let vertices = cell.vertices::<D>();
    let reference = match options.orders(D) {
        Some(orders) => Reference::nested(D, &orders[1..]),
        None => Reference::simplex(D, D - 1, options.degree),
    };
    visit_simplices::<D>(cell, part, options, &mut |simplex, normal, jacobian| {
        // The rule has no last coordinate, so the origin may stand in as the last corner.
        let (origin, corners) =
            (vertices[simplex[0] as usize], &[std::array::from_fn(|k| simplex[(k + 1) % D])]);
        map(&reference, Sectors { origin, vertices, corners, jacobians: &[jacobian] }, Some(normal), sink)
    })
}

/// Takes the corners of a simplex of the boundary, its unit normal, and (dim - 1)! times its measure.
type Visitor<'a> = &'a mut dyn FnMut(&[Point], &Point, f64) -> Result;

/// Visits the flat simplices of one part.
pub fn for_each_simplex(cell: &Cell, part: usize, options: &Options, visit: Visitor) -> Result {
    with_dim!(cell.dim, D => visit_simplices::<D>(cell, part, options, &mut |simplex, normal, jacobian| {
        visit(&simplex.map(|corner| fit(&cell.vertices::<D>()[corner as usize])), &fit(&normal), jacobian)
    }))
}

fn visit_simplices<const D: usize>(
    cell: &Cell,
    part: usize,
    options: &Options,
    visit: &mut dyn FnMut([u32; D], [f64; D], f64) -> Result,
) -> Result {
    let (vertices, facets) = (cell.vertices::<D>(), cell.facets.part(part as u32));
    let pieces = facets.iter().flat_map(|facet| simplices::<D>(cell.facets.of(facet)));
    let pieces = pieces.filter(|&simplex| !is_sliver(vertices, simplex));
    // A sliver's own normal is mostly rounding, so a flat face has one normal throughout.
    let shared_normal =
        facets.first().filter(|facet| facet.flat).map(|_| face_normal(vertices, pieces.clone()));
    for simplex in pieces {
        let area = area_vector(vertices, simplex);
        let normal = shared_normal.unwrap_or_else(|| unit(area));
        let jacobian = dot(area, normal);
        // A fold of stored coordinates is left out of a positive rule.
        let is_mended = || -jacobian <= cell.allowance() * Bounds::of_corners(vertices, &simplex).extent();
        if jacobian <= 0.0 && (is_within_rounding(vertices, simplex) || options.is_positive() && is_mended())
        {
            continue;
        }
        ensure!(
            jacobian > 0.0 || !options.is_positive(),
            Unsupported,
            "part {part} (from 0) crosses itself, so it has no positive rule"
        );
        visit(simplex, normal, jacobian)?;
    }
    Ok(())
}

/// Whether the simplex has no measure, or only what the rounding of its coordinates gave it.
fn is_sliver<const D: usize>(vertices: &[[f64; D]], simplex: [u32; D]) -> bool {
    let area = area_vector(vertices, simplex);
    if D < 3 {
        return area == [0.0; D];
    }
    let bounds = Bounds::of_corners(vertices, &simplex);
    let (sides, reach) = (bounds.sides(), bounds.reach());
    // Only the axes that the simplex spans count, so that a thin face of a box keeps its area.
    let rounding =
        |axis: usize| (f64::EPSILON * reach[axis]).min(MOST_ROUNDING * bounds.extent()) / sides[axis];
    (0..D).all(|across| {
        let others = (0..D).filter(|&axis| axis != across);
        let section: f64 = others.clone().map(|axis| sides[axis]).product();
        section == 0.0 || area[across].abs() <= 0.5 * section * others.map(rounding).sum::<f64>()
    })
}

/// Whether the simplex is so narrow that its corners count as being in line. A cut leaves such corners in a
/// facet, and their triangle may then face either way.
#[cold]
fn is_within_rounding<const D: usize>(vertices: &[[f64; D]], simplex: [u32; D]) -> bool {
    let (own, area) = (Bounds::of_corners(vertices, &simplex), norm(area_vector(vertices, simplex)));
    let is_within = |bounds: Bounds<D>| area <= IN_LINE * bounds.round_off() * own.extent();
    // Its own rounding mostly settles it, without a pass over the whole cell.
    D == 3 && (is_within(own) || is_within(Bounds::around(vertices)))
}

/// The unit normal on the side that the face's net area gives, also if its pieces differ in sign.
fn face_normal<const D: usize>(
    vertices: &[[f64; D]],
    pieces: impl Iterator<Item = [u32; D]> + Clone,
) -> [f64; D] {
    let areas = pieces.map(|simplex| area_vector(vertices, simplex));
    let largest =
        unit(areas.clone().fold([0.0; D], |best, area| if norm(area) > norm(best) { area } else { best }));
    let net: f64 = areas.clone().map(|area| dot(area, largest)).sum();
    unit(areas.fold([0.0; D], |sum, area| add_scaled(sum, dot(area, largest).signum() * net.signum(), area)))
}
