//! Polyhedra: orientation, cavities and untidy surfaces.

use crate::support::shapes::{agglomerate, cube, prism, u_prism};
use crate::support::*;

/// However its faces are listed, the polyhedron has this volume and the oracle's moments.
#[track_caller]
fn assert_polyhedron(shape: &Shape, volume: f64) {
    let rng = &mut Rng::with_seed(13);
    assert_measure(&shape.region(), volume);
    for _ in 0..20 {
        let region = shape.scrambled(rng).region();
        assert_measure(&region, volume);
        assert_exact(&region, shape, 3, "polyhedron");
    }
    assert_boundary_exact(&shape.disoriented(rng).region(), shape, 2, "polyhedron");
}

#[test]
fn the_u_prism_has_the_geometry_of_the_u() {
    assert_polyhedron(&u_prism(), 7.0);
    let geometry = u_prism().region().geometry().unwrap();
    assert_relative(&geometry.centroid, &[1.5, 19.0 / 14.0, 0.5], 1e-15, "centroid");
    assert_close(geometry.diameter, 19_f64.sqrt());
}

#[test]
fn any_faces_of_a_cube_may_be_reversed() {
    for reversed in 0..64 {
        let mut shape = cube(0.0, 1.0);
        (0..6).filter(|k| reversed >> k & 1 == 1).for_each(|k| shape.faces[k].reverse());
        assert_measure(&shape.region(), 1.0);
    }
}

#[test]
fn an_inner_shell_is_a_cavity_either_way_round() {
    let (outer, inner) = (cube(0.0, 4.0), cube(1.0, 3.0));
    for (a, b) in [(&outer, &inner), (&inner, &outer)] {
        for shape in [a.plus(b), a.plus(&b.reversed()), a.reversed().plus(b), a.plus(b).reversed()] {
            assert_measure(&shape.region(), 56.0);
        }
    }
    assert_polyhedron(&outer.plus(&inner.reversed()), 56.0);
}

#[test]
fn a_shell_inside_a_cavity_is_solid() {
    assert_polyhedron(&cube(0.0, 6.0).plus(&cube(1.0, 5.0).reversed()).plus(&cube(2.0, 4.0)), 160.0);
}

#[test]
fn separate_shells_add_up() {
    let pair = cube(0.0, 1.0).plus(&cube(2.0, 4.0));
    assert_polyhedron(&pair, 9.0);
    // Consistent edges alone do not show that one of the shells is inside out.
    assert_measure(&cube(0.0, 1.0).reversed().plus(&cube(2.0, 4.0)).region(), 9.0);
    assert_polyhedron(&u_prism().plus(&cube(0.25, 0.75).moved(&[1.0, 1.5, 0.0])), 7.125);
}

#[test]
fn cubes_may_touch_along_an_edge_or_at_a_corner() {
    for other in [[1, 1, 0], [1, 1, 1]] {
        let shape = agglomerate(&[[0, 0, 0], other].into());
        assert_polyhedron(&shape, 2.0);
        assert_polyhedron(&shape.unmerged(), 2.0);
        let mut one_inside_out = shape.clone();
        one_inside_out.faces[6..].iter_mut().for_each(|face| face.reverse());
        assert_measure(&one_inside_out.region(), 2.0);
    }
}

#[test]
fn a_cavity_may_touch_the_outer_shell() {
    let corners = [[0.0, 0.0, 0.0], [2.0, 1.0, 1.0], [1.0, 2.0, 1.0], [1.0, 1.0, 2.0]];
    let cavity = shapes::tetrahedron_of(corners).reversed();
    assert_polyhedron(&cube(0.0, 4.0).plus(&cavity), 64.0 - 2.0 / 3.0);
    assert_polyhedron(&cube(0.0, 4.0).plus(&cavity.moved(&[1.0, 1.0, 0.0])), 64.0 - 2.0 / 3.0);
}

#[test]
fn a_hanging_node_may_be_listed_in_one_face_or_in_both() {
    let mut shape = cube(0.0, 1.0);
    shape.points.push(vec![0.5, 0.0, 1.0]);
    shape.faces[1] = vec![4, 8, 5, 6, 7];
    assert_polyhedron(&shape, 1.0);
    shape.faces[2] = vec![0, 1, 5, 8, 4];
    assert_polyhedron(&shape, 1.0);
}

