//! Cuts a flat facet: one of a cell's boundary, or one that lies in a zero set.

use super::budget::CutBudget;
use super::flat::{chart_of, flatten, normal_of};
use super::orders::Judge;
use super::parts::{Destination, Parts};
use super::probes::ChebyshevProbes;
use super::samples::TileSamples;
use super::sheet::{cut_polygon, cut_segment};
use super::sides::KnownSides;
use crate::host::error::Result;
use crate::host::scratch::{scratch, scratch_list};
use crate::level_set::field::{Field, LOCAL_ROUNDING};
use crate::math::vector::{Xyz, norm, turn, unit, vector};
use crate::planar::triangulate::Triangulation;
use crate::reference::gauss;

#[derive(Clone, Copy)]
pub struct Accuracy {
    pub degree: usize,
    pub tolerance: f64,
}

/// The rim of a cut that runs along a face is not always convex, since rounding decides which vertices it has.
pub fn for_each_convex_part(corners: &[Xyz], visit: &mut dyn FnMut(&[Xyz]) -> Result) -> Result {
    let n = corners.len();
    if n <= 3 {
        return visit(corners);
    }
    let chart = chart_of(corners);
    let polygon = flatten(&chart, corners);
    if (0..n).all(|k| turn(polygon[k], polygon[(k + 1) % n], polygon[(k + 2) % n]) >= -LOCAL_ROUNDING) {
        return visit(corners);
    }
    let (mut ring, mut tiling) = (scratch_list!(u32), scratch!(Triangulation));
    ring.extend(0..n as u32);
    tiling.tile(&polygon, &ring, f64::EPSILON);
    tiling
        .triangles
        .iter()
        .try_for_each(|own| visit(&own.map(|corner| chart.at(tiling.vertex(&polygon, corner)))))
}

/// The corners are in the fields' frame. Each part of the facet goes to the surface part that `routes` names, with
/// the facet's normal times `sign`.
pub fn cut_facet(
    fields: &[Field],
    corners: &[Xyz],
    (sides, routes, sign): (KnownSides, [u8; 4], f64),
    goal: Accuracy,
    parts: &mut Parts,
) -> Result {
    let (dim, frame, mut samples) = (fields[0].dim, fields[0].frame, scratch!(TileSamples));
    let (local, determinant) = (normal_of(dim, corners), frame.scales[..dim].iter().product::<f64>());
    if local == [0.0; 3] {
        return Ok(());
    }
    samples.clear();
    if dim == 2 {
        cut_segment(fields, [corners[0], corners[1]], sides, &mut samples)?;
    } else {
        let chart = chart_of(corners);
        let directions = [[1.0, 0.0], [0.0, 1.0], [1.0, 1.0], [1.0, -1.0]].map(|own| chart.step(own));
        let budget = CutBudget::new(goal.tolerance, 0.5 * norm(local), goal.degree, frame, dim);
        let mut judge = Judge::new(
            fields,
            goal.degree,
            ChebyshevProbes::new(corners, directions, goal.degree, [1.0; 3]),
            budget,
        );
        cut_polygon(&mut judge, &chart, corners, sides, false, &mut samples)?;
    }
    let area: Xyz = vector(|axis| sign * unit(local)[axis] * (determinant / frame.scales[axis]));
    let to = Destination::Face { normal: unit(area), unit: norm(area), routes };
    parts.take(&mut samples, gauss::cached(goal.degree / 2 + 1, 0), &frame, to)
}
