//! Crack fronts in any cell, often through its vertices, along its edges or in its faces.

use crate::cells::draw_flat;
use crate::input::Input;
use crate::invariants::*;
use crate::support::crack::Cracked;
use crate::support::*;
use crate::trace;

/// A plane or a quadric about `center`, in units of the cell's size.
fn draw_terms(input: &mut Input, dim: usize) -> Vec<f64> {
    let mut terms = [vec![input.nudge()], input.direction(dim)].concat();
    let bend = input.pick(&[0.0, 0.2, 1.0, 1e-6]);
    terms.resize_with(n_monomials(dim, 2), || bend * input.whole());
    terms
}

pub fn cracks(bytes: &[u8]) {
    let input = &mut Input(bytes);
    let (degree, tolerance) = (input.pick(&[1, 0, 2]), input.pick(&[1e-3, 1e-2, 1e-6]));
    let Some(case) = draw_flat(input).filter(|case| matches!(case.dim(), 2 | 3)) else { return };
    let (dim, center) = (case.dim(), input.point_near(&case.points, case.size));
    let terms = [0; 2].map(|_| draw_terms(input, dim));
    trace!(
        "degree {degree}, tolerance {tolerance:e}, level sets {terms:?} about {center:?} in units of {}",
        case.size
    );
    let mut level_sets = [LevelSet::new(), LevelSet::new()];
    for (own, terms) in level_sets.iter_mut().zip(&terms) {
        let Some(()) = allowed(own.set_polynomial(dim, 2, Some(&center), case.size, terms)) else { return };
    }
    let mut options = limited_options(degree, SBC_SCHEME_DEFAULT);
    options.set_tolerance(tolerance).unwrap();
    let Some(rules) = allowed(Cracked::of(&case.region, &level_sets, &options)) else { return };

    for rule in [&rules.volume, &rules.surface, &rules.front] {
        let all = rule.all();
        [all.points, all.weights, all.normals]
            .into_iter()
            .for_each(|values| assert_finite(values, "a rule is"));
        assert!(all.weights.iter().all(|&weight| weight > 0.0), "a weight is not positive");
    }
    // A positive rule mends a fold, and so has another measure.
    if !case.has_no_fold() {
        return;
    }
    // Each side has the measure that a plain cut gives it.
    let slack = 2.0 * tolerance * case.region.measure() + 1e3 * case.slack(dim) + case.blur;
    assert_near(&[rules.volume.all().sum(|_| 1.0)], &[case.region.measure()], slack, "the measure");
    if let Some(cut) = allowed(case.region.cut_volume(&[&level_sets[0]], &options)) {
        // Rounding moves a level set that is nearly constant a long way.
        if norm(&terms[0][1..]) > 0.01 {
            assert_near(&rules.volume.part_measures(), &cut.part_measures(), slack, "the sides");
        }
    }
}
