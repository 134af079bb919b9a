//! Regions that are built patch by patch.

use super::draw_degree_and_scheme;
use crate::curved::{draw_closed, draw_raw};
use crate::input::Input;

pub fn patches(bytes: &[u8]) {
    let input = &mut Input(bytes);
    let (degree, scheme) = draw_degree_and_scheme(input);
    let tolerance = input.pick(&[1e-4, 1e-2, 1e-7, 1e-10]);
    if let Some(case) = if input.one_in(3) { draw_raw(input) } else { draw_closed(input) } {
        // Where a patch in 4D folds, its area takes seconds to refine.
        let tolerance = if case.dim() > 3 { 1e-2 } else { tolerance };
        case.assert_consistent(degree.min(2), scheme, tolerance);
    }
}
