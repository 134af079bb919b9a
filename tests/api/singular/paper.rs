//! The paper's singular tensor rules, with exactly its orders.

use crate::support::*;

const JACOBI: (i32, f64) = (SBC_RADIAL_JACOBI, 1.0);
const STANDARD: (i32, f64) = (SBC_RADIAL_LEGENDRE, 1.0);
const GENERALISED: (i32, f64) = (SBC_RADIAL_LEGENDRE, 0.0);

fn tensor(set: &Singularity, orders: &[i32], (family, alpha): (i32, f64), transfer: bool) -> Options {
    let mut options = set.options(2, 1e-10);
    options.set_orders(orders).unwrap();
    options.set_radial(family, alpha).unwrap();
    options.set_transfer(transfer.into()).unwrap();
    options
}

/// The first orders up to `most` whose errors are below 1e-8 and 1e-12.
fn thresholds(most: i32, error: impl Fn(i32) -> f64) -> [Option<i32>; 2] {
    let errors: Vec<f64> = (1..=most).map(error).collect();
    [1e-8, 1e-12].map(|bound| errors.iter().position(|error| error.abs() < bound).map(|k| k as i32 + 1))
}

fn vertical_line(x: f64, beta: f64) -> Singularity {
    Singularity::new(&[x, 0.0, 0.0], &[&[0.0, 0.0, 1.0]], beta)
}

#[test]
fn a_point_in_the_pillow() {
    let region = bodies::pillow().region();
    let rows = [
        (0.5, 11.7889127387296, [10, 15]),
        (1.0, 12.2627376229496, [11, 16]),
        (1.5, 13.6944966261074, [11, 17]),
        (2.0, 17.3198797121461, [12, 17]),
        (2.5, 29.4050585117010, [12, 18]),
    ];
    for (beta, exact, orders) in rows {
        let set = Singularity::at(&[0.0; 3], beta);
        let error = |orders: &[i32], radial| {
            let rule = region.rule(&tensor(&set, orders, radial, false));
            assert_eq!(rule.size() as i32, 6 * orders.iter().product::<i32>());
            rule.all().sum(|x| norm(x).powf(-beta)) / exact - 1.0
        };
        let expected = orders.map(Some);
        assert_eq!(thresholds(18, |n| error(&[n; 3], JACOBI)), expected, "Jacobi, beta {beta}");
        assert_eq!(thresholds(18, |n| error(&[1, n, n], JACOBI)), expected, "one radial point, beta {beta}");
        assert_eq!(thresholds(18, |n| error(&[n; 3], GENERALISED)), expected, "generalised, beta {beta}");
        if beta.fract() == 0.0 {
            assert_eq!(thresholds(18, |n| error(&[1, n, n], STANDARD)), expected, "standard, beta {beta}");
        } else {
            assert_eq!(thresholds(16, |n| error(&[n; 3], STANDARD)), [None; 2], "standard, beta {beta}");
        }
    }
}

#[test]
fn a_line_through_the_middle_of_a_cube() {
    let region = shapes::cube(-1.0, 1.0).region();
    let rows = [
        (0.5, 9.99989067463398, [9, 14]),
        (1.0, 14.1019773923127, [10, 15]),
        (1.5, 26.5886789177900, [10, 16]),
    ];
    for (beta, exact, orders) in rows {
        let set = vertical_line(0.0, beta);
        for radial in [JACOBI, GENERALISED, STANDARD] {
            let error = |n: i32| {
                let rule = region.rule(&tensor(&set, &[n], radial, false));
                assert_eq!(rule.size() as i32, 8 * n.pow(3), "two triangles for each of four sides");
                rule.all().sum(set.kernel()) / exact - 1.0
            };
            let expected = if radial == STANDARD && beta != 1.0 { [None; 2] } else { orders.map(Some) };
            assert_eq!(thresholds(16, error), expected, "beta {beta}, radial rule {radial:?}");
        }
    }
}

#[test]
fn a_line_near_a_face_needs_the_transfer() {
    for (d, exact, untransferred) in [(1e-2, 9.85687620021255, 2.7e-3), (1e-4, 9.62840540701112, 1.3e-4)] {
        let set = vertical_line(1.0 - d, 1.0);
        let region = shapes::cube(-1.0, 1.0).region();
        let sum = |transfer| region.rule(&tensor(&set, &[12], JACOBI, transfer)).all().sum(set.kernel());
        assert_relative(&[sum(true)], &[exact], 1e-12, "transferred");
        let error = (sum(false) / exact - 1.0).abs();
        assert_relative(&[error], &[untransferred], 0.04, "the error without the transfer, to two digits");
    }
}

