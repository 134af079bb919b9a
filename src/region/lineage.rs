//! How the vertices of a cell derive from the caller's array, so that values given there can follow them.

use super::Cell;
use crate::base::error::{Result, ensure, fail};
use crate::base::list::List;
use crate::base::pack::clone_and_pack;
use crate::base::scratch::scratch_list;
use crate::base::vector::{add, add_scaled, sub};

/// Nodes are first the cell's `sources`, and then blends of earlier nodes.
#[derive(Default)]
pub struct Lineage {
    /// The length of the caller's array, if the cell was set from one.
    pub array_len: Option<usize>,
    /// Each blend is its first node, plus the weighted steps from there to the others.
    terms: List<(u32, f64)>,
    ends: List<u32>,
    /// The node of each vertex. It is empty where they have the same numbers, as in any uncut cell.
    nodes: List<u32>,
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

    fn node(&self, vertex: u32) -> u32 {
        self.nodes.get(vertex as usize).copied().unwrap_or(vertex)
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

impl Cell {
    /// Adds the vertex that is the fraction `t` of the way along an edge. The cell must be uncut.
    #[inline(always)]
    pub(super) fn add_between<const D: usize>(&mut self, [a, b]: [u32; 2], t: f64) -> u32 {
        self.add_blend::<D>([(a, 1.0 - t), (b, t)])
    }

    pub(super) fn add_average<const D: usize>(&mut self, vertices: &[u32]) -> u32 {
        self.add_blend::<D>(vertices.iter().map(|&vertex| (vertex, 1.0 / vertices.len() as f64)))
    }

    #[inline(always)]
    pub(super) fn add_blend<const D: usize>(&mut self, terms: impl IntoIterator<Item = (u32, f64)>) -> u32 {
        let start = self.lineage.terms.len();
        self.lineage.terms.extend(terms);
        self.lineage.ends.push(self.lineage.terms.len() as u32);
        let x = blend(self.vertices::<D>(), &self.lineage.terms[start..]);
        self.coords.extend_from_slice(&x);
        (self.coords.len() / D - 1) as u32
    }

    /// Leaves an uncut cell only the caller's vertices.
    pub(super) fn drop_blends(&mut self) {
        self.coords.truncate(self.dim * self.sources.len());
        self.lineage.terms.clear();
        self.lineage.ends.clear();
    }

    /// Sets the lineage of a side. Its vertices are the `chosen` ones of the parent and of the blends `added`.
    pub(super) fn inherit(&mut self, parent: &Cell, added: &Lineage, chosen: &[u32]) {
        let (old, own) = (&parent.lineage, &mut self.lineage);
        if old.array_len.is_none() {
            return;
        }
        let (n_vertices, n_nodes) =
            ((parent.coords.len() / parent.dim) as u32, (parent.sources.len() + old.ends.len()) as u32);
        let node =
            |vertex: u32| if vertex < n_vertices { old.node(vertex) } else { vertex - n_vertices + n_nodes };
        self.sources.assign(&parent.sources);
        own.array_len = old.array_len;
        own.terms.assign(&old.terms);
        own.terms.extend(added.terms.iter().map(|&(vertex, weight)| (node(vertex), weight)));
        own.ends.assign(&old.ends);
        own.ends.extend(added.ends.iter().map(|end| end + old.terms.len() as u32));
        own.nodes.refill(chosen.iter().map(|&vertex| node(vertex)));
    }

    /// Checks that the caller's level set has the right length, and returns that.
    pub fn check_level_set(&self, n_values: i32) -> Result<usize> {
        let Some(len) = self.lineage.array_len else {
            fail!(
                Unsupported,
                "the region was not set from an array of vertices, so a level set has no place on it"
            )
        };
        ensure!(
            n_values as usize == len,
            Argument,
            "n_values is {n_values}, but the region was set from {len} vertices"
        );
        Ok(len)
    }

    /// The level set at each vertex.
    pub(super) fn interpolate(&self, given: &[f64], values: &mut List<f64>) -> Result {
        let mut at_nodes = scratch_list!([f64; 1]);
        for &source in &self.sources {
            let value = given[source as usize];
            ensure!(value.is_finite(), Argument, "values[{source}] is {value}");
            // Differences of the largest doubles then stay finite.
            at_nodes.push([value.clamp(-f64::MAX / 4.0, f64::MAX / 4.0)]);
        }
        for terms in self.lineage.blends() {
            let value = blend_level(&at_nodes, terms);
            at_nodes.push([value]);
        }
        values.refill(
            (0..self.coords.len() / self.dim)
                .map(|vertex| at_nodes[self.lineage.node(vertex as u32) as usize][0]),
        );
        Ok(())
    }
}
