//! Divides the image of a slice into sectors about the tip, each between an inner and an outer arc of its outline.
//!
//! The outline is cut where it crosses φ = 0 and where θ turns back. A ray then meets each arc at most once, and is
//! inside between the outermost arc and the next, and so on, down to the tip if there is an odd number of them.

use super::curve::{EdgeCurve, Levels, wedge};
use super::inverse::lane_wedge;
use super::lanes::Packed;
use super::outline::{Outline, Station};
use crate::host::list::List;
use crate::host::scratch::scratch_list;
use crate::index::sort::CompactSort;
use crate::math::vector::{add, dot, greater, lesser, norm, scale, sub, unit};
use crate::math::wide::WIDTH;

/// An arc is cut beside a place where θ nearly turns, if that bend is narrower than this. Its edge has length 2.
const SHARP_BEND: f64 = 0.5;
/// A ray's search along a curved arc halves its bracket at worst, so this reaches the last bit.
const MOST_STEPS: usize = 60;
/// Its steps have order three, so one of this length leaves no error.
const LAST_STEP: f64 = 1e-6;
/// Within the square root of the rounding from the tip, the turns of θ cannot be found. An arc is cut at this distance.
const BLIND_SPOT: f64 = 1e-7;
/// The error that a pole beside a rule's end makes, in units of its residue: a logarithm of its distance.
const POLE_ERROR: f64 = 10.0;

/// A radius at a sector's end that is below this share of that at its middle is as good as zero.
const ZERO_RADIUS: f64 = 0.01;

/// A unit direction (sin θ, cos θ), and -cot |θ|, which orders the rays of one side with no loss of digits.
#[derive(Clone, Copy)]
pub struct Bearing {
    pub direction: Levels,
    key: f64,
}

impl Bearing {
    fn of(direction: Levels) -> Self {
        Self { direction, key: -direction[1] / direction[0].abs() }
    }

    /// Towards a point, which is taken to lie on φ = 0 if it is within the tie.
    fn towards(y: Levels, tie: f64) -> Self {
        Self::of(if y[0].abs() <= tie { [0.0, 1f64.copysign(y[1])] } else { unit(y) })
    }
}

/// The direction halfway between two on one side, which is 0 below and 1 above.
pub fn bisector([first, last]: [Levels; 2], side: usize) -> Levels {
    if dot(first, last) > 0.0 {
        return unit(add(first, last));
    }
    let chord = unit(sub(first, last));
    scale([chord[1], -chord[0]], (chord[1] * (side as f64 - 0.5)).signum())
}

#[derive(Clone, Copy)]
struct ArcEnd {
    t: f64,
    bearing: Bearing,
    /// Whether the ray touches the outline here.
    is_turn: bool,
}

/// A stretch of an edge on one side, by rising |θ|.
#[derive(Clone, Copy)]
pub struct OutlineArc {
    side: usize,
    edge: usize,
    ends: [ArcEnd; 2],
    /// Bounds on r. They keep a ray that runs along the arc, but for rounding, from meeting it elsewhere.
    least: f64,
    reach: f64,
}

