//! A convex piece as the slices see it: its vertices, its edges and the normals of its faces.

use crate::host::list::List;
use crate::host::scratch::scratch_list;
use crate::index::loops::edges;
use crate::index::sort::CompactSort;
use crate::level_set::frame::Frame;
use crate::math::bounds::range_along;
use crate::math::vector::{Xyz, fit, unit, vector};
use crate::region::Cell;

#[derive(Default)]
pub struct Wire {
    pub dim: usize,
    /// Whether it is a box along the axes.
    pub is_box: bool,
    pub vertices: List<Xyz>,
    pub edges: List<[u32; 2]>,
    pub normals: List<Xyz>,
}

impl Wire {
    /// In the frame's coordinates. Vertices that no facet has are left out.
    pub fn fill(&mut self, cell: &Cell, frame: &Frame) {
        (self.dim, self.is_box) = (cell.dim, cell.is_box);
        let mut numbers = scratch_list!(u32);
        numbers.resize(cell.coords.len() / cell.dim, u32::MAX);
        self.vertices.clear();
        self.edges.clear();
        self.normals.clear();
        for (_, corners) in cell.facets.iter() {
            for &corner in corners {
                if numbers[corner as usize] == u32::MAX {
                    numbers[corner as usize] = self.vertices.len() as u32;
                    self.vertices.push(frame.local(fit(&cell.point(corner))));
                }
            }
            let own = edges(corners).map(|ends| ends.map(|corner| numbers[corner as usize]));
            self.edges.extend(own.map(|[from, to]| [from.min(to), from.max(to)]));
            let normal = cell.normal(corners);
            self.normals.push(unit(vector(|axis| normal[axis] * frame.scales[axis])));
        }
        // Each edge has come twice, unless a node hangs on it.
        self.edges.compact_sort_by_key(|edge| *edge);
        self.edges.dedup_by_key(|edge| *edge);
    }

    pub fn range(&self, direction: Xyz) -> [f64; 2] {
        range_along(&self.vertices, direction)
    }
}
