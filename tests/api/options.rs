//! Defaults, a given center, the paper's tensor rule and the point limit.

use crate::support::*;

/// Checks that `coordinate` takes just the values of `n` Gauss-Legendre nodes.
#[track_caller]
fn assert_gauss_nodes(samples: Samples, n: usize, coordinate: impl Fn(&[f64]) -> f64) {
    let mut values: Vec<f64> = samples.iter().map(|(x, _)| coordinate(x)).collect();
    values.sort_by(f64::total_cmp);
    values.dedup_by(|a, b| (*a - *b).abs() < 1e-12);
    let nodes: Vec<f64> = oracle::gauss_legendre(n).iter().map(|(t, _)| t.round()).collect();
    assert_within(&values, &nodes, 1e-12, "nodes");
}

#[test]
fn null_new_and_reset_options_all_mean_degree_two() {
    let region = shapes::u_prism().region();
    let expected = region.rule(&Options::degree(2));
    let mut reset = Options::tensor(&[5], &[1.0, 2.0, 3.0]);
    reset.set_degree(9).unwrap();
    reset.set_max_points(1).unwrap();
    reset.reset().unwrap();
    let copied = Options::degree(9);
    outcome(unsafe { sbc_options_copy(copied.0, std::ptr::null()) }).unwrap();
    for options in [None, Some(&Options::new()), Some(&reset), Some(&copied)] {
        assert_eq!(Rule::with(|rule| rule.build(&region, options)).unwrap().all(), expected.all());
    }
}

#[test]
fn refused_settings_leave_the_old_ones() {
    let region = shapes::u().region();
    for mut options in [Options::centered(5, &[0.5, 0.25]), Options::tensor(&[3, 2], &[0.5, 0.25])] {
        let before = region.rule(&options);
        refused(options.set_degree(-1), SBC_ERR_ARGUMENT).naming(&["sbc_options_set_degree", "-1"]);
        refused(options.set_degree(41), SBC_ERR_LIMIT).naming(&["41", "40"]);
        refused(options.set_center(2, Some(&[9.0, f64::NAN])), SBC_ERR_ARGUMENT);
        refused(options.set_center(0, Some(&[])), SBC_ERR_ARGUMENT);
        refused(options.set_orders(&[7, 0]), SBC_ERR_ARGUMENT);
        refused(options.set_orders(&[7, 1025]), SBC_ERR_LIMIT).naming(&["1025", "1024"]);
        refused(options.set_max_points(-1), SBC_ERR_ARGUMENT);
        assert_eq!(region.rule(&options).all(), before.all());
    }
}

#[test]
fn any_center_gives_an_exact_rule() {
    for (name, shape) in shapes::assortments() {
        let (region, frame) = (shape.region(), Frame::of(&shape));
        let expected = oracle::moments(&shape, 5, &frame);
        let outside: Point = frame.center.iter().map(|c| c - 1.25 * frame.scale).collect();
        let on_an_edge = average(shape.faces[0][..2].iter().map(|&i| &shape.points[i]));
        for center in [&frame.center, &shape.points[1], &on_an_edge, &outside] {
            for options in [Options::centered(5, center), Options::tensor(&[4], center)] {
                let sums = frame.sums(region.rule(&options).all(), 5);
                assert_within(&sums, &expected, EXACT * expected[0], &format!("{name} about {center:?}"));
            }
        }
    }
}

#[test]
fn a_center_outside_gives_signed_sectors_until_it_is_given_back() {
    // The sector to the near side has measure -1 / dim, so the absolute measures sum to 1 + 2 / dim.
    for (shape, cancellation) in [(shapes::square(0.0, 1.0), 2.0), (shapes::cube(0.0, 1.0), 5.0 / 3.0)] {
        let (region, dim) = (shape.region(), shape.dim());
        let mut options = Options::centered(2, &[-1.0, 0.5, 0.5][..dim]);
        assert_close(region.rule(&options).cancellation(), cancellation);
        options.set_center(dim as i32, None).unwrap();
        assert_eq!(region.rule(&options).all(), region.rule(&Options::new()).all());
    }
}

#[test]
fn cancellation_is_finite_when_the_weights_sum_to_zero() {
    let shape = shapes::square(0.0, 1.0).plus(&shapes::square(2.0, 3.0).reversed());
    let cancellation =
        shape.try_region(SBC_AS_GIVEN).unwrap().rule(&Options::centered(1, &[0.0, 0.0])).cancellation();
    assert!(cancellation > 1e14 && cancellation.is_finite(), "{cancellation}");
}

#[test]
fn a_mesh_uses_the_given_center_and_orders_in_every_cell() {
    let grid = Grid::assorted(3, 6);
    for options in [Options::centered(3, &[0.1, 0.2, 0.3]), Options::tensor(&[3, 2, 2], &[0.1, 0.2, 0.3])] {
        let rule = grid.mesh().cell_rules(grid.all(), &options).unwrap();
        for i in 0..6 {
            let (lone, frame) = (grid.cell(i).region().rule(&options), Frame::of(&grid.cell(i)));
            assert_eq!(rule.part(i).weights.len(), lone.size());
            let expected = frame.sums(lone.all(), 6);
            assert_within(&frame.sums(rule.part(i), 6), &expected, EXACT * expected[0], &format!("cell {i}"));
        }
    }
}

#[test]
fn a_center_or_orders_of_another_dimension_are_refused() {
    let (region, mut rule) = (shapes::u_prism().region(), Rule::new());
    refused(rule.build(&region, Some(&Options::centered(2, &[0.0, 0.0]))), SBC_ERR_ARGUMENT)
        .naming(&["center"]);
    let options = Options::tensor(&[2, 2], &[0.0; 3]);
    refused(rule.build(&region, Some(&options)), SBC_ERR_ARGUMENT).naming(&["orders"]);
    refused(rule.build_boundary(&region, Some(&options)), SBC_ERR_ARGUMENT).naming(&["orders"]);
}

