//! Proves a solid element tidy by signs alone, since its topology is known, and gives it its facets and its fan.
//!
//! Each test is that of the general path with a far wider margin. So whatever passes here would get the same
//! facets there, and whatever fails goes there.

use std::hint::select_unpredictable;

use fearless_simd::{Select, Simd, SimdBase, SimdFloat, SimdMask, f64x8, mask64x8, u8x16};

use super::layout::{FaceLayout, Lanes, OF_HEXAHEDRON, OF_PYRAMID, OF_TETRAHEDRON, OF_WEDGE};
use super::stencil::{MIDDLE, MOST_TRIANGLES, Stencil};
use crate::host::lanes::{self, Xyzs, difference, dot as dots, quick_cross};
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
fn close_convex(cell: &mut Cell, layout: &FaceLayout, is_mirrored: bool) {
    cell.facets.faces.extend_first(&layout.facets, layout.n_faces);
    cell.facets.corners.extend_first(&layout.facet_corners[usize::from(is_mirrored)], layout.n_facet_corners);
    cell.fan.empty();
    cell.fan.corners.extend_first(&layout.sectors, 3 * layout.n_sectors);
    (cell.is_as_given, cell.is_known_convex) = (false, true);
    cell.standard = Some(layout.standard + u8::from(is_mirrored));
}

/// Evaluates the expression with the layout of so many vertices as a constant, so that they are picked by shuffles.
macro_rules! with_layout {
    ($n_vertices:expr, $name:ident => $work:expr) => {
        with_layout!(@ $n_vertices, $name, $work, 5 OF_PYRAMID, 6 OF_WEDGE, _ OF_HEXAHEDRON)
    };
    (@ $n_vertices:expr, $name:ident, $work:expr, $($count:tt $layout:ident),+) => {
        match $n_vertices {
            $($count => {
                const $name: &FaceLayout = &$layout;
                $work
            })+
        }
    };
}

/// An element whose coordinates are in range, with a face in each lane.
pub struct FaceLanes<'a, S: Simd> {
    simd: S,
    layout: &'a FaceLayout,
    vertices: &'a [Xyz],
    /// The same with one in each lane. Spare lanes repeat the last.
    axes: Xyzs<S>,
    size: Size<3>,
    /// The corners of the faces.
    corners: [Xyzs<S>; 4],
    /// Twice the area vectors, as listed, and their largest entries.
    normals: Xyzs<S>,
    areas: f64x8<S>,
    /// The height of the second and the last corner above the others, times the normal's length.
    twists: f64x8<S>,
}

impl<'a, S: Simd> FaceLanes<'a, S> {
    #[inline(always)]
    pub fn within_limits(simd: S, vertices: &'a [Xyz]) -> Option<Self> {
        let (layout, (axes, corners)) =
            with_layout!(vertices.len(), LAYOUT => (LAYOUT, lay_out(simd, LAYOUT, vertices)));
        let spokes = lanes::minus(axes, vertices[0]);
        let size =
            Size::within_limits(lanes::max_norm(axes).reduce_max(), lanes::max_norm(spokes).reduce_max())?;
        let [a, b, c, d] = corners;
        let normals = quick_cross(difference(c, a), difference(d, b));
        let (areas, twists) = (lanes::max_norm(normals), dots(normals, difference(b, a)));
        Some(Self { simd, layout, vertices, axes, size, corners, normals, areas, twists })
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
        let is_mirrored = bits(depths.simd_lt(0.0)) >> self.layout.far_face & 1 == 1;
        let sign = if is_mirrored { -1.0 } else { 1.0 };
        let flat = bits(self.twists.abs().simd_le(self.areas * round_off(self.size.reach, self.size.extent)));
        if self.layout.quadrilaterals & !flat == 0 {
            return self.close_if_convex(cell, sign);
        }
        match self.warped_faces() {
            Some(warped) if warped != 0 => self.close_if_star(cell, warped, sign),
            _ => false,
        }
    }

    /// The faces are flat. They are those of the hull if each has all other vertices behind it.
    #[inline(always)]
    fn close_if_convex(&self, cell: &mut Cell, sign: f64) -> bool {
        let (layout, apex) = (self.layout, self.vertices[0]);
        let (clear, outward) = (self.size.clear_jacobian(), lanes::times(self.normals, sign));
        let mut highest = f64x8::splat(self.simd, f64::MIN);
        // The margin is far wider than what it costs to measure heights from zero.
        for (vertex, own) in self.vertices.iter().zip(&layout.own) {
            let mut height = f64x8::load_array(self.simd, own.0);
            for axis in 0..3 {
                height = outward[axis].mul_add(vertex[axis], height);
            }
            highest = highest.max(height);
        }
        let is_hull = layout.all & !bits((dots(outward, self.corners[0]) - highest).simd_gt(clear)) == 0;
        let [a, b, c] = with_layout!(self.vertices.len(), LAYOUT => {
            let corner = |k: usize| move |lane: usize| LAYOUT.sectors[3 * lane + k];
            [picked(self.axes, corner(0)), picked(self.axes, corner(1)), picked(self.axes, corner(2))]
        });
        let jacobians = dots(lanes::cross(difference(b, a), difference(c, a)), lanes::minus(a, apex));
        let is_clear = is_hull & (bits((jacobians * sign).simd_gt(clear)) == (1 << layout.n_sectors) - 1);
        if is_clear {
            close_convex(cell, layout, sign < 0.0);
            cell.fan.jacobians.extend_first(&jacobians.abs().to_array(), layout.n_sectors);
            cell.fan.set_star(apex, jacobians.abs().reduce_sum());
        }
        is_clear
    }

