//! The schemes with other options, and where they must refuse.

use crate::support::polytope::Polytope;
use crate::support::scheme::*;
use crate::support::*;

/// Fails, and unsets a rule that was set.
#[track_caller]
fn fails(region: &Region, options: &Options, status: i32) -> Failure {
    let mut rule = shapes::u().region().rule(&Options::new());
    let failure = refused(rule.build(region, Some(options)), status);
    assert_eq!(rule.size(), 0);
    failure
}

#[test]
fn the_scheme_outlasts_a_failure_is_copied_and_is_reset() {
    let (u, mut options, mut copy) = (shapes::u().region(), Options::compressed(2), Options::new());
    for scheme in [-1, 4] {
        refused(options.set_scheme(scheme), SBC_ERR_ARGUMENT).naming(&["sbc_options_set_scheme"]);
    }
    refused(outcome(unsafe { sbc_options_set_scheme(std::ptr::null_mut(), 0) }), SBC_ERR_ARGUMENT);
    copy.copy_from(&options).unwrap();
    assert_few_and_positive(u.rule(&copy).all(), 6, "the copy");
    options.reset().unwrap();
    copy.set_scheme(SBC_SCHEME_DEFAULT).unwrap();
    assert!(u.rule(&options).cancellation() > 1.0 && u.rule(&copy).cancellation() > 1.0);
}

#[test]
fn tensor_orders_need_the_default_scheme() {
    for mut options in [Options::positive(2), Options::compressed(2)] {
        options.set_orders(&[3]).unwrap();
        fails(&shapes::u().region(), &options, SBC_ERR_UNSUPPORTED).naming(&["orders"]);
    }
}

#[test]
fn no_center_spoils_the_promise() {
    let mut worst = Worst::new("centers", COMPRESSED);
    for (name, shape) in shapes::assortments() {
        for center in [vec![9.0; shape.dim()], shape.points[1].clone(), average(shape.points.iter())] {
            let mut options = Options::compressed(2);
            options.set_center(shape.dim() as i32, Some(&center)).unwrap();
            worst.compressed_samples(shape.region().rule(&options).all(), &shape, 2, name);
        }
    }
}

#[test]
fn a_promise_that_cannot_be_kept_is_refused() {
    let crossed = shapes::bow_tie();
    let overlapping = shapes::u_prism().plus(&shapes::u_prism().moved(&[0.5; 3]));
    let shapes = [shapes::prism(&crossed, 0.0, 1.0), crossed, shapes::u().reversed(), overlapping];
    let mut regions: Vec<Region> =
        shapes.iter().map(|shape| shape.try_region(SBC_AS_GIVEN).unwrap()).collect();
    regions.extend([bodies::torus().region(), Polytope::cubes(&[vec![0.0; 4], vec![2.0; 4]]).by_facets()]);
    for region in &regions {
        for options in [Options::positive(2), Options::compressed(2)] {
            fails(region, &options, SBC_ERR_UNSUPPORTED).naming(&["positive"]);
        }
    }
}

#[test]
fn the_point_limit_holds_before_compression() {
    let (region, f) = (shapes::u_prism().region(), pointwise(|_, value| value[0] = 1.0));
    let dense = region.rule(&Options::positive(4)).size() as i64;
    for mut options in [Options::positive(4), Options::compressed(4)] {
        options.set_max_points(dense).unwrap();
        assert_close(region.rule(&options).all().sum(|_| 1.0), 7.0);
        options.set_max_points(dense - 1).unwrap();
        fails(&region, &options, SBC_ERR_LIMIT);
    }
    // Streamed points do not count, but those that wait to be compressed do.
    let [mut positive, mut compressed] = [Options::positive(4), Options::compressed(4)];
    positive.set_max_points(40).unwrap();
    compressed.set_max_points(40).unwrap();
    assert_close(region.integrate(Some(&positive), 1, &f).unwrap()[0], 7.0);
    refused(region.integrate(Some(&compressed), 1, &f), SBC_ERR_LIMIT);

    let grid = Grid::of(vec![shapes::square(0.0, 1.0); 20]);
    refused(grid.mesh().cell_rules(grid.all(), &compressed), SBC_ERR_LIMIT);
}

#[test]
fn too_many_moments_are_past_the_limit() {
    fails(&shapes::u_prism().region(), &Options::compressed(30), SBC_ERR_LIMIT).naming(&["moments"]);
}
