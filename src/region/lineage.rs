//! How the vertices of a cell derive from the caller's array, so that values given there can follow them.

use crate::host::list::List;
use crate::host::pack::clone_and_pack;
use crate::math::vector::{add, add_scaled, sub};

/// Nodes are first the cell's `sources`, and then blends of earlier nodes.
#[derive(Default)]
pub struct Lineage {
    /// The length of the caller's array, if the cell was set from one.
    pub array_len: Option<usize>,
    /// Each blend is its first node, plus the weighted steps from there to the others.
    pub(super) terms: List<(u32, f64)>,
    pub(super) ends: List<u32>,
    /// The node of each vertex. It is empty where they have the same numbers, as in any uncut cell.
    pub nodes: List<u32>,
}
clone_and_pack!(Lineage { array_len, terms, ends, nodes });

impl Lineage {
    pub fn clear(&mut self) {
        self.array_len = None;
        self.terms.clear();
        self.ends.clear();
        self.nodes.clear();
    }

    pub fn is_cut(&self) -> bool {
        !self.nodes.is_empty()
    }

    #[inline(always)]
    pub fn node(&self, vertex: u32) -> u32 {
        self.nodes.get(vertex as usize).copied().unwrap_or(vertex)
    }

    /// Adds `n` blends, each the average of the four nodes that `next` gives.
    #[inline(always)]
    pub fn add_averages(&mut self, n: usize, mut next: impl FnMut() -> [u32; 4]) {
        let start = self.terms.len();
        self.terms.extend_by_blocks(4 * n, |_| next().map(|node| (node, 0.25)));
        self.ends
            .extend_by_blocks::<8>(n, |first| std::array::from_fn(|k| (start + 4 * (first + k + 1)) as u32));
    }

    pub fn blends(&self) -> impl Iterator<Item = &[(u32, f64)]> {
        let starts = [0].into_iter().chain(self.ends.iter().copied());
        starts.zip(&self.ends).map(|(start, &end)| &self.terms[start as usize..end as usize])
    }
}

#[inline(always)]
pub fn blend<const D: usize>(points: &[[f64; D]], terms: &[(u32, f64)]) -> [f64; D] {
    let first = points[terms[0].0 as usize];
    let steps = terms[1..]
        .iter()
        .fold([0.0; D], |sum, &(k, weight)| add_scaled(sum, weight, sub(points[k as usize], first)));
    add(first, steps)
}

/// A level set's value at a blend. It is zero at a vertex that this level set made.
pub fn blend_level(levels: &[[f64; 1]], terms: &[(u32, f64)]) -> f64 {
    let [value] = blend(levels, terms);
    let size: f64 = terms.iter().map(|&(node, weight)| (weight * levels[node as usize][0]).abs()).sum();
    if value.abs() <= 4.0 * f64::EPSILON * size { 0.0 } else { value }
}