    /// Some faces are warped. The triangles are those of a [`Stencil`].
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
        // Each vertex has a byte, which is zero if it sees all.
        let hidden =
            |k: usize| u64::from_le_bytes(layout.places[k]) & u64::from_le_bytes([blind[k] as u8; 8]);
        let seeing = u8x16::from_fn(self.simd, |k| (hidden(0) | hidden(1)).to_le_bytes()[k % 8])
            .simd_eq(0)
            .to_bitmask();
        let mut vertex =
            Some(seeing.trailing_zeros() as usize).filter(|&vertex| vertex < self.vertices.len());
        let (stencil, mut jacobians) = (Stencil::of(layout, warped), [[0.0; WIDTH]; 4]);
        let (sweep, apex, total) = loop {
            let sweep = &stencil.sweeps[vertex.unwrap_or(MIDDLE)];
            let apex = if let Some(vertex) = vertex { self.vertices[vertex] } else { self.middle() };
            let spokes = lanes::times(lanes::minus(hubs, apex), sign);
            let (mut total, mut unclear) = (f64x8::splat(self.simd, 0.0), 0);
            for k in 0..4 {
                let (jacobian, swept) = (dots(normals[k], spokes), sweep.swept[k]);
                unclear |= Lanes::from(swept) & !bits(jacobian.simd_gt(clear));
                total = mask64x8::from_bitmask(self.simd, swept.into()).select(total + jacobian, total);
                jacobian.store_array(&mut jacobians[k]);
            }
            if unclear == 0 {
                break (sweep, apex, total.reduce_sum());
            }
            if vertex.take().is_none() {
                return false;
            }
        };
        add_hubs(cell, layout, warped, &[hubs[0].to_array(), hubs[1].to_array(), hubs[2].to_array()], orders);
        let corners = &stencil.corners[usize::from(sign < 0.0)];
        cell.facets.faces.extend_first(&stencil.facets, stencil.n_facets);
        cell.facets.corners.extend_widened::<{ 3 * MOST_TRIANGLES }>(corners, stencil.n_corners);
        cell.fan.empty();
        cell.fan.corners.extend_widened::<{ 3 * MOST_TRIANGLES }>(&sweep.corners, 3 * sweep.n_sectors);
        let jacobian = |k: usize| jacobians.as_flattened()[usize::from(sweep.places[k]) % (4 * WIDTH)];
        cell.fan.jacobians.extend_by_blocks(sweep.n_sectors, |k| [jacobian(k), jacobian(k + 1)]);
        cell.fan.set_star(apex, total);
        cell.is_as_given = false;
        true
    }

    /// Spare lanes count the last vertex again, which does no harm.
    #[inline(always)]
    fn middle(&self) -> Xyz {
        let spokes = lanes::minus(self.axes, self.vertices[0]);
        let steps = [spokes[0].reduce_sum(), spokes[1].reduce_sum(), spokes[2].reduce_sum()];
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

/// Adds the hubs of the warped faces to the cell's vertices. `orders` are those of [`FaceLanes::averages`].
#[inline(always)]
fn add_hubs(
    cell: &mut Cell,
    layout: &FaceLayout,
    warped: Lanes,
    hubs: &[[f64; WIDTH]; 3],
    orders: [Lanes; 3],
) {
    let (n_hubs, mut rest) = (warped.count_ones() as usize, [warped; 2]);
    let mut next_lane = |pass: usize| {
        let lane = rest[pass].trailing_zeros() as usize % WIDTH;
        rest[pass] &= rest[pass] - 1;
        lane
    };
    cell.coords.extend_by_blocks(3 * n_hubs, |_| {
        let lane = next_lane(0);
        [hubs[0][lane], hubs[1][lane], hubs[2][lane]]
    });
    cell.lineage.add_averages(n_hubs, || {
        let lane = next_lane(1);
        let [even, odd, shift] = orders.map(|set| (set >> lane & 1) as usize);
        let first = select_unpredictable(shift == 1, 1 + 2 * odd, 2 * even);
        let next = first ^ (2 * even) ^ (1 + 2 * odd);
        [first, next, first ^ 2, next ^ 2].map(|k| layout.rings[lane][k % 4])
    });
}

/// The vertices, with one in each lane; and the corners, with a face in each.
#[inline(always)]
fn lay_out<S: Simd>(simd: S, layout: &FaceLayout, vertices: &[Xyz]) -> (Xyzs<S>, [Xyzs<S>; 4]) {
    let (vertices, mut axes) = (&vertices[..layout.n_vertices], [f64x8::splat(simd, 0.0); 3]);
    for axis in 0..3 {
        // Without the sum, the compiler would fetch each corner by itself.
        axes[axis] = f64x8::load_array(simd, vector(|k| vertices[k.min(vertices.len() - 1)][axis])) + 0.0;
    }
    let mut corners = [axes; 4];
    for k in 0..4 {
        corners[k] = picked(axes, |lane| layout.rings[lane][k]);
    }
    (axes, corners)
}

#[inline(always)]
fn picked<S: Simd>(axes: Xyzs<S>, vertex: impl Fn(usize) -> u32) -> Xyzs<S> {
    let mut picked = axes;
    for axis in 0..3 {
        picked[axis] = f64x8::load_array(axes[0].simd, vector(|lane| axes[axis][vertex(lane) as usize]));
    }
    picked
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
