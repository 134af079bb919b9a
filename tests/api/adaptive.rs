//! Adaptive integration.

use std::f64::consts::{E, PI, TAU};
use std::ptr::{null, null_mut};
use std::sync::Mutex;
use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

use crate::support::adaptive::{Goal, assert_met, scalar};
use crate::support::truth::composite;
use crate::support::wide::{Wide, exact_sum, wide};
use crate::support::*;

/// Genz's test families on the unit box, with difficulty `a` and shift `u`.
#[derive(Clone, Copy, Debug)]
enum Genz {
    Oscillatory,
    ProductPeak,
    CornerPeak,
    Gaussian,
}

impl Genz {
    fn at(self, a: &[f64], u: &[f64], x: &[f64]) -> f64 {
        let squares = (0..x.len()).map(|i| (a[i] * (x[i] - u[i])).powi(2));
        match self {
            Genz::Oscillatory => (TAU * u[0] + dot(a, x)).cos(),
            Genz::ProductPeak => 1.0 / squares.map(|s| 1.0 + s).product::<f64>(),
            Genz::CornerPeak => (1.0 + dot(a, x)).powi(-(x.len() as i32) - 1),
            Genz::Gaussian => (-squares.sum::<f64>()).exp(),
        }
    }

    fn integral(self, a: &[f64], u: &[f64]) -> f64 {
        let (dim, axes) = (a.len(), a.iter().zip(u));
        match self {
            Genz::Oscillatory => {
                let sincs: f64 = a.iter().map(|a| 2.0 * (a / 2.0).sin() / a).product();
                sincs * (TAU * u[0] + a.iter().sum::<f64>() / 2.0).cos()
            }
            Genz::ProductPeak => axes.map(|(a, u)| ((a * (1.0 - u)).atan() + (a * u).atan()) / a).product(),
            Genz::CornerPeak => {
                let corner = |k: usize| {
                    let sum: Wide = (0..dim).filter(|i| k >> i & 1 == 1).map(|i| wide(a[i])).sum();
                    wide([1.0, -1.0][k.count_ones() as usize % 2]) / (wide(1.0) + sum)
                };
                let divisor: f64 = (0..dim).map(|i| a[i] * (i + 1) as f64).product();
                (0..1 << dim).map(corner).sum::<Wide>().round() / divisor
            }
            Genz::Gaussian => {
                let rule = composite(&(0..=16).map(|i| f64::from(i) / 16.0).collect::<Vec<_>>(), 16);
                axes.map(|(&a, &u)| exact_sum(rule.iter().map(|&(x, w)| w * self.at(&[a], &[u], &[x]))))
                    .product()
            }
        }
    }
}

#[track_caller]
fn try_family(family: Genz, difficulty: f64) {
    let regions = [
        ("interval", Region::unit_box(1), 12, 11),
        ("box 2", Region::unit_box(2), 12, 11),
        ("polygon", shapes::square(0.0, 1.0).region(), 12, 11),
        ("box 3", Region::unit_box(3), 4, 8),
        ("polyhedron", shapes::cube(0.0, 1.0).region(), 4, 7),
        ("box 4", Region::unit_box(4), 2, 5),
    ];
    let mut failures = Vec::new();
    for (name, region, n, digits) in regions {
        let (mut worst, mut counts) = (0.0, Vec::new());
        for seed in 0..rounds(n) {
            let (rng, dim) = (&mut Rng::with_seed(seed), region.dim());
            let [a, u] = [0.1, 0.0].map(|least| (0..dim).map(|_| least + rng.f64()).collect::<Point>());
            let a = step(&[0.0; 4], difficulty * (0.3 + 0.7 * rng.f64()) / a.iter().sum::<f64>(), &a);
            let goal = Goal::relative(10f64.powi(-rng.i32(3..=digits)));
            let estimate = scalar(&region, None, goal, |x| family.at(&a, &u, x));
            let (exact, value, error) = (family.integral(&a, &u), estimate.values[0], estimate.errors[0]);
            // The phase of a cosine has an absolute error, however small the integral is.
            let noise = 2e-15 * if matches!(family, Genz::Oscillatory) { 1.0 } else { exact };
            let share = (value - exact).abs() / (error + noise);
            if !(estimate.outcome.is_ok()
                && share <= 1.0
                && error <= (goal.relative * value.abs()).max(50.0 * noise))
            {
                failures.push(format!("{name}, a {a:?}, u {u:?}, {goal:?}: {estimate:?}, not {exact:e}"));
            }
            worst = share.max(worst);
            counts.push(estimate.evaluations);
        }
        counts.sort_unstable();
        let (median, most) = (counts[counts.len() / 2], counts[counts.len() - 1]);
        println!(
            "{family:?}, {name}: worst error/estimate {worst:.2e}, evaluations median {median}, most {most}"
        );
    }
    assert!(failures.is_empty(), "{} failures:\n{}", failures.len(), failures.join("\n"));
}