impl OutlineArc {
    fn curve<'a>(&self, outline: &'a Outline) -> &'a EdgeCurve {
        &outline.edges()[self.edge].curve
    }

    /// Where a ray meets the arc, or the end that it passes closest by.
    fn meet(&self, curve: &EdgeCurve, ray: Levels) -> f64 {
        let mut bracket = self.ends.map(|end| end.t);
        let misses = bracket.map(|t| wedge(ray, curve.at(t)));
        let share = misses[0] / (misses[0] - misses[1]);
        if curve.is_straight() {
            return bracket[0] + (bracket[1] - bracket[0]) * lesser(greater(share, 0.0), 1.0);
        }
        // The order of the ends says which way each misses. Beside the tip its own sign may be rounding.
        let is_before = |miss: f64| (miss > 0.0) == (self.side == 1);
        let falling = (bracket[1] - bracket[0]) * (0.5 - self.side as f64);
        let share = if is_before(misses[0]) && !is_before(misses[1]) && share > 0.0 { share } else { 0.5 };
        let mut t = bracket[0] + (bracket[1] - bracket[0]) * share;
        for _ in 0..MOST_STEPS {
            let [miss, slope, bend] = curve.jet(t).map(|y| wedge(ray, y));
            bracket[usize::from(!is_before(miss))] = t;
            // The parabola's root at which the ray is crossed the right way, which also holds beside a turn.
            let root = (slope * slope - 4.0 * miss * bend).sqrt().copysign(falling);
            let step =
                if slope * root > 0.0 { -2.0 * miss / (slope + root) } else { (root - slope) / (2.0 * bend) };
            let is_within = (t + step - bracket[0]) * (t + step - bracket[1]) <= 0.0;
            t = if is_within { t + step } else { 0.5 * (bracket[0] + bracket[1]) };
            let is_settled =
                is_within && (curve.len == 3 || step.abs() <= LAST_STEP * lesser((root / bend).abs(), 1.0));
            if is_settled || (bracket[1] - bracket[0]).abs() <= 2.0 * f64::EPSILON {
                break;
            }
        }
        t
    }

    #[inline(never)]
    fn radius(&self, outline: &Outline, ray: Levels) -> f64 {
        let curve = self.curve(outline);
        dot(ray, curve.at(self.meet(curve, ray))).max(0.0)
    }

    /// The same for the first `n` of some rays. The others repeat the last.
    #[inline(always)]
    pub fn radii<L: Packed>(&self, outline: &Outline, rays: [L; 2], n: usize) -> L {
        let curve = self.curve(outline);
        if curve.is_straight() {
            let [at, slope] = [curve.terms[0], curve.terms[1]];
            return (lane_wedge(rays, slope).inverse() * wedge(at, slope)).within(self.least, self.reach);
        }
        let mut radii = [0.0; WIDTH];
        for lane in 0..n {
            radii[lane] = self.radius(outline, [rays[0].lane(lane), rays[1].lane(lane)]);
        }
        rays[0].with(|lane| radii[lane.min(n - 1)])
    }

    /// Where r(θ) is singular, as seen from a sector's first or last ray. One whose effect is below `faint` is
    /// left out, or taken to be farther. The sector's middle ray has the radius `middle`.
    fn gap(&self, outline: &Outline, bearing: Bearing, which: usize, middle: f64, faint: f64) -> Gap {
        let (curve, end, ray) = (self.curve(outline), self.ends[which], bearing.direction);
        let is_own = bearing.key == end.bearing.key;
        let [y, slope, bend] = curve.jet(if is_own { end.t } else { self.meet(curve, ray) });
        let (r, outward) = (dot(ray, y).max(0.0), scale([ray[1], -ray[0]], [1.0, -1.0][which ^ self.side]));
        // The ray + w outward touches the arc's parabola, or is parallel to its line, where a w² + 2 b w + c = 0.
        let (along, across) = (dot(slope, ray), dot(slope, outward));
        let (a, c) = (along * along - 4.0 * r * dot(bend, ray), across * across);
        let b = 2.0 * r * dot(bend, outward) - along * across;
        let large = -(b + (b * b - a * c).max(0.0).sqrt().copysign(b));
        let is_turn = is_own && end.is_turn;
        let roots = match () {
            _ if curve.is_straight() => [across / along; 2],
            _ if is_turn => [(2.0 * b / a).abs(); 2],
            // Complex roots that lie over the sector are as far as its other end allows.
            _ if b * b < a * c => {
                [(c / a).sqrt().copysign(if b > 0.0 && 2.0 * b * b > a * c { -1.0 } else { 1.0 }); 2]
            }
            _ => [c / large, large / a],
        };
        let angle = roots.into_iter().filter(|&w| w >= 0.0).fold(f64::INFINITY, lesser);
        if POLE_ERROR * r * lesser(roots[1].abs(), 1.0) <= faint {
            // Where an arc bends away from the tip, r rises from zero, and its odd half powers need the square too.
            return Gap { is_turn: r < ZERO_RADIUS * middle && middle > faint, ..Gap::NONE };
        }
        Gap { angle: greater(angle, faint / (POLE_ERROR * self.reach)), is_turn }
    }
}

/// How far beyond a sector's end its radii are singular.
#[derive(Clone, Copy)]
pub struct Gap {
    pub angle: f64,
    /// Whether they also have a square root at the end itself.
    pub is_turn: bool,
}

impl Gap {
    const NONE: Self = Self { angle: f64::INFINITY, is_turn: false };
}

#[derive(Clone, Copy)]
pub struct Sector {
    pub side: usize,
    pub rays: [Levels; 2],
    pub gaps: [Gap; 2],
    /// `None` for a sector that starts at the tip.
    pub inner: Option<OutlineArc>,
    pub outer: OutlineArc,
}

impl Sector {
    pub fn halves(&self) -> [Self; 2] {
        let middle = bisector(self.rays, self.side);
        [0, 1].map(|which| Self {
            rays: [self.rays[which], middle],
            gaps: [self.gaps[which], Gap::NONE],
            ..*self
        })
    }
}

/// Visits the places where θ turns back along a curve, and those beside which it nearly does.
fn for_each_turn(curve: &EdgeCurve, visit: &mut dyn FnMut(f64, bool)) {
    let turning = curve.with_slope(wedge);
    turning.for_each_root(&mut |t| visit(t, true));
    let slope = turning.derivative();
    let bend = slope.derivative();
    let mut beside = |t: f64| {
        let (offset, value) = (-slope.at(t) / bend.at(t), 2.0 * turning.at(t) / bend.at(t));
        let width = (value - offset * offset).sqrt();
        if width < SHARP_BEND && (t.abs() < 1.0 || t * offset > 0.0) {
            let places = [t + offset - width, t + offset + width];
            places.into_iter().filter(|t| t.abs() < 1.0).for_each(|t| visit(t, false));
        }
    };
    slope.for_each_root(&mut beside);
    [-1.0, 1.0].into_iter().for_each(beside);
}

