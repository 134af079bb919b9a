//! The product of a subregion's Gauss rules. Its first axis runs fastest.

use super::legendre::Ruling;
use super::subregion::Subregion;
use crate::host::limits::MAX_DIM;
use crate::host::list::List;
use crate::math::subcube::Subcube;
use crate::math::vector::Point;

pub struct Grid {
    lines: [Ruling; MAX_DIM],
    dim: usize,
    low: Point,
    sides: Point,
}

impl Grid {
    pub fn of(subregion: &Subregion) -> Self {
        let Subregion { dim, cube: Subcube { low, sides }, orders, .. } = *subregion;
        let lines =
            std::array::from_fn(
                |axis| if axis < dim { Ruling::new(orders[axis]) } else { Ruling::default() },
            );
        Self { lines, dim, low, sides }
    }

    /// Each axis's rule, and how far apart its neighbours are.
    pub fn axes(&self) -> impl Iterator<Item = (&Ruling, usize)> {
        self.lines[..self.dim]
            .iter()
            .scan(1, |stride, line| Some((line, std::mem::replace(stride, *stride * line.len()))))
    }

    pub fn line(&self, axis: usize) -> &Ruling {
        &self.lines[axis]
    }

    /// A node that is nearest the middle.
    pub fn middle(&self) -> usize {
        self.axes().map(|(line, stride)| line.len() / 2 * stride).sum()
    }

    /// A node's place in the chart, and its weight.
    #[inline]
    pub fn node(&self, mut point: usize) -> (Point, f64) {
        let (mut t, mut weight) = (Point::default(), 1.0);
        for (axis, line) in self.lines[..self.dim].iter().enumerate() {
            let node = line.nodes[point % line.len()];
            point /= line.len();
            (t[axis], weight) =
                (self.low[axis] + self.sides[axis] * node.t, weight * self.sides[axis] * node.weight);
        }
        (t, weight)
    }

    /// The polynomial through the samples at a place in the chart, times the box's volume there.
    pub fn interpolate(&self, terms: &[f64], t: &Point, work: &mut List<f64>) -> f64 {
        work.assign(terms);
        for (axis, line) in self.lines[..self.dim].iter().enumerate() {
            let (factors, n) = (line.factors_at((t[axis] - self.low[axis]) / self.sides[axis]), line.len());
            let n_lines = work.len() / n;
            for k in 0..n_lines {
                work[k] = work[k * n..][..n].iter().zip(&factors).map(|(term, factor)| term * factor).sum();
            }
            work.truncate(n_lines);
        }
        work[0]
    }
}
