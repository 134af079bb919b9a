//! What is refused, and what is left after a failure.

use std::ptr::{null, null_mut};

use super::rules::{function, polynomial};
use crate::support::crack::Cracked;
use crate::support::*;

/// Coefficients of 1, x, y, z, xx, ... about the middle of the unit square or cube.
fn polynomials(dim: usize, both: [&[f64]; 2]) -> [LevelSet; 2] {
    both.map(|given| {
        let mut coefficients = given.to_vec();
        coefficients.resize(n_monomials(dim, 2), 0.0);
        polynomial(2, &vec![0.5; dim], &coefficients)
    })
}

fn planes() -> [LevelSet; 2] {
    polynomials(3, [&[0.1, 0.0, 1.0], &[0.2, 1.0]])
}

#[test]
fn gradients_that_are_dependent_on_the_front_are_refused_with_the_place() {
    let cases: [(usize, [&[f64]; 2]); 7] = [
        (2, [&[0.1, 0.0, 1.0], &[0.2, 0.0, 2.0]]),
        (2, [&[0.1, 0.0, 1.0], &[0.1, 0.0, 1.0, 1.0]]),
        (2, [&[0.1, 0.0, 1.0], &[]]),
        (3, [&[0.1, 0.3, 1.0], &[-0.1, -0.3, -1.0]]),
        (3, [&[], &[0.1, 1.0]]),
        (3, [&[0.1, 0.0, 1.0], &[0.1, 0.0, 1.0, 0.0, 1.0]]),
        // Two fronts that cross.
        (3, [&[0.1, 0.0, 1.0], &[0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0]]),
    ];
    for (dim, both) in cases {
        let outcome = Cracked::of(&Region::unit_box(dim), &polynomials(dim, both), &Options::within(2, 1e-4));
        refused(outcome, SBC_ERR_GEOMETRY).naming(&["dependent", "near"]);
    }
}

#[test]
fn gradients_may_be_dependent_where_there_is_no_front() {
    for (both, area) in [
        ([&[0.1, 0.0, 1.0][..], &[-0.5][..]], 1.0),
        ([&[0.1, 0.0, 1.0], &[0.4, 0.0, 1.0]], 0.0),
        ([&[1.0], &[0.1, 1.0]], 0.0),
    ] {
        let rules =
            Cracked::of(&Region::unit_box(3), &polynomials(3, both), &Options::within(2, 1e-6)).unwrap();
        let measures = [&rules.volume, &rules.surface, &rules.front].map(|rule| rule.all().sum(|_| 1.0));
        assert_within(&measures, &[1.0, area, 0.0], 1e-6, "the measures");
    }
}

#[test]
fn options_and_regions_that_do_not_apply_are_refused_and_all_rules_are_unset() {
    let (cube, level_sets, mut rules) = (Region::unit_box(3), planes(), Cracked::new());
    let mut singular = Options::new();
    singular.set_singularity(&Singularity { point: vec![0.0; 3], directions: vec![], beta: 1.0 }).unwrap();
    let mut few = Options::new();
    few.set_max_points(100).unwrap();
    let ball = bodies::ball(3).region();
    for (region, options, status) in [
        (&cube, Options::positive(2), SBC_ERR_UNSUPPORTED),
        (&cube, Options::compressed(2), SBC_ERR_UNSUPPORTED),
        (&cube, Options::centered(2, &[0.5; 3]), SBC_ERR_UNSUPPORTED),
        (&cube, Options::tensor(&[3], &[0.5; 3]), SBC_ERR_UNSUPPORTED),
        (&cube, singular, SBC_ERR_UNSUPPORTED),
        (&cube, few, SBC_ERR_LIMIT),
        (&cube, Options::degree(14).in_tensor_space(), SBC_ERR_LIMIT),
        (&ball, Options::new(), SBC_ERR_UNSUPPORTED),
        (&Region::unit_box(2), Options::new(), SBC_ERR_ARGUMENT),
        (&Region::new(), Options::new(), SBC_ERR_ARGUMENT),
    ] {
        rules.build(&cube, &level_sets, &Options::within(0, 1e-2)).unwrap();
        refused(rules.build(region, &level_sets, &options), status);
        assert_eq!([rules.volume.parts(), rules.surface.parts(), rules.front.parts()], [0; 3]);
    }
}

