//! The rule handle.

use std::ffi::{CStr, c_char};
use std::path::Path;
use std::thread::LocalKey;

use super::float_env::FloatEnv;
use super::guard::guard;
use super::handle;
use super::mesh::sbc_mesh;
use super::options::{options_of, sbc_options};
use super::region::{self, sbc_region};
use super::shelf::{self, Shelved, ThreadShelf};
use super::status::sbc_status;
use crate::export::vtk;
use crate::host::error::{Result, ensure};
use crate::host::pack::{Packer, Unpacker};
use crate::region::Shape;
use crate::rule::{Arrays, Rule};
use crate::sweep::Options;

/// Points and weights, in parts: part k is the points `offsets[k]` to `offsets[k + 1] - 1`.
///
/// The arrays belong to the rule, and hold until it is built again or freed. An unset rule has size 0.
#[derive(Default)]
pub struct sbc_rule(pub(super) Rule);

thread_local! {
    static SHELF: ThreadShelf<sbc_rule> = const { ThreadShelf::empty() };
}

impl Shelved for sbc_rule {
    /// An image is read in place, so one handle serves to build them all.
    const KEPT: usize = 1;

    const SHELF: &LocalKey<ThreadShelf<Self>> = &SHELF;

    fn dim(&self) -> usize {
        self.0.arrays().dim
    }

    fn is_growing(&self) -> bool {
        false
    }

    #[inline(always)]
    fn pack(&self, to: &mut Packer) {
        self.0.arrays().pack_contents(to);
    }

    unsafe fn unpack(&mut self, from: &mut Unpacker) -> Result {
        self.0.assign(unsafe { Arrays::unpack(from) })
    }
}

#[inline(always)]
pub(super) unsafe fn build(
    function: &str,
    rule: *mut sbc_rule,
    fill: impl FnOnce(&mut Rule) -> Result,
) -> sbc_status {
    guard(function, || {
        let rule = &mut unsafe { handle::fill(rule, "rule") }?.0;
        rule.unset();
        fill(rule)
    })
}

/// Reads a rule, or gives `otherwise` for NULL.
#[inline(always)]
unsafe fn read<T>(rule: *const sbc_rule, otherwise: T, get: impl FnOnce(Arrays) -> T) -> T {
    unsafe {
        match handle::peek(rule) {
            Some(rule) => get(rule.0.arrays()),
            None if handle::is_image(rule) => get(Arrays::unpack(&mut shelf::body(rule))),
            None => otherwise,
        }
    }
}

/// Builds from a region. A patch may be a callback, which may change the options for a call of its own.
#[inline(always)]
unsafe fn with_region(
    region: *const sbc_region,
    options: *const sbc_options,
    build: impl FnOnce(Shape, &Options) -> Result,
) -> Result {
    let (region, options, copy) =
        (unsafe { region::read(region, "region") }?, unsafe { options_of(options) }, &mut None);
    let shape = region.0.shape()?;
    build(shape, if shape.patches.is_some() { copy.insert(*options) } else { options })
}

/// A new, unset rule.
#[unsafe(no_mangle)]
pub extern "C" fn sbc_rule_new() -> *mut sbc_rule {
    handle::new()
}

/// Ends a rule.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_rule_free(rule: *mut sbc_rule) {
    unsafe { handle::free(rule) }
}

/// Makes `to` a deep copy of `from`. The copy of an unset rule is unset.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_rule_copy(to: *mut sbc_rule, from: *const sbc_rule) -> sbc_status {
    guard("sbc_rule_copy", || unsafe {
        handle::copy(to, from, |to| {
            to.0.unset();
            to.0.assign(shelf::read(from, "from")?.0.arrays())
        })
    })
}

/// A volume rule, in one part. The `SBC_SCHEME_` constants say when its weights are positive and its points interior.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_rule_build(
    rule: *mut sbc_rule,
    region: *const sbc_region,
    options: *const sbc_options,
) -> sbc_status {
    unsafe {
        build("sbc_rule_build", rule, |rule| {
            with_region(region, options, |shape, options| rule.build_volume(shape, options))
        })
    }
}

/// A boundary rule with unit outward normals, and a part for each part of the boundary.
/// Its points lie on the boundary and its weights are positive, unless a flat face crosses itself, or trims cross by
/// more than a sliver. A singular rule of the default scheme keeps even a sliver's negative weights.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_rule_build_boundary(
    rule: *mut sbc_rule,
    region: *const sbc_region,
    options: *const sbc_options,
) -> sbc_status {
    unsafe {
        build("sbc_rule_build_boundary", rule, |rule| {
            with_region(region, options, |shape, options| rule.build_boundary(shape, options))
        })
    }
}

