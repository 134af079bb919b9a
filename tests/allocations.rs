//! A warmed-up element loop allocates nothing, and a mesh of elements holds little. This is its own program, since it
//! replaces the allocator.

#![allow(unsafe_code, clippy::undocumented_unsafe_blocks)]

#[allow(dead_code, unused_imports)]
#[path = "api/support/mod.rs"]
mod support;

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ptr::null;

use support::*;

thread_local! {
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
    static BYTES_HELD: Cell<isize> = const { Cell::new(0) };
}

/// Counts for each thread, so that tests can run side by side. The default `realloc` calls `alloc`.
struct Counting;

unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        BYTES_HELD.set(BYTES_HELD.get() + layout.size() as isize);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        BYTES_HELD.set(BYTES_HELD.get() - layout.size() as isize);
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[track_caller]
fn assert_settles(mut pass: impl FnMut()) {
    let mut count = || {
        let before = ALLOCATIONS.get();
        pass();
        ALLOCATIONS.get() - before
    };
    assert!(count() > 0, "the allocator does not see the library");
    assert_eq!([count(), count()], [0, 0], "allocations after the first pass");
}

fn ones(block: Block) -> i32 {
    block.values.fill(1.0);
    0
}

/// The handles and arrays that an element loop keeps.
struct Workspace {
    region: Region,
    region_copy: Region,
    rule: Rule,
    rule_copy: Rule,
    options: Options,
    options_copy: Options,
    out: Vec<f64>,
}

impl Workspace {
    fn new() -> Workspace {
        Workspace {
            region: Region::new(),
            region_copy: Region::new(),
            rule: Rule::new(),
            rule_copy: Rule::new(),
            options: Options::new(),
            options_copy: Options::new(),
            out: vec![0.0; 10_000],
        }
    }

    /// Everything that can be asked of the region, with each kind of options.
    fn use_region(&mut self) {
        let (region, options, out) = (&self.region, &mut self.options, self.out.as_mut_ptr());
        let (dim, f): (_, Integrand) = (region.dim(), &ones);
        self.region_copy.copy_from(region).unwrap();
        unsafe {
            outcome(sbc_region_geometry(region.0, out, out.add(1), out.add(4))).unwrap();
            outcome(sbc_region_moments(region.0, 6, null(), 1.0, out)).unwrap();
        }
        for (degree, center, orders) in [(2, false, 0), (17, false, 0), (4, true, 0), (2, true, 1)] {
            options.reset().unwrap();
            options.set_degree(degree).unwrap();
            options.set_center(dim as i32, center.then_some(&[0.1, 0.2, 0.3][..dim])).unwrap();
            options.set_orders(&[3][..orders]).unwrap();
            self.options_copy.copy_from(options).unwrap();
            self.rule.build(region, Some(options)).unwrap();
            self.rule.build_boundary(&self.region_copy, Some(options)).unwrap();
            self.rule_copy.copy_from(&self.rule).unwrap();
            outcome(unsafe { sbc_integrate(region.0, options.0, Some(trampoline), user(&f), 3, out) })
                .unwrap();
        }
    }
}

#[track_caller]
fn assert_loop_settles(shapes: impl IntoIterator<Item = Shape>) {
    let arrays = |shape: Shape| {
        let shape = if shape.dim() == 2 { shape.unmerged() } else { shape };
        (shape.dim(), shape.points.concat(), Lists::from_base(&shape.faces, 0))
    };
    let cells: Vec<_> = shapes.into_iter().map(arrays).collect();
    let mut work = Workspace::new();
    assert_settles(|| {
        for (dim, x, faces) in &cells {
            match dim {
                2 => work.region.set_polygon(x, Some(faces), 0).unwrap(),
                _ => work.region.set_polyhedron(x, faces, SBC_ZERO_BASED).unwrap(),
            }
            work.use_region();
        }
    });
}

#[test]
fn a_loop_over_convex_nonconvex_and_warped_cells() {
    assert_loop_settles(shapes::assortments().into_iter().map(|(_, shape)| shape));
}