#[test]
fn the_estimate_bounds_the_error_of_oscillations() {
    try_family(Genz::Oscillatory, 40.0);
}

#[test]
fn the_estimate_bounds_the_error_of_product_peaks() {
    try_family(Genz::ProductPeak, 25.0);
}

#[test]
fn the_estimate_bounds_the_error_of_corner_peaks() {
    try_family(Genz::CornerPeak, 10.0);
}

#[test]
fn the_estimate_bounds_the_error_of_gaussians() {
    try_family(Genz::Gaussian, 20.0);
}

/// Each lies just beside a place where boxes are halved, so that no node of either half is beyond it. A kink's
/// coefficients can seem to fall faster than they do, which leaves up to 4 times the estimate, as the manual says.
#[test]
fn a_kink_or_a_jump_beside_a_cut_is_not_lost() {
    let goal = Goal::relative(1e-8);
    for (dim, seed) in (1..=3).flat_map(|dim| (0..rounds(20)).map(move |seed| (dim, seed))) {
        let rng = &mut Rng::with_seed(seed);
        let beside = 1e-5 * 100f64.powf(rng.f64()) * if rng.bool() { 1.0 } else { -1.0 };
        let (axis, place) = (rng.usize(..dim), f64::from(rng.i32(1..16)) / 16.0 + beside);
        let kink = scalar(&Region::unit_box(dim), None, goal, |x| (x[axis] - place).abs());
        let jump = scalar(&Region::unit_box(dim), None, goal, |x| f64::from(x[axis] < place));
        for (estimate, exact) in [(kink, 0.5 - place * (1.0 - place)), (jump, place)] {
            assert_eq!(estimate.outcome, Ok(()), "dimension {dim}, seed {seed}");
            assert_within(&estimate.values, &[exact], 4e-8 * exact, &format!("{dim}, seed {seed}"));
        }
    }
}

#[test]
fn each_component_meets_its_own_goal() {
    let peak = |x: &[f64]| Genz::ProductPeak.at(&[30.0; 2], &[0.3, 0.7], x);
    let f = pointwise(|x, out| out.copy_from_slice(&[1e9, 1e-9 * peak(x), (x[0] + x[1]).exp()]));
    let exact = [1e9, 1e-9 * Genz::ProductPeak.integral(&[30.0; 2], &[0.3, 0.7]), (E - 1.0).powi(2)];
    let (region, goal) = (shapes::square(0.0, 1.0).region(), Goal::relative(1e-9));
    let tight = region.adaptive(None, 3, goal, &f);
    assert_met(&tight, &exact, goal, "relative");
    let goal = Goal { absolute: 1e-8, ..goal };
    let loose = region.adaptive(None, 3, goal, &f);
    assert_met(&loose, &exact, goal, "absolute");
    assert!(loose.evaluations < tight.evaluations);
}

