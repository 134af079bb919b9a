//! Tiles long loops in one sweep from left to right, which clips each corner as soon as it can be seen past.
//!
//! Behind the sweep, what is left of the boundary turns right everywhere. So a corner that turns left is an ear,
//! and needs no search for others inside it.

use super::{Edge, Xy};
use crate::host::list::List;
use crate::host::scratch::scratch_list;
use crate::index::sort::CompactSort;
use crate::math::vector::turn;

const NONE: u32 = u32::MAX;

/// A corner of the part that is not yet tiled. Corners are numbered in the order of the sweep, and then come the
/// copies that a diagonal makes of its ends.
#[derive(Clone, Copy)]
struct Corner {
    rank: u32,
    /// The corner before and the corner after.
    beside: [u32; 2],
}

/// A stretch of the sweep line that is inside.
#[derive(Clone, Copy)]
struct Stretch {
    /// The ranks of the ends of the edge below it.
    floor: Edge,
    /// The last corner that it has passed.
    latest: u32,
}

struct Sweep<'a> {
    sorted: &'a [(Xy, u32)],
    corners: &'a mut List<Corner>,
    triangles: &'a mut List<[u32; 3]>,
    /// More than any tiling has. Where loops touch, the links may form a ring that clipping would go round for ever.
    too_many: usize,
}

/// Adds triangles whose boundary is the given one, which has the region on its left. Some may be inside out if loops
/// touch, or the sweep may return false.
pub fn tile(points: &[Xy], boundary: &[Edge], triangles: &mut List<[u32; 3]>) -> bool {
    let (mut sorted, mut ranks) = (scratch_list!((Xy, u32)), scratch_list!(u32));
    // Adding zero gives -0 the place of 0.
    sorted.extend(boundary.iter().map(|edge| (points[edge[0] as usize].map(|x| x + 0.0), edge[0])));
    sorted.quicksort_by(|(a, i), (b, j)| {
        a[0].total_cmp(&b[0]).then_with(|| a[1].total_cmp(&b[1]).then(i.cmp(j)))
    });
    ranks.resize(points.len(), NONE);
    sorted.iter().zip(0..).for_each(|(&(_, vertex), rank)| ranks[vertex as usize] = rank);
    let mut corners = scratch_list!(Corner);
    corners.extend((0..sorted.len() as u32).map(|rank| Corner { rank, beside: [NONE; 2] }));
    let too_many = triangles.len() + 3 * sorted.len() + 1;
    let mut sweep = Sweep { sorted: &sorted, corners: &mut corners, triangles, too_many };
    for [from, to] in boundary.iter().map(|edge| edge.map(|vertex| ranks[vertex as usize])) {
        if to == NONE || to == from {
            return false;
        }
        sweep.link(from, to);
    }
    sweep.corners.iter().all(|corner| !corner.beside.contains(&NONE)) && sweep.run().is_some()
}

impl Sweep<'_> {
    fn run(&mut self) -> Option<()> {
        let (mut stretches, mut n_untiled) = (scratch_list!(Stretch), self.sorted.len());
        let first_triangle = self.triangles.len();
        for own in 0..self.sorted.len() as u32 {
            let [before, after] = self.corners[own as usize].beside.map(|corner| self.rank(corner));
            let place = stretches.partition_point(|stretch| {
                stretch.floor[1] != own && self.turn([stretch.floor[0], stretch.floor[1], own]) > 0.0
            });
            let (is_convex, above) =
                (self.turn([before, own, after]) > 0.0, Stretch { floor: [own, after], latest: own });
            if before < own {
                *stretches.get_mut(place).filter(|stretch| stretch.floor[1] == own)? = above;
                let closes = after < own && is_convex;
                self.clip(own, 0, closes);
                if after < own {
                    let len = stretches.len();
                    stretches.copy_within(place + 1.., place);
                    stretches.truncate(len - 1);
                }
                if closes {
                    n_untiled = n_untiled.checked_sub(2)?;
                    continue;
                }
            }
            if after < own {
                stretches.get_mut(place.checked_sub(1)?)?.latest = own;
                self.clip(own, 1, false);
            } else if before > own {
                let mut latest = own;
                if !is_convex {
                    let below = stretches.get_mut(place.checked_sub(1)?)?;
                    latest = self.divide(own, std::mem::replace(&mut below.latest, own));
                    n_untiled += 2;
                }
                stretches.push(Stretch { latest, ..above });
                stretches[place..].rotate_right(1);
            }
        }
        (self.triangles.len() - first_triangle == n_untiled).then_some(())
    }

    /// Draws a diagonal from a corner that splits a stretch. Returns the corner's copy on the upper side.
    fn divide(&mut self, own: u32, target: u32) -> u32 {
        let (copy, [old, old_target]) =
            (self.corners.len() as u32, [own, target].map(|k| self.corners[k as usize]));
        self.corners.extend([old, old_target]);
        self.link(own, target);
        self.link(old_target.beside[0], copy + 1);
        self.link(copy + 1, copy);
        self.link(copy, old.beside[1]);
        self.clip(own, 1, false);
        self.clip(copy, 0, false);
        copy
    }

    /// Clips the ears behind the sweep on one side of a corner, or `all` corners there.
    fn clip(&mut self, own: u32, side: usize, all: bool) {
        while self.triangles.len() < self.too_many {
            let tip = self.corners[own as usize].beside[side];
            let far = self.corners[tip as usize].beside[side];
            let ear = if side == 0 { [far, tip, own] } else { [own, tip, far] };
            let ranks = ear.map(|corner| self.rank(corner));
            if self.rank(tip).max(self.rank(far)) >= self.rank(own) || !(all || self.turn(ranks) > 0.0) {
                return;
            }
            self.triangles.push(ranks.map(|rank| self.sorted[rank as usize].1));
            self.link(ear[0], ear[2]);
        }
    }

    fn link(&mut self, from: u32, to: u32) {
        self.corners[from as usize].beside[1] = to;
        self.corners[to as usize].beside[0] = from;
    }

    fn rank(&self, corner: u32) -> u32 {
        self.corners[corner as usize].rank
    }

    fn turn(&self, ranks: [u32; 3]) -> f64 {
        let [a, b, c] = ranks.map(|rank| self.sorted[rank as usize].0);
        turn(a, b, c)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sweep_gives_up_on_a_tangle_whose_links_form_a_ring() {
        let x = [1, 0, 0, 0, 2, 2, 0, 3, 3, 2, 2, 1];
        let y = [1, 2, 3, 1, 1, 3, 1, 0, 1, 3, 3, 2];
        let points: [Xy; 12] = std::array::from_fn(|k| [x[k], y[k]].map(f64::from));
        let boundary: [Edge; 12] = std::array::from_fn(|k| [k as u32, (k as u32 + 1) % 12]);
        assert!(!tile(&points, &boundary, &mut List::default()));
    }
}
