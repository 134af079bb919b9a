//! Faces that are not flat.

use crate::support::shapes::{prism, u, warped_cube};
use crate::support::*;

/// The shape with one face started at each of its vertices, in both directions.
fn listings(shape: &Shape, face: usize) -> Vec<Shape> {
    let listing = |k: usize| {
        let mut shape = shape.clone();
        shape.faces[face].rotate_left(k / 2);
        if k % 2 == 1 {
            shape.faces[face].reverse();
        }
        shape
    };
    (0..2 * shape.faces[face].len()).map(listing).collect()
}

/// Two U prisms of total volume 14, which meet in a warped face whose fan would fold.
fn folding_pair(heights: [f64; 8]) -> [Shape; 2] {
    shapes::stacked_prisms(&u(), &heights)
}

/// The mirror-symmetric ones tempt a triangulation to break ties by position in the list.
fn folding_heights() -> Vec<[f64; 8]> {
    let rng = &mut Rng::with_seed(17);
    let mut heights =
        vec![[1.0, 1.0, 1.25, 1.0, 1.125, 1.125, 1.0, 1.25], [1.0, 1.0, 1.0, 1.0, 1.25, 1.0, 1.0, 1.0]];
    heights.extend((0..10).map(|_| [(); 8].map(|()| 0.9 + 0.2 * rng.f64())));
    heights
}

#[test]
fn a_warped_face_is_the_fan_from_its_vertex_average() {
    for shape in listings(&warped_cube(), 1) {
        let region = shape.region();
        assert_measure(&region, 1.25);
        assert_close(region.moments(1, None, 1.0).unwrap()[3], 155.0 / 192.0);
        assert_close(region.rule(&Options::new()).all().sum(|x| x[2]), 155.0 / 192.0);
        assert_boundary_exact(&region, &warped_cube(), 3, "warped cube");
    }
}

#[test]
fn a_slight_warp_is_not_mistaken_for_round_off() {
    let mut shape = warped_cube();
    shape.points[6][2] = 1.0 + 2_f64.powi(-40);
    for shape in listings(&shape, 1) {
        assert_close(shape.region().measure(), 1.0 + 2_f64.powi(-42));
    }
}

#[test]
fn a_face_that_is_flat_to_round_off_gets_no_extra_points() {
    let rng = &mut Rng::with_seed(18);
    let size = |shape: &Shape| shape.region().boundary_rule(&Options::new()).size();
    let shape = prism(&shapes::regular_polygon(6), 0.0, 1.0);
    for offset in [0.0, 1.0, 1e3, 1e6] {
        for _ in 0..20 {
            assert_eq!(size(&shape.rotated(rng).moved(&[offset; 3])), size(&shape), "offset {offset}");
        }
    }
}

#[test]
fn a_folding_face_does_not_depend_on_its_start_or_direction() {
    for heights in folding_heights() {
        let [shape, _] = folding_pair(heights);
        let frame = Frame::of(&shape);
        let expected = shape.region().moments(3, Some(&frame.center), frame.scale).unwrap();
        for listing in listings(&shape, 1) {
            assert_moments(&listing.region(), 3, &frame, &expected, &format!("{heights:?}"));
        }
    }
}

#[test]
fn cells_that_share_a_folding_face_leave_no_gap() {
    let rng = &mut Rng::with_seed(19);
    let whole = prism(&u(), 0.0, 2.0);
    let frame = Frame::of(&whole);
    for heights in folding_heights() {
        let moments =
            |shape: Shape| shape.scrambled(rng).region().moments(3, Some(&frame.center), frame.scale);
        let [lower, upper] = folding_pair(heights).map(moments).map(Result::unwrap);
        let expected = oracle::moments(&whole, 3, &frame);
        assert_within(&step(&lower, 1.0, &upper), &expected, 14.0 * EXACT, &format!("{heights:?}"));
    }
}

#[test]
fn a_folding_face_is_covered_once_and_bounds_the_volume() {
    for heights in folding_heights() {
        let region = folding_pair(heights)[0].region();
        let rule = region.boundary_rule(&Options::degree(3));
        let top = rule.part(1);
        for (i, (x, weight)) in top.iter().enumerate() {
            assert!(weight > 0.0 && top.normal(i)[2] > 0.0 && u().contains(&x[..2]), "{x:?} for {heights:?}");
        }
        let shadow = Frame::origin(3).weighted_sums(top, 1, |i| top.normal(i)[2]);
        assert_relative(&[shadow[0], shadow[3]], &[7.0, region.measure()], EXACT, "shadow and volume");
    }
}

#[test]
fn warped_hexahedra_fill_their_block() {
    let grid = Grid::shaken_block(4, &mut Rng::with_seed(20));
    let frame = Frame::origin(3);
    let rule = grid.mesh().cell_rules(grid.all(), &Options::degree(4)).unwrap();
    let expected = oracle::box_moments(&[0.0; 3], &[4.0; 3], 4, &frame);
    assert_relative(&frame.sums(rule.all(), 4), &expected, EXACT, "block");
}

#[test]
fn a_warped_face_with_no_fan_has_fixed_triangles() {
    // From the least corner the U runs up its left side, and its ears are clipped from the corner before that.
    let heights = [0.0, 0.125, 0.5, -0.25, 0.375, 0.0625, -0.125, 0.25];
    let mut shape = prism(&u(), -1.0, 0.0);
    shape.points[8..].iter_mut().zip(heights).for_each(|(x, height)| x[2] = height);
    let column = |corners: &[usize; 3]| {
        let base = Shape { points: u().points, faces: vec![corners.to_vec()] };
        oracle::moments(&base, 0, &Frame::origin(2))[0].abs()
            * (1.0 + corners.iter().map(|&k| heights[k]).sum::<f64>() / 3.0)
    };
    let volume = [[0, 7, 6], [0, 6, 5], [0, 5, 4], [4, 3, 2], [4, 2, 1], [4, 1, 0]].iter().map(column).sum();
    let rng = &mut Rng::with_seed(4);
    for _ in 0..10 {
        assert_close(shape.scrambled(rng).region().measure(), volume);
    }
}
