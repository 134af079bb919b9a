//! Subdivision to a tolerance, depth first, in which each part is judged alone against its share of the error.
//!
//! A rule is made this way because its points can then be streamed in a fixed order. Adaptive integration cannot
//! be: its tolerance is relative to a total that is not yet known, so it keeps every part and refines the worst.

use crate::host::error::Result;
use crate::host::list::List;

pub enum Verdict<T> {
    /// The judge has dealt with the part.
    Settled,
    /// These replace it, and the last is judged first.
    Split([T; 2]),
    GiveUp,
}

/// Judges the pending parts, from the last, until none is left. Returns false if the judge gave up.
#[inline]
pub fn subdivide<T: Copy>(
    pending: &mut List<T>,
    mut judge: impl FnMut(T) -> Result<Verdict<T>>,
) -> Result<bool> {
    while let Some(part) = pending.pop() {
        match judge(part)? {
            Verdict::Settled => {}
            Verdict::Split(parts) => pending.extend(parts),
            Verdict::GiveUp => return Ok(false),
        }
    }
    Ok(true)
}
