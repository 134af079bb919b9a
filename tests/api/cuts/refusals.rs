//! Bad cuts, and what they leave of the handles.

use std::ptr::{null, null_mut};

use crate::support::cut::{Plane, Sides, new_sides};
use crate::support::polytope::Polytope;
use crate::support::*;

fn halving() -> Plane {
    Plane::new(&[0.5; 4], &[1.0; 4])
}

/// The cut fails, and unsets sides that were set.
#[track_caller]
fn fails(status: i32, cut: impl FnOnce(&mut Sides) -> Outcome) -> Failure {
    let mut sides = shapes::cube(0.0, 1.0).region().split(&halving());
    let failure = refused(cut(&mut sides), status);
    assert_eq!(sides.map(|side| side.dim()), [0, 0], "{failure:?}");
    failure
}

#[test]
fn bad_planes_and_values() {
    let cube = shapes::cube(0.0, 1.0).region();
    for (point, normal, culprit) in [
        (0.5, 0.0, "normal"),
        (0.5, f64::NAN, "normal"),
        (0.5, f64::INFINITY, "normal"),
        (f64::NAN, 1.0, "point"),
    ] {
        let plane = Plane::new(&[point; 3], &[normal; 3]);
        fails(SBC_ERR_ARGUMENT, |sides| cube.split_into(&plane, sides))
            .naming(&["sbc_region_split", culprit]);
    }
    for n in [0, 7, 9] {
        fails(SBC_ERR_ARGUMENT, |sides| cube.split_level_set_into(&vec![1.0; n], sides))
            .naming(&["n_values", "8"]);
    }
    for bad in [f64::NAN, f64::NEG_INFINITY] {
        let values = [1.0, 1.0, 1.0, 1.0, 1.0, bad, 1.0, 1.0];
        fails(SBC_ERR_ARGUMENT, |sides| cube.split_level_set_into(&values, sides)).naming(&["values[5]"]);
    }
}

#[test]
fn null_and_unset_inputs() {
    let (cube, x) = (shapes::cube(0.0, 1.0).region(), [1.0; 8].as_ptr());
    for (region, point, normal) in [(null(), x, x), (cube.0.cast_const(), null(), x), (cube.0, x, null())] {
        fails(SBC_ERR_ARGUMENT, |[a, b]| {
            outcome(unsafe { sbc_region_split(region, point, normal, a.0, b.0) })
        });
    }
    fails(SBC_ERR_ARGUMENT, |[a, b]| {
        outcome(unsafe { sbc_region_split_level_set(cube.0, 8, null(), a.0, b.0) })
    });
    fails(SBC_ERR_ARGUMENT, |sides| Region::new().split_into(&halving(), sides));
}

#[test]
fn regions_that_cannot_be_cut() {
    for region in [bodies::pillow().region(), Polytope::cube(4).by_facets()] {
        fails(SBC_ERR_UNSUPPORTED, |sides| region.split_into(&halving(), sides));
        fails(SBC_ERR_UNSUPPORTED, |sides| region.split_level_set_into(&[1.0; 16], sides));
    }
    let edges = [[0.0, 0.0, 1.0, 0.0], [1.0, 0.0, 0.0, 1.0], [0.0, 1.0, 0.0, 0.0]];
    for region in [Polytope::cube(3).by_rows(), Body::new(2, edges.map(|x| Patch::facet(&x))).region()] {
        for region in region.split(&halving()).iter().chain([&region]) {
            fails(SBC_ERR_UNSUPPORTED, |sides| region.split_level_set_into(&[1.0; 8], sides));
        }
    }
}

#[test]
fn a_side_may_be_null_but_not_the_region_or_the_other_side() {
    let (cube, [side, _], x) = (shapes::cube(0.0, 2.0).region(), new_sides(), [0.5, 0.0, 0.0]);
    let split =
        |below, above| outcome(unsafe { sbc_region_split(cube.0, x.as_ptr(), x.as_ptr(), below, above) });
    split(null_mut(), null_mut()).unwrap();
    split(side.0, null_mut()).unwrap();
    assert_measure(&side, 2.0);
    split(null_mut(), side.0).unwrap();
    assert_measure(&side, 6.0);
    for (below, above) in [(cube.0, side.0), (side.0, cube.0), (side.0, side.0)] {
        refused(split(below, above), SBC_ERR_ARGUMENT);
        assert_eq!(side.dim(), 0);
        assert_measure(&cube, 8.0);
    }
}

#[test]
fn a_side_forgets_what_its_handle_held() {
    let mut sides = [bodies::pillow().region(), Polytope::cube(4).by_facets()];
    shapes::square(0.0, 1.0).region().split_into(&halving(), &mut sides).unwrap();
    sides.iter().for_each(|side| assert_measure(side, 0.5));
}
