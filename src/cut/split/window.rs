//! Clips the usual facet with no branch on its signs, which a processor cannot predict.

use super::{ABOVE, BELOW, Cut};
use crate::host::list::List;
use crate::index::loops::{Face, Loops, WINDOW};
use crate::planar::Edge;

/// A facet whose two pieces still wait for their last two corners.
#[derive(Clone, Copy)]
pub struct Chord {
    /// The edge on which the facet leaves each side.
    pub exits: [Edge; 2],
    /// Where the corner on that edge belongs in each side's piece. The other one follows it.
    pub places: [usize; 2],
}

impl Cut {
    /// No value may be zero. Returns false for a facet that is too long or changes sign more than twice.
    #[inline(always)]
    pub(super) fn clip_window(
        &mut self,
        facets: &Loops,
        facet: &Face,
        values: &[f64],
        chords: &mut List<Chord>,
    ) -> bool {
        let len = (facet.end - facet.start) as usize;
        if len > WINDOW {
            return false;
        }
        let window = facets.window(facet);
        let own = (1u32 << len) - 1;
        let below =
            (0..WINDOW).fold(0, |bits, k| bits | u32::from(values[window[k] as usize] < 0.0) << k) & own;
        let after_below = (below << 1 | below >> (len - 1)) & own;
        let (sinks, rises) = (below & !after_below, after_below & !below);
        if sinks & sinks.wrapping_sub(1) != 0 {
            return false;
        }
        let mut ring = [0; 3 * WINDOW];
        ring[..WINDOW].copy_from_slice(&window);
        ring[len..len + WINDOW].copy_from_slice(&window);
        // An uncut facet starts where it did.
        let starts = [sinks, rises].map(|bits| bits.trailing_zeros() as usize % WINDOW);
        let (is_cut, n_below) = (usize::from(sinks != 0), below.count_ones() as usize);
        let mut places = [0; 2];
        for (side, count) in [(BELOW, n_below), (ABOVE, len - n_below)] {
            let piece = &mut self.pieces[side];
            places[side] = piece.corners.len() + count;
            let corners = &ring[starts[side]..starts[side] + WINDOW + 2];
            piece.push_first(corners, count + 2 * is_cut, facet);
        }
        let exits = [ABOVE, BELOW].map(|next| [ring[starts[next] + len - 1], ring[starts[next]]]);
        let n_chords = chords.len();
        chords.push(Chord { exits, places });
        chords.truncate(n_chords + is_cut);
        true
    }
}
