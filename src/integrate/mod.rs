//! Integration of a callback, with the points streamed to it in blocks.

pub mod adaptive;

use crate::host::error::{Result, ensure, fail};
use crate::host::list::List;
use crate::host::scratch::scratch;
use crate::math::sum::Sum;
use crate::region::Shape;
use crate::rule::scheme;
use crate::sweep::Options;
use crate::sweep::stream::{BLOCK, stream};

/// The values of one block, which bounds its memory.
const MOST_VALUES: usize = 1 << 16;
/// Plain sums over this many points are quick, and lose nothing once they are added with compensation.
const RUN: usize = 32;

/// Fills the values at interleaved points, and returns the callback's code.
pub type Integrand<'a> = &'a dyn Fn(&[f64], &mut [f64]) -> i32;

#[derive(Default)]
struct Buffers {
    values: List<f64>,
    partial_sums: List<f64>,
    sums: List<Sum>,
}

/// The points that a callback gets at once: fewer if each has many values.
fn block_size(n_values: usize) -> usize {
    (MOST_VALUES / n_values).clamp(1, BLOCK)
}

/// The integral of each of `result.len()` values. On failure nothing is written.
pub fn integrate(shape: Shape, options: &Options, integrand: Integrand, result: &mut [f64]) -> Result {
    options.check(shape.dim())?;
    let mut buffers = scratch!(Buffers);
    let Buffers { values, partial_sums, sums } = &mut *buffers;
    let (dim, n_values, block) = (shape.dim(), result.len(), block_size(result.len()));
    sums.reset(n_values, Sum::default());
    stream(dim, false, &mut |sink| scheme::volume(shape, options, sink), &mut |points| {
        for (coords, weights) in points.coords().chunks(block * dim).zip(points.weights().chunks(block)) {
            evaluate(integrand, dim, coords, n_values, values)?;
            for (values, weights) in values.chunks(RUN * n_values).zip(weights.chunks(RUN)) {
                partial_sums.reset(n_values, 0.0);
                for (values, weight) in values.chunks_exact(n_values).zip(weights) {
                    partial_sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += weight * value);
                }
                sums.iter_mut().zip(partial_sums.iter()).for_each(|(sum, &partial)| sum.add(partial));
            }
        }
        Ok(())
    })?;
    ensure!(sums.iter().all(|sum| sum.value().is_finite()), Limit, "the integral overflows");
    result.iter_mut().zip(sums.iter()).for_each(|(value, sum)| *value = sum.value());
    Ok(())
}

/// Calls the integrand, and checks what it gives.
fn evaluate(
    integrand: Integrand,
    dim: usize,
    coords: &[f64],
    n_values: usize,
    values: &mut List<f64>,
) -> Result {
    // A value that the callback forgets to write is then reported, not taken from an earlier block.
    values.reset(coords.len() / dim * n_values, f64::NAN);
    let code = integrand(coords, values);
    ensure!(code == 0, Callback, "the integrand returned {code}");
    if !values.iter().fold(true, |finite, value| finite & value.is_finite()) {
        let place = values.iter().take_while(|value| value.is_finite()).count();
        let (value, k, point) = (values[place], place % n_values, &coords[place / n_values * dim..][..dim]);
        fail!(Callback, "the integrand is not finite at the point {point:?}: its values[{k}] is {value}");
    }
    Ok(())
}
