//! The vertices of a tiling, each with its place and the level set's value there, and the simplices between them.

use crate::host::list::List;
use crate::host::scratch::scratch_list;
use crate::index::sort::CompactSort;
use crate::math::vector::{Xyz, add, cross, max_norm, norm, sub};
use crate::planar::Edge;
use crate::region::Cell;
use crate::region::lineage::{blend, blend_level};

/// A simplex on the boundary of a block, on which the level set is linear and keeps its sign.
#[derive(Clone, Copy)]
pub struct Shard {
    /// In 2D the last is not used.
    pub corners: [u32; 3],
    /// `None` for a piece of a facet that lies in the cut.
    pub side: Option<usize>,
    /// The simplex that it was cut from, which fixes its plane better. `None` once that plane has divided the block.
    pub whole: Option<[u32; 3]>,
}

impl Shard {
    pub fn new(corners: [u32; 3], side: Option<usize>) -> Self {
        Self { corners, side, whole: Some(corners) }
    }

    pub fn reversed(mut self) -> Self {
        self.corners.swap(0, 1);
        self
    }
}

/// The vertices of the draft.
pub struct Nodes<'a> {
    pub dim: usize,
    pub draft: &'a mut Cell,
    /// Relative to a nearby origin, so that new ones keep their digits.
    pub points: &'a mut List<Xyz>,
    pub levels: &'a mut List<f64>,
    /// Within this, points count as coplanar: the cell's round-off, or a share of its allowance.
    pub tolerance: f64,
}

impl Nodes<'_> {
    pub fn at(&self, node: u32) -> Xyz {
        self.points[node as usize]
    }

    /// Takes in the vertices that clipping has added to the draft.
    pub fn adopt_crossings(&mut self) {
        for terms in self.draft.lineage.blends() {
            let x = blend(self.points, terms);
            self.points.push(x);
            self.levels.push(0.0);
        }
    }

    pub fn add_blend(&mut self, terms: &[(u32, f64)]) -> u32 {
        let (x, level) = (blend(self.points, terms), blend_level(self.levels.as_chunks().0, terms));
        self.points.push(x);
        self.levels.push(level);
        match self.dim {
            2 => self.draft.add_blend::<2>(terms.iter().copied()),
            _ => self.draft.add_blend::<3>(terms.iter().copied()),
        }
    }

    pub fn add_between(&mut self, [a, b]: Edge, t: f64) -> u32 {
        self.add_blend(&[(a, 1.0 - t), (b, t)])
    }

    /// The same, for the point at which the level set is zero.
    pub fn add_zero(&mut self, edge: Edge, t: f64) -> u32 {
        let node = self.add_between(edge, t);
        self.levels[node as usize] = 0.0;
        node
    }

    pub fn add_average(&mut self, nodes: &[u32]) -> u32 {
        let mut terms = scratch_list!((u32, f64));
        terms.extend(nodes.iter().map(|&node| (node, 1.0 / nodes.len() as f64)));
        self.add_blend(&terms)
    }

    /// The outward normal, of (dim - 1)! times the area.
    pub fn normal(&self, corners: [u32; 3]) -> Xyz {
        let [a, b, c] = corners.map(|corner| self.at(corner));
        if self.dim == 2 { [b[1] - a[1], a[0] - b[0], 0.0] } else { cross(sub(b, a), sub(c, a)) }
    }

    /// What rounding can do to the length of the normal.
    pub fn area_rounding(&self, corners: [u32; 3]) -> f64 {
        let [a, b, c] = corners.map(|corner| self.at(corner));
        self.tolerance * if self.dim == 2 { 1.0 } else { max_norm(sub(b, a)) + max_norm(sub(c, a)) }
    }

    pub fn is_sliver(&self, corners: [u32; 3]) -> bool {
        norm(self.normal(corners)) <= self.area_rounding(corners)
    }

    /// What rounding can do to the Jacobian of the sector from `apex`, by moving each of its faces.
    pub fn sector_rounding(&self, corners: [u32; 3], apex: Xyz) -> f64 {
        let [a, b, c] = corners.map(|corner| sub(self.at(corner), apex));
        let [u, v, w] =
            if self.dim == 2 { [a, b, [0.0; 3]] } else { [cross(a, b), cross(b, c), cross(c, a)] };
        self.tolerance * (norm(u) + norm(v) + norm(w) + norm(add(add(u, v), w)))
    }

    /// Lists each corner of a block once.
    pub fn corners_of(&self, block: &[Shard], corners: &mut List<u32>) {
        corners.clear();
        block.iter().for_each(|shard| corners.extend_from_slice(&shard.corners[..self.dim]));
        corners.quicksort();
        corners.dedup_by_key(|corner| *corner);
    }
}
