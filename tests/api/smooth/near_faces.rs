//! Zero sets that lie in faces, or nearly, as on a mesh that follows the interface.

use super::cells::unit_simplex;
use super::check::checked_polynomial_cut;
use super::polynomial::{about, sphere};
use crate::support::level_set::Function;
use crate::support::*;

fn area(region: &Region, level_sets: &[&LevelSet]) -> f64 {
    region.cut(level_sets, &Options::within(2, 1e-10)).unwrap().surface.part_measures().iter().take(2).sum()
}

/// Two cells in their parent coordinates share the face x = 0, with -1 and 1 behind it.
#[test]
fn round_off_at_the_nodes_of_a_face_leaves_it_covered_once() {
    let (rng, mut level_set) = (&mut Rng::with_seed(1), LevelSet::new());
    let cases = [
        (SBC_TRIANGLE, unit_simplex(2), 1.0, 11),
        (SBC_TETRAHEDRON, unit_simplex(3), 0.5, 11),
        (SBC_HEXAHEDRON, shapes::cube(0.0, 1.0), 1.0, 14),
    ];
    for (shape, cell, expected, last) in cases {
        for digits in (last..18).cycle().take(rounds(60) as usize) {
            let shared: Vec<f64> =
                cell.points.iter().map(|_| (2.0 * rng.f64() - 1.0) * 0.1f64.powi(digits)).collect();
            let areas = [-1.0, 1.0].map(|behind| {
                let values =
                    cell.points.iter().zip(&shared).map(|(x, &own)| if x[0] == 0.0 { own } else { behind });
                level_set.set_nodal(shape, &cell.points.concat(), &values.collect::<Vec<_>>()).unwrap();
                area(&cell.region(), &[&level_set])
            });
            assert_within(&[areas[0] + areas[1]], &[expected], 1e-10, &format!("{shared:?}"));
        }
    }
}

#[test]
fn a_plane_may_tilt_from_a_face_by_any_angle() {
    let ([x, y, z], ball) = (about([0.5, 0.4, 0.0]), sphere(&[0.3, 0.4, 0.1], 0.5).level_set(3));
    for tilt in (6..18).map(|digits| 0.1f64.powi(digits)) {
        let plane = z.clone() + x.clone() * tilt + y.clone() * (0.7 * tilt);
        let over_both = |level_sets: &[&LevelSet]| {
            [-1.0, 0.0]
                .map(|low| area(&Region::of_box(&[0.0, 0.0, low], &[1.0, 1.0, low + 1.0]), level_sets))
                .iter()
                .sum::<f64>()
        };
        assert_within(&[over_both(&[&plane.level_set(3), &ball])], &[1.0], 1e-10, &format!("tilt {tilt:e}"));
        // Where a curved level set passes from one cell to the other is known only to its rounding over the tilt.
        let curved = (plane * (x.clone() * 0.5 + 1.0)).level_set(3);
        assert_within(
            &[over_both(&[&curved])],
            &[1.0],
            (1e-15 / tilt).clamp(1e-10, 1e-2),
            &format!("tilt {tilt:e}"),
        );
    }
}

#[test]
fn a_face_may_tilt_from_the_axes_by_any_angle() {
    for tilt in (5..16).map(|digits| 0.1f64.powi(digits)) {
        let shape = shapes::cube(0.0, 1.0).mapped(|x| vec![x[0] + tilt * x[1], x[1], x[2] + tilt * x[0]]);
        checked_polynomial_cut(
            &shape,
            &shape.region(),
            &[&sphere(&[-1.0, -1.2, -0.9], 2.5)],
            1e-11,
            &format!("tilt {tilt:e}"),
        );
    }
}

#[test]
fn the_corner_of_a_box_that_follows_the_grid_has_three_faces() {
    let (cube, mut level_set) = (shapes::cube(0.0, 1.0), LevelSet::new());
    for (value, expected) in [(-1.0, [1.0, 3.0]), (1.0, [0.0, 0.0])] {
        level_set
            .set_nodal(SBC_HEXAHEDRON, &cube.points.concat(), &[value, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0])
            .unwrap();
        let cut = cube.region().cut(&[&level_set], &Options::degree(2)).unwrap();
        assert_within(
            &[cut.volume.part_measures()[0], cut.surface.part_measures()[0]],
            &expected,
            1e-14,
            "a corner",
        );
    }
}

#[test]
fn a_distance_is_resolved_beside_its_kink() {
    let distance: Function = &|x| {
        let arm = step(x, -1.0, &[0.45, 0.52, 0.48]);
        (norm(&arm) - 1e-3, [0, 1, 2].map(|k| arm[k] / norm(&arm)))
    };
    let got = area(&Region::unit_box(3), &[&LevelSet::of_function(3, &distance, 0.0)]);
    assert_within(&[got], &[4e-6 * std::f64::consts::PI], 1e-10, "a tiny ball");
}
