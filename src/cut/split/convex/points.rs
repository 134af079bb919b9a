//! The geometry of a convex cut: the heights of the vertices, the new points, and the measures of the sectors.

use std::hint::select_unpredictable;

use fearless_simd::{Simd, SimdBase, f64x4};

use super::plan::{FIRST_CROSSING, MOST_POINTS, SidePlan};
use super::rim::{Crossings, MOST_VERTICES, RUN};
use crate::cut::split::knife::{Knife, ON_PLANE, Plane};
use crate::host::lanes::{next_axis, row, row_cross, sum_of_axes};
use crate::math::vector::{
    Xyz, add, difference_of_products, dot, fit, greater, lesser, max_norm, quick_cross, sub,
};
use crate::region::Cell;
use crate::region::face::tiling::is_plain;
use crate::region::fan::{CLEARANCE, clear_jacobian};

/// The arithmetic of a crossing takes it off the plane by less than this share of the terms of the heights.
const STRAYING: f64 = 8.0 * f64::EPSILON;

type Row = [f64; 4];

/// The parent's vertices and the new ones.
#[repr(C, align(64))]
pub struct CutPoints {
    rounded: [Row; MOST_POINTS],
    /// Each is a vertex of the parent plus a step. A tiny or thin side keeps its digits in those.
    bases: [Row; MOST_POINTS],
    steps: [Row; MOST_POINTS],
    /// The vertices of the side in hand, relative to its first. Any byte is an index.
    local: [Row; 256],
    values: [f64; MOST_VERTICES],
    /// The largest coordinates.
    reach: Row,
    /// Whether a crossing can be off the plane by more than its own rounding. The general path then moves it.
    may_stray: bool,
    /// Each point's node in the lineage, and the blends of the new ones.
    nodes: [u32; MOST_POINTS],
    terms: [(u32, f64); 3 * RUN],
    n_crossings: usize,
}

impl Default for CutPoints {
    fn default() -> Self {
        let (rows, values, nodes, terms) = ([[0.0; 4]; _], [0.0; _], [0; _], [(0, 0.0); _]);
        Self {
            rounded: rows,
            bases: rows,
            steps: rows,
            local: [[0.0; 4]; _],
            values,
            reach: [0.0; 4],
            nodes,
            terms,
            n_crossings: 0,
            may_stray: false,
        }
    }
}

impl CutPoints {
    /// Returns the vertices that are above, if none is in the cut or within doubt of a plane.
    #[inline(always)]
    pub fn load<S: Simd, const D: usize>(&mut self, simd: S, parent: &Cell, knife: Knife) -> Option<u64> {
        let (mut reach, mut terms) = (f64x4::splat(simd, 0.0), f64x4::splat(simd, 0.0));
        let (mut above, mut least) = (0, f64::MAX);
        for (k, vertex) in parent.vertices::<D>().iter().enumerate().take(MOST_VERTICES) {
            let x = row(simd, vertex);
            let value = match knife {
                Knife::Values(values) => values[k],
                Knife::Plane(plane) => {
                    // With the roundings of the general path.
                    let products = (x - row(simd, &plane.point)) * row(simd, &plane.normal);
                    terms = terms.max(products.abs());
                    sum_of_axes(products)
                }
            };
            (self.rounded[k], self.bases[k], self.values[k]) = (x.to_array(), x.to_array(), value);
            self.nodes[k] = parent.lineage.node(k as u32);
            (reach, least) = (reach.max(x.abs()), lesser(least, value.abs()));
            above |= u64::from(value > 0.0) << k;
        }
        self.reach = reach.to_array();
        let Knife::Plane(plane) = knife else { return (least > 0.0).then_some(above) };
        // The rounding that a plane allows a vertex is least at the origin, and greatest at the reach.
        let (point, slopes) = (row(simd, &plane.point).abs(), row(simd, &plane.normal).abs() * ON_PLANE);
        self.may_stray = sum_of_axes(terms * STRAYING - slopes * point) > 0.0;
        (least > CLEARANCE * sum_of_axes(slopes * point.max(reach))).then_some(above)
    }

