//! The point that lies deepest behind every facet, by linear programming.

use crate::host::limits::MAX_DIM;
use crate::host::scratch::scratch_list;
use crate::index::loops::Loops;
use crate::math::bounds::Bounds;
use crate::math::linear::inverse;
use crate::math::vector::{add_scaled, dot, fit, norm, scale, sub, vector};
use crate::region::normals::facet_normal;

/// A point that is in front of a plane by less than this share of the box may yet be a star point, which its fan
/// decides.
const NEARLY_BEHIND: f64 = 1e-6;

/// Well above rounding, and too slight to move the answer.
const TILT: f64 = 1e-11;

/// A smaller pivot would make the basis singular but for rounding.
const LEAST_PIVOT: f64 = 1e-9;

/// For each unknown. The method takes a few, so this only ends a cycle that rounding has made.
const MOST_PIVOTS: usize = 100;

/// A constraint has a coefficient for each coordinate, and then one for the depth. Up to 3D, this many suffice.
const NARROW: usize = 4;

/// The center of the largest ball in the kernel, or `None` if the kernel is clearly empty.
/// `sign` is negative for a boundary that is inside out.
pub fn kernel_point<const D: usize>(
    vertices: &[[f64; D]],
    facets: &Loops,
    bounds: &Bounds<D>,
    sign: f64,
) -> Option<[f64; D]> {
    let round_off = bounds.round_off();
    let planes = facets.iter().filter_map(|(_, corners)| {
        let normal = facet_normal(vertices, corners);
        let (area, size) = (norm(normal), Bounds::of_corners(vertices, corners).extent());
        // The normal of a facet that is as thin as rounding means nothing.
        (area > round_off * size.powi(D as i32 - 2))
            .then(|| (vertices[corners[0] as usize], scale(normal, sign / area)))
    });
    deepest_point(D, planes, bounds)
}

/// The point of a box that lies deepest behind planes, each given by a point and its unit normal.
pub fn deepest_point<const N: usize>(
    dim: usize,
    planes: impl Iterator<Item = ([f64; N], [f64; N])>,
    bounds: &Bounds<N>,
) -> Option<[f64; N]> {
    let (extent, mut rows) = (bounds.extent(), scratch_list!(f64));
    let is_narrow = N < NARROW || dim < NARROW;
    for (point, normal) in planes.filter(|plane| plane.1 != [0.0; N]) {
        let mut row: [f64; MAX_DIM + 1] = fit(&normal);
        row[dim] = 1.0;
        rows.extend_first(&row, if is_narrow { NARROW } else { MAX_DIM + 1 });
        rows.push(dot(normal, sub(point, bounds.low)) / extent);
    }
    let deepest = match is_narrow {
        true => fit(&maximise_depth::<NARROW>(dim, &rows)?),
        false => maximise_depth::<{ MAX_DIM + 1 }>(dim, &rows)?,
    };
    (deepest[dim] > -NEARLY_BEHIND).then(|| add_scaled(bounds.low, extent, fit(&deepest[..dim])))
}

/// The dual simplex method for the greatest depth with row . (x, depth) <= bound, where x is in the unit box.
/// Each plane is a row of `W` and its bound.
#[inline(never)]
fn maximise_depth<const W: usize>(dim: usize, planes: &[f64]) -> Option<[f64; W]> {
    let n = dim + 1;
    let axis = |k: usize, sign: f64| -> [f64; W] { vector(|column| if column == k { sign } else { 0.0 }) };
    // A slight, irregular tilt of the objective keeps ties from making the method cycle.
    let objective: [f64; W] = vector(|k| if k == dim { 1.0 } else { TILT * (k as f64 + 2.0).sqrt() });
    let mut basis: [[f64; W]; W] = std::array::from_fn(|k| axis(k, 1.0));
    let mut limits: [f64; W] = vector(|k| f64::from(k < n));
    let mut solution = None;
    for _ in 0..MOST_PIVOTS * n {
        let Some(inverse) = inverse(basis, n) else { break };
        let mut point: [f64; W] = vector(|k| if k < n { dot(inverse[k], limits) } else { 0.0 });
        // One step of refinement puts the point on its planes to round-off, as a flat kernel needs.
        let residual: [f64; W] = vector(|k| if k < n { limits[k] - dot(basis[k], point) } else { 0.0 });
        point = vector(|k| if k < n { point[k] + dot(inverse[k], residual) } else { 0.0 });
        solution = Some(point);

        let (mut excess, mut row, mut bound) = (f64::MIN, [0.0; W], 0.0);
        let mut try_plane = |own: [f64; W], limit: f64| {
            if dot(own, point) - limit >= excess {
                (excess, row, bound) = (dot(own, point) - limit, own, limit);
            }
        };
        planes.chunks_exact(W + 1).for_each(|plane| try_plane(fit(plane), plane[W]));
        for k in 0..dim {
            try_plane(axis(k, 1.0), 1.0);
            try_plane(axis(k, -1.0), 0.0);
        }
        if excess <= 4.0 * f64::EPSILON {
            break;
        }
        let in_basis =
            |row: [f64; W]| -> [f64; W] { vector(|k| (0..n).map(|j| row[j] * inverse[j][k]).sum()) };
        let (duals, shares) = (in_basis(objective), in_basis(row));
        let ratio = |k: usize| duals[k].max(0.0) / shares[k];
        let Some(leaving) =
            (0..n).filter(|&k| shares[k] > LEAST_PIVOT).min_by(|&a, &b| ratio(a).total_cmp(&ratio(b)))
        else {
            break;
        };
        (basis[leaving], limits[leaving]) = (row, bound);
    }
    solution
}
