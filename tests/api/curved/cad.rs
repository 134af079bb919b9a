//! Real trimmed solids. With --nocapture, each file's errors and point counts are printed.

use std::time::Instant;

use super::rounding::assert_no_cliff;
use crate::support::data::File;
use crate::support::truth::assert_positive_with_unit_normals;
use crate::support::*;

/// The most points for degree 0 at 1e-10.
const BUDGETS: [(&str, usize); 3] = [("sphere", 2_100), ("kurbelwelle", 6_000), ("t20_data", 33_000)];

/// Returns what is wrong, so that one solid does not hide the others' figures.
fn faults(file: &File) -> Vec<String> {
    let (name, volume, area) = (file.name.as_str(), file.check("volume"), file.check("area"));
    let (start, body, mut options) = (Instant::now(), file.body(), Options::degree(0));
    let region = body.try_region(0).unwrap_or_else(|failure| panic!("{name}: {failure:?}"));
    let rule = region.rule(&options);
    let time = start.elapsed();
    let (boundary, geometry) = (region.boundary_rule(&options), region.geometry().unwrap());
    assert_eq!(boundary.parts(), body.patches.len(), "{name}");
    assert_positive_with_unit_normals(boundary.all(), name);

    let center = file.reference_centroid();
    options.set_center(3, Some(&center)).unwrap();
    let [_, enclosed] = area_and_volume(file, region.boundary_rule(&Options::degree(1)).all());
    // Moving the center by d changes a leaky solid's volume by d . (the integral of n) / 3.
    let leak = file.check("normal_integral_over_area") * area * geometry.diameter / (3.0 * volume);
    let errors = [
        ("rule", rule.all().sum(|_| 1.0) / volume, leak),
        ("measure", geometry.measure / volume, leak),
        ("centered", region.rule(&options).all().sum(|_| 1.0) / volume, 0.0),
        ("flux", enclosed / volume, 0.0),
        ("area", boundary.all().sum(|_| 1.0) / area, 0.0),
    ]
    .map(|(what, ratio, slack)| {
        (format!("{what} {:.1e}", (ratio - 1.0).abs()), (ratio - 1.0).abs() <= 1e-9 + slack)
    });
    let figures = errors.each_ref().map(|(figure, _)| figure.as_str()).join(", ");
    println!("{name}: {} points in {time:.1?}, {} on the boundary; {figures}", rule.size(), boundary.size());

    let budget = BUDGETS.iter().find(|(solid, _)| *solid == name).map_or(usize::MAX, |(_, budget)| *budget);
    let checks = errors.into_iter().chain([(format!("{} points", rule.size()), rule.size() <= budget)]);
    checks.filter(|(_, holds)| !holds).map(|(figure, _)| format!("{name}: {figure}")).collect()
}

#[test]
#[ignore = "needs SBC_TEST_DATA"]
fn volumes_areas_and_point_counts() {
    let files = data::folder("cad");
    assert!(BUDGETS.iter().all(|(name, _)| files.iter().any(|file| file.name == *name)));
    assert_eq!(files.iter().flat_map(faults).collect::<Vec<_>>(), [""; 0]);
}

#[test]
#[ignore = "needs SBC_TEST_DATA"]
fn moments_agree_with_the_boundarys_fluxes() {
    let files = data::folder("cad");
    for file in files.iter().filter(|file| file.check("normal_integral_over_area") < 1e-11) {
        let region = file.body().region();
        let frame =
            Frame { center: file.reference_centroid(), scale: region.geometry().unwrap().diameter / 2.0 };
        let boundary = region.boundary_rule(&Options::degree(4));
        let (expected, tolerance) = (frame.enclosed(boundary.all(), 3), 1e-9 * file.check("volume"));
        let moments = region.moments(3, Some(&frame.center), frame.scale).unwrap();
        assert_within(&moments, &expected, tolerance, &file.name);
        assert_within(
            &frame.sums(region.rule(&Options::degree(3)).all(), 3),
            &expected,
            tolerance,
            &file.name,
        );
    }
}

