//! Meshes that skip their bad cells.

use crate::support::*;

const SKIPPING: i32 = SBC_ZERO_BASED | SBC_SKIP_BAD;

/// A cell with a gross fault, and the status that refuses it.
fn bad_cell(dim: usize, rng: &mut Rng) -> (Shape, i32) {
    let mut shape = shapes::unit_box(dim);
    let fault = rng.usize(..5);
    match fault {
        0 => shape.points[2][0] = f64::NAN,
        1 => shape.points[2][1] = 1e200,
        2 => shape.faces[0].truncate(2),
        3 if dim == 3 => drop(shape.faces.pop()),
        _ => shape.faces[0].swap(0, 1),
    }
    (shape, [SBC_ERR_ARGUMENT, SBC_ERR_LIMIT, SBC_ERR_ARGUMENT, SBC_ERR_GEOMETRY, SBC_ERR_GEOMETRY][fault])
}

/// A grid, the same with a fifth of its cells replaced by bad ones, and their statuses.
fn spoilt_grid(dim: usize, n: usize, rng: &mut Rng) -> (Grid, Grid, Vec<i32>) {
    let sound = Grid::assorted(dim, n);
    let (cells, statuses): (Vec<_>, _) =
        (0..n).map(|k| if rng.u8(..5) == 0 { bad_cell(dim, rng) } else { (sound.cell(k), SBC_OK) }).unzip();
    (Grid::of((0..n).map(|k| sound.cell(k))), Grid::of(cells), statuses)
}

fn every_kind_of_options(dim: usize) -> Vec<Options> {
    let mut by_orders = Options::new();
    by_orders.set_orders(&[2; 3][..dim]).unwrap();
    vec![
        Options::new(),
        Options::positive(2),
        Options::compressed(2),
        by_orders,
        Options::centered(2, &[0.1; 3][..dim]),
        Singularity::at(&[0.0; 3][..dim], 1.0).options(2, 1e-2),
    ]
}

#[test]
fn skipped_cells_are_empty_and_the_others_keep_their_bits() {
    for (dim, n, n_threads) in [(2, 300, 1), (2, 300, 3), (3, 30, 1), (3, 140, 3)] {
        let (sound, spoilt, statuses) = spoilt_grid(dim, n, &mut Rng::with_seed(n as u64));
        let (all, reference, mut mesh) = (sound.all(), sound.mesh(), Mesh::new());
        let mut original = Mesh::new();
        original.set_threads(n_threads).unwrap();
        spoilt.set(&mut original, SKIPPING).unwrap();
        mesh.copy_from(&original).unwrap();
        drop(original);
        assert_eq!(mesh.statuses(all).unwrap(), statuses);
        assert_eq!(mesh.statuses((7, 9)).unwrap(), statuses[7..16]);

        let rows = |mesh: &Mesh| -> Vec<Vec<f64>> {
            let moments = mesh.moments(dim, all, 2, Some(&vec![0.5; dim * n]), None).unwrap();
            let integrals = mesh.integrate(all, None, 1, &pointwise(|x, out| out[0] = x[0].cos())).unwrap();
            let geometry =
                mesh.geometry(dim, all).unwrap().into_iter().zip(moments.chunks(moments.len() / n));
            let row = |((own, moments), integral): ((Geometry, &[f64]), f64)| {
                [&[own.measure, own.diameter, integral], &own.centroid[..], moments].concat()
            };
            geometry.zip(integrals).map(row).collect()
        };
        for ((row, expected), &status) in rows(&mesh).into_iter().zip(rows(&reference)).zip(&statuses) {
            assert_eq!(row, if status == SBC_OK { expected } else { vec![0.0; row.len()] });
        }
        for options in every_kind_of_options(dim) {
            let [rule, expected] = [&mesh, &reference].map(|mesh| mesh.cell_rules(all, &options).unwrap());
            for (k, &status) in statuses.iter().enumerate() {
                let expected = if status == SBC_OK { sample_bits(expected.part(k)) } else { Vec::new() };
                assert_eq!(sample_bits(rule.part(k)), expected, "cell {k}");
            }
        }
    }
}

#[test]
fn a_skipped_cell_gives_the_refusal_that_the_mesh_would_have() {
    let rng = &mut Rng::with_seed(5);
    for dim in [2, 3].repeat(15) {
        let (bad, status) = bad_cell(dim, rng);
        let grid = Grid::of([Grid::assorted(dim, 1).cell(0), bad]);
        let (mut mesh, mut region) = (Mesh::new(), Region::new());
        mesh.copy_from(&grid.try_mesh(SBC_ONE_BASED | SBC_SKIP_BAD).unwrap()).unwrap();
        region.set_cell(&mesh, 1).unwrap();
        let [own, whole] =
            [refused(region.set_cell(&mesh, 2), status), refused(grid.try_mesh(SBC_ONE_BASED), status)];
        assert_eq!(own.message.split_once(": ").unwrap().1, whole.message.split_once(": ").unwrap().1);
        own.naming(&["sbc_region_set_cell", "cell 2"]);
        assert_eq!(region.dim(), 0);
    }
}

