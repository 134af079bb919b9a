//! Integrals of monomials, with no volume rule.

mod cones;

use crate::base::error::{Result, ensure, fail};
use crate::base::limits;
use crate::base::scratch::scratch;
use crate::base::simd::with_dim;
use crate::base::vector::fit;
use crate::reference::monomials::Monomials;
use crate::region::Cell;

/// The moments of (x - center) / scale. An empty center is the origin. On failure nothing is written.
#[inline]
pub fn moments(cell: &Cell, monomials: &Monomials, center: &[f64], scale: f64, out: &mut [f64]) -> Result {
    if !center.is_empty() {
        limits::check_point(center, "the center")?;
    }
    ensure!(
        scale.is_finite() && scale > 0.0,
        Argument,
        "the scale is {scale}, but must be positive and finite"
    );
    let mut workspace = scratch!(cones::Workspace);
    let sums =
        with_dim!(cell.dim, D => cones::integrate::<D>(cell, monomials, fit(center), scale, &mut workspace));
    let Some(sums) = sums else {
        fail!(Limit, "a moment overflows; choose a center in the region and a scale near its size")
    };
    out.copy_from_slice(sums);
    Ok(())
}
