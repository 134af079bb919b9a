//! Real meshes and polyhedra. With --nocapture, each file's worst errors are printed.

use crate::support::data::File;
use crate::support::oracle::Ridge;
use crate::support::wide::exact_sum;
use crate::support::*;

const DEGREE: usize = 6;

/// These cross themselves, and count each point by its winding number.
const STAR_POLYHEDRA: [&str; 2] = ["great_dodecahedron", "small_stellated_dodecahedron"];

fn check_file(file: &File) {
    let (grid, name) = (file.grid(), file.name.as_str());
    let as_given = if STAR_POLYHEDRA.contains(&name) { SBC_AS_GIVEN } else { 0 };
    let mesh =
        grid.try_mesh(SBC_ONE_BASED | as_given).unwrap_or_else(|failure| panic!("{name}: {failure:?}"));
    let (dim, n_cells) = (grid.dim(), grid.cells.len());
    let geometry = mesh.geometry(dim, (1, n_cells as i32)).unwrap();
    let total = exact_sum(geometry.iter().map(|cell| cell.measure));
    assert_relative(&[total], &[file.total_measure()], EXACT, name);

    let [mut rules, mut moments, mut fluxes, mut ridges] = ["rules", "moments", "boundary rules", "ridges"]
        .map(|kind| Worst::new(&format!("{name}, {kind}"), EXACT));
    let rng = &mut Rng::with_seed(8);
    for i in 0..n_cells {
        let (shape, cell, what) = (grid.cell(i), (i as i32 + 1, 1), format!("{name}, cell {}", i + 1));
        let frame = Frame::of(&shape);
        let expected = oracle::moments(&shape, DEGREE, &frame);
        let compare = |worst: &mut Worst, got: &[f64], degree: usize| {
            worst.compare(
                got,
                &expected[..n_monomials(dim, degree)],
                expected[0],
                &format!("cell {}, degree {degree}", i + 1),
            );
        };

        let centroid: Point =
            (0..dim).map(|a| frame.center[a] + frame.scale * expected[1 + a] / expected[0]).collect();
        assert_within(&geometry[i].centroid, &centroid, EXACT * frame.scale, &what);
        assert_relative(
            &[geometry[i].measure, geometry[i].diameter],
            &[expected[0], shape.diameter()],
            EXACT,
            &what,
        );

        for degree in 0..=DEGREE {
            let got =
                mesh.moments(dim, cell, degree as i32, Some(&frame.center), Some(&[frame.scale])).unwrap();
            compare(&mut moments, &got, degree);
            let rule = mesh.cell_rules(cell, &Options::degree(degree as i32)).unwrap();
            compare(&mut rules, &frame.sums(rule.all(), degree), degree);
        }

        let lone = shape.try_region(as_given).unwrap_or_else(|failure| panic!("{what}: {failure:?}"));
        compare(&mut fluxes, &frame.enclosed(lone.boundary_rule(&Options::degree(3)).all(), 2), 2);

        // The cells of a file share the degrees out, since all degrees in all cells take minutes.
        let share = n_cells.min(22);
        for degree in (0..=21).filter(|degree| degree % share == i % share) {
            let ridge = Ridge::across(&shape, &(0..dim).map(|_| rng.f64() - 0.5).collect::<Vec<_>>());
            let f = pointwise(|x, value| value[0] = ridge.at(degree, x));
            let got = mesh.integrate(cell, Some(&Options::degree(degree as i32)), 1, &f).unwrap();
            let what = format!("cell {}, degree {degree}", i + 1);
            ridges.compare(&got, &[ridge.integral(&shape, degree)], expected[0], &what);
        }
    }
}

#[test]
#[ignore = "needs SBC_TEST_DATA"]
fn polygon_meshes_are_exact_cell_by_cell() {
    data::folder("mesh2d").iter().for_each(check_file);
}

#[test]
#[ignore = "needs SBC_TEST_DATA"]
fn polyhedron_meshes_are_exact_cell_by_cell() {
    data::folder("mesh3d").iter().for_each(check_file);
}

#[test]
#[ignore = "needs SBC_TEST_DATA"]
fn polyhedra_are_exact() {
    data::folder("polyhedra").iter().filter(|file| !file.name.starts_with("INVALID")).for_each(check_file);
}

#[test]
#[ignore = "needs SBC_TEST_DATA"]
fn real_cells_need_no_orientation_and_no_shared_vertices() {
    let rng = &mut Rng::with_seed(9);
    for file in ["mesh2d", "mesh3d", "polyhedra"].into_iter().flat_map(data::folder) {
        if file.name.starts_with("INVALID") || STAR_POLYHEDRA.contains(&file.name.as_str()) {
            continue;
        }
        let grid = file.grid();
        let unsigned = grid.mesh().geometry(grid.dim(), grid.all()).unwrap();
        let measures: Vec<f64> = unsigned.iter().map(|cell| cell.measure).collect();
        assert_relative(&[exact_sum(measures.clone())], &[file.total_measure()], EXACT, &file.name);
        let scrambled =
            (0..measures.len()).map(|i| grid.cell(i).unmerged().scrambled(rng).region().measure());
        assert_relative(&[exact_sum(scrambled)], &[file.total_measure()], EXACT, &file.name);
    }
}

#[test]
#[ignore = "needs SBC_TEST_DATA"]
fn voronoi_cells_get_positive_weights() {
    for file in data::meshes().filter(|file| file.name.contains("voro") || file.name.contains("polymesher")) {
        let grid = file.grid();
        let rule = grid.mesh().cell_rules(grid.all(), &Options::degree(4)).unwrap();
        assert!(rule.size() > 0 && rule.all().weights.iter().all(|&w| w > 0.0), "{}", file.name);
    }
}

#[test]
#[ignore = "needs SBC_TEST_DATA"]
fn the_tetrahemihexahedron_is_refused() {
    let files = data::folder("polyhedra");
    let shape = data::polyhedron(&files, "INVALID_tetrahemihexahedron");
    refused(shape.try_region(0), SBC_ERR_GEOMETRY).naming(&["orient"]);
    refused(Grid::of([shape]).try_mesh(SBC_ONE_BASED), SBC_ERR_GEOMETRY).naming(&["cell 1", "orient"]);
}

#[test]
#[ignore = "needs SBC_TEST_DATA"]
fn the_papers_polyhedra_get_its_point_counts() {
    let files = data::folder("polyhedra");
    for (name, points, negative) in [
        ("szilassi", 1344, true),
        ("truncated_hexagonal_trapezohedron", 2112, false),
        ("echidnahedron", 8640, false),
        ("dodecahedron_small_triambic_icosahedron_compound", 8640, false),
    ] {
        let shape = data::polyhedron(&files, name);
        // The paper's polyhedra are centered on the origin, and this file's is not.
        let center = if name == "echidnahedron" { average(shape.points.iter()) } else { vec![0.0; 3] };
        let (rule, frame) = (shape.region().rule(&Options::tensor(&[4, 4, 3], &center)), Frame::of(&shape));
        assert_eq!((rule.size(), rule.cancellation() > 1.0), (points, negative), "{name}");
        let expected = oracle::moments(&shape, 5, &frame);
        assert_within(&frame.sums(rule.all(), 5), &expected, EXACT * expected[0], name);
    }
}
