//! The area vectors of flat facets.

use crate::index::loops::simplices;
use crate::math::linear::normal_through;
use crate::math::vector::{add, cross, fit, sub, vector};

/// The outward normal of a boundary simplex, with (D - 1)! times its measure as length.
#[inline(always)]
pub fn area_vector<const D: usize>(vertices: &[[f64; D]], simplex: [u32; D]) -> [f64; D] {
    let first = vertices[simplex[0] as usize];
    let edge = |k: usize| sub(vertices[simplex[k] as usize], first);
    match D {
        // An interval's low end is its vertex 0.
        1 => vector(|_| if simplex[0] == 0 { -1.0 } else { 1.0 }),
        2 => {
            let [x, y] = fit(&edge(1));
            fit(&[y, -x])
        }
        3 => fit(&cross(fit(&edge(1)), fit(&edge(2)))),
        _ => fit(&normal_through(D, |k| fit(&vertices[simplex[k] as usize]))),
    }
}

/// The same for a whole facet.
#[inline(always)]
pub fn facet_normal<const D: usize>(vertices: &[[f64; D]], corners: &[u32]) -> [f64; D] {
    simplices(corners).fold([0.0; D], |sum, simplex| add(sum, area_vector(vertices, simplex)))
}
