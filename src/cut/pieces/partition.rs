//! Cuts a polyhedron's box by the planes of its facets until no facet passes through a piece.
//! Only convex cells are ever cut, so no decision is delicate.

use super::piece::{Piece, SLIVER_SHARE};
use super::winding::Windings;
use crate::cut::split::split_by_heights;
use crate::host::error::Result;
use crate::host::limits::max_coordinate;
use crate::host::list::{List, reusing_clone};
use crate::host::scratch::{scratch, scratch_list};
use crate::math::bounds::Bounds;
use crate::math::vector::{
    Xyz, add, add_scaled, average, cross, dot, fit, max_norm, norm, scale, sub, unit, vector,
};
use crate::planar::clip::clip;
use crate::region::aligned_box::set_box;
use crate::region::{Cell, facet_normal};

/// The share of its sides by which the first box exceeds the cell's.
const PADDING: f64 = 0.07;

/// How many times the round-off a corner may be out, where planes meet at a low angle.
const LOW_ANGLE_GAIN: f64 = 64.0;

/// The least cosine between a fragment's normal and that of the plane that it lies in.
const LIES_FLAT: f64 = 0.999;

/// Fragments need this area, in squares of their facet's width, to fix a plane better than it does.
const LEAST_AREA_TO_FIT: f64 = 0.1;

/// The margin of a plane grows with the distance from its facet, but only up to this many widths, lest it swallow
/// pieces.
const MOST_TILT: f64 = 15.0;

/// A piece this many times its size from zero loses digits that its fan must allow for.
const FAR_FROM_ZERO: f64 = 16.0;

/// A facet is narrow below this share of the widest in its piece.
const NARROW: f64 = 1e-3;

/// A fragment this many tolerances wide has a normal that is sure.
const BROAD: f64 = 1e6;

/// How many tolerances the mean plane of some fragments may stray from the given one.
const MEAN_PLANE_STRAY: f64 = 16.0;

/// Within this many tolerances a piece's corner is on a plane.
const CORNER_MARGIN: f64 = 8.0;

/// Visits the pieces, relative to the whole's origin, with their winding numbers, and returns the measure that rounding
/// may have lost. If the boundary `is_folded`, a facet does not tell on which of its sides the cell lies.
pub fn partition(
    whole: Piece,
    tolerance: f64,
    is_folded: bool,
    visit: &mut dyn FnMut(&Cell, i32),
) -> Result<f64> {
    let (cell, vertices) = (whole.cell, whole.cell.vertices::<3>());
    let (bounds, mut planes, mut root) =
        (Bounds::around(vertices), scratch_list!(PartingPlane), scratch!(Chamber));
    // A tight box would meet the planes at the cell's vertices, where rounding decides what is cut.
    let padding = scale(bounds.sides(), PADDING);
    let within_limit = |corner: Xyz| corner.map(|x| x.clamp(-max_coordinate(3), max_coordinate(3)));
    set_box(
        &mut root.piece,
        &within_limit(sub(bounds.low, padding)),
        &within_limit(add(bounds.high, padding)),
    )?;
    root.piece.lineage.clear();
    root.clear(None);
    for (_, corners) in cell.facets.iter() {
        let normal = facet_normal(vertices, corners);
        let width = norm(normal) / Bounds::of_corners(vertices, corners).extent();
        if width > tolerance {
            root.points.extend(corners.iter().map(|&corner| vertices[corner as usize]));
            root.close(planes.len());
            planes.push(PartingPlane { normal: unit(normal), origin: vertices[corners[0] as usize], width });
        }
    }
    // Where planes meet at a low angle, the rounding of the cuts themselves is magnified.
    let sliver = (4.0 * tolerance).max(LOW_ANGLE_GAIN * bounds.round_off());
    let mut windings = scratch!(Windings);
    windings.forget();
    SpacePartition { whole, planes: &planes, tolerance, sliver, is_folded, windings: &mut windings, visit }
        .descend(&mut root);
    Ok(8.0 * sliver * cell.boundary_size())
}

#[derive(Clone, Copy)]
struct PartingPlane {
    normal: Xyz,
    origin: Xyz,
    /// That of the facet, which says how well it fixes the plane.
    width: f64,
}

