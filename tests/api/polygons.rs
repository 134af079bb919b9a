//! Polygons: orientation, holes, untidy vertices and crossings.

use crate::support::shapes::{lattice_polygon, polygon, square, u};
use crate::support::*;

/// Every start vertex, in both directions, of a polygon of one loop.
fn listings(shape: &Shape) -> Vec<Shape> {
    let from = |start: usize| {
        let mut shape = shape.clone();
        shape.faces[0].rotate_left(start);
        [shape.reversed(), shape]
    };
    (0..shape.faces[0].len()).flat_map(from).collect()
}

/// However its loops are listed, the polygon has this area and the oracle's moments.
#[track_caller]
fn assert_polygon(shape: &Shape, area: f64) {
    let rng = &mut Rng::with_seed(10);
    for _ in 0..20 {
        let region = shape.scrambled(rng).region();
        assert_measure(&region, area);
        assert_exact(&region, shape, 4, "polygon");
    }
    assert_boundary_exact(&shape.region(), shape, 2, "polygon");
}

#[test]
fn the_u_is_the_same_from_every_vertex_and_in_both_directions() {
    for shape in listings(&u()) {
        let region = Region::with(|r| r.set_polygon(&shape.unmerged().points.concat(), None, 0)).unwrap();
        assert_measure(&region, 7.0);
        let geometry = region.geometry().unwrap();
        assert_relative(&geometry.centroid, &[1.5, 19.0 / 14.0], 1e-15, "centroid");
        assert_close(geometry.diameter, 18_f64.sqrt());
        assert_exact(&region, &u(), 5, "U");
    }
}

#[test]
fn repeated_and_collinear_vertices_are_harmless() {
    let shape = lattice_polygon(&[0, 0, 1, 0, 3, 0, 3, 2, 3, 2, 0, 2, 0, 0]);
    for listing in listings(&shape) {
        assert_measure(&listing.region(), 6.0);
        assert_positive_inside(listing.region().rule(&Options::degree(3)).all(), &shape, "rectangle");
    }
    let lengths = shape.region().boundary_rule(&Options::new()).part_measures();
    assert_relative(&lengths, &[1.0, 2.0, 2.0, 0.0, 3.0, 2.0, 0.0], 1e-15, "edges");
}

#[test]
fn a_far_polygon_keeps_its_digits() {
    let shape = u().moved(&[2_f64.powi(30); 2]);
    let (region, frame) = (shape.region(), Frame::of(&shape));
    assert_measure(&region, 7.0);
    let moments = region.moments(6, Some(&frame.center), frame.scale).unwrap();
    assert_within(&moments, &oracle::moments(&shape, 6, &frame), 7.0 * EXACT, "moments");
}

#[test]
fn tiny_and_huge_polygons_are_like_any_other() {
    for power in [-250, -30, 30, 250] {
        let shape = u().scaled(2_f64.powi(power));
        assert_measure(&shape.region(), 7.0 * 4_f64.powi(power));
        assert_exact(&shape.region(), &shape, 4, &format!("scale 2^{power}"));
    }
}

#[test]
fn a_slanted_needle_keeps_its_area() {
    let e = 2_f64.powi(-30);
    for shape in listings(&polygon(&[[0.0, 0.0], [1.0 + e, 1.0], [1.0, 1.0 + e]])) {
        assert_relative(&[shape.region().measure()], &[e + e * e / 2.0], EXACT, "needle");
    }
}

#[test]
fn a_loop_inside_another_is_a_hole() {
    let holes = square(1.0, 2.0).plus(&square(3.0, 5.0));
    assert_polygon(&square(0.0, 6.0).plus(&holes.reversed()), 31.0);
}

#[test]
fn a_loop_inside_a_hole_is_an_island() {
    let ring = |low: f64| square(low, 8.0 - low).plus(&square(low + 1.0, 7.0 - low).reversed());
    assert_polygon(&ring(0.0).plus(&square(2.0, 6.0)), 44.0);
    assert_polygon(&ring(0.0).plus(&ring(2.0)), 40.0);
}

#[test]
fn separate_loops_add_up() {
    assert_polygon(&square(0.0, 1.0).plus(&square(2.0, 4.0)), 5.0);
    // Inside the U's bounding box, but not inside the U.
    assert_polygon(&u().plus(&square(1.25, 1.75)), 7.25);
}

#[test]
fn loops_may_touch_at_a_point() {
    assert_polygon(&square(0.0, 1.0).plus(&square(1.0, 3.0)), 5.0);
    let at_a_corner = lattice_polygon(&[0, 0, 2, 1, 1, 2]);
    assert_polygon(&square(0.0, 4.0).plus(&at_a_corner.reversed()), 14.5);
    let on_an_edge = lattice_polygon(&[2, 0, 3, 2, 1, 2]);
    assert_polygon(&square(0.0, 4.0).plus(&on_an_edge.reversed()), 14.0);
    let touching_holes = square(1.0, 2.0).plus(&square(2.0, 3.0));
    assert_polygon(&square(0.0, 4.0).plus(&touching_holes.reversed()), 14.0);
}

