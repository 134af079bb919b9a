//! Evaluates one Bezier span of a spline, at eight points at once.

use super::spline::Spline;
use crate::host::limits::MAX_DIM;
use crate::host::list::List;
use crate::host::scratch::scratch;
use crate::host::simd::dispatch;
use crate::math::wide::Wide;

/// A Bernstein polynomial's value and slope.
type Basis = [Wide; 2];

impl Spline {
    /// Fills `jet` with the point, relative to the span's corner, and then each tangent. `t` runs from 0 to 1.
    pub fn evaluate(&self, span: usize, t: &[Wide], jet: &mut [Wide]) {
        let (dim, rank) = (self.dim, self.dim - 1);
        let mut bases = scratch!(List<Basis>);
        let bases = bases.space(self.degrees[..rank].iter().sum::<usize>() + rank);
        dispatch!(_simd => {
            // The two common cases are spelled out so that their loops have fixed lengths.
            match dim {
                2 => self.contract::<3>(2, self.net(span), t, bases, jet),
                3 => self.contract::<4>(3, self.net(span), t, bases, jet),
                _ => self.contract::<{ MAX_DIM + 1 }>(dim, self.net(span), t, bases, jet),
            }
        });
    }

    /// `N` is at least `dim + 1`.
    #[inline(always)]
    fn contract<const N: usize>(
        &self,
        dim: usize,
        net: &[f64],
        t: &[Wide],
        bases: &mut [Basis],
        jet: &mut [Wide],
    ) {
        let (rank, width) = (dim - 1, self.width());
        let mut starts = [0; N];
        for k in 0..rank {
            starts[k + 1] = starts[k] + self.degrees[k] + 1;
            bernstein(t[k], &mut bases[starts[k]..starts[k + 1]]);
        }
        // The homogeneous point and its derivatives, summed over the rows that run along the first parameter.
        let mut sums = [[Wide::ZERO; N]; N];
        let mut place = starts;
        for row in net.chunks_exact(starts[1] * width) {
            let mut along = [[Wide::ZERO; N]; 2];
            for (control, basis) in row.chunks_exact(width).zip(&*bases) {
                for entry in 0..=dim {
                    let coefficient = if entry < width { control[entry] } else { 0.0 };
                    along[0][entry] += basis[0] * coefficient;
                    along[1][entry] += basis[1] * coefficient;
                }
            }
            for derivative in 0..=rank {
                let mut factor = Wide::splat(1.0);
                for k in 1..rank {
                    factor = factor * bases[place[k]][usize::from(derivative == k + 1)];
                }
                for entry in 0..=dim {
                    sums[derivative][entry] += factor * along[usize::from(derivative == 1)][entry];
                }
            }
            for k in 1..rank {
                place[k] += 1;
                if place[k] < starts[k + 1] {
                    break;
                }
                place[k] = starts[k];
            }
        }
        let shrink = if self.is_rational { Wide::splat(1.0) / sums[0][dim] } else { Wide::splat(1.0) };
        for axis in 0..dim {
            jet[axis] = sums[0][axis] * shrink;
            for derivative in 1..=rank {
                jet[derivative * dim + axis] =
                    (sums[derivative][axis] - jet[axis] * sums[derivative][dim]) * shrink;
            }
        }
    }
}

#[inline(always)]
fn bernstein(t: Wide, basis: &mut [Basis]) {
    let (degree, rest) = (basis.len() - 1, Wide::splat(1.0) - t);
    basis[0][0] = Wide::splat(1.0);
    for level in 1..=degree {
        let mut before = Wide::ZERO;
        for j in 0..=level {
            let own = if j < level { basis[j][0] } else { Wide::ZERO };
            basis[j] = [own * rest + before * t, (before - own) * degree as f64];
            before = own;
        }
    }
}
