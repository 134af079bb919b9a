//! The options handle.

use super::guard::guard;
use super::pointers::{self, exclusive, input};
use super::status::sbc_status;
use crate::host::error::{Result, fail};
use crate::host::limits::{MAX_DIM, check_degree, check_dim, check_range};
use crate::reference::monomials::Space;
use crate::sweep::Options;
use crate::sweep::options::Scheme;

/// Which rule is wanted.
#[derive(Default)]
pub struct sbc_options(Options);

/// Positive weights and interior points on a star-shaped region with flat faces, unless a center is given.
/// With a singularity it is `SBC_SCHEME_POSITIVE` on a polygon or polyhedron. Elsewhere signed sectors may reach outside
/// the region.
pub const SBC_SCHEME_DEFAULT: i32 = 0;
/// Always positive weights and interior points. It succeeds on every polygon and polyhedron that does not cross
/// itself, and on star-shaped polytopes and curved regions; elsewhere it is `SBC_ERR_UNSUPPORTED`.
pub const SBC_SCHEME_POSITIVE: i32 = 1;
/// As `SBC_SCHEME_POSITIVE`, with at most `sbc_monomial_count(dim, degree)` points in each part, or dim + 1
/// times that on a curved or warped part of a boundary.
pub const SBC_SCHEME_COMPRESSED: i32 = 2;
/// As `SBC_SCHEME_COMPRESSED`, but the points move too, which leaves little more than 1 / (dim + 1) as many. They may
/// jump when a vertex moves. A part for which the search fails gets the compressed rule, as may one that is curved,
/// so the call succeeds whenever that scheme does, and never has more points.
pub const SBC_SCHEME_FEWEST: i32 = 3;

/// The degree bounds the sum of a monomial's exponents. This is the default.
pub const SBC_SPACE_TOTAL: i32 = 0;
/// The degree bounds each exponent, on the coordinate axes, as for a hexahedron in its parent coordinates.
pub const SBC_SPACE_TENSOR: i32 = 1;

/// NULL means the defaults.
#[inline(always)]
pub(super) unsafe fn options_of<'a>(options: *const sbc_options) -> &'a Options {
    unsafe { options.as_ref() }.map_or(&Options::DEFAULT, |options| &options.0)
}

pub(super) unsafe fn set(
    function: &str,
    options: *mut sbc_options,
    change: impl FnOnce(&mut Options) -> Result,
) -> sbc_status {
    guard(function, || change(&mut unsafe { exclusive(options, "options") }?.0))
}

/// New options, with the defaults.
#[unsafe(no_mangle)]
pub extern "C" fn sbc_options_new() -> *mut sbc_options {
    pointers::new_handle()
}

/// Ends options.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_options_free(options: *mut sbc_options) {
    unsafe { pointers::free_handle(options) }
}

/// Makes `to` a copy of `from`; NULL stands for the defaults.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_options_copy(to: *mut sbc_options, from: *const sbc_options) -> sbc_status {
    guard("sbc_options_copy", || unsafe {
        let from = *options_of(from);
        exclusive(to, "to").map(|to| to.0 = from)
    })
}

/// Goes back to the defaults.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_options_reset(options: *mut sbc_options) -> sbc_status {
    unsafe {
        set("sbc_options_reset", options, |options| {
            *options = Options::DEFAULT;
            Ok(())
        })
    }
}

/// The rule integrates every polynomial of this total degree, times the singular kernel if one is set.
/// The degree is from 0 to 40, and the default is 2. `sbc_options_set_space` can make it bound each exponent instead.
/// The rule is exact on flat and polynomial boundaries without a kernel, and else meets the tolerance.
/// A boundary rule integrates p and p n_i; on curved parts, to the tolerance.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_options_set_degree(options: *mut sbc_options, degree: i32) -> sbc_status {
    unsafe {
        set("sbc_options_set_degree", options, |options| {
            check_degree(degree).map(|degree| options.degree = degree)
        })
    }
}

/// The error allowed on a curved boundary or with a singularity, relative to the integral of |integrand|.
/// `sbc_rule_build_cut` and `sbc_rule_build_crack` have scales of their own. It is from 1e-14 to 1e-2, and the default
/// is 1e-10.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_options_set_tolerance(options: *mut sbc_options, tolerance: f64) -> sbc_status {
    unsafe { set("sbc_options_set_tolerance", options, |options| options.set_tolerance(tolerance)) }
}

/// One of the `SBC_SCHEME_` constants. With `sbc_options_set_orders` it must be the default one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_options_set_scheme(options: *mut sbc_options, scheme: i32) -> sbc_status {
    unsafe {
        set("sbc_options_set_scheme", options, |options| {
            options.scheme = match scheme {
                SBC_SCHEME_DEFAULT => Scheme::Default,
                SBC_SCHEME_POSITIVE => Scheme::Positive,
                SBC_SCHEME_COMPRESSED => Scheme::Compressed,
                SBC_SCHEME_FEWEST => Scheme::Fewest,
                _ => fail!(Argument, "the scheme {scheme} is none of the SBC_SCHEME_ constants"),
            };
            Ok(())
        })
    }
}

/// Which polynomials the degree bounds: one of the `SBC_SPACE_` constants. With `SBC_SPACE_TENSOR`, dim times the
/// degree is at most 40, and a compressed part has at most (degree + 1)^dim points. Boundary, face and surface rules
/// take it as the total degree dim times the degree.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_options_set_space(options: *mut sbc_options, space: i32) -> sbc_status {
    unsafe {
        set("sbc_options_set_space", options, |options| {
            options.space = match space {
                SBC_SPACE_TOTAL => Space::Total,
                SBC_SPACE_TENSOR => Space::Tensor,
                _ => fail!(Argument, "the space {space} is none of the SBC_SPACE_ constants"),
            };
            Ok(())
        })
    }
}

/// The most points that a call may hold at once, before or after compression; the default is 2^27.
/// More is `SBC_ERR_LIMIT`, before the memory is taken. Points streamed to a callback do not count.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_options_set_max_points(
    options: *mut sbc_options,
    max_points: i64,
) -> sbc_status {
    unsafe { set("sbc_options_set_max_points", options, |options| options.set_max_points(max_points)) }
}

/// The scaling center, `center[dim]`, in place of the library's choice; NULL gives the choice back.
/// In the default scheme, weights are signed unless the region is star-shaped about it. The other schemes use it only
/// if it is, and a singularity overrides it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_options_set_center(
    options: *mut sbc_options,
    dim: i32,
    center: *const f64,
) -> sbc_status {
    unsafe {
        set("sbc_options_set_center", options, |options| {
            options.set_center(if center.is_null() {
                None
            } else {
                Some(input(center, check_dim(dim, 1)?, "center")?)
            })
        })
    }
}

/// Asks for the paper's tensor-product rule, with `orders[n]` Gauss-Legendre points in place of a degree:
/// the radial order first, then each nested or patch coordinate. `n` is 1 (one order throughout) or the dimension;
/// 0 turns it off. A flat face is swept from its first vertex, and sectors of zero measure are left out.
/// With a singularity the sweep ends at its set, and the radial rule follows `sbc_options_set_radial`.
/// A patch is ruled span by span, and a triangular or trimmed one is first swept in parameter space.
/// A boundary rule uses all orders but the first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_options_set_orders(
    options: *mut sbc_options,
    n: i32,
    orders: *const i32,
) -> sbc_status {
    unsafe {
        set("sbc_options_set_orders", options, |options| {
            let n = check_range("n", n, 0, MAX_DIM)?;
            options.set_orders(input(orders, n, "orders")?)
        })
    }
}
