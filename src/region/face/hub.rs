//! The point from which a warped quadrilateral is fanned.
//!
//! Halfway between its two diagonals lies a parallelogram. The fan from any point of it encloses the volume of the
//! bilinear face, so the hub can slide there until it sees the whole outline.

use crate::math::vector::turn;
use crate::planar::Xy;

/// The weights of the corners in the hub, given their counter-clockwise shadow, which does not cross itself.
/// `None` if a notch takes half of the hull or more, for then no point of the parallelogram sees the outline.
pub fn hub_weights(shadow: &[Xy; 4]) -> Option<[f64; 4]> {
    let corner_area = |k: usize| turn(shadow[(k + 3) % 4], shadow[k % 4], shadow[(k + 1) % 4]);
    let notch = (1..4).fold(0, |best, k| if corner_area(k) < corner_area(best) { k } else { best });
    let hull = corner_area(notch + 2);
    // The notch's barycentric coordinates in the hull: on the opposite corner, and on the next and the last.
    let [depth, next, last] =
        [-corner_area(notch), corner_area(notch + 3), corner_area(notch + 1)].map(|area| area / hull);
    if !(depth > next.min(last) && depth > 0.0) {
        return Some([0.25; 4]);
    }
    if depth >= 0.5 {
        return None;
    }
    // The target lies on the inner diagonal, halfway from the notch to the parallelogram's far side.
    let on_notch = 0.25 * (1.0 - 2.0 * depth) / (1.0 - depth);
    let target = [on_notch, 0.5 * next / (next + last), 0.5 - on_notch, 0.5 * last / (next + last)];
    // A hub sees the edge that is hidden from the average where this is positive.
    let (hidden, least) = if next < last { (1, next) } else { (3, last) };
    let sight = |weights: [f64; 4]| weights[2] * least - weights[hidden] * depth;
    let entry = sight([0.25; 4]) / (sight([0.25; 4]) - sight(target));
    // The slide starts from nothing, so that the nearly equal top and bottom of a thin cell stay apart.
    let slide = (2.0 * entry).min(1.0);
    Some(std::array::from_fn(|k| 0.25 + slide * (target[(k + 4 - notch) % 4] - 0.25)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_hub_of_a_dart_sees_every_edge_and_lies_between_the_diagonals() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..1000 {
            let (depth, share) = (0.49 * rng.f64(), 0.01 + 0.98 * rng.f64());
            let notch = [share, 1.0 - share].map(|x| x * (1.0 - depth));
            let mut dart = [[0.0, 0.0], [1.0, 0.0], notch, [0.0, 1.0]];
            dart.rotate_left(rng.usize(..4));
            let weights = hub_weights(&dart).unwrap();
            let hub = [0, 1].map(|axis| (0..4).map(|k| weights[k] * dart[k][axis]).sum());
            assert!((0..4).all(|k| turn(hub, dart[k], dart[(k + 1) % 4]) > 0.0), "{dart:?}");
            assert!((0..2).all(|k| (weights[k] + weights[k + 2] - 0.5).abs() < 1e-15));
        }
    }
}
