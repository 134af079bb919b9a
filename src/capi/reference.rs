//! One-dimensional rules and the order of monomials.

use super::guard::guard;
use super::pointers::{input, output};
use super::status::sbc_status;
use crate::host::error::{Result, ensure};
use crate::host::limits::{MAX_DIM, MAX_POWER, check_degree, check_dim, check_order};
use crate::host::scratch::scratch_list;
use crate::reference::gauss::{self, Node};
use crate::reference::monomials;

unsafe fn write_rule(n: usize, nodes: *mut f64, weights: *mut f64, make: impl FnOnce(&mut [Node])) -> Result {
    let (nodes, weights) = unsafe { (output(nodes, n, "nodes")?, output(weights, n, "weights")?) };
    let mut rule = scratch_list!(Node);
    rule.resize(n, Node::default());
    make(&mut rule);
    (0..n).for_each(|k| (nodes[k], weights[k]) = (rule[k].t, rule[k].weight));
    Ok(())
}

/// The n-point Gauss rule on [0, 1] for the weight t^power, with -1 < power <= 1000; power 0 gives
/// Gauss-Legendre. `nodes[n]` ascend, and `weights[n]` match them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_gauss_jacobi(
    n: i32,
    power: f64,
    nodes: *mut f64,
    weights: *mut f64,
) -> sbc_status {
    guard("sbc_gauss_jacobi", || {
        let n = check_order(n, 1)?;
        ensure!(
            power > -1.0 && power.is_finite(),
            Argument,
            "the power is {power}, but must be finite and above -1"
        );
        ensure!(power <= MAX_POWER, Limit, "the power {power:?} is past the limit of {MAX_POWER}");
        unsafe { write_rule(n, nodes, weights, |rule| gauss::jacobi(power, rule)) }
    })
}

/// The n-point Gauss-Lobatto rule on [0, 1], for n from 2. `nodes[n]` ascend, and `weights[n]` match them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_gauss_lobatto(n: i32, nodes: *mut f64, weights: *mut f64) -> sbc_status {
    guard("sbc_gauss_lobatto", || unsafe { write_rule(check_order(n, 2)?, nodes, weights, gauss::lobatto) })
}

/// Integer work that cannot panic needs the guard only to leave a message, for which the thread may have no room yet.
fn number_or_minus_one(function: &str, find: impl FnOnce() -> Result<usize>) -> i64 {
    find().map_err(|error| guard(function, || Err(error))).map_or(-1, |number| number as i64)
}

/// The number of monomials up to a total degree, or -1 on bad input.
#[unsafe(no_mangle)]
pub extern "C" fn sbc_monomial_count(dim: i32, degree: i32) -> i64 {
    number_or_minus_one("sbc_monomial_count", || {
        Ok(monomials::count(check_dim(dim, 1)?, check_degree(degree)?))
    })
}

/// The place, from 0, of the monomial with `exponents[dim]`, or -1 on bad input.
/// The order is graded: 1, x, y, z, xx, xy, xz, yy, yz, zz, xxx, ...
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_monomial_index(dim: i32, exponents: *const i32) -> i64 {
    number_or_minus_one("sbc_monomial_index", || {
        let given = unsafe { input(exponents, check_dim(dim, 1)?, "exponents") }?;
        let mut exponents = [0; MAX_DIM];
        for (exponent, &given) in exponents.iter_mut().zip(given) {
            *exponent = check_degree(given)?;
        }
        check_degree(given.iter().sum())?;
        Ok(monomials::index(&exponents[..given.len()]))
    })
}

/// The inverse of `sbc_monomial_index`: `exponents[monomial * dim + axis]`, for `sbc_monomial_count(dim, degree)`
/// monomials, which are at most 2^22.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_monomial_exponents(dim: i32, degree: i32, exponents: *mut i32) -> sbc_status {
    guard("sbc_monomial_exponents", || {
        let dim = check_dim(dim, 1)?;
        let count = monomials::checked_count(dim, check_degree(degree)?)?;
        let own = &mut [0; MAX_DIM][..dim];
        for row in unsafe { output(exponents, count * dim, "exponents") }?.chunks_exact_mut(dim) {
            (0..dim).for_each(|axis| row[axis] = own[axis] as i32);
            monomials::advance(own);
        }
        Ok(())
    })
}
