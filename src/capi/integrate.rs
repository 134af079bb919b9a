//! Integration of a callback.

use std::ffi::c_void;

use super::float_env::Callbacks;
use super::guard::guard;
use super::handle;
use super::mesh::sbc_mesh;
use super::options::{options_of, sbc_options};
use super::pointers::{optional_output, output};
use super::region::{self, sbc_region};
use super::status::sbc_status;
use crate::host::error::{Result, ensure, fail};
use crate::host::limits::{MAX_ITEMS, check_range};
use crate::integrate::adaptive::{self, Goal, Outputs};
use crate::integrate::integrate;

/// An integrand. It gets `points[dim * n_points]` in blocks, fills `values[point * n_values + k]`, and
/// returns 0. `cell` is the mesh cell, or -1. It may call the library, but must not throw or longjmp.
/// It runs with the caller's floating-point traps, and on other threads only for a mesh that was given threads.
pub type sbc_integrand = Option<
    unsafe extern "C" fn(
        dim: i32,
        n_points: i32,
        points: *const f64,
        n_values: i32,
        values: *mut f64,
        cell: i32,
        user: *mut c_void,
    ) -> i32,
>;

/// The integrand as a closure over points, values and the cell, which threads may share.
unsafe fn bind(
    f: sbc_integrand,
    user: *mut c_void,
    dim: usize,
    n_values: i32,
) -> Result<impl Fn(&[f64], &mut [f64], i32) -> i32 + Sync> {
    let Some(f) = f else { fail!(Argument, "the integrand f is NULL") };
    check_range("n_values", n_values, 1, MAX_ITEMS)?;
    let (user, callbacks) = (user.expose_provenance(), Callbacks::of_this_call());
    Ok(move |points: &[f64], values: &mut [f64], cell: i32| {
        let (n_points, user) = ((points.len() / dim) as i32, std::ptr::with_exposed_provenance_mut(user));
        callbacks.run(|| unsafe {
            f(dim as i32, n_points, points.as_ptr(), n_values, values.as_mut_ptr(), cell, user)
        })
    })
}

/// Integrates `f` over the region into `result[n_values]`, with the points that `sbc_rule_build` would give.
/// They are streamed, so memory stays bounded, except that a scheme which reduces them first holds them all.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_integrate(
    region: *const sbc_region,
    options: *const sbc_options,
    f: sbc_integrand,
    user: *mut c_void,
    n_values: i32,
    result: *mut f64,
) -> sbc_status {
    guard("sbc_integrate", || unsafe {
        // The options are copied, since the integrand may change them for a call of its own.
        let (region, options) = (region::read(region, "region")?.held(), *options_of(options));
        let shape = region.0.shape()?;
        let f = bind(f, user, shape.dim(), n_values)?;
        integrate(
            shape,
            &options,
            &|points, values| f(points, values, -1),
            output(result, n_values as usize, "result")?,
        )
    })
}

/// As `sbc_integrate`, for each cell, into `results[n_values * count]`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_mesh_integrate(
    mesh: *const sbc_mesh,
    first: i32,
    count: i32,
    options: *const sbc_options,
    f: sbc_integrand,
    user: *mut c_void,
    n_values: i32,
    results: *mut f64,
) -> sbc_status {
    guard("sbc_mesh_integrate", || unsafe {
        let (mesh, options) = (&handle::read(mesh, "mesh")?.held().0, *options_of(options));
        let range = mesh.cell_range(first, count)?;
        let f = bind(f, user, mesh.dim()?, n_values)?;
        let rows = output(results, range.len() * n_values as usize, "results")?;
        mesh.integrate(range.start, &options, &f, n_values as usize, rows)
    })
}

/// Integrates `f` into `result[n_values]`, refining until each `error[k]` <= max(abs_tol, rel_tol |result[k]|),
/// or is at the round-off of the integral of |f|. Of the options only the singular ones count. If the region has
/// a positive rule, `f` is evaluated only inside it.
///
/// When `max_evaluations` points do not suffice, the status is `SBC_ERR_TOLERANCE`, and the best result and its
/// error are still written. `error[n_values]` and `n_evaluations` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_integrate_adaptive(
    region: *const sbc_region,
    options: *const sbc_options,
    f: sbc_integrand,
    user: *mut c_void,
    n_values: i32,
    rel_tol: f64,
    abs_tol: f64,
    max_evaluations: i64,
    result: *mut f64,
    error: *mut f64,
    n_evaluations: *mut i64,
) -> sbc_status {
    guard("sbc_integrate_adaptive", || unsafe {
        let (region, options) = (region::read(region, "region")?.held(), *options_of(options));
        let shape = region.0.shape()?;
        let f = bind(f, user, shape.dim(), n_values)?;
        for (name, tolerance) in [("rel_tol", rel_tol), ("abs_tol", abs_tol)] {
            ensure!(
                tolerance >= 0.0 && tolerance.is_finite(),
                Argument,
                "{name} is {tolerance}, but must be finite and 0 or more"
            );
        }
        ensure!(max_evaluations > 0, Argument, "max_evaluations is {max_evaluations}, but must be positive");
        let goal = Goal { relative: rel_tol, absolute: abs_tol, max_evaluations: max_evaluations as u64 };
        let outputs = Outputs {
            values: output(result, n_values as usize, "result")?,
            errors: optional_output(error, n_values as usize),
            n_evaluations: optional_output(n_evaluations, 1),
        };
        adaptive::integrate(shape, &options, &|points, values| f(points, values, -1), &goal, outputs)
    })
}
