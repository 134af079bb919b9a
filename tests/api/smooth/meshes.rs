//! Level sets over whole meshes, and the points that those take.

use std::collections::BTreeMap;
use std::f64::consts::PI;

use super::cells::{bounds, voronoi};

use super::polynomial::{Polynomial, about, constant, sphere, torus};
use crate::support::level_set::{Cut, Function};
use crate::support::*;

fn ellipsoid(center: [f64; 3], radii: &[f64]) -> Polynomial {
    about(center)
        .iter()
        .zip(radii)
        .fold(constant(-1.0), |sum, (x, radius)| sum + x.squared() * radius.powi(-2))
}

/// The boxes of a grid on [-half, half] in each dimension.
fn boxes(dim: usize, n: usize, half: f64) -> impl Iterator<Item = [Point; 2]> {
    let corner = move |cell: usize, end: usize| {
        (0..dim as u32)
            .map(|axis| half * (2.0 * (cell / n.pow(axis) % n + end) as f64 / n as f64 - 1.0))
            .collect()
    };
    (0..n.pow(dim as u32)).map(move |cell| [corner(cell, 0), corner(cell, 1)])
}

/// The measure below, that of the surface, and the mean number of points in a cell that is cut.
fn sum_over(regions: impl Iterator<Item = Region>, level_set: &LevelSet) -> [f64; 3] {
    let (options, mut measures, mut sizes) = (Options::within(4, 1e-10), Vec::new(), Vec::new());
    for region in regions {
        let Cut { volume, surface } = region.cut(&[level_set], &options).unwrap();
        measures.push([volume.part(0).sum(|_| 1.0), surface.all().sum(|_| 1.0)]);
        sizes.extend((surface.size() > 0).then_some(volume.size() as f64));
    }
    let [volume, area] = [0, 1].map(|k| wide::exact_sum(measures.iter().map(|own| own[k])));
    let mean = sizes.iter().sum::<f64>() / sizes.len() as f64;
    if sizes.len() > 50 {
        println!("{mean:.0} points in each of {} cut cells", sizes.len());
    }
    [volume, area, mean]
}

fn sum_over_boxes(dim: usize, n: usize, half: f64, polynomial: &Polynomial) -> [f64; 3] {
    sum_over(boxes(dim, n, half).map(|[low, high]| Region::of_box(&low, &high)), &polynomial.level_set(dim))
}

#[test]
fn grids_of_boxes() {
    let sums = sum_over_boxes(3, 32, 1.1, &ellipsoid([0.0; 3], &[1.0, 0.5, 1.0 / 3.0]));
    assert_within(&sums[..2], &[2.0 * PI / 9.0, 4.40080956466497], 1e-10, "an ellipsoid");
    assert!(sums[2] <= 450.0);
    let sums = sum_over_boxes(2, 32, 1.1, &ellipsoid([0.0; 3], &[1.0, 0.5]));
    assert_within(&sums[..2], &[PI / 2.0, 4.844224110273838], 1e-10, "an ellipse");
    assert_within(
        &sum_over_boxes(3, 24, 1.1, &torus())[..2],
        &[0.126 * PI * PI, 0.84 * PI * PI],
        1e-10,
        "a torus",
    );
}

#[test]
fn a_torus_may_touch_a_grid_along_circles() {
    assert_within(
        &sum_over_boxes(3, 8, 1.2, &torus())[..2],
        &[0.126 * PI * PI, 0.84 * PI * PI],
        1e-10,
        "a torus",
    );
}

#[test]
fn a_sphere_on_tetrahedra_takes_few_points() {
    let paths = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];
    let tetrahedra = boxes(3, 10, 1.1).flat_map(|ends| {
        paths.map(|ranks| {
            let corners: Vec<f64> = (0..12).map(|n| ends[usize::from(ranks[n % 3] < n / 3)][n % 3]).collect();
            Region::of_element(SBC_TETRAHEDRON, &corners).unwrap()
        })
    });
    let sums = sum_over(tetrahedra, &sphere(&[0.0; 3], 1.0).level_set(3));
    assert_within(&sums[..2], &[4.0 * PI / 3.0, 4.0 * PI], 1e-10, "a sphere");
    assert!(sums[2] <= 400.0);
}

#[test]
fn voronoi_cells_and_trilinear_values_take_few_points() {
    let rng = &mut Rng::with_seed(3);
    let cells = (0..100).map(|_| voronoi(rng).region());
    assert!(sum_over(cells, &sphere(&[0.5, 2.5, 5.0], 5.0).level_set(3))[2] <= 1800.0);
    let (corners, mut level_set) = (shapes::cube(0.0, 1.0).points.concat(), LevelSet::new());
    let sizes = (0..rounds(40)).map(|_| {
        level_set
            .set_nodal(SBC_HEXAHEDRON, &corners, &Vec::from_iter((0..8).map(|_| 2.0 * rng.f64() - 1.0)))
            .unwrap();
        Region::unit_box(3).cut_volume(&[&level_set], &Options::within(4, 1e-10)).unwrap().size() as u64
    });
    let mean = sizes.sum::<u64>() / rounds(40);
    println!("{mean} points for trilinear values");
    assert!(mean <= 12_000);
}

/// However near the plane is to a layer of faces, the mesh has it once.
#[test]
fn a_flat_zero_set_beside_faces_is_covered_once() {
    for (dim, offset) in
        [2, 3].into_iter().flat_map(|dim| (0..60).map(move |k| (dim, (-1.4f64).powi(k) * 1e-17)))
    {
        let [x, y, _] = about([0.2 + offset, -3.0, 0.0]);
        for polynomial in [x.clone(), x.clone() * -3.0, x.clone() * y.clone(), x * y * -0.7] {
            let sums = sum_over_boxes(dim, 3, 0.6, &polynomial);
            assert_within(&sums[1..2], &[1.2f64.powi(dim as i32 - 1)], 1e-12, &format!("{polynomial:?}"));
        }
    }
}

