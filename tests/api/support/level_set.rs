//! Smooth level sets, and the rules that they cut.

use std::ffi::c_void;
use std::ptr::{null, null_mut};
use std::slice;

use sbc::*;

use super::handles::{LevelSet, Mesh, Options, Outcome, Region, Rule, or_null, outcome};

/// A value and its gradient.
pub type Function<'a> = &'a (dyn Fn(&[f64]) -> (f64, [f64; 3]) + Sync);

unsafe extern "C" fn call(
    dim: i32,
    n: i32,
    x: *const f64,
    values: *mut f64,
    slopes: *mut f64,
    _: i32,
    user: *mut c_void,
) -> i32 {
    let (dim, f) = (dim as usize, unsafe { *user.cast::<Function>() });
    for (k, x) in unsafe { slice::from_raw_parts(x, dim * n as usize) }.chunks(dim).enumerate() {
        let (value, gradient) = f(x);
        unsafe {
            *values.add(k) = value;
            slopes.add(dim * k).copy_from(gradient.as_ptr(), dim);
        }
    }
    0
}

impl LevelSet {
    pub fn set_polynomial(
        &mut self,
        dim: usize,
        degree: usize,
        center: Option<&[f64]>,
        scale: f64,
        terms: &[f64],
    ) -> Outcome {
        outcome(unsafe {
            sbc_level_set_set_polynomial(
                self.0,
                dim as i32,
                degree as i32,
                or_null(center),
                scale,
                terms.as_ptr(),
            )
        })
    }

    pub fn set_nodal(&mut self, shape: i32, nodes: &[f64], values: &[f64]) -> Outcome {
        outcome(unsafe {
            sbc_level_set_set_nodal(self.0, shape, values.len() as i32, nodes.as_ptr(), values.as_ptr())
        })
    }

    /// The reference must outlive the level set's use.
    pub fn of_function(dim: usize, f: &Function, resolution: f64) -> LevelSet {
        let (own, user) = (LevelSet::new(), std::ptr::from_ref(f).cast_mut().cast());
        outcome(unsafe { sbc_level_set_set_function(own.0, dim as i32, Some(call), user, resolution) })
            .unwrap();
        own
    }
}

#[derive(Debug)]
pub struct Cut {
    pub volume: Rule,
    pub surface: Rule,
}

fn pair(level_sets: &[&LevelSet]) -> [*const sbc_level_set; 2] {
    [0, 1].map(|k| level_sets.get(k).map_or(null(), |own| own.0.cast_const()))
}

impl Region {
    pub fn cut(&self, level_sets: &[&LevelSet], options: &Options) -> Outcome<Cut> {
        let (cut, [phi, psi]) = (Cut { volume: Rule::new(), surface: Rule::new() }, pair(level_sets));
        outcome(unsafe { sbc_rule_build_cut(cut.volume.0, cut.surface.0, self.0, phi, psi, options.0) })
            .map(|()| cut)
    }

    pub fn cut_volume(&self, level_sets: &[&LevelSet], options: &Options) -> Outcome<Rule> {
        let [phi, psi] = pair(level_sets);
        Rule::with(|rule| {
            outcome(unsafe { sbc_rule_build_cut(rule.0, null_mut(), self.0, phi, psi, options.0) })
        })
    }

    pub fn cut_boundary(&self, level_sets: &[&LevelSet], options: &Options) -> Outcome<Rule> {
        let [phi, psi] = pair(level_sets);
        Rule::with(|rule| {
            outcome(unsafe { sbc_rule_build_cut_boundary(rule.0, self.0, phi, psi, options.0) })
        })
    }
}

impl Mesh {
    pub fn cut(
        &self,
        (first, count): (i32, i32),
        level_sets: &[&LevelSet],
        options: &Options,
    ) -> Outcome<Cut> {
        let (cut, [phi, psi]) = (Cut { volume: Rule::new(), surface: Rule::new() }, pair(level_sets));
        let status = unsafe {
            sbc_rule_build_cut_cells(cut.volume.0, cut.surface.0, self.0, first, count, phi, psi, options.0)
        };
        outcome(status).map(|()| cut)
    }
}
