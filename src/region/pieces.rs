//! Tiles a polygon or polyhedron with convex pieces.
//!
//! A polygon is triangulated. For a polyhedron, its box is cut by the planes of its facets until no facet
//! passes through a piece; only convex cells are ever cut, so no decision is delicate.

use super::{Cell, facet_normal};
use crate::base::error::{Result, ensure};
use crate::base::list::{List, reusing_clone};
use crate::base::loops::{Loops, edges, simplices};
use crate::base::scratch::{scratch, scratch_list};
use crate::base::vector::{Bounds, add, average, cross, dot, fit, lerp, max_norm, norm, sub, unit, vector};
use crate::planar::chain::chain;
use crate::planar::triangulate::Triangulation;
use crate::planar::{Edge, Xy};

type Xyz = [f64; 3];

impl Cell {
    /// Visits the pieces of a cell in 2D or 3D. Fails, perhaps late, if its boundary crosses itself.
    pub fn for_each_convex_piece(&self, visit: &mut dyn FnMut(&Cell) -> Result) -> Result {
        let mut covered = 0.0;
        let mut count = |piece: &Cell| {
            covered += piece.measure();
            visit(piece)
        };
        let slack = if self.dim == 2 { self.triangulate(&mut count)? } else { self.partition(&mut count)? };
        ensure!(
            (covered - self.measure()).abs() <= 1e-12 * self.measure() + slack,
            Unsupported,
            "there is no positive rule, because the boundary crosses itself or is open: \
             it encloses {covered:e}, but its oriented measure is {:e}",
            self.measure()
        );
        Ok(())
    }

    /// Returns the measure that rounding may have lost.
    fn triangulate(&self, visit: &mut dyn FnMut(&Cell) -> Result) -> Result<f64> {
        let (points, boundary): (&[Xy], &[Edge]) = (self.vertices(), self.facets.corners.as_chunks().0);
        let tolerance = Bounds::of(points.iter().copied()).round_off();
        let (mut loops, mut tiling, mut piece) = (scratch!(Loops), scratch!(Triangulation), scratch!(Cell));
        if chain(points, boundary, &mut loops) && loops.faces.len() == 1 {
            tiling.tile(points, &loops.corners, tolerance);
        } else {
            tiling.cut_slabs(points, boundary, tolerance);
        }
        for triangle in &tiling.triangles {
            piece.restart(2, 0);
            piece.coords.extend(triangle.iter().flat_map(|&corner| tiling.vertex(points, corner)));
            edges(&[0, 1, 2]).for_each(|edge| piece.facets.push(edge, 0, true));
            piece.finish::<2>(true);
            visit(&piece)?;
        }
        let perimeter: f64 = boundary.iter().map(|edge| norm(facet_normal(points, edge))).sum();
        Ok(4.0 * tolerance * perimeter)
    }

    /// Returns the measure that rounding may have lost.
    fn partition(&self, visit: &mut dyn FnMut(&Cell) -> Result) -> Result<f64> {
        let bounds = Bounds::of(self.vertices::<3>().iter().copied());
        let tolerance = bounds.round_off();
        let (mut vertices, mut planes, mut root) = (scratch_list!(Xyz), scratch_list!(Plane), scratch!(Node));
        vertices.extend(self.vertices().iter().map(|&x| sub(x, bounds.low)));
        root.piece.set_box(&[0.0; 3], &bounds.sides())?;
        root.piece.lineage.clear();
        root.clear(None);
        let mut area = 0.0;
        for (_, corners) in self.facets.iter() {
            let (points, normal) =
                (corners.iter().map(|&k| vertices[k as usize]), facet_normal(&vertices, corners));
            let width = norm(normal) / Bounds::of(points.clone()).extent();
            area += 0.5 * norm(normal);
            if width > tolerance {
                root.points.extend(points);
                root.close(planes.len());
                planes.push(Plane { normal: unit(normal), origin: vertices[corners[0] as usize], width });
            }
        }
        let least = 1e-10 * self.measure();
        let mut partition = Partition {
            cell: self,
            vertices: &vertices,
            planes: &planes,
            offset: bounds.low,
            tolerance,
            least,
            visit,
        };
        partition.descend(&mut root)?;
        Ok(64.0 * tolerance * area)
    }
}

