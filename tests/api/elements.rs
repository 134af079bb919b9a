//! Standard elements and boxes.

use crate::support::*;

/// An irregular element of each kind in VTK's order, with the documented parts.
fn elements() -> Vec<(i32, Shape)> {
    let solid = |kind: i32, corners: &[[f64; 3]]| {
        (kind, Shape { points: corners.iter().map(|p| p.to_vec()).collect(), ..element::parent(kind) })
    };
    let [a, b, c, d] = [[0.0, 0.0, 0.0], [1.0, 0.1, 0.0], [1.2, 1.0, 0.1], [0.0, 0.9, 0.0]];
    let [e, f, g, h] = [[0.1, 0.0, 1.0], [1.0, 0.0, 1.2], [1.0, 1.1, 0.9], [0.0, 1.0, 1.0]];
    vec![
        (SBC_TRIANGLE, shapes::triangle()),
        (SBC_QUADRILATERAL, shapes::lattice_polygon(&[0, 0, 3, 0, 2, 2, 0, 1])),
        (SBC_QUADRILATERAL, shapes::lattice_polygon(&[0, 0, 2, 1, 4, 0, 2, 3])),
        solid(SBC_TETRAHEDRON, &[a, b, d, e]),
        solid(SBC_HEXAHEDRON, &[a, b, c, d, e, f, g, h]),
        solid(SBC_WEDGE, &[a, d, b, e, h, f]),
        solid(SBC_PYRAMID, &[a, b, c, d, g]),
    ]
}

#[test]
fn elements_are_exact_and_list_their_parts_by_corner() {
    for (kind, shape) in elements() {
        let (region, what) =
            (Region::of_element(kind, &shape.points.concat()).unwrap(), format!("type {kind}"));
        assert_eq!(region.dim(), shape.dim());
        assert_exact(&region, &shape, 6, &what);
        assert_boundary_exact(&region, &shape, 3, &what);
        assert_positive_inside(region.rule(&Options::degree(3)).all(), &shape, &what);
    }
}

#[test]
fn mirror_images_have_the_same_parts_and_a_positive_measure() {
    for (kind, shape) in elements() {
        let mirrored = shape.mapped(|p| [&[-p[0]], &p[1..]].concat());
        let (region, what) =
            (Region::of_element(kind, &mirrored.points.concat()).unwrap(), format!("type {kind}"));
        assert_exact(&region, &mirrored.reversed(), 4, &what);
        let rule = region.boundary_rule(&Options::new());
        for (k, mut part) in mirrored.parts().into_iter().enumerate() {
            part.reverse();
            assert_part_exact(rule.part(k), &mirrored, &part, 2, &what);
        }
    }
}

#[test]
fn coincident_corners_leave_parts_empty() {
    let (square, cube) = (shapes::square(0.0, 1.0), shapes::cube(0.0, 1.0));
    for (kind, from, corners, measure, empty) in [
        (SBC_QUADRILATERAL, &square, &[0, 1, 2, 2][..], 0.5, &[2][..]),
        (SBC_HEXAHEDRON, &cube, &[0, 1, 2, 2, 4, 5, 6, 6], 0.5, &[3]),
        (SBC_HEXAHEDRON, &cube, &[0, 1, 2, 3, 4, 4, 4, 4], 1.0 / 3.0, &[5]),
        (SBC_HEXAHEDRON, &cube, &[0, 1, 2, 2, 4, 4, 4, 4], 1.0 / 6.0, &[3, 5]),
        (SBC_HEXAHEDRON, &cube, &[0, 1, 2, 3, 0, 1, 6, 7], 0.5, &[2]),
        (SBC_WEDGE, &cube, &[0, 3, 1, 4, 4, 4], 1.0 / 6.0, &[1]),
        (SBC_WEDGE, &cube, &[0, 3, 1, 0, 7, 5], 1.0 / 3.0, &[]),
        (SBC_PYRAMID, &cube, &[0, 1, 2, 2, 4], 1.0 / 6.0, &[3]),
    ] {
        let region = Region::of_element(
            kind,
            &corners.iter().flat_map(|&i| from.points[i].clone()).collect::<Vec<_>>(),
        )
        .unwrap();
        assert_measure(&region, measure);
        assert!(region.rule(&Options::new()).all().weights.iter().all(|&w| w > 0.0), "{corners:?}");
        let rule = region.boundary_rule(&Options::new());
        let found: Vec<usize> = (0..rule.parts()).filter(|&k| rule.part(k).weights.is_empty()).collect();
        assert_eq!(found, empty, "{corners:?}");
    }
}

#[test]
fn a_flattened_element_is_valid_and_empty() {
    let square: Vec<Point> = shapes::cube(0.0, 2.0).points[..4].to_vec();
    assert_empty(&Region::of_element(SBC_TETRAHEDRON, &square.concat()).unwrap(), &[1.0, 1.0, 0.0]);
    assert_empty(&Region::of_element(SBC_HEXAHEDRON, &square.concat().repeat(2)).unwrap(), &[1.0, 1.0, 0.0]);
}

