//! The level set handle.

use std::ffi::c_void;
use std::thread::LocalKey;

use super::float_env::Callbacks;
use super::guard::guard;
use super::handle::{self, Reading};
use super::pointers::{input, optional_input};
use super::region::{SBC_HEXAHEDRON, SBC_QUADRILATERAL, SBC_TETRAHEDRON, SBC_TRIANGLE, SBC_WEDGE};
use super::shelf::{self, Shelved, ThreadShelf};
use super::status::sbc_status;
use crate::host::error::{Result, ensure, fail};
use crate::host::limits::{check_dim, check_point, check_range};
use crate::host::pack::{Pack, Packer, Unpacker};
use crate::host::scratch::scratch_list;
use crate::level_set::frame::Frame;
use crate::level_set::given::{Function, LevelSet, Source};
use crate::level_set::nodal::{Interpolation, Parent};
use crate::level_set::polynomial::{Exponents, MAX_LEVEL_DEGREE, Polynomial};
use crate::math::vector::fit;
use crate::reference::monomials;

/// A smooth function in 2D or 3D, which is `below` where it is negative and `above` elsewhere.
///
/// A value within its rounding counts as zero. For a mapped element, take the parent element as the region, give the
/// level set in parent coordinates, and map the rules as any others. A setter that fails leaves it unset.
#[derive(Default)]
pub struct sbc_level_set {
    /// 0 while it is unset.
    dim: usize,
    /// `None` if it is the polynomial.
    function: Option<OwnFunction>,
    polynomial: Polynomial,
    interpolation: Interpolation,
}

/// A level set of the caller's own, smooth near its zero set. It fills `values[point]` and
/// `gradients[point * dim + axis]`, and is otherwise called as an `sbc_integrand` is. Points may lie outside the cell,
/// by up to its diameter. A gradient that plainly is not that of the values gives `SBC_ERR_CALLBACK`.
pub type sbc_level_function = Option<
    unsafe extern "C" fn(
        dim: i32,
        n_points: i32,
        points: *const f64,
        values: *mut f64,
        gradients: *mut f64,
        cell: i32,
        user: *mut c_void,
    ) -> i32,
>;

#[derive(Clone, Copy)]
struct OwnFunction {
    f: sbc_level_function,
    /// The address, which threads may share.
    user: usize,
    resolution: f64,
}

thread_local! {
    static SHELF: ThreadShelf<sbc_level_set> = const { ThreadShelf::empty() };
}

impl Shelved for sbc_level_set {
    /// Two level sets, on each of two kinds of element.
    const KEPT: usize = 4;

    const SHELF: &LocalKey<ThreadShelf<Self>> = &SHELF;

    fn dim(&self) -> usize {
        self.dim
    }

    fn is_growing(&self) -> bool {
        false
    }

    fn pack(&self, to: &mut Packer) {
        (self.dim, self.function).pack(to);
        self.polynomial.pack(to);
    }

    unsafe fn unpack(&mut self, from: &mut Unpacker) -> Result {
        (self.dim, self.function) = unsafe { from.plain() };
        unsafe { self.polynomial.unpack(from) };
        Ok(())
    }
}

impl sbc_level_set {
    /// Runs the caller's function, if that is what this is.
    fn call(
        &self,
        callbacks: &Callbacks,
        points: &[f64],
        values: &mut [f64],
        gradients: &mut [f64],
        cell: i32,
    ) -> i32 {
        let Some(OwnFunction { f: Some(f), user, .. }) = self.function else { return -1 };
        let (dim, n, user) =
            (self.dim as i32, values.len() as i32, std::ptr::with_exposed_provenance_mut(user));
        callbacks.run(|| unsafe {
            f(dim, n, points.as_ptr(), values.as_mut_ptr(), gradients.as_mut_ptr(), cell, user)
        })
    }
}

/// The level sets of a call, which it holds while they may run callbacks.
pub(super) struct Held(Reading<sbc_level_set>, Option<Reading<sbc_level_set>>);