#[test]
fn only_points_inside_are_evaluated() {
    let goal = Goal::relative(1e-7);
    for shape in [shapes::u(), shapes::u_prism()] {
        let inside = |x: &[f64]| {
            let within = |k: usize, low: f64, high: f64| x.get(k).is_none_or(|&x| low < x && x < high);
            let solid = within(1, 0.0, 1.0) || x[0] < 1.0 || x[0] > 2.0;
            solid && within(0, 0.0, 3.0) && within(1, 0.0, 3.0) && within(2, 0.0, 1.0)
        };
        let f = |x: &[f64]| if inside(x) { (4.0 * x[0]).exp() } else { f64::NAN };
        let exact = (3.0 * (E.powi(12) - 1.0) - 2.0 * (E.powi(8) - E.powi(4))) / 4.0;
        assert_met(&scalar(&shape.region(), None, goal, f), &[exact], goal, "U");
    }
    let f = |x: &[f64]| if norm(x) < 1.0 { (3.0 * x[2]).exp() } else { f64::NAN };
    let exact = 4.0 * PI * (3.0 * 3f64.cosh() - 3f64.sinh()) / 27.0;
    assert_met(&scalar(&bodies::ball(3).region(), None, goal, f), &[exact], goal, "ball");
}

#[test]
fn every_kind_of_region_is_taken() {
    let goal = Goal::relative(1e-9);
    for (name, body, measure) in bodies::assortment() {
        assert_met(&scalar(&body.region(), None, goal, |_| 1.0), &[measure], goal, name);
    }
    for (name, shape) in shapes::assortments() {
        let ridge = oracle::Ridge::across(&shape, &[0.5, 0.3, 0.8][..shape.dim()]);
        let exact = ridge.integral(&shape, 14) + 2.0 * ridge.integral(&shape, 0);
        assert_met(&scalar(&shape.region(), None, goal, |x| 2.0 + ridge.at(14, x)), &[exact], goal, name);
    }
    let exponential = |x: &[f64]| x.iter().sum::<f64>().exp();
    for (body, exact) in
        [(bodies::pillow(), bodies::EXP_OVER_PILLOW), (bodies::torus(), bodies::EXP_OVER_TORUS)]
    {
        assert_met(&scalar(&body.region(), None, goal, exponential), &[exact], goal, "exp");
    }
    let cube = polytope::Polytope::aligned_box(&[0.0; 4], &[1.0; 4]).by_facets();
    assert_met(&scalar(&cube, None, goal, exponential), &[(E - 1.0).powi(4)], goal, "polytope");
    let flat = Region::of_box(&[0.0; 2], &[1.0, 0.0]);
    assert_met(&flat.adaptive(None, 1, goal, &|_| 1), &[0.0], goal, "zero measure");
}

#[test]
fn a_zero_integral_ends_promptly() {
    let aligned = Region::of_box(&[-1.0; 3], &[1.0; 3]);
    for region in [aligned, shapes::cube(-1.0, 1.0).region()] {
        for slope in [1.0, 0.0] {
            let estimate = scalar(&region, None, Goal::relative(1e-10), |x| slope * x[0]);
            println!("zero integral: {} evaluations", estimate.evaluations);
            assert_eq!(estimate.outcome, Ok(()));
            assert!(estimate.values[0].abs() <= 1e-14 && estimate.errors[0] <= 1e-13, "{estimate:?}");
            assert!(estimate.evaluations <= 10_000, "{estimate:?}");
        }
    }
}

#[test]
fn a_zero_integral_ends_promptly_far_from_the_origin() {
    for low in [100.0, 1000.0] {
        let estimate = scalar(&shapes::cube(low, low + 1.0).region(), None, Goal::relative(1e-10), |x| {
            x[0] - (low + 0.5)
        });
        assert_eq!(estimate.outcome, Ok(()));
        assert!(
            estimate.values[0].abs() <= low * f64::EPSILON && estimate.evaluations <= 10_000,
            "{estimate:?}"
        );
    }
}

#[test]
fn a_nan_is_reported_at_once_with_its_point() {
    for bad in [f64::NAN, f64::INFINITY] {
        let blocks = Mutex::new(Vec::new());
        let f = |block: Block| {
            let beyond: Vec<Point> = block.points.chunks(3).filter(|x| x[0] > 0.5).map(Vec::from).collect();
            blocks.lock().unwrap().extend((!beyond.is_empty()).then_some(beyond));
            pointwise(|x, out| out[0] = if x[0] > 0.5 { bad } else { 1.0 })(block)
        };
        let estimate = shapes::cube(0.0, 1.0).region().adaptive(None, 1, Goal::relative(1e-8), &f);
        assert!(estimate.values[0].is_nan() && estimate.errors[0].is_nan(), "a failure writes nothing");
        let (failure, blocks) = (refused(estimate.outcome, SBC_ERR_CALLBACK), blocks.into_inner().unwrap());
        assert_eq!(blocks.len(), 1);
        assert!(blocks[0].iter().any(|x| failure.says_point(x)), "{}", failure.message);
    }
}

