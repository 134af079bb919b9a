//! Compressed rules on boundaries and on the faces of meshes.

use crate::support::scheme::*;
use crate::support::*;

fn assert_part(samples: Samples, shape: &Shape, part: &[usize], degree: usize, is_flat: bool, what: &str) {
    let most = n_monomials(shape.dim(), degree) * if is_flat { 1 } else { 4 };
    assert_few_and_positive(samples, most, what);
    assert_part_exact(samples, shape, part, degree, what);
}

#[test]
fn each_part_is_small_and_exact_with_its_normals() {
    let rng = &mut Rng::with_seed(1);
    let mut cells = shapes::assortments();
    let gear = shapes::regular_polygon(40).mapped(|p| step(p, 0.2 * rng.f64(), p));
    let mut warped = shapes::prism(&gear, 0.0, 1.0);
    warped.points[40..].iter_mut().for_each(|p| p[2] += 0.3 * rng.f64());
    cells.extend([("spiral prism", shapes::prism(&shapes::spiral(2), 0.0, 1.0)), ("warped gear", warped)]);
    for (name, shape) in cells {
        for degree in [0, 1, 2, 5] {
            let shape = if degree == 1 { shape.clone() } else { shape.rotated(rng) };
            let rule = shape.region().boundary_rule(&Options::compressed(degree));
            for (k, part) in shape.parts().iter().enumerate() {
                assert_part(rule.part(k), &shape, part, degree, k != 1 || !name.starts_with("warped"), name);
            }
            for (i, (x, _)) in rule.all().iter().enumerate().step_by(3) {
                assert!(shape.exits_at(x, rule.all().normal(i)), "{name}: {x:?}");
            }
        }
    }
}

#[test]
fn the_faces_of_a_mesh_are_small_and_exact() {
    let grid = Grid::shaken_block(2, &mut Rng::with_seed(2));
    let shape = Shape { points: grid.points.clone(), faces: grid.faces.clone() };
    for degree in [0, 3, 8] {
        let rule =
            grid.mesh().face_rules((0, grid.faces.len() as i32), &Options::compressed(degree)).unwrap();
        for (k, face) in grid.faces.iter().enumerate() {
            assert_part(rule.part(k), &shape, face, degree, !face.contains(&13), "face");
        }
    }
}

#[test]
fn a_cut_in_many_pieces_is_one_small_part() {
    let (comb, mut worst) = (shapes::comb(30), Worst::new("compressed cuts", COMPRESSED));
    for shape in [shapes::prism(&comb, 0.0, 1.0), comb] {
        let [below, _] = shape.region().split(&cut::Plane::new(&[0.0, 2.0, 0.0], &[0.0, 1.0, 0.0]));
        let rule = below.boundary_rule(&Options::compressed(4));
        let cut = rule.last_part();
        assert_few_and_positive(cut, n_monomials(shape.dim(), 4), "cut");
        assert!(cut.iter().all(|(x, _)| x[0] % 2.0 < 1.0 && x[1] == 2.0));
        let expected: f64 = (0..30).map(|k| f64::from(2 * k + 1).powi(5) - f64::from(2 * k).powi(5)).sum();
        worst.compare(&[5.0 * cut.sum(|x| x[0].powi(4))], &[expected], expected, "x^4");
    }
}

#[test]
fn a_warped_cut_keeps_the_moments_of_its_normal() {
    let (rng, mut worst) = (&mut Rng::with_seed(3), Worst::new("compressed warped cuts", COMPRESSED));
    for round in 0..40 {
        let shape = if round % 2 == 0 { shapes::regular_polygon(30) } else { shapes::geodesic_sphere() };
        let (dim, degree, frame) = (shape.dim(), round % 5, Frame::of(&shape));
        let [below, _] =
            shape.region().split_level_set(&shape.points.iter().map(|_| rng.f64() - 0.5).collect::<Vec<_>>());
        let rules = [Options::compressed(degree), Options::degree(degree as i32)]
            .map(|options| below.boundary_rule(&options));
        let cuts = rules.each_ref().map(Rule::last_part);
        assert_few_and_positive(cuts[0], (dim + 1) * n_monomials(dim, degree), "cut");
        for axis in 0..=dim {
            let [got, expected] = cuts
                .map(|cut| frame.weighted_sums(cut, degree, |i| *cut.normal(i).get(axis).unwrap_or(&1.0)));
            worst.compare(&got, &expected, cuts[1].sum(|_| 1.0), &format!("round {round}, axis {axis}"));
        }
    }
}
