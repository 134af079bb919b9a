//! Singular options: what they refuse, keep and override.

use std::ptr::{null, null_mut};

use crate::support::*;

fn source() -> Singularity {
    Singularity::at(&[0.3, 0.4, 0.5], 1.5)
}

fn cube() -> Region {
    shapes::cube(0.0, 1.0).region()
}

fn rule_bits(options: &Options) -> Vec<u64> {
    sample_bits(cube().rule(options).all())
}

#[test]
fn bad_sets_are_refused_and_the_old_one_stays() {
    let (mut options, at) = (source().options(1, 1e-4), [0.1, 0.2, 0.3]);
    let (before, u, v): (_, &[f64], &[f64]) = (rule_bits(&options), &[1.0, 2.0, 3.0], &[0.0, 1.0, 0.0]);
    let rows = [
        (Singularity::at(&at, 3.0), "beta"),
        (Singularity::at(&at, -0.5), "beta"),
        (Singularity::at(&at, f64::NAN), "beta"),
        (Singularity::at(&at[..1], 1.0), "beta"),
        (Singularity::new(&at, &[u], 2.0), "beta"),
        (Singularity::new(&at, &[u, v], 1.0), "beta"),
        (Singularity::new(&at, &[u, v, &[1.0, 0.0, 0.0]], 0.0), "set_dim"),
        (Singularity::new(&at, &[&[0.0; 3]], 1.0), "direction"),
        (Singularity::new(&at, &[u, &[-0.1, -0.2, -0.3]], 0.5), "direction"),
        (Singularity::new(&at, &[&[1.0, f64::INFINITY, 0.0]], 1.0), "direction"),
        (Singularity::at(&[0.0, f64::NAN, 0.0], 1.0), "point"),
    ];
    for (set, culprit) in rows {
        refused(options.set_singularity(&set), SBC_ERR_ARGUMENT)
            .naming(&["sbc_options_set_singularity", culprit]);
    }
    let raw = |dim, set_dim| {
        outcome(unsafe { sbc_options_set_singularity(options.0, dim, set_dim, at.as_ptr(), null(), 0.5) })
    };
    refused(raw(3, 1), SBC_ERR_ARGUMENT).naming(&["directions"]);
    refused(raw(3, -1), SBC_ERR_ARGUMENT).naming(&["set_dim"]);
    refused(raw(0, 0), SBC_ERR_ARGUMENT).naming(&["dim"]);
    refused(options.set_singularity(&Singularity::at(&[0.0; 1000], 1.0)), SBC_ERR_LIMIT);
    for (family, alpha) in [(2, 1.0), (-1, 1.0), (0, -1.0), (1, f64::NAN), (0, f64::INFINITY)] {
        refused(options.set_radial(family, alpha), SBC_ERR_ARGUMENT);
    }
    assert!(rule_bits(&options) == before);
}

#[test]
fn null_options_cannot_be_set() {
    unsafe {
        refused(outcome(sbc_options_set_singularity(null_mut(), 1, 0, &0.0, null(), 0.5)), SBC_ERR_ARGUMENT);
        refused(outcome(sbc_options_set_radial(null_mut(), SBC_RADIAL_JACOBI, 1.0)), SBC_ERR_ARGUMENT);
        refused(outcome(sbc_options_set_transfer(null_mut(), 1)), SBC_ERR_ARGUMENT);
        refused(outcome(sbc_options_set_kernel_in_weights(null_mut(), 1)), SBC_ERR_ARGUMENT);
    }
}

#[test]
fn a_set_of_another_dimension_is_refused_by_every_call() {
    let (options, f) =
        (Singularity::at(&[0.3, 0.4], 1.0).options(2, 1e-6), pointwise(|_, out| out.fill(1.0)));
    let (mesh, mut rule) = (Grid::of([shapes::cube(0.0, 1.0)]).mesh(), cube().rule(&Options::new()));
    let outcomes = [
        rule.build(&cube(), Some(&options)),
        rule.build(&bodies::ball(3).region(), Some(&options)),
        rule.build_boundary(&cube(), Some(&options)),
        rule.build_cells(&mesh, (0, 1), Some(&options)),
        rule.build_faces(&mesh, (0, 1), Some(&options)),
        cube().integrate(Some(&options), 1, &f).map(drop),
        mesh.integrate((0, 1), Some(&options), 1, &f).map(drop),
        cube().adaptive(Some(&options), 1, adaptive::Goal::relative(1e-6), &f).outcome,
    ];
    outcomes.into_iter().for_each(|outcome| refused(outcome, SBC_ERR_ARGUMENT).naming(&["2", "3"]));
    assert_eq!(rule.size(), 0);
}

