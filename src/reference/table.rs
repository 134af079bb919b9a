//! A reference rule, laid out for the kernel that maps it.

use crate::base::list::List;

/// Points are mapped this many at a time.
pub const LANES: usize = 4;

#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub struct Lanes(pub [f64; LANES]);

/// Blocks of [`LANES`] points. The interleaved coordinates of a block fill `dim` vectors; for each of those
/// the block holds `dim` vectors of reference coordinates, lane by lane, and then one vector of weights.
/// The kernel so writes interleaved points with no shuffles.
#[derive(Default)]
pub struct Table {
    dim: usize,
    len: usize,
    vectors: List<Lanes>,
}

impl Table {
    pub fn restart(&mut self, dim: usize) {
        (self.dim, self.len) = (dim, 0);
        self.vectors.clear();
    }

    /// Adds a point. A rule for the boundary has one coordinate fewer than `dim`.
    pub fn push(&mut self, coordinates: &[f64], weight: f64) {
        let (dim, point) = (self.dim, self.len % LANES);
        let stride = dim * dim + 1;
        let start = self.len / LANES * stride;
        self.vectors.resize(start + stride, Lanes::default());
        for place in point * dim..(point + 1) * dim {
            for (k, &coordinate) in coordinates.iter().enumerate() {
                self.vectors[start + place / LANES * dim + k].0[place % LANES] = coordinate;
            }
        }
        self.vectors[start + dim * dim].0[point] = weight;
        self.len += 1;
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn vectors(&self) -> &[Lanes] {
        &self.vectors
    }
}
