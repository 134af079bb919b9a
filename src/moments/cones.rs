//! The moments of a fan, by the recurrence of Koehl (2012), with one sector in each SIMD lane.
//!
//! The integrals over a simplex are the coefficients of J Π 1 / (1 - v . t) over its corners v, times those
//! over the unit simplex. All sectors share the apex, so its factor is applied once, to their sum.

use fearless_simd::{Simd, SimdBase, SimdCombine, SimdFloat, f64x4, f64x8};

use crate::base::list::List;
use crate::base::simd::dispatch;
use crate::base::vector::{fit, scale, sub};
use crate::base::wide::{WIDTH, Wide};
use crate::reference::monomials::Monomials;
use crate::region::Cell;

#[derive(Default)]
pub struct Workspace {
    /// The coefficients of two degrees, after the factors of 1, 2, ... `dim` corners. Each starts with a zero.
    series: List<Wide>,
    /// For each monomial, the sum over the sectors so far.
    totals: List<Wide>,
    pub sums: List<f64>,
    rows: List<[f64; 4]>,
}

impl Workspace {
    /// Sets the totals to zero.
    #[inline(always)]
    pub fn restart(&mut self, monomials: &Monomials, dim: usize) {
        let width = 1 + monomials.len() - monomials.starts[monomials.degree()];
        self.series.resize(2 * width * dim, Wide::ZERO);
        self.series[..dim].fill(Wide::ZERO);
        self.series[width * dim..][..dim].fill(Wide::ZERO);
        self.totals.reset((monomials.len() + 1).next_multiple_of(WIDTH), Wide::ZERO);
    }

    /// Adds the cones over samples of a curved boundary, which are sectors whose `D` corners coincide.
    pub fn add_samples<const D: usize>(&mut self, monomials: &Monomials, points: &[Wide], weights: Wide) {
        dispatch!(for D, simd => {
            let mut corner = [f64x8::splat(simd, 0.0); D];
            (0..D).for_each(|axis| corner[axis] = f64x8::load_array(simd, points[axis].0));
            let jacobian = f64x8::load_array(simd, weights.0) * (1..D).product::<usize>() as f64;
            add_sectors(simd, monomials, &[corner; D], jacobian, self.series.as_chunks_mut().0, &mut self.totals);
        });
    }
}

/// Adds the cell's fan to the totals, and returns the moments of (x - center) / length, unless one overflows.
#[inline]
pub fn finish<'a, const D: usize>(
    cell: &Cell,
    monomials: &Monomials,
    center: [f64; D],
    length: f64,
    workspace: &'a mut Workspace,
) -> Option<&'a [f64]> {
    let (count, series, totals) =
        (monomials.len(), workspace.series.as_chunks_mut::<D>().0, &mut *workspace.totals);
    let sums = workspace.sums.space(totals.len());
    let finite = dispatch!(for D, simd => {
        let rows = scale_vertices(cell.vertices(), center, 1.0 / length, &mut workspace.rows);
        let (sectors, jacobians) = (cell.fan.sectors::<D>(), &*cell.fan.jacobians);
        let (full, rest) = sectors.as_chunks::<WIDTH>();
        // Spare lanes repeat the last sector, with a Jacobian of zero.
        let (mut last, mut last_jacobians) = ([[0; D]; WIDTH], [0.0; WIDTH]);
        for lane in 0..if rest.is_empty() { 0 } else { WIDTH } {
            let k = (full.len() * WIDTH + lane).min(sectors.len() - 1);
            (last[lane], last_jacobians[lane]) = (sectors[k], jacobians[k] * f64::from(lane < rest.len()));
        }
        for batch in 0..sectors.len().div_ceil(WIDTH) {
            let corners = gather(simd, rows, full.get(batch).unwrap_or(&last));
            let jacobian = f64x8::load_array(simd, *jacobians.as_chunks().0.get(batch).unwrap_or(&last_jacobians));
            add_sectors(simd, monomials, &corners, jacobian, series, totals);
        }
        add_lanes(simd, totals, sums);
        apply_apex(monomials, scale(sub(fit::<D>(&cell.fan.apex), center), 1.0 / length), sums)
    });
    finite.then_some(&sums[..count])
}

/// Fills `rows` with the scaled vertices, a whole vector for every four coordinates, and pads it to a power of two.
#[inline(always)]
fn scale_vertices<'a, const D: usize>(
    vertices: &[[f64; D]],
    center: [f64; D],
    shrink: f64,
    rows: &'a mut List<[f64; 4]>,
) -> &'a [[f64; 4]] {
    let size = vertices.len().next_power_of_two();
    let rows = rows.space(size * D.div_ceil(4));
    for (quad, rows) in rows.chunks_exact_mut(size).enumerate() {
        for (row, vertex) in rows.iter_mut().zip(vertices) {
            *row = scale(sub(fit(&vertex[4 * quad..]), fit(&center[4 * quad..])), shrink);
        }
    }
    rows
}

