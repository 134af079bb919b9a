//! A small case for each kind of fault that fuzzing has found.

use crate::support::cut::Plane;
use crate::support::polytope::{Polytope, Row, halfspaces};
use crate::support::shapes::{agglomerate, cube, polygon, prism, regular_polygon, square};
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

#[test]
fn a_part_that_counts_twice_does_not_hide_one_that_counts_negatively() {
    // Two squares overlap in a unit square, and a third one runs the wrong way.
    let flat = square(0.0, 2.0).plus(&square(1.0, 3.0)).plus(&square(5.0, 6.0).reversed());
    let cubes = cube(0.0, 2.0).plus(&cube(1.0, 3.0)).plus(&cube(5.0, 6.0).reversed());
    for shape in [flat, cubes] {
        let region = shape.try_region(SBC_AS_GIVEN).unwrap();
        let rule = region.try_rule(&Options::positive(1));
        refused(rule, SBC_ERR_UNSUPPORTED).naming(&["crosses itself"]);
    }
}

#[test]
fn sides_stay_closed_where_a_level_set_parts_vertices_that_are_an_ulp_apart() {
    let corners = |x: [f64; 2], top: [[f64; 2]; 2], bottom: [[f64; 2]; 2]| {
        let mut block = cube(0.0, 1.0);
        for (k, point) in block.points.iter_mut().enumerate() {
            let [y, z] = [top, bottom][k / 4][point[1] as usize];
            *point = vec![x[point[0] as usize], y, z];
        }
        block
    };
    let plate = corners(
        [10.0, 14.0],
        [[-7.0, 3.0], [-10.865865266924642, 4.027173664959179]],
        [[-7.000102717366496, 2.9996134134733077], [-10.865967984291137, 4.026787078432486]],
    );
    let tip = [-7.966491996072785, 3.2566967696081215];
    let notch = |x: f64| {
        let top = [[-7.0, 3.0], [-7.96646631673116, 3.2567934162397947]];
        corners([x, x + 1.0], top, [[-7.000025679341624, 2.999903353368327], tip])
    };
    let region = plate.reversed().plus(&notch(10.0)).plus(&notch(12.0)).region();
    let [_, side] = region.split(&Plane::new(&[11.0, tip[0], tip[1]], &[0.0, 0.0, -2.0]));
    let mut values = [0.0; 24];
    [6, 9, 10, 11, 22, 23].into_iter().for_each(|k| values[k] = -2.0);
    (values[7], values[12]) = (1.0, 2.0);
    let [below, above] = side.split_level_set(&values);
    assert_within(&[below.measure() + above.measure()], &[side.measure()], 1e-13, "the sides");
}

#[test]
fn a_trimmed_patch_may_have_a_narrow_knot_span_that_holds_much_of_it() {
    // The unit cube, whose top has half of its area in the last span, and is cut in two along a diagonal.
    let points = [0.0, 1.0].iter().flat_map(|&y| [0.0, 0.5, 1.0].map(|x| [x, y, 1.0])).flatten().collect();
    let knots = Some(vec![0.0, 0.0, 0.99995, 1.0, 1.0, 0.0, 0.0, 1.0, 1.0]);
    let top = Nurbs { degrees: vec![1, 1], sizes: vec![3, 2], knots, points, weights: None };
    let halves = [[[0.0, 0.0], [1.0, 0.0], [1.0, 1.0]], [[0.0, 0.0], [1.0, 1.0], [0.0, 1.0]]];
    let mut walls = cube(0.0, 1.0);
    walls.faces.remove(1);
    let tops = halves.map(|half| top.clone().patch().over(polygon(&half).region()));
    let region = bodies::facets_of(&walls).plus(&Body::new(3, tops)).region();
    let moments = region.moments(2, None, 1.0).unwrap();
    assert_within(&moments[..5], &[1.0, 0.5, 0.5, 0.5, 1.0 / 3.0], 1e-11, "the cube");
}