#[test]
fn a_point_near_a_face_needs_the_transfer() {
    let rows = [
        (1.0, 0.6435790190775915, [7, 11]),
        (0.1, 0.026056777746883676, [13, 25]),
        (0.01, 4.8644803141860025e-4, [16, 30]),
        (1e-4, 9.464712978168674e-8, [4, 28]),
    ];
    let set = Singularity::at(&[0.0; 3], 1.0);
    for (d, exact, orders) in rows {
        let y = f64::sqrt(4.0 - d * d);
        let corners = [[0.0; 3], [0.0, 0.0, d], [d, -y, d], [d, y, d]];
        let region = shapes::tetrahedron_of(corners).region();
        let error = |n: i32, transfer: bool| {
            let rule = region.rule(&tensor(&set, &[1, 720, n], JACOBI, transfer));
            assert_eq!(rule.size() as i32, 720 * n, "one sector");
            rule.all().sum(|x| 1.0 / norm(x)) - exact
        };
        assert_eq!(thresholds(30, |n| error(n, true)), orders.map(Some), "d = {d}");
        let plain = if d == 1.0 { [Some(11), Some(16)] } else { [None; 2] };
        assert_eq!(thresholds(30, |n| error(n, false)), plain, "d = {d}, without the transfer");
    }
}

#[test]
fn in_two_dimensions_the_transfer_cancels_one_over_r() {
    let set = Singularity::at(&[0.3, 1e-6], 1.0);
    let quadrant = |a: f64, b: f64| a * (b / a).asinh() + b * (a / b).asinh();
    let exact: f64 = [0.3, 0.7].iter().map(|&a| quadrant(a, 1e-6) + quadrant(a, 1.0 - 1e-6)).sum();
    let rule = shapes::square(0.0, 1.0).region().rule(&tensor(&set, &[1], JACOBI, true));
    assert_eq!(rule.size(), 4);
    assert_relative(&[rule.all().sum(set.kernel())], &[exact], 1e-13, "one point for each edge");
}

#[test]
fn line_and_plane_collapse_are_exact_for_polynomials() {
    for (name, shape) in shapes::assortments() {
        let (dim, frame) = (shape.dim(), Frame::of(&shape));
        let expected = oracle::moments(&shape, 5, &frame);
        let directions = [&[0.3, 1.0, -0.2][..dim], &[1.0, 0.1, 0.4][..dim]];
        for set_dim in 0..dim {
            let set = Singularity::new(&[0.4, 0.5, 0.6][..dim], &directions[..set_dim], 0.0);
            for radial in [JACOBI, STANDARD] {
                let got = frame.sums(shape.region().rule(&tensor(&set, &[4], radial, false)).all(), 5);
                assert_within(&got, &expected, EXACT * expected[0], &format!("{name}, {set:?}"));
            }
        }
    }
}

#[test]
fn the_generalised_rule_puts_its_points_at_powers_of_gauss_points() {
    let region = shapes::polygon(&[[0.0, 0.0], [1.0, -1.0], [1.0, 1.0]]).region();
    // Alpha 0 picks the least integer for which alpha (2 - beta) is whole.
    for (beta, alpha, meant) in
        [(0.5, 2.5, 2.5), (0.5, 0.0, 2.0), (1.0, 0.0, 1.0), (4.0 / 3.0, 0.0, 3.0), (0.3, 0.0, 10.0)]
    {
        let mut options =
            tensor(&Singularity::at(&[0.0; 2], beta), &[3, 1], (SBC_RADIAL_LEGENDRE, alpha), false);
        for in_weights in [0, 1] {
            options.set_kernel_in_weights(in_weights).unwrap();
            let mut got: Vec<_> = region.rule(&options).all().iter().map(|(x, w)| [x[0], w]).collect();
            got.sort_by(|a, b| a[0].total_cmp(&b[0]));
            let power = meant * (2.0 - f64::from(in_weights) * beta) - 1.0;
            let point = |(xi, w): (f64, f64)| [xi.powf(meant), 2.0 * meant * w * xi.powf(power)];
            let expected: Vec<_> = oracle::gauss(3).into_iter().flat_map(point).collect();
            assert_relative(&got.concat(), &expected, 1e-13, &format!("beta {beta}, alpha {alpha}"));
        }
    }
}

#[test]
fn a_jacobi_rule_in_xi_is_exact_for_powers_of_xi() {
    let region = shapes::polygon(&[[0.0, 0.0], [1.0, -1.0], [1.0, 1.0]]).region();
    let rule =
        region.rule(&tensor(&Singularity::at(&[0.0; 2], 0.7), &[3, 1], (SBC_RADIAL_JACOBI, 1.5), false));
    for power in (0..6).map(|k| f64::from(k) / 1.5 - 0.7) {
        assert_close(rule.all().sum(|x| x[0].powf(power)), 2.0 / (power + 2.0));
    }
}
