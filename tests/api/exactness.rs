//! The kernels. `make test` reruns this module under each instruction set.

use crate::support::oracle::Ridge;
use crate::support::wide::exact_sum;
use crate::support::*;

#[test]
fn the_oracle_agrees_with_closed_forms() {
    let frame = Frame { center: vec![0.3, -0.2, 0.1], scale: 1.7 };
    let expected = oracle::box_moments(&[0.5; 3], &[2.0; 3], 9, &frame);
    assert_relative(&oracle::moments(&shapes::cube(0.5, 2.0), 9, &frame), &expected, 1e-15, "cube");
    let u = oracle::moments(&shapes::u(), 1, &Frame::origin(2));
    assert_relative(&u, &[7.0, 10.5, 9.5], 1e-15, "U");
    let cube = shapes::cube(-1.0, 1.0);
    assert_close(Ridge::across(&cube, &[0.0, 1.0, 0.0]).integral(&cube, 20), 8.0 / (1.0 - 400.0));
}

#[test]
fn rules_and_moments_are_exact_at_every_degree() {
    let rng = &mut Rng::with_seed(3);
    for (name, shape) in shapes::assortments() {
        let shape = shape.rotated(rng);
        let (region, frame) = (shape.region(), Frame::of(&shape));
        let expected = oracle::moments(&shape, 21, &frame);
        for degree in 0..=21 {
            assert_moments(&region, degree, &frame, &expected[..n_monomials(shape.dim(), degree)], name);
        }
    }
}

#[test]
fn each_degree_passes_an_integrand_that_the_rule_below_it_fails() {
    let rng = &mut Rng::with_seed(4);
    for shape in [shapes::triangle(), shapes::u(), shapes::tetrahedron(), shapes::u_prism()] {
        let region = shape.region();
        let mut direction = || (0..shape.dim()).map(|_| rng.f64() - 0.5).collect::<Vec<_>>();
        let ridges: Vec<Ridge> = (0..6).map(|_| Ridge::across(&shape, &direction())).collect();
        let mut below: Option<Rule> = None;
        for degree in 0..=21 {
            let expected: Vec<f64> = ridges.iter().map(|ridge| ridge.integral(&shape, degree)).collect();
            let error = |rule: &Rule| {
                let sums: Vec<f64> = ridges.iter().map(|r| rule.all().sum(|x| r.at(degree, x))).collect();
                largest_error(&sums, &expected) / region.measure()
            };
            let rule = region.rule(&Options::degree(degree as i32));
            assert!(error(&rule) <= EXACT, "degree {degree}: {:e} on {shape:?}", error(&rule));
            // One rule may serve two degrees, as a Gauss rule does.
            if let Some(below) = below.filter(|below| below.size() < rule.size()) {
                assert!(error(&below) > 1e3 * EXACT, "degree {degree} is too easy on {shape:?}");
            }
            below = Some(rule);
        }
    }
}

/// In the positive orthant no monomial changes sign, so even the smallest moment has all its digits.
#[test]
fn every_moment_is_relatively_exact_up_to_the_degree_limit() {
    for (shape, degrees) in [(shapes::triangle(), 0..=40), (shapes::tetrahedron(), 0..=22)] {
        let (region, frame) = (shape.region(), Frame::origin(shape.dim()));
        let expected = oracle::moments(&shape, 40, &frame);
        for degree in degrees.chain([31, 40]) {
            let moments = region.moments(degree as i32, None, 1.0).unwrap();
            let expected = &expected[..moments.len()];
            assert_relative(&moments, expected, EXACT, &format!("moments of degree {degree}"));
            let sums = frame.sums(region.rule(&Options::degree(degree as i32)).all(), degree);
            assert_relative(&sums, expected, EXACT, &format!("rule of degree {degree}"));
        }
    }
}

#[test]
fn boxes_are_exact_at_every_degree() {
    for dim in 1..=3 {
        let (low, high) = (&[0.25, 0.0, 1.0][..dim], &[1.5, 0.7, 1.25][..dim]);
        let (region, frame) = (Region::of_box(low, high), Frame::origin(dim));
        for degree in (0..=21).chain([40]) {
            let (expected, what) =
                (oracle::box_moments(low, high, degree, &frame), format!("{dim}D, {degree}"));
            assert_relative(&region.moments(degree as i32, None, 1.0).unwrap(), &expected, EXACT, &what);
            let rule = region.rule(&Options::degree(degree as i32));
            assert_eq!(rule.size(), (degree / 2 + 1).pow(dim as u32), "{what}");
            assert_relative(&frame.sums(rule.all(), degree), &expected, EXACT, &what);
        }
    }
}