#[test]
fn rows_that_tie_at_many_vertices_far_from_zero_are_resolved() {
    let cross = Polytope::cross(5).moved(&[1000.0, 0.0, 0.0, 0.0, 0.0]);
    let mut rows = cross.rows.clone();
    rows.push((vec![0.0, 1.0 / 127.0, 0.0, -1.0 / 127.0, 40.0 / 127.0], 0.0));
    rows.push(([vec![-36.0 / 127.0; 4], vec![-1.0 / 127.0]].concat(), -283.71968503937006));
    let side = |sign: f64| {
        halfspaces(5, &[&rows[..], &[(vec![0.0, 0.0, 0.0, 0.0, sign], 0.0)]].concat()).unwrap().measure()
    };
    assert_within(&[side(1.0) + side(-1.0)], &[halfspaces(5, &rows).unwrap().measure()], 1e-12, "the halves");
}

/// A row that nearly repeats another ties at many vertices, and the rays that were lost there left an empty region.
#[test]
fn a_row_that_nearly_repeats_another_does_not_empty_the_polytope() {
    let others = [(vec![-3.0, -1.0, -1.0, -1.0, -1.0], -1.0), (vec![1.0; 5], 0.9)];
    let tidy = [&Polytope::cross(5).rows[..], &others].concat();
    let expected = halfspaces(5, &tidy).unwrap().measure();
    let mut twins = vec![(vec![-1.0, -0.99999999, -1.0, 1.0, -1.00000002], 0.999999999999998)];
    let rng = &mut Rng::with_seed(0);
    for _ in 0..rounds(100) {
        let (normal, bound) = &tidy[rng.usize(..32)];
        let normal = normal.iter().map(|x| x + 1e-8 * f64::from(rng.i32(-2..=2))).collect();
        twins.push((normal, bound - 1e-15 * f64::from(rng.i32(0..=2))));
    }
    for twin in twins {
        let rows = [&tidy[..], std::slice::from_ref(&twin)].concat();
        assert_within(&[halfspaces(5, &rows).unwrap().measure()], &[expected], 1e-8, &format!("{twin:?}"));
    }
}

#[test]
fn a_slice_that_is_nearly_as_thin_as_rounding_has_a_positive_rule() {
    let rng = &mut Rng::with_seed(1);
    let u =
        agglomerate(&[[0, 0, 0], [1, 0, 0], [2, 0, 0], [0, 1, 0], [2, 1, 0], [0, 2, 0], [2, 2, 0]].into());
    for _ in 0..1000 {
        // The plane's point and normal ride along as two further points.
        let (mut shape, thickness) = (u.clone(), 10f64.powi(-rng.i32(8..14)));
        let mut small = || thickness * (2.0 * rng.f64() - 1.0);
        shape.points.extend([vec![0.0, 0.0, small().abs()], vec![small(), small(), 1.0]]);
        let mut shape = shape.rotated(rng);
        let (normal, mut shape) = (shape.points.pop().unwrap(), shape.moved(&[10.0; 3]));
        let plane = Plane::new(&shape.points.pop().unwrap(), &normal);
        let [slice, _] = shape.region().split(&plane);
        let rule = slice.rule(&Options::positive(0));
        assert!(rule.all().weights.iter().all(|&weight| weight > 0.0), "{plane:?}");
        assert_within(&[rule.all().sum(|_| 1.0)], &[slice.measure()], 1e-12, "the slice");
    }
}

#[test]
fn a_side_that_is_two_ulps_across_has_a_positive_rule() {
    let [a, b] = [[12.338639536146305, -3.5113376317027467], [15.661175125000831, -5.738613380413513]];
    let [c, d] = [[13.322535588854526, -9.227275748710767], [14.830541227787199, -5.181794443235821]];
    let [p, q, r, s] = [-3.3225355888545245, 3.322535588854528, -1.3547434834380816, 1.661267794427264];
    let cell = polygon(&[a, b, c]).plus(&polygon(&[a, b, c, d])).plus(&polygon(&[d, a, b]));
    let plane = Plane::new(&[13.999907330573567, -4.62497550605813], &[0.1968503937007874; 2]);
    let [_, above] = cell.region().split(&plane);
    let [speck, _] = above.split_level_set(&[p, q, r, p, q, r, s, s, p, q]);
    assert_within(&[speck.rule(&Options::positive(3)).all().sum(|_| 1.0)], &[0.0], 1e-28, "the speck");
}

