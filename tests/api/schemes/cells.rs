//! Volume rules on polygons and polyhedra.

use crate::support::cut::Plane;
use crate::support::scheme::*;
use crate::support::*;

#[test]
fn the_positive_scheme_is_positive_interior_and_exact() {
    let (rng, mut worst) = (&mut Rng::with_seed(1), Worst::new("positive rules", EXACT));
    let mut cells = shapes::assortments();
    cells.extend([("sieve", shapes::sieve(3)), ("spiral", shapes::spiral(3))]);
    cells.push(("spiral prism", shapes::prism(&shapes::spiral(2), 0.0, 1.0)));
    cells.extend((0..6).map(|_| ("cubes", shapes::agglomerate(&shapes::random_cubes(3, rng)))));
    for (name, shape) in cells {
        for (shape, degree) in [(shape.rotated(rng), 2), (shape, 3)] {
            let (rule, frame) =
                (shape.scrambled(rng).region().rule(&Options::positive(degree)), Frame::of(&shape));
            assert_positive_inside(rule.all(), &shape, name);
            let expected = oracle::moments(&shape, degree, &frame);
            worst.compare(&frame.sums(rule.all(), degree), &expected, expected[0], name);
        }
    }
}

#[test]
fn an_integrand_that_exists_only_inside_u() {
    for shape in [shapes::u(), shapes::u_prism()] {
        let f = pointwise(|x, value| value[0] = if shape.contains(x) { 1.0 } else { f64::NAN });
        for options in (0..6).flat_map(|degree| [Options::positive(degree), Options::compressed(degree)]) {
            assert_relative(&shape.region().integrate(Some(&options), 1, &f).unwrap(), &[7.0], EXACT, "U");
        }
    }
}

#[test]
fn spirals_and_their_prisms() {
    let (rng, mut worst) = (&mut Rng::with_seed(2), Worst::new("spirals", COMPRESSED));
    for degree in 0..=10 {
        worst.compressed(&shapes::spiral(1 + degree % 5).rotated(rng), degree, "spiral");
        worst.compressed(
            &shapes::prism(&shapes::spiral(2 + degree % 2), 0.0, 1.0).rotated(rng),
            degree,
            "prism",
        );
    }
}

#[test]
fn rotated_agglomerates() {
    let mut worst = Worst::new("compressed agglomerates", COMPRESSED);
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let mut shape = shapes::agglomerate(&shapes::random_cubes(3 + i32::from(seed % 8 == 7), rng));
        if seed % 3 == 1 {
            shape = shapes::with_hanging_nodes(&shape, rng).unmerged();
        }
        let degree = if seed <= 10 { seed } else { seed % 4 };
        worst.compressed(&shape.rotated(rng), degree as usize, &format!("seed {seed}"));
    }
}

#[test]
fn prisms_with_narrow_faces() {
    let mut worst = Worst::new("prisms with narrow faces", COMPRESSED);
    for seed in 0..rounds(400) {
        let rng = &mut Rng::with_seed(seed);
        let base = shapes::nicked_polygon(10f64.powi(-rng.i32(4..=12)), rng);
        worst.compressed(&shapes::prism(&base, 0.0, 1.0).rotated(rng), 1, &format!("seed {seed}"));
    }
}

#[test]
fn nonconvex_prisms_rounded_to_six_digits() {
    let mut worst = Worst::new("rounded prisms", COMPRESSED);
    // The oracle's fans are the faces only if they do not fold, which the stubby L's do not.
    let l = shapes::lattice_polygon(&[0, 0, 3, 0, 3, 2, 2, 2, 2, 3, 0, 3]);
    let mut u = shapes::u_prism();
    let ends = [[0, 1, 4, 5], [1, 2, 3, 4], [0, 5, 6, 7]];
    u.faces.splice(
        ..2,
        ends.iter().flat_map(|f| [f.iter().rev().copied().collect(), f.map(|i| i + 8).to_vec()]),
    );
    for seed in 0..30 {
        let degree = if seed <= 10 { seed } else { seed % 4 } as usize;
        let round = |shape: &Shape| {
            shape
                .rotated(&mut Rng::with_seed(seed))
                .mapped(|p| p.iter().map(|x| (x * 1e6).round() / 1e6).collect())
        };
        worst.compressed(&round(&shapes::prism(&l, 0.0, 1.0)), degree.min(4), &format!("L, seed {seed}"));
        worst.compressed(&round(&u), degree, &format!("U, seed {seed}"));

        // Whole, the U's ends fold, and its own moments define it.
        let (region, frame) = (round(&shapes::u_prism()).region(), Frame::of(&round(&u)));
        let (rule, what) = (region.rule(&Options::compressed(degree)), format!("whole U, seed {seed}"));
        assert_few_and_positive(rule.all(), n_monomials(3, degree), &what);
        assert_positive_inside(rule.all(), &round(&u), &what);
        let expected = region.moments(degree as i32, Some(&frame.center), frame.scale).unwrap();
        worst.compare(&frame.sums(rule.all(), degree), &expected, 7.0, &what);
    }
}

