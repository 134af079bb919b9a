//! Boxes whose sides follow the axes.

use super::Cell;
use crate::host::error::{Result, ensure};
use crate::host::limits::{self, MAX_DIM};
use crate::host::simd::with_dim;

/// Vertex k is high on the axes that are the bits of k.
pub fn set_box(cell: &mut Cell, low: &[f64], high: &[f64]) -> Result {
    let dim = low.len();
    limits::check_point(low, "low")?;
    limits::check_point(high, "high")?;
    for axis in 0..dim {
        ensure!(
            low[axis] <= high[axis],
            Argument,
            "low[{axis}] = {} is above high[{axis}] = {}",
            low[axis],
            high[axis]
        );
    }
    cell.restart(dim, 2 * dim);
    (cell.is_box, cell.is_known_convex, cell.lineage.array_len) = (true, true, Some(1 << dim));
    cell.sources.extend(0..1 << dim);
    cell.coords.extend(
        (0..1 << dim).flat_map(|k| (0..dim).map(move |a| if k >> a & 1 == 1 { high[a] } else { low[a] })),
    );
    for part in 0..2 * dim {
        add_box_side(cell, part);
    }
    with_dim!(dim, D => {
        cell.check_vertices::<D>(0)?;
        cell.finish::<D>(true);
    });
    Ok(())
}

fn add_box_side(cell: &mut Cell, part: usize) {
    let (dim, axis, is_high) = (cell.dim, part / 2, part % 2 == 1);
    let start = u32::from(is_high) << axis;
    let mut steps: [u32; MAX_DIM] = std::array::from_fn(|k| 1 << (k + usize::from(k >= axis)));
    // With the other axes in order, det[axis, others] is negative for an odd axis.
    let inward = is_high == (axis % 2 == 1);
    if dim == 3 {
        let [u, v] = if inward { [steps[1], steps[0]] } else { [steps[0], steps[1]] };
        cell.facets.push([start, start | u, start | u | v, start | v], part as u32, true);
    } else {
        add_paths(cell, part as u32, start, &mut steps[..dim - 1], 0, inward);
    }
}

/// Adds a simplex for each order in which the steps from `fixed` on can be taken (Kuhn's triangulation).
fn add_paths(cell: &mut Cell, part: u32, start: u32, steps: &mut [u32], fixed: usize, inward: bool) {
    if fixed == steps.len() {
        let path = (0..=fixed).map(|k| start | steps[..k].iter().sum::<u32>());
        cell.facets.push(path, part, true);
        if inward && cell.dim > 1 {
            cell.facets.reverse(cell.dim, cell.facets.faces.len() - 1, |_| true);
        }
    }
    for next in fixed..steps.len() {
        steps.swap(fixed, next);
        add_paths(cell, part, start, steps, fixed + 1, inward ^ (next != fixed));
        steps.swap(fixed, next);
    }
}
