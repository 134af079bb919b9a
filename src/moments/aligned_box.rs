//! The moments of a box, as products of those of its sides. A fan would need dim! sectors.

use crate::host::limits::{MAX_DEGREE, MAX_DIM};
use crate::host::list::List;
use crate::reference::monomials::{Monomials, advance};
use crate::region::Cell;

/// Fills `sums` with the moments of (x - center) / scale.
pub fn integrate(cell: &Cell, monomials: &Monomials, center: &[f64], scale: f64, sums: &mut List<f64>) {
    let (dim, mut sides) = (cell.dim, [[0.0; MAX_DEGREE + 1]; MAX_DIM]);
    for (axis, side) in sides[..dim].iter_mut().enumerate() {
        let ends = [cell.coords[axis], cell.coords[cell.coords.len() - dim + axis]];
        let [a, b] = ends.map(|end| (end - center[axis]) / scale);
        // (b^(k+1) - a^(k+1)) / (b - a) as a sum of products, which loses nothing when a is near b.
        let (mut power, mut products) = (1.0, 0.0);
        for k in 0..=monomials.degree() {
            (products, power) = (products * a + power, power * b);
            side[k] = (ends[1] - ends[0]) * products / (k + 1) as f64;
        }
    }
    let exponents = &mut [0; MAX_DIM][..dim];
    sums.refill((0..monomials.len()).map(|_| {
        let moment = (0..dim).map(|axis| sides[axis][exponents[axis]]).product();
        advance(exponents);
        moment
    }));
}
