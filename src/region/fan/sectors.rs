//! The kernels behind a fan: which simplices it needs, and their Jacobians.

use fearless_simd::{Simd, SimdBase, SimdFloat, f64x8};

use crate::host::lanes::{self, Rows};
use crate::host::list::List;
use crate::host::scratch::scratch_list;
use crate::index::loops::{Loops, WINDOW, simplices};
use crate::math::linear::normal_opposite;
use crate::math::vector::{abs, difference_of_products, dot, fit, lesser, sub};
use crate::math::wide::WIDTH;
use crate::region::normals::area_vector;

/// A sector this many times higher than the rounding of its coordinates keeps its points inside.
pub const CLEARANCE: f64 = (1 << 20) as f64;

/// A cell with more is mostly triangles or quadrilaterals.
const MANY_FACETS: usize = 256;

/// A Jacobian above this has that clearance, if no coordinate exceeds `reach`, and none is further than `extent` from
/// that of some one point. `D` is 2 or 3.
#[inline(always)]
pub fn clear_jacobian<const D: usize>(reach: f64, extent: f64) -> f64 {
    // The most that the entries of a facet's area vector can add up to.
    let area = if D == 2 { 4.0 * extent } else { 24.0 * extent * extent };
    CLEARANCE * f64::EPSILON * reach * area
}

/// The vertex whose own facets hold the most simplices, none of which needs a sector. Of several it is the
/// first that the facets name, so that the numbering of the vertices does not matter.
pub fn busiest_vertex<const D: usize>(n_vertices: usize, facets: &Loops) -> u32 {
    let mut scores = scratch_list!(u32);
    scores.resize(n_vertices.next_power_of_two(), 0);
    let (mask, scores) = (scores.len() - 1, &mut **scores);
    // Windows pay only where the lengths of the facets cannot be predicted.
    let is_regular = facets.faces.len() > MANY_FACETS || facets.corners.len() <= 4 * facets.faces.len();
    for face in &facets.faces {
        let count = (face.end - face.start + 1).saturating_sub(D as u32);
        if is_regular {
            facets.of(face).iter().for_each(|&corner| scores[corner as usize & mask] += count);
        } else {
            facets.for_each_in_window(face, |corner, is_own| {
                scores[corner as usize & mask] += count * u32::from(is_own)
            });
        }
    }
    let best = scores.iter().fold(0, |best, &score| score.max(best));
    facets.corners.iter().copied().find(|&corner| scores[corner as usize & mask] == best).unwrap_or(0)
}

/// Lists the simplices of the faces that do not hold `vertex`, and returns their number.
/// `sectors` has room for [`WINDOW`] more than there are corners.
#[inline(always)]
pub fn list<const D: usize>(faces: &Loops, vertex: Option<u32>, sectors: &mut [[u32; D]]) -> usize {
    let (vertex, mut count) = (vertex.unwrap_or(u32::MAX), 0);
    for face in &faces.faces {
        let len = (face.end - face.start) as usize;
        if D == 3 && len <= WINDOW {
            // All that might be triangles are written, and those that count are kept.
            let window = faces.window(face);
            let holds = (0..WINDOW as u32)
                .fold(false, |holds, k| holds | ((window[k as usize] == vertex) & (k < len as u32)));
            for (k, sector) in sectors[count..count + WINDOW - 2].iter_mut().enumerate() {
                sector.copy_from_slice(&[window[0], window[k + 1], window[k + 2]]);
            }
            count += len.saturating_sub(2) * usize::from(!holds);
        } else if !faces.of(face).contains(&vertex) {
            for simplex in simplices(faces.of(face)) {
                sectors[count] = simplex;
                count += 1;
            }
        }
    }
    count
}

/// What rounding can do to the Jacobian of one sector, by moving each of its faces.
pub fn rounding<const D: usize>(
    vertices: &[[f64; D]],
    sector: [u32; D],
    apex: [f64; D],
    shift: [f64; D],
) -> f64 {
    let corner = |k: usize| fit(sector.get(k).map_or(&apex, |&corner| &vertices[corner as usize]));
    let normals = (0..=D).map(|omitted| normal_opposite(D, omitted, corner));
    2.0 * normals.map(|normal| dot(abs(normal), fit(&shift))).sum::<f64>()
}