impl PartingPlane {
    /// The height of a point, or 0 if that is within the margin.
    fn height(&self, x: Xyz, margin: f64) -> f64 {
        let height = dot(self.normal, sub(x, self.origin));
        if height.abs() > margin { height } else { 0.0 }
    }
}

/// The fragments that lie in a plane but for rounding. Far from zero that rounding shows, so the piece is cut
/// by their mean plane, which gains as much volume as it loses.
#[derive(Default)]
struct Lying {
    /// Twice their area vector, and the first moment of its length about the plane's origin.
    area: Xyz,
    moment: Xyz,
}

impl Lying {
    /// Returns twice the fragment's area.
    fn add(&mut self, points: &[Xyz], plane: &PartingPlane) -> f64 {
        let mut total = 0.0;
        for pair in points[1..].windows(2) {
            let area = cross(sub(pair[0], points[0]), sub(pair[1], points[0]));
            let (along, middle) =
                (dot(area, plane.normal), average([points[0], pair[0], pair[1]].into_iter()));
            total += norm(area);
            // A sliver may lie in the plane and yet stand on edge.
            if along.abs() > LIES_FLAT * norm(area) {
                self.area = add_scaled(self.area, along.signum(), area);
                self.moment = add_scaled(self.moment, along.abs(), sub(middle, plane.origin));
            }
        }
        total
    }

    /// Slivers say too little to better the given plane, from which the mean must not stray at these corners.
    fn fit(&self, plane: &PartingPlane, corners: &[Xyz], margin: f64) -> PartingPlane {
        let area = dot(self.area, plane.normal);
        if area <= LEAST_AREA_TO_FIT * plane.width.powi(2) {
            return *plane;
        }
        let mean = PartingPlane {
            normal: unit(self.area),
            origin: add_scaled(plane.origin, 1.0 / area, self.moment),
            ..*plane
        };
        let is_close = corners.iter().all(|&x| (mean.height(x, 0.0) - plane.height(x, 0.0)).abs() <= margin);
        if is_close { mean } else { *plane }
    }
}

/// A convex piece, and the fragments of facets that pass through it.
#[derive(Default)]
struct Chamber {
    piece: Cell,
    points: List<Xyz>,
    /// The start and end of each fragment's points, and its plane.
    fragments: List<[usize; 3]>,
    /// Whether the piece is inside, if it has no fragments and the last cut can tell.
    is_inside: Option<bool>,
}
reusing_clone!(Chamber { piece, points, fragments, is_inside });

impl Chamber {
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

struct SpacePartition<'a> {
    whole: Piece<'a>,
    planes: &'a [PartingPlane],
    tolerance: f64,
    /// A piece with less volume than this for each unit of its boundary size is one of rounding.
    sliver: f64,
    is_folded: bool,
    windings: &'a mut Windings,
    visit: &'a mut dyn FnMut(&Cell, i32),
}

