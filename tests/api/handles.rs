//! The life of a handle: copies, refills, failures and NULL.

use std::ffi::CStr;
use std::ptr::{null, null_mut};

use crate::support::*;

#[test]
fn the_version_is_the_packages() {
    assert_eq!(unsafe { CStr::from_ptr(sbc_version()) }.to_str(), Ok(env!("CARGO_PKG_VERSION")));
}

#[test]
fn each_thread_keeps_its_own_latest_failure() {
    let failure = refused(Options::new().set_degree(-7), SBC_ERR_ARGUMENT);
    let other = std::thread::spawn(|| {
        assert_eq!(last_error(), "");
        refused(Options::new().set_degree(99), SBC_ERR_LIMIT);
    });
    other.join().unwrap();
    assert_measure(&shapes::u().region(), 7.0);
    assert_eq!(last_error(), failure.message);
}

#[test]
fn copies_outlive_their_originals() {
    let (mut region, mut mesh, mut options, mut rule) =
        (Region::new(), Mesh::new(), Options::new(), Rule::new());
    let (shape, grid) = (shapes::u_prism(), Grid::assorted(3, 6));
    let tensor = || Options::tensor(&[3, 2, 4], &[0.1, 0.2, 0.3]);
    region.copy_from(&shape.region()).unwrap();
    mesh.copy_from(&grid.try_mesh(SBC_ONE_BASED).unwrap()).unwrap();
    options.copy_from(&tensor()).unwrap();
    rule.copy_from(&shape.region().boundary_rule(&tensor())).unwrap();

    assert_eq!(region.rule(&options).all(), shape.region().rule(&tensor()).all());
    assert_eq!(mesh.geometry(3, (1, 6)), grid.mesh().geometry(3, (0, 6)));
    let expected = region.boundary_rule(&options);
    assert_eq!((rule.all(), rule.offsets()), (expected.all(), expected.offsets()));
}

#[test]
fn refilling_an_original_leaves_its_copy_alone() {
    let (mut original, mut copy) = (shapes::u().region(), shapes::warped_cube().region());
    copy.copy_from(&original).unwrap();
    shapes::tetrahedron().set(&mut original, 0).unwrap();
    assert_measure(&copy, 7.0);
}

#[test]
fn a_handle_may_be_copied_onto_itself() {
    let (region, mesh, options) = (shapes::u().region(), Grid::of([shapes::u()]).mesh(), Options::degree(5));
    let rule = region.rule(&options);
    unsafe {
        outcome(sbc_region_copy(region.0, region.0)).unwrap();
        outcome(sbc_mesh_copy(mesh.0, mesh.0)).unwrap();
        outcome(sbc_options_copy(options.0, options.0)).unwrap();
        outcome(sbc_rule_copy(rule.0, rule.0)).unwrap();
    }
    assert_eq!(region.rule(&options).all(), rule.all());
    assert_close(mesh.geometry(2, (0, 1)).unwrap()[0].measure, 7.0);
}

#[test]
fn a_refilled_handle_remembers_nothing() {
    let rng = &mut Rng::with_seed(34);
    let (shapes, options) = (shapes::assortments(), Options::degree(3));
    let (mut region, mut rule) = (Region::new(), Rule::new());
    for _ in 0..200 {
        match rng.usize(..4) {
            0 => region.set_box(&[0.0; 3], &[1.0; 3]).unwrap(),
            1 => drop(region.set_polygon(&[0.0, 0.0, 2.0, 0.0, 0.0, 1.0, 1.0, 1.0], None, 0).unwrap_err()),
            _ => {}
        }
        let shape = shapes[rng.usize(..shapes.len())].1.scrambled(rng);
        shape.set(&mut region, 0).unwrap();
        let fresh = shape.region();
        assert_eq!(region.moments(3, None, 1.0), fresh.moments(3, None, 1.0));
        rule.build_boundary(&region, Some(&options)).unwrap();
        assert_eq!(rule.all(), fresh.boundary_rule(&options).all());
        rule.build(&region, Some(&options)).unwrap();
        assert_eq!(rule.all(), fresh.rule(&options).all());
    }
}

#[track_caller]
fn assert_unset_region(region: &Region) {
    assert_eq!(region.dim(), 0);
    refused(region.geometry(), SBC_ERR_ARGUMENT).naming(&["sbc_region_geometry"]);
    refused(region.moments(1, None, 1.0), SBC_ERR_ARGUMENT);
    refused(region.integrate(None, 1, &|_| 0), SBC_ERR_ARGUMENT);
    refused(Rule::new().build(region, None), SBC_ERR_ARGUMENT);
    refused(Rule::new().build_boundary(region, None), SBC_ERR_ARGUMENT);
}

