//! Bad patches and boundaries give errors that name the cause.

use std::ptr::{null, null_mut};

use crate::support::*;

/// The failure of adding the patch after one good facet, which leaves the region unset.
#[track_caller]
fn refusal(dim: usize, patch: Patch, status: i32) -> Failure {
    let mut region = Region::new();
    region.begin(dim).unwrap();
    let identity: Vec<f64> = (0..dim * dim).map(|i| f64::from(i % (dim + 1) == 0)).collect();
    region.add(dim, &Patch::facet(&identity)).unwrap();
    let failure = refused(region.add(dim, &patch), status);
    refused(region.end(SBC_AS_GIVEN), SBC_ERR_ARGUMENT);
    assert_eq!(region.dim(), 0);
    failure
}

#[test]
fn a_missing_or_flipped_patch() {
    let solids = [bodies::pillow(), bodies::drilled_cube(), bodies::bulging_tetrahedron(2, true)];
    for body in solids.into_iter().chain([bodies::quarter_disc(1.0), bodies::pillow_of(&[1.0; 4])]) {
        for k in 0..body.patches.len() {
            let (mut missing, mut flipped, mut region) = (body.clone(), body.clone(), shapes::u().region());
            flipped.patches[k] = missing.patches.remove(k).reversed();
            for broken in [missing, flipped] {
                let failure = refused(broken.set(&mut region, 0), SBC_ERR_GEOMETRY);
                assert!(failure.says("missing") || failure.says("flipped"), "{failure:?}");
                assert_eq!(region.dim(), 0);
            }
        }
    }
}

#[test]
fn a_tube_is_open_although_its_normals_sum_to_zero() {
    let wall = Nurbs::bezier(&[1], &[1.0, 0.0, 1.0, 1.0]).revolved(&Nurbs::arc(0, 4));
    for shift in [0.0, 1e6] {
        let tube = Body::new(3, [wall.clone().patch()]).placed(1.0, &[shift; 3]);
        refused(tube.try_region(0), SBC_ERR_GEOMETRY).naming(&["sbc_region_end"]);
    }
}

#[test]
fn bad_knot_vectors() {
    let curve = |knots: &[f64]| Nurbs::curve(2, knots, &[0.0, 0.0, 1.0, 0.0, 1.0, 1.0, 0.0, 1.0]).patch();
    for knots in [[0.0, 0.0, 0.0, 2.0, 1.0, 1.0, 1.0], [1.0; 7], [0.0, 1.0, 2.0, 2.0, 2.0, 3.0, 4.0]] {
        refusal(2, curve(&knots), SBC_ERR_GEOMETRY).naming(&["sbc_region_add_nurbs", "knot"]);
    }
    refusal(2, curve(&[0.0, 0.0, 0.0, f64::NAN, 1.0, 1.0, 1.0]), SBC_ERR_ARGUMENT).naming(&["knot"]);
    let mut torus = bodies::torus_surface();
    torus.knots.as_mut().unwrap()[12 + 5] = 0.5;
    refusal(3, torus.patch(), SBC_ERR_GEOMETRY).naming(&["knot"]);
}

#[test]
fn weights_that_are_not_positive() {
    for bad in [0.0, -0.5, f64::NAN, f64::INFINITY] {
        let arc = Nurbs::arc(0, 1).weighted(&[1.0, 1.0, bad]);
        refusal(2, arc.patch(), SBC_ERR_ARGUMENT).naming(&["sbc_region_add_nurbs", "weight", "2"]);
        let triangle =
            Patch::triangle(1, &[1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0], Some(&[1.0, 1.0, bad]));
        refusal(3, triangle, SBC_ERR_ARGUMENT).naming(&["sbc_region_add_bezier_triangle", "weight", "2"]);
    }
}

#[test]
fn bad_degrees_sizes_points_and_flags() {
    let line = || Nurbs::bezier(&[1], &[0.0, 0.0, 1.0, 1.0]);
    refusal(2, Nurbs { degrees: vec![-1], ..line() }.patch(), SBC_ERR_ARGUMENT).naming(&["degree"]);
    refusal(2, Nurbs::bezier(&[1000], &[0.0; 2002]).patch(), SBC_ERR_LIMIT).naming(&["degree"]);
    refusal(3, Patch::triangle(-1, &[0.0; 9], None), SBC_ERR_ARGUMENT).naming(&["degree"]);
    refusal(2, Nurbs { sizes: vec![3], points: vec![0.0; 6], ..line() }.patch(), SBC_ERR_ARGUMENT);
    refusal(2, Nurbs::bezier(&[1], &[0.0, 0.0, f64::NAN, 1.0]).patch(), SBC_ERR_ARGUMENT);
    refusal(2, Patch::facet(&[0.0, 0.0, f64::INFINITY, 1.0]), SBC_ERR_ARGUMENT);
    for (dim, n_vertices) in [(2, 1), (2, 3), (3, 2), (4, 3), (4, 5)] {
        refusal(dim, Patch::facet(&vec![1.0; dim * n_vertices]), SBC_ERR_ARGUMENT)
            .naming(&["sbc_region_add_facet"]);
    }
    refusal(2, Patch { flags: 1 << 20, ..line().patch() }, SBC_ERR_ARGUMENT).naming(&["flag"]);
    refused(bodies::ball(2).try_region(1 << 20), SBC_ERR_ARGUMENT).naming(&["flag"]);
}

