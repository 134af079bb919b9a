//! Recognises a small convex polyhedron, the commonest cell, with far less work than the general checks.
//!
//! If each face's own vertices lie in a plane and all others strictly on one side, and each edge is run once each
//! way, then the faces are those of the convex hull: flat, convex, closed and oriented. Euler's formula rules out
//! a hull that is covered twice.

use fearless_simd::{Simd, SimdBase, SimdFloat, SimdMask, f64x8};

use crate::host::simd::dispatch;
use crate::index::loops::Loops;
use crate::math::bounds::Bounds;
use crate::math::vector::{max_norm, quick_cross, sub};
use crate::math::wide::WIDTH;

/// Sets of vertices and of faces are the bits of a word.
const MOST: usize = u64::BITS as usize;

/// Returns whether the faces bound a convex polyhedron. If so, they now face outward; if not, some may have
/// been turned over.
pub fn orient_if_convex(vertices: &[[f64; 3]], bounds: &Bounds<3>, faces: &mut Loops) -> bool {
    let (n_faces, n_corners) = (faces.faces.len(), faces.corners.len());
    if vertices.len() > MOST || n_faces > MOST || 2 * (vertices.len() + n_faces) != n_corners + 4 {
        return false;
    }
    dispatch!(simd => {
        find_inward(simd, vertices, bounds.round_off(), faces).is_some_and(|inward| {
            if inward != 0 {
                faces.reverse(3, 0, |face| inward >> face.part & 1 == 1);
            }
            is_closed(faces, vertices.len())
        })
    })
}

/// The faces that have all other vertices in front of them, if each of the rest has them behind.
#[inline(always)]
fn find_inward<S: Simd>(simd: S, vertices: &[[f64; 3]], round_off: f64, faces: &Loops) -> Option<u64> {
    let mut columns = [[0.0; MOST]; 3];
    for (k, vertex) in vertices.iter().enumerate().take(MOST) {
        (0..3).for_each(|axis| columns[axis][k] = vertex[axis]);
    }
    let (all, n_blocks) =
        (u64::MAX >> (MOST - vertices.len()), vertices.len().div_ceil(WIDTH).min(MOST / WIDTH));
    let (mut inward, mut is_hull) = (0, true);
    for (k, (face, corners)) in faces.iter().enumerate().take(MOST) {
        let n = corners.len();
        let at = |place: usize| [0, 1, 2].map(|axis| columns[axis][corners[place] as usize % MOST]);
        // Two long diagonals; for a triangle, two edges.
        let (first, a, b) = (at(0), sub(at(n / 2), at(0)), sub(at(3 * n / 4), at(n / 4)));
        let normal = quick_cross(a, b);
        let margin = round_off * max_norm(normal);
        let (mut behind, mut before) = (0, 0);
        for block in 0..n_blocks {
            let offset =
                |axis: usize| f64x8::load_array(simd, columns[axis].as_chunks().0[block]) - first[axis];
            let heights = offset(0).mul_add(normal[0], offset(1).mul_add(normal[1], offset(2) * normal[2]));
            behind |= heights.simd_lt(-margin).to_bitmask() << (block * WIDTH);
            before |= heights.simd_gt(margin).to_bitmask() << (block * WIDTH);
        }
        let mut own = 0;
        faces.for_each_in_window(face, |corner, is_own| own |= u64::from(is_own) << (corner as usize % MOST));
        let others = all & !own;
        is_hull &= ((behind | before) & own == 0) & (own.count_ones() as usize == n) & (others != 0);
        is_hull &= (behind & others == others) | (before & others == others);
        inward |= u64::from(before & others != 0) << k;
    }
    is_hull.then_some(inward)
}

/// Whether each edge is run exactly once each way.
#[inline(always)]
fn is_closed(faces: &Loops, n_vertices: usize) -> bool {
    // Every corner is first joined to the next in the list, and that is then mended at the end of each face.
    let (mut leaving, mut arriving) = ([0u64; MOST], [0u64; MOST]);
    let mut flip = |a: u32, b: u32| {
        leaving[a as usize % MOST] ^= 1 << (b as usize % MOST);
        arriving[b as usize % MOST] ^= 1 << (a as usize % MOST);
    };
    let corners = &*faces.corners;
    corners.windows(2).for_each(|pair| flip(pair[0], pair[1]));
    for face in &faces.faces {
        let last = corners[face.end as usize - 1];
        flip(last, corners[face.start as usize]);
        corners.get(face.end as usize).into_iter().for_each(|&next| flip(last, next));
    }
    let masks = leaving[..n_vertices].iter().zip(&arriving);
    let (count, unmatched) =
        masks.fold((0, 0), |(count, unmatched), (a, b)| (count + a.count_ones(), unmatched | (a ^ b)));
    count as usize == corners.len() && unmatched == 0
}
