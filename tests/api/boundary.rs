//! Rules on the boundary of a region, and on the faces of a mesh.

use crate::support::*;

#[test]
fn parts_come_in_input_order_with_outward_normals() {
    let rng = &mut Rng::with_seed(26);
    for (name, shape) in shapes::assortments() {
        for degree in [0, 1, 4, 7] {
            let mut shape = shape.rotated(rng);
            rng.shuffle(&mut shape.faces);
            let input = if shape.dim() == 3 { shape.disoriented(rng) } else { shape.clone() };
            assert_boundary_exact(&input.region(), &shape, degree, name);
        }
    }
}

#[test]
fn edge_i_starts_at_vertex_i_in_a_clockwise_polygon_too() {
    let shape = shapes::u();
    let rule = shape.reversed().region().boundary_rule(&Options::degree(3));
    assert_eq!(rule.parts(), 8);
    for i in 0..8 {
        assert_part_exact(rule.part(i), &shape, &[(14 - i) % 8, 7 - i], 3, "clockwise U");
    }
}

#[test]
fn volume_and_boundary_rules_satisfy_the_divergence_theorem() {
    for (name, shape) in shapes::assortments() {
        let (region, frame) = (shape.region(), Frame::of(&shape));
        let (inside, boundary) =
            (region.rule(&Options::degree(5)), region.boundary_rule(&Options::degree(6)));
        let (slope, samples) = (&[0.3, -0.5, 0.4][..shape.dim()], boundary.all());
        let t = |x: &[f64]| 1.0 + dot(slope, &step(x, -1.0, &frame.center)) / frame.scale;
        for axis in 0..shape.dim() {
            let flux =
                samples.iter().enumerate().map(|(i, (x, w))| w * t(x).powi(6) * samples.normal(i)[axis]);
            let divergence = inside.all().sum(|x| 6.0 * t(x).powi(5) * slope[axis] / frame.scale);
            assert_relative(&[wide::exact_sum(flux)], &[divergence], EXACT, name);
        }
    }
}

#[test]
fn points_stay_inside_nonconvex_faces() {
    let rng = &mut Rng::with_seed(27);
    let spiral = [0, 0, 5, 0, 5, 5, 0, 5, 0, 2, 3, 2, 3, 3, 1, 3, 1, 4, 4, 4, 4, 1, 0, 1];
    let comb = [0, 0, 2, 0, 5, 0, 5, 3, 4, 3, 4, 1, 3, 1, 3, 3, 2, 3, 2, 1, 1, 1, 1, 3, 0, 3, 0, 1];
    for round in 0..20 {
        let star = shapes::random_star(2, rng);
        for base in [shapes::lattice_polygon(&spiral), shapes::lattice_polygon(&comb), star] {
            let upright = shapes::prism(&base, 0.0, 1.0);
            let shape = if round == 0 { upright } else { upright.rotated(rng) };
            assert_boundary_exact(&shape.disoriented(rng).region(), &shape, 2, &format!("round {round}"));
        }
    }
}

#[test]
fn only_boundary_rules_have_normals() {
    let (region, mut rule) = (shapes::u_prism().region(), Rule::new());
    rule.build_boundary(&region, None).unwrap();
    assert_eq!(rule.all().normals.len(), 3 * rule.size());
    rule.build(&region, None).unwrap();
    assert!(unsafe { sbc_rule_normals(rule.0) }.is_null());
    assert_eq!(rule.offsets(), [0, rule.size() as i64]);
}

#[test]
fn face_rules_have_right_hand_normals() {
    for grid in [Grid::shaken_block(2, &mut Rng::with_seed(28)), Grid::assorted(3, 6)] {
        let rule = grid.mesh().face_rules((0, grid.faces.len() as i32), &Options::degree(4)).unwrap();
        assert_eq!(rule.parts(), grid.faces.len());
        let all = Shape { points: grid.points, faces: grid.faces };
        for (k, face) in all.faces.iter().enumerate() {
            assert_part_exact(rule.part(k), &all, face, 4, "face rule");
        }
    }
}

#[test]
fn face_rules_keep_the_given_direction_where_a_cell_turns_the_face() {
    let shape = shapes::u_prism().disoriented(&mut Rng::with_seed(29));
    let mesh = Grid::of([shape.clone()]).try_mesh(SBC_ONE_BASED).unwrap();
    let rule = mesh.face_rules((2, 9), &Options::new()).unwrap();
    for (k, face) in shape.faces[1..].iter().enumerate() {
        assert_part_exact(rule.part(k), &shape, face, 2, "face rule");
    }
}

#[test]
fn a_face_that_no_cell_uses_still_has_a_rule() {
    let mut grid = Grid::of([shapes::tetrahedron(), shapes::u_prism()]);
    grid.cells.pop();
    let rule = grid.mesh().face_rules((4, 1), &Options::new()).unwrap();
    assert_close(rule.all().sum(|_| 1.0), 7.0);
}

#[test]
fn a_polygon_mesh_has_no_face_rules() {
    let mesh = Grid::assorted(2, 3).mesh();
    refused(mesh.face_rules((0, 1), &Options::new()), SBC_ERR_UNSUPPORTED).naming(&["sbc_rule_build_faces"]);
}
