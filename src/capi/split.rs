//! Cuts of polygons and polyhedra.

use super::guard::guard;
use super::handle;
use super::pointers::input;
use super::region::{self, sbc_region};
use super::status::sbc_status;
use crate::cut::split::{Sides, check_splittable, split_by_level_set, split_by_plane};
use crate::host::error::{Result, ensure};
use crate::region::{Cell, Region};

#[inline(always)]
unsafe fn split(
    function: &str,
    region: *const sbc_region,
    outputs: [*mut sbc_region; 2],
    cut: impl FnOnce(&Cell, Sides) -> Result,
) -> sbc_status {
    guard(function, || unsafe {
        let ([below, above], region_itself) = (outputs, region.cast_mut());
        let open = |side: *mut sbc_region, is_other: bool, name: &str| -> Result<_> {
            if side.is_null() || side == region_itself || !is_other {
                return Ok(None);
            }
            let mut side = handle::fill(side, name)?;
            side.0.unset();
            Ok(Some(side))
        };
        let (mut low, mut high) = (open(below, true, "below")?, open(above, above != below, "above")?);
        ensure!(
            region.is_null() || !outputs.contains(&region_itself),
            Argument,
            "a side cannot be the region that is cut"
        );
        ensure!(below.is_null() || below != above, Argument, "below and above are the same region");
        let region = region::read(region, "region")?;
        let shape = region.0.shape()?;
        ensure!(
            shape.patches.is_none(),
            Unsupported,
            "only polygons and polyhedra can be cut, not a curved region"
        );
        check_splittable(shape.cell)?;
        Region::set_both(
            [low.as_mut().map(|side| &mut side.0), high.as_mut().map(|side| &mut side.0)],
            |sides| cut(shape.cell, sides),
        )
    })
}

/// Cuts a polygon or polyhedron, convex or not, by the plane through `point[dim]` with `normal[dim]`.
/// `below` is the side with normal . (x - point) < 0. Either side may be NULL; neither may be the region.
///
/// A side is a full region, also if it is empty or in several pieces. It keeps its parent's parts, some now
/// empty, and gains the cut as one last part. A face that lies in the cut belongs to the last part of the side
/// that has volume behind it, so over a mesh the cuts of all `below` sides cover the interface once.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_region_split(
    region: *const sbc_region,
    point: *const f64,
    normal: *const f64,
    below: *mut sbc_region,
    above: *mut sbc_region,
) -> sbc_status {
    unsafe {
        split("sbc_region_split", region, [below, above], |cell, sides| {
            split_by_plane(cell, input(point, cell.dim, "point")?, input(normal, cell.dim, "normal")?, sides)
        })
    }
}

/// As `sbc_region_split`, by a level set that is linear along edges; `below` is where it is negative.
/// `values[n_values]` has an entry for each vertex of the array that the region, or its mesh, was set from.
/// A side inherits that array, its new vertices interpolating, so a second level set can cut it.
///
/// The cut is exact for a linear level set. Neighbours cut a shared face alike, and both sides share one cut
/// surface. A region that has no such array gives `SBC_ERR_UNSUPPORTED`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_region_split_level_set(
    region: *const sbc_region,
    n_values: i32,
    values: *const f64,
    below: *mut sbc_region,
    above: *mut sbc_region,
) -> sbc_status {
    unsafe {
        split("sbc_region_split_level_set", region, [below, above], |cell, sides| {
            split_by_level_set(cell, input(values, cell.check_level_set(n_values)?, "values")?, sides)
        })
    }
}