#[test]
fn a_hole_may_have_all_its_vertices_on_the_outer_loop() {
    let diamond = lattice_polygon(&[2, 0, 4, 2, 2, 4, 0, 2]);
    assert_polygon(&square(0.0, 4.0).plus(&diamond.reversed()), 8.0);
}

#[test]
fn loops_may_touch_along_an_edge() {
    let rng = &mut Rng::with_seed(11);
    let neighbours = square(0.0, 2.0).plus(&square(0.0, 1.0).moved(&[2.0, 0.5]));
    let notched = square(0.0, 3.0).plus(&square(0.0, 1.0).moved(&[1.0, 0.0]).reversed());
    for _ in 0..20 {
        assert_measure(&neighbours.scrambled(rng).region(), 5.0);
        assert_measure(&notched.scrambled(rng).region(), 8.0);
    }
}

#[test]
fn a_loop_may_touch_itself() {
    let hourglass = lattice_polygon(&[0, 0, 1, 0, 1, 1, 2, 1, 2, 2, 1, 2, 1, 1, 0, 1]);
    let vertex_on_edge = lattice_polygon(&[0, 0, 4, 0, 4, 2, 2, 0, 0, 2]);
    let keyhole = lattice_polygon(&[0, 0, 3, 0, 3, 3, 0, 3, 0, 0, 1, 1, 1, 2, 2, 2, 2, 1, 1, 1]);
    let whisker = lattice_polygon(&[0, 0, 2, 0, 2, 1, 3, 1, 2, 1, 2, 2, 0, 2]);
    for (shape, area) in [(hourglass, 2.0), (vertex_on_edge, 4.0), (keyhole, 8.0), (whisker, 4.0)] {
        for listing in listings(&shape) {
            assert_measure(&listing.region(), area);
            assert_exact(&listing.region(), &shape, 3, "touching");
        }
    }
}

#[test]
fn a_vertex_on_an_edge_still_only_touches_after_rounding() {
    let rng = &mut Rng::with_seed(12);
    let holed = square(0.0, 4.0).plus(&lattice_polygon(&[1, 0, 3, 2, 1, 2]).reversed());
    for shape in [holed, lattice_polygon(&[0, 0, 4, 0, 4, 2, 3, 0, 0, 2])] {
        for _ in 0..100 {
            let shape = shape.rotated(rng);
            assert_exact(&shape.scrambled(rng).region(), &shape, 2, "rotated");
        }
    }
}

#[test]
fn nodes_out_of_order_are_refused_naming_the_edges() {
    let shape = shapes::bow_tie();
    refused(shape.try_region(0), SBC_ERR_GEOMETRY).naming(&["sbc_region_set_polygon", "cross", "1", "3"]);
    refused(shape.try_region(SBC_ONE_BASED), SBC_ERR_GEOMETRY).naming(&["cross", "2", "4"]);
}

#[test]
fn crossings_are_refused_even_without_a_reflex_vertex_or_a_net_area() {
    let mut pentagram = shapes::regular_polygon(5);
    pentagram.faces[0] = vec![0, 2, 4, 1, 3];
    for shape in [pentagram, lattice_polygon(&[0, 0, 1, 0, 0, 1, 1, 1])].iter().flat_map(listings) {
        refused(shape.try_region(0), SBC_ERR_GEOMETRY).naming(&["cross"]);
    }
    refused(square(0.0, 2.0).plus(&square(1.0, 3.0)).try_region(0), SBC_ERR_GEOMETRY).naming(&["cross"]);
}

#[test]
fn a_crossing_through_a_vertex_is_refused() {
    let vertex_on_edge = lattice_polygon(&[0, 0, 1, 1, 3, 3, 3, -1, 0, 2]);
    let vertex_on_vertex = lattice_polygon(&[0, 0, 1, 1, 3, 3, 3, -1, 1, 1, 0, 2]);
    let along_an_edge = lattice_polygon(&[0, 0, 1, 1, 2, 1, 4, 3, 4, -1, 2, 1, 1, 1, 0, 2]);
    for shape in [vertex_on_edge, vertex_on_vertex, along_an_edge].iter().flat_map(listings) {
        refused(shape.try_region(0), SBC_ERR_GEOMETRY).naming(&["cross"]);
    }
    let through_two_vertices = lattice_polygon(&[4, 1, 5, 2, 4, 3, 3, 2]);
    refused(square(0.0, 4.0).plus(&through_two_vertices).try_region(0), SBC_ERR_GEOMETRY);
}

#[test]
fn as_given_a_crossing_polygon_counts_winding_numbers() {
    for shape in [shapes::bow_tie(), square(0.0, 2.0).plus(&square(1.0, 3.0))] {
        assert_exact(&shape.try_region(SBC_AS_GIVEN).unwrap(), &shape, 5, "crossing");
    }
}

#[test]
fn a_polygon_without_area_is_valid_and_empty() {
    assert_empty(&lattice_polygon(&[0, 0, 1, 1, 5, 5]).region(), &[2.0, 2.0]);
    assert_empty(&lattice_polygon(&[1, 2, 1, 2, 1, 2]).region(), &[1.0, 2.0]);
}
