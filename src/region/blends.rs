//! Adds vertices to a cell as blends of its others, and carries the caller's values over to them.

use super::Cell;
use super::lineage::{Lineage, blend, blend_level};
use crate::host::error::{Result, ensure, fail};
use crate::host::list::List;
use crate::host::scratch::scratch_list;

impl Cell {
    /// Adds the vertex that is the fraction `t` of the way along an edge. The cell must be uncut.
    #[inline(always)]
    pub fn add_between<const D: usize>(&mut self, [a, b]: [u32; 2], t: f64) -> u32 {
        self.add_blend::<D>([(a, 1.0 - t), (b, t)])
    }

    pub fn add_average<const D: usize>(&mut self, vertices: &[u32]) -> u32 {
        self.add_blend::<D>(vertices.iter().map(|&vertex| (vertex, 1.0 / vertices.len() as f64)))
    }

    #[inline(always)]
    pub fn add_blend<const D: usize>(&mut self, terms: impl IntoIterator<Item = (u32, f64)>) -> u32 {
        let start = self.lineage.terms.len();
        self.lineage.terms.extend(terms);
        self.lineage.ends.push(self.lineage.terms.len() as u32);
        let x = blend(self.vertices::<D>(), &self.lineage.terms[start..]);
        self.coords.extend_from_slice(&x);
        (self.coords.len() / D - 1) as u32
    }

    /// Leaves an uncut cell only the caller's vertices.
    pub fn drop_blends(&mut self) {
        self.coords.truncate(self.dim * self.sources.len());
        self.lineage.terms.clear();
        self.lineage.ends.clear();
    }

    #[inline(always)]
    pub fn n_nodes(&self) -> u32 {
        (self.sources.len() + self.lineage.ends.len()) as u32
    }

    /// Starts the lineage of a side, all but its nodes. It gains `n` crossings of two terms each, and then perhaps their
    /// average. `terms` runs on past those.
    #[inline(always)]
    pub fn inherit_crossings(&mut self, parent: &Cell, terms: &[(u32, f64)], n: usize, has_average: bool) {
        let (old, own) = (&parent.lineage, &mut self.lineage);
        own.array_len = old.array_len;
        match (parent.sources.first_chunk::<4>(), parent.sources.last_chunk::<4>()) {
            // An element's few are two blocks that overlap.
            (Some(first), Some(last)) if parent.sources.len() <= 8 => {
                self.sources.extend_first(first, parent.sources.len() - 4);
                self.sources.push_block(|| *last);
            }
            _ => self.sources.assign(&parent.sources),
        }
        if !old.ends.is_empty() {
            own.terms.assign(&old.terms);
            own.ends.assign(&old.ends);
        }
        let (start, n_terms) = (old.terms.len() as u32, (2 + usize::from(has_average)) * n);
        own.terms.extend_by_blocks::<8>(n_terms, |first| terms[first..].as_chunks().0[0]);
        own.ends
            .extend_by_blocks::<8>(n, |first| std::array::from_fn(|k| start + 2 * (first + k + 1) as u32));
        if has_average {
            own.ends.push(start + n_terms as u32);
        }
    }

    /// Sets the lineage of a side. Its vertices are the `chosen` ones of the parent and of the blends `added`.
    pub fn inherit(&mut self, parent: &Cell, added: &Lineage, chosen: &[u32]) {
        let (old, own) = (&parent.lineage, &mut self.lineage);
        if old.array_len.is_none() {
            return;
        }
        let (n_vertices, n_nodes) = ((parent.coords.len() / parent.dim) as u32, parent.n_nodes());
        let node =
            |vertex: u32| if vertex < n_vertices { old.node(vertex) } else { vertex - n_vertices + n_nodes };
        self.sources.assign(&parent.sources);
        own.array_len = old.array_len;
        own.terms.assign(&old.terms);
        own.terms.extend(added.terms.iter().map(|&(vertex, weight)| (node(vertex), weight)));
        own.ends.assign(&old.ends);
        own.ends.extend(added.ends.iter().map(|end| end + old.terms.len() as u32));
        own.nodes.assign(chosen);
        // Where the parent is uncut, every vertex has the number of its node already.
        if old.is_cut() || n_nodes != n_vertices {
            own.nodes.iter_mut().for_each(|vertex| *vertex = node(*vertex));
        }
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
    pub fn interpolate(&self, given: &[f64], values: &mut List<f64>) -> Result {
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
