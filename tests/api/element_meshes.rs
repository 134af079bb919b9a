//! Meshes of standard elements.

use crate::support::element::{PLANAR, SOLID, awkward, parent, random};
use crate::support::*;

/// Elements whose corners are scattered through one array, between vertices that no cell names.
struct Scattered {
    kinds: Vec<i32>,
    shapes: Vec<Shape>,
    points: Vec<Point>,
    cells: Vec<Vec<usize>>,
}

impl Scattered {
    fn new(kinds: &[i32], n: usize, rng: &mut Rng, make: impl Fn(i32, &mut Rng) -> Shape) -> Self {
        let kinds: Vec<i32> = (0..n).map(|_| kinds[rng.usize(..kinds.len())]).collect();
        let shapes: Vec<Shape> = kinds.iter().map(|&kind| make(kind, rng)).collect();
        let (mut points, mut free) = (vec![vec![f64::NAN; shapes[0].dim()]; 9 * n], Vec::from_iter(0..9 * n));
        rng.shuffle(&mut free);
        let mut place = |x: &Point| free.pop().inspect(|&k| points[k] = x.clone()).unwrap();
        let cells = shapes.iter().map(|shape| shape.points.iter().map(&mut place).collect()).collect();
        Self { kinds, shapes, points, cells }
    }

    fn mesh(&self, offsets: Option<&[i32]>, numbers: &[i32], flags: i32) -> Outcome<Mesh> {
        let (mut mesh, x) = (Mesh::new(), self.points.concat());
        mesh.set_elements(
            (self.points[0].len(), &x),
            (self.cells.len(), &self.kinds),
            (offsets, numbers),
            flags,
        )?;
        Ok(mesh)
    }

    fn numbers(&self, base: i32) -> Vec<i32> {
        Lists::from_base(&self.cells, base).items
    }
}

#[test]
fn every_call_gives_the_bits_of_a_lone_element() {
    let (rng, n) = (&mut Rng::with_seed(1), rounds(1500) as usize);
    for (dim, kinds) in [(2, &PLANAR[..]), (3, &SOLID)] {
        let grid = Scattered::new(kinds, n, rng, awkward);
        let (mut mesh, all, options) = (Mesh::new(), (1, n as i32), Options::degree(2));
        mesh.copy_from(&grid.mesh(None, &grid.numbers(1), SBC_ONE_BASED | SBC_SKIP_BAD).unwrap()).unwrap();
        mesh.set_threads(3).unwrap();
        let (statuses, geometry) = (mesh.statuses(all).unwrap(), mesh.geometry(dim, all).unwrap());
        let (moments, rules) =
            (mesh.moments(dim, all, 2, None, None).unwrap(), mesh.cell_rules(all, &options).unwrap());
        let first = pointwise(|x, value| value[0] = x[0]);
        let integrals = mesh.integrate(all, Some(&options), 1, &first).unwrap();
        let levels: Vec<f64> = grid.points.iter().map(|x| x[0] * (rng.f64() - 0.5)).collect();
        for (k, row) in moments.chunks(n_monomials(dim, 2)).enumerate() {
            let lone = Region::of_element(grid.kinds[k], &grid.shapes[k].points.concat());
            let cell = mesh.cell(k as i32 + 1);
            let Ok(lone) = lone else {
                assert_eq!(statuses[k], lone.unwrap_err().status);
                refused(cell, statuses[k]).naming(&[&format!("cell {}", k + 1)]);
                assert_eq!(geometry[k], Geometry { measure: 0.0, centroid: vec![0.0; dim], diameter: 0.0 });
                assert!(rules.part(k).weights.is_empty() && row.iter().all(|&moment| moment == 0.0));
                continue;
            };
            assert_eq!((statuses[k], &geometry[k]), (SBC_OK, &lone.geometry().unwrap()));
            assert_eq!(bits(row), bits(&lone.moments(2, None, 1.0).unwrap()));
            assert_eq!(sample_bits(rules.part(k)), sample_bits(lone.rule(&options).all()));
            assert_eq!(integrals[k], lone.integrate(Some(&options), 1, &first).unwrap()[0]);
            if k % 8 == 0 {
                let own: Vec<f64> = grid.cells[k].iter().map(|&vertex| levels[vertex]).collect();
                let sides = [cell.unwrap().split_level_set(&levels), lone.split_level_set(&own)];
                assert_eq!(sides[0][0].measure(), sides[1][0].measure());
            }
        }
        assert!(statuses.contains(&SBC_ERR_GEOMETRY), "no cell was skipped");
    }
}

