//! Proves a solid element tidy by signs alone, since its topology is known, and gives it its facets and its fan.
//!
//! Each test is that of the general path with a far wider margin. So whatever passes here would get the same
//! facets there, and whatever fails goes there.

use std::hint::select_unpredictable;

use fearless_simd::{Select, Simd, SimdBase, SimdFloat, SimdMask, f64x8, mask64x8};

use super::layout::{Lanes, Layout, MOST_FACES, OF_HEXAHEDRON, OF_PYRAMID, OF_TETRAHEDRON, OF_WEDGE};
use super::shapes::MOST_CORNERS;
use crate::host::lanes::{self, Xyzs, difference, dot as dots, quick_cross};
use crate::index::loops::Face;
use crate::input::tidy::Size;
use crate::math::bounds::round_off;
use crate::math::vector::{Xyz, add_scaled, cross, dot, greater, max_norm, sub, vector};
use crate::math::wide::WIDTH;
use crate::region::Cell;

/// A face that leaves its plane by this many round-offs is warped by any way of measuring it.
const WARPED: f64 = 16.0;

/// Each half of a quadrilateral's shadow, across either diagonal, holds at most this share more than half of it.
const MOST_LOPSIDED: f64 = 0.999;

/// The halves' area vectors differ by at most so many times their sum, or the face is too folded to cast a shadow.
const MOST_FOLDED: f64 = 3.0;

/// As a share of the extent. A shallower valley would leave slivers of sectors, whose points hug the face.
const DEEP_VALLEY: f64 = 1e-4;

/// The cell has only its vertices so far, of which `corners` is a copy. Returns false, and leaves the cell alone,
/// unless they are in range and clearly not coplanar.
#[inline(always)]
pub fn close_if_tetrahedron(cell: &mut Cell, corners: &[Xyz]) -> bool {
    let [apex, a, b, c] = corners.as_chunks().0[0];
    let extent = greater(max_norm(sub(a, apex)), greater(max_norm(sub(b, apex)), max_norm(sub(c, apex))));
    let jacobian = dot(cross(sub(b, a), sub(c, a)), sub(a, apex));
    let size = Size::<3>::within_limits(max_norm(apex) + extent, extent);
    let is_clear = size.is_some_and(|size| jacobian.abs() > size.clear_jacobian());
    if is_clear {
        close_convex(cell, &OF_TETRAHEDRON, jacobian < 0.0);
        cell.fan.jacobians.push(jacobian.abs());
        cell.fan.set_star(apex, jacobian.abs());
    }
    is_clear
}

#[inline(always)]
fn close_convex(cell: &mut Cell, layout: &Layout, is_mirrored: bool) {
    cell.facets.faces.extend_first(&layout.facets, layout.n_faces);
    cell.facets.corners.extend_first(&layout.facet_corners[usize::from(is_mirrored)], layout.n_facet_corners);
    cell.fan.empty();
    cell.fan.corners.extend_first(&layout.sectors, 3 * layout.n_sectors);
    (cell.is_as_given, cell.is_known_convex) = (false, true);
    cell.standard = Some(layout.standard + u8::from(is_mirrored));
}

/// An element whose coordinates are in range, with a face in each lane.
pub struct Solid<'a, S: Simd> {
    simd: S,
    layout: &'a Layout,
    vertices: &'a [Xyz],
    /// From the first vertex to each.
    spokes: Xyzs<S>,
    size: Size<3>,
    /// The corners of the faces.
    corners: [Xyzs<S>; 4],
    /// Twice the area vectors, as listed, and their largest entries.
    normals: Xyzs<S>,
    areas: f64x8<S>,
    /// The height of the second and the last corner above the others, times the normal's length.
    twists: f64x8<S>,
}

impl<'a, S: Simd> Solid<'a, S> {
    #[inline(always)]
    pub fn within_limits(simd: S, vertices: &'a [Xyz]) -> Option<Self> {
        // With the layout as a constant, the corners come by shuffles.
        let (layout, (axes, corners)) = match vertices.len() {
            5 => (&OF_PYRAMID, lay_out(simd, &OF_PYRAMID, &vertices[..5])),
            6 => (&OF_WEDGE, lay_out(simd, &OF_WEDGE, &vertices[..6])),
            _ => (&OF_HEXAHEDRON, lay_out(simd, &OF_HEXAHEDRON, &vertices[..8])),
        };
        let spokes = lanes::minus(axes, vertices[0]);
        let size =
            Size::within_limits(lanes::max_norm(axes).reduce_max(), lanes::max_norm(spokes).reduce_max())?;
        let [a, b, c, d] = corners;
        let normals = quick_cross(difference(c, a), difference(d, b));
        let (areas, twists) = (lanes::max_norm(normals), dots(normals, difference(b, a)));
        Some(Self { simd, layout, vertices, spokes, size, corners, normals, areas, twists })
    }

