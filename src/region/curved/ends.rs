//! Closes a 2D boundary by matching the end of each curve with the start of another.

use super::{outline, trim};
use crate::base::error::{Result, ensure, fail};
use crate::base::limits::MAX_LEAK;
use crate::base::list::List;
use crate::base::scratch::scratch_list;
use crate::base::vector::{Point, dot, max_norm, norm, sub};
use crate::base::wide::Wide;
use crate::planar::Xy;
use crate::region::Shape;

const UNMATCHED: usize = usize::MAX;

#[derive(Clone, Copy)]
struct Link {
    start: Xy,
    end: Xy,
    part: usize,
    next: usize,
    is_followed: bool,
}

impl Shape<'_> {
    /// Lists the segments that close small gaps, each with the part that it follows, and returns the number
    /// of loops. Patches are named from `base`.
    pub fn find_gaps(self, base: usize, gaps: &mut List<([Xy; 2], usize)>) -> Result<usize> {
        let mut links = scratch_list!(Link);
        for (arc, part) in outline::arcs(self) {
            let [x, y, ..] =
                arc.evaluate(self, &Point::default(), Wide::from_fn(|lane| f64::from(lane > 0)), 2)?;
            links.push(Link {
                start: [x.0[0], y.0[0]],
                end: [x.0[1], y.0[1]],
                part,
                next: UNMATCHED,
                is_followed: false,
            });
        }
        let bounds = self.bounds();
        let (round_off, size) = (8.0 * bounds.ulp(), norm(bounds.sides()));
        // Widening by steps keeps short curves from making every pair of ends a candidate.
        for reach in [0.0, round_off, 1e-8 * size, 1e-6 * size, MAX_LEAK * size] {
            match_ends(&mut links, reach);
        }
        if let Some(link) = links.iter().find(|link| link.next == UNMATCHED) {
            let (patch, end) = (link.part + base, link.end);
            let meets = |other: &&Link| {
                other.next == UNMATCHED
                    && other.part != link.part
                    && norm(sub(other.end, end)) <= MAX_LEAK * size
            };
            if let Some(other) = links.iter().find(meets) {
                fail!(
                    Geometry,
                    "patches {patch} and {} both end at {end:?}, so one of them is flipped",
                    other.part + base
                );
            }
            fail!(
                Geometry,
                "the boundary is open: patch {patch} ends at {end:?}, where none starts; one is missing or flipped"
            );
        }
        let open = links.iter().map(|link| ([link.end, links[link.next].start], link.part));
        gaps.extend(open.filter(|([a, b], _)| max_norm(sub(*a, *b)) > round_off));

        let mut n_loops = 0;
        for mut k in 0..links.len() {
            n_loops += usize::from(links[k].next != UNMATCHED);
            while links[k].next != UNMATCHED {
                k = std::mem::replace(&mut links[k].next, UNMATCHED);
            }
        }
        Ok(n_loops)
    }

    /// A whole loop that is flipped still closes, so only its winding number gives it away.
    pub fn check_loops(self, area: f64) -> Result {
        ensure!(
            trim::miscovered_area(self)? <= MAX_LEAK * area,
            Geometry,
            "a loop is flipped or crosses another: outer loops must run one way and holes the other"
        );
        Ok(())
    }
}

/// Matches free ends with free starts within `reach`, nearest first.
fn match_ends(links: &mut [Link], reach: f64) {
    let height = |x: Xy| dot(x, [0.8, 0.6]);
    let mut starts = scratch_list!((f64, usize));
    starts.extend((0..links.len()).filter(|&k| !links[k].is_followed).map(|k| (height(links[k].start), k)));
    starts.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let mut pairs = scratch_list!((f64, usize, usize));
    for (k, link) in links.iter().enumerate().filter(|(_, link)| link.next == UNMATCHED) {
        let own = height(link.end);
        let near = starts[starts.partition_point(|start| start.0 < own - 2.0 * reach)..].iter();
        let near = near.take_while(|start| start.0 <= own + 2.0 * reach);
        pairs.extend(
            near.map(|&(_, next)| (norm(sub(links[next].start, link.end)), k, next))
                .filter(|pair| pair.0 <= reach),
        );
    }
    pairs.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then((a.1, a.2).cmp(&(b.1, b.2))));
    for &(_, k, next) in pairs.iter() {
        if links[k].next == UNMATCHED && !links[next].is_followed {
            (links[k].next, links[next].is_followed) = (next, true);
        }
    }
}