#[test]
fn cut_sides() {
    let (rng, mut worst) = (&mut Rng::with_seed(3), Worst::new("compressed sides", COMPRESSED));
    for degree in 0..=10 {
        for shape in [shapes::sieve(2), [shapes::u_prism(), shapes::warped_cube()][degree % 2].clone()] {
            let plane = Plane::across(&shape, rng);
            let rule = shape.region().split(&plane)[0].rule(&Options::compressed(degree));
            worst.compressed_samples(rule.all(), &plane.clip(&shape), degree, &format!("{plane:?}"));
        }
    }
}

#[test]
fn a_needle_is_exact_in_its_own_coordinates() {
    const HALF: [f64; 3] = [0.5, 0.5e-3, 0.5e-5];
    // A coordinate's rounding, as a share of the thickness, once for each degree.
    let mut worst = Worst::new("needles", 8.0 * f64::EPSILON * HALF[0] / HALF[2]);
    let frame = Frame::origin(3);
    let volume: f64 = HALF.iter().product();
    for (seed, base) in (0..6)
        .zip([shapes::cube(-1.0, 1.0), shapes::u_prism().scaled(2.0 / 3.0).moved(&[-1.0; 3])].iter().cycle())
    {
        let mut shape = base.mapped(|p| (0..3).map(|a| p[a] * HALF[a]).collect());
        shape.points.extend((0..3).map(|a| polytope::axis(3, a, 1.0 / HALF[a])));
        shape = shape.rotated(&mut Rng::with_seed(seed));
        let axes = shape.points.split_off(base.points.len());
        let rule = shape.region().rule(&Options::compressed(8));
        let points: Vec<f64> =
            rule.all().iter().flat_map(|(x, _)| axes.iter().map(|axis| dot(axis, x))).collect();
        let (local, what) = (Samples { points: &points, ..rule.all() }, format!("seed {seed}"));
        assert_few_and_positive(local, 165, &what);
        assert_positive_inside(local, base, &what);
        let expected: Vec<f64> = oracle::moments(base, 8, &frame).iter().map(|m| m * volume).collect();
        worst.compare(&frame.sums(local, 8), &expected, expected[0], &what);
    }
}

#[test]
fn far_tiny_and_huge_cells() {
    let mut worst = Worst::new("placed cells", COMPRESSED);
    for shape in [shapes::u(), shapes::u_prism()] {
        for (scale, shift) in [(2f64.powi(-100), 0.0), (2f64.powi(100), 0.0), (1.0, 1024.0)] {
            let rule = shape.scaled(scale).moved(&[shift; 3]).region().rule(&Options::compressed(4));
            let points: Vec<f64> = rule.all().points.iter().map(|x| (x - shift) / scale).collect();
            let weights: Vec<f64> =
                rule.all().weights.iter().map(|w| w / scale.powi(shape.dim() as i32)).collect();
            let back = Samples { points: &points, weights: &weights, ..rule.all() };
            worst.compressed_samples(back, &shape, 4, &format!("scale {scale:e}, shift {shift}"));
        }
    }
}

#[test]
fn pieces_far_from_zero_are_as_exact_as_the_fan() {
    let (rng, mut worst) = (&mut Rng::with_seed(3), Worst::new("far pieces", 5e-13));
    for shape in [shapes::sieve(2), shapes::u_prism(), shapes::agglomerate(&shapes::random_cubes(3, rng))] {
        for _ in 0..20 {
            let far = shape.rotated(rng).moved(&[3000.0, -2000.0, 1000.0]);
            let (region, frame) = (far.region(), Frame::of(&far));
            let expected = region.moments(1, Some(&frame.center), frame.scale).unwrap();
            worst.compare(
                &frame.sums(region.rule(&Options::positive(4)).all(), 1),
                &expected,
                expected[0],
                "far",
            );
        }
    }
}
