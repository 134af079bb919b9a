//! Rules whose degree bounds each exponent.

use crate::support::cut::Plane;
use crate::support::scheme::*;
use crate::support::*;

/// Of the moments to the total degree dim times `degree`, those of the tensor space.
fn of_tensor_space(moments: Vec<f64>, dim: usize, degree: usize) -> Vec<f64> {
    let all = moments.into_iter().zip(oracle::exponents(dim, dim * degree));
    all.filter(|(_, exponents)| exponents.iter().all(|&e| e <= degree)).map(|(moment, _)| moment).collect()
}

#[test]
fn cut_cubes_and_squares_in_every_scheme() {
    let (rng, mut worst) = (&mut Rng::with_seed(1), Worst::new("tensor rules", COMPRESSED));
    for round in 0..rounds(20) as usize {
        let whole = if round % 2 == 0 { shapes::cube(-1.0, 1.0) } else { shapes::square(-1.0, 1.0) };
        let (dim, degree, plane) = (whole.dim(), round % 5, Plane::across(&whole, rng));
        let ([side, _], shape, frame) =
            (whole.region().split(&plane), plane.clip(&whole), Frame::origin(dim));
        let expected = of_tensor_space(oracle::moments(&shape, dim * degree, &frame), dim, degree);
        for scheme in SBC_SCHEME_DEFAULT..=SBC_SCHEME_FEWEST {
            let rule = side.rule(&Options::scheme(scheme, degree).in_tensor_space());
            let got = of_tensor_space(frame.sums(rule.all(), dim * degree), dim, degree);
            worst.compare(&got, &expected, expected[0], &format!("round {round}, scheme {scheme}"));
            assert_positive_inside(rule.all(), &shape, "side");
            assert!(scheme < SBC_SCHEME_COMPRESSED || rule.size() <= expected.len());
        }
    }
}

#[test]
fn a_boundary_takes_the_total_degree() {
    let region = shapes::u_prism().rotated(&mut Rng::with_seed(2)).region();
    for scheme in SBC_SCHEME_DEFAULT..=SBC_SCHEME_FEWEST {
        let rules = [Options::scheme(scheme, 2).in_tensor_space(), Options::scheme(scheme, 6)];
        let [tensor, total] = rules.map(|options| region.boundary_rule(&options));
        assert_eq!(tensor.all(), total.all());
    }
}

#[test]
fn a_singular_measure_keeps_its_tensor_moments() {
    let (set, cube, frame) = (Singularity::at(&[0.3, 0.4, 0.0], 1.0), Region::unit_box(3), Frame::origin(3));
    let sums = |rule: &Rule| of_tensor_space(frame.sums(rule.all(), 6), 3, 2);
    let expected = sums(&cube.rule(&set.weighted_options(6, 1e-11)));
    for scheme in [SBC_SCHEME_DEFAULT, SBC_SCHEME_COMPRESSED] {
        let mut options = set.weighted_options(2, 1e-9).in_tensor_space();
        options.set_scheme(scheme).unwrap();
        let rule = cube.rule(&options);
        assert_relative(&sums(&rule), &expected, 1e-9, "1/r");
        assert!(scheme == SBC_SCHEME_DEFAULT || rule.size() <= 27);
    }
}

#[test]
fn the_total_degree_is_limited() {
    let build = |dim| Region::unit_box(dim).try_rule(&Options::degree(14).in_tensor_space());
    build(2).unwrap();
    refused(build(3), SBC_ERR_LIMIT).naming(&["tensor", "14", "40"]);
    refused(outcome(unsafe { sbc_options_set_space(Options::new().0, 2) }), SBC_ERR_ARGUMENT)
        .naming(&["space 2"]);
}
