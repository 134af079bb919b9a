//! Cuts with closed forms: slivers, corners, faces in the cut and empty sides.

use super::check::*;
use crate::support::cut::Plane;
use crate::support::*;

fn part_measures(region: &Region) -> Vec<f64> {
    region.boundary_rule(&Options::new()).part_measures()
}

#[test]
fn a_sliver_of_a_square_keeps_its_area_and_its_cut() {
    let (e, mut worst) = (2f64.powi(-30), Worst::new("sliver", 1e-14));
    for square in [Region::unit_box(2), shapes::square(0.0, 1.0).region()] {
        let [below, above] = square.split(&Plane::new(&[e, 0.0], &[1.0, 1.0]));
        assert_measure(&below, e * e / 2.0);
        assert_measure(&above, 1.0);
        worst.compare(
            &[cut_measure(&below), cut_measure(&above)],
            &[e * 2f64.sqrt(); 2],
            e * 2f64.sqrt(),
            "cut",
        );
    }
}

#[test]
fn a_cube_is_halved_by_a_hexagon() {
    for side in Region::unit_box(3).split(&Plane::new(&[0.5; 3], &[1.0; 3])) {
        assert_measure(&side, 0.5);
        assert_close(cut_measure(&side), 0.75 * 3f64.sqrt());
    }
}

#[test]
fn every_tiny_corner_keeps_its_measure() {
    let (e, mut worst) = (2f64.powi(-45), Worst::new("tiny corners", EXACT));
    for shape in [shapes::square(0.0, 1.0), shapes::cube(0.0, 1.0)] {
        let (region, dim) = (shape.region(), shape.dim());
        for (corner, slopes) in shape.points.iter().flat_map(|p| [(p, [1.0; 3]), (p, [1.0, 3.0, 0.7])]) {
            let inward: Point = corner.iter().zip(slopes).map(|(x, slope)| slope * (1.0 - 2.0 * x)).collect();
            let plane = Plane::new(&step(corner, e, &polytope::axis(dim, 0, inward[0])), &inward);
            let expected: f64 = (0..dim).map(|a| e / slopes[a] / (a + 1) as f64).product();
            for [tip, _] in [region.split(&plane), region.split_level_set(&plane.heights(&shape.points))] {
                let mut got = vec![tip.measure(), tip.moments(0, None, 1.0).unwrap()[0]];
                got.extend(
                    [Options::new(), Options::compressed(3)]
                        .map(|options| tip.rule(&options).all().sum(|_| 1.0)),
                );
                worst.compare(&got, &[expected; 4], expected, &format!("{plane:?}"));
            }
        }
    }
}

#[test]
fn a_face_in_the_cut_goes_to_the_side_behind_it() {
    let plane = Plane::new(&[1.0, 0.3, 0.3], &[1.0, 0.0, 0.0]);
    for (shape, right, left) in [(shapes::square(0.0, 1.0), 1, 3), (shapes::cube(0.0, 1.0), 3, 5)] {
        for (shape, full, face) in [(shape.clone(), 0, right), (shape.moved(&[1.0, 0.0, 0.0]), 1, left)] {
            let (region, n) = (shape.region(), shape.parts().len());
            for sides in [region.split(&plane), region.split_level_set(&plane.heights(&shape.points))] {
                let expected: Vec<f64> = (0..=n).map(|k| f64::from(k != face)).collect();
                assert_within(&part_measures(&sides[full]), &expected, 1e-15, "the full side");
                assert_eq!(part_measures(&sides[1 - full]), vec![0.0; n + 1]);
                assert_measure(&sides[full], 1.0);
            }
        }
    }
}

#[test]
fn a_side_keeps_its_parents_parts() {
    let [below, above] = Region::unit_box(3).split(&Plane::new(&[0.25, 0.0, 0.0], &[2.0, 0.0, 0.0]));
    assert_within(&part_measures(&below), &[1.0, 0.0, 0.25, 0.25, 0.25, 0.25, 1.0], 1e-15, "below");
    let [_, top] = above.split(&Plane::new(&[0.5; 3], &[0.0, 0.0, 1.0]));
    assert_within(&part_measures(&top), &[0.0, 0.5, 0.375, 0.375, 0.0, 0.75, 0.5, 0.75], 1e-15, "top");
}

#[test]
fn an_empty_side_is_a_region() {
    for dim in [2, 3] {
        // The plane misses the box, or touches a corner.
        for at in [-1.0, 0.0] {
            let [below, above] = Region::unit_box(dim).split(&Plane::new(&[at; 3], &[1.0; 3]));
            assert_measure(&above, 1.0);
            assert_eq!(cut_measure(&above), 0.0);
            let again = below.split(&Plane::new(&[0.5; 3], &[1.0; 3]));
            let by_values = below.split_level_set(&[-1.0, 1.0].repeat(1 << (dim - 1)));
            for empty in [&below].into_iter().chain(&again).chain(&by_values) {
                assert_empty(empty, &vec![0.0; dim]);
                let options = Options::compressed(3);
                assert_eq!((empty.rule(&options).size(), empty.boundary_rule(&options).size()), (0, 0));
            }
        }
    }
}

#[test]
fn a_level_set_of_zeros_leaves_nothing_below() {
    let [below, above] = Region::unit_box(3).split_level_set(&[0.0; 8]);
    assert_eq!((below.measure(), cut_measure(&below), cut_measure(&above)), (0.0, 0.0, 0.0));
    assert_measure(&above, 1.0);
}

#[test]
fn the_size_of_the_normal_or_the_values_does_not_matter() {
    for size in [1e-310, 1e-200, 1e200, 1e307] {
        assert_measure(&Region::unit_box(3).split(&Plane::new(&[0.25; 3], &[size, 0.0, 0.0]))[0], 0.25);
        assert_measure(&Region::unit_box(3).split_level_set(&[-size, 3.0 * size].repeat(4))[0], 0.25);
    }
}

#[test]
fn far_and_tiny_cells_are_cut_alike() {
    for shape in [shapes::u(), shapes::u_prism()] {
        for (scale, shift) in [(1.0, 2f64.powi(30)), (2f64.powi(-40), 0.0), (2f64.powi(40), 0.0)] {
            let region = shape.scaled(scale).moved(&[shift; 3]).region();
            let sides = region.split(&Plane::new(&[shift + 2.0 * scale; 3], &[0.0, 1.0, 0.0]));
            for (side, measure) in sides.iter().zip([5.0, 2.0]) {
                assert_measure(side, measure * scale.powi(shape.dim() as i32));
                assert_close(cut_measure(side), 2.0 * scale.powi(shape.dim() as i32 - 1));
            }
        }
    }
}

#[test]
fn a_side_has_no_fixed_capacity() {
    let comb = shapes::comb(500);
    for shape in [shapes::prism(&comb, 0.0, 1.0), comb] {
        let [below, above] = shape.region().split(&Plane::new(&[0.0, 2.5, 0.0], &[0.0, 1.0, 0.0]));
        let positive = above.rule(&Options::positive(1)).all().sum(|_| 1.0);
        let got = [below.measure(), above.measure(), positive, cut_measure(&below)];
        assert_relative(&got, &[1749.0, 250.0, 250.0, 500.0], EXACT, "comb");
    }
}