#[derive(Clone, Copy)]
struct Plane {
    normal: Xyz,
    origin: Xyz,
    /// That of the facet, which says how well it fixes the plane.
    width: f64,
}

/// A convex piece, and the fragments of facets that pass through it.
#[derive(Default)]
struct Node {
    piece: Cell,
    points: List<Xyz>,
    /// The start and end of each fragment's points, and its plane.
    fragments: List<[usize; 3]>,
    /// Whether the piece is inside, if it has no fragments and the last cut can tell.
    is_inside: Option<bool>,
}
reusing_clone!(Node { piece, points, fragments, is_inside });

impl Node {
    fn clear(&mut self, is_inside: Option<bool>) {
        self.points.clear();
        self.fragments.clear();
        self.is_inside = is_inside;
    }

    fn close(&mut self, plane: usize) {
        self.fragments.push([self.fragments.last().map_or(0, |last| last[1]), self.points.len(), plane]);
    }

    fn iter(&self) -> impl Iterator<Item = (&[Xyz], usize)> {
        self.fragments.iter().map(|&[start, end, plane]| (&self.points[start..end], plane))
    }
}

/// Coordinates are relative to `offset`.
struct Partition<'a> {
    cell: &'a Cell,
    vertices: &'a [Xyz],
    planes: &'a [Plane],
    offset: Xyz,
    tolerance: f64,
    /// No piece of this volume is dropped as a sliver.
    least: f64,
    visit: &'a mut dyn FnMut(&Cell) -> Result,
}

