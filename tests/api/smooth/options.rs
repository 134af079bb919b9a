//! Schemes, cells that are missed, and what is refused.

use super::cells::{KINDS, cell, region_of};
use super::check::{Waves, assert_sound};
use super::polynomial::{about, sphere};
use crate::support::level_set::Function;
use crate::support::*;

#[test]
fn every_scheme_keeps_the_integrals_of_each_part() {
    let rng = &mut Rng::with_seed(6);
    for (kind, scheme) in KINDS
        .into_iter()
        .flat_map(|kind| [SBC_SCHEME_POSITIVE, SBC_SCHEME_COMPRESSED].map(|scheme| (kind, scheme)))
    {
        let shape = cell(kind, true, rng);
        let (dim, region, waves) = (shape.dim(), region_of(kind, &shape), Waves::on(&shape, 3, rng));
        let (ball, mut options) = (sphere(&shape.points[0], 0.45), Options::within(3, 1e-6));
        let dense = region.cut(&[&ball.level_set(dim)], &options).unwrap();
        options.set_scheme(scheme).unwrap();
        let cut = region.cut(&[&ball.level_set(dim)], &options).unwrap();
        assert_sound(&cut, &shape, &[&|x| ball.at(x)], 1e-13, kind);
        for (own, expected, is_surface) in [
            (cut.volume.part(0), dense.volume.part(0), false),
            (cut.volume.part(1), dense.volume.part(1), false),
            (cut.surface.all(), dense.surface.all(), true),
        ] {
            let integrals = [own, expected].map(|samples| waves.integrals(samples, &[0.0; 3], is_surface));
            assert_within(&integrals[0], &integrals[1], 1e-10, kind);
            assert!(
                scheme == SBC_SCHEME_POSITIVE
                    || own.weights.len() <= n_monomials(dim, 3) * if is_surface { dim + 1 } else { 1 }
            );
        }
    }
}

#[test]
fn the_tensor_space_bounds_each_exponent() {
    let options = Options::compressed(2).in_tensor_space();
    let rule = Region::unit_box(3).cut_volume(&[&sphere(&[0.0; 3], 1.0).level_set(3)], &options).unwrap();
    assert_eq!(rule.offsets(), [0, 27, 54]);
    assert_within(
        &[rule.part(0).sum(|x| (x[0] * x[1] * x[2]).powi(2))],
        &[std::f64::consts::PI / 1890.0],
        1e-10,
        "an octant",
    );
}

#[test]
fn a_cell_that_is_missed_gets_its_ordinary_positive_rule() {
    let rng = &mut Rng::with_seed(7);
    for kind in KINDS {
        let shape = cell(kind, true, rng);
        let (region, from) = (region_of(kind, &shape), &[0.4, 0.6, 0.5][..shape.dim()]);
        let farthest = shape.points.iter().map(|x| norm(&step(x, -1.0, from))).fold(0.0, f64::max);
        for (radius, sign) in [(1.001 * farthest, 1.0), (9.0, 1.0), (1.001 * farthest, -1.0)] {
            let cut = region
                .cut(&[&(sphere(from, radius) * sign).level_set(shape.dim())], &Options::degree(3))
                .unwrap();
            assert_eq!(
                sample_bits(cut.volume.part(usize::from(sign < 0.0))),
                sample_bits(region.rule(&Options::positive(3)).all()),
                "{kind}"
            );
            assert_eq!([cut.volume.part(usize::from(sign > 0.0)).weights.len(), cut.surface.size()], [0, 0]);
        }
    }
}

#[test]
fn a_face_in_the_zero_set_is_above_unless_both_sides_are_negative() {
    for dim in [2, 3] {
        let [x, y, _] = about([1.0, -1.0, 0.0]);
        for (polynomial, side) in [
            (x.clone(), 1),
            (x.clone() * -1.0, 1),
            (x.clone() * y, 1),
            (x.squared(), 1),
            (x.squared() * -1.0, 0),
        ] {
            let faces = Region::unit_box(dim)
                .cut_boundary(&[&polynomial.level_set(dim)], &Options::degree(2))
                .unwrap();
            assert_within(
                &faces.part_measures()[2..4],
                &[f64::from(1 - side), f64::from(side)],
                1e-15,
                &format!("{polynomial:?}"),
            );
        }
    }
}

