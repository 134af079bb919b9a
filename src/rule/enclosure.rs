//! The facets that enclose a flat cell, or a flat face within its plane, for the points that move in it.

use std::cmp::Ordering;

use super::fewest::Enclosure;
use crate::host::error::Result;
use crate::host::scratch::{scratch, scratch_list};
use crate::index::loops::{Loops, edges, simplices};
use crate::index::sort::CompactSort;
use crate::math::vector::{Xyz, add, fit, quick_cross, sub};
use crate::planar::chain::cancel_opposites;
use crate::region::Shape;

/// Calls `then` with the enclosure of the volume, or of a part of the boundary. What is curved or warped has none.
pub fn with_enclosure(
    shape: Shape,
    part: Option<usize>,
    then: &mut dyn FnMut(Option<Enclosure>) -> Result,
) -> Result {
    let (cell, coords) = (shape.cell, &shape.cell.coords[..]);
    let step = |from: u32, to: u32| sub(cell.vertices::<3>()[to as usize], cell.vertices()[from as usize]);
    let area = |corners: &[u32]| -> Xyz {
        simplices(corners).fold([0.0; 3], |sum, [a, b, c]| add(sum, quick_cross(step(a, b), step(a, c))))
    };
    let Some(part) = part else {
        let normal = &|facet: usize| {
            let corners = cell.facets.of(&cell.facets.faces[facet]);
            if cell.dim == 3 { fit(&area(corners)) } else { cell.normal(corners) }
        };
        let enclosure =
            Enclosure { coords, facets: &cell.facets, normal, is_convex: cell.is_known_convex, test: None };
        return then(shape.patches.is_none().then_some(enclosure));
    };
    let own = cell.facets.part(part as u32);
    if cell.dim != 3 || shape.patch_of(part).is_some() || !own.iter().all(|facet| facet.flat) {
        return then(None);
    }
    let (mut rim, mut facets, mut upward) = (scratch_list!([u32; 2]), scratch!(Loops), [0.0; 3]);
    for corners in own.iter().map(|facet| cell.facets.of(facet)) {
        rim.extend(edges(corners));
        upward = add(upward, area(corners));
    }
    cancel_opposites(&mut rim);
    // The edges and their ends go in an order that only their coordinates decide, as the face's other cell has them.
    let place = |corner: u32| cell.vertices::<3>()[corner as usize];
    let ordered = |&[a, b]: &[u32; 2]| if place(a) < place(b) { [a, b] } else { [b, a] };
    rim.compact_sort_by(|a, b| {
        ordered(a).map(place).partial_cmp(&ordered(b).map(place)).unwrap_or(Ordering::Equal)
    });
    facets.clear();
    rim.iter().for_each(|edge| facets.push(ordered(edge), 0, true));
    let normal = &|edge: usize| fit(&quick_cross(step(rim[edge][0], rim[edge][1]), upward));
    then(Some(Enclosure { coords, facets: &facets, normal, is_convex: own.len() == 1, test: None }))
}