#[test]
fn a_loop_over_cells_with_large_or_folding_faces() {
    let rng = &mut Rng::with_seed(1);
    let mut folding = shapes::u_prism();
    folding.points[12][2] = 1.25;
    let gear = shapes::regular_polygon(300).mapped(|p| step(p, 0.2 * rng.f64(), p));
    assert_loop_settles([folding, shapes::prism(&gear, 0.0, 1.0), gear]);
}

#[test]
fn a_loop_over_untidy_cells() {
    let rng = &mut Rng::with_seed(2);
    let touching = shapes::square(0.0, 4.0).plus(&shapes::lattice_polygon(&[2, 0, 3, 2, 3, 2, 1, 2]));
    let untidy = (0..4).map(|_| {
        let shape = shapes::agglomerate(&shapes::random_cubes(3, rng));
        shapes::with_hanging_nodes(&shape, rng).rotated(rng).unmerged().scrambled(rng)
    });
    assert_loop_settles(untidy.chain([touching]));
}

#[test]
fn a_loop_over_elements_and_boxes() {
    let (corners, mut work) = (shapes::warped_cube().points.concat(), Workspace::new());
    assert_settles(|| {
        work.region.set_element(SBC_HEXAHEDRON, &corners).unwrap();
        work.use_region();
        work.region.set_element(SBC_TRIANGLE, &[0.0, 0.0, 0.0, 1.0, 1.0, 0.0]).unwrap();
        work.use_region();
        for dim in 1..=3 {
            work.region.set_box(&[0.0; 3][..dim], &[1.0; 3][..dim]).unwrap();
            work.use_region();
        }
    });
}

#[test]
fn a_loop_over_curved_cells() {
    let (cells, mut work) = (bodies::assortment(), Workspace::new());
    let (circle, edges) = (Nurbs::arc(0, 4).patch(), bodies::quarter_disc(1.0).patches.split_off(1));
    let mut cut = Body::new(2, [circle.over_box(&[0.0], &[1.0])]);
    cut.patches.extend(edges);
    assert_settles(|| {
        for body in cells.iter().map(|(_, body, _)| body).chain([&cut]) {
            body.set(&mut work.region, 0).unwrap();
            work.use_region();
        }
    });
}

#[test]
fn a_loop_over_the_cells_of_a_mesh() {
    for grid in [Grid::assorted(2, 12), Grid::assorted(3, 12)] {
        let (mesh, mut work) = (grid.mesh(), Workspace::new());
        assert_settles(|| {
            for cell in 0..12 {
                work.region.set_cell(&mesh, cell).unwrap();
                work.use_region();
            }
        });
    }
}

#[test]
fn a_loop_over_chunks_of_a_mesh() {
    for grid in [Grid::assorted(2, 100), Grid::assorted(3, 100)] {
        let (mesh, options, mut work) = (grid.mesh(), Options::degree(4), Workspace::new());
        let (out, f): (_, Integrand) = (work.out.as_mut_ptr(), &ones);
        assert_settles(|| {
            for (first, n) in [(0, 1), (1, 9), (10, 90)] {
                work.rule.build_cells(&mesh, (first, n), Some(&options)).unwrap();
                if grid.dim() == 3 {
                    work.rule.build_faces(&mesh, (first, n), Some(&options)).unwrap();
                }
                let statuses = unsafe {
                    [
                        sbc_mesh_geometry(mesh.0, first, n, out, out.add(100), out.add(400)),
                        sbc_mesh_moments(mesh.0, first, n, 4, null(), null(), out),
                        sbc_mesh_integrate(mesh.0, first, n, options.0, Some(trampoline), user(&f), 2, out),
                    ]
                };
                assert_eq!(statuses, [SBC_OK; 3]);
            }
        });
    }
}

