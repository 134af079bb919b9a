//! The finest tolerance, 1,000 diameters from the origin, where an ulp is a tenth of it.

use super::cases::*;
use super::judge::{Case, try_seeds};
use crate::support::*;

/// Tries `n` seeds, and the `hard` ones, where the set is within a few ulps of a face or a corner is made anew.
#[track_caller]
fn try_far_out(name: &str, n: u64, hard: &[u64], cell: impl Fn(&mut Rng) -> Shape) {
    try_seeds(name, (0..rounds(n)).chain(hard.iter().copied()), |rng| {
        let shape = far_out(cell(rng), rng);
        Case { tolerance: 1e-12, ..Case::random(&shape, rng.usize(..shape.dim()), rng) }
    });
}

#[test]
fn convex_polygons() {
    try_far_out("far convex polygon", 60, &[168, 4770, 5711], |rng| convex(2, rng));
}

#[test]
fn nonconvex_polygons() {
    try_far_out("far nonconvex polygon", 60, &[10348], |rng| nonconvex(2, rng));
}

#[test]
fn convex_polyhedra() {
    try_far_out("far convex polyhedron", 6, &[], |rng| convex(3, rng));
}

#[test]
fn nonconvex_polyhedra() {
    try_far_out("far nonconvex polyhedron", 4, &[25, 168, 238, 391, 399], |rng| nonconvex(3, rng));
}

#[test]
fn warped_hexahedra() {
    try_far_out("far warped hexahedron", 2, &[32, 105], warped_hexahedron);
}
