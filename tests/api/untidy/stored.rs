//! Coordinates that were stored in single precision, or printed with a few digits.

use super::cells::*;
use super::{assert_positive_rule, for_seeds};
use crate::support::cut::Plane;
use crate::support::*;

/// A copy whose coordinates were rounded, and how far that moved them at most.
fn stored(shape: &Shape, rng: &mut Rng) -> (Shape, f64) {
    let digits = rng.usize(5..=12);
    let round = |x: f64| {
        if digits == 5 { f64::from(x as f32) } else { format!("{x:.*e}", digits - 1).parse().unwrap() }
    };
    let copy = shape.mapped(|x| x.iter().map(|&x| round(x)).collect());
    let gap = largest_error(&copy.points.concat(), &shape.points.concat());
    (copy, gap)
}

/// Every way of integrating over `untidy` gives the moments of `meant`, as nearly as the gap allows.
#[track_caller]
fn assert_as_exact_as_the_gap(untidy: &Shape, meant: &Shape, gap: f64, rng: &mut Rng) {
    let (region, frame) = (untidy.scrambled(rng).region(), Frame::of(meant));
    let area: f64 =
        meant.parts().iter().map(|part| oracle::part_moments(meant, part, 0, &frame, None)[0]).sum();
    let (expected, tolerance) = (oracle::moments(meant, 2, &frame), (gap + 1e-13) * area);
    assert_within(
        &region.moments(2, Some(&frame.center), frame.scale).unwrap(),
        &expected,
        tolerance,
        "moments",
    );
    assert_within(&frame.sums(region.rule(&Options::degree(2)).all(), 2), &expected, tolerance, "rule");
    assert_positive_rule(&region, &Options::positive(2), &frame, &expected, tolerance);
    assert_positive_rule(&region, &Options::compressed(2), &frame, &expected, tolerance);
    let boundary = region.boundary_rule(&Options::positive(3));
    assert_within(&frame.enclosed(boundary.all(), 2), &expected, tolerance, "the boundary's flux");
    let rim = untidy.faces.iter().flatten().count() as f64 * frame.scale.powi(meant.dim() as i32 - 2);
    assert_within(&[boundary.all().sum(|_| 1.0)], &[area], 8.0 * (gap + 1e-13) * rim, "the boundary's area");

    let plane = Plane::across(meant, rng);
    let mut sides = Vec::from(region.split(&plane));
    if meant.dim() == 3 {
        sides.extend(untidy.region().split_level_set(&plane.heights(&untidy.points)));
    }
    for (side, plane) in sides.iter().zip(plane.both_ways().iter().cycle()) {
        let expected = oracle::moments(&plane.clip(meant), 2, &frame);
        assert_positive_rule(side, &Options::positive(2), &frame, &expected, tolerance);
    }
}

#[track_caller]
fn assert_stored_copy_is_read(shape: &Shape, rng: &mut Rng) {
    let shift: Point = (0..shape.dim()).map(|_| 5.0 * shake(rng)).collect();
    let meant = shape.rotated(rng).moved(&shift);
    let (copy, gap) = stored(&meant, rng);
    assert_as_exact_as_the_gap(&copy, &meant, gap, rng);
}

fn with_twin(gap: f64) -> Shape {
    tetrahedron_with([1.0, 0.0, -gap], &[&[0, 2, 1], &[0, 1, 3], &[0, 3, 2], &[4, 2, 3]])
}

#[test]
fn a_twin_one_ulp_away_and_a_hanging_node_of_seven_digits_are_joined() {
    assert_measure(&with_twin(f64::EPSILON).region(), 1.0 / 3.0);
    let faces: &[&[usize]] = &[&[0, 2, 1], &[0, 1, 3], &[0, 3, 2], &[1, 4, 3], &[4, 2, 3]];
    let hanging = tetrahedron_with([0.6666667, 0.6666667, 0.0], faces);
    assert_within(&[hanging.region().measure()], &[1.0 / 3.0], 1e-7, "volume");
}

