//! A polygon in space, as a 2D cell in its own plane.

use super::arrays::Conventions;
use super::polygon::set_polygon;
use crate::host::error::{Result, ensure};
use crate::host::limits::{self, MAX_CORNERS};
use crate::host::scratch::{scratch, scratch_list};
use crate::index::loops::edges;
use crate::math::bounds::{Bounds, round_off};
use crate::math::vector::{
    Xyz, add, add_scaled, average, cross, difference_of_products, dot, longest_axis, scale, sub, unit, vector,
};
use crate::region::Cell;
use crate::region::face::tiling::Ring;

/// Returns the centroid, two unit axes and the right-hand normal. They are worked out along the face's [`Ring`], so
/// that the listing of the loop changes only the signs of the last two.
pub fn set_face(cell: &mut Cell, xyz: &[Xyz]) -> Result<[Xyz; 4]> {
    let n = xyz.len();
    ensure!(n >= 3, Argument, "the face has {n} vertices, but needs at least 3");
    ensure!(n <= MAX_CORNERS, Limit, "{n} vertices are past the limit of {MAX_CORNERS}");
    for (k, vertex) in xyz.iter().enumerate() {
        limits::check_point(vertex, format_args!("vertex {k} (from 0)"))?;
    }
    let bounds = Bounds::around(xyz);
    limits::check_extent(3, bounds.extent())?;

    let (mut distinct, mut ring) = (scratch_list!(u32), scratch!(Ring));
    distinct.extend(
        (0..n)
            .filter(|&k| xyz[k] != xyz[(k + 1) % n] || k == 0 && bounds.low == bounds.high)
            .map(|k| k as u32),
    );
    ring.order(xyz, &distinct);
    // Adding zero makes -0 into 0, which the ring's order cannot tell apart.
    let corner = |k: u32| add(xyz[k as usize], [0.0; 3]);
    let sides = edges(&ring.corners).map(|ends| ends.map(corner));
    let middle = average(ring.corners.iter().copied().map(corner));

    let (net, aligned) = ring.normals(xyz);
    let is_area = |area: &Xyz| is_past_rounding(*area, &bounds);
    // Where the areas cancel, the loop is seen in its plane all the same, so that its crossing is refused.
    let plane = [net, aligned].into_iter().find(is_area).map(unit);
    let steps = sides.clone().map(|[a, b]| across(sub(b, a), plane.unwrap_or_default()));
    let longest =
        steps.fold([0.0; 3], |best, step| if dot(step, step) > dot(best, best) { step } else { best });
    let first =
        if longest == [0.0; 3] { [1.0, 0.0, 0.0] } else { unit(across(longest, plane.unwrap_or_default())) };
    let normal = plane.unwrap_or_else(|| any_normal(first));
    let second = cross(normal, first);

    let mut centroid = middle;
    if is_area(&net) {
        let (mut area, mut moment) = (0.0, [0.0; 2]);
        for [a, b] in sides.map(|ends| ends.map(|x| [first, second].map(|axis| dot(sub(x, middle), axis)))) {
            let own = difference_of_products(a[0], b[1], a[1], b[0]);
            (area, moment) = (area + own, add_scaled(moment, own, add(a, b)));
        }
        if area > 0.0 {
            centroid = add(
                middle,
                add_scaled(scale(first, moment[0] / (3.0 * area)), moment[1] / (3.0 * area), second),
            );
        }
    }
    let [second, normal] = [second, normal].map(|axis| scale(axis, if ring.reversed { -1.0 } else { 1.0 }));

    let mut shadow = scratch_list!([f64; 2]);
    // A face that has only the area of its rounding is a line.
    let axes = [first, if plane.is_some() { second } else { [0.0; 3] }];
    shadow.extend(xyz.iter().map(|&x| axes.map(|axis| dot(sub(x, centroid), axis))));
    set_polygon(cell, &shadow, &[0, n as u32], Conventions::default())?;
    Ok([centroid, add(first, [0.0; 3]), second, normal])
}

/// Whether twice an area vector is more than the rounding of coordinates within these bounds can give a line.
fn is_past_rounding(area: Xyz, bounds: &Bounds<3>) -> bool {
    let sides = bounds.sides();
    let shift = bounds.reach().map(|reach| round_off(reach, bounds.extent()));
    (0..3).any(|axis| {
        let (j, k) = ((axis + 1) % 3, (axis + 2) % 3);
        area[axis].abs() > shift[j] * sides[k] + shift[k] * sides[j]
    })
}

/// What is left of a vector in the plane with this unit normal.
fn across(step: Xyz, normal: Xyz) -> Xyz {
    add_scaled(step, -dot(step, normal), normal)
}

fn any_normal(along: Xyz) -> Xyz {
    let other = (longest_axis(along) + 1) % 3;
    unit(cross(along, vector(|axis| f64::from(axis == other))))
}
