//! Where a sweep puts its points.

use crate::host::error::Result;

/// Space for some points. The slices may be longer than was asked, and the excess may be scribbled on.
pub struct Room<'a> {
    pub coords: &'a mut [f64],
    pub weights: &'a mut [f64],
    /// Empty for a volume rule.
    pub normals: &'a mut [f64],
}

impl Room<'_> {
    /// Writes point `k`. The normal is empty for a volume rule.
    #[inline(always)]
    pub fn set(&mut self, k: usize, x: &[f64], weight: f64, normal: &[f64]) {
        self.coords[k * x.len()..][..x.len()].copy_from_slice(x);
        self.normals[k * normal.len()..][..normal.len()].copy_from_slice(normal);
        self.weights[k] = weight;
    }

    pub fn fill(self, coords: &[f64], weights: &[f64], normals: &[f64]) {
        for (to, from) in [(self.coords, coords), (self.weights, weights), (self.normals, normals)] {
            to[..from.len()].copy_from_slice(from);
        }
    }
}

pub trait Sink {
    /// Announces `n` further points. A sink that only counts them answers false.
    fn admit(&mut self, n: u64) -> Result<bool>;

    /// Space for the next `n` points, which have been admitted.
    fn room(&mut self, n: usize) -> Result<Room<'_>>;
}

#[derive(Default)]
pub struct Counter(pub u64);

impl Sink for Counter {
    fn admit(&mut self, n: u64) -> Result<bool> {
        self.0 = self.0.saturating_add(n);
        Ok(false)
    }

    fn room(&mut self, _: usize) -> Result<Room<'_>> {
        unreachable!("a counter admits nothing")
    }
}
