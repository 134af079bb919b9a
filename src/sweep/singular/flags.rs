//! Divides a flat region into simplices on which every coordinate runs away from the singular set.
//!
//! A cell is swept from its point nearest the set, each facet from its own nearest point, and so on down to the
//! vertices. Such a chain of points is a flag. For a line or a plane, each sector is first cut into columns along
//! the set, and their shadow is treated as for a point.

use super::emitter::{Frame, Wall};
use super::nearest::{self, Shares};
use crate::base::error::{Result, ensure};
use crate::base::limits::MAX_DIM;
use crate::base::linear::cofactors;
use crate::base::list::List;
use crate::base::loops::edges;
use crate::base::scratch::{Scratch, scratch, scratch_list};
use crate::base::simd::with_dim;
use crate::base::vector::{Bounds, Point, add_scaled, average, cross, dot, fit, norm, scale, sub, unit};
use crate::region::fan::Fan;
use crate::region::{Cell, facet_normal};
use crate::sweep::positive;

/// What varies linearly over a simplex.
#[derive(Clone, Copy, Default)]
pub struct Vertex {
    /// The place in the frame; under a column, that of its foot.
    pub x: Point,
    /// The offset from the set.
    pub y: Point,
    /// The heights of the columns that stand here, in units of their steps.
    pub heights: Point,
}

impl Vertex {
    #[inline(always)]
    pub fn plus(&self, factor: f64, step: &Self) -> Self {
        let sum = |a: Point, b: Point| add_scaled(a, factor, b);
        Self { x: sum(self.x, step.x), y: sum(self.y, step.y), heights: sum(self.heights, step.heights) }
    }

    fn combine(vertices: &[Self], shares: &Shares) -> Self {
        let field =
            |get: fn(&Self) -> Point| nearest::combine(&gather(vertices, get)[..vertices.len()], shares);
        Self {
            x: field(|vertex| vertex.x),
            y: field(|vertex| vertex.y),
            heights: field(|vertex| vertex.heights),
        }
    }
}

fn gather(vertices: &[Vertex], get: fn(&Vertex) -> Point) -> [Point; MAX_DIM + 1] {
    std::array::from_fn(|k| vertices.get(k).map(get).unwrap_or_default())
}

/// The points a_0 + ρ (a_1 - a_0 + η (a_2 - a_1 + ...)), and the columns that stand on them.
pub struct Flag<'a> {
    /// Each is at least as far from the set as the one before. Only the first can be on it.
    pub chain: &'a [Vertex],
    /// The step of each column. The last stands on the flag itself, and each earlier one on the next.
    pub columns: &'a [Vertex],
    pub jacobian: f64,
    /// The planes of the convex piece that holds the flag, if it is a solid, and a point well inside.
    pub walls: &'a [Wall],
    pub refuge: Point,
}

impl Flag<'_> {
    pub fn touches(&self) -> bool {
        self.chain[0].y == Point::default()
    }
}

#[derive(Default)]
struct Stacks {
    chain: List<Vertex>,
    columns: List<Vertex>,
    walls: List<Wall>,
}

pub struct Flags<'a> {
    frame: &'a Frame<'a>,
    /// A flag with less than this share of its simplex is left out, unless it is close to the set.
    negligible: f64,
    visit: &'a mut dyn FnMut(&Flag) -> Result,
    stacks: Scratch<Stacks>,
    refuge: Point,
}

impl<'a> Flags<'a> {
    pub fn new(frame: &'a Frame, tolerance: f64, visit: &'a mut dyn FnMut(&Flag) -> Result) -> Self {
        let mut stacks = scratch!(Stacks);
        stacks.chain.clear();
        stacks.columns.clear();
        Self { frame, negligible: 1e-3 * tolerance, visit, stacks, refuge: Point::default() }
    }

    fn vertex(&self, x: &[f64]) -> Vertex {
        let x = sub(fit(x), self.frame.origin);
        Vertex { x, y: self.frame.set.across(&x), heights: Point::default() }
    }

