//! Level sets over whole meshes, whose cells must cut their shared faces alike.

use super::check::*;
use crate::support::cut::{Plane, Sides};
use crate::support::*;

fn cut_cells(grid: &Grid, cut: impl Fn(&Region) -> Sides) -> Vec<Sides> {
    let mesh = grid.mesh();
    (0..grid.cells.len() as i32).map(|i| cut(&mesh.cell(i).unwrap())).collect()
}

/// The cuts of the sides below enclose just those sides. Returns the measure below.
fn assert_closed(grid: &Grid, values: &[f64], worst: &mut Worst, what: &str) -> f64 {
    let frame = Frame::of(&Shape { points: grid.points.clone(), faces: Vec::new() });
    let n = n_monomials(grid.dim(), DEGREE);
    let (mut inside, mut flux, mut normal) = (vec![0.0; n], vec![0.0; n], vec![0.0; grid.dim()]);
    for [below, _] in cut_cells(grid, |cell| cell.split_level_set(values)) {
        let rule = below.boundary_rule(&Options::degree(3));
        let cut = rule.last_part();
        inside = step(&inside, 1.0, &moments(&below, &frame));
        flux = step(&flux, 1.0, &frame.enclosed(cut, DEGREE));
        normal =
            cut.iter().enumerate().fold(normal, |sum, (i, (_, weight))| step(&sum, weight, cut.normal(i)));
    }
    worst.compare(&flux, &inside, inside[0], &format!("{what}: flux"));
    worst.compare(&[norm(&normal) * frame.scale], &[0.0], inside[0], &format!("{what}: sum of normals"));
    inside[0]
}

#[test]
#[ignore = "needs SBC_TEST_DATA"]
fn a_wavy_interface_over_a_voronoi_mesh_is_closed() {
    let mut worst = Worst::new("wavy interfaces", 1e-11);
    for file in data::meshes().filter(|file| file.name.contains("voro_8") || file.name.contains("polymesher"))
    {
        let grid = file.grid();
        let ball = std::f64::consts::PI * if grid.dim() == 2 { 0.09 } else { 0.036 };
        for waves in [7.0, 19.0, 60.0] {
            let level = |p: &Point| {
                norm(&step(p, -1.0, &[0.5; 3])) - 0.3
                    + 0.08 * p.iter().map(|x| (waves * x).sin()).product::<f64>()
            };
            let values: Vec<f64> = grid.points.iter().map(level).collect();
            let measure = assert_closed(&grid, &values, &mut worst, &file.name);
            assert_relative(&[measure], &[ball], 0.25, "roughly a ball");
        }
    }
}

#[test]
fn a_rough_interface_over_warped_cells_is_closed_also_through_vertices() {
    let mut worst = Worst::new("rough interfaces", 1e-11);
    for seed in 0..12 {
        let rng = &mut Rng::with_seed(seed);
        let mut grid = Grid::shaken_block(4, rng);
        if seed % 3 == 0 {
            grid.points.iter_mut().flatten().for_each(|x| *x = x.round());
        }
        let mut inner =
            || if seed % 2 == 0 { rng.f64() - 0.7 } else { [-1.0, -1.0, 0.0, 0.0, 1.0][rng.usize(..5)] };
        let level = |p: &Point| if p.iter().any(|x| x % 4.0 == 0.0) { 1.0 } else { inner() };
        let values: Vec<f64> = grid.points.iter().map(level).collect();
        assert_closed(&grid, &values, &mut worst, &format!("seed {seed}"));
    }
}

#[test]
fn neighbours_cut_a_shared_face_alike() {
    let (rng, mut worst) = (&mut Rng::with_seed(1), Worst::new("shared faces", EXACT));
    let (grid, frame) = (Grid::shaken_block(4, rng), Frame { center: vec![2.0; 3], scale: 2.0 });
    let values: Vec<f64> = grid.points.iter().map(|_| rng.f64() - 0.5).collect();
    let (mut seen, mut n_shared) = (vec![None; grid.faces.len() + 1], 0);
    for (faces, [below, _]) in grid.cells.iter().zip(cut_cells(&grid, |cell| cell.split_level_set(&values))) {
        let rule = below.boundary_rule(&Options::new());
        for (k, face) in faces.iter().enumerate() {
            let own = surface_moments(rule.part(k), &frame, face.signum().into());
            if let Some(other) = seen[face.unsigned_abs() as usize].replace(own.clone()) {
                worst.compare(&own, &other, 1.0, &format!("face {face}"));
                n_shared += 1;
            }
        }
    }
    assert_eq!(n_shared, 144);
}

#[test]
fn a_plane_along_faces_of_a_mesh_is_covered_once() {
    for seed in 0..10 {
        let rng = &mut Rng::with_seed(seed);
        let mut grid = Grid::shaken_block(3, rng);
        let mut all = Shape { points: grid.points, faces: Vec::new() }
            .mapped(|p| p.iter().map(|x| x.round()).collect());
        all.points.extend([vec![1.0, 0.4, 0.7], vec![1.0, 0.0, 0.0]]);
        grid.points = all.rotated(rng).points;
        let plane = Plane { normal: grid.points.pop().unwrap(), point: grid.points.pop().unwrap() };
        let cuts = cut_cells(&grid, |cell| cell.split(&plane));
        let total = |k: usize, of: fn(&Region) -> f64| cuts.iter().map(|sides| of(&sides[k])).sum::<f64>();
        let got = [
            total(0, cut_measure),
            total(1, cut_measure),
            total(0, Region::measure),
            total(1, Region::measure),
        ];
        assert_relative(&got, &[9.0, 9.0, 9.0, 18.0], EXACT, &format!("seed {seed}"));
    }
}

#[test]
#[ignore = "needs SBC_TEST_DATA"]
fn real_cells_are_cut() {
    let (rng, mut worst) = (&mut Rng::with_seed(2), Worst::new("cut real cells", EXACT));
    for file in data::meshes() {
        let grid = file.grid();
        for i in (0..grid.cells.len()).step_by(grid.cells.len().div_ceil(20)) {
            let shape = grid.cell(i);
            let shape = shape.moved(&shape.points[0].iter().map(|x| -x).collect::<Vec<_>>());
            let (parent, plane) =
                (Parent::new(&shape, &format!("{}, cell {i}", file.name)), Plane::across(&shape, rng));
            parent.assert_sides(&shape.region().split(&plane), &plane, &mut worst);
        }
    }
}
