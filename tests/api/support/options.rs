//! Making options and setting them.

use std::ptr::null;

use sbc::*;

use super::handles::{Options, Outcome, or_null, outcome};
use super::singular::Singularity;

impl Options {
    pub fn degree(degree: i32) -> Options {
        let mut options = Options::new();
        options.set_degree(degree).unwrap();
        options
    }

    pub fn centered(degree: i32, center: &[f64]) -> Options {
        let mut options = Options::degree(degree);
        options.set_center(center.len() as i32, Some(center)).unwrap();
        options
    }

    /// The paper's tensor rule about a given center.
    pub fn tensor(orders: &[i32], center: &[f64]) -> Options {
        let mut options = Options::new();
        options.set_orders(orders).unwrap();
        options.set_center(center.len() as i32, Some(center)).unwrap();
        options
    }

    pub fn within(degree: usize, tolerance: f64) -> Options {
        let mut options = Options::degree(degree as i32);
        options.set_tolerance(tolerance).unwrap();
        options
    }

    pub fn scheme(scheme: i32, degree: usize) -> Options {
        let mut options = Options::degree(degree as i32);
        options.set_scheme(scheme).unwrap();
        options
    }

    pub fn positive(degree: usize) -> Options {
        Options::scheme(SBC_SCHEME_POSITIVE, degree)
    }

    pub fn compressed(degree: usize) -> Options {
        Options::scheme(SBC_SCHEME_COMPRESSED, degree)
    }

    pub fn fewest(degree: usize) -> Options {
        Options::scheme(SBC_SCHEME_FEWEST, degree)
    }

    pub fn in_tensor_space(self) -> Options {
        outcome(unsafe { sbc_options_set_space(self.0, SBC_SPACE_TENSOR) }).unwrap();
        self
    }

    pub fn reset(&mut self) -> Outcome {
        outcome(unsafe { sbc_options_reset(self.0) })
    }

    pub fn set_degree(&mut self, degree: i32) -> Outcome {
        outcome(unsafe { sbc_options_set_degree(self.0, degree) })
    }

    pub fn set_max_points(&mut self, n: i64) -> Outcome {
        outcome(unsafe { sbc_options_set_max_points(self.0, n) })
    }

    pub fn set_center(&mut self, dim: i32, center: Option<&[f64]>) -> Outcome {
        outcome(unsafe { sbc_options_set_center(self.0, dim, or_null(center)) })
    }

    pub fn set_orders(&mut self, orders: &[i32]) -> Outcome {
        outcome(unsafe { sbc_options_set_orders(self.0, orders.len() as i32, orders.as_ptr()) })
    }

    pub fn set_tolerance(&mut self, tolerance: f64) -> Outcome {
        outcome(unsafe { sbc_options_set_tolerance(self.0, tolerance) })
    }

    pub fn set_scheme(&mut self, scheme: i32) -> Outcome {
        outcome(unsafe { sbc_options_set_scheme(self.0, scheme) })
    }

    pub fn set_singularity(&mut self, set: &Singularity) -> Outcome {
        let (dim, set_dim, all) =
            (set.point.len() as i32, set.directions.len() as i32, set.directions.concat());
        let directions = if all.is_empty() { null() } else { all.as_ptr() };
        outcome(unsafe {
            sbc_options_set_singularity(self.0, dim, set_dim, set.point.as_ptr(), directions, set.beta)
        })
    }

    pub fn set_kernel_in_weights(&mut self, on: i32) -> Outcome {
        outcome(unsafe { sbc_options_set_kernel_in_weights(self.0, on) })
    }

    pub fn set_radial(&mut self, family: i32, alpha: f64) -> Outcome {
        outcome(unsafe { sbc_options_set_radial(self.0, family, alpha) })
    }

    pub fn set_transfer(&mut self, on: i32) -> Outcome {
        outcome(unsafe { sbc_options_set_transfer(self.0, on) })
    }
}
