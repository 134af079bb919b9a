//! Makes each side of a cut into a cell of its own.

use super::{ABOVE, Cut, Sides};
use crate::base::bounds::Bounds;
use crate::base::list::List;
use crate::base::scratch::{scratch, scratch_list};
use crate::base::vector::{add, fit, sub};
use crate::region::Cell;
use crate::region::lineage::blend;

/// A side whose measure the rounding of its coordinates could change by this share is measured again.
const BLURRED: f64 = 2e-13;

impl Cut {
    pub(super) fn fill_sides(&self, parent: &Cell, sides: Sides) {
        for (side, cell) in sides.into_iter().enumerate() {
            match cell {
                Some(cell) if parent.dim == 2 => self.fill_side::<2>(parent, side, cell),
                Some(cell) => self.fill_side::<3>(parent, side, cell),
                None => {}
            }
        }
    }

    fn fill_side<const D: usize>(&self, parent: &Cell, side: usize, cell: &mut Cell) {
        cell.restart(D, parent.n_parts + 1);
        cell.is_as_given = parent.is_as_given;
        cell.facets.clone_from(&self.pieces[side]);
        for (_, corners) in self.lying[side].iter().chain(self.draft.facets.iter()) {
            cell.facets.corners.extend_from_slice(corners);
            cell.facets.close(parent.n_parts as u32, self.is_flat && D == 3);
        }
        if side == ABOVE {
            cell.facets.reverse(D, cell.facets.faces.len() - self.draft.facets.faces.len(), |_| true);
        }

        // Only the vertices that the side uses are kept.
        let vertices = self.draft.vertices::<D>();
        let mut work = scratch!([List<u32>; 2]);
        let [numbers, chosen] = &mut *work;
        numbers.reset(vertices.len(), 0);
        cell.facets.corners.iter().for_each(|&corner| numbers[corner as usize] = 1);
        let (chosen, mut count) = (chosen.space(vertices.len() + 1), 0);
        for (vertex, number) in numbers.iter_mut().enumerate() {
            chosen[count as usize] = vertex as u32;
            count += std::mem::replace(number, count);
        }
        let chosen = &chosen[..count as usize];
        cell.facets.corners.iter_mut().for_each(|corner| *corner = numbers[*corner as usize]);
        cell.coords.resize(D * chosen.len(), 0.0);
        cell.coords
            .as_chunks_mut()
            .0
            .iter_mut()
            .zip(chosen)
            .for_each(|(x, &vertex)| *x = vertices[vertex as usize]);
        cell.inherit(parent, &self.draft.lineage, chosen);

        let bounds = Bounds::around(cell.vertices());
        let blur = cell.fan.choose::<D>(cell.coords.as_chunks().0, &bounds, [0.0; D], &cell.facets, true);
        // The fan sees rounding across its sectors' facets, but not along them.
        let is_narrow =
            (0..D).any(|axis| f64::EPSILON * bounds.reach()[axis] > BLURRED * bounds.sides()[axis]);
        if (blur > BLURRED || is_narrow)
            && chosen.last().is_some_and(|&last| last as usize >= parent.coords.len() / D)
        {
            self.measure_locally::<D>(parent, chosen, cell);
        }
        // A side that holds only a spike or a fin may be turned inside out by its parent's rounding.
        if cell.measure() < 0.0 && -cell.measure() <= parent.bounds().round_off() * cell.boundary_size() {
            cell.fan.empty();
        }
    }

    /// The new vertices of a tiny or thin side lose their digits far from zero. They are worked out again
    /// from one of its own corners, so that its weights keep theirs.
    #[cold]
    fn measure_locally<const D: usize>(&self, parent: &Cell, chosen: &[u32], cell: &mut Cell) {
        let origin = cell.vertices::<D>()[0];
        let (mut all, mut own) = (scratch_list!(f64), scratch_list!(f64));
        all.extend(parent.vertices::<D>().iter().flat_map(|&x| sub(x, origin)));
        for terms in self.draft.lineage.blends() {
            let x = blend(all.as_chunks::<D>().0, terms);
            all.extend_from_slice(&x);
        }
        own.extend(chosen.iter().flat_map(|&vertex| all.as_chunks::<D>().0[vertex as usize]));
        let own = own.as_chunks().0;
        cell.fan.choose::<D>(own, &Bounds::around(own), origin, &cell.facets, true);
        cell.fan.apex = add(cell.fan.apex, fit(&origin));
    }
}
