//! Results have the same bits however the work is divided.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::process::Command;
use std::sync::{Barrier, Mutex};
use std::thread;
use std::time::Duration;

use rayon::prelude::*;

use crate::support::*;

/// The bits of everything that the mesh can tell, one row for each cell of the range.
fn rows(mesh: &Mesh, dim: usize, range: (i32, i32)) -> Vec<Vec<u64>> {
    let (options, n) = (Options::degree(5), range.1 as usize);
    let geometry = mesh.geometry(dim, range).unwrap();
    let centers: Vec<f64> = geometry.iter().flat_map(|cell| cell.centroid.clone()).collect();
    let scales: Vec<f64> = geometry.iter().map(|cell| cell.diameter).collect();
    let moments = mesh.moments(dim, range, 4, Some(&centers), Some(&scales)).unwrap();
    let f = pointwise(|x, values| values.copy_from_slice(&[x[0].sin(), x[1] * x[0]]));
    let integrals = mesh.integrate(range, Some(&options), 2, &f).unwrap();
    let cells = mesh.cell_rules(range, &options).unwrap();
    let faces = (dim == 3).then(|| mesh.face_rules(range, &options).unwrap());
    let row = |i: usize| {
        let (cell, width) = (&geometry[i], moments.len() / n);
        let (moments, integrals) = (&moments[i * width..][..width], &integrals[2 * i..][..2]);
        let mut row =
            bits(&[&[cell.measure, cell.diameter], &cell.centroid[..], moments, integrals].concat());
        row.extend(sample_bits(cells.part(i)));
        row.extend(faces.iter().flat_map(|faces| sample_bits(faces.part(i))));
        row
    };
    (0..n).map(row).collect()
}

fn threaded(grid: &Grid, threads: i32) -> Mesh {
    let mut mesh = Mesh::new();
    mesh.set_threads(threads).unwrap();
    grid.set(&mut mesh, SBC_ZERO_BASED).unwrap();
    mesh
}

fn grids() -> [Grid; 3] {
    [Grid::assorted(2, 3001), Grid::assorted(3, 601), Grid::shaken_block(9, &mut Rng::with_seed(37))]
}

#[test]
fn any_number_of_threads_gives_the_same_bits() {
    for grid in grids() {
        let expected = rows(&grid.mesh(), grid.dim(), grid.all());
        for threads in [0, 2, 3, 8] {
            assert!(rows(&threaded(&grid, threads), grid.dim(), grid.all()) == expected, "{threads} threads");
        }
    }
}

#[test]
fn any_chunking_gives_the_same_bits() {
    for grid in grids() {
        let (mesh, n) = (threaded(&grid, 2), grid.all().1);
        let expected = rows(&mesh, grid.dim(), grid.all());
        for size in [1, 7, 257] {
            let chunks = (0..n).step_by(size as usize).map(|first| (first, size.min(n - first)));
            let got: Vec<_> = chunks.flat_map(|range| rows(&mesh, grid.dim(), range)).collect();
            assert!(got == expected, "chunks of {size}");
        }
    }
}

#[test]
fn a_meshs_threads_match_a_rayon_pool_and_may_run_inside_one() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
    for grid in grids() {
        let (meshes, n) = ([grid.mesh(), threaded(&grid, 3)], grid.all().1);
        let got = rows(&meshes[1], grid.dim(), grid.all());
        for (mesh, size) in meshes.iter().zip([5, 300]) {
            let chunk = |first: i32| rows(mesh, grid.dim(), (first, size.min(n - first)));
            let firsts = (0..n).into_par_iter().step_by(size as usize);
            let expected: Vec<_> = pool.install(|| firsts.map(chunk).collect());
            assert!(got == expected.concat(), "chunks of {size}");
        }
    }
}

#[test]
fn threads_may_share_a_mesh_and_a_region() {
    let (grid, options) = (Grid::assorted(3, 200), Options::degree(4));
    let results = |mesh: &Mesh, region: &Region| {
        let rules = [region.rule(&options), region.boundary_rule(&options)];
        (rules.each_ref().map(|rule| sample_bits(rule.all())), rows(mesh, 3, grid.all()))
    };
    let expected = results(&grid.mesh(), &shapes::u_prism().region());
    let (mesh, region, start) = (threaded(&grid, 2), shapes::u_prism().region(), Barrier::new(4));
    thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| {
                start.wait();
                assert!(results(&mesh, &region) == expected);
            });
        }
    });
}

