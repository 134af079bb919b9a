//! Makes each side of a cut into a cell of its own.

use super::course::{Course, Trend};
use super::simplex::share;
use super::{ABOVE, Cut, Sides};
use crate::host::list::List;
use crate::host::scratch::{scratch, scratch_list};
use crate::math::bounds::Bounds;
use crate::math::vector::{add, fit, sub};
use crate::region::Cell;
use crate::region::fan::{Fan, Noise};
use crate::region::lineage::blend;

/// A side whose measure the rounding of its coordinates could change by this share is measured again.
const DOUBTFUL: f64 = 2e-13;

/// A side with less than this share of its parent may be star-shaped, and yet have a fold in a face that its own
/// allowance does not cover.
const SLIVER: f64 = 0.01;

impl Cut {
    /// The sides as the caller gets them. Those that a fold may have spoilt take the parent's allowance.
    pub(super) fn hand_out(&self, parent: &Cell, mut sides: Sides) {
        self.fill_sides(parent, &mut sides);
        let mut allowance = None;
        for side in sides.into_iter().flatten() {
            side.inherited_allowance = parent.inherited_allowance;
            let is_sliver = !parent.fan.is_star && side.measure() < SLIVER * parent.measure();
            if side.measure() < 0.0 || !side.fan.is_star || is_sliver {
                side.inherit_allowance(*allowance.get_or_insert_with(|| parent.allowance()));
            }
        }
    }

    pub(super) fn fill_sides(&self, parent: &Cell, sides: &mut Sides) {
        for (side, cell) in sides.iter_mut().enumerate() {
            match cell {
                Some(cell) if parent.dim == 2 => self.fill_side::<2>(parent, side, cell),
                Some(cell) => self.fill_side::<3>(parent, side, cell),
                None => {}
            }
        }
    }

    /// Shares the parent's tiles between the sides of a flat cut.
    pub(super) fn share_tiles(&mut self, parent: &Cell, height: &Trend) {
        for tile in parent.tiles.corners.chunks(parent.dim + 1) {
            let corners = [0, 1, 2, parent.dim].map(|k| (tile[k], height.at(tile[k])));
            share(corners, parent.dim, &mut self.tiles);
        }
        (self.tiles_origin, self.has_tiles) = (fit(&parent.point(0)), true);
        self.has_rough_tiles = parent.tiles.are_rough;
    }

    fn fill_side<const D: usize>(&self, parent: &Cell, side: usize, cell: &mut Cell) {
        cell.restart(D, parent.n_parts + 1);
        cell.is_as_given = parent.is_as_given;
        cell.is_known_convex = parent.is_known_convex && self.is_flat;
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
        let doubt = cell.fan.choose::<D>(cell.coords.as_chunks().0, &bounds, [0.0; D], &cell.facets, true);
        // The fan sees rounding across its sectors' facets, but not along them.
        let is_narrow =
            (0..D).any(|axis| f64::EPSILON * bounds.reach()[axis] > DOUBTFUL * bounds.sides()[axis]);
        if (doubt > DOUBTFUL || is_narrow)
            && chosen.last().is_some_and(|&last| last as usize >= parent.coords.len() / D)
        {
            self.measure_locally::<D>(parent, chosen, cell);
        }
        if self.has_tiles && !chosen.is_empty() {
            let first = sub(fit(&cell.point(0)), self.tiles_origin);
            cell.tiles.corners.extend(self.tiles[side].iter().map(|&x| sub(x, first)));
            (cell.tiles.are_known, cell.tiles.are_rough) = (true, self.has_rough_tiles);
        } else if let Some(hub) = self.hub.filter(|_| !cell.fan.is_star) {
            sweep_from_hub(cell, &bounds, numbers[hub as usize]);
        }
        if (cell.measure() < 0.0 || !cell.fan.is_star) && self.is_rounding(parent, cell) {
            cell.fan.empty();
        }
    }

    /// Whether a side that its own fan cannot tile holds only spikes and fins, which rounding may turn inside out.
    #[cold]
    fn is_rounding(&self, parent: &Cell, side: &Cell) -> bool {
        let is_negative = side.measure() < 0.0;
        if self.has_tiles || (self.course == Course::Plane && !is_negative) {
            return is_negative;
        }
        let (shift, size) = (4.0 * parent.bounds().ulp(), side.measure().abs());
        // The sectors of a spike are far broader than it is. A needle's side may be as small, and yet count.
        let sectors = shift * side.bounds().extent().powi(side.dim as i32 - 1);
        let is_negligible = is_negative || parent.measure() == 0.0 || size <= DOUBTFUL * parent.measure();
        size <= shift * side.boundary_size() || (size <= sectors && is_negligible)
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

/// The hub of a saddle is the only star point of its sides, which a search may miss.
#[cold]
fn sweep_from_hub<const D: usize>(cell: &mut Cell, bounds: &Bounds<D>, hub: u32) {
    let (mut fan, vertices) = (scratch!(Fan), cell.vertices::<D>());
    fan.sweep(vertices, &cell.facets, vertices[hub as usize], Some(hub), &Noise::within(bounds));
    let lost: f64 = fan.jacobians.iter().map(|jacobian| -jacobian.min(0.0)).sum();
    if lost <= bounds.round_off() * cell.boundary_size() {
        fan.drop_negative(D);
        cell.fan.clone_from(&fan);
    }
}
