//! Whether one closed shell lies inside another.

use super::doubt::Doubts;
use super::segments::{for_each_hit, leaves, list_edges};
use crate::host::scratch::scratch_list;
use crate::index::sort::CompactSort;
use crate::math::bounds::Bounds;
use crate::math::vector::{
    Point, add_scaled, average, dot, fit, greater, lerp, lesser, max_norm, scale, sub, unit,
};
use crate::region::surface::{Surface, normal, spot};

/// A piercing counts if it is this many times nearer to the simplex than the allowance.
const SURE_HIT: f64 = 16.0;

/// The chords tried for a point that is well inside a shell.
const CHORDS: usize = 8;

#[derive(PartialEq)]
pub enum Place {
    Inside,
    /// Inside, perhaps only to within the allowance.
    AtTheWall,
    NotInside,
}

/// `inner` faces outward unless `reversed` says so of a simplex, and lies within `bounds`.
pub fn place<const D: usize>(
    inner: Surface<D>,
    reversed: impl Fn(usize) -> bool,
    bounds: &Bounds<D>,
    outer: Surface<D>,
    allowance: f64,
    doubts: &mut Doubts<D>,
) -> Place {
    let mut close = scratch_list!(usize);
    let (spine, radius) = spine(inner);
    outer.near(spine, radius + allowance, |simplex| {
        if Bounds::of_corners(outer.items.points, outer.items.corners_of(simplex)).meets(bounds, allowance) {
            close.push(simplex);
        }
    });
    if close.is_empty() {
        return if outer.encloses(inner.items.corner(0, 0)) { Place::Inside } else { Place::NotInside };
    }
    if !outer.encloses(inner_point(inner, &reversed)) {
        return Place::NotInside;
    }

    // Shells can only cross where an edge of one meets the other.
    let (mut edges, mut piercings) = (scratch_list!([u32; 2]), scratch_list!((usize, Point)));
    list_edges(outer, close.iter().copied(), &mut edges);
    let near = edges.iter().map(|edge| edge.map(|k| outer.items.points[k as usize]));
    let inner = doubts.find(inner, reversed, outer, near.clone(), allowance);
    for edge in near {
        for_each_hit(inner, edge, |simplex, t| {
            // An edge in the simplex's own plane gives a quotient of rounding errors.
            let x = lerp(edge[0], edge[1], t);
            if inner.is_within(simplex, x, allowance / SURE_HIT) {
                piercings.push((simplex, fit(&x)));
            }
        });
    }
    list_edges(inner, 0..inner.items.len(), &mut edges);
    let edges = edges.iter().map(|edge| edge.map(|k| inner.items.points[k as usize]));

    // A dent or a tunnel may pass through a simplex and miss its edges. It is then ringed by piercings.
    piercings.compact_sort_by_key(|piercing| piercing.0);
    let spokes = piercings.chunk_by(|a, b| a.0 == b.0).flat_map(|ring| {
        let hub = average(ring.iter().map(|piercing| piercing.1));
        ring.iter().map(move |piercing| [fit(&piercing.1), fit(&hub)])
    });
    if edges.chain(spokes).any(|segment| leaves(outer, segment, allowance)) {
        Place::NotInside
    } else {
        Place::AtTheWall
    }
}

/// A segment along the shell, and a distance from it within which the shell lies.
fn spine<const D: usize>(shell: Surface<D>) -> ([[f64; D]; 2], f64) {
    let points = shell.items.corners.iter().map(|&corner| shell.items.points[corner as usize]);
    let first = shell.items.corner(0, 0);
    let spokes = points.map(|x| sub(x, first));
    let way =
        unit(spokes.clone().fold([0.0; D], |best, x| if dot(x, x) > dot(best, best) { x } else { best }));
    let [low, high, square] = spokes.fold([0.0; 3], |[low, high, square], x| {
        let (t, aside) = (dot(x, way), add_scaled(x, -dot(x, way), way));
        [lesser(low, t), greater(high, t), greater(square, dot(aside, aside))]
    });
    ([low, high].map(|t| add_scaled(first, t, way)), square.sqrt())
}

/// The middle of the longest of a few chords.
fn inner_point<const D: usize>(shell: Surface<D>, reversed: impl Fn(usize) -> bool) -> [f64; D] {
    let (items, mut best) = (shell.items, (0.0, spot(shell.items, 0)));
    let area = |simplex: usize| max_norm(normal(items, simplex));
    let size = items.len().div_ceil(CHORDS);
    for start in (0..items.len()).step_by(size) {
        let own =
            (start..items.len().min(start + size)).fold(start, |a, b| if area(b) > area(a) { b } else { a });
        let (from, way) =
            (spot(items, own), scale(unit(normal(items, own)), if reversed(own) { 1.0 } else { -1.0 }));
        let mut length = f64::INFINITY;
        shell.cast(from, way, 0.0, |other, distance| {
            length = if other == own { length } else { lesser(length, distance) }
        });
        if length.is_finite() && length > best.0 {
            best = (length, add_scaled(from, 0.5 * length, way));
        }
    }
    best.1
}
