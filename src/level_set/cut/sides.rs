//! On which side of each of a few level sets a piece lies, as far as that is known.

/// Bit k stands for level set k. Once none is open, `above` is the number of the volume part.
#[derive(Clone, Copy, PartialEq)]
pub struct KnownSides {
    pub open: u8,
    pub above: u8,
}

impl KnownSides {
    pub fn all_open(count: usize) -> Self {
        Self { open: (1 << count) - 1, above: 0 }
    }

    pub fn settled(self, k: usize, is_above: bool) -> Self {
        Self { open: self.open & !(1 << k), above: self.above | u8::from(is_above) << k }
    }

    pub fn each_open(self) -> impl Iterator<Item = usize> + Clone {
        (0..4).filter(move |k| self.open >> k & 1 == 1)
    }
}

/// The part of the surface rule that holds level set k's zero set where it bounds this volume part.
#[inline(always)]
pub fn surface_part(k: usize, volume_part: u8) -> u8 {
    2 * k as u8 + (volume_part >> (1 - k) & 1)
}