#[test]
fn refilling_and_copying_a_mesh() {
    let (solid, flat) = (Grid::assorted(3, 30), Grid::assorted(2, 30));
    let (xyz, (faces, cells)) = (solid.points.concat(), solid.lists(0));
    let (xy, (polygons, _)) = (flat.points.concat(), flat.lists(0));
    let (mut mesh, mut copy) = (Mesh::new(), Mesh::new());
    assert_settles(|| {
        mesh.set_polyhedra(&xyz, &faces, &cells, SBC_ZERO_BASED).unwrap();
        copy.copy_from(&mesh).unwrap();
        mesh.set_polygons(&xy, &polygons, SBC_ZERO_BASED).unwrap();
        copy.copy_from(&mesh).unwrap();
    });
}

#[test]
fn a_mesh_of_elements_holds_little_beside_its_coordinates() {
    let (rng, n) = (&mut Rng::with_seed(4), 2000);
    let x: Vec<f64> =
        (0..n).flat_map(|_| element::random(SBC_HEXAHEDRON, 0.1, rng).points.concat()).collect();
    let (numbers, mut moments, mut mesh) = (Vec::from_iter(0..8 * n as i32), vec![0.0; 10 * n], Mesh::new());
    assert_settles(|| {
        mesh.set_elements((3, &x), (n, &[SBC_HEXAHEDRON]), (None, &numbers), SBC_ZERO_BASED).unwrap();
        outcome(unsafe { sbc_mesh_moments(mesh.0, 0, n as i32, 2, null(), null(), moments.as_mut_ptr()) })
            .unwrap();
    });
    let before = BYTES_HELD.get();
    drop(mesh);
    let held = (before - BYTES_HELD.get()) as usize - size_of_val(&x[..]);
    assert!(held <= 36 * n, "{held} bytes for {n} cells");
}

#[test]
fn a_loop_over_polytopes() {
    let rng = &mut Rng::with_seed(3);
    let cells = [vec![0.0; 4], vec![1.0, 1.0, 0.0, 0.0]];
    let (cubes, cross) =
        (polytope::Polytope::cubes(&cells).sheared(rng), polytope::Polytope::cross(3).sheared(rng));
    let (x, facets, region) = (cubes.points.concat(), Lists::from_base(&cubes.facets, 0), Region::new());
    let (normals, bounds): (Vec<_>, Vec<_>) = cross.rows.into_iter().unzip();
    let (normals, offsets, items) = (normals.concat(), facets.offsets.as_ptr(), facets.items.as_ptr());
    assert_settles(|| unsafe {
        outcome(sbc_region_set_polytope(region.0, 4, 32, x.as_ptr(), 16, offsets, items, SBC_ZERO_BASED))
            .unwrap();
        outcome(sbc_region_set_halfspaces(region.0, 3, 8, normals.as_ptr(), bounds.as_ptr())).unwrap();
    });
}

#[test]
fn a_loop_of_cuts_and_compressed_rules() {
    let rng = &mut Rng::with_seed(4);
    let prepare = |(_, shape): (_, Shape)| {
        let shape = if shape.dim() == 2 { shape.unmerged() } else { shape };
        let plane = cut::Plane::across(&shape, rng);
        let values: Vec<f64> = shape.points.iter().map(|_| rng.f64() - 0.5).collect();
        (shape.region(), cut::Plane::across(&shape, rng).heights(&shape.points), plane, values)
    };
    let cells: Vec<_> = shapes::assortments().into_iter().map(prepare).collect();
    let (mut sides, mut pieces, mut rule) = (cut::new_sides(), cut::new_sides(), Rule::new());
    let schemes = [Options::compressed(3), Options::fewest(3)];
    assert_settles(|| {
        for ((region, linear, plane, rough), options) in
            cells.iter().flat_map(|cell| schemes.each_ref().map(|own| (cell, own)))
        {
            region.split_level_set_into(rough, &mut sides).unwrap();
            region.split_into(plane, &mut sides).unwrap();
            sides[0].split_level_set_into(linear, &mut pieces).unwrap();
            for piece in pieces.iter().chain(&sides).chain([region]) {
                rule.build(piece, Some(options)).unwrap();
                rule.build_boundary(piece, Some(options)).unwrap();
            }
        }
    });
}

