//! The moments of a fan, by the recurrence of Koehl (2012), with one sector in each SIMD lane.
//!
//! The integrals over a simplex are the coefficients of J Π 1 / (1 - v . t) over its corners v, times those
//! over the unit simplex. All sectors share the apex, so its factor is applied once, to their sum.
//!
//! These are the integrals of equation (10), or of (3) on a curved boundary, with ρ integrated in closed form.

use fearless_simd::{Simd, SimdBase, f64x8};

use super::recurrence::add_sectors;
use crate::host::lanes::{self, Rows};
use crate::host::list::List;
use crate::host::simd::dispatch;
use crate::math::linear::factorial;
use crate::math::vector::{fit, scale, sub};
use crate::math::wide::{WIDTH, Wide};
use crate::reference::monomials::Monomials;
use crate::region::Cell;

#[derive(Default)]
pub struct Accumulator {
    /// The coefficients of two degrees, after the factors of 1, 2, ... `dim` corners.
    series: List<Wide>,
    /// For each monomial, the sum over the sectors so far.
    totals: List<Wide>,
    pub sums: List<f64>,
    rows: List<[f64; 4]>,
}

impl Accumulator {
    /// Sets the totals to zero.
    #[inline(always)]
    pub fn restart(&mut self, monomials: &Monomials, dim: usize) {
        self.series.space(2 * (monomials.len() - monomials.starts[monomials.degree()]) * dim);
        self.totals.reset((monomials.len() + 1).next_multiple_of(WIDTH), Wide::ZERO);
    }

    /// Adds the cones over samples of a curved boundary, which are sectors whose `D` corners coincide.
    #[inline(never)]
    pub fn add_samples<const D: usize>(&mut self, monomials: &Monomials, points: &[Wide], weights: Wide) {
        dispatch!(for D, simd => {
            let mut corner = [f64x8::splat(simd, 0.0); D];
            (0..D).for_each(|axis| corner[axis] = f64x8::load_array(simd, points[axis].0));
            let jacobian = f64x8::load_array(simd, weights.0) * factorial(D - 1);
            add_sectors(simd, monomials, &[corner; D], jacobian, self.series.as_chunks_mut().0, &mut self.totals);
        });
    }
}

/// Adds the cell's fan to the totals, and returns the moments of (x - center) / length, unless one overflows.
#[inline(never)]
pub fn finish<'a, const D: usize>(
    cell: &Cell,
    monomials: &Monomials,
    center: [f64; D],
    length: f64,
    accumulator: &'a mut Accumulator,
) -> Option<&'a [f64]> {
    let (count, series, totals) =
        (monomials.len(), accumulator.series.as_chunks_mut::<D>().0, &mut *accumulator.totals);
    let sums = accumulator.sums.space(totals.len());
    let finite = dispatch!(for D, simd => {
        let rows = Rows::new(simd, cell.vertices(), center, 1.0 / length, &mut accumulator.rows);
        let (len, mut spare_sectors, mut spare_jacobians) = (cell.fan.jacobians.len(), None, None);
        let sectors = lanes::filled_up(cell.fan.sectors::<D>(), &mut spare_sectors);
        let jacobians = lanes::filled_up(&cell.fan.jacobians, &mut spare_jacobians);
        for first in (0..len).step_by(WIDTH) {
            let (start, is_new) = lanes::batch(simd, first, len);
            let corners = rows.corners(simd, &sectors[start..].as_chunks().0[0]);
            let jacobian = f64x8::from_slice(simd, &jacobians[start..start + WIDTH]) * is_new;
            add_sectors(simd, monomials, &corners, jacobian, series, totals);
        }
        add_lanes(simd, totals, sums);
        apply_apex(monomials, scale(sub(fit::<D>(&cell.fan.apex), center), 1.0 / length), sums)
    });
    finite.then_some(&sums[..count])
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
