//! Exponents, face frames and signs.

use std::ptr::null_mut;

use crate::support::*;

fn face(loop_: &[Point]) -> Outcome<(Region, Vec<Point>)> {
    let (mut frame, n) = ([f64::NAN; 12], loop_.len() as i32);
    let set = |region: &mut Region| {
        outcome(unsafe { sbc_region_set_face(region.0, n, loop_.concat().as_ptr(), frame.as_mut_ptr()) })
    };
    Region::with(set).map(|region| (region, frame.chunks(3).map(<[f64]>::to_vec).collect()))
}

#[track_caller]
fn assert_right_handed(frame: &[Point]) {
    let [_, a, b, n] = frame else { unreachable!() };

    assert_within(&[norm(a), norm(b), dot(a, b)], &[1.0, 1.0, 0.0], 2e-15, "axes");
    assert_within(&cross(a, b), n, 2e-15, "normal");
}

fn random_loop(rng: &mut Rng, warp: f64) -> Vec<Point> {
    let base = if rng.bool() {
        shapes::random_star(2, rng)
    } else {
        [shapes::u(), shapes::square(0.0, 1.0)][rng.usize(..2)].clone()
    };
    let lifted = base.mapped(|p| vec![p[0], p[1], warp * rng.f64()]).rotated(rng).moved(&[3.0, -2.0, 1.0]);
    lifted.faces[0].iter().map(|&k| lifted.points[k].clone()).collect()
}

#[test]
fn exponents_invert_the_index() {
    for (dim, degree) in [(1, 40), (2, 9), (3, 6), (8, 3), (4, 0)] {
        let mut got = vec![-1; dim * n_monomials(dim, degree)];
        outcome(unsafe { sbc_monomial_exponents(dim as i32, degree as i32, got.as_mut_ptr()) }).unwrap();
        assert!(got.iter().map(|&e| e as usize).eq(oracle::exponents(dim, degree).concat()));
    }
    refused(outcome(unsafe { sbc_monomial_exponents(8, 40, &mut 0) }), SBC_ERR_LIMIT);
}

#[test]
fn a_face_has_the_integrals_of_its_polygon_in_space() {
    let rng = &mut Rng::with_seed(1);
    for _ in 0..rounds(100) {
        let points = random_loop(rng, 0.0);
        let (region, frame) = face(&points).unwrap();
        assert_right_handed(&frame);
        assert_within(&region.geometry().unwrap().centroid, &[0.0; 2], 1e-14, "centroid");
        let rule = region.rule(&Options::positive(3));
        let lifted: Vec<f64> = rule
            .all()
            .iter()
            .flat_map(|(x, _)| step(&step(&frame[0], x[0], &frame[1]), x[1], &frame[2]))
            .collect();
        let normals = frame[3].repeat(rule.size());
        let samples = Samples { dim: 3, points: &lifted, weights: rule.all().weights, normals: &normals };
        let shape = Shape { faces: vec![(0..points.len()).collect()], points };
        assert_part_exact(samples, &shape, &shape.faces[0], 3, "face");

        let edges = region.boundary_rule(&Options::degree(1));
        for (k, x) in shape.points.iter().enumerate() {
            let length = norm(&step(x, -1.0, &shape.points[(k + 1) % shape.points.len()]));
            assert_within(edges.part(k).weights, &[length], 1e-14, "edge");
        }
    }
}

#[test]
fn the_listing_of_a_loop_changes_no_bit_of_its_centroid_or_first_axis() {
    let rng = &mut Rng::with_seed(2);
    for round in 0..rounds(100) {
        let mut points = random_loop(rng, 0.05 * (round % 2) as f64);
        let (frame, middle) = (face(&points).unwrap().1, average(points.iter()));
        assert!(dot(&step(&frame[0], -1.0, &middle), &frame[3]).abs() < 1e-14);
        for turn in 1..=points.len() {
            points.rotate_left(turn);
            points.reverse();
            let closed = [&points[..], &points[..turn % 2]].concat();
            let other = face(&closed).unwrap().1;
            assert_right_handed(&other);
            assert_eq!(bits(&other[..2].concat()), bits(&frame[..2].concat()));
            assert_close(dot(&other[3], &frame[3]), if turn % 2 == 1 { -1.0 } else { 1.0 });
        }
    }
}