/// Figures over all sectors. A sector's slack is what rounding could do to its Jacobian.
#[derive(Clone, Copy)]
pub struct Sums {
    pub total: f64,
    pub absolute: f64,
    pub slack: f64,
    /// The least Jacobian, and the least by which one exceeds [`CLEARANCE`] times its slack.
    pub least: f64,
    pub least_clearance: f64,
}

/// Fills the Jacobians and the slacks, which have at least [`WIDTH`] entries. `shift` is the rounding on each axis.
#[inline(always)]
pub fn measure<S: Simd, const D: usize>(
    simd: S,
    vertices: &[[f64; D]],
    sectors: &[[u32; D]],
    apex: [f64; D],
    shift: [f64; D],
    rows: &mut List<[f64; 4]>,
    [jacobians, slacks]: [&mut [f64]; 2],
) -> Sums {
    if D == 3 {
        let rows = Rows::new(simd, vertices.as_flattened().as_chunks().0, [0.0; 3], 1.0, rows);
        return measure_tetrahedra(
            simd,
            rows,
            sectors.as_flattened().as_chunks().0,
            fit(&apex),
            fit(&shift),
            [jacobians, slacks],
        );
    }
    let mut sums = Sums { total: 0.0, absolute: 0.0, slack: 0.0, least: f64::MAX, least_clearance: f64::MAX };
    for (k, &sector) in sectors.iter().enumerate() {
        let (normal, spoke) = (area_vector(vertices, sector), sub(vertices[sector[0] as usize], apex));
        jacobians[k] = match (&normal[..], &spoke[..]) {
            (&[nx, ny], &[x, y]) => difference_of_products(nx, x, -ny, y),
            _ => dot(normal, spoke),
        };
        slacks[k] = dot(abs(normal), shift);
        sums = Sums {
            total: sums.total + jacobians[k],
            absolute: sums.absolute + jacobians[k].abs(),
            slack: sums.slack + slacks[k],
            least: lesser(sums.least, jacobians[k]),
            least_clearance: lesser(sums.least_clearance, jacobians[k] - CLEARANCE * slacks[k]),
        };
    }
    sums
}

#[inline(always)]
fn measure_tetrahedra<S: Simd>(
    simd: S,
    rows: Rows<3>,
    sectors: &[[u32; 3]],
    apex: [f64; 3],
    shift: [f64; 3],
    [jacobians, slacks]: [&mut [f64]; 2],
) -> Sums {
    let (len, mut spare) = (sectors.len(), None);
    let sectors = lanes::filled_up(sectors, &mut spare);
    let [mut total, mut absolute, mut total_slack] = [f64x8::splat(simd, 0.0); 3];
    let [mut least, mut least_clearance] = [f64x8::splat(simd, f64::MAX); 2];
    for first in (0..len).step_by(WIDTH) {
        let (start, is_new) = lanes::batch(simd, first, len);
        let [a, b, c] = rows.corners(simd, &sectors[start..].as_chunks().0[0]);
        let normal =
            lanes::cross([b[0] - a[0], b[1] - a[1], b[2] - a[2]], [c[0] - a[0], c[1] - a[1], c[2] - a[2]]);
        let jacobian =
            normal[0] * (a[0] - apex[0]) + normal[1] * (a[1] - apex[1]) + normal[2] * (a[2] - apex[2]);
        let slack = normal[0].abs() * shift[0] + normal[1].abs() * shift[1] + normal[2].abs() * shift[2];
        jacobian.store_slice(&mut jacobians[start..start + WIDTH]);
        slack.store_slice(&mut slacks[start..start + WIDTH]);
        (total, absolute) = (jacobian.mul_add(is_new, total), jacobian.abs().mul_add(is_new, absolute));
        total_slack = slack.mul_add(is_new, total_slack);
        (least, least_clearance) = (least.min(jacobian), least_clearance.min(jacobian - slack * CLEARANCE));
    }
    Sums {
        total: total.reduce_sum(),
        absolute: absolute.reduce_sum(),
        slack: total_slack.reduce_sum(),
        least: least.reduce_min(),
        least_clearance: least_clearance.reduce_min(),
    }
}
