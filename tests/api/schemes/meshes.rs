//! The schemes over meshes, threads and callbacks.

use crate::support::scheme::*;
use crate::support::*;

#[test]
fn threads_and_chunks_change_no_bit() {
    for (grid, options) in [2, 3].into_iter().flat_map(|dim| {
        [Options::positive(2), Options::compressed(3), Options::fewest(3)]
            .map(|o| (Grid::assorted(dim, 120), o))
    }) {
        let (mut mesh, faces) = (grid.mesh(), (0, grid.faces.len() as i32));
        let f = pointwise(|x, value| value[0] = x[0].exp());
        let results = |mesh: &Mesh| {
            let cells = mesh.cell_rules(grid.all(), &options).unwrap();
            let faces =
                (grid.dim() == 3).then(|| sample_bits(mesh.face_rules(faces, &options).unwrap().all()));
            let integrals = mesh.integrate(grid.all(), Some(&options), 1, &f).unwrap();
            (cells.offsets().to_vec(), sample_bits(cells.all()), faces, bits(&integrals))
        };
        let alone = results(&mesh);
        mesh.set_threads(4).unwrap();
        assert!(results(&mesh) == alone);
        let (all, chunk) =
            (mesh.cell_rules(grid.all(), &options).unwrap(), mesh.cell_rules((50, 13), &options).unwrap());
        for i in 0..13 {
            let lone = mesh.cell(50 + i as i32).unwrap().rule(&options);
            assert!([chunk.part(i), lone.all()].map(sample_bits) == [all.part(50 + i); 2].map(sample_bits));
        }
    }
}

#[test]
fn a_callback_sees_the_compressed_rule_of_each_cell() {
    let mut worst = Worst::new("callbacks", COMPRESSED);
    for grid in [Grid::assorted(2, 12), Grid::assorted(3, 12)] {
        let (mesh, options) = (grid.mesh(), Options::compressed(3));
        let (rule, seen) =
            (mesh.cell_rules(grid.all(), &options).unwrap(), std::sync::Mutex::new(vec![Vec::new(); 12]));
        let f = |block: Block| {
            seen.lock().unwrap()[block.cell as usize].extend_from_slice(block.points);
            pointwise(|x, value| value[0] = x[0] * x[0] * x[1])(block)
        };
        let integrals = mesh.integrate(grid.all(), Some(&options), 1, &f).unwrap();
        for (i, points) in seen.into_inner().unwrap().iter().enumerate() {
            worst.compressed_samples(rule.part(i), &grid.cell(i), 3, "cell");
            assert_eq!(points, rule.part(i).points);
            let size = rule.part(i).sum(|x| (x[0] * x[0] * x[1]).abs());
            worst.compare(&integrals[i..=i], &[rule.part(i).sum(|x| x[0] * x[0] * x[1])], size, "integral");
        }
    }
}

#[test]
fn a_cell_without_a_positive_rule_is_named_and_not_dropped() {
    let grid = Grid::of((0..100).map(|i| if i == 41 || i == 90 { shapes::bow_tie() } else { shapes::u() }));
    let mut mesh = grid.try_mesh(SBC_ONE_BASED | SBC_AS_GIVEN).unwrap();
    for (threads, options) in [(1, Options::positive(2)), (4, Options::compressed(2))] {
        mesh.set_threads(threads).unwrap();
        refused(mesh.cell_rules((1, 100), &options), SBC_ERR_UNSUPPORTED).naming(&["cell 42"]);
        let f = pointwise(|_, value| value[0] = 1.0);
        refused(mesh.integrate((1, 100), Some(&options), 1, &f), SBC_ERR_UNSUPPORTED).naming(&["cell 42"]);
    }
}
