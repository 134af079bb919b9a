//! A rule as its caller sees it, wherever its numbers lie.

use crate::host::pack::{Packer, Unpacker};
use crate::math::sum::Sum;

pub struct Arrays<'a> {
    pub dim: usize,
    /// `[0]` while the rule is unset.
    pub offsets: &'a [i64],
    pub coords: &'a [f64],
    pub weights: &'a [f64],
    pub normals: Option<&'a [f64]>,
}

impl<'a> Arrays<'a> {
    #[inline(always)]
    pub fn pack_contents(&self, to: &mut Packer) {
        to.put(&[self.dim, self.offsets.len(), self.weights.len(), usize::from(self.normals.is_some())]);
        to.put(self.offsets);
        to.put(self.coords);
        to.put(self.weights);
        to.put(self.normals.unwrap_or_default());
    }

    /// # Safety
    /// The next words must be what [`Self::pack_contents`] wrote.
    #[inline(always)]
    #[allow(unsafe_code)]
    pub unsafe fn unpack(from: &mut Unpacker<'a>) -> Self {
        // SAFETY: as the caller promises.
        unsafe {
            let [dim, n_offsets, len, has_normals] = from.plain::<[usize; 4]>();
            let (offsets, coords, weights) = (from.take(n_offsets), from.take(dim * len), from.take(len));
            Self { dim, offsets, coords, weights, normals: (has_normals == 1).then(|| from.take(dim * len)) }
        }
    }

    pub fn cancellation(&self) -> f64 {
        let weights = self.weights;
        if weights.iter().all(|&w| w >= 0.0) || weights.iter().all(|&w| w <= 0.0) {
            return 1.0;
        }
        (Sum::of(weights.iter().map(|w| w.abs())) / Sum::of(weights.iter().copied()).abs())
            .clamp(1.0, f64::MAX)
    }
}
