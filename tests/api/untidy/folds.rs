//! Polygons and faces that cross themselves slightly, and count by winding number.

use super::{assert_positive_rule, for_seeds, trilinear};
use crate::support::*;

/// A triangle of area near 1, less a lobe at its tip that has `share` of that.
fn with_lobe(share: f64) -> Shape {
    let t = share.sqrt();
    shapes::polygon(&[[0.0, 0.0], [1.0, 0.0], [0.5 - 0.5 * t, 2.0 + 2.0 * t], [0.5 + 0.5 * t, 2.0 + 2.0 * t]])
}

fn reservoir_cell(inversion: f64) -> Shape {
    let mut shape = shapes::prism(&shapes::square(0.0, 100.0), 0.0, 2.0);
    shape.points[4][2] = -inversion;
    shape
}

#[test]
fn a_corner_one_millimetre_out_of_order_counts_by_winding_number() {
    let shape = reservoir_cell(1e-3);
    let region = Region::of_element(SBC_HEXAHEDRON, &shape.points.concat()).unwrap();
    assert_measure(&region, 14_997.5);
    assert_exact(&region, &shape, 3, "inverted corner");
    let (frame, boundary) = (Frame::of(&shape), region.boundary_rule(&Options::positive(3)));
    let expected = oracle::moments(&shape, 2, &frame);
    assert_positive_rule(&region, &Options::positive(2), &frame, &expected, 1e-5);
    assert_within(&frame.enclosed(boundary.all(), 2), &expected, 1e-2, "the boundary's flux");
}

#[test]
fn a_fold_is_slight_below_one_percent() {
    for_seeds(20, |rng| {
        for solid in [false, true] {
            let shape = |share: f64| {
                if solid { shapes::prism(&with_lobe(share), 0.0, 1.0) } else { with_lobe(share) }
            };
            let slight = shape(0.009).rotated(rng);
            let (region, frame) = (slight.scrambled(rng).region(), Frame::of(&slight));
            assert_exact(&region, &slight, 3, "a slight fold");
            let flux = frame.enclosed(region.boundary_rule(&Options::degree(3)).all(), 2);
            assert_within(&flux, &oracle::moments(&slight, 2, &frame), EXACT, "the boundary's flux");
            refused(region.try_rule(&Options::positive(2)), SBC_ERR_UNSUPPORTED).naming(&["crosses itself"]);
            refused(shape(0.011).rotated(rng).try_region(0), SBC_ERR_GEOMETRY).naming(&["crosses"]);
        }
    });
}

#[test]
fn inverted_corners_on_leaning_pillars_have_the_trilinear_volume() {
    for_seeds(200, |rng| {
        let mut shape = reservoir_cell(10_f64.powf(-1.0 - 6.0 * rng.f64()));
        for k in 0..4 {
            let (height, lean) = (shape.points[k + 4][2], [0.1 * shake(rng), 0.1 * shake(rng), 1.0]);
            shape.points[k] = step(&shape.points[k], 5.0, &[shake(rng), shake(rng), shake(rng)]);
            shape.points[k + 4] = step(&shape.points[k], height, &lean);
        }
        let volume = trilinear::volume(&shape.points);
        assert_relative(&[shape.rotated(rng).scrambled(rng).region().measure()], &[volume], 1e-12, "volume");
    });
}

#[test]
fn a_hole_that_crosses_the_outline_by_much_of_itself_is_refused() {
    let poking = |by: f64| {
        shapes::square(0.0, 100.0).plus(&shapes::square(-by, 1.0 - by).reversed().moved(&[0.0, 9.0]))
    };
    assert_exact(&poking(0.005).region(), &poking(0.005), 2, "a hole that grazes the outline");
    refused(poking(0.3).try_region(0), SBC_ERR_GEOMETRY).naming(&["crosses"]);
}

#[test]
fn a_long_polygon_with_its_vertices_shuffled_is_refused() {
    let mut shape = shapes::regular_polygon(20_000);
    Rng::with_seed(1).shuffle(&mut shape.points);
    refused(shape.try_region(0), SBC_ERR_GEOMETRY).naming(&["crosses"]);
}
