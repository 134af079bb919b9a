//! Whether a facet lies in a zero set, decided so that the cells on both sides of it agree.
//!
//! Each cell has a noise of its own. A facet whose values lay between the two would be covered twice, or not at all.
//! So the facet is judged in its own frame, by a wider margin, and where it counts as zero the cell's noise is raised.

use super::flat::{chart_of, flatten};
use crate::host::error::Result;
use crate::host::scratch::scratch_list;
use crate::level_set::field::{Field, Fields};
use crate::level_set::frame::Frame;
use crate::level_set::given::LevelSet;
use crate::level_set::model::{Hull, Sign};
use crate::level_set::quadric::Jet;
use crate::math::bounds::Bounds;
use crate::math::vector::{Xyz, fit, greater, lerp};
use crate::region::Cell;

/// The margin, in the facet's own noise.
const MARGIN: f64 = 16.0;

/// A facet is not judged if a point of it has this many times the cell's noise.
pub const SUSPECT: f64 = 1024.0;

/// The noise that makes a facet zero, or 0 if it is not. The field must be the facet's own, as must the corners.
pub fn noise_to_vanish(field: &Field, corners: &[Xyz]) -> Result<f64> {
    let mut jets = scratch_list!(Jet);
    field.evaluate(corners, jets.space(corners.len()))?;
    let greatest = jets.iter().fold(0.0, |most, jet| greater(most, jet.0.abs()));
    Ok(if greatest <= MARGIN * field.noise { 2.0 * greatest + 0.5 * field.noise } else { 0.0 })
}

/// Whether the field is within its noise on all of a facet.
pub fn vanishes_on(field: &Field, corners: &[Xyz]) -> Result<bool> {
    let chart = chart_of(corners);
    let polygon = flatten(&chart, corners);
    Ok(field.model(&chart, &Hull::around(&polygon))?.sign(&polygon) == Sign::Zero)
}

/// A point of a facet that no symmetry picks out, as it may a corner, where a function need not have a gradient.
pub fn inner_point(corner: impl Fn(usize) -> Xyz, n_corners: usize) -> Xyz {
    lerp(lerp(corner(0), corner(1), 0.37), corner(n_corners - 1 - n_corners / 4), 0.41)
}

/// The level sets as a cell sees them. Its `number` goes to a callback.
pub fn cell_fields<'a>(
    cell: &Cell,
    number: i32,
    level_sets: &[LevelSet<'a>],
    frame: Frame,
) -> Result<Fields<'a>> {
    let mut fields = Fields::new(level_sets, frame, number)?;
    for (field, level_set) in fields.iter_mut().zip(level_sets).filter(|own| own.1.plane().is_none()) {
        agree_on_zero_facets(field, level_set, cell, number)?;
    }
    Ok(fields)
}

fn agree_on_zero_facets(field: &mut Field, level_set: &LevelSet, cell: &Cell, number: i32) -> Result {
    let (mut points, mut jets) = (scratch_list!(Xyz), scratch_list!(Jet));
    let vertex = |number: u32| fit(&cell.coords[number as usize * cell.dim..][..cell.dim]);
    points.extend(
        cell.facets.iter().map(|(_, own)| field.frame.local(inner_point(|k| vertex(own[k]), own.len()))),
    );
    field.evaluate(&points, jets.space(points.len()))?;
    let noise = field.noise;
    for ((_, corners), _) in
        cell.facets.iter().zip(jets.iter()).filter(|own| own.1.0.abs() <= SUSPECT * noise)
    {
        points.refill(corners.iter().map(|&corner| vertex(corner)));
        let own = Field::new(level_set, Frame::even(&Bounds::around(&points)), number)?;
        points.iter_mut().for_each(|x| *x = own.frame.local(*x));
        field.noise = greater(field.noise, noise_to_vanish(&own, &points)? * (field.factor / own.factor));
    }
    Ok(())
}
