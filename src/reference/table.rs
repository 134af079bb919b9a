//! A reference rule, laid out for the kernel that maps it.

use crate::host::list::List;

/// Points are mapped this many at a time.
pub const LANES: usize = 4;

#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub struct Quartet(pub [f64; LANES]);

/// Blocks of [`LANES`] points. The interleaved coordinates of a block fill `dim` vectors; for each of those
/// the block holds `dim` vectors of reference coordinates, lane by lane. The kernel so writes interleaved
/// points with no shuffles.
#[derive(Default)]
pub struct Table {
    dim: usize,
    len: usize,
    coordinates: List<Quartet>,
    weights: List<Quartet>,
}

impl Table {
    pub fn restart(&mut self, dim: usize) {
        (self.dim, self.len) = (dim, 0);
        self.coordinates.clear();
        self.weights.clear();
    }

    /// Adds a point. A rule for the boundary has one coordinate fewer than `dim`.
    pub fn push(&mut self, coordinates: &[f64], weight: f64) {
        let (dim, block) = (self.dim, self.len / LANES);
        self.coordinates.resize((block + 1) * dim * dim, Quartet::default());
        self.weights.resize(block + 1, Quartet::default());
        for place in self.len * dim..(self.len + 1) * dim {
            for (k, &coordinate) in coordinates.iter().enumerate() {
                self.coordinates[place / LANES * dim + k].0[place % LANES] = coordinate;
            }
        }
        self.weights[block].0[self.len % LANES] = weight;
        self.len += 1;
    }

    pub fn len(&self) -> usize {
        self.len
    }

    /// The coordinates and the weights of each block.
    #[inline(always)]
    pub fn blocks<const D: usize>(&self) -> (&[[[Quartet; D]; D]], &[Quartet]) {
        (&self.coordinates.as_chunks().0.as_chunks().0[..self.weights.len()], &self.weights)
    }
}
