//! Tidy cells that rounding opens or folds.

use crate::support::*;

pub fn flat_shape(rng: &mut Rng) -> Shape {
    match rng.u8(..6) {
        0 => shapes::cube(0.0, 1.0),
        1 => shapes::u_prism(),
        2 => shapes::prism(&shapes::comb(3), 0.0, 1.0),
        3 => shapes::random_star(3, rng),
        4 => shapes::hollow_cube(),
        _ => shapes::agglomerate(&shapes::random_cubes(2, rng)),
    }
}

pub fn tetrahedron_with(extra: [f64; 3], faces: &[&[usize]]) -> Shape {
    shapes::polyhedron(&[[0.0; 3], [1.0, 0.0, 0.0], [0.0, 2.0, 0.0], [0.0, 0.0, 1.0], extra], faces)
}

/// A tetrahedron with a triangle of no area along one edge.
pub fn with_sliver() -> Shape {
    tetrahedron_with(
        [0.4, 0.0, 0.0],
        &[&[0, 2, 1], &[0, 4, 3], &[4, 1, 3], &[0, 1, 4], &[0, 3, 2], &[1, 2, 3]],
    )
}

/// Polygons with a slit, a spike, a pinch, a hole that touches, or a corner given twice.
pub fn touching_polygon(rng: &mut Rng) -> Shape {
    let loops: [&[i32]; 5] = [
        &[0, 0, 4, 0, 4, 4, 2, 0, 0, 4],
        &[0, 0, 4, 0, 4, 4, 2, 4, 2, 1, 2, 2, 2, 3, 2, 4, 0, 4],
        &[0, 0, 2, 0, 3, 0, 6, 0, 4, 0, 4, 4, 0, 4],
        &[0, 0, 6, 0, 6, 6, 0, 6, 0, 3, 1, 3, 2, 3, 2, 4, 4, 4, 4, 2, 2, 2, 2, 3, 0, 3],
        &[0, 0, 4, 0, 4, 0, 4, 0, 4, 4, 0, 4, 0, 4],
    ];
    shapes::lattice_polygon(loops[rng.usize(..loops.len())])
}

/// Two to four bodies round the z axis, which meet only there: along a whole edge, or along parts of their edges.
pub fn bodies_round_an_edge(rng: &mut Rng) -> Vec<Shape> {
    let (n, is_staggered) = (rng.usize(2..=4), rng.bool());
    let body = |k: usize| {
        let [a, b] = [0.0, between(0.3, 0.8, rng)].map(|share| {
            let (sine, cosine) = (std::f64::consts::TAU * (k as f64 + share) / n as f64).sin_cos();
            [cosine, sine].map(|x| x * (1.0 + 0.2 * k as f64))
        });
        let [low, high] =
            [0.0, 1.0].map(|z| z + if is_staggered { 0.25 * f64::from(rng.i32(-1..=1)) } else { 0.0 });
        match rng.u8(..3) {
            0 => shapes::tetrahedron_of([
                [0.0, 0.0, low],
                [a[0], a[1], 0.4],
                [b[0], b[1], 0.6],
                [0.0, 0.0, high],
            ]),
            1 => shapes::prism(&shapes::polygon(&[[0.0; 2], a, b]), low, high),
            _ => shapes::prism(&shapes::polygon(&[[0.0; 2], a, [a[0] + b[0], a[1] + b[1]], b]), low, high),
        }
    };
    (0..n).map(body).collect()
}