#[test]
fn a_triangle_needs_three_dimensions() {
    refusal(2, Patch::triangle(1, &[0.0; 9], None), SBC_ERR_UNSUPPORTED).naming(&["dimension 3"]);
}

#[test]
fn bad_domains() {
    let arc = || Nurbs::arc(0, 1).patch();
    refusal(2, arc().over(Region::new()), SBC_ERR_ARGUMENT).naming(&["domain"]);
    refusal(2, arc().over(shapes::u().region()), SBC_ERR_ARGUMENT).naming(&["domain", "dimension"]);
    refusal(3, bodies::mapped_sphere().over_box(&[0.0], &[1.0]), SBC_ERR_ARGUMENT).naming(&["domain"]);
    let beyond = Body::new(2, [arc().over_box(&[0.5], &[3.0])]).try_region(SBC_AS_GIVEN);
    refused(beyond, SBC_ERR_GEOMETRY).naming(&["knot range"]);
}

#[test]
fn a_map_that_fails_or_is_not_finite() {
    for (code, point, slope) in [(42, 0.0, 1.0), (0, f64::NAN, 1.0), (0, 0.0, f64::INFINITY)] {
        let map = Patch::mapped(move |_, x, tangent| {
            x.fill(point);
            tangent.fill(slope);
            code
        });
        let failure = refused(Body::new(2, [map]).try_region(0), SBC_ERR_CALLBACK);
        assert!(code == 0 || failure.says("42"), "{failure:?}");
    }
}

#[test]
fn calls_out_of_turn() {
    let (circle, mut region) = (Nurbs::arc(0, 4).patch(), Region::new());
    refused(region.add(2, &circle), SBC_ERR_ARGUMENT).naming(&["begin"]);
    refused(region.end(0), SBC_ERR_ARGUMENT).naming(&["begin"]);
    refused(region.begin(0), SBC_ERR_ARGUMENT);
    refused(region.begin(1000), SBC_ERR_LIMIT);
    for mut finished in [bodies::ball(2).region(), shapes::u().region()] {
        refused(finished.add(2, &circle), SBC_ERR_ARGUMENT).naming(&["begin"]);
        finished.begin(2).unwrap();
        finished.add(2, &circle).unwrap();
        assert_eq!(finished.dim(), 0);
        refused(finished.geometry(), SBC_ERR_ARGUMENT);
        refused(Rule::new().build(&finished, None), SBC_ERR_ARGUMENT);
        finished.end(0).unwrap();
        assert_eq!(finished.dim(), 2);
    }
}

#[test]
fn null_pointers() {
    let (one, two, x) = (&1, &2, [0.0; 9].as_ptr());
    let calls: [&dyn Fn(*mut sbc_region) -> i32; 6] = unsafe {
        [
            &|r| sbc_region_add_facet(r, 2, null(), 0),
            &|r| sbc_region_add_nurbs(r, null(), two, null(), x, null(), null(), 0),
            &|r| sbc_region_add_nurbs(r, one, null(), null(), x, null(), null(), 0),
            &|r| sbc_region_add_nurbs(r, one, two, null(), null(), null(), null(), 0),
            &|r| sbc_region_add_mapped(r, None, null_mut(), null(), 0),
            &|_| sbc_region_end(null_mut(), 0),
        ]
    };
    for call in calls {
        let mut region = Region::new();
        region.begin(2).unwrap();
        refused(outcome(call(region.0)), SBC_ERR_ARGUMENT).naming(&["NULL"]);
        refused(outcome(call(null_mut())), SBC_ERR_ARGUMENT).naming(&["NULL"]);
    }
}

#[test]
fn a_tolerance_out_of_range_keeps_the_old_one() {
    let (region, mut options) = (bodies::ball(2).region(), Options::within(2, 1e-4));
    let before = region.rule(&options);
    for bad in [0.0, -1e-6, 9e-15, 1.1e-2, f64::NAN, f64::INFINITY] {
        refused(options.set_tolerance(bad), SBC_ERR_ARGUMENT).naming(&["sbc_options_set_tolerance"]);
        assert_eq!(region.rule(&options).all(), before.all());
    }
}

#[test]
fn a_map_with_noise_cannot_reach_a_fine_tolerance() {
    let noisy = bodies::circle_by_angle(|x, tangent| {
        x.iter_mut().chain(tangent).for_each(|x| *x = f64::from(*x as f32));
        0
    });
    let region = noisy.region();
    Truth::ball(2, 2).assert_rule(&region, 2, 1e-5, "single precision");
    refused(Rule::new().build(&region, Some(&Options::within(2, 1e-13))), SBC_ERR_TOLERANCE);
}
