//! Rules on reference domains, and the order of monomials.
//!
//! The caches are filled without locks, so a fork cannot leave one held.

pub mod gauss;
pub mod graded;
pub mod monomials;
mod product;
mod rules;
pub mod stieltjes;
pub mod stieltjes_lanes;
pub mod table;
mod trial;

pub use product::product_len;
pub use rules::Reference;
pub use trial::MAX_FREQUENCY;
