//! One or two smooth level sets in any cell, often through its vertices or along its faces.

use super::draw_degree_and_scheme;
use crate::cells::draw_flat;
use crate::input::Input;
use crate::invariants::*;
use crate::support::*;
use crate::trace;

/// Where a level set is under this on a face, rounding may decide on which side of it the zero set lies.
const NEAR: f64 = 1e-13;

/// The area of the boundary that changes sides between two level sets.
fn unsure_area(region: &Region, level_sets: &[LevelSet; 2], options: &Options) -> Option<f64> {
    let below = |own: &LevelSet| {
        Some(allowed(region.cut_boundary(&[own], options))?.part_measures().iter().step_by(2).sum::<f64>())
    };
    Some((below(&level_sets[0])? - below(&level_sets[1])?).abs())
}

/// Small whole coefficients make zero sets that cross, touch and lie in faces.
fn draw_terms(input: &mut Input, dim: usize) -> (usize, Vec<f64>) {
    let (degree, draw) = (input.pick(&[2, 1, 2, 3]), input.pick(&[Input::whole, Input::fraction]));
    let mut terms = vec![input.nudge()];
    terms.resize_with(n_monomials(dim, degree), || if input.one_in(2) { 0.0 } else { draw(input) });
    (degree, terms)
}

pub fn level_sets(bytes: &[u8]) {
    let input = &mut Input(bytes);
    let ((degree, scheme), tolerance) = (draw_degree_and_scheme(input), input.pick(&[1e-4, 1e-2, 1e-8]));
    let Some(case) = draw_flat(input).filter(|case| matches!(case.dim(), 2 | 3)) else { return };
    let (dim, mut given, mut options) = (case.dim(), Vec::new(), limited_options(degree, scheme));
    options.set_tolerance(tolerance).unwrap();
    let mut neighbours = [LevelSet::new(), LevelSet::new()];
    for _ in 0..1 + usize::from(input.one_in(3)) {
        let (center, (own_degree, terms)) =
            (input.point_near(&case.points, case.size), draw_terms(input, dim));
        trace!("level set {terms:?} about {center:?} in units of {}", case.size);
        let mut own = LevelSet::new();
        let Some(()) = allowed(own.set_polynomial(dim, own_degree, Some(&center), case.size, &terms)) else {
            return;
        };
        given.push(own);
        for (neighbour, shift) in neighbours.iter_mut().zip([-NEAR, NEAR]) {
            let shifted = [&[terms[0] + shift], &terms[1..]].concat();
            neighbour.set_polynomial(dim, own_degree, Some(&center), case.size, &shifted).unwrap();
        }
    }
    trace!("degree {degree}, scheme {scheme}, tolerance {tolerance:e}");
    let given = Vec::from_iter(&given);
    let Some(cut) = allowed(case.region.cut(&given, &options)) else { return };
    let Some(faces) = allowed(case.region.cut_boundary(&given, &options)) else { return };
    for all in [&cut.volume, &cut.surface, &faces].map(Rule::all) {
        [all.points, all.weights, all.normals]
            .into_iter()
            .for_each(|values| assert_finite(values, "a rule is"));
        assert!(all.weights.iter().all(|&weight| weight > 0.0), "a weight is not positive");
    }
    // A positive rule mends a fold, and so has another measure.
    if !case.has_no_fold() {
        return;
    }
    let slack = 2.0 * tolerance * case.region.measure() + 1e3 * case.slack(dim) + case.blur;
    assert_near(&[cut.volume.all().sum(|_| 1.0)], &[case.region.measure()], slack, "the measure");

    // The boundary of each part is closed. Rounding moves a zero set that touches a face by its square root.
    let n_parts = cut.volume.parts();
    let area = faces.all().sum(|_| 1.0) + cut.surface.all().sum(|_| 1.0) + case.size.powi(dim as i32 - 1);
    let blur = ((1e3 * case.slack(dim) + case.blur) / case.size.powi(dim as i32)).cbrt();
    let flux = |own: Samples, axis: usize| {
        own.iter().enumerate().map(|(k, (_, w))| w * own.normal(k)[axis]).sum::<f64>()
    };
    for axis in (0..dim).filter(|_| case.region.measure() > 0.0 && n_parts == 2) {
        let below: f64 = (0..faces.parts()).step_by(2).map(|part| flux(faces.part(part), axis)).sum();
        let (gap, slack) = (below + flux(cut.surface.all(), axis), (4.0 * tolerance + blur) * area);
        if gap.abs() > slack {
            let Some(unsure) = unsure_area(&case.region, &neighbours, &options) else { return };
            assert_near(&[gap], &[0.0], slack + unsure, "the flux");
        }
    }
}
