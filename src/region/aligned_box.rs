//! Boxes whose sides follow the axes.

use super::Cell;
use crate::base::error::{Result, ensure};
use crate::base::limits::{self, MAX_DIM};
use crate::base::simd::with_dim;

impl Cell {
    /// Vertex k is high on the axes that are the bits of k.
    pub fn set_box(&mut self, low: &[f64], high: &[f64]) -> Result {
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
        self.restart(dim, 2 * dim);
        (self.is_box, self.is_known_convex, self.lineage.array_len) = (true, true, Some(1 << dim));
        self.sources.extend(0..1 << dim);
        self.coords.extend(
            (0..1 << dim).flat_map(|k| (0..dim).map(move |a| if k >> a & 1 == 1 { high[a] } else { low[a] })),
        );
        for part in 0..2 * dim {
            self.add_box_side(part);
        }
        with_dim!(dim, D => {
            self.check_vertices::<D>(0)?;
            self.finish::<D>(true);
        });
        Ok(())
    }

    fn add_box_side(&mut self, part: usize) {
        let (dim, axis, is_high) = (self.dim, part / 2, part % 2 == 1);
        let start = u32::from(is_high) << axis;
        let mut steps: [u32; MAX_DIM] = std::array::from_fn(|k| 1 << (k + usize::from(k >= axis)));
        // With the other axes in order, det[axis, others] is negative for an odd axis.
        let inward = is_high == (axis % 2 == 1);
        if dim == 3 {
            let [u, v] = if inward { [steps[1], steps[0]] } else { [steps[0], steps[1]] };
            self.facets.push([start, start | u, start | u | v, start | v], part as u32, true);
        } else {
            self.add_paths(part as u32, start, &mut steps[..dim - 1], 0, inward);
        }
    }

    /// Adds a simplex for each order in which the steps from `fixed` on can be taken (Kuhn's triangulation).
    fn add_paths(&mut self, part: u32, start: u32, steps: &mut [u32], fixed: usize, inward: bool) {
        if fixed == steps.len() {
            let path = (0..=fixed).map(|k| start | steps[..k].iter().sum::<u32>());
            self.facets.push(path, part, true);
            if inward && self.dim > 1 {
                self.facets.reverse(self.dim, self.facets.faces.len() - 1, |_| true);
            }
        }
        for next in fixed..steps.len() {
            steps.swap(fixed, next);
            self.add_paths(part, start, steps, fixed + 1, inward ^ (next != fixed));
            steps.swap(fixed, next);
        }
    }
}