#[test]
#[ignore = "needs SBC_TEST_DATA"]
fn a_solid_without_its_largest_face_is_refused() {
    let files = data::folder("cad");
    for file in files.iter().filter(|file| file.name != "sphere") {
        let mut body = file.body();
        let rule = body.region().boundary_rule(&Options::within(0, 1e-2));
        let area = |k: &usize| rule.part(*k).sum(|_| 1.0);
        body.patches.remove((0..rule.parts()).max_by(|a, b| area(a).total_cmp(&area(b))).unwrap());
        refused(body.try_region(0), SBC_ERR_GEOMETRY).naming(&["sbc_region_end"]);
    }
}

fn fault(name: &str) -> File {
    data::folder("faults").into_iter().find(|file| file.name == name).expect(name)
}

/// The area, and the volume by the divergence theorem about the reference centroid.
fn area_and_volume(file: &File, all: Samples) -> [f64; 2] {
    let frame = Frame { center: file.reference_centroid(), scale: 1.0 };
    let flux: f64 = (0..3).map(|a| frame.weighted_sums(all, 1, |i| all.normal(i)[a])[1 + a]).sum();
    [all.sum(|_| 1.0), flux / 3.0]
}

#[test]
#[ignore = "needs SBC_TEST_DATA"]
fn boundary_weights_are_positive_in_every_scheme() {
    let mut files = data::folder("cad");
    files.push(fault("cad_abc_0006"));
    for (file, flags) in files.iter().flat_map(|file| [(file, 0), (file, SBC_AS_GIVEN)]) {
        let region = file.body_with(flags).region();
        let schemes = [SBC_SCHEME_DEFAULT, SBC_SCHEME_POSITIVE, SBC_SCHEME_COMPRESSED];
        let by_scheme = schemes.into_iter().flat_map(|scheme| [0, 2, 5].map(|d| Options::scheme(scheme, d)));
        for options in by_scheme.chain([Options::within(1, 1e-14)]) {
            let rule = region.boundary_rule(&options);
            assert_positive_with_unit_normals(rule.all(), &file.name);
            assert_relative(&[rule.all().sum(|_| 1.0)], &[file.check("area")], 1e-9, &file.name);
        }
        let rule = region.boundary_rule(&Options::tensor(&[16], &[0.0; 3]));
        assert_positive_with_unit_normals(rule.all(), &file.name);
        let got = area_and_volume(file, region.boundary_rule(&Options::degree(2)).all());
        assert_relative(&got[1..], &[file.check("volume")], 1e-9, &file.name);
    }
}

#[test]
#[ignore = "needs SBC_TEST_DATA"]
fn a_solid_with_loose_trims() {
    let file = fault("cad_fusee");
    let region = file.body_with(SBC_AS_GIVEN).region();
    let original = file.json["reference"]["volume"].as_f64().unwrap();
    assert_relative(&[region.measure()], &[original], 1e-3, "measure");
    let centered = region.rule(&Options::centered(0, &file.reference_centroid()));
    for options in [Options::degree(2), Options::positive(1)] {
        let rule = region.boundary_rule(&options);
        assert_positive_with_unit_normals(rule.all(), "boundary");
        let expected = [file.check("area"), file.check("volume")];
        assert_relative(&area_and_volume(&file, rule.all()), &expected, 1e-9, "boundary");
    }
    assert_relative(&[centered.all().sum(|_| 1.0)], &[file.check("volume")], 1e-9, "volume");
}

#[test]
#[ignore = "needs SBC_TEST_DATA"]
fn a_screws_flank_has_no_cliff_in_its_point_count() {
    let file = fault("cad_screw_flank");
    assert_no_cliff(&file.body().try_region(SBC_AS_GIVEN).unwrap(), "flank");
}
