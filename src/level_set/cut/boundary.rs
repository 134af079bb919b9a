//! Cuts one part of a cell's boundary. Each facet is seen in a frame and an order of its own, so that the cells on
//! both sides of it find the same points.

use super::facet::{Accuracy, cut_facet, normal_of};
use super::parts::Parts;
use super::sheet::chart_of;
use super::sides::KnownSides;
use super::zero_facets::{SUSPECT, inner_point, noise_to_vanish};
use crate::host::error::Result;
use crate::host::list::List;
use crate::host::scratch::scratch_list;
use crate::index::sort::CompactSort;
use crate::level_set::field::Field;
use crate::level_set::frame::Frame;
use crate::level_set::given::LevelSet;
use crate::level_set::model::{Hull, Sign};
use crate::level_set::quadric::Chart;
use crate::level_set::roots::sign_beyond;
use crate::math::bounds::Bounds;
use crate::math::vector::{Xyz, average, fit, scale, sub, unit};
use crate::planar::Xy;
use crate::region::Cell;
use crate::sweep::Options;

/// Fills the surface parts with the sides of the cell's part.
pub fn cut_part(
    cell: &Cell,
    part: usize,
    level_sets: &[LevelSet],
    options: &Options,
    parts: &mut Parts,
) -> Result {
    parts.restart(cell.dim, options.max_points);
    let (mut corners, mut order) = (scratch_list!(Xyz), scratch_list!((Xyz, usize)));
    let facets = cell.facets.part(part as u32);
    let fill = |k: usize, corners: &mut List<Xyz>| {
        corners.refill(cell.facets.of(&facets[k]).iter().map(|&corner| fit(&cell.point(corner))));
        put_in_order(corners)
    };
    for k in 0..facets.len() {
        fill(k, &mut corners);
        order.push((average(corners.iter().copied()), k));
    }
    order.compact_sort_by(|a, b| compare(&a.0, &b.0));
    for &(_, k) in order.iter() {
        let sign = fill(k, &mut corners);
        let frame = Frame::even(&Bounds::around(&corners));
        let given = level_sets.iter().enumerate().fold(
            KnownSides::all_open(level_sets.len()),
            |sides, (k, level_set)| {
                let is_zero = level_set
                    .plane()
                    .is_some_and(|plane| corners.iter().all(|&x| plane.value_or_zero(x) == 0.0));
                if is_zero { sides.settled(k, true) } else { sides }
            },
        );
        corners.iter_mut().for_each(|x| *x = frame.local(*x));
        let (mut fields, mut sides) = ([None, None], given);
        for (k, level_set) in level_sets.iter().enumerate() {
            let field = fields[k].insert(Field::new(level_set, frame, -1)?);
            if level_set.plane().is_none() && is_in_trough(field, &corners)? {
                sides = sides.settled(k, false);
            }
        }
        let [Some(first), second] = &fields else { return Ok(()) };
        let fields = &[first, second.as_ref().unwrap_or(first)][..level_sets.len()];
        let goal = Accuracy { degree: options.degree, tolerance: options.tolerance };
        cut_facet(fields, &corners, (sides, [0, 1, 2, 3], sign), goal, parts)?;
    }
    Ok(())
}

fn compare(a: &Xyz, b: &Xyz) -> std::cmp::Ordering {
    a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal)
}

/// Starts the corners at the least, and runs them towards its lesser neighbour. Returns -1 if that turned them over.
fn put_in_order(corners: &mut [Xyz]) -> f64 {
    let n = corners.len();
    let least =
        (1..n).fold(0, |least, k| if compare(&corners[k], &corners[least]).is_lt() { k } else { least });
    corners.rotate_left(least);
    let is_turned = if n == 2 { least == 1 } else { compare(&corners[n - 1], &corners[1]).is_lt() };
    if is_turned {
        corners[1..].reverse();
    }
    if is_turned { -1.0 } else { 1.0 }
}

/// Whether a level set vanishes on all of a facet, and is negative on both sides of it. Its noise is raised if the
/// facet counts as zero.
fn is_in_trough(field: &mut Field, corners: &[Xyz]) -> Result<bool> {
    let (normal, place) = (unit(normal_of(field.dim, corners)), inner_point(|k| corners[k], corners.len()));
    if normal == [0.0; 3] || field.at(place)?.0.abs() > SUSPECT * field.noise {
        return Ok(false);
    }
    field.noise = field.noise.max(noise_to_vanish(field, corners)?);
    let chart = if field.dim == 2 {
        Chart { origin: corners[0], axes: [unit(sub(corners[1], corners[0])), [0.0; 3]] }
    } else {
        chart_of(corners)
    };
    let mut polygon = scratch_list!(Xy);
    polygon.extend(corners.iter().map(|&x| chart.slopes(sub(x, chart.origin))));
    Ok(field.model(&chart, &Hull::around(&polygon))?.sign(&polygon) == Sign::Zero
        && sign_beyond(field, place, normal)? < 0.0
        && sign_beyond(field, place, scale(normal, -1.0))? < 0.0)
}
