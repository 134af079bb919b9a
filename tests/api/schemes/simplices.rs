//! The simplices that tile a region or its boundary.

use nalgebra::DMatrix;

use crate::support::*;

fn simplices(region: &Region) -> Outcome<Rule> {
    Rule::with(|rule| outcome(unsafe { sbc_rule_build_simplices(rule.0, region.0) }))
}

fn boundary_simplices(region: &Region) -> Outcome<Rule> {
    Rule::with(|rule| outcome(unsafe { sbc_rule_build_boundary_simplices(rule.0, region.0) }))
}

/// The determinant of the `leading` vector, if any, and the edges from the first corner.
fn determinant(dim: usize, leading: &[f64], corners: &[f64]) -> f64 {
    let edges = corners[dim..].chunks(dim).flat_map(|x| step(x, -1.0, &corners[..dim]));
    DMatrix::from_iterator(dim, dim, leading.iter().copied().chain(edges)).determinant()
}

#[test]
fn simplices_are_oriented_and_tile_the_region_and_its_boundary() {
    let rng = &mut Rng::with_seed(1);
    for (name, shape) in shapes::assortments() {
        let (shape, dim) = (shape.rotated(rng).moved(&[20.0; 3]), shape.dim());
        let (rule, frame) = (simplices(&shape.reversed().region()).unwrap(), Frame::of(&shape));
        let (all, expected) = (rule.all(), oracle::moments(&shape, 1, &frame));
        assert_within(&frame.sums(all, 1), &expected, EXACT * expected[0], name);
        for (corners, weights) in all.points.chunks(dim * (dim + 1)).zip(all.weights.chunks(dim + 1)) {
            let share = determinant(dim, &[], corners) / oracle::factorial(dim + 1);
            assert_within(weights, &vec![share; dim + 1], EXACT * expected[0], name);
            let middle = average(corners.chunks(dim).map(<[f64]>::to_vec).collect::<Vec<_>>().iter());
            assert!(weights[0] > 0.0 && shape.contains(&middle), "{name}");
        }

        let rule = boundary_simplices(&shape.region()).unwrap();
        for (k, part) in shape.parts().iter().enumerate() {
            let own = rule.part(k);
            assert_part_exact(own, &shape, part, 1, name);
            for (i, corners) in own.points.chunks(dim * dim).enumerate() {
                let share = determinant(dim, own.normal(i * dim), corners) / oracle::factorial(dim);
                assert_within(&own.weights[i * dim..][..dim], &vec![share; dim], EXACT, name);
            }
        }
    }
}

#[test]
fn only_polygons_and_polyhedra_have_simplices() {
    assert_eq!(simplices(&Region::unit_box(3)).unwrap().size(), 6 * 4);
    assert_eq!(simplices(&Region::of_box(&[0.0; 2], &[1.0, 0.0])).unwrap().size(), 0);
    for region in [Region::unit_box(1), Region::unit_box(4), bodies::ball(2).region()] {
        refused(simplices(&region), SBC_ERR_UNSUPPORTED);
        refused(boundary_simplices(&region), SBC_ERR_UNSUPPORTED);
    }
    refused(simplices(&shapes::bow_tie().try_region(SBC_AS_GIVEN).unwrap()), SBC_ERR_UNSUPPORTED);
}