    /// The faces that are warped, if the others are flat and each quadrilateral's shadow is convex. The general path
    /// accepts any such element.
    #[inline(always)]
    pub fn warped_faces(&self) -> Option<Lanes> {
        let (Size { reach, extent }, [a, b, c, d], normals) = (self.size, self.corners, self.normals);
        let (square, mut is_convex) =
            (dots(normals, normals), (self.areas * extent).simd_gt(self.size.clear_jacobian()));
        let twist = lanes::sum(difference(a, b), difference(c, d));
        for diagonal in [difference(c, a), difference(d, b)] {
            // The difference between the area vectors of the halves that the diagonal parts.
            let excess = quick_cross(twist, diagonal);
            is_convex &= dots(excess, normals).abs().simd_lt(square * MOST_LOPSIDED);
            is_convex &= dots(excess, excess).simd_lt(square * (MOST_FOLDED * MOST_FOLDED));
        }
        let own_reach = lanes::max_norm(a).max(lanes::max_norm(difference(c, a)));
        let flat = bits(self.twists.abs().simd_le(self.areas * own_reach * (4.0 * f64::EPSILON)));
        let warped = bits(self.twists.abs().simd_gt(self.areas * (WARPED * 4.0 * f64::EPSILON * reach)));
        let is_sound = self.layout.quadrilaterals & !(bits(is_convex) & (flat | warped)) == 0;
        // A pyramid's tip is in no quadrilateral.
        let is_finite = bits(square.simd_le(f64::MAX)) & self.layout.all == self.layout.all;
        (is_sound & is_finite).then_some(warped & self.layout.quadrilaterals)
    }

    /// The cell has only its vertices so far. Returns false, and leaves it alone, unless it is proved tidy.
    #[inline(always)]
    pub fn close(&self, cell: &mut Cell) -> bool {
        // A wrong guess at the handedness fails the tests that follow.
        let depths = dots(self.normals, lanes::minus(self.corners[0], self.vertices[0]));
        let is_mirrored = bits(depths.simd_lt(0.0)) >> (self.layout.sector_places[0] % WIDTH) & 1 == 1;
        let sign = if is_mirrored { -1.0 } else { 1.0 };
        let flat = bits(self.twists.abs().simd_le(self.areas * round_off(self.size.reach, self.size.extent)));
        if self.layout.quadrilaterals & !flat == 0 {
            return self.close_if_convex(cell, depths, sign);
        }
        match self.warped_faces() {
            Some(warped) if warped != 0 => self.close_if_star(cell, warped, sign),
            _ => false,
        }
    }

    /// The faces are flat. They are those of the hull if each has all other vertices behind it.
    #[inline(always)]
    fn close_if_convex(&self, cell: &mut Cell, depths: f64x8<S>, sign: f64) -> bool {
        let (layout, apex, [a, b, c, d]) = (self.layout, self.vertices[0], self.corners);
        let (clear, outward) = (self.size.clear_jacobian(), lanes::times(self.normals, sign));
        let mut highest = f64x8::splat(self.simd, f64::MIN);
        for vertex in 0..MOST_CORNERS {
            let mut height = f64x8::load_array(self.simd, layout.own[vertex].0);
            for axis in 0..3 {
                height = outward[axis].mul_add(self.spokes[axis][vertex], height);
            }
            highest = highest.max(height);
        }
        let mut unclear = layout.all & !bits((depths * sign - highest).simd_gt(clear));
        let (spoke, diagonal) = (lanes::times(lanes::minus(a, apex), sign), difference(c, a));
        let (mut halves, mut total) = ([[0.0; WIDTH]; 2], f64x8::splat(self.simd, 0.0));
        for (k, [from, to]) in
            [[difference(b, a), diagonal], [diagonal, difference(d, a)]].into_iter().enumerate()
        {
            let jacobians = dots(lanes::cross(from, to), spoke);
            unclear |= layout.swept[k] & !bits(jacobians.simd_gt(clear));
            total =
                mask64x8::from_bitmask(self.simd, layout.swept[k].into()).select(total + jacobians, total);
            jacobians.store_array(&mut halves[k]);
        }
        let is_clear = unclear == 0;
        if is_clear {
            close_convex(cell, layout, sign < 0.0);
            let jacobian = |k: usize| halves.as_flattened()[layout.sector_places[k] % (2 * WIDTH)];
            cell.fan.jacobians.extend_by_blocks::<MOST_FACES>(layout.n_sectors, |_| vector(jacobian));
            cell.fan.set_star(apex, total.reduce_sum());
        }
        is_clear
    }

