//! A flat polygon in space, or a segment in the plane: its normal, and its corners in a chart of its own.

use crate::host::list::List;
use crate::host::scratch::{Scratch, scratch_list};
use crate::level_set::quadric::Chart;
use crate::math::vector::{Xyz, add, dot, quick_cross, sub, unit};
use crate::planar::Xy;

/// Twice the area vector of a polygon.
pub fn double_area(corners: &[Xyz]) -> Xyz {
    let sectors =
        corners[1..].windows(2).map(|pair| quick_cross(sub(pair[0], corners[0]), sub(pair[1], corners[0])));
    sectors.fold([0.0; 3], add)
}

/// The same in 3D, and in 2D the normal of a segment with its length.
pub fn normal_of(dim: usize, corners: &[Xyz]) -> Xyz {
    let along = sub(corners[1], corners[0]);
    if dim == 2 { [along[1], -along[0], 0.0] } else { double_area(corners) }
}

/// A chart with orthonormal axes, in which a polygon runs anticlockwise. That of a segment has one axis.
pub fn chart_of(corners: &[Xyz]) -> Chart<2> {
    if let &[origin, end] = corners {
        return Chart { origin, axes: [unit(sub(end, origin)), [0.0; 3]] };
    }
    let arms = corners.iter().map(|&x| sub(x, corners[0]));
    let normal = unit(double_area(corners));
    let longest = arms.fold([0.0; 3], |a, b| if dot(b, b) > dot(a, a) { b } else { a });
    let second = unit(quick_cross(normal, longest));
    Chart { origin: corners[0], axes: [quick_cross(second, normal), second] }
}

/// The corners in an orthonormal chart.
pub fn flatten(chart: &Chart<2>, corners: &[Xyz]) -> Scratch<List<Xy>> {
    let mut polygon = scratch_list!(Xy);
    polygon.extend(corners.iter().map(|&x| chart.slopes(sub(x, chart.origin))));
    polygon
}
