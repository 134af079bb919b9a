//! Integrals of monomials, with no volume rule.

mod aligned_box;
mod cones;
mod inertia;
mod recurrence;

use fearless_simd::Fallback;

use crate::host::error::{Result, ensure, fail};
use crate::host::limits::{self, MAX_DIM};
use crate::host::scratch::scratch;
use crate::host::simd::{dispatch, with_dim};
use crate::math::vector::{Point, fit, vector};
use crate::math::wide::Wide;
use crate::reference::monomials::{self, Monomials};
use crate::region::curved::Patches;
use crate::region::{Cell, Shape};
use crate::sweep::{Options, curved};

/// The moments of (x - center) / scale. An empty center is the origin. On failure nothing is written.
#[inline(always)]
pub fn moments(shape: Shape, monomials: &Monomials, center: &[f64], scale: f64, out: &mut [f64]) -> Result {
    let is_done = shape.patches.is_none()
        && match shape.dim() {
            2 => low_moments::<2>(shape.cell, center, scale, out),
            3 => low_moments::<3>(shape.cell, center, scale, out),
            _ => false,
        };
    if is_done { Ok(()) } else { any_moments(shape, monomials, center, scale, out) }
}

/// Returns false, and writes nothing, for a high degree, a large cell, or any fault.
#[inline(always)]
fn low_moments<const D: usize>(cell: &Cell, center: &[f64], scale: f64, out: &mut [f64]) -> bool {
    let center = center.first_chunk().unwrap_or(&[0.0; D]);
    let is_in_range = |x: &f64| x.abs() <= const { limits::max_coordinate(D) };
    if !(center.iter().all(is_in_range) && scale > 0.0 && scale <= f64::MAX) {
        return false;
    }
    if let [measure] = out {
        *measure = cell.measure();
        return true;
    }
    out.len() <= const { monomials::count(D, 2) }
        && inertia::suits(cell, scale)
        && match D {
            // Two lanes gain less from wider instructions than it costs to reach them.
            2 => inertia::integrate(Fallback::new(), cell, *center, scale, out),
            _ => dispatch!(simd => inertia::integrate(simd, cell, *center, scale, out)),
        }
}

#[inline(never)]
fn any_moments(shape: Shape, monomials: &Monomials, center: &[f64], scale: f64, out: &mut [f64]) -> Result {
    if !center.is_empty() {
        limits::check_point(center, "the center")?;
    }
    ensure!(
        scale.is_finite() && scale > 0.0,
        Argument,
        "the scale is {scale}, but must be positive and finite"
    );
    let mut accumulator = scratch!(cones::Accumulator);
    accumulator.restart(monomials, shape.dim());
    if let Some(patches) = shape.patches {
        if patches.rough.is_empty {
            out.fill(0.0);
            return Ok(());
        }
        add_patches(patches, monomials, &fit(center), scale, &mut accumulator)?;
    }
    let sums = if shape.cell.is_box && shape.dim() > 3 {
        aligned_box::integrate(shape.cell, monomials, &fit::<MAX_DIM>(center), scale, &mut accumulator.sums);
        Some(&*accumulator.sums).filter(|sums| sums.iter().all(|sum| sum.is_finite()))
    } else {
        with_dim!(shape.dim(), D => cones::finish::<D>(shape.cell, monomials, fit(center), scale, &mut accumulator))
    };
    let Some(sums) = sums else {
        fail!(Limit, "a moment overflows; choose a center in the region and a scale near its size")
    };
    out.copy_from_slice(sums);
    Ok(())
}

/// The cones end at the region's own center, so a leak in its boundary is not magnified by a distant origin.
fn add_patches(
    patches: &Patches,
    monomials: &Monomials,
    center: &Point,
    scale: f64,
    accumulator: &mut cones::Accumulator,
) -> Result {
    let (dim, apex) = (patches.all()[0].dim, &patches.rough.center);
    let mut points = [Wide::ZERO; MAX_DIM];
    curved::for_each_cone_batch(
        patches,
        &Options::for_moments(monomials.degree()),
        apex,
        &mut |_| Ok(()),
        &mut |batch, weights| {
            (0..dim).for_each(|axis| {
                points[axis] = (batch.points()[axis] + (apex[axis] - center[axis])) * (1.0 / scale)
            });
            with_dim!(dim, D => accumulator.add_samples::<D>(monomials, &points, weights));
            Ok(())
        },
    )
}

/// The measure and the centroid.
pub fn geometry(shape: Shape) -> Result<(f64, Point)> {
    let Some(patches) = shape.patches else { return Ok((shape.cell.measure(), shape.cell.centroid())) };
    let (dim, rough) = (shape.dim(), &patches.rough);
    let (length, mut sums) = (rough.bounds.extent().max(f64::MIN_POSITIVE), [0.0; MAX_DIM + 1]);
    moments(shape, Monomials::get(dim, 1)?, &rough.center[..dim], length, &mut sums[..=dim])?;
    // Where the measure is only rounding, either estimate of it may be zero without the other.
    let is_void = rough.measure == 0.0 || sums[0] == 0.0;
    let shift = |axis: usize| if is_void { 0.0 } else { length * sums[axis + 1] / sums[0] };
    Ok((sums[0], vector(|axis| rough.center[axis] + shift(axis))))
}
