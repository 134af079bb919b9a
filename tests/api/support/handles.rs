//! Owning wrappers, one call each. Outputs start as NaN, so an entry that is left unwritten shows.

use std::ffi::{CStr, c_void};
use std::ptr::null;
use std::slice;

use sbc::*;

#[derive(Debug, PartialEq)]
pub struct Failure {
    pub status: i32,
    pub message: String,
}

pub type Outcome<T = ()> = Result<T, Failure>;

pub fn last_error() -> String {
    unsafe { CStr::from_ptr(sbc_last_error()) }.to_str().unwrap().to_owned()
}

pub fn outcome(status: i32) -> Outcome {
    if status == SBC_OK { Ok(()) } else { Err(Failure { status, message: last_error() }) }
}

pub(super) fn or_null<T>(array: Option<&[T]>) -> *const T {
    array.map_or(null(), <[T]>::as_ptr)
}

pub(super) fn options_or_null(options: Option<&Options>) -> *const sbc_options {
    options.map_or(null(), |options| options.0)
}

fn blank(n: usize) -> Vec<f64> {
    vec![f64::NAN; n]
}

/// At least 1, so that a refused call still has an array to leave alone.
fn room_for_moments(dim: usize, degree: i32) -> usize {
    sbc_monomial_count(dim as i32, degree).max(1) as usize
}

/// Lists of numbers as the interface takes them. `offsets` holds lengths under `SBC_COUNTS`.
#[derive(Clone, Debug)]
pub struct Lists {
    pub n: i32,
    pub offsets: Vec<i32>,
    pub items: Vec<i32>,
}

impl Lists {
    pub fn new(lists: impl IntoIterator<Item = Vec<i32>>) -> Lists {
        let (mut offsets, mut items) = (vec![0], Vec::new());
        for list in lists {
            items.extend(list);
            offsets.push(items.len() as i32);
        }
        Lists { n: offsets.len() as i32 - 1, offsets, items }
    }

    pub fn from_base(lists: &[Vec<usize>], base: i32) -> Lists {
        Lists::new(lists.iter().map(|list| list.iter().map(|&i| i as i32 + base).collect()))
    }
}

macro_rules! handle {
    ($name:ident, $raw:ident, $new:ident, $free:ident, $copy:ident) => {
        #[derive(Debug)]
        pub struct $name(pub *mut $raw);

        // The interface lets any number of threads share a handle that they pass as const.
        unsafe impl Send for $name {}
        unsafe impl Sync for $name {}

        impl $name {
            pub fn new() -> $name {
                let raw = $new();
                assert!(!raw.is_null());
                $name(raw)
            }

            pub fn copy_from(&mut self, from: &$name) -> Outcome {
                outcome(unsafe { $copy(self.0, from.0) })
            }
        }

        impl Drop for $name {
            fn drop(&mut self) {
                unsafe { $free(self.0) }
            }
        }
    };
}

handle!(Region, sbc_region, sbc_region_new, sbc_region_free, sbc_region_copy);
handle!(Mesh, sbc_mesh, sbc_mesh_new, sbc_mesh_free, sbc_mesh_copy);
handle!(Options, sbc_options, sbc_options_new, sbc_options_free, sbc_options_copy);
handle!(Rule, sbc_rule, sbc_rule_new, sbc_rule_free, sbc_rule_copy);
handle!(LevelSet, sbc_level_set, sbc_level_set_new, sbc_level_set_free, sbc_level_set_copy);

#[derive(Debug, PartialEq)]
pub struct Geometry {
    pub measure: f64,
    pub centroid: Vec<f64>,
    pub diameter: f64,
}

/// One call of an integrand.
pub struct Block<'a> {
    pub dim: usize,
    pub cell: i32,
    pub points: &'a [f64],
    pub values: &'a mut [f64],
}

pub type Integrand<'a> = &'a (dyn Fn(Block) -> i32 + Sync);

/// The integrand that fills a point's values with `f(point, values)`.
pub fn pointwise(f: impl Fn(&[f64], &mut [f64]) + Sync) -> impl Fn(Block) -> i32 + Sync {
    move |block| {
        let n_values = block.values.len() * block.dim / block.points.len();
        block.points.chunks(block.dim).zip(block.values.chunks_mut(n_values)).for_each(|(x, out)| f(x, out));
        0
    }
}