impl Held {
    /// `psi` may be NULL.
    pub unsafe fn read(phi: *const sbc_level_set, psi: *const sbc_level_set) -> Result<Self> {
        let read = |handle, name| {
            let own = unsafe { shelf::read::<sbc_level_set>(handle, name) }?;
            ensure!(
                own.dim > 0,
                Argument,
                "{name} is unset: it was never filled, or its last filling failed"
            );
            Ok(own)
        };
        let both = Self(read(phi, "phi")?, (!psi.is_null()).then(|| read(psi, "psi")).transpose()?);
        Ok(if both.has_callback() { Self(both.0.held(), both.1.map(Reading::held)) } else { both })
    }

    /// If so, the call must also hold its region or mesh, and copy its options.
    pub fn has_callback(&self) -> bool {
        self.0.function.is_some() || self.1.as_ref().is_some_and(|psi| psi.function.is_some())
    }

    /// Gives `work` the one or two level sets, which must have this dimension.
    #[inline]
    pub fn with(&self, dim: usize, work: impl FnOnce(&[LevelSet]) -> Result) -> Result {
        let (both, callbacks) = ([&*self.0, self.1.as_deref().unwrap_or(&self.0)], Callbacks::of_this_call());
        for (own, name) in both.iter().zip(["phi", "psi"]) {
            ensure!(
                own.dim == dim,
                Argument,
                "{name} has dimension {}, but the cell has dimension {dim}",
                own.dim
            );
        }
        let callbacks = &callbacks;
        let calls = both.map(|own| {
            move |x: &[f64], values: &mut [f64], slopes: &mut [f64], cell| {
                own.call(callbacks, x, values, slopes, cell)
            }
        });
        let level_sets = [0, 1].map(|k| {
            let function =
                |own: OwnFunction| Source::Function(Function { call: &calls[k], resolution: own.resolution });
            LevelSet {
                dim,
                source: both[k].function.map_or(Source::Polynomial(&both[k].polynomial), function),
            }
        });
        work(&level_sets[..1 + usize::from(self.1.is_some())])
    }
}

/// `fill` returns the dimension.
unsafe fn set(
    function: &str,
    level_set: *mut sbc_level_set,
    fill: &dyn Fn(&mut sbc_level_set) -> Result<usize>,
) -> sbc_status {
    guard(function, || {
        let own = &mut *unsafe { handle::fill(level_set, "level_set") }?;
        (own.dim, own.function) = (0, None);
        own.dim = fill(own)?;
        Ok(())
    })
}

fn check_plane_or_space(dim: i32) -> Result<usize> {
    let dim = check_dim(dim, 1)?;
    ensure!(dim == 2 || dim == 3, Argument, "dim is {dim}, but a level set has dimension 2 or 3");
    Ok(dim)
}

/// A new, unset level set.
#[unsafe(no_mangle)]
pub extern "C" fn sbc_level_set_new() -> *mut sbc_level_set {
    handle::new()
}

/// Ends a level set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_level_set_free(level_set: *mut sbc_level_set) {
    unsafe { handle::free(level_set) }
}

/// Makes `to` a deep copy of `from`. The copy of an unset level set is unset.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_level_set_copy(
    to: *mut sbc_level_set,
    from: *const sbc_level_set,
) -> sbc_status {
    guard("sbc_level_set_copy", || unsafe {
        handle::copy(to, from, |to| {
            to.dim = 0;
            let from = shelf::read(from, "from")?;
            to.polynomial.clone_from(&from.polynomial);
            (to.dim, to.function) = (from.dim, from.function);
            Ok(())
        })
    })
}