fn find_arcs(outline: &Outline, tie: f64, arcs: &mut List<OutlineArc>) {
    // Each stop says whether an arc must end there, and whether θ turns.
    let mut stops = scratch_list!((Station, bool, bool));
    for (index, edge) in outline.edges().iter().enumerate() {
        let stations = outline.stations[edge.stations.clone()].iter();
        stops.refill(stations.map(|&(t, y)| ((t, y), t.abs() == 1.0 || y[0].abs() <= tie, false)));
        if !edge.curve.is_straight() {
            for &(t, y) in &outline.stations[edge.stations.clone()] {
                if norm(y) < BLIND_SPOT * norm(edge.curve.jet(t)[1]) {
                    let beside =
                        [t - 2.0 * BLIND_SPOT, t + 2.0 * BLIND_SPOT].into_iter().filter(|t| t.abs() < 1.0);
                    stops.extend(beside.map(|t| ((t, edge.curve.at(t)), true, false)));
                }
            }
            for_each_turn(&edge.curve, &mut |t, is_turn| stops.push(((t, edge.curve.at(t)), true, is_turn)));
            stops.compact_sort_by(|a, b| a.0.0.total_cmp(&b.0.0));
        }
        let bulge: f64 = edge.curve.terms[..edge.curve.len].iter().skip(2).map(|&term| norm(term)).sum();
        let (mut start, mut side) = (None::<(ArcEnd, f64)>, None);
        for &((t, y), is_end, is_turn) in stops.iter() {
            let own_side = (y[0].abs() > tie).then_some(usize::from(y[0] > 0.0));
            side = own_side.or(side);
            if is_end {
                let (end, r) = (ArcEnd { t, bearing: Bearing::towards(y, tie), is_turn }, norm(y));
                if let (Some((start, before)), Some(side)) = (start, side) {
                    let ends = if start.bearing.key < end.bearing.key { [start, end] } else { [end, start] };
                    // A straight arc that leads away from the tip is nearest at an end.
                    let outward = |end: &ArcEnd| dot(edge.curve.at(end.t), edge.curve.terms[1]);
                    let is_radial = edge.curve.is_straight() && outward(&start) * outward(&end) > 0.0;
                    let least = if is_radial { lesser(r, before) } else { 0.0 };
                    arcs.push(OutlineArc {
                        side,
                        edge: index,
                        ends,
                        least,
                        reach: greater(r, before) + 2.0 * bulge,
                    });
                }
                (start, side) = (Some((end, r)), own_side);
            }
        }
    }
}

/// Sectors that are narrower than the `ties` are left out. `faint` is the error that is allowed in ∫ r dθ.
pub fn find_sectors(outline: &Outline, ties: Levels, faint: f64, sectors: &mut List<Sector>) {
    let (mut arcs, mut bearings) = (scratch_list!(OutlineArc), scratch_list!(Bearing));
    let mut met = scratch_list!((f64, usize));
    find_arcs(outline, ties[0], &mut arcs);
    sectors.clear();
    for side in 0..2 {
        bearings.refill(
            arcs.iter().filter(|arc| arc.side == side).flat_map(|arc| arc.ends.map(|end| end.bearing)),
        );
        bearings.compact_sort_by(|a, b| a.key.total_cmp(&b.key));
        bearings.dedup_by_key(|bearing| bearing.key);
        for ends in bearings.windows(2) {
            let rays = [ends[0].direction, ends[1].direction];
            let (middle, chord) = (bisector(rays, side), sub(rays[1], rays[0]));
            let spans = |arc: &OutlineArc| {
                arc.ends[0].bearing.key <= ends[0].key && ends[1].key <= arc.ends[1].bearing.key
            };
            let spanning = arcs.iter().enumerate().filter(|(_, arc)| arc.side == side && spans(arc));
            met.refill(spanning.map(|(index, arc)| (arc.radius(outline, middle), index)));
            met.compact_sort_by(|a, b| b.0.total_cmp(&a.0));
            for pair in met.chunks(2) {
                let (outer, inner) = (arcs[pair[0].1], pair.get(1).map(|&(_, index)| arcs[index]));
                // Along its own direction a sector is as long as its arc's reach, whatever the middle ray shows.
                let is_thin = (0..2).all(|set| 8.0 * outer.reach * chord[set].abs() <= ties[set]);
                if is_thin || outer.reach <= lesser(ties[0], ties[1]) {
                    continue;
                }
                let gaps = [0, 1].map(|which| {
                    let gap_of = |&(radius, arc): &(f64, usize)| {
                        arcs[arc].gap(outline, ends[which], which, radius, faint)
                    };
                    let (outer, inner) = (gap_of(&pair[0]), pair.get(1).map_or(Gap::NONE, gap_of));
                    Gap { angle: lesser(outer.angle, inner.angle), is_turn: outer.is_turn || inner.is_turn }
                });
                sectors.push(Sector { side, rays, gaps, inner, outer });
            }
        }
    }
}