#[test]
fn faces_without_area_and_faces_that_cross() {
    let along = |t: f64| step(&[0.1, 0.7, 5.3], t, &[0.3, -0.9, 0.7]);
    for points in [[0.0, 0.3, 1.0, 0.6].map(along), [0.5; 4].map(along)] {
        let (region, frame) = face(&points).unwrap();
        assert_right_handed(&frame);
        assert_within(&frame[0], &average(points.iter()), 2e-15, "centroid");
        assert_eq!((region.measure(), region.rule(&Options::new()).size()), (0.0, 0));
    }
    let thin = [[0.0, 0.0], [1.0, 0.0], [1.0, 1e-20], [0.0, 1e-20]].map(|[x, z]| vec![x, 2.0, z]);
    assert_close(face(&thin).unwrap().0.measure(), 1e-20);
    let bow_tie = [[0.0, 0.0], [1.0, 1.0], [1.0, 0.0], [0.0, 1.0]].map(|[x, y]| vec![x, y, x]);
    refused(face(&bow_tie), SBC_ERR_GEOMETRY).naming(&["crosses"]);
    refused(face(&thin[..2]), SBC_ERR_ARGUMENT).naming(&["2 vertices"]);
    Region::with(|region| {
        outcome(unsafe { sbc_region_set_face(region.0, 4, thin.concat().as_ptr(), null_mut()) })
    })
    .unwrap();
}

#[test]
fn signs_tell_which_faces_were_turned() {
    let rng = &mut Rng::with_seed(3);
    for mut grid in [Grid::assorted(3, 30), Grid::shaken_block(3, rng)] {
        for face in 0..grid.faces.len() {
            if rng.bool() {
                grid.faces[face].reverse();
                grid.cells
                    .iter_mut()
                    .flatten()
                    .filter(|k| k.unsigned_abs() as usize == face + 1)
                    .for_each(|k| *k = -*k);
            }
        }
        let expected: Vec<i32> = grid.cells.concat().iter().map(|k| k.signum()).collect();
        for flags in [SBC_ZERO_BASED, SBC_ONE_BASED, SBC_ONE_BASED | SBC_AS_GIVEN] {
            let (mut copy, base) = (Mesh::new(), flags & SBC_ONE_BASED);
            copy.copy_from(&grid.try_mesh(flags).unwrap()).unwrap();
            assert_eq!(copy.signs((base, grid.all().1)), expected);
            assert_eq!(copy.signs((base + 1, 1)), expected[grid.cells[0].len()..][..grid.cells[1].len()]);
        }
    }
}

#[test]
fn parts_without_measure_and_skipped_cells_have_no_sign() {
    let mut repeated = shapes::square(0.0, 1.0);
    repeated.faces[0].insert(1, 1);
    let grid = Grid::of([shapes::triangle().reversed(), shapes::bow_tie(), repeated]);
    let mesh = grid.try_mesh(SBC_ZERO_BASED | SBC_SKIP_BAD).unwrap();
    assert_eq!(mesh.signs(grid.all()), [-1, -1, -1, 0, 0, 0, 0, 1, 0, 1, 1, 1]);
    assert_eq!(grid.try_mesh(SBC_ZERO_BASED | SBC_AS_GIVEN).unwrap().signs((0, 1)), [-1; 3]);

    let [mut open, mut pinched] = [shapes::tetrahedron(), shapes::tetrahedron()];
    open.faces.pop();
    pinched.faces.push(vec![0, 1, 1]);
    let grid = Grid::of([open, pinched]);
    assert_eq!(
        grid.try_mesh(SBC_ZERO_BASED | SBC_SKIP_BAD).unwrap().signs(grid.all()),
        [0, 0, 0, 1, 1, 1, 1, 0]
    );
}
