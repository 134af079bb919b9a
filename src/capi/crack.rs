//! Rules for an element with crack-tip enrichment.

use super::cut::{with_cut_region, with_rules};
use super::guard::guard;
use super::level_set::sbc_level_set;
use super::options::sbc_options;
use super::region::sbc_region;
use super::rule::sbc_rule;
use super::status::sbc_status;
use crate::host::error::ensure;
use crate::rule::crack::build_crack;

/// Rules for an element with crack-tip enrichment, wherever the front lies and however it curves. As in XFEM, `phi` is
/// the normal level set and `psi` the tangential one: the crack is where phi = 0 and psi < 0, r = sqrt(phi^2 + psi^2),
/// and theta = atan2(phi, psi), with its sign taken from the part. Any rule may be NULL.
/// - `volume`: two parts, where `phi` is below and above. Each integrates p r^(k/2 - 1) cos(a theta + b), for each
///   polynomial p of the degree, k = 0, ..., 4 and a = 0, 1/2, ..., 5. That holds the products of the usual enrichment
///   functions and their gradients, and plain polynomials. No point lies on the front.
/// - `surface`: the crack, with unit normals that point above, for p and p n_i times r^(k/2 - 1), k = 1, ..., 4.
/// - `front`: where both vanish, for p and p n_i. Its normals are the unit tangents along grad phi x grad psi. In 2D it
///   has each tip with weight 1, and the unit tangent of phi = 0 along which psi rises.
///
/// The tolerance is relative to max |p| on the cell times the integral of that power of r over the cell; for the
/// surface, that over the diameter; for the front, max |p| times the diameter. Rounding limits it as for a cut. Weights
/// are positive, and points lie in the cell and in their part.
///
/// A crack in a face, and a front in a face, edge or node, belong to the cell that holds phi = -e^2, psi = -e as e falls
/// to 0. So a mesh covers each once, but on its own boundary perhaps not at all.
///
/// Gradients that are dependent on the front are `SBC_ERR_GEOMETRY`, and a level set that cannot be resolved is
/// `SBC_ERR_TOLERANCE`. A scheme other than the default, and all that `sbc_rule_build_cut` refuses, is
/// `SBC_ERR_UNSUPPORTED`. The radial and kernel options are not read.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sbc_rule_build_crack(
    volume: *mut sbc_rule,
    surface: *mut sbc_rule,
    front: *mut sbc_rule,
    region: *const sbc_region,
    phi: *const sbc_level_set,
    psi: *const sbc_level_set,
    options: *const sbc_options,
) -> sbc_status {
    guard("sbc_rule_build_crack", || unsafe {
        with_rules([(volume, "volume"), (surface, "surface"), (front, "front")], |rules| {
            ensure!(!psi.is_null(), Argument, "psi is NULL");
            with_cut_region(region, [phi, psi], options, |shape, level_sets, options| {
                build_crack(rules, shape.cell, level_sets, options)
            })
        })
    })
}