    /// The flags have positive weights if the cell allows it, and must have if `positive`.
    pub fn of_cell(&mut self, cell: &Cell, positive: bool) -> Result {
        let is_point = self.frame.set.is_point();
        if is_point && cell.measure() > 0.0 && self.try_cones(cell, cell.is_convex())? {
            Ok(())
        } else if is_point && positive && cell.dim > 1 && cell.dim <= 3 && cell.measure() > 0.0 {
            cell.for_each_convex_piece(&mut |piece| {
                // A grazing cut can leave a piece with folded facets, which only its fan accounts for.
                let is_swept = piece.is_convex() && self.try_cones(piece, true)?;
                if is_swept { Ok(()) } else { self.of_fan(piece, &piece.fan) }
            })
        } else if positive {
            positive::for_each_star(cell, &mut |star| self.of_fan(star, &star.fan))
        } else {
            self.of_fan(cell, &cell.fan)
        }
    }

    /// The flags of each sector, with its sign.
    pub fn of_fan(&mut self, cell: &Cell, fan: &Fan) -> Result {
        let (dim, mut corners) = (cell.dim, [self.vertex(&fan.apex); MAX_DIM + 1]);
        for (sector, &jacobian) in fan.corners.chunks(dim).zip(&fan.jacobians) {
            (0..dim)
                .for_each(|k| corners[k + 1] = self.vertex(&cell.coords[sector[k] as usize * dim..][..dim]));
            let points = &gather(&corners, |vertex| vertex.x)[..=dim];
            self.refuge = average(points.iter().copied());
            self.stacks.walls.refill((0..=dim).map(|omitted| {
                let (first, mut rows) = (points[usize::from(omitted == 0)], [Point::default(); MAX_DIM]);
                let others = (0..=dim).filter(|&k| k != omitted).skip(1);
                rows.iter_mut().zip(others).for_each(|(row, k)| *row = sub(points[k], first));
                let normal = unit(cofactors(&mut rows[..dim - 1]));
                let normal = scale(normal, dot(normal, sub(first, points[omitted])).signum());
                (normal, dot(normal, first))
            }));
            self.collapse(&corners[..=dim], jacobian)?;
        }
        Ok(())
    }

    /// The flags of a simplex of the boundary.
    pub fn of_facet(&mut self, points: &[Point], jacobian: f64) -> Result {
        let mut corners = [Vertex::default(); MAX_DIM];
        corners.iter_mut().zip(points).for_each(|(corner, point)| *corner = self.vertex(point));
        self.refuge = average(corners[..points.len()].iter().map(|corner| corner.x));
        self.stacks.walls.clear();
        self.collapse(&corners[..points.len()], jacobian)
    }