#[test]
fn any_number_of_sectors_fills_the_vector_lanes_correctly() {
    let rng = &mut Rng::with_seed(5);
    for n in (3..=36).chain([63, 64, 65, 130, 1000]) {
        let polygon = shapes::regular_polygon(n);
        for shape in [polygon.rotated(rng), shapes::prism(&polygon, 0.0, 1.0).rotated(rng)] {
            assert_exact(&shape.region(), &shape, 1 + n % 6, &format!("{n} sides"));
        }
    }
}

#[test]
fn moments_take_any_center_and_scale() {
    for (name, shape) in shapes::assortments() {
        for (center, scale) in [(-10.0, 1.0), (-1e6, 1e6), (25.0, 1e-3)] {
            let frame = Frame { center: vec![center; shape.dim()], scale };
            let moments = shape.region().moments(8, Some(&frame.center), scale).unwrap();
            assert_relative(&moments, &oracle::moments(&shape, 8, &frame), EXACT, name);
        }
    }
}

#[test]
fn boundary_rules_are_exact_at_every_degree() {
    let rng = &mut Rng::with_seed(6);
    for shape in [shapes::u().rotated(rng), shapes::tetrahedron()] {
        for degree in 0..=21 {
            assert_boundary_exact(&shape.region(), &shape, degree, "boundary");
        }
    }
}

#[test]
fn callbacks_integrate_exactly_for_any_number_of_values() {
    for (name, shape) in shapes::assortments() {
        let frame = Frame::of(&shape);
        let (exponents, expected) = (oracle::exponents(shape.dim(), 5), oracle::moments(&shape, 5, &frame));
        let monomials = pointwise(|x, values| {
            for (value, e) in values.iter_mut().zip(&exponents) {
                *value = (0..x.len())
                    .map(|a| ((x[a] - frame.center[a]) / frame.scale).powi(e[a] as i32))
                    .product();
            }
        });
        for n in [1, 2, 3, 4, 5, 7, 8, 9, 16, 17, expected.len()] {
            let got = shape.region().integrate(Some(&Options::degree(5)), n as i32, &monomials).unwrap();
            assert_within(&got, &expected[..n], EXACT * expected[0], name);
        }
    }
}

#[test]
fn mesh_calls_are_exact_cell_by_cell() {
    for grid in [Grid::assorted(2, 12), Grid::assorted(3, 12), Grid::shaken_block(2, &mut Rng::with_seed(7))]
    {
        let (mesh, cells) = (grid.mesh(), (0..grid.cells.len()).map(|i| grid.cell(i)).collect::<Vec<_>>());
        let frames: Vec<Frame> = cells.iter().map(Frame::of).collect();
        let centers: Vec<f64> = frames.iter().flat_map(|frame| frame.center.clone()).collect();
        let scales: Vec<f64> = frames.iter().map(|frame| frame.scale).collect();
        for degree in 0..=8 {
            let rule = mesh.cell_rules(grid.all(), &Options::degree(degree as i32)).unwrap();
            let moments =
                mesh.moments(grid.dim(), grid.all(), degree as i32, Some(&centers), Some(&scales)).unwrap();
            for (i, row) in moments.chunks(moments.len() / cells.len()).enumerate() {
                let expected = oracle::moments(&cells[i], degree, &frames[i]);
                let (tolerance, what) = (EXACT * expected[0], format!("cell {i}, degree {degree}"));
                assert_within(row, &expected, tolerance, &what);
                assert_within(&frames[i].sums(rule.part(i), degree), &expected, tolerance, &what);
            }
        }
    }
}

#[test]
fn scrambled_agglomerates_give_the_sum_of_their_cubes() {
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let cubes = shapes::random_cubes(2 + seed as i32 % 3, rng);
        let shape = shapes::agglomerate(&cubes);
        let (frame, degree) = (Frame::of(&shape), 2 + seed as usize % 4);
        let one = |c: &[i32; 3]| {
            oracle::box_moments(&c.map(f64::from), &c.map(|x| f64::from(x + 1)), degree, &frame)
        };
        let each: Vec<Vec<f64>> = cubes.iter().map(one).collect();
        let sum: Vec<f64> = (0..each[0].len()).map(|k| exact_sum(each.iter().map(|m| m[k]))).collect();
        assert_moments(&shape.scrambled(rng).region(), degree, &frame, &sum, &format!("{cubes:?}"));
    }
}

#[test]
fn compression_keeps_every_moment() {
    let (rng, mut worst) = (&mut Rng::with_seed(5), Worst::new("compression", EXACT));
    for (name, shape) in shapes::assortments() {
        for degree in (0..=6).chain((shape.dim() == 2).then_some(15)) {
            worst.compressed(&shape.rotated(rng), degree, name);
        }
    }
    let shape = shapes::warped_cube();
    let rule = shape.region().boundary_rule(&Options::compressed(12));
    shape
        .faces
        .iter()
        .enumerate()
        .for_each(|(k, face)| assert_part_exact(rule.part(k), &shape, face, 12, "face"));
}