/// The corners of [`WIDTH`] sectors, by corner and axis.
#[inline(always)]
fn gather<S: Simd, const D: usize>(
    simd: S,
    rows: &[[f64; 4]],
    sectors: &[[u32; D]; WIDTH],
) -> [[f64x8<S>; D]; D] {
    let mut corners = [[f64x8::splat(simd, 0.0); D]; D];
    let size = rows.len() / D.div_ceil(4);
    assert!(size > 0);
    for quad in 0..D.div_ceil(4) {
        let rows = &rows[quad * size..][..size];
        for corner in 0..D {
            let mut pairs = [corners[0][0]; 4];
            for k in 0..4 {
                // The mask changes no index, but spares its bounds check.
                let [a, b] = [sectors[2 * k][corner], sectors[2 * k + 1][corner]];
                let (a, b) = (rows[a as usize & (size - 1)], rows[b as usize & (size - 1)]);
                pairs[k] = f64x4::load_array(simd, a).combine(f64x4::load_array(simd, b));
            }
            let ((xz, yw), (later_xz, later_yw)) =
                (pairs[0].deinterleave(pairs[1]), pairs[2].deinterleave(pairs[3]));
            let ((x, z), (y, w)) = (xz.deinterleave(later_xz), yw.deinterleave(later_yw));
            for axis in 4 * quad..D.min(4 * quad + 4) {
                corners[corner][axis] = [x, y, z, w][axis % 4];
            }
        }
    }
    corners
}

#[inline(always)]
fn add_sectors<S: Simd, const D: usize>(
    simd: S,
    monomials: &Monomials,
    corners: &[[f64x8<S>; D]; D],
    jacobian: f64x8<S>,
    series: &mut [[Wide; D]],
    totals: &mut [Wide],
) {
    let ranks = monomials.ranks.as_chunks::<D>().0;
    let (mut lower, mut own) = series.split_at_mut(series.len() / 2);
    lower[1] = [Wide(jacobian.to_array()); D];
    (f64x8::load_array(simd, totals[0].0) + jacobian).store_array(&mut totals[0].0);
    for level in monomials.starts[1..].windows(2) {
        let is_last = level[1] == ranks.len();
        let level = ranks[level[0]..level[1]].iter().zip(&mut totals[level[0]..level[1]]);
        for ((ranks, total), terms) in level.zip(&mut own[1..]) {
            let mut parents = [&lower[0]; D];
            for axis in 0..D {
                parents[axis] = &lower[ranks[axis] as usize];
            }
            // Each corner's products form a chain of their own, since one long chain would stall.
            let mut sums = [jacobian; D];
            for corner in 0..D {
                let mut sum = f64x8::load_array(simd, parents[0][corner].0) * corners[corner][0];
                for axis in 1..D {
                    sum =
                        f64x8::load_array(simd, parents[axis][corner].0).mul_add(corners[corner][axis], sum);
                }
                sums[corner] = if corner == 0 { sum } else { sum + sums[corner - 1] };
            }
            if !is_last {
                (0..D).for_each(|corner| terms[corner].0 = sums[corner].to_array());
            }
            (f64x8::load_array(simd, total.0) + sums[D - 1]).store_array(&mut total.0);
        }
        std::mem::swap(&mut lower, &mut own);
    }
}

/// Sums the lanes of each total, eight totals at a time.
#[inline(always)]
fn add_lanes<S: Simd>(simd: S, totals: &[Wide], sums: &mut [f64]) {
    for (totals, sums) in totals.as_chunks::<WIDTH>().0.iter().zip(sums.as_chunks_mut::<WIDTH>().0) {
        let mut rows = [f64x8::splat(simd, 0.0); WIDTH];
        for k in 0..WIDTH {
            rows[k] = f64x8::load_array(simd, totals[k].0);
        }
        for count in [4, 2, 1] {
            for k in 0..count {
                let (even, odd) = rows[2 * k].deinterleave(rows[2 * k + 1]);
                rows[k] = even + odd;
            }
        }
        rows[0].store_array(sums);
    }
}

/// `sums` has a zero after the last monomial. Returns whether the results are finite.
#[inline(always)]
fn apply_apex<const D: usize>(monomials: &Monomials, apex: [f64; D], sums: &mut [f64]) -> bool {
    if apex != [0.0; D] {
        for (monomial, parents) in monomials.parents.as_chunks::<D>().0.iter().enumerate().skip(1) {
            let mut sum = 0.0;
            for axis in 0..D {
                sum += apex[axis] * sums[parents[axis] as usize];
            }
            sums[monomial] += sum;
        }
    }
    let mut finite = true;
    for (sum, integral) in sums.iter_mut().zip(&monomials.simplex_integrals) {
        *sum *= integral;
        finite &= sum.abs() <= f64::MAX;
    }
    finite
}