#[test]
fn a_loop_with_singular_options() {
    let mut cells = Vec::new();
    let flat = shapes::assortments().into_iter().map(|(_, shape)| shape.region());
    for region in flat.chain([bodies::ball(2).region(), bodies::pillow().region()]) {
        let dim = region.dim();
        let (point, directions) =
            (&[0.45, 0.55, 0.35][..dim], [&[0.3, 1.0, -0.2][..dim], &[1.0, 0.1, 0.4][..dim]]);
        let set = |set_dim: usize| Singularity::new(point, &directions[..set_dim], 0.5);
        let mut all: Vec<Options> = (0..dim).map(|set_dim| set(set_dim).options(2, 1e-4)).collect();
        all.extend([
            set(0).weighted_options(1, 1e-4),
            set(dim - 2).options(1, 1e-4),
            set(0).options(1, 1e-4),
        ]);
        all[dim + 1].set_radial(SBC_RADIAL_JACOBI, 2.0).unwrap();
        all[dim + 2].set_orders(&[3]).unwrap();
        all[dim + 2].set_transfer(1).unwrap();
        cells.push((region, all));
    }
    let (mut work, moving, f): (_, _, Integrand) =
        (Workspace::new(), Singularity::at(&[0.1, 0.2], 1.0), &ones);
    assert_settles(|| {
        for (region, all) in &cells {
            work.rule.build_boundary(region, Some(&all[0])).unwrap();
        }
        for (region, options) in cells.iter().flat_map(|(region, all)| all.iter().map(move |o| (region, o))) {
            work.options.set_singularity(&moving).unwrap();
            work.options.copy_from(options).unwrap();
            work.rule.build(region, Some(&work.options)).unwrap();
            let out = work.out.as_mut_ptr();
            outcome(unsafe { sbc_integrate(region.0, options.0, Some(trampoline), user(&f), 1, out) })
                .unwrap();
        }
    });
}

/// Sweeps, columns and divided pieces, from each form of level set.
#[test]
fn smooth_cuts_settle() {
    let regions = [Region::unit_box(3), shapes::tetrahedron().region(), shapes::u_prism().region()];
    let bowl: level_set::Function = &|x| (x[2] - 0.5 - 0.1 * x[0] * x[0], [-0.2 * x[0], 0.0, 1.0]);
    let (function, mut phi) = (LevelSet::of_function(3, &bowl, 0.0), LevelSet::new());
    let (nodes, rules) = (shapes::cube(0.0, 1.0).points.concat(), [Rule::new(), Rule::new()]);
    let options = Options::within(2, 1e-4);
    assert_settles(|| {
        for region in &regions {
            phi.set_nodal(SBC_HEXAHEDRON, &nodes, &[-1.0, 0.2, 1.5, 0.1, -0.9, 0.3, 1.5, 0.3]).unwrap();
            for psi in [null(), function.0.cast_const()] {
                let cut =
                    unsafe { sbc_rule_build_cut(rules[0].0, rules[1].0, region.0, phi.0, psi, options.0) };
                let faces =
                    unsafe { sbc_rule_build_cut_boundary(rules[0].0, region.0, phi.0, psi, options.0) };
                assert_eq!([cut, faces], [SBC_OK; 2]);
            }
        }
    });
}

/// Fronts near and far, in boxes, simplices and nonconvex cells, with level sets that fold.
#[test]
fn crack_rules_settle() {
    let regions = [Region::unit_box(3), shapes::tetrahedron().region(), shapes::u_prism().region()];
    let (mut rules, options) = (crack::Cracked::new(), Options::within(1, 1e-3));
    let mut level_sets = [LevelSet::new(), LevelSet::new()];
    assert_settles(|| {
        for (region, tip) in regions.iter().flat_map(|region| [0.3, 1.2, 9.0].map(|tip| (region, tip))) {
            let tangential = [-tip * tip, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 1.0, 0.0, 0.0];
            level_sets[0].set_polynomial(3, 1, None, 1.0, &[-0.4, 0.1, 0.0, 1.0]).unwrap();
            level_sets[1].set_polynomial(3, 2, None, 1.0, &tangential).unwrap();
            rules.build(region, &level_sets, &options).unwrap();
        }
    });
}
