//! Rules for cells that smooth level sets cut.

use super::guard::guard;
use super::handle::{self, Filling};
use super::level_set::{Held, sbc_level_set};
use super::mesh::sbc_mesh;
use super::options::{options_of, sbc_options};
use super::region::{self, sbc_region};
use super::rule::{self, sbc_rule};
use super::status::sbc_status;
use crate::host::error::{Result, ensure};
use crate::level_set::cut::check;
use crate::level_set::given::LevelSet;
use crate::region::Shape;
use crate::rule::Rule;
use crate::rule::cut::{build_cut, build_cut_boundary};
use crate::sweep::Options;

/// Gives `build` the rules that are not NULL, unset.
#[inline(always)]
pub(super) unsafe fn with_rules<const N: usize>(
    rules: [(*mut sbc_rule, &str); N],
    build: impl FnOnce([Option<&mut Rule>; N]) -> Result,
) -> Result {
    let (mut filling, mut outcome) = ([const { None::<Filling<sbc_rule>> }; N], Ok(()));
    for (k, &(rule, name)) in rules.iter().enumerate().filter(|own| !own.1.0.is_null()) {
        let mut take = || {
            let twin = rules[..k].iter().find(|other| other.0 == rule).map(|other| other.1);
            ensure!(twin.is_none(), Argument, "{} and {name} are the same rule", twin.unwrap_or_default());
            filling[k].insert(unsafe { handle::fill(rule, name) }?).0.unset();
            Ok(())
        };
        outcome = outcome.and(take());
    }
    outcome.and_then(|()| build(filling.each_mut().map(|own| own.as_mut().map(|own| &mut own.0))))
}

/// Reads a region that can be cut, and its level sets. A callback may change the options for a call of its own.
#[inline(always)]
pub(super) unsafe fn with_cut_region(
    region: *const sbc_region,
    [phi, psi]: [*const sbc_level_set; 2],
    options: *const sbc_options,
    build: impl FnOnce(Shape, &[LevelSet], &Options) -> Result,
) -> Result {
    let (region, held) = unsafe { (region::read(region, "region")?, Held::read(phi, psi)?) };
    let (options, copy) = (unsafe { options_of(options) }, &mut None);
    let (region, options) =
        if held.has_callback() { (region.held(), &*copy.insert(*options)) } else { (region, options) };
    let shape = region.0.shape()?;
    check(shape, options)?;
    held.with(shape.dim(), |level_sets| build(shape, level_sets, options))
}

/// Rules for a polygon or polyhedron, convex or not, that one or two level sets may cut. `psi` may be NULL, and so may
/// either rule. Any part may be empty.
/// - `volume`: below, then above. With `psi`, four parts: add 1 where `phi` is above, and 2 where `psi` is.
/// - `surface`: the zero set, with unit normals that point above. With `psi`, four parts: the zero set of `phi` where
///   `psi` is below, then above; that of `psi` where `phi` is below, then above.
///
/// In every scheme, weights are positive and points lie in their part. Each polynomial p of the degree, and on the
/// surface p n_i too, meets the tolerance. That is here relative to max |p| on the cell times the cell's measure, or
/// on the surface times the larger of its measure and diameter^(dim - 1). It holds for some level set within rounding
/// of the given one, and is never finer than the rounding of the cell's coordinates. Linear level sets are cut
/// exactly, and no part of a polynomial's zero set is missed that matters to the tolerance. The scale of a level set
/// does not matter.
///
/// A face in the zero set belongs to the cell that is below behind it, so a mesh's surfaces cover it once. Zeros with
/// no change of sign are no surface. Where the gradient vanishes on the zero set, but for a quadric or at a simple
/// cone point, the call may give `SBC_ERR_TOLERANCE`, as it may for kinks and for level sets that touch each other.
/// It is `SBC_ERR_UNSUPPORTED` where `SBC_SCHEME_POSITIVE` is, and for a curved region, a center, given orders or a
/// singularity.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_rule_build_cut(
    volume: *mut sbc_rule,
    surface: *mut sbc_rule,
    region: *const sbc_region,
    phi: *const sbc_level_set,
    psi: *const sbc_level_set,
    options: *const sbc_options,
) -> sbc_status {
    guard("sbc_rule_build_cut", || unsafe {
        with_rules([(volume, "volume"), (surface, "surface")], |rules| {
            with_cut_region(region, [phi, psi], options, |shape, level_sets, options| {
                build_cut(rules, shape.cell, level_sets, options)
            })
        })
    })
}

/// As `sbc_rule_build_cut`, for `count` cells of a mesh from `first`, with each cell's parts in turn.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_rule_build_cut_cells(
    volume: *mut sbc_rule,
    surface: *mut sbc_rule,
    mesh: *const sbc_mesh,
    first: i32,
    count: i32,
    phi: *const sbc_level_set,
    psi: *const sbc_level_set,
    options: *const sbc_options,
) -> sbc_status {
    guard("sbc_rule_build_cut_cells", || unsafe {
        with_rules([(volume, "volume"), (surface, "surface")], |rules| {
            let (mesh, options) = (&handle::read(mesh, "mesh")?.held().0, *options_of(options));
            let range = mesh.cell_range(first, count)?;
            Held::read(phi, psi)?
                .with(mesh.dim()?, |level_sets| mesh.cut_rules(range, level_sets, &options, rules))
        })
    })
}

/// As `sbc_rule_build_boundary`, with side s of part k as part 2 k + s, or 4 k + s with `psi`. The tolerance is relative
/// to max |p| on the face times its measure. A face in the zero set is above, unless the level set is negative on
/// both sides of it. A face's points depend only on the face and the level sets, so neighbours that share those agree.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_rule_build_cut_boundary(
    rule: *mut sbc_rule,
    region: *const sbc_region,
    phi: *const sbc_level_set,
    psi: *const sbc_level_set,
    options: *const sbc_options,
) -> sbc_status {
    unsafe {
        rule::build("sbc_rule_build_cut_boundary", rule, |rule| {
            with_cut_region(region, [phi, psi], options, |shape, level_sets, options| {
                build_cut_boundary(rule, shape.cell, level_sets, options)
            })
        })
    }
}