    /// Some faces are warped. Every face is four triangles from a hub, which for a flat one is its first corner.
    #[inline(always)]
    fn close_if_star(&self, cell: &mut Cell, warped: Lanes, sign: f64) -> bool {
        let (layout, clear, (averages, orders)) = (self.layout, self.size.clear_jacobian(), self.averages());
        let hubs = lanes::select(mask64x8::from_bitmask(self.simd, warped.into()), averages, self.corners[0]);
        let mut normals = self.corners;
        for k in 0..4 {
            let [from, to] = [difference(self.corners[k], hubs), difference(self.corners[(k + 1) % 4], hubs)];
            normals[k] = lanes::cross(from, to);
        }
        // A vertex needs fewer sectors than the middle. It sees a warped face of its own from the ends of the valley.
        let (heights, deep) = (self.twists * sign, self.areas * (DEEP_VALLEY * self.size.extent));
        let blind = [warped & !bits(heights.simd_gt(deep)), warped & !bits(heights.simd_lt(-deep))];
        let sees = |[a, b, c, d]: &[Lanes; 4]| (a | c) & blind[0] | (b | d) & blind[1] == 0;
        let mut vertex = layout.places[..self.vertices.len()].iter().position(sees);
        let (mut jacobians, mut swept) = ([[0.0; WIDTH]; 4], [0; 4]);
        let (apex, total) = loop {
            let (apex, places) = match vertex {
                Some(vertex) => (self.vertices[vertex], layout.places[vertex]),
                None => (self.middle(), [0; 4]),
            };
            let unseen = (places[0] | places[1] | places[2] | places[3]) & !warped;
            let (spokes, mut total, mut unclear) =
                (lanes::minus(hubs, apex), f64x8::splat(self.simd, 0.0), 0);
            for (k, triangles) in [warped, layout.all, layout.quadrilaterals, warped].into_iter().enumerate()
            {
                let jacobian = dots(normals[k], spokes) * sign;
                swept[k] = triangles & !(unseen | places[k] | places[(k + 1) % 4]);
                unclear |= swept[k] & !bits(jacobian.simd_gt(clear));
                total = mask64x8::from_bitmask(self.simd, swept[k].into()).select(total + jacobian, total);
                jacobian.store_array(&mut jacobians[k]);
            }
            if unclear == 0 {
                break (apex, total.reduce_sum());
            }
            if vertex.take().is_none() {
                return false;
            }
        };
        let hubs = [hubs[0].to_array(), hubs[1].to_array(), hubs[2].to_array()];
        Star { warped, is_mirrored: sign < 0.0, hubs, orders, swept, jacobians }.fill(layout, cell);
        cell.fan.set_star(apex, total);
        true
    }

    /// Spare lanes count the last vertex again, which does no harm.
    #[inline(always)]
    fn middle(&self) -> Xyz {
        let steps = [self.spokes[0].reduce_sum(), self.spokes[1].reduce_sum(), self.spokes[2].reduce_sum()];
        add_scaled(self.vertices[0], 1.0 / WIDTH as f64, steps)
    }

    /// The average of each face's corners. They are added in the order of their coordinates, as in the general path, so
    /// that both cells of a face get the same bits. That order is told by the lanes in which the third corner is
    /// before the first, the last before the second, and one of those two before all.
    #[inline(always)]
    fn averages(&self) -> (Xyzs<S>, [Lanes; 3]) {
        let [a, b, c, d] = self.corners;
        let (turns_even, turns_odd) = (precedes(c, a), precedes(d, b));
        let (even, odd) = (swapped(turns_even, [a, c]), swapped(turns_odd, [b, d]));
        let starts_odd = precedes(odd[0], even[0]);
        let ([first, next], [opposite, last]) =
            (swapped(starts_odd, [even[0], odd[0]]), swapped(starts_odd, [even[1], odd[1]]));
        let steps = lanes::sum(
            lanes::sum(difference(next, first), difference(opposite, first)),
            difference(last, first),
        );
        (lanes::sum(first, lanes::times(steps, 0.25)), [bits(turns_even), bits(turns_odd), bits(starts_odd)])
    }
}

