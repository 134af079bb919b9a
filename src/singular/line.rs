//! The innermost lines of a flag's rule, and what takes them.

use super::flag::{Flag, Vertex};
use crate::host::error::Result;
use crate::host::list::List;
use crate::math::scaled;
use crate::reference::gauss::Node;
use crate::reference::graded::Graded;
use crate::reference::stieltjes;
use crate::sweep::singularity::Singularity;

/// The points start + t length step, for the nodes of an innermost rule. Their weights hold the kernel.
pub struct InnerLine<'a, const N: usize> {
    pub start: &'a [f64; N],
    pub step: &'a [f64; N],
    pub length: f64,
    pub weight: f64,
    pub nodes: &'a [Node],
}

impl<const N: usize> InnerLine<'_, N> {
    #[inline(always)]
    pub fn point(&self, node: &Node) -> ([f64; N], f64) {
        (scaled::map(*self.start, node.t * self.length, *self.step), self.weight * node.weight * self.length)
    }
}

/// The last line along which the kernel is no pure power. Only a polynomial is left there beside it, so the
/// Gauss rule for that weight will do.
#[derive(Clone, Copy, Default)]
pub struct KernelLine {
    /// The graded rule, which knows nothing of the kernel's values.
    pub rule: &'static [Node],
    /// r² = squares . (1, 2t, t²)
    pub squares: [f64; 3],
    /// The order of the Gauss rule, unless all nodes are to be kept.
    pub order: Option<usize>,
}

impl KernelLine {
    /// Fills `adapted` with the rule whose weights hold the kernel.
    pub fn adapt(&self, set: &Singularity, dense: &mut List<Node>, adapted: &mut List<Node>) {
        let [a, b, c] = self.squares;
        let weigh = |node: &Node| Node {
            t: node.t,
            weight: node.weight * set.kernel(a + node.t * (2.0 * b + node.t * c)),
        };
        dense.refill(self.rule.iter().map(weigh));
        stieltjes::gauss_rule(dense, self.order.unwrap_or(self.rule.len()), adapted);
    }
}

/// The [`KernelLine`]s from one point of a flag's chain to the points of a segment, and all that they sweep out.
pub struct Sheaf<'a, const N: usize> {
    pub flag: &'a Flag<'a, N>,
    /// The place of the lines' start in the chain. If it is not the first, each point is swept to that by `radial`.
    pub level: usize,
    pub radial: &'a [Node],
    /// The lines end at start + t step, for these nodes.
    pub ends: [&'a Vertex<N>; 2],
    pub nodes: &'a [Node],
    pub weight: f64,
    pub graded: &'static Graded,
    pub order: Option<usize>,
}

pub trait LineSink<const N: usize> {
    fn take(&mut self, line: &InnerLine<N>) -> Result;

    /// Returns whether it has taken all the innermost lines of the sheaf at once.
    fn take_sheaf(&mut self, _: &Sheaf<N>) -> Result<bool> {
        Ok(false)
    }
}

/// Takes points one by one.
pub struct EachPoint<'a, const N: usize>(pub &'a mut dyn FnMut(&[f64; N], f64) -> Result);

impl<const N: usize> LineSink<N> for EachPoint<'_, N> {
    fn take(&mut self, line: &InnerLine<N>) -> Result {
        line.nodes.iter().map(|node| line.point(node)).try_for_each(|(x, weight)| self.0(&x, weight))
    }
}