#[test]
fn offsets_counts_padding_and_bases_give_the_same_mesh() {
    let (rng, n) = (&mut Rng::with_seed(2), 40);
    for kinds in [&PLANAR[..], &SOLID, &[SBC_HEXAHEDRON]] {
        let mut grid = Scattered::new(kinds, n, rng, |kind, rng| random(kind, 0.1, rng));
        let volume = |shape: &Shape| oracle::moments(shape, 0, &Frame::of(shape))[0].abs();
        let (dim, volumes) = (grid.points[0].len(), Vec::from_iter(grid.shapes.iter().map(volume)));
        if kinds.len() == 1 {
            grid.kinds.truncate(1);
        }
        for (base, flag) in [(0, SBC_ZERO_BASED), (1, SBC_ONE_BASED)] {
            let padded = Lists::new(grid.cells.iter().map(|cell| {
                cell.iter()
                    .map(|&k| k as i32 + base)
                    .chain([-7, i32::MAX].into_iter().take(rng.usize(..3)))
                    .collect()
            }));
            let counts: Vec<i32> = padded.offsets.windows(2).map(|pair| pair[1] - pair[0]).collect();
            let from_one: Vec<i32> = padded.offsets.iter().map(|offset| offset + 1).collect();
            for mesh in [
                grid.mesh(None, &grid.numbers(base), flag),
                grid.mesh(None, &grid.numbers(base), flag | SBC_COUNTS),
                grid.mesh(Some(&padded.offsets), &padded.items, flag),
                grid.mesh(Some(&from_one), &padded.items, flag),
                grid.mesh(Some(&counts), &padded.items, flag | SBC_COUNTS),
            ] {
                let found = mesh.unwrap().moments(dim, (base, n as i32), 0, None, None).unwrap();
                assert_relative(&found, &volumes, EXACT, "volumes");
            }
        }
    }
}

#[test]
fn the_signs_of_an_element_are_those_of_its_volume() {
    let (rng, n) = (&mut Rng::with_seed(4), 30);
    for kinds in [&PLANAR[..], &SOLID] {
        let mut grid = Scattered::new(kinds, n, rng, |kind, rng| random(kind, 0.1, rng));
        grid.points[grid.cells[0][0]][0] = f64::NAN;
        let mesh = grid.mesh(None, &grid.numbers(1), SBC_ONE_BASED | SBC_SKIP_BAD).unwrap();
        let sign = |shape: &Shape| oracle::moments(shape, 0, &Frame::of(shape))[0].signum() as i32;
        let signs_of =
            |(k, shape): (usize, &Shape)| vec![sign(shape) * i32::from(k > 0); shape.parts().len()];
        let expected: Vec<i32> = grid.shapes.iter().enumerate().flat_map(signs_of).collect();
        assert_eq!(mesh.signs((1, n as i32)), expected);
    }
}

const PAIR: [i32; 2] = [SBC_TETRAHEDRON, SBC_HEXAHEDRON];
const NUMBERS: [i32; 12] = [0, 1, 3, 4, 0, 1, 2, 3, 4, 5, 6, 7];

fn in_a_cube(shapes: &[i32], offsets: Option<&[i32]>, numbers: &[i32], flags: i32) -> Outcome<Mesh> {
    let (mut mesh, x) = (Mesh::new(), parent(SBC_HEXAHEDRON).points.concat());
    let set = mesh.set_elements((3, &x), (2, shapes), (offsets, numbers), flags);
    assert_eq!(set.is_ok(), mesh.statuses((flags & SBC_ONE_BASED, 0)).is_ok(), "a failure unsets the mesh");
    set.map(|()| mesh)
}