#[test]
fn a_gap_past_the_allowance_is_refused_with_its_width() {
    assert_within(&[with_twin(5e-5).region().measure()], &[1.0 / 3.0], 5e-5, "volume");
    refused(with_twin(7e-5).try_region(0), SBC_ERR_GEOMETRY).naming(&["open", "7.0e-5", "6.0e-5"]);
    refused(with_twin(2e-2).try_region(0), SBC_ERR_GEOMETRY).naming(&["open", "2.0e-2"]);
    // Far away, or in a thin cell, it is the thickness that limits the gap.
    assert!(with_twin(1e-3).moved(&[1e4; 3]).try_region(0).is_ok());
    refused(with_twin(2e-2).moved(&[1e4; 3]).try_region(0), SBC_ERR_GEOMETRY).naming(&["2.0e-2"]);
    let thin = with_twin(0.1).mapped(|x| vec![x[0], x[1], 1e-4 * x[2]]);
    refused(thin.try_region(0), SBC_ERR_GEOMETRY).naming(&["1.0e-5"]);
}

#[test]
fn a_missing_face_of_a_thin_cell_is_not_closed_by_flattening_it() {
    for (thickness, face) in [1e-3, 1e-6, 1e-9].into_iter().flat_map(|t| (0..6).map(move |face| (t, face))) {
        let mut shape = shapes::prism(&shapes::square(0.0, 1.0), 0.0, thickness);
        shape.faces.remove(face);
        refused(shape.try_region(0), SBC_ERR_GEOMETRY).naming(&["open"]);
    }
}

#[test]
fn stored_shapes_are_read() {
    for_seeds(60, |rng| assert_stored_copy_is_read(&flat_shape(rng), rng));
}

#[test]
fn stored_agglomerates_are_read() {
    for_seeds(20, |rng| assert_stored_copy_is_read(&shapes::agglomerate(&shapes::random_cubes(3, rng)), rng));
}

#[test]
fn stored_hanging_nodes_are_joined() {
    for_seeds(60, |rng| assert_stored_copy_is_read(&shapes::with_hanging_nodes(&flat_shape(rng), rng), rng));
}

#[test]
fn stored_cubes_that_meet_at_an_edge_with_hanging_nodes_are_both_bodies() {
    let cubes = shapes::agglomerate(&[[0, 0, 0], [1, 1, 0], [2, 2, 0], [3, 3, 0]].into());
    for_seeds(400, |rng| {
        let (copy, gap) = stored(&shapes::with_hanging_nodes(&cubes, rng).rotated(rng), rng);
        assert_within(&[copy.scrambled(rng).region().measure()], &[4.0], 24.0 * gap + 1e-13, "volume");
    });
}

fn joined(bodies: impl IntoIterator<Item = Shape>) -> Shape {
    bodies.into_iter().reduce(|all, body| all.plus(&body)).unwrap()
}

#[test]
fn bodies_that_meet_only_at_an_edge_may_be_stored_together() {
    for_seeds(100, |rng| assert_stored_copy_is_read(&joined(bodies_round_an_edge(rng)), rng));
}

/// Their copies of the edge then lie a little apart, or a little inside each other.
#[test]
fn bodies_that_meet_only_at_an_edge_may_each_have_their_own_digits() {
    for_seeds(100, |rng| {
        let (turn, shift) = (rng.fork(), [(); 3].map(|()| 5.0 * shake(rng)));
        let place = |body: &Shape| body.rotated(&mut turn.clone()).moved(&shift);
        let meant: Vec<Shape> = bodies_round_an_edge(rng).iter().map(place).collect();
        let (copies, gaps): (Vec<_>, Vec<_>) = meant.iter().map(|body| stored(body, rng)).unzip();
        assert_as_exact_as_the_gap(
            &joined(copies),
            &joined(meant),
            gaps.into_iter().fold(0.0, f64::max),
            rng,
        );
    });
}

#[test]
fn bodies_that_meet_only_at_an_edge_may_have_twin_vertices() {
    for_seeds(100, |rng| {
        let meant = joined(bodies_round_an_edge(rng)).rotated(rng).unmerged();
        let gap = 10_f64.powf(-5.4 - 10.0 * rng.f64());
        assert_as_exact_as_the_gap(&meant.shaken(gap, rng), &meant, gap, rng);
    });
}