    /// Sweeps whole facets, if the source is a star point or else the cell is convex. Returns whether it did.
    fn try_cones(&mut self, cell: &Cell, is_convex: bool) -> Result<bool> {
        let (dim, snap) = (cell.dim, self.frame.snap);
        let mut points = scratch_list!(Point);
        points.extend(cell.coords.chunks(dim).map(|x| sub(fit(x), self.frame.origin)));
        let extent = Bounds::of(points.iter().copied()).extent();
        // For each facet: its unit normal, its area, its nearest point, and how well its plane is known.
        let (mut facets, mut face) = (scratch_list!((Point, f64, Point, f64)), scratch_list!(Point));
        for (_, corners) in cell.facets.iter() {
            let normal: Point = with_dim!(dim, D => fit(&facet_normal::<D>(cell.vertices(), corners)));
            face.refill(corners.iter().map(|&corner| points[corner as usize]));
            let (area, size) = (norm(normal), Bounds::of(face.iter().copied()).extent());
            let tilt = if dim > 2 { f64::EPSILON * size.powi(dim as i32 - 1) * extent / area } else { 0.0 };
            let near = if dim == 3 {
                nearest::on_polygon(&face, unit(normal))
            } else {
                nearest::combine(&face, &nearest::on_simplex(&face))
            };
            facets.push((unit(normal), area, near, if area > 0.0 { snap + tilt } else { f64::INFINITY }));
        }
        // Far from zero the corners are coarser, and the plane of a sliver can point anywhere.
        let coarseness = 1.0 + 0.25 * snap / (f64::EPSILON * extent);
        let doubt = |margin: f64| snap + (margin - snap) * coarseness;
        let is_outside = facets.iter().any(|&(normal, _, near, margin)| dot(normal, near) < -doubt(margin));
        let has_sliver = facets.iter().any(|facet| facet.1 > 0.0 && doubt(facet.3) > 1e9 * snap);
        if (is_outside && !is_convex) || has_sliver {
            return Ok(false);
        }
        let closest = facets
            .iter()
            .filter(|facet| facet.1 > 0.0)
            .map(|facet| facet.2)
            .min_by(|a, b| dot(*a, *a).total_cmp(&dot(*b, *b)));
        let apex = closest.filter(|&near| is_outside && norm(near) > snap).unwrap_or_default();

        // The planes of a cell that is not convex pass through it, so they cannot serve as walls.
        let inner = if is_convex { None } else { cell.inner_star_point() };
        self.refuge = sub(inner.unwrap_or_else(|| cell.centroid()), self.frame.origin);
        let sound = facets.iter().filter(|facet| is_convex && doubt(facet.3) <= 64.0 * snap);
        self.stacks.walls.refill(sound.map(|&(normal, _, near, _)| (normal, dot(normal, near))));
        self.stacks.chain.assign(&[Vertex { x: apex, y: apex, heights: Point::default() }]);
        for (&(normal, area, near, margin), (_, corners)) in facets.iter().zip(cell.facets.iter()) {
            let height = dot(normal, sub(near, apex));
            if height <= margin {
                continue;
            }
            let vertex = |x: Point| Vertex { x, y: x, heights: Point::default() };
            if corners.len() == dim {
                let mut simplex = [Vertex::default(); MAX_DIM];
                simplex
                    .iter_mut()
                    .zip(corners)
                    .for_each(|(own, &corner)| *own = vertex(points[corner as usize]));
                self.descend(&simplex[..dim], height * area)?;
                continue;
            }
            self.stacks.chain.push(vertex(near));
            for [a, b] in edges(corners).map(|edge| edge.map(|corner| points[corner as usize])) {
                let own = dot(cross(fit(&sub(a, near)), fit(&sub(b, a))), fit(&normal));
                if own
                    > (2.0 * f64::EPSILON * extent).max(self.negligible * norm(near).min(area / extent))
                        * norm(sub(b, a))
                {
                    self.descend(&[vertex(a), vertex(b)], height * own)?;
                }
            }
            self.stacks.chain.pop();
        }
        self.stacks.chain.clear();
        Ok(true)
    }

    /// While the shadow of a simplex is flat, the simplex holds a segment along the set, between the two faces of
    /// a Radon partition. It then falls into simplices that have that segment as an edge, and so are columns.
    fn collapse(&mut self, corners: &[Vertex], jacobian: f64) -> Result {
        let (n, set) = (corners.len(), self.frame.set);
        let shadow = &gather(corners, |vertex| vertex.y)[..n];
        let flat = if set.is_point() { 0.0 } else { 0.25 * self.frame.snap };
        // In the full space, the rounding of a flat shadow could point along the set, and pass for a direction.
        let mut across = [Point::default(); MAX_DIM + 1];
        across.iter_mut().zip(shadow).for_each(|(own, y)| *own = set.coordinates_across(y));
        let Some(mut dependence) = nearest::dependence(&across[..n], set.codim, flat) else {
            return self.start(corners, shadow, jacobian);
        };
        let largest = dependence.iter().fold(0.0, |most: f64, share| most.max(share.abs()));
        dependence
            .iter_mut()
            .filter(|share| share.abs() <= 8.0 * f64::EPSILON * largest)
            .for_each(|share| *share = 0.0);
        let [lower, upper] = [-1.0, 1.0].map(|sign| {
            let shares = dependence.map(|share| (sign * share).max(0.0));
            scale(shares, 1.0 / shares.iter().sum::<f64>())
        });
        let (mut foot, top) = (Vertex::combine(corners, &lower), Vertex::combine(corners, &upper));
        // Both ends have one offset, which the face that is nearer the set knows to more digits.
        let size = |shares: &Shares| (0..n).map(|k| shares[k] * norm(shadow[k])).sum::<f64>();
        if size(&upper) < size(&lower) {
            foot.y = top.y;
        }
        self.stacks.columns.push(Vertex { y: Point::default(), ..top.plus(-1.0, &foot) });
        foot.heights[self.stacks.columns.len() - 1] = 1.0;
        let mut base = [foot; MAX_DIM];
        for (i, j) in (0..n * n).map(|k| (k / n, k % n)).filter(|&(i, j)| lower[i] > 0.0 && upper[j] > 0.0) {
            base[1..]
                .iter_mut()
                .zip((0..n).filter(|&k| k != i && k != j))
                .for_each(|(own, k)| *own = corners[k]);
            self.collapse(&base[..n - 1], jacobian * lower[i] * upper[j])?;
        }
        self.stacks.columns.pop();
        Ok(())
    }

