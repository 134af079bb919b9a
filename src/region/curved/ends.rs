//! Closes a 2D boundary by matching the end of each curve with the start of another.

use super::{outline, trim};
use crate::host::error::{Result, ensure, fail};
use crate::host::limits::MAX_LEAK;
use crate::host::list::List;
use crate::host::scratch::scratch_list;
use crate::index::sort::CompactSort;
use crate::math::bounds::Bounds;
use crate::math::vector::{Point, dot, fit, norm, sub};
use crate::math::wide::Wide;
use crate::planar::Xy;
use crate::region::Shape;

/// The shares of a loose domain's box within which ends are matched, in turn.
const LOOSE_REACHES: [f64; 9] = [0.0, 1e-12, 1e-8, 1e-6, 1e-4, 1e-3, 1e-2, 0.1, 2.0];

/// The same for a checked region, past round-off.
const REACHES: [f64; 3] = [1e-8, 1e-6, MAX_LEAK];

/// Sorting along this direction separates the ends of a grid.
const ASKEW: [f64; 2] = [0.8, 0.6];

const UNMATCHED: usize = usize::MAX;

#[derive(Clone, Copy)]
struct Link {
    start: Xy,
    end: Xy,
    part: usize,
    next: usize,
    is_followed: bool,
}

/// The ends of a segment that closes a gap, and the part that it follows.
pub type Bridge = ([Xy; 2], usize);

/// What a refusal adds, since the trims of CAD files are often looser than the test.
const LOOSE_TRIMS: &str = "If these are loose CAD trims, end the domain with SBC_AS_GIVEN";

impl Shape<'_> {
    fn list_links(self, links: &mut List<Link>) -> Result {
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
        Ok(())
    }

    /// Lists the segments that close all gaps, however wide.
    pub fn find_loose_gaps(self, gaps: &mut List<Bridge>) -> Result {
        let mut links = scratch_list!(Link);
        self.list_links(&mut links)?;
        // Parameters have units of their own, so each is measured against its range.
        let ends = Bounds::of(links.iter().flat_map(|link| [link.start, link.end]));
        let bounds = Bounds::of([ends.low, ends.high, fit(&self.bounds().low), fit(&self.bounds().high)]);
        let units = bounds.sides().map(|side| 1.0 / side.max(bounds.ulp()).max(f64::MIN_POSITIVE));
        // The last reach spans the whole box.
        for reach in LOOSE_REACHES {
            match_ends(&mut links, units, reach);
        }
        list_bridges(&links, bounds.reach().map(|reach| 8.0 * f64::EPSILON * reach), gaps);
        Ok(())
    }

    /// Lists the segments that close small gaps, and returns the number of loops. Patches are named from `base`.
    pub fn find_gaps(self, base: usize, gaps: &mut List<Bridge>) -> Result<usize> {
        let mut links = scratch_list!(Link);
        self.list_links(&mut links)?;
        let bounds = self.bounds();
        let (round_off, size) = (8.0 * bounds.ulp(), norm(bounds.sides()));
        // Widening by steps keeps short curves from making every pair of ends a candidate.
        for reach in [0.0, round_off].into_iter().chain(REACHES.map(|share| share * size)) {
            match_ends(&mut links, [1.0; 2], reach);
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
                    "patches {patch} and {} both end at {end:?}, so one of them is flipped. {LOOSE_TRIMS}",
                    other.part + base
                );
            }
            fail!(
                Geometry,
                "the boundary is open: patch {patch} ends at {end:?}, where none starts; one is missing or flipped. \
                 {LOOSE_TRIMS}"
            );
        }
        list_bridges(&links, [round_off; 2], gaps);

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
            "a loop is flipped or crosses another: outer loops must run one way and holes the other. {LOOSE_TRIMS}"
        );
        Ok(())
    }
}

fn list_bridges(links: &[Link], round_off: Xy, gaps: &mut List<Bridge>) {
    let joints = links.iter().filter_map(|link| Some(([link.end, links.get(link.next)?.start], link.part)));
    gaps.extend(joints.filter(|([a, b], _)| (0..2).any(|axis| (a[axis] - b[axis]).abs() > round_off[axis])));
}

/// Matches free ends with free starts within `reach`, nearest first. Each axis is multiplied by its `units`.
fn match_ends(links: &mut [Link], units: Xy, reach: f64) {
    let scaled = |x: Xy| [x[0] * units[0], x[1] * units[1]];
    let height = |x: Xy| dot(scaled(x), ASKEW);
    let mut starts = scratch_list!((f64, usize));
    starts.extend((0..links.len()).filter(|&k| !links[k].is_followed).map(|k| (height(links[k].start), k)));
    starts.compact_sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut pairs = scratch_list!((f64, usize, usize));
    for (k, link) in links.iter().enumerate().filter(|(_, link)| link.next == UNMATCHED) {
        let own = height(link.end);
        let near = starts[starts.partition_point(|start| start.0 < own - 2.0 * reach)..].iter();
        let near = near.take_while(|start| start.0 <= own + 2.0 * reach);
        pairs.extend(
            near.map(|&(_, next)| (norm(scaled(sub(links[next].start, link.end))), k, next))
                .filter(|pair| pair.0 <= reach),
        );
    }
    pairs.compact_sort_by(|a, b| a.0.total_cmp(&b.0).then((a.1, a.2).cmp(&(b.1, b.2))));
    for &(_, k, next) in pairs.iter() {
        if links[k].next == UNMATCHED && !links[next].is_followed {
            (links[k].next, links[next].is_followed) = (next, true);
        }
    }
}
