//! Copies, refills, threads and callbacks with curved regions.

use std::f64::consts::PI;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::support::*;

fn fingerprint(region: &Region) -> Vec<u64> {
    let options = Options::within(2, 1e-6);
    let rules = [region.rule(&options), region.boundary_rule(&options)];
    [bits(&region.moments(1, None, 1.0).unwrap()), sample_bits(rules[0].all()), sample_bits(rules[1].all())]
        .concat()
}

#[test]
fn a_copy_outlives_its_original_and_a_refill_forgets_the_past() {
    let (mut refilled, mut copy) = (shapes::u().region(), Region::new());
    for (name, body, _) in bodies::assortment() {
        let expected = fingerprint(&body.region());
        body.set(&mut refilled, 0).unwrap();
        drop(body);
        assert!(fingerprint(&refilled) == expected, "{name}");
        copy.copy_from(&refilled).unwrap();
        bodies::ball(2).set(&mut refilled, 0).unwrap();
        assert!(fingerprint(&copy) == expected, "{name}");
    }
    shapes::u().set(&mut refilled, SBC_ZERO_BASED).unwrap();
    assert_measure(&refilled, 7.0);
}

#[test]
fn a_domain_may_be_refilled_once_its_patch_is_added() {
    let (mut solid, top) = (Region::new(), bodies::dome(&bodies::ball(2)).patches);
    solid.begin(3).unwrap();
    for mut patch in top {
        solid.add(3, &patch).unwrap();
        let mut domain = std::sync::Arc::into_inner(patch.domain.take().unwrap()).unwrap();
        bodies::quarter_disc(1.0).set(&mut domain, 0).unwrap();
    }
    solid.end(0).unwrap();
    assert_relative(&[solid.measure()], &[PI / 2.0], 1e-13, "dome");
}

#[test]
fn threads_that_share_a_new_region_get_the_same_bits() {
    for (name, body, _) in bodies::assortment() {
        let (shared, expected) = (body.region(), fingerprint(&body.region()));
        std::thread::scope(|scope| {
            for _ in 0..3 {
                scope.spawn(|| assert!(fingerprint(&shared) == expected, "{name}"));
            }
        });
    }
}

#[test]
fn a_callback_gives_the_rules_sum_and_is_not_bound_by_max_points() {
    let wave = |x: &[f64]| 2.0 + (x[0] - 2.0 * x[1]).sin();
    let f = pointwise(|x, out| out.copy_from_slice(&[1.0, wave(x)]));
    for (name, body, measure) in bodies::assortment() {
        let (region, mut options) = (body.region(), Options::degree(5));
        let sum = region.rule(&options).all().sum(wave);
        options.set_max_points(3).unwrap();
        let integrals = region.integrate(Some(&options), 2, &f).unwrap();
        assert_relative(&integrals[..1], &[measure], 1e-10, name);
        assert_relative(&integrals[1..], &[sum], 1e-13, name);
        refused(Rule::new().build(&region, Some(&options)), SBC_ERR_LIMIT);
        refused(Rule::new().build_boundary(&region, Some(&options)), SBC_ERR_LIMIT);
    }
}

#[test]
fn a_smooth_integrand_converges_with_the_degree() {
    let f = pointwise(|x, out| out[0] = (x[0] + x[1] + x[2]).exp());
    for (body, exact) in
        [(bodies::pillow(), bodies::EXP_OVER_PILLOW), (bodies::torus(), bodies::EXP_OVER_TORUS)]
    {
        let integral = body.region().integrate(Some(&Options::within(28, 1e-12)), 1, &f).unwrap();
        assert_relative(&integral, &[exact], 1e-11, "exp");
    }
}

#[test]
fn integrands_and_maps_may_call_the_library() {
    let disc_area = |radius: f64| bodies::ball(2).placed(radius, &[0.0; 2]).region().measure();
    let ellipse = Patch::mapped(move |t, x, tangent| {
        let (a, (sin, cos)) = (disc_area(1.0), (2.0 * PI * t[0]).sin_cos());
        x.copy_from_slice(&[a * cos, sin]);
        tangent.copy_from_slice(&[-2.0 * PI * a * sin, 2.0 * PI * cos]);
        0
    });
    let f = pointwise(|x, out| out[0] = disc_area(2.0 + x[1]));
    let integral = Body::new(2, [ellipse]).region().integrate(None, 1, &f).unwrap();
    assert_relative(&integral, &[4.25 * PI.powi(3)], 1e-10, "nested");
}

#[test]
fn a_map_that_fails_later_fails_the_call_and_spares_the_region() {
    static BROKEN: AtomicBool = AtomicBool::new(false);
    let region = bodies::circle_by_angle(|_, _| if BROKEN.load(Ordering::Relaxed) { 42 } else { 0 }).region();
    let (mut rule, options) = (region.rule(&Options::new()), Options::degree(9));
    let before = fingerprint(&region);
    BROKEN.store(true, Ordering::Relaxed);
    refused(rule.build(&region, Some(&options)), SBC_ERR_CALLBACK).naming(&["sbc_rule_build", "42"]);
    assert_eq!(rule.size(), 0);
    refused(rule.build_boundary(&region, Some(&options)), SBC_ERR_CALLBACK);
    refused(region.moments(9, None, 1.0), SBC_ERR_CALLBACK);
    refused(region.integrate(Some(&options), 1, &pointwise(|_, out| out[0] = 1.0)), SBC_ERR_CALLBACK);
    BROKEN.store(false, Ordering::Relaxed);
    assert!(fingerprint(&region) == before);
}
