//! The largest of a test's errors, which --nocapture prints.

use super::check::largest_error;

pub struct Worst {
    name: String,
    allowed: f64,
    seen: f64,
}

impl Worst {
    pub fn new(name: &str, allowed: f64) -> Worst {
        Worst { name: name.to_owned(), allowed, seen: 0.0 }
    }

    /// Asserts that each difference is within the allowed share of `size`.
    #[track_caller]
    pub fn compare(&mut self, got: &[f64], expected: &[f64], size: f64, what: &str) {
        let error = largest_error(got, expected) / size;
        assert!(error <= self.allowed, "{}, {what}: off by {error:.2e} of {size:e}", self.name);
        self.seen = self.seen.max(error);
    }
}

impl Drop for Worst {
    fn drop(&mut self) {
        println!("worst in {}: {:.1e}", self.name, self.seen);
    }
}
