//! Regions built patch by patch.

use std::ffi::c_void;

use super::flags::{SBC_REVERSED, conventions};
use super::float_env::Callbacks;
use super::guard::guard;
use super::handle;
use super::pointers::{input, optional_input};
use super::region::{self, sbc_region};
use super::status::sbc_status;
use crate::host::error::{Result, ensure, fail};
use crate::host::limits::{check_dim, check_size};
use crate::input::closure;
use crate::region::Region;
use crate::region::curved::{Mapping, SplineInput};

/// The caller's own smooth patch. At `parameters[p * (dim - 1) + parameter]` it fills `points[p * dim + axis]`
/// and `tangents[(p * (dim - 1) + parameter) * dim + axis]`, and returns 0.
pub type sbc_patch_map = Option<
    unsafe extern "C" fn(
        dim: i32,
        n_points: i32,
        parameters: *const f64,
        points: *mut f64,
        tangents: *mut f64,
        user: *mut c_void,
    ) -> i32,
>;

/// Gives `fill` the region, its dimension, whether the patch is reversed, and the domain.
unsafe fn add(
    function: &str,
    (region, domain, flags): (*mut sbc_region, *const sbc_region, i32),
    fill: impl FnOnce(&mut Region, usize, bool, Option<&Region>) -> Result,
) -> sbc_status {
    guard(function, || {
        let is_own_domain = std::ptr::eq(region, domain);
        unsafe { handle::fill(region, "region") }?.0.step(|region, dim| {
            ensure!(!is_own_domain, Argument, "a region cannot be its own domain");
            conventions(flags & !SBC_REVERSED)?;
            let domain =
                (!domain.is_null()).then(|| unsafe { region::read(domain, "domain") }).transpose()?;
            fill(region, dim, flags & SBC_REVERSED != 0, domain.as_ref().map(|domain| &domain.0))
        })
    })
}

/// Starts a region of `dim` dimensions, from 2, to which patches are then added. Until `sbc_region_end`
/// succeeds it is unset for other calls, and after any failure it must be begun again.
///
/// A patch has dim - 1 parameters and is one part of the boundary. It faces outward when
/// det[normal, ds/dt_1, ..., ds/dt_(dim-1)] > 0: the region lies left of a curve, and du x dv leaves a solid.
/// Otherwise pass `SBC_REVERSED`. A `domain` that is not NULL is a region in parameter space that trims the
/// patch: an interval of a curve, a polygon, or loops of trimming curves. It may overshoot a spline's knots by
/// 0.1% of their range. End loose CAD trims with `SBC_AS_GIVEN`: they may then overshoot by 5%, and the patch's
/// copy of them has every gap bridged by a segment, which leaves the solid's own closure test to judge.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_region_begin(region: *mut sbc_region, dim: i32) -> sbc_status {
    guard("sbc_region_begin", || {
        let region = &mut unsafe { handle::fill(region, "region") }?.0;
        region.unset();
        check_dim(dim, 2).map(|dim| region.begin(dim))
    })
}

/// Adds a flat patch from `x[dim * n_vertices]`: in 2D a segment, in 3D a polygon, beyond that a simplex.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_region_add_facet(
    region: *mut sbc_region,
    n_vertices: i32,
    x: *const f64,
    flags: i32,
) -> sbc_status {
    unsafe {
        add("sbc_region_add_facet", (region, std::ptr::null(), flags), |region, dim, reversed, _| {
            let as_given = conventions(flags & !SBC_REVERSED)?.as_given;
            region.add_facet(input(x, dim * check_size(n_vertices, "n_vertices")?, "x")?, reversed, as_given)
        })
    }
}

/// Adds a tensor-product Bezier, B-spline or NURBS patch. `degrees`, from 1 to 25, and `sizes` have dim - 1
/// entries. `knots` holds each parameter's sizes[k] + degrees[k] + 1 knots in turn, clamped or not; NULL is
/// one Bezier span on [0, 1]. `points` are Cartesian, first parameter fastest. `weights` are positive, or
/// NULL for a polynomial patch.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_region_add_nurbs(
    region: *mut sbc_region,
    degrees: *const i32,
    sizes: *const i32,
    knots: *const f64,
    points: *const f64,
    weights: *const f64,
    domain: *const sbc_region,
    flags: i32,
) -> sbc_status {
    unsafe {
        add("sbc_region_add_nurbs", (region, domain, flags), |region, dim, reversed, domain| {
            let (degrees, sizes) = (input(degrees, dim - 1, "degrees")?, input(sizes, dim - 1, "sizes")?);
            let (n_points, n_knots) = SplineInput::lengths(degrees, sizes)?;
            let (knots, weights) = (optional_input(knots, n_knots), optional_input(weights, n_points));
            let spline = SplineInput {
                degrees,
                sizes,
                knots,
                points: input(points, dim * n_points, "points")?,
                weights,
            };
            region.add_patch(reversed).set_spline(spline, domain)
        })
    }
}