    /// Returns whether the rim is bent, unless that is in doubt.
    #[inline(always)]
    pub fn add_crossings<S: Simd, const D: usize>(
        &mut self,
        simd: S,
        parent: &Cell,
        knife: Knife,
        crossings: &Crossings,
    ) -> Option<bool> {
        let first_node = parent.n_nodes();
        self.n_crossings = crossings.len;
        for (k, ends) in crossings.ends.iter().enumerate().take(crossings.len) {
            let [below, above] = ends.map(|end| usize::from(end) % MOST_VERTICES);
            // As `zero_between` has it, but the signs are known.
            let (depth, height) = (-self.values[below], self.values[above]);
            let near = select_unpredictable(depth <= height, below, above);
            let (far, t) = ((below ^ above ^ near) % MOST_VERTICES, lesser(depth, height) / (depth + height));
            let base = f64x4::load_array(simd, self.rounded[near]);
            let step = (f64x4::load_array(simd, self.rounded[far]) - base) * t;
            self.set(FIRST_CROSSING + k, base, step, base + step, first_node + k as u32);
            (self.terms[2 * k], self.terms[2 * k + 1]) = ((self.nodes[near], 1.0 - t), (self.nodes[far], t));
        }
        // The general path welds the ends of a chord that has no length.
        if D == 2 && self.rounded[FIRST_CROSSING] == self.rounded[FIRST_CROSSING + 1] {
            return None;
        }
        if let Knife::Plane(plane) = knife {
            let added = &self.rounded[FIRST_CROSSING..][..crossings.len];
            return (!self.may_stray || are_on(plane, added)).then_some(false);
        }
        if D == 2 || crossings.len == 3 {
            return Some(false);
        }
        let order = &crossings.order[..crossings.len];
        let mut corners = [[0.0; 3]; RUN];
        for (corner, &k) in corners.iter_mut().zip(order) {
            *corner = fit(&self.rounded[FIRST_CROSSING + usize::from(k) % RUN]);
        }
        if is_clearly_bent(&corners[..order.len()], max_norm(self.reach)) {
            self.add_hub(simd, order, first_node);
            return Some(true);
        }
        is_convex_loop(&corners[..order.len()]).then_some(false)
    }

    #[inline(always)]
    fn set<S: Simd>(&mut self, point: usize, base: f64x4<S>, step: f64x4<S>, rounded: f64x4<S>, node: u32) {
        (self.bases[point], self.steps[point]) = (base.to_array(), step.to_array());
        (self.rounded[point], self.nodes[point]) = (rounded.to_array(), node);
    }

    /// The average of the crossings.
    #[inline(always)]
    fn add_hub<S: Simd>(&mut self, simd: S, order: &[u8], first_node: u32) {
        let (n, first) = (order.len(), FIRST_CROSSING + usize::from(order[0]) % RUN);
        let (base, origin) =
            (f64x4::load_array(simd, self.bases[first]), f64x4::load_array(simd, self.rounded[first]));
        let (weight, mut offset, mut step) =
            (1.0 / n as f64, f64x4::splat(simd, 0.0), f64x4::splat(simd, 0.0));
        for (k, &crossing) in order.iter().enumerate() {
            let point = FIRST_CROSSING + usize::from(crossing) % RUN;
            offset += (f64x4::load_array(simd, self.rounded[point]) - origin) * weight;
            step += self.relative(simd, point, base) * weight;
            self.terms[2 * n + k] = (self.nodes[point], weight);
        }
        self.set(FIRST_CROSSING + n, base, step, origin + offset, first_node + n as u32);
    }

    #[inline(always)]
    fn relative<S: Simd>(&self, simd: S, point: usize, origin: f64x4<S>) -> f64x4<S> {
        f64x4::load_array(simd, self.bases[point]) - origin + f64x4::load_array(simd, self.steps[point])
    }