impl Partition<'_> {
    /// The height of a point over a plane, or 0 if rounding could explain it.
    fn height(&self, plane: &Plane, x: Xyz) -> f64 {
        let step = sub(x, plane.origin);
        let height = dot(plane.normal, step);
        if height.abs() > self.tolerance * (1.0 + (max_norm(step) / plane.width).min(15.0)) {
            height
        } else {
            0.0
        }
    }

    /// Whether some point is below the plane, and whether some is above.
    fn reaches(&self, plane: &Plane, points: &[Xyz]) -> [bool; 2] {
        points
            .iter()
            .map(|&x| self.height(plane, x))
            .fold([false; 2], |[below, above], h| [below | (h < 0.0), above | (h > 0.0)])
    }

    fn descend(&mut self, node: &mut Node) -> Result {
        let mut children = scratch!([Node; 2]);
        while !node.fragments.is_empty() && node.piece.measure() > 0.0 {
            let (plane, own) = self.choose_plane(node);
            self.divide(node, &plane, own, &mut children);
            // Going down only into the smaller child keeps the stack shallow.
            let larger = usize::from(children[1].fragments.len() > children[0].fragments.len());
            self.descend(&mut children[1 - larger])?;
            // A swap would pass the buffers round, and a warm loop would go on growing them.
            node.clone_from(&children[larger]);
        }
        let piece = &mut node.piece;
        if node.is_inside == Some(false) || piece.measure() <= 0.0 {
            return Ok(());
        }
        // Points in a sliver would be on the boundary, to round-off.
        let area: f64 =
            piece.facets.iter().map(|(_, corners)| norm(facet_normal::<3>(piece.vertices(), corners))).sum();
        if piece.measure() <= self.least.min(4.0 * self.tolerance * area) {
            return Ok(());
        }
        if node.is_inside.unwrap_or_else(|| self.winding(fit(&piece.centroid())) > 0.5) {
            let vertices = piece.coords.as_chunks_mut::<3>().0;
            let bounds = Bounds::of(vertices.iter().copied());
            if max_norm(self.offset) > 16.0 * max_norm(bounds.reach()) {
                // Far from zero, a sector that was thick enough here would have its points on the boundary.
                piece.fan.choose(vertices, &bounds, self.offset, &piece.facets, true);
            } else {
                piece.fan.apex = fit(&add(fit(&piece.fan.apex), self.offset));
            }
            vertices.iter_mut().for_each(|x| *x = add(*x, self.offset));
            piece.is_box = false;
            (self.visit)(piece)?;
        }
        Ok(())
    }

    /// A plane that cuts few fragments and shares them evenly, and the fragment that it comes from.
    fn choose_plane(&self, node: &Node) -> (Plane, Option<usize>) {
        let n = node.fragments.len();
        let own = (0..n).step_by(n.div_ceil(12)).map(|k| (self.planes[node.fragments[k][2]], Some(k)));
        // The planes of a finely divided convex surface would peel off one facet at a time.
        let middle = if n > 32 { average(node.points.iter().copied()) } else { [0.0; 3] };
        let axes = (0..3).filter(|_| n > 32).map(|axis| {
            (Plane { normal: vector(|k| f64::from(k == axis)), origin: middle, width: f64::INFINITY }, None)
        });
        let (mut best, mut least) = ((self.planes[node.fragments[0][2]], Some(0)), usize::MAX);
        for (plane, fragment) in axes.chain(own) {
            let counts = node.iter().map(|(points, _)| self.reaches(&plane, points));
            let [below, above] =
                counts.fold([0; 2], |sums, own| [0, 1].map(|k| sums[k] + usize::from(own[k])));
            if fragment.is_some() && above == 0 && n <= 32 {
                return (plane, fragment);
            }
            let cost = 2 * (below + above) + below.max(above);
            if cost < least && (fragment.is_some() || 8 * below.max(above) < 7 * n) {
                (best, least) = ((plane, fragment), cost);
            }
        }
        best
    }

    fn divide(&self, node: &Node, plane: &Plane, own: Option<usize>, children: &mut [Node; 2]) {
        children.iter_mut().for_each(|child| child.clear(None));
        let (mut facing, mut opposed) = (false, false);
        for (k, (points, number)) in node.iter().enumerate() {
            let reaches = if own == Some(k) { [false; 2] } else { self.reaches(plane, points) };
            if reaches == [false; 2] {
                // A fragment that is more than a sliver of rounding knows which side is the inside.
                let area = norm(
                    edges(points)
                        .fold([0.0; 3], |sum, [a, b]| add(sum, cross(sub(a, points[0]), sub(b, points[0])))),
                );
                let is_broad = area > 1e6 * self.tolerance * Bounds::of(points.iter().copied()).extent();
                let agreement = dot(self.planes[number].normal, plane.normal);
                (facing, opposed) = (facing | (is_broad && agreement > 0.0), opposed | (agreement <= 0.0));
            }
            for (child, sign) in children
                .iter_mut()
                .zip([-1.0, 1.0])
                .zip(reaches)
                .filter_map(|(own, reaches)| reaches.then_some(own))
            {
                for [a, b] in edges(points) {
                    let [at_a, at_b] = [a, b].map(|x| sign * self.height(plane, x));
                    child.points.extend((at_a >= 0.0).then_some(a));
                    child.points.extend(
                        (at_a.min(at_b) < 0.0 && at_a.max(at_b) > 0.0)
                            .then(|| lerp(a, b, at_a / (at_a - at_b))),
                    );
                }
                child.close(number);
            }
        }
        let [below, above] = children;
        if facing && !opposed {
            (below.is_inside, above.is_inside) = (Some(true), Some(false));
        }
        let mut heights = scratch_list!(f64);
        let exact = Plane { width: f64::INFINITY, ..*plane };
        heights.extend(node.piece.vertices().iter().map(|&x| self.height(&exact, x)));
        node.piece.split(&heights, true, [Some(&mut below.piece), Some(&mut above.piece)]);
    }

    /// The solid angle of the boundary seen from `x`, in full turns (Van Oosterom and Strackee).
    fn winding(&self, x: Xyz) -> f64 {
        let triangles = self.cell.facets.iter().flat_map(|(_, corners)| simplices::<3>(corners));
        let angles = triangles.map(|triangle| {
            let [a, b, c] = triangle.map(|corner| unit(sub(self.vertices[corner as usize], x)));
            dot(a, cross(b, c)).atan2(1.0 + dot(a, b) + dot(b, c) + dot(c, a))
        });
        angles.sum::<f64>() / std::f64::consts::TAU
    }
}