#[test]
fn two_bodies_may_each_list_a_node_on_their_common_edge_in_one_face() {
    // The node is 8 in both cubes, on the edge from 2 to 6 of one and from 0 to 4 of the other.
    let with_node = |shift: f64, [a, b]: [usize; 2], which: usize| {
        let mut cube = shapes::cube(0.0, 1.0).moved(&[shift, shift, 0.0]);
        cube.points.push(vec![1.0 + 1e-7, 1.0 - 2e-7, 0.25]);
        let face = cube.faces.iter_mut().filter(|f| f.contains(&a) && f.contains(&b)).nth(which).unwrap();
        let k = (0..4).find(|&k| [k, (k + 1) % 4].iter().all(|&k| [a, b].contains(&face[k]))).unwrap();
        face.insert(k + 1, 8);
        cube
    };
    for which in 0..2 {
        let pair = with_node(0.0, [2, 6], 0).plus(&with_node(1.0, [0, 4], which));
        let region = pair.plus(&with_twin(1e-7).moved(&[3.0; 3])).region();
        assert_within(&[region.measure()], &[7.0 / 3.0], 1e-6, "volume");
        let boundary = region.boundary_rule(&Options::degree(1));
        let enclosed = Frame::origin(3).enclosed(boundary.all(), 0);
        assert_within(&enclosed, &[region.measure()], 1e-13, "the boundary's flux");
    }
}

#[test]
fn twin_vertices_are_welded() {
    for_seeds(60, |rng| {
        let shape = flat_shape(rng);
        let shape = if rng.bool() { shapes::with_hanging_nodes(&shape, rng) } else { shape };
        let (meant, gap) = (shape.rotated(rng).unmerged(), 10_f64.powf(-5.4 - 10.0 * rng.f64()));
        let untidy = meant.shaken(gap, rng);
        assert_as_exact_as_the_gap(&untidy, &meant, gap, rng);
    });
}

#[test]
fn stored_loops_that_touch_are_read() {
    for_seeds(100, |rng| {
        let hole = shapes::lattice_polygon(&[1, 0, 1, 2, 4, 3]);
        let shape = if rng.bool() { touching_polygon(rng) } else { shapes::square(0.0, 4.0).plus(&hole) };
        assert_stored_copy_is_read(&shape, rng);
    });
}

#[test]
fn stored_faces_that_touch_themselves_are_read() {
    for_seeds(100, |rng| assert_stored_copy_is_read(&shapes::prism(&touching_polygon(rng), 0.0, 1.0), rng));
}

#[test]
fn nearly_collapsed_corners_are_read() {
    for_seeds(100, |rng| {
        let (mut meant, gap) = (shapes::cube(0.0, 1.0), 10_f64.powf(-5.4 - 10.0 * rng.f64()));
        let collapses: [&[[usize; 2]]; 4] =
            [&[[4, 0], [6, 2]], &[[4, 0], [5, 1]], &[[3, 2], [7, 6]], &[[5, 4], [6, 4], [7, 4]]];
        for &[from, to] in collapses[rng.usize(..collapses.len())] {
            meant.points[from] = meant.points[to].clone();
        }
        let meant = if rng.bool() { meant.rotated(rng) } else { meant };
        let untidy = meant.shaken(gap, rng);
        let (region, frame) = (untidy.scrambled(rng).region(), Frame::of(&meant));
        let expected = oracle::moments(&untidy, 2, &frame);
        assert_within(&[region.measure()], &expected[..1], 6.0 * gap + 1e-14, "volume");
        let moments = region.moments(2, Some(&frame.center), frame.scale).unwrap();
        assert_positive_rule(&region, &Options::positive(2), &frame, &moments, 6.0 * gap + 1e-13);
        assert!(region.boundary_rule(&Options::positive(2)).all().weights.iter().all(|&weight| weight > 0.0));
    });
}

#[test]
fn a_sliver_that_rounding_folds_leaves_a_positive_rule() {
    for_seeds(100, |rng| assert_stored_copy_is_read(&with_sliver(), rng));
}

