//! How often the boundary of a polyhedron winds round a point.

use crate::host::list::List;
use crate::index::box_tree::{BoxTree, Items};
use crate::index::loops::simplices;
use crate::math::bounds::Bounds;
use crate::math::vector::Xyz;
use crate::region::Cell;
use crate::region::surface::Surface;

#[derive(Default)]
pub struct Windings {
    /// The corners of the boundary's triangles. Empty until the first point is asked about.
    corners: List<u32>,
    tree: BoxTree<3>,
    extent: f64,
}

impl Windings {
    pub fn forget(&mut self) {
        self.corners.clear();
    }

    /// `x` lies within the bounds of the cell, or near them.
    pub fn at(&mut self, cell: &Cell, x: Xyz) -> i32 {
        let (points, is_new) = (cell.vertices::<3>(), self.corners.is_empty());
        if is_new {
            cell.facets
                .iter()
                .for_each(|(_, corners)| self.corners.extend(simplices::<3>(corners).flatten()));
        }
        let triangles = Items { points, corners: &self.corners, size: 3 };
        if is_new {
            self.tree.build(triangles);
            self.extent = Bounds::around(points).extent();
        }
        Surface { items: triangles, tree: &self.tree, span: 3.0 * self.extent, steps: &Default::default() }
            .winding(x)
    }
}
