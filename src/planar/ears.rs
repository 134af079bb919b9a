//! Tiles a short loop by clipping ears.
//!
//! The triangles are the shape of a warped face, so their choice is fixed: start at the last corner, walk forward,
//! and clip each corner that is an ear when it is reached.

use super::Xy;
use crate::host::list::List;
use crate::host::scratch::scratch_list;
use crate::math::bounds::Bounds;
use crate::math::vector::turn;

/// Adds the triangles of a counter-clockwise loop. It stops short if no ear is left, as may be where the loop
/// touches itself.
pub fn clip(points: &[Xy], ring: &[u32], tolerance: f64, triangles: &mut List<[u32; 3]>) {
    let mut left = scratch_list!((Xy, u32));
    left.extend(ring.iter().map(|&corner| (points[corner as usize], corner)));
    let (mut tip, mut misses) = (ring.len().saturating_sub(1), 0);
    // Straight corners are dropped only when a whole round finds no ear.
    while left.len() >= 3 && misses < 2 * left.len() {
        let corners = around(tip, left.len()).map(|k| left[k]);
        let is_stuck = misses >= left.len();
        let area = turn(corners[0].0, corners[1].0, corners[2].0);
        let is_straight = || area.abs() <= tolerance * Bounds::of(corners.map(|corner| corner.0)).extent();
        if (area > 0.0 && is_empty(&left, tip)) || (is_stuck && is_straight()) {
            triangles.push(corners.map(|corner| corner.1));
            let len = left.len();
            left.copy_within(tip + 1.., tip);
            left.truncate(len - 1);
            misses = 0;
        } else {
            (tip, misses) = (tip + 1, misses + 1);
        }
        if tip == left.len() {
            tip = 0;
        }
    }
}

fn around(k: usize, len: usize) -> [usize; 3] {
    [if k == 0 { len - 1 } else { k - 1 }, k, if k + 1 == len { 0 } else { k + 1 }]
}

/// Whether the triangle at the tip holds no corner at which the loop fails to turn left.
fn is_empty(ring: &[(Xy, u32)], tip: usize) -> bool {
    let triangle_at = |k: usize| around(k, ring.len()).map(|k| ring[k].0);
    let (own, [a, b, c]) = (around(tip, ring.len()), triangle_at(tip));
    !ring.iter().enumerate().any(|(k, &(x, _))| {
        turn(x, c, a) >= 0.0
            && turn(x, a, b) >= 0.0
            && turn(x, b, c) >= 0.0
            && x != a
            && !own.contains(&k)
            && {
                let [before, _, after] = triangle_at(k);
                turn(before, x, after) <= 0.0
            }
    })
}
