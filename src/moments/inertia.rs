//! The moments of a small fan up to degree 2, in closed form, with an axis in each SIMD lane.
//!
//! A simplex whose corners v add up to s has the first moments J s / (d + 1)!, and the second J (s sᵀ + Σ v vᵀ) / (d + 2)!.
//! For the few sectors of an element, that is far quicker than setting up the recurrence.

use std::ops::Range;

use fearless_simd::{Simd, SimdBase, SimdFloat, f64x4};

use crate::host::lanes::{next_axis, row};
use crate::math::linear::factorial;
use crate::math::vector::fit;
use crate::region::Cell;

/// With more sectors the recurrence is as quick, and its eight partial sums round less.
const MOST_SECTORS: usize = 48;

/// The scale is applied last. Neither the sums nor its square can underflow if it and the measure are in this range.
const SAFE_SIZES: Range<f64> = 1e-100..1e100;

#[inline(always)]
pub fn suits(cell: &Cell, length: f64) -> bool {
    let is_safe = cell.measure() == 0.0 || cell.measure().abs() >= SAFE_SIZES.start;
    cell.fan.jacobians.len() <= MOST_SECTORS && is_safe && SAFE_SIZES.contains(&length)
}

/// Writes the moments of (x - center) / length to degree 1 or 2, unless one overflows. `D` is 2 or 3.
#[inline(always)]
pub fn integrate<S: Simd, const D: usize>(
    simd: S,
    cell: &Cell,
    center: [f64; D],
    length: f64,
    out: &mut [f64],
) -> bool {
    let (vertices, fan, shrink) = (cell.vertices::<D>(), &cell.fan, 1.0 / length);
    let (center, zero) = (row(simd, &center), f64x4::splat(simd, 0.0));
    let apex = row::<S, D>(simd, &fit(&fan.apex)) - center;
    let (apex_square, apex_mixed) = (apex * apex, apex * next_axis::<S, D>(apex));
    let (mut first, mut squares, mut mixed) = (zero, zero, zero);
    for (corners, &jacobian) in fan.sectors::<D>().iter().zip(&fan.jacobians) {
        let (mut sum, mut square, mut product) = (apex, apex_square, apex_mixed);
        for &corner in corners {
            let x = row(simd, &vertices[corner as usize]) - center;
            (sum, square, product) =
                (sum + x, x.mul_add(x, square), x.mul_add(next_axis::<S, D>(x), product));
        }
        first = sum.mul_add(jacobian, first);
        squares = sum.mul_add(sum, square).mul_add(jacobian, squares);
        mixed = sum.mul_add(next_axis::<S, D>(sum), product).mul_add(jacobian, mixed);
    }
    let (linear, quadratic) = (shrink * (1.0 / factorial(D + 1)), shrink * (1.0 / factorial(D + 2)) * shrink);
    let (first, squares, mixed) = (first * linear, squares * quadratic, mixed * quadratic);
    let sizes = first.abs() + squares.abs() + mixed.abs();
    let is_finite = sizes[0] + sizes[1] + if D == 3 { sizes[2] } else { 0.0 } <= f64::MAX;
    if !is_finite {
        return false;
    }
    let (low, second) = out.split_at_mut(D + 1);
    low[0] = fan.measure;
    low[1..].copy_from_slice(&first.to_array()[..D]);
    let ([xx, yy, zz, _], [xy, yz, zx, _]) = (squares.to_array(), mixed.to_array());
    match D {
        _ if second.is_empty() => {}
        2 => second.copy_from_slice(&[xx, xy, yy]),
        _ => second.copy_from_slice(&[xx, xy, zx, yy, yz, zz]),
    }
    true
}