    /// Gives a side its vertices, their lineage, and its facets.
    #[inline(always)]
    pub fn fill_boundary<S: Simd, const D: usize>(
        &mut self,
        simd: S,
        parent: &Cell,
        plan: SidePlan,
        cell: &mut Cell,
        is_bent: bool,
    ) {
        let [n_vertices, n_facets, n_corners, _] = plan.counts.map(usize::from);
        let origin = f64x4::load_array(simd, self.bases[usize::from(plan.points[0]) % MOST_POINTS]);
        cell.inherit_crossings(parent, &self.terms, self.n_crossings, is_bent);
        let point = |vertex: usize| usize::from(plan.points[vertex]) % MOST_POINTS;
        let mut vertex = 0;
        cell.coords.extend_by_blocks::<D>(
            D * n_vertices,
            #[inline(always)]
            |_| {
                self.local[vertex % 256] = self.relative(simd, point(vertex), origin).to_array();
                vertex += 1;
                fit(&self.rounded[point(vertex - 1)])
            },
        );
        cell.lineage.nodes.extend_by_blocks(n_vertices, |vertex| [self.nodes[point(vertex)]]);
        cell.facets.faces.extend_by_blocks::<8>(n_facets, |first| plan.facets[first..].as_chunks().0[0]);
        cell.facets.corners.extend_widened::<48>(plan.corners, n_corners);
    }

    /// Returns whether every sector is positive and clear of rounding.
    #[inline(always)]
    pub fn fill_fan<S: Simd, const D: usize>(&self, simd: S, plan: SidePlan, cell: &mut Cell) -> bool {
        let (fan, apex, n_sectors) = (&mut cell.fan, usize::from(plan.apex), usize::from(plan.counts[3]));
        let margins = f64x4::load_array(simd, self.reach) * (CLEARANCE * f64::EPSILON);
        let (sectors, mut total, mut is_clear) = (plan.sectors.as_chunks::<D>().0, 0.0, n_sectors > 0);
        let tip = f64x4::load_array(simd, self.local[apex]);
        fan.empty();
        fan.corners.extend_widened::<32>(plan.sectors, D * n_sectors);
        fan.jacobians.extend_by_blocks(
            n_sectors,
            #[inline(always)]
            |k| {
                let a = f64x4::load_array(simd, self.local[usize::from(sectors[k][0])]);
                let b = f64x4::load_array(simd, self.local[usize::from(sectors[k][1])]);
                let c = f64x4::load_array(simd, self.local[usize::from(sectors[k][D - 1])]);
                let (edge, spoke) = (b - a, a - tip);
                let (jacobian, least) = if D == 2 {
                    let slack = next_axis::<S, 2>(edge).abs() * margins;
                    (difference_of_products(edge[1], spoke[0], edge[0], spoke[1]), slack[0] + slack[1])
                } else {
                    let normal = row_cross(edge, c - a);
                    (sum_of_axes(normal * spoke), sum_of_axes(normal.abs() * margins))
                };
                (total, is_clear) = (total + jacobian, is_clear & (jacobian > least));
                [jacobian]
            },
        );
        fan.set_star::<D>(fit(&self.rounded[usize::from(plan.points[apex]) % MOST_POINTS]), total);
        is_clear
    }
}

#[inline(never)]
fn are_on(plane: &Plane, points: &[Row]) -> bool {
    points.iter().all(|x| plane.height(fit(x)) == 0.0)
}

/// Whether some corner leaves the loop's plane by far more than rounding.
#[inline(always)]
fn is_clearly_bent(corners: &[Xyz], reach: f64) -> bool {
    let spoke = |k: usize| sub(corners[k], corners[0]);
    let normal = (2..corners.len()).fold([0.0; 3], |sum, k| add(sum, quick_cross(spoke(k - 1), spoke(k))));
    let (height, extent) = (1..corners.len()).fold((0.0, 0.0), |(height, extent), k| {
        (greater(height, dot(normal, spoke(k)).abs()), greater(extent, max_norm(spoke(k))))
    });
    height > clear_jacobian::<3>(reach, extent)
}

#[inline(never)]
fn is_convex_loop(corners: &[Xyz]) -> bool {
    is_plain(corners, &std::array::from_fn::<_, RUN, _>(|k| k as u32)[..corners.len()])
}