#[test]
fn a_callback_may_stop_the_refinement() {
    let calls = AtomicI64::new(0);
    let f = |block: Block| {
        assert_eq!(block.cell, -1);
        pointwise(|x, out| out[0] = (x[0] - 0.3).abs().sqrt())(block);
        if calls.fetch_add(1, Relaxed) == 2 { 42 } else { 0 }
    };
    refused(Region::unit_box(2).adaptive(None, 1, Goal::relative(1e-12), &f).outcome, SBC_ERR_CALLBACK)
        .naming(&["42"]);
    assert_eq!(calls.into_inner(), 3);
}

#[test]
fn the_best_result_comes_back_when_the_budget_ends() {
    let (a, u, mut errors) = ([200.0; 2], [0.3, 0.7], Vec::new());
    for budget in [3_000, 30_000] {
        let (count, goal) = (AtomicI64::new(0), Goal { budget, ..Goal::relative(1e-13) });
        let estimate = scalar(&shapes::square(0.0, 1.0).region(), None, goal, |x| {
            count.fetch_add(1, Relaxed);
            Genz::ProductPeak.at(&a, &u, x)
        });
        assert_eq!(estimate.evaluations, count.into_inner());
        assert!(estimate.evaluations <= budget, "{estimate:?}");
        assert_within(&estimate.values, &[Genz::ProductPeak.integral(&a, &u)], estimate.errors[0], "best");
        errors.push(estimate.errors[0]);
        refused(estimate.outcome, SBC_ERR_TOLERANCE);
    }
    assert!(errors[1] < errors[0] / 10.0, "{errors:?}");
}

#[test]
fn the_callback_may_integrate_adaptively_itself() {
    let (line, goal) = (Region::unit_box(1), Goal::relative(1e-10));
    let inner =
        |x: &[f64]| scalar(&line, None, Goal::relative(1e-13), |y| (5.0 * x[0] + y[0]).exp()).values[0];
    assert_met(&scalar(&line, None, goal, inner), &[(E - 1.0) * (E.powi(5) - 1.0) / 5.0], goal, "nested");
}

#[test]
fn bad_arguments_are_refused_and_two_outputs_are_optional() {
    let (region, goal, ones) = (Region::unit_box(2), Goal::relative(1e-6), pointwise(|_, out| out.fill(1.0)));
    let rows = [
        (Goal { relative: -1e-6, ..goal }, "rel_tol"),
        (Goal { relative: f64::NAN, ..goal }, "rel_tol"),
        (Goal { absolute: -1.0, ..goal }, "abs_tol"),
        (Goal { absolute: f64::NAN, ..goal }, "abs_tol"),
        (Goal { budget: -1, ..goal }, "max_evaluations"),
    ];
    for (goal, culprit) in rows {
        refused(region.adaptive(None, 1, goal, &ones).outcome, SBC_ERR_ARGUMENT).naming(&[culprit]);
    }
    refused(region.adaptive(None, -1, goal, &ones).outcome, SBC_ERR_ARGUMENT).naming(&["n_values"]);
    refused(Region::new().adaptive(None, 1, goal, &ones).outcome, SBC_ERR_ARGUMENT);
    let (f, mut area): (Integrand, _) = (&ones, 0.0);
    let call = |region, callback, result| {
        let (error, count) = (null_mut(), null_mut());
        outcome(unsafe {
            sbc_integrate_adaptive(
                region,
                null(),
                callback,
                user(&f),
                1,
                1e-6,
                0.0,
                100_000,
                result,
                error,
                count,
            )
        })
    };
    refused(call(null(), Some(trampoline), &raw mut area), SBC_ERR_ARGUMENT);
    refused(call(region.0, None, &raw mut area), SBC_ERR_ARGUMENT);
    refused(call(region.0, Some(trampoline), null_mut()), SBC_ERR_ARGUMENT);
    call(region.0, Some(trampoline), &raw mut area).unwrap();
    assert_close(area, 1.0);
}