#[test]
fn faults_of_the_arrays_fail_also_when_skipping() {
    for flags in [SBC_ZERO_BASED, SBC_ZERO_BASED | SBC_SKIP_BAD] {
        let fails = |shapes: &[i32], offsets: Option<&[i32]>, numbers: &[i32], flags: i32, words: &[&str]| {
            refused(in_a_cube(shapes, offsets, numbers, flags), SBC_ERR_ARGUMENT).naming(words)
        };
        fails(&[SBC_TETRAHEDRON, 42], None, &NUMBERS, flags, &["sbc_mesh_set_elements", "cell 1", "42"]);
        fails(&[SBC_TRIANGLE], None, &NUMBERS, flags, &["2D", "dim is 3"]);
        fails(&[SBC_TETRAHEDRON; 3], None, &NUMBERS, flags, &["n_shapes"]);
        fails(&PAIR, Some(&[0, 4, 3]), &NUMBERS, flags, &["decrease"]);
        fails(&PAIR, None, &NUMBERS, flags | SBC_AS_GIVEN, &["SBC_AS_GIVEN"]);
        fails(&PAIR, None, &NUMBERS, flags & !SBC_ZERO_BASED, &["SBC_ZERO_BASED"]);
        fails(&PAIR, None, &NUMBERS.map(|k| k + 1), flags, &["vertex 8", "SBC_ONE_BASED"]);
        fails(&PAIR, Some(&[0, 4, 6]), &[0, 1, 3, 4, 0, -1], flags, &["cell 1", "vertex -1"]);
    }
}

#[test]
fn a_bad_cell_is_named_in_the_callers_numbers() {
    let crossed = [1, 2, 4, 5, 8, 7, 5, 6, 4, 3, 1, 2];
    let failure = refused(in_a_cube(&PAIR, None, &crossed, SBC_ONE_BASED), SBC_ERR_GEOMETRY);
    failure.naming(&["cell 2", "cross"]);
    assert!(!failure.says("vertex 0"), "{failure:?}");
    refused(in_a_cube(&PAIR, Some(&[0, 4, 11]), &NUMBERS, SBC_ZERO_BASED), SBC_ERR_ARGUMENT).naming(&[
        "cell 1",
        "7 vertices",
        "8",
    ]);
    let mesh = in_a_cube(&PAIR, Some(&[0, 4, 4]), &NUMBERS, SBC_ZERO_BASED | SBC_SKIP_BAD).unwrap();
    assert_eq!(mesh.statuses((0, 2)).unwrap(), [SBC_OK, SBC_ERR_ARGUMENT]);

    let mut grid = Scattered::new(&SOLID, 5, &mut Rng::with_seed(3), |kind, _| parent(kind));
    let vertex = grid.cells[3][2];
    grid.points[vertex][1] = f64::INFINITY;
    refused(grid.mesh(None, &grid.numbers(1), SBC_ONE_BASED), SBC_ERR_ARGUMENT)
        .naming(&["cell 4", &format!("vertex {}", vertex + 1)]);
}

#[test]
fn it_has_no_faces_and_may_be_empty_or_refilled_with_polygons() {
    let mut mesh = in_a_cube(&PAIR, None, &NUMBERS, SBC_ZERO_BASED).unwrap();
    refused(mesh.face_rules((0, 0), &Options::new()), SBC_ERR_UNSUPPORTED).naming(&["elements"]);
    mesh.set_polygons(&[0.0, 0.0, 2.0, 0.0, 0.0, 1.0], &Lists::new([vec![0, 1, 2]]), SBC_ZERO_BASED).unwrap();
    assert_eq!(mesh.geometry(2, (0, 1)).unwrap()[0].measure, 1.0);
    for shapes in [&[][..], &[SBC_WEDGE]] {
        mesh.set_elements((3, &[]), (0, shapes), (None, &[]), SBC_ZERO_BASED).unwrap();
        assert_eq!(mesh.cell_rules((0, 0), &Options::new()).unwrap().offsets(), [0]);
        refused(mesh.geometry(3, (0, 1)), SBC_ERR_ARGUMENT);
    }
}
