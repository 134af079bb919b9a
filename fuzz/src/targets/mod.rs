//! One function for each fuzz target.

mod arrays;
mod cracks;
mod cuts;
mod level_sets;
mod options;
mod patches;

pub use arrays::arrays;
pub use cracks::cracks;
pub use cuts::cuts;
pub use level_sets::level_sets;
pub use options::options;
pub use patches::patches;

use crate::input::Input;
use crate::support::*;

/// A low degree, which keeps a run short, and any scheme.
fn draw_degree_and_scheme(input: &mut Input) -> (usize, i32) {
    let schemes = [SBC_SCHEME_DEFAULT, SBC_SCHEME_POSITIVE, SBC_SCHEME_COMPRESSED, SBC_SCHEME_FEWEST];
    (input.pick(&[2, 1, 0, 3]), input.pick(&schemes))
}
