//! A small case for each kind of fault that fuzzing has found.

use crate::support::cut::Plane;
use crate::support::polytope::{Polytope, halfspaces};
use crate::support::shapes::{polygon, prism, regular_polygon, square};
use crate::support::*;

#[test]
fn an_open_edge_through_a_vertex_that_tiling_added_is_named() {
    let mut shape = prism(&regular_polygon(6), 0.0, 1.0);
    shape.points[5] = vec![-2.0, 0.0, 2.0];
    shape.points[7] = vec![0.6511811023622048, 0.8061828840993992, 1.1165354330708661];
    shape.faces[5].pop();
    refused(shape.try_region(0), SBC_ERR_GEOMETRY).naming(&["open"]);
}

#[test]
fn a_side_that_holds_only_a_spike_is_empty() {
    let [u, v] = [1.2988534827176088, 3.7832498768165364];
    let outer = polygon(&[[u, v], [5.082103359534145, 2.4843963940989275], [v, -u], [0.0, 0.0]]);
    let [tip, root] = [[-2.5410516797670724, -1.2421981970494638], [1.2705258398835362, 0.6210990985247319]];
    let spiked_hole = polygon(&[tip, root, [0.9458124692041341, -0.3247133706794022], [0.0, 0.0]]);
    let plane =
        Plane::new(&[-0.4545987189511631, -1.3241374568857878], &[5.107387333702324, -1.753452201668772]);
    let [below, _] = outer.plus(&spiked_hole).region().split(&plane);
    assert!((0.0..1e-15).contains(&below.measure()), "{}", below.measure());
    below.rule(&Options::positive(2));
}

#[test]
fn sides_add_up_where_a_level_set_parts_two_vertices_that_an_earlier_cut_joined() {
    // The hole's corner (2, 0) lies on the wall, just where the first cut meets it.
    let region = square(0.0, 4.0).plus(&square(0.0, 1.0).moved(&[1.0, 0.0])).region();
    let [_, corner] = region.split_level_set(&[1.0, -1.0, -1.0, -1.0, 0.0, 0.0, 0.0, 0.0]);
    let [below, above] = corner.split_level_set(&[-1.0, -1.0, 1.0, 3.0, 1.0, 1.0, 1.0, 1.0]);
    assert_close(below.measure() + above.measure(), corner.measure());
}

#[test]
fn a_bent_level_set_does_not_tear_at_a_node_that_an_earlier_cut_left_hanging() {
    let x = [999.946, 1000.054, 999.946, 999.946, 999.973, 1000.0, 1000.0, 999.973];
    let y = [-702.0, -702.0, -702.0, -701.0, -700.0, -700.0, -700.0, -701.0];
    let finned = prism(&polygon(&std::array::from_fn::<_, 8, _>(|i| [x[i], y[i]])), 300.0, 299.0).reversed();
    let mut values = [0.6220472440944882; 16];
    let [_, whole] = finned.region().split_level_set(&values);
    let normal = [-1.0031891372678266e-21, -2.0063782745356532e-21, 3.0095674118034798e-21];
    let [_, side] = whole.split(&Plane::new(&[999.9729999999552, -700.9999999999776, 299.0], &normal));
    values[11..].fill(-0.889763779527559);
    let [below, above] = side.split_level_set(&values);
    assert_within(&[below.measure() + above.measure()], &[side.measure()], 1e-11, "the sides");
}

#[test]
fn a_patch_that_is_collapsed_onto_a_line_has_a_small_boundary_rule() {
    let points = [0.0, 0.3, 0.7, 1.0].map(|t| [0.3 * t, 0.7 * t, 1.1 * t]).concat();
    let collapsed = Nurbs::bezier(&[1, 1], &points).weighted(&[1.0, 2.0, 0.7, 1.0]).patch();
    let region = bodies::pillow().plus(&Body::new(3, [collapsed])).region();
    let rule = region.boundary_rule(&Options::degree(2));
    assert!(rule.part(6).weights.len() < 100 && rule.part(6).sum(|_| 1.0) < 1e-14);
}

#[test]
fn an_intersection_of_half_spaces_that_is_a_few_ulps_across_has_a_positive_rule() {
    let rng = &mut Rng::with_seed(1);
    for _ in 0..10 {
        let mut rows = Polytope::cross(4).rotated(rng).rows;
        rows.iter_mut().for_each(|(normal, bound)| *bound = 1e-14 + dot(normal, &[0.1, 0.3, 0.4, 0.8]));
        let region = halfspaces(4, &rows).unwrap();
        let rule = region.rule(&Options::positive(1));
        assert!(rule.all().weights.iter().all(|&weight| weight > 0.0));
        assert_close(rule.all().sum(|_| 1.0) / region.measure(), 1.0);
    }
}
