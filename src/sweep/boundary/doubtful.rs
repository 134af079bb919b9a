//! The simplices of any flat part of a boundary, which may hold slivers and folds.

use crate::host::error::{Result, ensure};
use crate::host::limits::MAX_DIM;
use crate::host::scratch::scratch_list;
use crate::index::loops::Face;
use crate::math::bounds::{Bounds, MOST_ROUNDING};
use crate::math::vector::{Point, add_scaled, dot, norm, unit};
use crate::region::Cell;

/// Corners within this many round-offs of a line are on it: a cut has rounded each of them.
const IN_LINE: f64 = 8.0;

#[derive(Clone, Copy)]
struct Simplex {
    corners: [u32; MAX_DIM],
    /// The outward normal, with (dim - 1)! times the measure as its length.
    area: Point,
    bounds: Bounds<MAX_DIM>,
}

/// Gives `visit` the corners, unit normal and Jacobian of each simplex that counts in these facets of one part.
pub fn for_each_simplex(
    cell: &Cell,
    facets: &[Face],
    is_positive: bool,
    visit: &mut dyn FnMut(&[u32], &Point, f64),
) -> Result {
    let (dim, mut simplices) = (cell.dim, scratch_list!(Simplex));
    for facet in facets {
        let Some((&first, others)) = cell.facets.of(facet).split_first() else { continue };
        for start in 0..(others.len() + 2).saturating_sub(dim) {
            let mut corners = [first; MAX_DIM];
            corners[1..dim].copy_from_slice(&others[start..start + dim - 1]);
            let bounds = Bounds::of(corners[..dim].iter().map(|&corner| cell.point(corner)));
            let simplex = Simplex { corners, area: cell.normal(&corners[..dim]), bounds };
            if !simplex.is_sliver(dim) {
                simplices.push(simplex);
            }
        }
    }
    // A sliver's own normal is mostly rounding, so a flat face has one normal throughout.
    let shared_normal = facets.first().filter(|facet| facet.flat).map(|_| face_normal(&simplices));
    for simplex in simplices.iter() {
        let normal = shared_normal.unwrap_or_else(|| unit(simplex.area));
        let jacobian = dot(simplex.area, normal);
        // A fold of stored coordinates is left out of a positive rule.
        let is_mended = || -jacobian <= cell.allowance() * simplex.bounds.extent();
        if jacobian <= 0.0 && (simplex.is_within_rounding(cell) || is_positive && is_mended()) {
            continue;
        }
        ensure!(
            jacobian > 0.0 || !is_positive,
            Unsupported,
            "part {} (from 0) crosses itself, so it has no positive rule",
            facets[0].part
        );
        visit(&simplex.corners[..dim], &normal, jacobian);
    }
    Ok(())
}

impl Simplex {
    /// Whether it has no measure, or only what the rounding of its coordinates gave it.
    fn is_sliver(&self, dim: usize) -> bool {
        if dim < 3 {
            return self.area == Point::default();
        }
        let (sides, reach, extent) = (self.bounds.sides(), self.bounds.reach(), self.bounds.extent());
        // Only the axes that the simplex spans count, so that a thin face of a box keeps its area.
        let rounding = |axis: usize| (f64::EPSILON * reach[axis]).min(MOST_ROUNDING * extent) / sides[axis];
        (0..dim).all(|across| {
            let others = (0..dim).filter(|&axis| axis != across);
            let section: f64 = others.clone().map(|axis| sides[axis]).product();
            section == 0.0 || self.area[across].abs() <= 0.5 * section * others.map(rounding).sum::<f64>()
        })
    }

    /// Whether it is so narrow that its corners count as being in line. A cut leaves such corners in a facet, and
    /// their triangle may then face either way.
    fn is_within_rounding(&self, cell: &Cell) -> bool {
        let is_within =
            |bounds: &Bounds<MAX_DIM>| norm(self.area) <= IN_LINE * bounds.round_off() * self.bounds.extent();
        // Its own rounding mostly settles it, without a pass over the whole cell.
        cell.dim == 3 && (is_within(&self.bounds) || is_within(&cell.bounds()))
    }
}

/// The unit normal on the side that the face's net area gives, also if its pieces differ in sign.
fn face_normal(simplices: &[Simplex]) -> Point {
    let (areas, zero) = (simplices.iter().map(|simplex| simplex.area), Point::default());
    let largest =
        unit(areas.clone().fold(zero, |best, area| if norm(area) > norm(best) { area } else { best }));
    let net: f64 = areas.clone().map(|area| dot(area, largest)).sum();
    unit(areas.fold(zero, |sum, area| add_scaled(sum, dot(area, largest).signum() * net.signum(), area)))
}