#[test]
fn corners_in_lexicographic_order_are_refused() {
    refused(Region::of_element(SBC_QUADRILATERAL, &shapes::bow_tie().points.concat()), SBC_ERR_GEOMETRY)
        .naming(&["cross", "1", "3"]);
    let rng = &mut Rng::with_seed(30);
    for shake in [0.0, 1e-9, 0.01, 0.1] {
        for _ in 0..20 {
            let mut corner = |k: i32| (0..3).map(|a| f64::from(k >> a & 1) + shake * rng.f64()).collect();
            let corners: Vec<Point> = (0..8).map(&mut corner).collect();
            refused(Region::of_element(SBC_HEXAHEDRON, &corners.concat()), SBC_ERR_GEOMETRY)
                .naming(&["edge", "cross"]);
        }
    }
}

#[test]
fn unknown_elements_and_bad_corners_are_refused() {
    let mut corners = shapes::cube(0.0, 1.0).points;
    for kind in [-1, 0, 11, 42] {
        refused(Region::of_element(kind, &corners.concat()), SBC_ERR_ARGUMENT).naming(&[&kind.to_string()]);
    }
    corners[6][1] = f64::NAN;
    refused(Region::of_element(SBC_HEXAHEDRON, &corners.concat()), SBC_ERR_ARGUMENT)
        .naming(&["sbc_region_set_element", "6"]);
}

const LOW: [f64; 3] = [-1.0, 0.5, 2.0];
const HIGH: [f64; 3] = [2.0, 1.0, 6.0];

#[test]
fn boxes_know_their_geometry() {
    for (dim, measure, squared) in [(1, 3.0, 9.0), (2, 1.5, 9.25), (3, 6.0, 25.25)] {
        let region = Region::of_box(&LOW[..dim], &HIGH[..dim]);
        assert_measure(&region, measure);
        let geometry = region.geometry().unwrap();
        assert_relative(&geometry.centroid, &[0.5, 0.75, 4.0][..dim], 1e-15, "centroid");
        assert_close(geometry.diameter, f64::sqrt(squared));
    }
}

#[test]
fn the_parts_of_a_box_are_low_then_high_on_each_axis() {
    for dim in 1..=3 {
        let rule = Region::of_box(&LOW[..dim], &HIGH[..dim]).boundary_rule(&Options::degree(5));
        assert_eq!(rule.parts(), 2 * dim);
        for k in 0..2 * dim {
            let (axis, part) = (k / 2, rule.part(k));
            let (level, sign) = [(LOW[axis], -1.0), (HIGH[axis], 1.0)][k % 2];
            let normal: Point = (0..dim).map(|a| if a == axis { sign } else { 0.0 }).collect();
            for (i, (x, _)) in part.iter().enumerate() {
                assert_close(x[axis], level);
                assert_within(part.normal(i), &normal, 1e-15, "normal");
            }
            let factor = |a: usize, e: i32| match a == axis {
                true => level.powi(e),
                false => (HIGH[a].powi(e + 1) - LOW[a].powi(e + 1)) / f64::from(e + 1),
            };
            let moment = |e: &Vec<usize>| (0..dim).map(|a| factor(a, e[a] as i32)).product();
            let expected: Vec<f64> = oracle::exponents(dim, 5).iter().map(moment).collect();
            assert_relative(
                &Frame::origin(dim).sums(part, 5),
                &expected,
                EXACT,
                &format!("{dim}D, part {k}"),
            );
        }
    }
}

#[test]
fn boxes_take_a_center_and_orders_like_other_regions() {
    for dim in 1..=3 {
        let (region, frame) = (Region::of_box(&LOW[..dim], &HIGH[..dim]), Frame::origin(dim));
        let expected = oracle::box_moments(&LOW[..dim], &HIGH[..dim], 3, &frame);
        let center = &[3.0, 0.0, 1.0][..dim];
        for options in [Options::centered(3, center), Options::tensor(&[3], center)] {
            let rule = region.rule(&options);
            assert_relative(&frame.sums(rule.all(), 3), &expected, EXACT, &format!("{dim}D"));
            assert!(rule.cancellation() > 1.0, "{dim}D: the center outside was not used");
        }
    }
}

#[test]
fn a_pinched_box_is_valid_and_empty() {
    assert_empty(&Region::of_box(&[0.0; 3], &[1.0, 1.0, 0.0]), &[0.5, 0.5, 0.0]);
    assert_empty(&Region::of_box(&[0.0, 1.0], &[0.0, 2.0]), &[0.0, 1.5]);
    assert_empty(&Region::of_box(&[2.0], &[2.0]), &[2.0]);
}

#[test]
fn impossible_boxes_are_refused() {
    refused(Region::new().set_box(&[0.0, 2.0], &[1.0, 1.0]), SBC_ERR_ARGUMENT).naming(&[
        "sbc_region_set_box",
        "low",
        "high",
    ]);
    refused(Region::new().set_box(&[0.0, f64::NAN], &[1.0, 1.0]), SBC_ERR_ARGUMENT);
    refused(Region::new().set_box(&[0.0], &[f64::INFINITY]), SBC_ERR_ARGUMENT);
    refused(Region::new().set_box(&[], &[]), SBC_ERR_ARGUMENT);
    refused(Region::new().set_box(&[0.0; 100], &[1.0; 100]), SBC_ERR_LIMIT);
}