#[test]
fn rows_that_miss_the_vertices_of_a_cross_polytope_narrowly_are_resolved() {
    let mut rows = vec![
        (vec![1.0, 0.0, 0.0, 0.0], 1.0),
        (vec![0.0, 0.0, 2.0, 0.0], 0.0),
        (vec![0.09999999999999, 0.09999999999999, 0.1, 0.10000000000100001], 0.1),
        (vec![-0.10000000000001, -0.100000001, -0.11000000000000001, 0.1000000000000002], 0.05),
        (vec![0.0, 0.0, 0.0, -1.0], 0.25),
    ];
    rows.extend(Polytope::cross(4).rows);
    let whole = halfspaces(4, &rows).unwrap().measure();
    let side = |sign: f64| {
        halfspaces(4, &[&rows[..], &[(vec![0.0, 0.0, sign, 0.0], 0.0)]].concat()).unwrap().measure()
    };
    assert_within(&[side(1.0), side(-1.0)], &[whole, 0.0], 1e-13, "the halves");
}

type Row4 = ([f64; 4], f64);

/// Eight rows, most of which tie at one vertex, with `before`, `within` and `after` in their places.
fn among_tied_rows(before: &[Row4], within: &[Row4], after: &[Row4]) -> Vec<Row> {
    let first = [
        (
            [0.6886035812041502, -0.06251850051216612, -0.2143765933029967, -1.2148906211220545],
            0.06886035812041502,
        ),
        (
            [0.05772127504268082, -1.2708592512144194, 0.617630031883827, -0.010870221955190967],
            0.005772127504268082,
        ),
        (
            [0.599051196145849, -0.23278505735773397, 1.0724890171014818, -0.6608449815682054],
            0.059905119614584904,
        ),
        (
            [0.147273660100982, -1.1005926943688518, -0.6692355785206514, -0.5649158615090404],
            0.0147273660100982,
        ),
        (
            [-0.46958364612519266, -0.6194493094542666, 0.3686200372127838, -1.1224495625522102],
            -0.04695836461251927,
        ),
    ];
    let last = [
        (
            [1.2159085023720237, -0.7139284422723191, 0.03463340136804656, -0.1033112805250353],
            0.12159085023720238,
        ),
        ([0.0, 0.0, 0.0, 1.0], 0.0),
        (
            [-0.3731624281234155, 0.6666888758632927, -0.2016267192904152, 0.6128804215386228],
            0.9626837571876584,
        ),
    ];
    [before, &first, within, &last, after]
        .concat()
        .iter()
        .map(|(normal, bound)| (normal.to_vec(), *bound))
        .collect()
}

#[test]
fn opposite_rows_leave_no_measure_however_the_others_tie() {
    for sign in [1.0, -1.0] {
        let divider = ([2.0 * sign, 0.0, 2.0 * sign, 2.0 * sign], -2.7868895398456877 * sign);
        let rows = among_tied_rows(
            &[],
            &[([1.0, 0.0, 2.0, -1.0], -0.5677001436408348)],
            &[([-0.0, -0.0, -0.0, -1.0], -0.0), divider],
        );
        assert_eq!(halfspaces(4, &rows).unwrap().measure(), 0.0);
    }
}

#[test]
fn opposite_rows_need_not_have_the_same_length() {
    let rows = among_tied_rows(
        &[([-0.9291338582677166, 0.0, 0.0, 0.0], 0.5338604140923223)],
        &[],
        &[([0.0, 0.0, -1.0, 2.0], -0.22596279121509943), ([-0.0, -0.0, -0.0, -0.999999999999998], -0.0)],
    );
    assert_eq!(halfspaces(4, &rows).unwrap().measure(), 0.0);
}

#[test]
fn rows_that_are_opposite_but_for_rounding_leave_no_measure() {
    let mut rows = Polytope::pyramid(4).rows;
    rows.push((vec![0.0, 2.0, 0.0, 2.0], 4.440892098500626e-16));
    assert_within(&[halfspaces(4, &rows).unwrap().measure()], &[0.0], 1e-15, "a sliver");
}