#[test]
fn any_rule_may_be_left_out_but_no_level_set() {
    let (cube, level_sets, options) = (Region::unit_box(3), planes(), Options::within(2, 1e-4));
    let (all, own) = (Cracked::of(&cube, &level_sets, &options).unwrap(), Rule::new());
    let build = |[volume, surface, front]: [*mut sbc_rule; 3], psi| {
        outcome(unsafe {
            sbc_rule_build_crack(volume, surface, front, cube.0, level_sets[0].0, psi, options.0)
        })
    };
    for (k, expected) in [&all.volume, &all.surface, &all.front].into_iter().enumerate() {
        build(std::array::from_fn(|place| if place == k { own.0 } else { null_mut() }), level_sets[1].0)
            .unwrap();
        assert_eq!(own.all(), expected.all());
    }
    build([null_mut(); 3], level_sets[1].0).unwrap();
    refused(build([own.0, null_mut(), null_mut()], null()), SBC_ERR_ARGUMENT).naming(&["psi"]);
    refused(build([own.0, null_mut(), own.0], level_sets[1].0), SBC_ERR_ARGUMENT).naming(&["same"]);
    assert_eq!(own.parts(), 0);
}

#[test]
fn the_radial_and_kernel_options_are_not_read() {
    let (cube, level_sets, mut options) = (Region::unit_box(3), planes(), Options::within(2, 1e-3));
    let plain = Cracked::of(&cube, &level_sets, &options).unwrap();
    options.set_radial(SBC_RADIAL_LEGENDRE, 2.5).and(options.set_kernel_in_weights(1)).unwrap();
    assert_eq!(Cracked::of(&cube, &level_sets, &options).unwrap().volume.all(), plain.volume.all());
}

#[test]
fn a_cell_of_no_measure_has_empty_rules() {
    let rules =
        Cracked::of(&Region::of_box(&[0.0; 3], &[1.0, 1.0, 0.0]), &planes(), &Options::new()).unwrap();
    assert_eq!(
        [rules.volume.offsets(), rules.surface.offsets(), rules.front.offsets()],
        [&[0, 0, 0][..], &[0, 0], &[0, 0]]
    );
}

#[test]
fn a_function_that_is_not_finite_or_not_smooth_at_the_front_fails() {
    let with = |psi: fn(Xyz) -> (f64, Xyz)| {
        let level_sets = [function(3, |x| (x[1] - 0.4, [0.0, 1.0, 0.0])), function(3, psi)];
        Cracked::of(&Region::unit_box(3), &level_sets, &Options::new())
    };
    refused(with(|x| ((x[0] - 0.3).sqrt() - 0.5, [1.0, 0.0, 0.0])), SBC_ERR_CALLBACK).naming(&["not finite"]);
    let kinked = |x: Xyz| {
        let slope = 0.3f64.copysign(x[0] + x[2] - 1.1);
        (x[0] - 0.6 + slope * (x[0] + x[2] - 1.1), [1.0 + slope, 0.0, slope])
    };
    refused(with(kinked), SBC_ERR_TOLERANCE).naming(&["near"]);
}

/// The level sets depend on one coordinate, so only that is halved, until the pieces have no width left.
#[test]
fn parallel_level_sets_that_nearly_meet_are_refused() {
    let cell =
        shapes::prism(&shapes::polygon(&[[1.0, 0.0], [2.0, -0.01], [1.99, -1.01], [0.99, -1.0]]), 1.0, 2.0);
    let level_sets = [0.0, -1e-13].map(|gap| polynomial(1, &[1.0, 0.0, 1.3], &[gap, -1.0, 0.0, 0.0]));
    refused(Cracked::of(&cell.region(), &level_sets, &Options::within(1, 1e-3)), SBC_ERR_TOLERANCE)
        .naming(&["nearly touch"]);
}

/// The map to the plane of the level sets loses as many digits as their angle has zeros.
#[test]
fn level_sets_at_a_small_angle_keep_the_measure_and_at_a_tiny_one_are_refused() {
    for (dim, digits) in [2, 3].into_iter().flat_map(|dim| (2..16).map(move |digits| (dim, digits))) {
        let angle = 10f64.powi(-digits);
        let level_sets = polynomials(dim, [&[0.0, 1.0, 0.5], &[0.0, 2.0 - 5.0 * angle, 1.0]]);
        let outcome = Cracked::of(&Region::unit_box(dim), &level_sets, &Options::within(0, 1e-8));
        if digits <= 6 {
            let measures = outcome.unwrap().volume.part_measures();
            assert_within(&measures, &[0.5; 2], 1e-8 + 1e-13 / angle, &format!("the angle {angle:e}"));
        } else if digits >= 8 {
            refused(outcome, SBC_ERR_GEOMETRY).naming(&["dependent"]);
        }
    }
}