/// The polynomial with these coefficients of the monomials of `(x - center) / scale`, in their order, to a degree of
/// at most 12. `center` NULL is the origin.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_level_set_set_polynomial(
    level_set: *mut sbc_level_set,
    dim: i32,
    degree: i32,
    center: *const f64,
    scale: f64,
    coefficients: *const f64,
) -> sbc_status {
    unsafe {
        set("sbc_level_set_set_polynomial", level_set, &|own| {
            let (dim, degree) =
                (check_plane_or_space(dim)?, check_range("the degree", degree, 0, MAX_LEVEL_DEGREE)?);
            let origin = fit(optional_input(center, dim));
            check_point(&origin[..dim], "the center")?;
            ensure!(
                scale > 0.0 && scale.is_finite(),
                Argument,
                "the scale is {scale}, but must be positive and finite"
            );
            let (mut terms, mut exponents) = (scratch_list!((Exponents, f64)), [0; 3]);
            for (k, &coefficient) in
                input(coefficients, monomials::count(dim, degree), "coefficients")?.iter().enumerate()
            {
                ensure!(coefficient.is_finite(), Argument, "coefficients[{k}] is not finite ({coefficient})");
                terms.push((exponents, coefficient));
                monomials::advance(&mut exponents[..dim]);
            }
            own.polynomial.set(Frame { origin, scales: [scale; 3] }, &terms);
            Ok(dim)
        })
    }
}

/// The polynomial that an element's shape functions make of `values[n_nodes]`. `nodes` holds the nodes' parent
/// coordinates, in any order and spacing. The shape and the count choose the space:
/// - `SBC_TRIANGLE`: 3, 6, 10 or 15. `SBC_TETRAHEDRON`: 4, 10, 20 or 35.
/// - `SBC_QUADRILATERAL`: 4, 9, 16 or 25, or the serendipity 8.
/// - `SBC_HEXAHEDRON`: 8, 27, 64 or 125, or the serendipity 20.
/// - `SBC_WEDGE`: 6 or 18, or the serendipity 15, with the triangle in the first two coordinates.
///
/// Another count, or nodes that do not fix the polynomial, are `SBC_ERR_ARGUMENT`. A refill with the same nodes does
/// not factor them again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_level_set_set_nodal(
    level_set: *mut sbc_level_set,
    shape: i32,
    n_nodes: i32,
    nodes: *const f64,
    values: *const f64,
) -> sbc_status {
    unsafe {
        set("sbc_level_set_set_nodal", level_set, &|own| {
            let parent = match shape {
                SBC_TRIANGLE => Parent::Triangle,
                SBC_QUADRILATERAL => Parent::Quadrilateral,
                SBC_TETRAHEDRON => Parent::Tetrahedron,
                SBC_HEXAHEDRON => Parent::Hexahedron,
                SBC_WEDGE => Parent::Wedge,
                _ => fail!(
                    Argument,
                    "the shape {shape} is no triangle, quadrilateral, tetrahedron, hexahedron or wedge"
                ),
            };
            let n = check_range("n_nodes", n_nodes, 0, usize::MAX)?;
            parent.order(n)?;
            let (nodes, values) = (input(nodes, n * parent.dim(), "nodes")?, input(values, n, "values")?);
            own.interpolation.fit(parent, nodes, values, &mut own.polynomial).map(|()| parent.dim())
        })
    }
}

/// The caller's own function. `f` and `user` must stay valid while the level set or a copy is in use.
///
/// It is known only by samples, so a feature that falls between them is missed, with no error. A cell wider than
/// `resolution` is divided first: pass the width of the smallest bubble or bump, or 0 if the cells resolve it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_level_set_set_function(
    level_set: *mut sbc_level_set,
    dim: i32,
    f: sbc_level_function,
    user: *mut c_void,
    resolution: f64,
) -> sbc_status {
    unsafe {
        set("sbc_level_set_set_function", level_set, &|own| {
            let dim = check_plane_or_space(dim)?;
            ensure!(f.is_some(), Argument, "the function f is NULL");
            ensure!(
                resolution >= 0.0 && resolution.is_finite(),
                Argument,
                "the resolution is {resolution}, but must be finite and not negative"
            );
            own.function = Some(OwnFunction { f, user: user.expose_provenance(), resolution });
            Ok(dim)
        })
    }
}