/// The threads that a slow integrand runs on.
fn threads_used(mesh: &Mesh, n_cells: i32) -> HashSet<thread::ThreadId> {
    let seen = Mutex::new(HashSet::new());
    let f = |block: Block| {
        seen.lock().unwrap().insert(thread::current().id());
        thread::sleep(Duration::from_micros(200));
        block.values.fill(1.0);
        0
    };
    mesh.integrate((0, n_cells), None, 1, &f).unwrap();
    seen.into_inner().unwrap()
}

#[test]
fn threads_are_used_only_when_asked_for_and_outlast_refills_and_failures() {
    let grid = Grid::assorted(2, 1000);
    let (mut mesh, caller) = (grid.mesh(), HashSet::from([thread::current().id()]));
    assert_eq!(threads_used(&mesh, 1000), caller);
    mesh.set_threads(3).unwrap();
    refused(mesh.set_threads(-1), SBC_ERR_ARGUMENT).naming(&["sbc_mesh_set_threads"]);
    grid.set(&mut mesh, 0).unwrap_err();
    grid.set(&mut mesh, SBC_ZERO_BASED).unwrap();
    assert!((2..=3).contains(&threads_used(&mesh, 1000).len()));
    mesh.set_threads(1).unwrap();
    assert_eq!(threads_used(&mesh, 1000), caller);
}

#[test]
fn of_several_failing_cells_the_lowest_is_reported() {
    let good = Grid::assorted(3, 1000);
    let mut open = good.clone();
    open.cells[499..].iter_mut().for_each(|faces| faces.truncate(3));
    // The lowest failure is also the slowest to arrive.
    let f = |block: Block| {
        if block.cell == 499 {
            thread::sleep(Duration::from_millis(30));
        }
        block.values.fill(1.0);
        i32::from(block.cell >= 499)
    };
    for threads in [1, 2, 8] {
        let mut mesh = threaded(&good, threads);
        refused(mesh.integrate(good.all(), None, 1, &f), SBC_ERR_CALLBACK).naming(&["cell 499"]);
        refused(open.set(&mut mesh, SBC_ZERO_BASED), SBC_ERR_GEOMETRY).naming(&["cell 499"]);
    }
}

/// A hash of rules and moments of many degrees, which are computed starting from the `first`.
fn digest(first: usize) -> u64 {
    let regions = [shapes::u().region(), shapes::warped_cube().region()];
    let one_degree = |degree: i32| {
        let mut hasher = DefaultHasher::new();
        for region in &regions {
            let (options, tensor) =
                (Options::degree(degree), Options::tensor(&[degree / 2 + 1], &[0.5; 3][..region.dim()]));
            for rule in [region.rule(&options), region.boundary_rule(&options), region.rule(&tensor)] {
                sample_bits(rule.all()).hash(&mut hasher);
            }
            bits(&region.moments(degree, None, 1.0).unwrap()).hash(&mut hasher);
        }
        hasher.finish()
    };
    (0..24).map(|i| one_degree(((first + i) % 24) as i32)).fold(0, u64::wrapping_add)
}

/// Other tests warm this process's caches, so the test runs itself again in new processes.
#[test]
fn eight_threads_on_a_cold_cache_get_the_bits_of_one() {
    const EXPECTED: &str = "SBC_TEST_COLD_DIGEST";
    if let Ok(expected) = std::env::var(EXPECTED) {
        let start = Barrier::new(8);
        return thread::scope(|scope| {
            for i in 0..8 {
                let (start, expected) = (&start, &expected);
                scope.spawn(move || {
                    start.wait();
                    assert_eq!(&digest(i / 2 * 7).to_string(), expected);
                });
            }
        });
    }
    let expected = digest(0).to_string();
    for _ in 0..3 {
        let mut command = Command::new(std::env::current_exe().unwrap());
        command.args(["--exact", "threads::eight_threads_on_a_cold_cache_get_the_bits_of_one"]);
        let output = command.env(EXPECTED, &expected).output().unwrap();
        let report = String::from_utf8_lossy(&output.stdout);
        assert!(output.status.success() && report.contains(" 1 passed"), "{report}");
    }
}