/// Calls the `Integrand` that `user` points to.
pub unsafe extern "C" fn trampoline(
    dim: i32,
    n_points: i32,
    points: *const f64,
    n_values: i32,
    values: *mut f64,
    cell: i32,
    user: *mut c_void,
) -> i32 {
    let (dim, n) = (dim as usize, n_points as usize);
    unsafe {
        let points = slice::from_raw_parts(points, n * dim);
        let values = slice::from_raw_parts_mut(values, n * n_values as usize);
        (*user.cast::<Integrand>())(Block { dim, cell, points, values })
    }
}

pub fn user(f: &Integrand) -> *mut c_void {
    std::ptr::from_ref(f).cast_mut().cast()
}

impl Region {
    pub fn with(set: impl FnOnce(&mut Region) -> Outcome) -> Outcome<Region> {
        let mut region = Region::new();
        set(&mut region).map(|()| region)
    }

    #[track_caller]
    pub fn of_box(low: &[f64], high: &[f64]) -> Region {
        Region::with(|region| region.set_box(low, high)).unwrap()
    }

    pub fn of_element(shape: i32, corners: &[f64]) -> Outcome<Region> {
        Region::with(|region| region.set_element(shape, corners))
    }

    pub fn unit_box(dim: usize) -> Region {
        Region::of_box(&vec![0.0; dim], &vec![1.0; dim])
    }

    pub fn set_polygon(&mut self, xy: &[f64], loops: Option<&Lists>, flags: i32) -> Outcome {
        let (n, offsets) = loops.map_or((0, null()), |loops| (loops.n, loops.offsets.as_ptr()));
        outcome(unsafe {
            sbc_region_set_polygon(self.0, xy.len() as i32 / 2, xy.as_ptr(), n, offsets, flags)
        })
    }

    pub fn set_polyhedron(&mut self, xyz: &[f64], faces: &Lists, flags: i32) -> Outcome {
        let (n, offsets, items) = (xyz.len() as i32 / 3, faces.offsets.as_ptr(), faces.items.as_ptr());
        outcome(unsafe { sbc_region_set_polyhedron(self.0, n, xyz.as_ptr(), faces.n, offsets, items, flags) })
    }

    pub fn set_element(&mut self, shape: i32, corners: &[f64]) -> Outcome {
        outcome(unsafe { sbc_region_set_element(self.0, shape, corners.as_ptr()) })
    }

    pub fn set_box(&mut self, low: &[f64], high: &[f64]) -> Outcome {
        outcome(unsafe { sbc_region_set_box(self.0, low.len() as i32, low.as_ptr(), high.as_ptr()) })
    }

    pub fn set_cell(&mut self, mesh: &Mesh, cell: i32) -> Outcome {
        outcome(unsafe { sbc_region_set_cell(self.0, mesh.0, cell) })
    }

    pub fn dim(&self) -> usize {
        unsafe { sbc_region_dim(self.0) as usize }
    }

    pub fn geometry(&self) -> Outcome<Geometry> {
        let (mut measure, mut centroid, mut diameter) = (f64::NAN, blank(self.dim()), f64::NAN);
        outcome(unsafe { sbc_region_geometry(self.0, &mut measure, centroid.as_mut_ptr(), &mut diameter) })?;
        Ok(Geometry { measure, centroid, diameter })
    }

    pub fn measure(&self) -> f64 {
        self.geometry().unwrap().measure
    }

    pub fn moments(&self, degree: i32, center: Option<&[f64]>, scale: f64) -> Outcome<Vec<f64>> {
        let mut out = blank(room_for_moments(self.dim(), degree));
        outcome(unsafe { sbc_region_moments(self.0, degree, or_null(center), scale, out.as_mut_ptr()) })?;
        Ok(out)
    }

    pub fn integrate(&self, options: Option<&Options>, n_values: i32, f: Integrand) -> Outcome<Vec<f64>> {
        let (mut out, options) = (blank(n_values.max(1) as usize), options_or_null(options));
        outcome(unsafe {
            sbc_integrate(self.0, options, Some(trampoline), user(&f), n_values, out.as_mut_ptr())
        })?;
        Ok(out)
    }

    pub fn try_rule(&self, options: &Options) -> Outcome<Rule> {
        Rule::with(|rule| rule.build(self, Some(options)))
    }

    pub fn try_boundary_rule(&self, options: &Options) -> Outcome<Rule> {
        Rule::with(|rule| rule.build_boundary(self, Some(options)))
    }