#[test]
fn each_side_of_an_edge_may_have_its_own_hanging_nodes() {
    let mut shape = cube(0.0, 1.0);
    shape.points.extend([0.25, 0.5, 0.625].map(|x| vec![x, 0.0, 1.0]));
    shape.faces[1] = vec![4, 8, 10, 5, 6, 7];
    shape.faces[2] = vec![0, 1, 5, 9, 4];
    assert_polyhedron(&shape, 1.0);
}

#[test]
fn faces_may_have_their_own_copies_of_vertices() {
    let mut shape = cube(0.0, 1.0).unmerged();
    assert_polyhedron(&shape, 1.0);
    shape.points[3] = vec![-0.0; 3];
    assert_polyhedron(&shape, 1.0);
}

#[test]
fn a_repeated_vertex_is_ignored() {
    let mut shape = cube(0.0, 1.0);
    shape.faces[1] = vec![4, 5, 5, 6, 7, 4];
    assert_polyhedron(&shape, 1.0);
}

#[test]
fn a_face_may_reach_its_hole_along_a_doubled_edge() {
    let mut shape = cube(0.0, 3.0).plus(&prism(&shapes::square(1.0, 2.0), 0.0, 3.0).reversed());
    shape.faces.drain(6..8);
    shape.faces[0] = vec![0, 3, 2, 1, 0, 8, 9, 10, 11, 8];
    shape.faces[1] = vec![4, 5, 6, 7, 4, 12, 15, 14, 13, 12];
    assert_polyhedron(&shape, 24.0);
}

#[test]
fn rotated_agglomerates_survive_hanging_nodes_and_unmerged_vertices() {
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let cubes = shapes::random_cubes(2 + seed as i32 % 2, rng);
        let shape = shapes::with_hanging_nodes(&agglomerate(&cubes), rng).rotated(rng);
        let shape = shape.moved(&[seed as f64 % 7.0; 3]);
        let input = if seed % 3 == 0 { shape.unmerged() } else { shape.clone() }.scrambled(rng);
        let region = input.try_region(0).unwrap_or_else(|failure| panic!("seed {seed}: {failure:?}"));
        assert_relative(&[region.measure()], &[cubes.len() as f64], EXACT, &format!("seed {seed}"));
        assert_exact(&region, &shape, 2, &format!("seed {seed}"));
    }
}

#[test]
fn a_far_polyhedron_keeps_its_digits() {
    let shape = u_prism().moved(&[2_f64.powi(30); 3]);
    let (region, frame) = (shape.scrambled(&mut Rng::with_seed(14)).region(), Frame::of(&shape));
    assert_measure(&region, 7.0);
    let moments = region.moments(6, Some(&frame.center), frame.scale).unwrap();
    assert_within(&moments, &oracle::moments(&shape, 6, &frame), 7.0 * EXACT, "moments");
}

#[test]
fn tiny_and_huge_polyhedra_are_like_any_other() {
    let rng = &mut Rng::with_seed(15);
    assert_measure(&cube(0.0, 2_f64.powi(-30)).region(), 2_f64.powi(-90));
    for (name, shape) in shapes::assortment(3) {
        for scale in [-190, -30, 30, 190].map(|power| 2_f64.powi(power)) {
            let region = shape.scaled(scale).scrambled(rng).region();
            assert_exact(&region, &shape.scaled(scale), 3, &format!("{name} times {scale:e}"));
            let area = |region: &Region| region.boundary_rule(&Options::new()).all().sum(|_| 1.0);
            assert_close(area(&region), area(&shape.region()) * scale * scale);
        }
    }
}

#[test]
fn a_thin_plate_keeps_its_volume_and_its_orientation() {
    let rng = &mut Rng::with_seed(16);
    for thickness in [2_f64.powi(-20), 2_f64.powi(-40)] {
        for _ in 0..10 {
            assert_measure(&prism(&shapes::u(), 0.0, thickness).scrambled(rng).region(), 7.0 * thickness);
        }
    }
}

#[test]
fn a_pinched_polyhedron_is_valid_and_empty() {
    assert_empty(&prism(&shapes::square(0.0, 1.0), 2.0, 2.0).region(), &[0.5, 0.5, 2.0]);
    assert_empty(&cube(3.0, 3.0).region(), &[3.0; 3]);
}

#[test]
fn a_face_that_crosses_itself_is_refused_unless_taken_as_given() {
    let shape = prism(&shapes::bow_tie(), 0.0, 1.0);
    refused(shape.try_region(0), SBC_ERR_GEOMETRY).naming(&["face 0", "cross"]);
    assert_exact(&shape.try_region(SBC_AS_GIVEN).unwrap(), &shape, 4, "crossing");
}