#[test]
fn rows_that_are_nearly_parallel_leave_a_closed_positive_boundary() {
    #[rustfmt::skip]
    let rows = [
        ([864746134860564.5, 857535934262653.0, -113664940121234.52, 210323168318756.0, -282393349812374.1], 86490813486056.45),
        ([0.04250678163254934, 0.49489886847184084, -0.6572993360171026, 1.020104140629835, -0.5297295617972215], 0.004250678163254934),
        ([60000600.00000001, 60000600.00000001, 600.0, 30000599.999999996, 30000599.999999996], 2399874.7814369397),
        ([0.47112618695527214, 0.5665208990018521, -0.2850367230666219, 0.8955354710770511, 0.7575384303818289], 0.047112618695527214),
        ([0.0, 0.0, 0.0, 2.0, 2.0], 2.148284739265523),
        ([2.0, 2.0, 0.0, 1.0, 1.0], 0.07997582604789799),
        ([1800018000000600.2, 1800018000000600.2, 18000000600.0, 900018000000599.9, 900018000000599.9], 71996243443708.2),
        ([-0.19688634585964876, 1.0258364214304079, -0.6978924715484395, -0.26645358184939355, -0.5923208506852753], -0.019688634585964877),
        ([-0.2897553913593495, 1.2412155302738987, 0.2535281805387311, 0.5577491081196665, 0.00807555877396457], -0.028975539135934952),
        ([0.5639952324549729, 0.3511417901583614, -1.2364573751537926, 0.07133278110799121, 0.15714202092258897], 0.05639952324549729),
        ([0.9608090387339605, 0.9527977047356143, -0.12631437791314945, 0.23367240924306223, -0.3137903886810824], 0.09608090387339606),
        ([-0.1371199205478117, -0.79617866021613, 0.4914645973075307, -0.3145409446138288, -0.08260878984827676], 0.9862880079452189),
        ([28824871.162018817, 28584531.14206843, -3788831.337394484, 7010772.277291867, -9413111.660432471], 2883027.116201882),
    ];
    let region = halfspaces(5, &rows.map(|(normal, bound)| (normal.to_vec(), bound))).unwrap();
    let boundary = region.boundary_rule(&Options::positive(0));
    let all = boundary.all();
    let flux = |axis: usize| all.iter().enumerate().map(|(k, (_, w))| w * all.normal(k)[axis]).sum();
    assert_within(&[0, 1, 2, 3, 4].map(flux), &[0.0; 5], 1e-11, "the flux");
}

#[test]
fn a_spike_may_leave_a_face_through_a_straight_corner() {
    let corners = [[2, 2], [0, 0], [-2, 1], [1, 1], [2, 1], [0, 0], [0, -1], [0, 0]];
    let base = polygon(&corners.map(|corner| corner.map(f64::from)));
    assert_close(prism(&base, 0.0, 1.0).region().measure(), 2.0);
}

/// So far out the allowance is a hundredth of the cell, and a tiling that was that far off used to pass.
#[test]
fn a_bent_cut_of_a_far_cell_is_as_exact_as_its_gaps() {
    let cavity = |x: f64| cube(0.0, 1.0).moved(&[x, 1.0, 1.0]).reversed();
    let meant = cube(0.0, 4.0).plus(&cavity(0.0)).plus(&cavity(1.0)).moved(&[1e5, -7e4, 3e4]).unmerged();
    for seed in 0..rounds(60) {
        let rng = &mut Rng::with_seed(seed);
        let shape = meant.shaken(1e-9, rng);
        let values = Vec::from_iter(shape.points.iter().map(|_| f64::from(rng.i32(-2..=2))));
        for side in shape.region().split_level_set(&values) {
            let positive = side.rule(&Options::positive(0)).all().sum(|_| 1.0);
            assert_within(&[positive], &[side.measure()], 1e-5, &format!("seed {seed}"));
        }
    }
}

#[test]
fn a_patch_whose_measure_is_only_rounding_has_a_finite_centroid() {
    let mut points = vec![0.0; 32];
    [0, 1, 2, 30, 31].into_iter().for_each(|k| points[k] = 2.0);
    let mut knots = [0.0, 0.0, 1.0, 1.0].repeat(3);
    knots[11] += 2.0 * f64::EPSILON;
    let weights = Some(vec![10.0, 10.0, 10.0, 1.0, 10.0, 10.0, 10.0, 10.0]);
    let nurbs = Nurbs { degrees: vec![1; 3], sizes: vec![2; 3], knots: Some(knots), points, weights };
    let region = Body::new(4, [nurbs.patch(), Patch::facet(&[0.0; 16])]).try_region(SBC_AS_GIVEN).unwrap();
    assert!(region.geometry().unwrap().centroid.iter().all(|x| x.is_finite()));
}