#[test]
fn orders_are_radial_first_and_gauss_legendre_throughout() {
    let rule =
        shapes::lattice_polygon(&[0, 0, 1, 0, 0, 1]).region().rule(&Options::tensor(&[3, 2], &[0.0; 2]));
    assert_eq!(rule.size(), 6);
    assert_gauss_nodes(rule.all(), 3, |x| x[0] + x[1]);
    assert_gauss_nodes(rule.all(), 2, |x| x[1] / (x[0] + x[1]));
}

#[test]
fn a_face_is_swept_from_its_first_vertex() {
    let corners = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
    for face in [[1, 2, 3], [2, 3, 1], [3, 1, 2], [1, 3, 2], [3, 2, 1]] {
        let shape = shapes::polyhedron(&corners, &[&[0, 1, 3], &face, &[2, 0, 3], &[0, 2, 1]]);
        let options = Options::tensor(&[4, 3, 2], &[0.0; 3]);
        let (rule, boundary) = (shape.region().rule(&options), shape.region().boundary_rule(&options));
        assert_eq!((rule.size(), boundary.size()), (24, 4 * 6));
        let [_, b, c] = face.map(|vertex| vertex - 1);
        assert_gauss_nodes(rule.all(), 4, |x| x.iter().sum());
        for samples in [rule.all(), boundary.part(1)] {
            assert_gauss_nodes(samples, 3, |x| (x[b] + x[c]) / x.iter().sum::<f64>());
            assert_gauss_nodes(samples, 2, |x| x[c] / (x[b] + x[c]));
        }
    }
}

#[test]
fn sectors_of_zero_measure_are_left_out() {
    let cube = shapes::cube(0.0, 1.0).region();
    for (center, triangles) in
        [([0.5, 0.5, 0.5], 12), ([0.5, 0.5, 0.0], 10), ([0.5, 0.0, 0.0], 8), ([0.0; 3], 6)]
    {
        assert_eq!(cube.rule(&Options::tensor(&[3], &center)).size(), triangles * 27, "{center:?}");
    }
}

#[test]
fn orders_override_the_degree_until_they_are_turned_off() {
    let region = shapes::square(0.0, 1.0).region();
    let mut options = Options::degree(9);
    options.set_orders(&[2, 3]).unwrap();
    assert_eq!(region.boundary_rule(&options).size(), 4 * 3);
    assert_close(region.rule(&options).all().sum(|x| x[0] * x[1]), 0.25);
    assert!(region.rule(&options).size() <= 4 * 6);
    outcome(unsafe { sbc_options_set_orders(options.0, 0, std::ptr::null()) }).unwrap();
    assert_eq!(region.rule(&options).all(), region.rule(&Options::degree(9)).all());
}

#[test]
fn tensor_rules_converge_on_a_smooth_integrand() {
    let region = shapes::cube(0.0, 1.0).region();
    let error = |orders: &[i32]| {
        let integral =
            region.rule(&Options::tensor(orders, &[0.3; 3])).all().sum(|x| x.iter().sum::<f64>().exp());
        (integral / 1_f64.exp_m1().powi(3) - 1.0).abs()
    };
    assert!(error(&[2]) > 1e-6 && error(&[10]) < 1e-14 && error(&[1024, 9, 9]) < 1e-14);
}

#[test]
fn the_point_limit_is_exact_for_every_kind_of_rule() {
    let (region, grid) = (shapes::u_prism().region(), Grid::assorted(3, 20));
    let (mesh, a_box) = (grid.mesh(), Region::unit_box(3));
    type Build<'a> = &'a dyn Fn(&mut Rule, Option<&Options>) -> Outcome;
    let builds: [Build; 5] = [
        &|rule, options| rule.build(&region, options),
        &|rule, options| rule.build(&a_box, options),
        &|rule, options| rule.build_boundary(&region, options),
        &|rule, options| rule.build_cells(&mesh, grid.all(), options),
        &|rule, options| rule.build_faces(&mesh, (0, 30), options),
    ];
    for build in builds {
        let (mut rule, mut options) = (Rule::new(), Options::degree(4));
        build(&mut rule, Some(&options)).unwrap();
        let size = rule.size() as i64;
        options.set_max_points(size).unwrap();
        build(&mut rule, Some(&options)).unwrap();
        options.set_max_points(size - 1).unwrap();
        refused(build(&mut rule, Some(&options)), SBC_ERR_LIMIT).naming(&[&(size - 1).to_string()]);
        assert_eq!(rule.size(), 0);
    }
}

#[test]
fn the_default_limit_stops_a_huge_rule_before_memory_is_taken() {
    let options = Options::tensor(&[1024], &[0.5; 3]);
    refused(Rule::new().build(&shapes::cube(0.0, 1.0).region(), Some(&options)), SBC_ERR_LIMIT)
        .naming(&["134217728"]);
}

#[test]
fn streamed_points_do_not_count_against_the_limit() {
    let mut options = Options::degree(6);
    options.set_max_points(1).unwrap();
    let one = pointwise(|_, value| value[0] = 1.0);
    assert_close(shapes::u_prism().region().integrate(Some(&options), 1, &one).unwrap()[0], 7.0);
    assert_close(
        Grid::of([shapes::u_prism()]).mesh().integrate((0, 1), Some(&options), 1, &one).unwrap()[0],
        7.0,
    );
}