#[test]
fn what_no_cut_can_serve_is_refused() {
    let (cube, ball) = (Region::unit_box(3), sphere(&[0.0; 3], 0.8).level_set(3));
    refused(Region::unit_box(2).cut(&[&ball], &Options::degree(2)), SBC_ERR_ARGUMENT)
        .naming(&["phi has dimension 3"]);
    refused(Region::unit_box(4).cut(&[&ball], &Options::degree(2)), SBC_ERR_UNSUPPORTED)
        .naming(&["dimension 4"]);
    refused(cube.cut(&[&ball, &LevelSet::new()], &Options::degree(2)), SBC_ERR_ARGUMENT)
        .naming(&["psi is unset"]);
    refused(cube.cut(&[&ball], &Options::centered(2, &[0.5; 3])), SBC_ERR_UNSUPPORTED).naming(&["center"]);
    let mut options = Options::degree(2);
    options.set_max_points(100).unwrap();
    refused(cube.cut(&[&ball], &options), SBC_ERR_LIMIT).naming(&["100"]);
    options.set_orders(&[3]).unwrap();
    refused(cube.cut_boundary(&[&ball], &options), SBC_ERR_UNSUPPORTED).naming(&["orders"]);
    let (rule, mut own) = (cube.rule(&Options::degree(2)), LevelSet::new());
    let twice =
        unsafe { sbc_rule_build_cut(rule.0, rule.0, cube.0, ball.0, std::ptr::null(), std::ptr::null()) };
    refused(outcome(twice), SBC_ERR_ARGUMENT).naming(&["the same rule"]);
    assert_eq!(rule.size(), 0);
    refused(own.set_polynomial(2, 13, None, 1.0, &[0.0; 105]), SBC_ERR_LIMIT).naming(&["12"]);
    refused(own.set_polynomial(2, 1, None, 0.0, &[1.0; 3]), SBC_ERR_ARGUMENT).naming(&["scale"]);
    refused(own.set_polynomial(2, 1, None, 1.0, &[1.0, 1.0, f64::INFINITY]), SBC_ERR_ARGUMENT)
        .naming(&["coefficients[2]"]);
}

#[test]
fn a_function_that_cannot_be_resolved_gives_its_place() {
    let not_a_number: Function = &|x| ((x[0] - 0.3).sqrt() - 0.5, [0.5 / (x[0] - 0.3).sqrt(), 0.0, 0.0]);
    let kinked: Function = &|x| {
        (x[1] - 0.2 - (x[0] + 0.3 * x[x.len() - 1] - 0.6).abs(), {
            let sign = -(x[0] + 0.3 * x[2] - 0.6).signum();
            [sign, 1.0, 0.3 * sign]
        })
    };
    let fine: Function = &|x| {
        let [(sx, cx), (sy, cy), (sz, cz)] = [0, 1, 2].map(|k| (1e4 * x[k]).sin_cos());
        (sx + sy + sz, [1e4 * cx, 1e4 * cy, 1e4 * cz])
    };
    for (function, status) in
        [(not_a_number, SBC_ERR_CALLBACK), (kinked, SBC_ERR_TOLERANCE), (fine, SBC_ERR_TOLERANCE)]
    {
        let outcome =
            Region::unit_box(3).cut(&[&LevelSet::of_function(3, &function, 0.0)], &Options::within(4, 1e-10));
        assert!(refused(outcome.map(drop), status).message.contains('['));
    }
}

#[test]
fn a_copy_outlives_its_source() {
    let (mut copy, square) = (LevelSet::new(), Region::unit_box(2));
    copy.copy_from(&sphere(&[0.0; 2], 1.0).level_set(2)).unwrap();
    let below = square.cut_volume(&[&copy], &Options::degree(0)).unwrap().part_measures()[0];
    assert_within(&[below], &[std::f64::consts::FRAC_PI_4], 1e-10, "a quarter of a disc");
    copy.copy_from(&LevelSet::new()).unwrap();
    refused(square.cut_volume(&[&copy], &Options::degree(0)), SBC_ERR_ARGUMENT).naming(&["phi is unset"]);
}