/// Simplices that tile a polygon or polyhedron, as a rule of degree 1 with one part: each dim + 1 points in a row
/// are the corners of a positively oriented simplex, and share its measure equally. It succeeds where
/// `SBC_SCHEME_POSITIVE` does. Other regions give `SBC_ERR_UNSUPPORTED`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_rule_build_simplices(
    rule: *mut sbc_rule,
    region: *const sbc_region,
) -> sbc_status {
    unsafe {
        build("sbc_rule_build_simplices", rule, |rule| {
            rule.build_simplices(region::read(region, "region")?.0.shape()?)
        })
    }
}

/// The same for each part of the boundary: dim points in a row are a segment or triangle that faces outward, and
/// have its unit normal.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_rule_build_boundary_simplices(
    rule: *mut sbc_rule,
    region: *const sbc_region,
) -> sbc_status {
    unsafe {
        build("sbc_rule_build_boundary_simplices", rule, |rule| {
            rule.build_boundary_simplices(region::read(region, "region")?.0.shape()?)
        })
    }
}

/// Volume rules for `count` cells of a mesh from `first`, a part for each.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_rule_build_cells(
    rule: *mut sbc_rule,
    mesh: *const sbc_mesh,
    first: i32,
    count: i32,
    options: *const sbc_options,
) -> sbc_status {
    unsafe {
        build("sbc_rule_build_cells", rule, |rule| {
            let mesh = &handle::read(mesh, "mesh")?.0;
            mesh.cell_rules(mesh.cell_range(first, count)?, options_of(options), rule)
        })
    }
}

/// Rules for `count` faces of a 3D mesh from `first`, a part for each. The unit normals follow the right-hand
/// rule, so both neighbours of a face see the same points.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_rule_build_faces(
    rule: *mut sbc_rule,
    mesh: *const sbc_mesh,
    first: i32,
    count: i32,
    options: *const sbc_options,
) -> sbc_status {
    unsafe {
        build("sbc_rule_build_faces", rule, |rule| {
            handle::read(mesh, "mesh")?.0.face_rules(first, count, options_of(options), rule)
        })
    }
}

/// The dimension of the points; 0 while the rule is unset.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_rule_dim(rule: *const sbc_rule) -> i32 {
    unsafe { read(rule, 0, |rule| rule.dim as i32) }
}

/// The number of points.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_rule_size(rule: *const sbc_rule) -> i64 {
    unsafe { read(rule, 0, |rule| rule.weights.len() as i64) }
}

/// The number of parts.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_rule_parts(rule: *const sbc_rule) -> i64 {
    unsafe { read(rule, 0, |rule| rule.offsets.len() as i64 - 1) }
}

/// Where each part starts, and then the size: `offsets[parts + 1]`, from 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_rule_offsets(rule: *const sbc_rule) -> *const i64 {
    unsafe { read(rule, std::ptr::null(), |rule| rule.offsets.as_ptr()) }
}

/// The points, `points[dim * size]`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_rule_points(rule: *const sbc_rule) -> *const f64 {
    unsafe { read(rule, std::ptr::null(), |rule| rule.coords.as_ptr()) }
}

/// The weights, `weights[size]`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_rule_weights(rule: *const sbc_rule) -> *const f64 {
    unsafe { read(rule, std::ptr::null(), |rule| rule.weights.as_ptr()) }
}

/// The unit normals, `normals[dim * size]`; NULL for a volume rule.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_rule_normals(rule: *const sbc_rule) -> *const f64 {
    unsafe { read(rule, None, |rule| rule.normals.map(<[f64]>::as_ptr)) }.unwrap_or(std::ptr::null())
}

/// sum |w| / |sum w|, the factor by which signed weights magnify errors. It is 1 if no signs differ or the
/// rule is empty, and at most DBL_MAX.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_rule_cancellation(rule: *const sbc_rule) -> f64 {
    FloatEnv::run_in_default(|| unsafe { read(rule, 1.0, |rule| rule.cancellation()) })
}

/// Writes a .vtu file for ParaView, in up to 3 dimensions: the points with their weight, part and normal,
/// and the boundary of `region` unless that is NULL. A failure leaves an existing file as it was.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_rule_write_vtk(
    rule: *const sbc_rule,
    region: *const sbc_region,
    path: *const c_char,
) -> sbc_status {
    guard("sbc_rule_write_vtk", || unsafe {
        let rule = shelf::read(rule, "rule")?.held();
        let region = (!region.is_null()).then(|| region::read(region, "region")).transpose()?;
        let shape = region.as_ref().map(|region| region.0.shape()).transpose()?;
        ensure!(!path.is_null(), Argument, "path is NULL");
        #[cfg(unix)]
        let path =
            <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(CStr::from_ptr(path).to_bytes());
        #[cfg(not(unix))]
        let path = &*CStr::from_ptr(path).to_string_lossy();
        vtk::write(&rule.0.arrays(), shape, Path::new(path))
    })
}
