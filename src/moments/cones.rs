//! The moments of a fan, by the recurrence of Koehl (2012), with one sector in each SIMD lane.
//!
//! The integrals over a simplex are the coefficients of J Π 1 / (1 - v . t) over its corners v, times those
//! over the unit simplex. All sectors share the apex, so its factor is applied once, to their sum.

use fearless_simd::{Simd, SimdBase, SimdFloat, f64x8};

use crate::base::list::List;
use crate::base::simd::dispatch;
use crate::base::vector::{fit, scale, sub};
use crate::reference::monomials::Monomials;
use crate::region::Cell;

const LANES: usize = 8;

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Lanes([f64; LANES]);

#[derive(Default)]
pub struct Workspace {
    /// For each slot, the coefficient after the factors of 1, 2, ... `dim` corners.
    series: List<Lanes>,
    /// For each monomial, the sum over the sectors so far.
    totals: List<Lanes>,
}

/// `out` has one spare entry after the moments.
#[inline]
pub fn integrate<const D: usize>(
    cell: &Cell,
    monomials: &Monomials,
    center: [f64; D],
    length: f64,
    workspace: &mut Workspace,
    out: &mut [f64],
) {
    dispatch!(simd => {
        sum_sectors(simd, cell, monomials, center, 1.0 / length, workspace, out);
        apply_apex(monomials, scale(sub(fit::<D>(&cell.fan.apex), center), 1.0 / length), out);
    });
}

#[inline(always)]
fn sum_sectors<S: Simd, const D: usize>(
    simd: S,
    cell: &Cell,
    monomials: &Monomials,
    center: [f64; D],
    shrink: f64,
    workspace: &mut Workspace,
    out: &mut [f64],
) {
    let vertices = cell.vertices::<D>();
    let series = workspace.series.space(monomials.n_slots * D).as_chunks_mut::<D>().0;
    let totals = workspace.totals.space(monomials.len());
    series[0] = [Lanes::default(); D];
    totals.fill(Lanes::default());
    let parent_slots = monomials.parent_slots.as_chunks::<D>().0;

    for (sectors, jacobians) in cell.fan.sectors::<D>().chunks(LANES).zip(cell.fan.jacobians.chunks(LANES)) {
        // Spare lanes repeat the last sector, with a Jacobian of zero.
        let last = sectors.len() - 1;
        let (mut gathered, mut jacobian) = ([[[0.0; LANES]; D]; D], [0.0; LANES]);
        for lane in 0..LANES {
            jacobian[lane] = jacobians[lane.min(last)] * f64::from(lane <= last);
            for corner in 0..D {
                let vertex = vertices[sectors[lane.min(last)][corner] as usize];
                for axis in 0..D {
                    gathered[corner][axis][lane] = vertex[axis];
                }
            }
        }
        let jacobian = f64x8::load_array(simd, jacobian);
        let mut corners = [[jacobian; D]; D];
        for corner in 0..D {
            for axis in 0..D {
                corners[corner][axis] =
                    (f64x8::load_array(simd, gathered[corner][axis]) - center[axis]) * shrink;
            }
        }

        series[1] = [Lanes(jacobian.to_array()); D];
        (f64x8::load_array(simd, totals[0].0) + jacobian).store_array(&mut totals[0].0);
        for ((&slot, parents), total) in
            monomials.slots.iter().zip(parent_slots).zip(totals.iter_mut()).skip(1)
        {
            let mut terms = [jacobian; D];
            let mut sum = f64x8::splat(simd, 0.0);
            for corner in 0..D {
                for axis in 0..D {
                    let parent = f64x8::load_array(simd, series[parents[axis] as usize][corner].0);
                    sum = parent.mul_add(corners[corner][axis], sum);
                }
                terms[corner] = sum;
            }
            for corner in 0..D {
                terms[corner].store_array(&mut series[slot as usize][corner].0);
            }
            (f64x8::load_array(simd, total.0) + sum).store_array(&mut total.0);
        }
    }
    for (sum, total) in out.iter_mut().zip(totals.iter()) {
        *sum = f64x8::load_array(simd, total.0).reduce_sum();
    }
}

#[inline(always)]
fn apply_apex<const D: usize>(monomials: &Monomials, apex: [f64; D], sums: &mut [f64]) {
    sums[monomials.len()] = 0.0;
    for (monomial, parents) in monomials.parents.as_chunks::<D>().0.iter().enumerate().skip(1) {
        let mut sum = sums[monomial];
        for axis in 0..D {
            sum += apex[axis] * sums[parents[axis] as usize];
        }
        sums[monomial] = sum;
    }
    for (sum, integral) in sums.iter_mut().zip(&monomials.simplex_integrals) {
        *sum *= integral;
    }
}