#[test]
fn a_tolerance_needs_a_radial_rule_that_can_meet_it() {
    let (mut options, set) = (source().options(0, 1e-10), source());
    let exact = cube().rule(&options).all().sum(set.kernel());
    for (family, alpha) in [(SBC_RADIAL_JACOBI, 1.5), (SBC_RADIAL_LEGENDRE, 1.0), (SBC_RADIAL_LEGENDRE, 3.0)]
    {
        options.set_radial(family, alpha).unwrap();
        refused(Rule::new().build(&cube(), Some(&options)), SBC_ERR_UNSUPPORTED);
    }
    for (family, alpha) in [(SBC_RADIAL_JACOBI, 0.0), (SBC_RADIAL_LEGENDRE, 0.0), (SBC_RADIAL_LEGENDRE, 4.0)]
    {
        options.set_radial(family, alpha).unwrap();
        assert_relative(&[cube().rule(&options).all().sum(set.kernel())], &[exact], 2e-10, "two rules");
    }
    options.set_singularity(&Singularity { beta: 1.01, ..set }).unwrap();
    options.set_radial(SBC_RADIAL_LEGENDRE, 0.0).unwrap();
    refused(Rule::new().build(&cube(), Some(&options)), SBC_ERR_UNSUPPORTED);
}

#[test]
fn options_are_copied_removed_and_reset() {
    let (mut options, mut copy, plain) =
        (source().weighted_options(2, 1e-4), Options::new(), rule_bits(&Options::new()));
    options.set_radial(SBC_RADIAL_LEGENDRE, 2.0).unwrap();
    options.set_transfer(1).unwrap();
    let singular = rule_bits(&options);
    copy.copy_from(&options).unwrap();
    outcome(unsafe { sbc_options_set_singularity(options.0, 0, 0, null(), null(), 0.0) }).unwrap();
    assert!(rule_bits(&options) == plain && rule_bits(&copy) == singular && singular != plain);
    copy.reset().unwrap();
    assert!(rule_bits(&copy) == plain);
    copy.set_singularity(&source()).unwrap();
    assert!(rule_bits(&copy) == rule_bits(&source().options(2, 1e-10)));
}

#[test]
fn a_singularity_overrides_the_center() {
    for orders in [&[][..], &[3]] {
        let mut options = source().options(1, 1e-4);
        options.set_orders(orders).unwrap();
        let before = rule_bits(&options);
        options.set_center(3, Some(&[0.9, 0.1, 2.0])).unwrap();
        assert!(rule_bits(&options) == before);
    }
}

#[test]
fn directions_may_have_any_length() {
    let integral = |length: f64| {
        let set = Singularity::new(&[0.3, 0.4, 0.5], &[&[length, 2.0 * length, 0.0], &[0.0, 1.0, 1.0]], 0.5);
        cube().rule(&set.weighted_options(0, 1e-12)).all().sum(|_| 1.0)
    };
    assert_relative(&[1e-200, -1e-20, 1e200].map(integral), &[integral(1.0); 3], 2e-12, "two rules");
}

#[test]
fn the_limit_on_points_holds_for_rules_but_not_for_callbacks() {
    let mut options = source().weighted_options(2, 1e-10);
    let rule = cube().rule(&options);
    options.set_max_points(100).unwrap();
    refused(Rule::new().build(&cube(), Some(&options)), SBC_ERR_LIMIT);
    let streamed = cube().integrate(Some(&options), 1, &pointwise(|x, out| out[0] = x[0])).unwrap();
    assert_relative(&streamed, &[rule.all().sum(|x| x[0])], 1e-14, "streamed");
    refused(cube().integrate(Some(&options), 1, &|_| 7), SBC_ERR_CALLBACK);
}

#[test]
fn a_region_of_zero_measure_has_an_empty_rule() {
    let region = Region::of_box(&[0.0, 0.0, 0.5], &[1.0, 1.0, 0.5]);
    assert_eq!(region.rule(&source().options(2, 1e-8)).size(), 0);
}

#[test]
fn an_inside_out_cell_as_given_has_a_negative_integral() {
    let (options, inverted) = (source().weighted_options(0, 1e-10), shapes::cube(0.0, 1.0).reversed());
    let got = inverted.try_region(SBC_AS_GIVEN).unwrap().rule(&options).all().sum(|_| -1.0);
    assert_relative(&[got], &[cube().rule(&options).all().sum(|_| 1.0)], 2e-10, "two rules");
}