#[test]
fn a_refused_face_has_an_empty_rule() {
    let mut grid = Grid::shaken_block(4, &mut Rng::with_seed(1));
    let (faces, reference) = ((0, grid.faces.len() as i32), grid.mesh());
    grid.faces[0].swap(0, 1);
    grid.faces[9].truncate(2);
    grid.points[124][0] = f64::INFINITY;
    let is_bad = |face: usize| face == 0 || face == 9 || grid.faces[face].contains(&124);
    let mut mesh = grid.try_mesh(SKIPPING).unwrap();
    for (cell, status) in grid.cells.iter().zip(mesh.statuses(grid.all()).unwrap()) {
        assert_eq!(status != SBC_OK, cell.iter().any(|face| is_bad(face.unsigned_abs() as usize - 1)));
    }
    for (n_threads, options) in [1, 3]
        .into_iter()
        .flat_map(|n| every_kind_of_options(3).drain(..3).map(|o| (n, o)).collect::<Vec<_>>())
    {
        mesh.set_threads(n_threads).unwrap();
        let [rule, expected] = [&mesh, &reference].map(|mesh| mesh.face_rules(faces, &options).unwrap());
        for face in 0..grid.faces.len() {
            let expected = if is_bad(face) { Vec::new() } else { sample_bits(expected.part(face)) };
            assert_eq!(sample_bits(rule.part(face)), expected, "face {face}");
        }
    }
}

#[test]
fn a_refill_forgets_what_was_skipped() {
    let (sound, spoilt, _) = spoilt_grid(3, 20, &mut Rng::with_seed(3));
    let mut mesh = spoilt.try_mesh(SKIPPING).unwrap();
    sound.set(&mut mesh, SBC_ZERO_BASED).unwrap();
    assert_eq!(mesh.statuses(sound.all()).unwrap(), [SBC_OK; 20]);
    refused(mesh.statuses((1, 20)), SBC_ERR_ARGUMENT);
    spoilt.set(&mut mesh, SKIPPING).unwrap();
    let cells = mesh.geometry(3, sound.all()).unwrap();
    assert_eq!(cells, spoilt.try_mesh(SKIPPING).unwrap().geometry(3, sound.all()).unwrap());
    spoilt.set(&mut mesh, SBC_ZERO_BASED).unwrap_err();
    refused(mesh.statuses((0, 1)), SBC_ERR_ARGUMENT).naming(&["unset"]);
}

#[test]
fn faults_of_the_arrays_still_fail() {
    let (mut mesh, xy) = (Mesh::new(), [0.0, 0.0, 1.0, 0.0, 1.0, 1.0, 0.0, 1.0]);
    // The number counts also in a cell that is refused before it is read.
    for cell in [vec![1, 2, 3, 4], vec![1, 4]] {
        let outcome = mesh.set_polygons(&xy, &Lists::new([vec![0, 2, 1, 3], cell]), SKIPPING);
        refused(outcome, SBC_ERR_ARGUMENT).naming(&["cell 1", "SBC_ONE_BASED"]);
    }
    let falling = Lists { n: 2, offsets: vec![0, 4, 3], items: vec![0, 1, 2, 3] };
    refused(mesh.set_polygons(&xy, &falling, SKIPPING), SBC_ERR_ARGUMENT).naming(&["decrease"]);

    let shape = shapes::tetrahedron();
    let (xyz, faces) = (shape.points.concat(), |base| Lists::from_base(&shape.faces, base));
    for (faces, cell, culprit) in
        [(faces(1), vec![0, 1, 2, 3], "vertex 4"), (faces(0), vec![1, 2, 3, 4], "face 4")]
    {
        let outcome = mesh.set_polyhedra(&xyz, &faces, &Lists::new([cell]), SKIPPING);
        refused(outcome, SBC_ERR_ARGUMENT).naming(&[culprit, "SBC_ONE_BASED"]);
        refused(mesh.statuses((0, 1)), SBC_ERR_ARGUMENT);
    }
    mesh.set_polyhedra(&xyz, &faces(0), &Lists::new([vec![], vec![0, 1, 2, 3]]), SKIPPING).unwrap();
    assert_eq!(mesh.statuses((0, 2)).unwrap(), [SBC_ERR_ARGUMENT, SBC_OK]);
}

#[test]
fn only_meshes_take_the_flag() {
    let (region, shape) = (Region::new(), shapes::tetrahedron());
    let (xyz, Lists { n, offsets, items }) = (shape.points.concat(), Lists::from_base(&shape.faces, 0));
    let is_refused = |status| refused(outcome(status), SBC_ERR_ARGUMENT).naming(&["SBC_SKIP_BAD"]);
    unsafe {
        is_refused(sbc_region_set_polyhedron(
            region.0,
            4,
            xyz.as_ptr(),
            n,
            offsets.as_ptr(),
            items.as_ptr(),
            SKIPPING,
        ));
        sbc_region_begin(region.0, 3);
        is_refused(sbc_region_add_facet(region.0, 3, xyz.as_ptr(), SBC_SKIP_BAD));
        sbc_region_begin(region.0, 3);
        is_refused(sbc_region_end(region.0, SBC_SKIP_BAD));
    }
}
