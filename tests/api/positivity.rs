//! Star-shaped cells get positive weights and interior points.

use crate::support::shapes::{lattice_polygon, prism};
use crate::support::*;

fn centroid_is_a_star_point(shape: &Shape) -> bool {
    let moments = oracle::moments(shape, 1, &Frame::origin(shape.dim()));
    oracle::is_star_point(shape, &moments[1..].iter().map(|m| m / moments[0]).collect::<Vec<_>>())
}

#[track_caller]
fn assert_positive(shape: &Shape, degree: i32, rng: &mut Rng) {
    let region = shape.scrambled(rng).region();
    let rule = region.rule(&Options::degree(degree));
    assert_positive_inside(rule.all(), shape, &format!("degree {degree}"));
    assert_eq!(rule.cancellation(), 1.0);
    assert_exact(&region, shape, degree as usize, "star-shaped");
}

#[test]
fn the_point_test_tells_inside_from_on_and_outside() {
    for shape in [shapes::u(), shapes::u_prism()] {
        let contains = |x: [f64; 3]| shape.contains(&x[..shape.dim()]);
        assert!(contains([0.5, 2.0, 0.5]) && contains([1.5, 0.999_999, 0.5]));
        assert!(!contains([1.5, 2.0, 0.5]) && !contains([1.5, 1.0, 0.5]) && !contains([3.0, 2.0, 0.5]));
    }
}

#[test]
fn simplices_are_positive_at_every_degree() {
    for shape in [shapes::triangle(), shapes::tetrahedron()] {
        for degree in (0..=21).chain([30, 31, 40]) {
            let rule = shape.region().rule(&Options::degree(degree));
            assert_positive_inside(rule.all(), &shape, &format!("degree {degree}"));
        }
    }
}

#[test]
fn coplanar_faces_and_hanging_nodes_put_no_points_on_the_boundary() {
    let rng = &mut Rng::with_seed(21);
    let block = shapes::agglomerate(&(0..8).map(|i| [i & 1, i >> 1 & 1, i >> 2]).collect());
    let rectangle = lattice_polygon(&[0, 0, 1, 0, 2, 0, 3, 0, 3, 1, 3, 2, 1, 2, 0, 2, 0, 1]);
    for _ in 0..20 {
        assert_positive(&shapes::with_hanging_nodes(&block, rng).rotated(rng), 2, rng);
        assert_positive(&rectangle.rotated(rng), 2, rng);
        assert_positive(&prism(&rectangle, 0.0, 1.0).rotated(rng), 2, rng);
    }
}

#[test]
fn an_l_is_positive_though_its_centroid_is_outside() {
    let rng = &mut Rng::with_seed(22);
    let l = lattice_polygon(&[0, 0, 9, 0, 9, 1, 1, 1, 1, 9, 0, 9]);
    for shape in [prism(&l, 0.0, 1.0), l] {
        assert!(!centroid_is_a_star_point(&shape));
        for degree in 0..8 {
            assert_positive(&shape, degree, rng);
            assert_positive(&shape.rotated(rng), degree, rng);
        }
    }
}

#[test]
fn stars_are_positive_where_neither_a_vertex_nor_the_centroid_is_a_star_point() {
    let rng = &mut Rng::with_seed(23);
    let is_hard = |shape: &Shape| {
        !centroid_is_a_star_point(shape) && !shape.points.iter().any(|p| oracle::is_star_point(shape, p))
    };
    for dim in [2, 3] {
        let stars: Vec<Shape> =
            (0..5000).map(|_| shapes::random_star(dim, rng)).filter(is_hard).take(60).collect();
        assert_eq!(stars.len(), 60);
        for (i, star) in stars.iter().enumerate() {
            assert_positive(star, i as i32 % 4, rng);
            if dim == 2 {
                assert_positive(&prism(star, 0.0, 0.5).rotated(rng), 2, rng);
            }
        }
    }
}

#[test]
fn a_kernel_without_interior_is_enough() {
    let rng = &mut Rng::with_seed(24);
    // Only the segment from (1, 1) to (2, 1) sees all of the Z.
    let z = lattice_polygon(&[0, 0, 2, 0, 2, 1, 5, 1, 5, 2, 1, 2, 1, 1, 0, 1]);
    for shape in [prism(&z, 0.0, 1.0), z] {
        for _ in 0..10 {
            assert_positive(&shape, 2, rng);
        }
    }
}

#[test]
fn warped_cells_of_a_mesh_are_positive() {
    let grid = Grid::shaken_block(3, &mut Rng::with_seed(25));
    let rule = grid.mesh().cell_rules(grid.all(), &Options::degree(3)).unwrap();
    for i in 0..grid.cells.len() {
        assert_positive_inside(rule.part(i), &grid.cell(i), &format!("cell {i}"));
    }
}