/// Each face of each cut cell is cut as its neighbour cuts it, to the last bit.
fn assert_faces_agree(grid: &Grid, mesh: &Mesh, cut: &Cut, level_set: &LevelSet, options: &Options) {
    let mut seen = BTreeMap::new();
    for cell in (0..grid.cells.len()).filter(|&cell| !cut.surface.part(cell).weights.is_empty()) {
        let rule = mesh.cell(cell as i32).unwrap().cut_boundary(&[level_set], options).unwrap();
        let shape = grid.cell(cell);
        for (part, corners) in shape.parts().iter().enumerate() {
            let mut key: Vec<_> = corners.iter().map(|&corner| bits(&shape.points[corner])).collect();
            key.sort();
            let own = [0, 1]
                .map(|side| rule.part(2 * part + side))
                .map(|side| bits(&[side.points, side.weights].concat()));
            assert!(*seen.entry(key).or_insert(own.clone()) == own, "face {part} of cell {cell}");
        }
    }
}

fn assert_holds_ellipsoid(grid: &Grid, center: [f64; 3], radii: &[f64], what: &str) {
    let (mut mesh, options, dim) = (grid.mesh(), Options::within(2, 1e-10), grid.dim());
    let level_set = ellipsoid([0.0; 3], &radii[..dim]).placed(&center[..dim], 1.0);
    mesh.set_threads(2).unwrap();
    let cut = mesh.cut(grid.all(), &[&level_set], &options).expect(what);
    let moment = |f: &dyn Fn(&[f64]) -> f64| {
        wide::exact_sum((0..grid.cells.len()).map(|cell| cut.volume.part(2 * cell).sum(f)))
    };
    let along = |x: &[f64], axis: usize| (x[axis] - center[axis]) / radii[axis];
    let got = [
        moment(&|_| 1.0),
        moment(&|x| along(x, 0)),
        moment(&|x| along(x, 0) * along(x, 1)),
        moment(&|x| along(x, dim - 1).powi(2)),
    ];
    let measure = radii[..dim].iter().product::<f64>() * if dim == 2 { PI } else { 4.0 * PI / 3.0 };
    let measures = cut.volume.part_measures();
    let cut_cells = measures.chunks(2).filter(|sides| sides[0] > 0.0).map(|sides| sides[0] + sides[1]);
    assert_within(
        &got,
        &[measure, 0.0, 0.0, measure / (dim + 2) as f64],
        1e-10 * wide::exact_sum(cut_cells).max(measure),
        what,
    );
    assert_faces_agree(grid, &mesh, &cut, &level_set, &options);
}

#[test]
fn an_ellipsoid_in_warped_cells_has_its_moments() {
    for seed in 0..rounds(1) {
        assert_holds_ellipsoid(
            &Grid::shaken_block(4, &mut Rng::with_seed(seed)),
            [2.1, 1.9, 2.0],
            &[1.8, 1.5, 1.2],
            "warped cells",
        );
    }
}

#[test]
#[ignore = "needs SBC_TEST_DATA"]
fn an_ellipsoid_in_each_public_mesh_has_its_moments() {
    for file in data::meshes() {
        let grid = file.grid();
        let [low, high] = bounds(&Shape { points: grid.points.clone(), faces: Vec::new() });
        let (mut middle, mut sides) = (step(&low, 0.52, &step(&high, -1.0, &low)), step(&high, -1.0, &low));
        // A mesh that does not fill its box gets an ellipsoid round the middle of its largest cell.
        if (sides.iter().product::<f64>() / file.total_measure() - 1.0).abs() > 1e-6 {
            let cells = grid.mesh().geometry(grid.dim(), grid.all()).unwrap();
            let largest = cells.into_iter().max_by(|a, b| a.measure.total_cmp(&b.measure)).unwrap();
            sides = vec![0.5 * largest.measure / largest.diameter.powi(grid.dim() as i32 - 1); grid.dim()];
            middle = largest.centroid;
        }
        let radii: Vec<f64> = sides.iter().zip([0.4, 0.3, 0.25]).map(|(side, share)| side * share).collect();
        assert_holds_ellipsoid(&grid, padded(&middle), &radii, &file.name);
    }
}

#[test]
fn threads_and_lone_cells_give_the_same_bits() {
    for dim in [2, 3] {
        let (grid, options) = (Grid::assorted(dim, 40), Options::within(2, 1e-3));
        let (ball, [x, ..]) = (sphere(&[0.3; 3][..dim], 6.0 / dim as f64), about([0.1; 3]));
        let function: Function = &|x| ball.at(x);
        let pair = [&LevelSet::of_function(dim, &function, 0.0), &x.level_set(dim)];
        let mut mesh = grid.mesh();
        mesh.set_threads(3).unwrap();
        let all = mesh.cut((2, 38), &pair, &options).unwrap();
        for cell in 0..38 {
            let own = mesh.cell(2 + cell as i32).unwrap().cut(&pair, &options).unwrap();
            for (rule, own, part) in
                (0..4).flat_map(|part| [(&all.volume, &own.volume, part), (&all.surface, &own.surface, part)])
            {
                assert_eq!(
                    sample_bits(rule.part(4 * cell + part)),
                    sample_bits(own.part(part)),
                    "cell {cell}"
                );
            }
        }
    }
}