    /// Begins the chains of a simplex whose shadow is not flat.
    fn start(&mut self, corners: &[Vertex], shadow: &[Point], jacobian: f64) -> Result {
        let (n, snap, beta) = (corners.len(), self.frame.snap, self.frame.set.beta);
        let shares = nearest::on_simplex(shadow);
        if norm(nearest::combine(shadow, &shares)) > snap {
            return self.branch(corners, &shares, Vertex::combine(corners, &shares), jacobian);
        }
        if beta >= (n - 1) as f64 && beta > 0.0 {
            // A solid whose shadow is flatter than the space across the set is a sliver of rounding.
            ensure!(
                self.stacks.columns.len() + n > self.frame.set.dim,
                Argument,
                "r^-{beta} is not integrable on this part of the boundary, which meets the singular set"
            );
            return Ok(());
        }
        let shares = nearest::snapped(shadow, shares, snap);
        let (apex, mut moved) = (Vertex::combine(corners, &shares), [Vertex::default(); MAX_DIM + 1]);
        moved
            .iter_mut()
            .zip(corners)
            .for_each(|(own, corner)| *own = Vertex { y: sub(corner.y, apex.y), ..*corner });
        self.branch(&moved[..n], &shares, Vertex { y: Point::default(), ..apex }, jacobian)
    }

    fn descend(&mut self, corners: &[Vertex], jacobian: f64) -> Result {
        let shares = nearest::on_simplex(&gather(corners, |vertex| vertex.y)[..corners.len()]);
        let near = Vertex::combine(corners, &shares);
        if norm(near.y) <= 1e-3 * self.frame.snap {
            Ok(())
        } else {
            self.branch(corners, &shares, near, jacobian)
        }
    }

    /// Adds a simplex's nearest point to the chain, and goes on with each face that does not hold it.
    fn branch(&mut self, corners: &[Vertex], shares: &Shares, near: Vertex, jacobian: f64) -> Result {
        self.stacks.chain.push(near);
        let n = corners.len();
        if n == 1 {
            let Stacks { chain, columns, walls } = &*self.stacks;
            (self.visit)(&Flag { chain, columns, jacobian, walls, refuge: self.refuge })?;
        } else {
            let closeness =
                (norm(near.y) / Bounds::of(corners.iter().map(|corner| corner.y)).extent()).min(1.0);
            let (least, mut face) =
                ((self.negligible * closeness).max(2.0 * f64::EPSILON), [Vertex::default(); MAX_DIM]);
            for omitted in (0..n).filter(|&k| shares[k] > least) {
                face.iter_mut().zip((0..n).filter(|&k| k != omitted)).for_each(|(own, k)| *own = corners[k]);
                self.descend(&face[..n - 1], jacobian * shares[omitted])?;
            }
        }
        self.stacks.chain.pop();
        Ok(())
    }
}
