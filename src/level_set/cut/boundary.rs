//! Cuts one part of a cell's boundary. Each facet is seen in a frame and an order of its own, so that the cells on
//! both sides of it find the same points.

use super::facet::{Accuracy, cut_facet};
use super::flat::normal_of;
use super::parts::Parts;
use super::sides::KnownSides;
use super::zero_facets::{SUSPECT, inner_point, noise_to_vanish, vanishes_on};
use crate::host::error::Result;
use crate::host::list::List;
use crate::host::scratch::scratch_list;
use crate::index::sort::CompactSort;
use crate::level_set::field::{Field, Fields};
use crate::level_set::frame::Frame;
use crate::level_set::given::LevelSet;
use crate::level_set::roots::sign_beyond;
use crate::math::bounds::Bounds;
use crate::math::vector::{Xyz, average, fit, scale, unit};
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
        let mut sides = KnownSides::all_open(level_sets.len());
        for (k, level_set) in level_sets.iter().enumerate() {
            if level_set.plane().is_some_and(|plane| plane.is_zero_at(&corners)) {
                sides = sides.settled(k, true);
            }
        }
        corners.iter_mut().for_each(|x| *x = frame.local(*x));
        let mut fields = Fields::new(level_sets, frame, -1)?;
        for (k, level_set) in level_sets.iter().enumerate() {
            if level_set.plane().is_none() && is_in_trough(&mut fields[k], &corners)? {
                sides = sides.settled(k, false);
            }
        }
        let goal = Accuracy { degree: options.degree, tolerance: options.tolerance };
        cut_facet(&fields, &corners, (sides, [0, 1, 2, 3], sign), goal, parts)?;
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
    Ok(vanishes_on(field, corners)?
        && sign_beyond(field, place, normal)? < 0.0
        && sign_beyond(field, place, scale(normal, -1.0))? < 0.0)
}
