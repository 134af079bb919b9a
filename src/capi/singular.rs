//! The options that describe a singular integrand.

use super::options::{sbc_options, set};
use super::pointers::input;
use super::status::sbc_status;
use crate::host::error::{Result, ensure};
use crate::host::limits::{MAX_ALPHA, MIN_ALPHA, check_dim};
use crate::sweep::radial::Radial;
use crate::sweep::singularity::Singularity;

/// Gauss-Jacobi points in the radial coordinate, which take up the kernel's power exactly.
pub const SBC_RADIAL_JACOBI: i32 = 0;
/// Gauss-Legendre points in the radial coordinate.
pub const SBC_RADIAL_LEGENDRE: i32 = 1;

fn switch(on: i32) -> Result<bool> {
    ensure!(on == 0 || on == 1, Argument, "on is {on}, but must be 0 or 1");
    Ok(on == 1)
}

/// Says that the integrand is smooth times r^-beta, where r is the distance to the affine set through
/// `point[dim]` that `directions[dim * set_dim]` span: a point for `set_dim` 0, a line for 1, a plane for 2.
/// The directions need be neither unit nor orthogonal, and 0 <= beta < dim - set_dim. A NULL `point` removes it.
///
/// The set may lie inside, on, near or far from the region. The rule then integrates each polynomial of the
/// degree times the kernel to the tolerance, for some position of the set within rounding of the given one.
/// It promises nothing without the kernel, and none of its points lies on the set. On a polygon or polyhedron
/// its weights are positive and its points interior, unless orders or `SBC_AS_GIVEN` are given. A given center is
/// ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_options_set_singularity(
    options: *mut sbc_options,
    dim: i32,
    set_dim: i32,
    point: *const f64,
    directions: *const f64,
    beta: f64,
) -> sbc_status {
    unsafe {
        set("sbc_options_set_singularity", options, |options| {
            if point.is_null() {
                options.set_singularity(None);
                return Ok(());
            }
            let n = check_dim(dim, 1)?;
            ensure!(
                (0..dim).contains(&set_dim),
                Argument,
                "set_dim is {set_dim}, but must be from 0 to {}",
                dim - 1
            );
            let directions = input(directions, n * set_dim as usize, "directions")?;
            options.set_singularity(Some(Singularity::new(input(point, n, "point")?, directions, beta)?));
            Ok(())
        })
    }
}

/// 0, the default: the caller evaluates the whole singular integrand. 1: the weights hold r^-beta.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_options_set_kernel_in_weights(options: *mut sbc_options, on: i32) -> sbc_status {
    unsafe {
        set("sbc_options_set_kernel_in_weights", options, |options| {
            switch(on).map(|on| options.kernel_in_weights = on)
        })
    }
}

/// The radial rule, in xi with rho = xi^alpha, for alpha from 0.001 to 64. The default is `SBC_RADIAL_JACOBI` with
/// alpha 1. Alpha 0 picks the least integer that leaves a polynomial radial power. Without given orders, alpha
/// must be an integer, and Legendre must be left a polynomial power; otherwise a rule is `SBC_ERR_UNSUPPORTED`.
///
/// With alpha > 1 the rule also integrates the enrichment functions p(x) r^(k/alpha - beta) cos(a theta + b),
/// for k + alpha deg p <= alpha degree. Here theta is the angle round a set with two dimensions across it (else a = 0), and
/// a = 0, 1/2, ..., 5, the halves only where theta is continuous on the region. Alpha 2 with beta 1, on each
/// side of a cell cut along the crack, is the crack-tip rule; it integrates plain polynomials up to degree - 1.
/// Compression would lose that family, so `SBC_SCHEME_COMPRESSED` and `SBC_SCHEME_FEWEST` with alpha > 1 are
/// `SBC_ERR_UNSUPPORTED`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_options_set_radial(
    options: *mut sbc_options,
    family: i32,
    alpha: f64,
) -> sbc_status {
    unsafe {
        set("sbc_options_set_radial", options, |options| {
            let is_legendre = family == SBC_RADIAL_LEGENDRE;
            ensure!(
                is_legendre || family == SBC_RADIAL_JACOBI,
                Argument,
                "the family {family} is none of the SBC_RADIAL_ constants"
            );
            ensure!(
                alpha == 0.0 || (alpha.is_finite() && alpha >= MIN_ALPHA),
                Argument,
                "alpha is {alpha}, but must be 0, or finite and at least {MIN_ALPHA}"
            );
            ensure!(alpha <= MAX_ALPHA, Limit, "alpha {alpha:?} is past the limit of {MAX_ALPHA}");
            options.radial = Radial { is_legendre, alpha };
            Ok(())
        })
    }
}

/// The paper's t-transfer, with given orders and a singularity; the default is 0. With 1, a flat face is swept
/// from its point nearest the set, and each edge coordinate is graded towards the foot of that point (in 2D,
/// of the source). A face parallel to a singular line is instead cut into strips along it, through its vertices;
/// the last coordinate runs across them, graded towards the line.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_options_set_transfer(options: *mut sbc_options, on: i32) -> sbc_status {
    unsafe { set("sbc_options_set_transfer", options, |options| switch(on).map(|on| options.transfer = on)) }
}
