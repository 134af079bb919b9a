//! A polyhedron in local coordinates.

use super::flat::double_area;
use super::parts::six_volumes;
use crate::host::list::List;
use crate::index::loops::{Loops, simplices};
use crate::math::vector::Xyz;
use crate::region::Cell;

#[derive(Clone, Copy)]
pub struct Solid<'a> {
    pub vertices: &'a [Xyz],
    /// Flat, convex and outward.
    pub facets: &'a Loops,
}

impl<'a> Solid<'a> {
    pub fn of(cell: &'a Cell) -> Self {
        Self { vertices: cell.vertices(), facets: &cell.facets }
    }

    /// Whether it is a box that follows the axes.
    pub fn is_box(&self) -> bool {
        let is_square = |corners: &[u32]| {
            let first = self.vertex(corners[0]);
            (0..3).any(|axis| {
                corners.iter().all(|&x| (self.vertex(x)[axis] - first[axis]).abs() <= 8.0 * f64::EPSILON)
            })
        };
        self.facets.faces.len() == 6 && self.facets.iter().all(|(_, corners)| is_square(corners))
    }

    #[inline(always)]
    pub fn vertex(&self, number: u32) -> Xyz {
        self.vertices[number as usize]
    }

    /// Fills in a facet's corners, and returns twice its area vector.
    pub fn fill_facet(&self, corners: &[u32], points: &mut List<Xyz>) -> Xyz {
        points.refill(corners.iter().map(|&corner| self.vertex(corner)));
        double_area(points)
    }

    /// The tetrahedra from one vertex to the facets that do not have it.
    pub fn sectors(&self) -> impl Iterator<Item = [Xyz; 4]> {
        let apex = self.facets.corners.first().copied().unwrap_or(0);
        let facets = self.facets.iter().filter(move |(_, corners)| !corners.contains(&apex));
        facets
            .flat_map(|(_, corners)| simplices::<3>(corners))
            .map(move |[a, b, c]| [apex, a, b, c].map(|k| self.vertex(k)))
    }

    pub fn volume(&self) -> f64 {
        self.sectors().map(six_volumes).sum::<f64>() / 6.0
    }
}