#[track_caller]
fn assert_unset_mesh(mesh: &Mesh) {
    refused(mesh.geometry(3, (0, 1)), SBC_ERR_ARGUMENT).naming(&["sbc_mesh_geometry"]);
    refused(mesh.moments(3, (0, 1), 1, None, None), SBC_ERR_ARGUMENT);
    refused(mesh.integrate((0, 1), None, 1, &|_| 0), SBC_ERR_ARGUMENT);
    refused(mesh.cell_rules((0, 1), &Options::new()), SBC_ERR_ARGUMENT);
    refused(mesh.face_rules((0, 1), &Options::new()), SBC_ERR_ARGUMENT);
    refused(Region::new().set_cell(mesh, 0), SBC_ERR_ARGUMENT);
}

#[test]
fn new_handles_are_unset() {
    assert_unset_region(&Region::new());
    assert_unset_mesh(&Mesh::new());
    let rule = Rule::new();
    assert_eq!((rule.size(), rule.parts(), rule.cancellation()), (0, 0, 1.0));
}

#[test]
fn a_failed_call_unsets_the_region_that_it_was_to_fill() {
    let mut open = shapes::cube(0.0, 1.0);
    open.faces.pop();
    let mesh = Grid::of([shapes::u()]).mesh();
    let failures: [&dyn Fn(&mut Region) -> Outcome; 7] = [
        &|region| open.set(region, 0),
        &|region| shapes::u().set(region, 1 << 20),
        &|region| region.set_element(0, &[0.0; 24]),
        &|region| region.set_box(&[1.0], &[0.0]),
        &|region| region.set_cell(&mesh, 1),
        &|region| outcome(unsafe { sbc_region_set_polygon(region.0, 3, null(), 0, null(), 0) }),
        &|region| outcome(unsafe { sbc_region_copy(region.0, null()) }),
    ];
    for fail in failures {
        let mut region = shapes::u().region();
        fail(&mut region).unwrap_err();
        assert_unset_region(&region);
    }
}

#[test]
fn a_failed_call_unsets_the_mesh_or_rule_that_it_was_to_fill() {
    let good = Grid::assorted(3, 3);
    let mut open = good.clone();
    open.cells[2].pop();
    for (grid, flags) in [(&open, SBC_ZERO_BASED), (&good, 0)] {
        let mut mesh = good.mesh();
        grid.set(&mut mesh, flags).unwrap_err();
        assert_unset_mesh(&mesh);
    }
    let mesh = good.mesh();
    let failures: [&dyn Fn(&mut Rule) -> Outcome; 5] = [
        &|rule| rule.build(&Region::new(), None),
        &|rule| rule.build_boundary(&Region::new(), None),
        &|rule| rule.build_cells(&mesh, (2, 2), None),
        &|rule| rule.build_faces(&mesh, (-1, 1), None),
        &|rule| outcome(unsafe { sbc_rule_copy(rule.0, null()) }),
    ];
    for fail in failures {
        let mut rule = shapes::u().region().rule(&Options::new());
        refused(fail(&mut rule), SBC_ERR_ARGUMENT);
        assert_eq!((rule.size(), rule.parts()), (0, 0));
    }
}

#[test]
fn copying_an_unset_handle_leaves_no_stale_data() {
    let (mut region, mut mesh) = (shapes::u().region(), Grid::assorted(3, 1).mesh());
    let mut rule = region.rule(&Options::new());
    region.copy_from(&Region::new()).unwrap();
    mesh.copy_from(&Mesh::new()).unwrap();
    rule.copy_from(&Rule::new()).unwrap();
    assert_unset_region(&region);
    assert_unset_mesh(&mesh);
    assert_eq!(rule.size(), 0);
}

#[test]
fn a_failed_call_writes_nothing() {
    let (region, unset, mesh) = (shapes::u().region(), Region::new(), Grid::of([shapes::u()]).mesh());
    let mut array = [7.0; 32];
    let out = array.as_mut_ptr();
    let late_nan: Integrand = &pointwise(|x, values| values.fill(if x[1] > 2.0 { f64::NAN } else { 1.0 }));
    let statuses = unsafe {
        [
            sbc_region_geometry(unset.0, out, out.add(1), out.add(4)),
            sbc_region_moments(region.0, 2, null(), f64::NAN, out),
            sbc_mesh_geometry(mesh.0, 0, 2, out, out.add(2), out.add(6)),
            sbc_mesh_moments(mesh.0, 0, 1, 2, null(), &0.0, out),
            sbc_integrate(region.0, Options::degree(40).0, Some(trampoline), user(&late_nan), 2, out),
            sbc_mesh_integrate(
                mesh.0,
                0,
                1,
                Options::degree(40).0,
                Some(trampoline),
                user(&late_nan),
                2,
                out,
            ),
        ]
    };
    assert!(!statuses.contains(&SBC_OK), "{statuses:?}");
    assert_eq!(array, [7.0; 32]);
}