/// Adds a Bezier triangle, in 3D. Control point (i, j) belongs to u^i v^j (1-u-v)^(degree-i-j), and i runs
/// fastest. `weights` are positive, or NULL for a polynomial patch.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_region_add_bezier_triangle(
    region: *mut sbc_region,
    degree: i32,
    points: *const f64,
    weights: *const f64,
    flags: i32,
) -> sbc_status {
    unsafe {
        add(
            "sbc_region_add_bezier_triangle",
            (region, std::ptr::null(), flags),
            |region, dim, reversed, _| {
                ensure!(dim == 3, Unsupported, "a Bezier triangle bounds a region of dimension 3, not {dim}");
                let n = SplineInput::triangle_length(degree)?;
                region.add_patch(reversed).set_triangle(
                    degree as usize,
                    input(points, 3 * n, "points")?,
                    optional_input(weights, n),
                )
            },
        )
    }
}

fn call_map(
    mapping: &Mapping,
    dim: usize,
    parameters: &[f64],
    points: &mut [f64],
    tangents: &mut [f64],
) -> i32 {
    let (n_points, user) = ((points.len() / dim) as i32, std::ptr::with_exposed_provenance_mut(mapping.user));
    Callbacks::of_this_call().run(|| unsafe {
        (mapping.map)(
            dim as i32,
            n_points,
            parameters.as_ptr(),
            points.as_mut_ptr(),
            tangents.as_mut_ptr(),
            user,
        )
    })
}

/// Adds the caller's own smooth patch, over `domain` or else the unit box. `map` and `user` must stay valid
/// while the region, or any copy of it, is in use. Threads that share the region share `map`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_region_add_mapped(
    region: *mut sbc_region,
    map: sbc_patch_map,
    user: *mut c_void,
    domain: *const sbc_region,
    flags: i32,
) -> sbc_status {
    unsafe {
        add("sbc_region_add_mapped", (region, domain, flags), |region, _, reversed, domain| {
            let Some(map) = map else { fail!(Argument, "map is NULL") };
            region.add_patch(reversed).set_mapped(
                Mapping { map, user: user.expose_provenance(), call: call_map },
                &[],
                domain,
            )
        })
    }
}

/// Ends the region. A boundary that is wholly inside out is accepted. One whose integrals of n and of
/// x n^T - measure * I are not zero to 1e-4, relative, is refused; a tiny missing patch may pass, and gaps add
/// their own error. In 2D the ends of the curves are matched instead, and a gap below 1e-4 of the region's size
/// is closed by a segment. `SBC_AS_GIVEN` skips all that, and allows an open boundary, for boundary rules
/// or as the loose trims of a patch.
/// A base flag is optional, and only numbers the patches in messages.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_region_end(region: *mut sbc_region, flags: i32) -> sbc_status {
    guard("sbc_region_end", || {
        unsafe { handle::fill(region, "region") }?
            .0
            .step(|region, _| closure::end(region, conventions(flags)?))
    })
}

/// For language bindings only: as `sbc_region_add_mapped`, but the region keeps a copy of `context[n_words]`, also in its
/// image, and `map` gets the copy's address as `user`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_image_add_mapped(
    region: *mut sbc_region,
    map: sbc_patch_map,
    n_words: i32,
    context: *const i64,
    domain: *const sbc_region,
    flags: i32,
) -> sbc_status {
    unsafe {
        add("sbc_image_add_mapped", (region, domain, flags), |region, _, reversed, domain| {
            let Some(map) = map else { fail!(Argument, "map is NULL") };
            let context = input(context.cast(), check_size(n_words, "n_words")?, "context")?;
            region.add_patch(reversed).set_mapped(Mapping { map, user: 0, call: call_map }, context, domain)
        })
    }
}
