//! Cuts of cells that rounding has opened or folded.

use super::cells::{flat_shape, touching_polygon, with_sliver};
use super::{assert_positive_rule, for_seeds};
use crate::support::cut::Plane;
use crate::support::*;

/// A cell that is folded or open by the gap, what was meant, and that gap.
fn mended_cell(rng: &mut Rng) -> (Shape, Shape, f64) {
    let meant = match rng.u8(..6) {
        0 => with_sliver(),
        1 => touching_polygon(rng),
        2 => shapes::prism(&touching_polygon(rng), 0.0, 1.0),
        3 => shapes::with_hanging_nodes(&flat_shape(rng), rng),
        4 => flat_shape(rng).unmerged(),
        _ => {
            let mut wedge = shapes::cube(0.0, 1.0);
            (wedge.points[4], wedge.points[5]) = (wedge.points[0].clone(), wedge.points[1].clone());
            wedge
        }
    };
    let (meant, gap) = (meant.rotated(rng), 10_f64.powf(-5.6 - 7.0 * rng.f64()));
    (meant.shaken(gap, rng), meant, gap)
}

/// Neither side is negative, each has a positive rule, and they add up to the whole as nearly as the gap allows.
#[track_caller]
fn assert_sides_are_sound(whole: &Region, sides: &[Region; 2], meant: &Shape, gap: f64) {
    let frame = Frame::of(meant);
    let moments = |region: &Region| region.moments(2, Some(&frame.center), frame.scale).unwrap();
    let tolerance = (gap + 1e-13) * meant.region().boundary_rule(&Options::degree(0)).all().sum(|_| 1.0);
    for side in sides {
        assert!(side.measure() >= 0.0, "a side has the measure {:e}", side.measure());
        assert_positive_rule(side, &Options::positive(2), &frame, &moments(side), tolerance);
        assert!(side.boundary_rule(&Options::positive(1)).all().weights.iter().all(|&weight| weight > 0.0));
    }
    assert_within(&step(&moments(&sides[0]), 1.0, &moments(&sides[1])), &moments(whole), tolerance, "sides");
}

#[test]
fn planes_that_graze_the_corners_of_a_mended_cell_leave_sound_sides() {
    for_seeds(200, |rng| {
        let (untidy, meant, gap) = mended_cell(rng);
        let mut region = untidy.region();
        for _ in 0..3 {
            let corner = &untidy.points[rng.usize(..untidy.points.len())];
            let (outward, depth) =
                (step(corner, -1.0, &average(meant.points.iter())), 10_f64.powf(rng.f64()));
            let plane = Plane {
                point: corner.iter().map(|x| x + 0.3 * depth * gap * shake(rng)).collect(),
                normal: outward.iter().map(|x| x + 0.3 * shake(rng)).collect(),
            };
            let sides = region.split(&plane);
            assert_sides_are_sound(&region, &sides, &meant, gap);
            region.copy_from(&sides[usize::from(rng.u8(..4) == 0)]).unwrap();
        }
    });
}

#[test]
fn bent_level_sets_on_a_mended_cell_leave_sound_sides() {
    for_seeds(150, |rng| {
        let (untidy, meant, gap) = mended_cell(rng);
        let (region, center) = (untidy.region(), Plane::across(&meant, rng).point);
        let distance = |x: &Point| norm(&step(x, -1.0, &center));
        // Half of the spheres pass within the gap of a corner.
        let radius = distance(&meant.points[rng.usize(..meant.points.len())]);
        let radius = if rng.bool() { radius } else { radius * (0.5 + rng.f64()) };
        let values: Vec<f64> = untidy.points.iter().map(|x| distance(x) - radius).collect();
        assert_sides_are_sound(&region, &region.split_level_set(&values), &meant, gap);
    });
}

#[test]
fn a_hole_that_pokes_through_the_wall_leaves_sound_sides_for_any_signs() {
    for gap in [1e-7, 1e-10] {
        let notched = |y: f64| {
            shapes::square(0.0, 3.0).plus(&shapes::polygon(&[[1.0, y], [1.0, 1.0], [2.0, 1.0], [2.0, y]]))
        };
        let region = notched(-gap).region();
        for signs in 0..256 {
            let values: Vec<f64> = (0..8).map(|k| f64::from((signs >> k & 1) * 2 - 1)).collect();
            assert_sides_are_sound(&region, &region.split_level_set(&values), &notched(0.0), gap);
        }
    }
}

#[test]
#[ignore = "needs SBC_TEST_DATA"]
fn a_bent_level_set_cuts_an_stl_file_that_is_too_intricate_to_tile() {
    let files = data::folder("faults");
    let shape = data::polyhedron(&files, "stl_angle_block");
    let (region, center, size) = (shape.region(), average(shape.points.iter()), shape.diameter());
    let level = |x: Point| dot(&x, &[0.3, 0.5, 0.8]) + dot(&x, &x) / size;
    let values: Vec<f64> = shape.points.iter().map(|x| level(step(x, -1.0, &center))).collect();
    let sides = region.split_level_set(&values);
    assert_close(sides[0].measure() + sides[1].measure(), region.measure());
    assert!(sides.iter().all(|side| side.measure() > 0.0));
}