#[test]
fn a_closed_cell_keeps_its_coordinates_for_moments_and_the_default_rule() {
    for_seeds(30, |rng| {
        let (copy, _) = stored(&with_sliver().rotated(rng), rng);
        assert_exact(&copy.region(), &copy, 3, "a stored sliver");
    });
}

#[test]
fn twins_and_hanging_nodes_do_not_move_the_middle_of_a_warped_face() {
    for_seeds(600, |rng| {
        let mut meant = shapes::shaken_cube(0.2, rng);
        if rng.bool() {
            meant.points[4] = meant.points[0].clone();
        }
        if rng.bool() {
            // The top lists the node, and the side does not.
            meant.points.push(average([5, 6].map(|k| &meant.points[k]).into_iter()));
            meant.faces[1] = vec![4, 5, 8, 6, 7];
        }
        let untidy = meant.unmerged().shaken(1e-7, rng);
        assert_within(&[untidy.region().measure()], &[meant.region().measure()], 1e-6, "volume");
    });
}

#[test]
fn a_facet_may_cross_itself_within_the_allowance() {
    let add = |width: f64| {
        let xyz = [1.0, 1.0 - width, 0.0, 1.0, 1.0, 0.0, 1.0, 1.0 - width, 1.0, 1.0, 1.0, 1.0];
        Region::with(|region| {
            outcome(unsafe { sbc_region_begin(region.0, 3) })?;
            outcome(unsafe { sbc_region_add_facet(region.0, 4, xyz.as_ptr(), 0) })
        })
    };
    assert!(add(2e-7).is_ok());
    refused(add(1e-3), SBC_ERR_GEOMETRY).naming(&["crosses"]);
}

#[test]
fn singular_and_adaptive_integrals_take_a_stored_cell() {
    for_seeds(10, |rng| {
        let turned = shapes::with_hanging_nodes(&shapes::cube(0.0, 1.0), rng).rotated(rng);
        let (copy, gap) = stored(&turned, rng);
        let options = Singularity::at(&[0.0; 3], 1.0).weighted_options(0, 1e-9);
        let sum = copy.region().rule(&options).all().sum(|_| 1.0);
        assert_within(&[sum], &[1.190_038_681_989_776_8], 2e-9 + 6.0 * gap, "1/r from a corner");
        let f = pointwise(|x, values| values[0] = dot(x, x));
        let estimate = copy.region().adaptive(None, 1, adaptive::Goal::relative(1e-9), &f);
        assert_within(&estimate.values, &[1.0], 2e-9 + 18.0 * gap, "the square of the radius");
    });
}

#[test]
fn facets_with_gaps_of_rounding_have_a_positive_rule() {
    for_seeds(30, |rng| {
        let (meant, gap) = (shapes::u_prism().rotated(rng).unmerged(), 10_f64.powf(-5.5 - 8.0 * rng.f64()));
        let untidy = meant.shaken(gap, rng);
        let (region, frame) = (untidy.try_region(SBC_AS_GIVEN).unwrap(), Frame::of(&meant));
        let expected = oracle::moments(&meant, 2, &frame);
        assert_positive_rule(&region, &Options::positive(2), &frame, &expected, 30.0 * gap + 1e-11);
    });
}

#[test]
#[ignore = "needs SBC_TEST_DATA"]
fn stl_files_are_read_however_they_are_turned_and_rounded() {
    let files = data::folder("faults");
    for name in ["stl_angle_block", "stl_benchy"] {
        let (file, shape) =
            (files.iter().find(|file| file.name == name).unwrap(), data::polyhedron(&files, name));
        assert_relative(&[shape.region().measure()], &[file.total_measure()], 1e-12, name);
        for seed in 0..rounds(2) {
            let turned = shape.rotated(&mut Rng::with_seed(seed));
            let region = turned.mapped(|x| x.iter().map(|&x| f64::from(x as f32)).collect()).region();
            let volume = region.try_rule(&Options::positive(0)).expect(name).all().sum(|_| 1.0);
            assert_relative(&[volume, region.measure()], &[file.total_measure(); 2], 1e-6, name);
        }
    }
}