impl SpacePartition<'_> {
    /// The height over a facet's plane, which rounding also tilts.
    fn height(&self, plane: &PartingPlane, x: Xyz) -> f64 {
        let widths = max_norm(sub(x, plane.origin)) / plane.width;
        plane.height(x, self.tolerance * (1.0 + widths.min(MOST_TILT)))
    }

    /// Whether some point is below the plane, and whether some is above.
    fn reaches(&self, plane: &PartingPlane, points: &[Xyz]) -> [bool; 2] {
        points
            .iter()
            .map(|&x| self.height(plane, x))
            .fold([false; 2], |[below, above], h| [below | (h < 0.0), above | (h > 0.0)])
    }

    fn descend(&mut self, node: &mut Chamber) {
        let mut children = scratch!([Chamber; 2]);
        while !node.fragments.is_empty() && node.piece.measure() > 0.0 {
            let (plane, own) = self.choose_plane(node);
            self.divide(node, &plane, own, &mut children);
            // Going down only into the smaller child keeps the stack shallow.
            let larger = usize::from(children[1].fragments.len() > children[0].fragments.len());
            self.descend(&mut children[1 - larger]);
            // A swap would pass the buffers round, and a warm loop would go on growing them.
            node.clone_from(&children[larger]);
        }
        let piece = &mut node.piece;
        if node.is_inside == Some(false) || piece.measure() <= 0.0 {
            return;
        }
        // Points in a sliver would be on the boundary, to round-off.
        if piece.measure()
            <= (SLIVER_SHARE * self.whole.cell.measure()).min(self.sliver * piece.boundary_size())
        {
            return;
        }
        let winding = node
            .is_inside
            .map_or_else(|| self.windings.at(self.whole.cell, fit(&piece.centroid())), i32::from);
        if winding != 0 {
            let (vertices, origin) = (piece.coords.as_chunks::<3>().0, fit(&self.whole.origin));
            let bounds = Bounds::around(vertices);
            if max_norm(origin) > FAR_FROM_ZERO * max_norm(bounds.reach()) {
                // Far from zero, a sector that was thick enough here would have its points on the boundary.
                piece.fan.choose(vertices, &bounds, origin, &piece.facets, true);
            }
            if !piece.fan.is_star {
                piece.fan.drop_negative(3);
            }
            piece.is_box = false;
            (self.visit)(piece, winding);
        }
    }

    /// A plane that cuts few fragments and shares them evenly, and the fragment that it comes from.
    fn choose_plane(&self, node: &Chamber) -> (PartingPlane, Option<usize>) {
        let n = node.fragments.len();
        let own = |k: usize| (self.planes[node.fragments[k][2]], Some(k));
        // A narrow facet fixes its plane badly, so it waits for the broad ones, which may take it along.
        let widest = (0..n).map(own).max_by(|a, b| a.0.width.total_cmp(&b.0.width)).unwrap_or(own(0));
        let broad = (0..n).map(own).filter(|(plane, _)| plane.width >= NARROW * widest.0.width);
        let step = broad.clone().count().div_ceil(12);
        // The planes of a finely divided convex surface would peel off one facet at a time.
        let middle = if n > 32 { average(node.points.iter().copied()) } else { [0.0; 3] };
        let axes = (0..3).filter(|_| n > 32).map(|axis| {
            (
                PartingPlane {
                    normal: vector(|k| f64::from(k == axis)),
                    origin: middle,
                    width: f64::INFINITY,
                },
                None,
            )
        });
        let (mut best, mut least) = (widest, usize::MAX);
        for (plane, fragment) in axes.chain(broad.step_by(step)) {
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

    fn divide(&self, node: &Chamber, plane: &PartingPlane, own: Option<usize>, children: &mut [Chamber; 2]) {
        children.iter_mut().for_each(|child| child.clear(None));
        let (mut facing, mut opposed, mut lying) = (false, false, Lying::default());
        for (k, (points, number)) in node.iter().enumerate() {
            let reaches = if own == Some(k) { [false; 2] } else { self.reaches(plane, points) };
            if reaches == [false; 2] {
                // A fragment that is more than a sliver of rounding knows which side is the inside.
                let area = lying.add(points, plane);
                let is_broad = area > BROAD * self.tolerance * Bounds::around(points).extent();
                let agreement = dot(self.planes[number].normal, plane.normal);
                (facing, opposed) = (facing | (is_broad && agreement > 0.0), opposed | (agreement <= 0.0));
            }
            for (child, sign) in children
                .iter_mut()
                .zip([-1.0, 1.0])
                .zip(reaches)
                .filter_map(|(own, reaches)| reaches.then_some(own))
            {
                clip(points, |x| sign * self.height(plane, x), |x| child.points.push(x));
                child.close(number);
            }
        }
        let [below, above] = children;
        if facing && !opposed && !self.is_folded {
            (below.is_inside, above.is_inside) = (Some(true), Some(false));
        }
        // Corners where planes met are coarser than the given ones. Shaving one would leave a sliver on the boundary.
        let (mean, mut heights) =
            (lying.fit(plane, node.piece.vertices(), MEAN_PLANE_STRAY * self.tolerance), scratch_list!(f64));
        heights.extend(node.piece.vertices().iter().map(|&x| mean.height(x, CORNER_MARGIN * self.tolerance)));
        split_by_heights(&node.piece, &heights, [Some(&mut below.piece), Some(&mut above.piece)]);
    }
}