#[test]
fn any_output_of_geometry_may_be_null() {
    let (region, mesh) = (shapes::u().region(), Grid::of([shapes::u()]).mesh());
    let all = [7.0, 1.5, 19.0 / 14.0, 18_f64.sqrt()];
    for wanted in 0..8 {
        let expected: Vec<f64> =
            (0..4).map(|i| if wanted & [1, 2, 2, 4][i] != 0 { all[i] } else { 0.0 }).collect();
        for of_mesh in [false, true] {
            let mut got = [0.0; 4];
            let out = got.as_mut_ptr();
            let [m, c, d] = [(1, 0), (2, 1), (4, 3)].map(|(bit, at)| match wanted & bit {
                0 => null_mut(),
                _ => out.wrapping_add(at),
            });
            let status = match of_mesh {
                true => unsafe { sbc_mesh_geometry(mesh.0, 0, 1, m, c, d) },
                false => unsafe { sbc_region_geometry(region.0, m, c, d) },
            };
            outcome(status).unwrap();
            assert_relative(&got, &expected, 1e-15, "geometry");
        }
    }
}

#[test]
fn null_is_refused_by_name() {
    let (region, mesh) = (shapes::u().region(), Grid::assorted(3, 1).mesh());
    let (spare, spare_mesh, options, rule) = (Region::new(), Mesh::new(), Options::new(), Rule::new());
    let (x, offsets, items) = ([0.0; 12].as_ptr(), [0, 3].as_ptr(), [0, 1, 2].as_ptr());
    let (f, mut result): (sbc_integrand, _) = (Some(trampoline), [0.0]);
    let (out, base) = (result.as_mut_ptr(), SBC_ZERO_BASED);
    macro_rules! refuses {
        ($($function:ident $arguments:tt;)*) => {$(
            refused(outcome(unsafe { $function $arguments }), SBC_ERR_ARGUMENT).naming(&[stringify!($function), "NULL"]);
        )*};
    }
    refuses! {
        sbc_region_copy(null_mut(), region.0);
        sbc_region_set_polygon(null_mut(), 3, x, 0, null(), 0);
        sbc_region_set_polygon(spare.0, 3, x, 1, null(), 0);
        sbc_region_set_polyhedron(spare.0, 4, null(), 1, offsets, items, base);
        sbc_region_set_polyhedron(spare.0, 4, x, 1, null(), items, base);
        sbc_region_set_polyhedron(spare.0, 4, x, 1, offsets, null(), base);
        sbc_region_set_element(spare.0, SBC_TRIANGLE, null());
        sbc_region_set_box(spare.0, 2, x, null());
        sbc_region_set_cell(spare.0, null(), 0);
        sbc_region_geometry(null(), out, null_mut(), null_mut());
        sbc_region_moments(region.0, 0, null(), 1.0, null_mut());
        sbc_options_copy(null_mut(), options.0);
        sbc_options_reset(null_mut());
        sbc_options_set_degree(null_mut(), 2);
        sbc_options_set_max_points(null_mut(), 2);
        sbc_options_set_center(null_mut(), 2, x);
        sbc_options_set_orders(options.0, 1, null());
        sbc_mesh_copy(spare_mesh.0, null());
        sbc_mesh_set_threads(null_mut(), 1);
        sbc_mesh_set_polygons(spare_mesh.0, 3, x, 1, offsets, null(), base);
        sbc_mesh_set_polyhedra(spare_mesh.0, 4, x, 1, offsets, items, 1, null(), items, base);
        sbc_mesh_geometry(null(), 0, 1, out, null_mut(), null_mut());
        sbc_mesh_moments(mesh.0, 0, 1, 0, null(), null(), null_mut());
        sbc_rule_build(null_mut(), region.0, null());
        sbc_rule_build_boundary(rule.0, null(), null());
        sbc_rule_build_cells(rule.0, null(), 0, 1, null());
        sbc_rule_build_faces(null_mut(), mesh.0, 0, 1, null());
        sbc_rule_write_vtk(region.rule(&options).0, null(), null());
        sbc_integrate(region.0, null(), None, null_mut(), 1, out);
        sbc_integrate(region.0, null(), f, null_mut(), 1, null_mut());
        sbc_mesh_integrate(mesh.0, 0, 1, null(), None, null_mut(), 1, out);
        sbc_mesh_integrate(mesh.0, 0, 1, null(), f, null_mut(), 1, null_mut());
    }
}

#[test]
fn null_handles_can_be_freed_and_read_as_empty() {
    unsafe {
        sbc_region_free(null_mut());
        sbc_mesh_free(null_mut());
        sbc_options_free(null_mut());
        sbc_rule_free(null_mut());
        assert_eq!((sbc_region_dim(null()), sbc_rule_dim(null())), (0, 0));
        assert_eq!((sbc_rule_size(null()), sbc_rule_parts(null())), (0, 0));
        assert!(sbc_rule_points(null()).is_null() && sbc_rule_weights(null()).is_null());
        assert!(sbc_rule_normals(null()).is_null());
    }
}
