//! The trilinear map of a hexahedron with its corners in VTK's order.

use crate::support::*;

/// Along each axis, in the search for a negative Jacobian.
const SAMPLES: usize = 13;

pub fn jacobian(corners: &[Point], at: [f64; 3]) -> f64 {
    let parent = shapes::cube(0.0, 1.0).points;
    let tangent = |axis: usize| {
        corners.iter().zip(&parent).fold(vec![0.0; 3], |sum, (x, node)| {
            let factor = |k: usize| match k == axis {
                true => 2.0 * node[k] - 1.0,
                false => 1.0 - (node[k] - at[k]).abs(),
            };
            step(&sum, (0..3).map(factor).product(), &step(x, -1.0, &corners[0]))
        })
    };
    let [a, b, c] = [0, 1, 2].map(tangent);
    dot(&a, &cross(&b, &c))
}

fn on_lattice(nodes: &[f64]) -> impl Iterator<Item = [f64; 3]> {
    let n = nodes.len();
    (0..n.pow(3)).map(move |k| [k % n, k / n % n, k / n / n].map(|i| nodes[i]))
}

pub fn volume(corners: &[Point]) -> f64 {
    let nodes = [-1.0, 1.0].map(|sign| 0.5 + sign * 12_f64.sqrt().recip());
    on_lattice(&nodes).map(|at| jacobian(corners, at) / 8.0).sum()
}

/// Inside the element, and so also for a wedge or pyramid whose corners are repeated.
pub fn is_positive(corners: &[Point]) -> bool {
    let nodes: Vec<f64> =
        (0..SAMPLES).map(|k| (k as f64 / (SAMPLES - 1) as f64).clamp(1e-4, 0.9999)).collect();
    [&[1e-4, 0.9999], &nodes[..]].iter().all(|nodes| on_lattice(nodes).all(|at| jacobian(corners, at) > 0.0))
}
