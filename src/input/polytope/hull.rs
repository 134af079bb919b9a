//! Cuts a facet into simplices, from nothing but the positions of its vertices.

use super::cone::{Cone, Inequality, sweep_key};
use super::flat::Flat;
use super::pulling::Puller;
use super::ray::{DOUBLE_DOUBLE_NOISE, Tolerance};
use super::sets::transpose;
use crate::host::error::{Result, ensure};
use crate::host::scratch::{scratch, scratch_list};
use crate::index::loops::Loops;
use crate::index::sort::CompactSort;
use crate::math::vector::{Point, vector};

/// Adds the convex hull of the ascending, distinct `vertices`, whose `points` are in units of their rounding.
/// A facet of no measure may add nothing. An error's message continues the facet's name.
pub fn add_facet(points: &[Point], vertices: &[u32], part: u32, puller: &mut Puller) -> Result {
    let dim = puller.dim;
    if vertices.len() <= dim {
        if vertices.len() == dim {
            puller.simplices.push(vertices.iter().copied(), part, true);
        }
        return puller.budget.admit_simplices(puller.simplices.faces.len());
    }
    let mut own = scratch_list!(Point);
    own.extend(vertices.iter().map(|&vertex| points[vertex as usize]));
    let flat = Flat::through(&mut own);
    ensure!(flat.rank < dim, Geometry, "it is not flat: its vertices lie in no hyperplane, to round-off");
    if flat.rank + 1 < dim {
        return Ok(());
    }

    let mut cone = scratch!(Cone);
    cone.rows.refill(vertices.iter().map(|&label| {
        let within = flat.coordinates(points[label as usize]);
        let entries = vector(|k| if k == 0 { 1.0 } else { within[k - 1] });
        Inequality { entries, tier: 0, label }
    }));
    cone.rows.compact_sort_by(|a, b| sweep_key(&a.entries).total_cmp(&sweep_key(&b.entries)));
    let absolute = vector(|k| if (1..dim).contains(&k) { flat.width(k - 1).recip() } else { 0.0 });
    cone.solve(dim, Tolerance { absolute, relative: 0.0, inherited: DOUBLE_DOUBLE_NOISE }, puller.budget)?;
    if cone.line.is_some() {
        return Ok(());
    }

    // Only true corners are used, since a neighbour need not list the other vertices.
    let (mut corners, mut ridges) = (scratch!(Loops), scratch!(Loops));
    cone.needed_rows(&mut corners, puller.budget)?;
    transpose(corners.iter().map(|(_, ridges)| ridges), 0..cone.rays.len() as u32, &mut ridges);
    ridges.corners.iter_mut().for_each(|corner| *corner = corners.faces[*corner as usize].part);
    ensure!(
        puller.facet(&ridges, part)?,
        Geometry,
        "its vertices are so nearly degenerate that rounding hides which of them form its ridges"
    );
    Ok(())
}
