//! The moments of a small fan up to degree 2, in closed form, with an axis in each SIMD lane.
//!
//! A simplex whose corners v add up to s has the first moments J s / (d + 1)!, and the second J (s sᵀ + Σ v vᵀ) / (d + 2)!.
//! For the few sectors of an element, that is far quicker than setting up the recurrence.

use fearless_simd::{Simd, SimdBase, SimdFloat, f64x4};

use crate::host::lanes::{next_axis, row};
use crate::math::linear::factorial;
use crate::math::vector::fit;
use crate::region::Cell;

/// With more sectors the recurrence is as quick, and its eight partial sums round less.
pub const MOST_SECTORS: usize = 48;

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
    let apex = (row::<S, D>(simd, &fit(&fan.apex)) - center) * shrink;
    let (apex_square, apex_mixed) = (apex * apex, apex * next_axis::<S, D>(apex));
    let (mut first, mut squares, mut mixed) = (zero, zero, zero);
    for (corners, &jacobian) in fan.sectors::<D>().iter().zip(&fan.jacobians) {
        let (mut sum, mut square, mut product) = (apex, apex_square, apex_mixed);
        for &corner in corners {
            let x = (row(simd, &vertices[corner as usize]) - center) * shrink;
            (sum, square, product) =
                (sum + x, x.mul_add(x, square), x.mul_add(next_axis::<S, D>(x), product));
        }
        first = sum.mul_add(jacobian, first);
        squares = sum.mul_add(sum, square).mul_add(jacobian, squares);
        mixed = sum.mul_add(next_axis::<S, D>(sum), product).mul_add(jacobian, mixed);
    }
    let (linear, quadratic) = (1.0 / factorial(D + 1), 1.0 / factorial(D + 2));
    let (first, squares, mixed) = (first * linear, squares * quadratic, mixed * quadratic);
    if !((first.abs() + squares.abs() + mixed.abs()).reduce_sum() <= f64::MAX) {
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
