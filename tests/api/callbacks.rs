//! Integrating the caller's function.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::support::*;

fn smooth(x: &[f64]) -> f64 {
    (0.3 * x.iter().sum::<f64>()).exp()
}

#[test]
fn a_callback_gives_what_the_rule_gives() {
    let f = pointwise(|x, values| values.copy_from_slice(&[smooth(x), 1.0]));
    let mut regions: Vec<Region> = shapes::assortments().iter().map(|(_, shape)| shape.region()).collect();
    regions.extend((1..=3).map(|dim| Region::of_box(&[0.0; 3][..dim], &[2.0; 3][..dim])));
    for region in regions {
        let tensor = Options::tensor(&[3], &[0.1, 0.2, 0.3][..region.dim()]);
        for options in [Options::degree(1), Options::degree(20), tensor] {
            let rule = region.rule(&options);
            let got = region.integrate(Some(&options), 2, &f).unwrap();
            assert_relative(&got, &[rule.all().sum(smooth), rule.all().sum(|_| 1.0)], EXACT, "integrals");
        }
    }
}

#[test]
fn points_come_in_bounded_blocks_and_long_sums_keep_their_digits() {
    let (total, largest) = (AtomicUsize::new(0), AtomicUsize::new(0));
    let f = |block: Block| {
        total.fetch_add(block.values.len(), Relaxed);
        largest.fetch_max(block.values.len(), Relaxed);
        block.values.fill(1.0);
        block.cell + 1
    };
    let options = Options::tensor(&[100], &[0.3; 3]);
    let volume = shapes::cube(0.0, 1.0).region().integrate(Some(&options), 1, &f).unwrap();
    assert_within(&volume, &[1.0], 1e-13, "volume");
    assert_eq!(total.into_inner(), 12_000_000);
    assert!(largest.into_inner() <= 1 << 16);
}

#[test]
fn very_many_values_fit_in_a_block() {
    let f = pointwise(|_, values| values.iter_mut().enumerate().for_each(|(k, value)| *value = k as f64));
    let got = shapes::u().region().integrate(None, 100_000, &f).unwrap();
    assert_relative(&got, &(0..100_000).map(|k| 7.0 * f64::from(k)).collect::<Vec<_>>(), EXACT, "integrals");
}

#[test]
fn an_empty_region_integrates_to_zero_without_a_call() {
    let region = Region::of_box(&[0.0; 3], &[1.0, 1.0, 0.0]);
    assert_eq!(region.integrate(None, 2, &|_| 1), Ok(vec![0.0; 2]));
}

#[test]
fn the_cell_is_numbered_in_the_meshs_base() {
    let grid = Grid::of(vec![shapes::u(); 6]);
    let number = |block: Block| {
        block.values.fill(block.cell.into());
        0
    };
    for flag in [SBC_ZERO_BASED, SBC_ONE_BASED] {
        let got = grid.try_mesh(flag).unwrap().integrate((2, 3), None, 2, &number).unwrap();
        assert_relative(&got, &[14.0, 14.0, 21.0, 21.0, 28.0, 28.0], 1e-14, "cell numbers");
    }
    assert_close(shapes::u().region().integrate(None, 1, &number).unwrap()[0], -7.0);
}

#[test]
fn a_nonzero_return_stops_the_integration_at_once() {
    let calls = AtomicUsize::new(0);
    let f = |_: Block| {
        calls.fetch_add(1, Relaxed);
        -42
    };
    let result = shapes::u_prism().region().integrate(Some(&Options::degree(30)), 1, &f);
    refused(result, SBC_ERR_CALLBACK).naming(&["sbc_integrate", "-42"]);
    assert_eq!(calls.into_inner(), 1);
}

#[test]
fn a_value_that_is_not_finite_is_refused_naming_its_point() {
    for bad in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
        let culprit = Mutex::new(Vec::new());
        let f = pointwise(|x, values| {
            values.fill(1.0);
            let mut culprit = culprit.lock().unwrap();
            if x[0] > 0.5 && culprit.is_empty() {
                *culprit = x.to_vec();
                values[2] = bad;
            }
        });
        let result = shapes::cube(0.0, 1.0).region().integrate(Some(&Options::degree(5)), 3, &f);
        let (failure, culprit) = (refused(result, SBC_ERR_CALLBACK), culprit.lock().unwrap());
        assert!(failure.says_point(&culprit), "{culprit:?} in {failure:?}");
    }
}

#[test]
fn a_failing_callback_on_a_mesh_names_its_cell() {
    let mesh = Grid::assorted(3, 20).try_mesh(SBC_ONE_BASED).unwrap();
    for (value, status) in [(1.0, 5), (f64::NAN, 0)] {
        let f = |block: Block| {
            block.values.fill(if block.cell == 13 { value } else { 1.0 });
            if block.cell == 13 { status } else { 0 }
        };
        refused(mesh.integrate((3, 15), None, 1, &f), SBC_ERR_CALLBACK)
            .naming(&["sbc_mesh_integrate", "cell 13"]);
    }
}

#[test]
fn there_must_be_a_value_to_integrate() {
    for n_values in [0, -1] {
        refused(shapes::u().region().integrate(None, n_values, &|_| 0), SBC_ERR_ARGUMENT)
            .naming(&["n_values"]);
        refused(Grid::assorted(2, 1).mesh().integrate((0, 1), None, n_values, &|_| 0), SBC_ERR_ARGUMENT);
    }
}

#[test]
fn a_callback_may_integrate_over_the_same_region() {
    // The integral of |x - y|² over pairs of points of the unit cube is 1/2.
    let cube = shapes::cube(0.0, 1.0).region();
    let outer = pointwise(|x, value| {
        let inner = pointwise(|y, value| value[0] = norm(&step(x, -1.0, y)).powi(2));
        value[0] = cube.integrate(None, 1, &inner).map_or(f64::NAN, |integral| integral[0]);
    });
    assert_close(cube.integrate(None, 1, &outer).unwrap()[0], 0.5);
}

#[test]
fn a_callback_may_make_any_call_on_the_same_mesh() {
    let grid = Grid::assorted(3, 100);
    for threads in [1, 3] {
        let mut mesh = grid.mesh();
        mesh.set_threads(threads).unwrap();
        let one = pointwise(|_, value| value[0] = 1.0);
        let inverse_volume = |block: Block| {
            let cell = block.cell as usize;
            let region = mesh.cell(block.cell).unwrap();
            let ways = [
                region.rule(&Options::degree(4)).all().sum(|_| 1.0),
                mesh.moments(3, grid.all(), 0, None, None).unwrap()[cell],
                mesh.integrate(grid.all(), None, 1, &one).unwrap()[cell],
                mesh.cell_rules((block.cell, 1), &Options::new()).unwrap().all().sum(|_| 1.0),
            ];
            block.values.fill(4.0 / ways.iter().sum::<f64>());
            // A failure inside must not become the outer call's.
            i32::from(region.moments(-1, None, 1.0).is_ok())
        };
        let got = mesh.integrate(grid.all(), None, 1, &inverse_volume).unwrap();
        assert_within(&got, &vec![1.0; grid.cells.len()], EXACT, &format!("{threads} threads"));
    }
}