/// An element with warped faces that is proved star-shaped.
struct Star {
    warped: Lanes,
    is_mirrored: bool,
    hubs: [[f64; WIDTH]; 3],
    orders: [Lanes; 3],
    /// The faces whose triangle k has a sector, and its Jacobian.
    swept: [Lanes; 4],
    jacobians: [[f64; WIDTH]; 4],
}

impl Star {
    #[inline(always)]
    fn fill(&self, layout: &Layout, cell: &mut Cell) {
        let (hand, mut next_hub) = (usize::from(self.is_mirrored), (cell.coords.len() / 3) as u32);
        let (swept, orders) = (u32::from_le_bytes(self.swept.map(|set| set as u8)), self.orders);
        cell.fan.empty();
        for lane in 0..layout.n_faces.min(MOST_FACES) {
            let (ring, triangles, part) = (&layout.rings[lane], &layout.triangles[lane], lane as u32);
            let (start, is_warped) = (cell.facets.corners.len() as u32, self.warped >> lane & 1 == 1);
            let hub = if is_warped { next_hub } else { ring[0] };
            let from_hub = |corners: &[u32]| {
                let mut block: [u32; 12] = corners.as_chunks().0[0];
                (0..12).for_each(|k| block[k] |= if k % 3 == 0 { hub } else { 0 });
                block
            };
            if is_warped {
                let [even, odd, shift] = orders.map(|set| (set >> lane & 1) as usize);
                let first = select_unpredictable(shift == 1, 1 + 2 * odd, 2 * even);
                let next = first ^ (2 * even) ^ (1 + 2 * odd);
                cell.lineage.push_blend(|| [first, next, first ^ 2, next ^ 2].map(|k| (ring[k % 4], 0.25)));
                cell.coords.push_block(|| [self.hubs[0][lane], self.hubs[1][lane], self.hubs[2][lane]]);
                cell.facets.corners.push_block(|| from_hub(&triangles[hand]));
                let facet = |k: u32| Face { start: start + 3 * k, end: start + 3 * k + 3, part, flat: false };
                cell.facets.faces.push_block(|| [facet(0), facet(1), facet(2), facet(3)]);
                next_hub += 1;
            } else {
                let len = layout.facets[lane].end - layout.facets[lane].start;
                let turned = [ring[0], ring[len as usize - 1], ring[len as usize - 2], ring[1]];
                cell.facets.corners.extend_first(if self.is_mirrored { &turned } else { ring }, len as usize);
                cell.facets.faces.push(Face { start, end: start + len, part, flat: true });
            }
            // The triangles that have sectors follow each other round the face. Each has a byte here.
            let own = swept >> lane & 0x0101_0101;
            let (first, count) =
                ((own & !own.rotate_left(8)).trailing_zeros() as usize / 8 % 4, own.count_ones() as usize);
            cell.fan.corners.extend_first(&from_hub(&triangles[0][3 * first..]), 3 * count);
            cell.fan.jacobians.extend_first::<4>(&vector(|k| self.jacobians[(first + k) % 4][lane]), count);
        }
        cell.is_as_given = false;
    }
}

/// The vertices, with one in each lane; and the corners, with a face in each.
#[inline(always)]
fn lay_out<S: Simd>(simd: S, layout: &Layout, vertices: &[Xyz]) -> (Xyzs<S>, [Xyzs<S>; 4]) {
    let mut axes = [f64x8::splat(simd, 0.0); 3];
    let mut corners = [axes; 4];
    for axis in 0..3 {
        // Without the sum, the compiler would fetch each corner by itself.
        axes[axis] = f64x8::load_array(simd, vector(|k| vertices[k.min(vertices.len() - 1)][axis])) + 0.0;
        for k in 0..4 {
            corners[k][axis] =
                f64x8::load_array(simd, vector(|lane| axes[axis][layout.rings[lane][k] as usize]));
        }
    }
    (axes, corners)
}

#[inline(always)]
fn bits<S: Simd>(mask: mask64x8<S>) -> Lanes {
    mask.to_bitmask() as Lanes
}

/// In the order of the first coordinate, then of the second, and then of the third.
#[inline(always)]
fn precedes<S: Simd>(a: Xyzs<S>, b: Xyzs<S>) -> mask64x8<S> {
    let later = a[1].simd_lt(b[1]) | a[1].simd_eq(b[1]) & a[2].simd_lt(b[2]);
    a[0].simd_lt(b[0]) | a[0].simd_eq(b[0]) & later
}

#[inline(always)]
fn swapped<S: Simd>(mask: mask64x8<S>, [a, b]: [Xyzs<S>; 2]) -> [Xyzs<S>; 2] {
    [lanes::select(mask, b, a), lanes::select(mask, a, b)]
}
