//! The point of a simplex or of a convex polygon that lies nearest the origin.

use crate::host::limits::MAX_DIM;
use crate::index::loops::edges;
use crate::math::vector::{add_scaled, cross, dot, fit, lerp, lesser, norm, scale, sub};

/// A nearest point that is this close to a side, for its distance, moves onto it. That does a rule no harm, and
/// spares it a sliver whose points would hug the boundary.
const NEAR_SIDE: f64 = 1e-6;

/// Barycentric coordinates, or the coefficients of an affine dependence.
pub type Shares = [f64; MAX_DIM + 1];

/// Writes `target` as well as can be in terms of the edges from the first point to the others, by modified
/// Gram-Schmidt. Fails with a dependence among the points if one lies within `flat` of the span of those before.
fn project<const N: usize>(points: &[[f64; N]], target: [f64; N], flat: f64) -> Result<Shares, Shares> {
    let (mut basis, mut triangle) = ([[0.0; N]; N], [[0.0; N]; MAX_DIM + 1]);
    let solve = |triangle: &[[f64; N]], column: usize| {
        let mut shares = Shares::default();
        for k in (0..column).rev() {
            let known: f64 = (k + 1..column).map(|j| triangle[j][k] * shares[j + 1]).sum();
            shares[k + 1] = (triangle[column][k] - known) / triangle[k][k];
        }
        shares[0] = 1.0 - shares.iter().sum::<f64>();
        shares
    };
    for column in 0..points.len() {
        let mut rest = sub(*points.get(column + 1).unwrap_or(&target), points[0]);
        for step in 0..2 * column {
            let k = if step < column { step } else { step - column };
            let share = dot(rest, basis[k]);
            triangle[column][k] += share;
            rest = add_scaled(rest, -share, basis[k]);
        }
        if column + 1 == points.len() {
            break;
        }
        let length = norm(rest);
        if length <= flat {
            let mut dependence = solve(&triangle, column);
            dependence[column + 1] = -1.0;
            return Err(dependence);
        }
        (triangle[column][column], basis[column]) = (length, scale(rest, 1.0 / length));
    }
    Ok(solve(&triangle, points.len() - 1))
}

/// Coefficients that sum to zero and combine the points to zero, if the points are dependent to within `flat`.
pub fn dependence<const N: usize>(points: &[[f64; N]], rank: usize, flat: f64) -> Option<Shares> {
    // More points than the space has room for are dependent, whatever rounding says.
    project(points, points[0], flat).err().or_else(|| {
        let mut shares = project(points.get(..=rank + 1)?.split_last()?.1, points[rank + 1], 0.0).ok()?;
        shares[rank + 1] = -1.0;
        Some(shares)
    })
}

/// A combination starts from this point, which keeps one that lies in a coordinate plane exactly in it.
#[inline]
pub fn largest_share(shares: &[f64]) -> usize {
    (0..shares.len()).fold(0, |best, k| if shares[k] > shares[best] { k } else { best })
}

pub fn combine<const N: usize>(points: &[[f64; N]], shares: &Shares) -> [f64; N] {
    let main = largest_share(&shares[..points.len()]);
    (0..points.len()).fold(points[main], |sum, k| add_scaled(sum, shares[k], sub(points[k], points[main])))
}

/// The nearest point of the face that leaves out one corner.
fn on_face<const N: usize>(points: &[[f64; N]], omitted: usize) -> Shares {
    let mut face = [[0.0; N]; MAX_DIM + 1];
    face[..omitted].copy_from_slice(&points[..omitted]);
    face[omitted..points.len() - 1].copy_from_slice(&points[omitted + 1..]);
    let mut shares = on_simplex(&face[..points.len() - 1]);
    shares[omitted..].rotate_right(1);
    shares
}

/// How far along the segment its nearest point lies.
#[inline]
pub fn on_segment<const N: usize>(a: [f64; N], b: [f64; N]) -> f64 {
    let (step, square) = (sub(b, a), dot(sub(b, a), sub(b, a)));
    let t = -dot(a, step) / square;
    let (foot, room) = (add_scaled(a, t, step), lesser(t, 1.0 - t));
    let is_within = room > 0.0 && room * room * square > NEAR_SIDE * NEAR_SIDE * dot(foot, foot);
    if is_within { t } else { f64::from(t > 0.5) }
}

pub fn on_simplex<const N: usize>(points: &[[f64; N]]) -> Shares {
    match *points {
        [_] => fit(&[1.0]),
        [a, b] => {
            let t = on_segment(a, b);
            fit(&[1.0 - t, t])
        }
        _ => {
            let foot = project(points, [0.0; N], 0.0).ok();
            let distance = |shares: &Shares| norm(combine(points, shares));
            let size = points.iter().map(|&x| norm(sub(x, points[0]))).fold(0.0, f64::max);
            let margin = foot.map_or(0.0, |shares| NEAR_SIDE * distance(&shares) / size);
            let beyond = (0..points.len()).filter(|&k| foot.is_none_or(|shares| shares[k] < margin));
            let nearest =
                beyond.map(|k| on_face(points, k)).min_by(|a, b| distance(a).total_cmp(&distance(b)));
            nearest.or(foot).unwrap_or_default()
        }
    }
}

/// The point of the smallest face that comes within `resolution` of the origin, given one such point.
pub fn snapped<const N: usize>(points: &[[f64; N]], mut shares: Shares, resolution: f64) -> Shares {
    for omitted in 0..points.len() {
        let (mut face, mut places, mut n) = ([[0.0; N]; MAX_DIM + 1], [0; MAX_DIM + 1], 0);
        for k in (0..points.len()).filter(|&k| k != omitted && shares[k] > 0.0) {
            (face[n], places[n], n) = (points[k], k, n + 1);
        }
        if shares[omitted] > 0.0 && n > 0 {
            let own = on_simplex(&face[..n]);
            if norm(combine(&face[..n], &own)) <= resolution {
                shares = Shares::default();
                (0..n).for_each(|k| shares[places[k]] = own[k]);
            }
        }
    }
    shares
}

/// For a convex polygon in 3D that runs counter-clockwise round its unit normal.
pub fn on_polygon<const N: usize>(points: &[[f64; N]], normal: [f64; N]) -> [f64; N] {
    let foot = scale(normal, dot(normal, points[0]));
    let on_rim = edges(points).map(|[a, b]| lerp(a, b, on_segment(a, b)));
    let on_rim = on_rim.min_by(|a, b| norm(sub(*a, foot)).total_cmp(&norm(sub(*b, foot)))).unwrap_or(foot);
    // An edge that looks tiny from the foot may be rounding, and point anywhere.
    let is_passed = edges(points).any(|[a, b]| {
        let (arm, edge) = (sub(a, foot), sub(b, a));
        let depth = dot(cross(fit(&arm), fit(&edge)), fit(&normal));
        norm(edge) > NEAR_SIDE * norm(arm) && depth < NEAR_SIDE * norm(foot) * norm(edge)
    });
    let outward = sub(foot, on_rim);
    let is_beyond = points.iter().all(|&x| dot(sub(x, foot), outward) <= 0.0);
    if is_passed || is_beyond { on_rim } else { foot }
}