    #[track_caller]
    pub fn rule(&self, options: &Options) -> Rule {
        self.try_rule(options).unwrap()
    }

    #[track_caller]
    pub fn boundary_rule(&self, options: &Options) -> Rule {
        self.try_boundary_rule(options).unwrap()
    }
}

/// Calls take `(first, count)`, and the dimension where it sizes the output.
impl Mesh {
    pub fn set_threads(&mut self, n: i32) -> Outcome {
        outcome(unsafe { sbc_mesh_set_threads(self.0, n) })
    }

    pub fn set_polygons(&mut self, xy: &[f64], cells: &Lists, flags: i32) -> Outcome {
        let (n, offsets, items) = (xy.len() as i32 / 2, cells.offsets.as_ptr(), cells.items.as_ptr());
        outcome(unsafe { sbc_mesh_set_polygons(self.0, n, xy.as_ptr(), cells.n, offsets, items, flags) })
    }

    pub fn set_polyhedra(&mut self, xyz: &[f64], faces: &Lists, cells: &Lists, flags: i32) -> Outcome {
        let (n, x) = (xyz.len() as i32 / 3, xyz.as_ptr());
        let [(fo, fi), (co, ci)] = [faces, cells].map(|lists| (lists.offsets.as_ptr(), lists.items.as_ptr()));
        outcome(unsafe { sbc_mesh_set_polyhedra(self.0, n, x, faces.n, fo, fi, cells.n, co, ci, flags) })
    }

    pub fn cell(&self, cell: i32) -> Outcome<Region> {
        Region::with(|region| region.set_cell(self, cell))
    }

    pub fn statuses(&self, (first, count): (i32, i32)) -> Outcome<Vec<i32>> {
        let mut out = vec![-1; count.max(0) as usize];
        outcome(unsafe { sbc_mesh_statuses(self.0, first, count, out.as_mut_ptr()) }).map(|()| out)
    }

    pub fn signs(&self, (first, count): (i32, i32)) -> Vec<i32> {
        let mut n = -1;
        outcome(unsafe { sbc_mesh_sign_count(self.0, first, count, &mut n) }).unwrap();
        let mut signs = vec![7; n as usize];
        outcome(unsafe { sbc_mesh_signs(self.0, first, count, signs.as_mut_ptr()) }).unwrap();
        signs
    }

    pub fn geometry(&self, dim: usize, (first, count): (i32, i32)) -> Outcome<Vec<Geometry>> {
        let n = count.max(0) as usize;
        let (mut m, mut c, mut d) = (blank(n), blank(n * dim), blank(n));
        outcome(unsafe {
            sbc_mesh_geometry(self.0, first, count, m.as_mut_ptr(), c.as_mut_ptr(), d.as_mut_ptr())
        })?;
        let row = |i| Geometry { measure: m[i], centroid: c[i * dim..][..dim].to_vec(), diameter: d[i] };
        Ok((0..n).map(row).collect())
    }

    pub fn moments(
        &self,
        dim: usize,
        (first, count): (i32, i32),
        degree: i32,
        centers: Option<&[f64]>,
        scales: Option<&[f64]>,
    ) -> Outcome<Vec<f64>> {
        let mut out = blank(count.max(0) as usize * room_for_moments(dim, degree));
        let (centers, scales) = (or_null(centers), or_null(scales));
        outcome(unsafe {
            sbc_mesh_moments(self.0, first, count, degree, centers, scales, out.as_mut_ptr())
        })?;
        Ok(out)
    }

    pub fn integrate(
        &self,
        (first, count): (i32, i32),
        options: Option<&Options>,
        n_values: i32,
        f: Integrand,
    ) -> Outcome<Vec<f64>> {
        let mut out = blank((count * n_values).max(0) as usize);
        let (options, results) = (options_or_null(options), out.as_mut_ptr());
        outcome(unsafe {
            sbc_mesh_integrate(self.0, first, count, options, Some(trampoline), user(&f), n_values, results)
        })?;
        Ok(out)
    }

    pub fn cell_rules(&self, cells: (i32, i32), options: &Options) -> Outcome<Rule> {
        Rule::with(|rule| rule.build_cells(self, cells, Some(options)))
    }

    pub fn face_rules(&self, faces: (i32, i32), options: &Options) -> Outcome<Rule> {
        Rule::with(|rule| rule.build_faces(self, faces, Some(options)))
    }
}
