//! Decides which way a patch of a boundary faces, from rays cast at a few of its facets.

/// The facets tried in each patch, and the clear answers that suffice.
const MAX_SAMPLES: usize = 32;
const ENOUGH_VOTES: usize = 4;

/// `cast` says whether a member faces inward, and whether that answer is clear.
/// `volume` is what the patch encloses as it now faces.
pub fn faces_inward<E>(
    n_members: usize,
    volume: f64,
    mut cast: impl FnMut(usize) -> Result<(bool, bool), E>,
) -> Result<bool, E> {
    let (mut votes, mut tie_break) = ([0; 2], None);
    for sample in 0..n_members.min(MAX_SAMPLES) {
        // A prime stride spreads the samples over the patch.
        let (inward, is_clear) = cast(sample * 1_000_003 % n_members)?;
        tie_break.get_or_insert(inward);
        votes[usize::from(inward)] += usize::from(is_clear);
        if votes[0] + votes[1] == ENOUGH_VOTES {
            break;
        }
    }
    Ok(match votes {
        [0, 0] => tie_break.unwrap_or(false),
        [0, _] => true,
        [_, 0] => false,
        // The patch passes through another, so it is no cavity.
        _ => volume < 0.0,
    })
}
