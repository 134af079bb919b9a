//! Building a rule and reading it.

use std::ffi::CString;
use std::path::Path;
use std::ptr::null;
use std::slice;

use sbc::*;

use super::handles::{Mesh, Options, Outcome, Region, Rule, options_or_null, outcome};

/// Some of a rule's points. `normals` is empty for a volume rule.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Samples<'a> {
    pub dim: usize,
    pub points: &'a [f64],
    pub weights: &'a [f64],
    pub normals: &'a [f64],
}

impl<'a> Samples<'a> {
    pub fn iter(self) -> impl Iterator<Item = (&'a [f64], f64)> {
        self.points.chunks(self.dim).zip(self.weights.iter().copied())
    }

    pub fn normal(self, point: usize) -> &'a [f64] {
        &self.normals[point * self.dim..][..self.dim]
    }

    pub fn sum(self, f: impl Fn(&[f64]) -> f64) -> f64 {
        super::wide::exact_sum(self.iter().map(|(x, w)| w * f(x)))
    }
}

unsafe fn view<'a, T>(data: *const T, n: usize) -> &'a [T] {
    if data.is_null() { &[] } else { unsafe { slice::from_raw_parts(data, n) } }
}

impl Rule {
    pub fn with(build: impl FnOnce(&mut Rule) -> Outcome) -> Outcome<Rule> {
        let mut rule = Rule::new();
        build(&mut rule).map(|()| rule)
    }

    pub fn build(&mut self, region: &Region, options: Option<&Options>) -> Outcome {
        outcome(unsafe { sbc_rule_build(self.0, region.0, options_or_null(options)) })
    }

    pub fn build_boundary(&mut self, region: &Region, options: Option<&Options>) -> Outcome {
        outcome(unsafe { sbc_rule_build_boundary(self.0, region.0, options_or_null(options)) })
    }

    pub fn build_cells(
        &mut self,
        mesh: &Mesh,
        (first, count): (i32, i32),
        options: Option<&Options>,
    ) -> Outcome {
        outcome(unsafe { sbc_rule_build_cells(self.0, mesh.0, first, count, options_or_null(options)) })
    }

    pub fn build_faces(
        &mut self,
        mesh: &Mesh,
        (first, count): (i32, i32),
        options: Option<&Options>,
    ) -> Outcome {
        outcome(unsafe { sbc_rule_build_faces(self.0, mesh.0, first, count, options_or_null(options)) })
    }

    pub fn size(&self) -> usize {
        unsafe { sbc_rule_size(self.0) as usize }
    }

    pub fn parts(&self) -> usize {
        unsafe { sbc_rule_parts(self.0) as usize }
    }

    pub fn offsets(&self) -> &[i64] {
        unsafe { view(sbc_rule_offsets(self.0), self.parts() + 1) }
    }

    pub fn cancellation(&self) -> f64 {
        unsafe { sbc_rule_cancellation(self.0) }
    }

    pub fn all(&self) -> Samples<'_> {
        unsafe {
            let (dim, n) = (sbc_rule_dim(self.0) as usize, self.size());
            Samples {
                dim,
                points: view(sbc_rule_points(self.0), n * dim),
                weights: view(sbc_rule_weights(self.0), n),
                normals: view(sbc_rule_normals(self.0), n * dim),
            }
        }
    }

    pub fn part(&self, k: usize) -> Samples<'_> {
        let Samples { dim, points, weights, normals } = self.all();
        let (from, to) = (self.offsets()[k] as usize, self.offsets()[k + 1] as usize);
        let normals = if normals.is_empty() { normals } else { &normals[from * dim..to * dim] };
        Samples { dim, points: &points[from * dim..to * dim], weights: &weights[from..to], normals }
    }

    /// Of a side's boundary rule, the cut.
    pub fn last_part(&self) -> Samples<'_> {
        self.part(self.parts() - 1)
    }

    pub fn part_measures(&self) -> Vec<f64> {
        (0..self.parts()).map(|k| self.part(k).sum(|_| 1.0)).collect()
    }

    pub fn write_vtk(&self, region: Option<&Region>, path: &Path) -> Outcome {
        let path = CString::new(path.to_str().unwrap()).unwrap();
        outcome(unsafe { sbc_rule_write_vtk(self.0, region.map_or(null(), |r| r.0), path.as_ptr()) })
    }
}
