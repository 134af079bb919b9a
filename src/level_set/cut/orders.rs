//! The Gauss orders of a tile: the least whose integrals of the probes agree with those of a higher one.

use super::budget::CutBudget;
use super::probes::{ChebyshevProbes, Integrals, LINES};
use super::samples::{CutTile, TileSamples};
use crate::host::error::Result;
use crate::host::list::List;
use crate::host::scratch::scratch;
use crate::level_set::field::Field;
use crate::math::vector::{greater, lesser};
use crate::reference::gauss::{self, Node};
use crate::sweep::subdivide::{Verdict, subdivide};

/// Past this many points more than a flat tile takes, two halves are cheaper.
const MOST_EXTRA: usize = 15;

/// The factor by which one more point cuts the error of a usual tile, and the least that is counted on.
const USUAL_RATE: f64 = 40.0;
const LEAST_RATE: f64 = 1.5;

/// A tile that gains this many digits for each extra point has no singularity near it, so a few lines tell its error.
const SAFE_DIGITS: f64 = 2.4;

/// For each degree, the factor by which a tile may be steeper across some direction than across the probes'.
const OBLIQUE_GAIN: f64 = 1.2;

/// The bound on rounding is seldom reached, so it is allowed for only once a higher order leaves this share of the error.
const STALL: f64 = 0.7;

/// A corner takes a few halvings at each scale, but a kink across the tile takes ever more.
const MAX_HALVINGS: usize = 400;

/// The range of each parameter.
type Ranges = [[f64; 2]; 2];

#[derive(Default)]
struct OrderBuffers {
    pending: List<Ranges>,
    nodes: [List<Node>; 2],
    trial: TileSamples,
    integrals: [Integrals; 2],
}

/// What all tiles of one cell or face are judged by.
pub struct Judge<'a> {
    pub fields: &'a [Field<'a>],
    pub degree: usize,
    pub probes: ChebyshevProbes,
    pub budget: CutBudget,
    /// The last order that was chosen, from which the next search starts.
    guess: usize,
    /// The highest order that needs no test of the whole tile.
    safe_order: usize,
    /// How much worse than the probes a polynomial across some other direction may fare.
    caution: f64,
}

/// Why a tile has no orders.
enum Refusal {
    Negative,
    Rough { axis: usize },
}

type Found<T> = Result<std::result::Result<T, Refusal>>;

macro_rules! found {
    ($outcome:expr) => {
        match $outcome? {
            Ok(value) => value,
            Err(refusal) => return Ok(Err(refusal)),
        }
    };
}

impl<'a> Judge<'a> {
    pub fn new(fields: &'a [Field<'a>], degree: usize, probes: ChebyshevProbes, budget: CutBudget) -> Self {
        let (flat, digits) = (degree / 2 + 1, -budget.tolerance.log10());
        let (guess, safe_order) = (flat + (digits / 4.0) as usize, flat + (digits / SAFE_DIGITS) as usize);
        Self { fields, degree, probes, budget, guess, safe_order, caution: OBLIQUE_GAIN.powi(degree as i32) }
    }

    /// Adds the tile's samples to `accepted`, unless a weight would be negative. Its rays are probed by the `radial` rule.
    pub fn settle(
        &mut self,
        tile: &dyn CutTile,
        radial: &[Node],
        accepted: &mut TileSamples,
    ) -> Result<bool> {
        let n_before = accepted.rays.len();
        let is_positive = self.add_samples(tile, radial, accepted)?;
        let length: f64 = radial.iter().map(|node| node.weight).sum();
        self.budget.finish(length * accepted.rays[n_before..].iter().map(|own| own.0.weight).sum::<f64>());
        Ok(is_positive)
    }

    fn add_samples(
        &mut self,
        tile: &dyn CutTile,
        radial: &[Node],
        accepted: &mut TileSamples,
    ) -> Result<bool> {
        let exact = tile.exact_orders(self.degree);
        if let [Some(first), Some(second)] = exact {
            return tile.sample(gauss::cached(first, 0), gauss::cached(second, 0), accepted);
        }
        let (mut buffers, mut n_halvings) = (scratch!(OrderBuffers), 0);
        let OrderBuffers { pending, nodes, trial, integrals } = &mut *buffers;
        pending.assign(&[[[0.0, 1.0]; 2]]);
        subdivide(pending, |window| {
            self.budget.check_work(self.fields, tile.place())?;
            let share = self.budget.unspent.share();
            let mut search = TileSearch { judge: self, tile, radial, window, share, nodes, trial, integrals };
            Ok(match search.accept(exact, accepted)? {
                Ok(spent) => {
                    self.budget.unspent.spend(spent);
                    Verdict::Settled
                }
                Err(Refusal::Negative) => Verdict::GiveUp,
                Err(Refusal::Rough { axis }) => {
                    n_halvings += 1;
                    if n_halvings > MAX_HALVINGS {
                        self.budget.give_up(tile.place())?;
                    }
                    let (mut halves, middle) = ([window; 2], 0.5 * (window[axis][0] + window[axis][1]));
                    (halves[0][axis][0], halves[1][axis][1]) = (middle, middle);
                    Verdict::Split(halves)
                }
            })
        })
    }
}

struct TileSearch<'s, 'a> {
    judge: &'s mut Judge<'a>,
    tile: &'s dyn CutTile,
    radial: &'s [Node],
    window: Ranges,
    share: [f64; 2],
    nodes: &'s mut [List<Node>; 2],
    trial: &'s mut TileSamples,
    integrals: &'s mut [Integrals; 2],
}

impl TileSearch<'_, '_> {
    fn flat_order(&self) -> usize {
        self.judge.degree / 2 + 1
    }

    /// Returns the fraction of its share that the window spends.
    fn accept(&mut self, exact: [Option<usize>; 2], accepted: &mut TileSamples) -> Found<f64> {
        let n_searched = exact.iter().filter(|order| order.is_none()).count();
        let (mut orders, mut spent) = (exact.map(|order| order.unwrap_or(0)), 0.0);
        for axis in [1, 0].into_iter().filter(|&axis| exact[axis].is_none()) {
            let (order, error) = found!(self.search(axis, exact[1 - axis], 1.0 / n_searched as f64));
            (orders[axis], spent) = (order, spent + error);
            self.judge.guess = order.clamp(self.flat_order().max(2), self.judge.safe_order.max(2));
        }
        if n_searched == 2 && orders[0].max(orders[1]) > self.judge.safe_order {
            spent = found!(self.verify(&mut orders));
        } else {
            found!(self.sample(orders));
        }
        accepted.append(self.trial);
        Ok(Ok(spent))
    }

    fn sample(&mut self, orders: [usize; 2]) -> Found<()> {
        for (nodes, (order, [low, high])) in self.nodes.iter_mut().zip(orders.into_iter().zip(self.window)) {
            let moved =
                |node: &Node| Node { t: low + node.t * (high - low), weight: node.weight * (high - low) };
            nodes.refill(gauss::cached(order, 0).iter().map(moved));
        }
        self.trial.clear();
        let is_positive = self.tile.sample(&self.nodes[0], &self.nodes[1], self.trial)?;
        self.judge.budget.work += self.trial.rays.len() * (20 + self.radial.len() * self.judge.degree) + 200;
        Ok(if is_positive { Ok(()) } else { Err(Refusal::Negative) })
    }

    fn measure(&mut self, orders: [usize; 2], across: Option<usize>, slot: usize) -> Found<()> {
        found!(self.sample(orders));
        self.judge.probes.integrate(self.trial, self.radial, across, &mut self.integrals[slot]);
        Ok(Ok(()))
    }

    /// The error of the lower order, as a fraction of the share, beyond this much of what rounding could explain.
    fn error(&self, order: usize, blur: f64) -> f64 {
        let [first, second] = &*self.integrals;
        let gap = first.gap(second, 1 << self.judge.fields.len());
        // Where orders converge slowly, the higher one is not much better.
        let caution = self.judge.caution * (1.0 + order.saturating_sub(self.judge.safe_order) as f64 / 3.0);
        let own =
            |k: usize| caution * (gap[k] - blur * lesser(first.blur[k], second.blur[k])) / self.share[k];
        greater(greater(own(0), own(1)), 0.0)
    }

    /// Whether more points have stopped helping, and rounding explains that.
    fn is_at_rounding(&self, order: usize, [earlier, error]: [f64; 2], allowed: f64) -> bool {
        error > STALL * earlier && self.error(order, 1.0) <= allowed
    }

    /// The order on one axis and its error, from a few lines along it.
    fn search(&mut self, axis: usize, exact_across: Option<usize>, allowed: f64) -> Found<(usize, f64)> {
        let across = exact_across.is_none().then_some(1 - axis);
        let with =
            |order: usize| [0, 1].map(|k| if k == axis { order } else { exact_across.unwrap_or(LINES) });
        let (mut order, mut before, highest) =
            (self.judge.guess.max(2), None, self.flat_order() + MOST_EXTRA);
        let mut lower = 0;
        found!(self.measure(with(order), across, lower));
        let mut error = loop {
            found!(self.measure(with(order + 1), across, 1 - lower));
            let error = self.error(order, 0.0);
            if error <= allowed {
                break error;
            }
            if self.is_at_rounding(order, [before.map_or(f64::INFINITY, |(_, error)| error), error], allowed)
            {
                return Ok(Ok((order, allowed)));
            }
            let rate = before.map_or(USUAL_RATE, |(earlier, its_error): (usize, f64)| {
                (its_error / error).powf(1.0 / (order - earlier) as f64).max(LEAST_RATE)
            });
            let jump = ((error / allowed).ln() / rate.ln()).ceil().clamp(1.0, 4.0) as usize;
            if order >= highest {
                return Ok(Err(Refusal::Rough { axis }));
            }
            (before, order) = (Some((order, error)), highest.min(order + jump));
            if before.is_some_and(|(earlier, _)| earlier + 1 == order) {
                lower = 1 - lower;
            } else {
                found!(self.measure(with(order), across, lower));
            }
        };
        let failed = before.map_or(0, |(earlier, _)| earlier);
        while order > failed + 1 && error * USUAL_RATE.min(4.0 * order as f64) < allowed {
            found!(self.measure(with(order - 1), across, lower));
            let its_error = self.error(order - 1, 0.0);
            if its_error > allowed {
                break;
            }
            (order, error) = (order - 1, its_error);
        }
        Ok(Ok((order, error)))
    }

    /// Lines miss what happens in a corner, so this tests the whole rule, and leaves its samples in the trial.
    fn verify(&mut self, orders: &mut [usize; 2]) -> Found<f64> {
        let mut earlier = f64::INFINITY;
        loop {
            let highest = orders[0].max(orders[1]);
            found!(self.measure(orders.map(|order| order + 1), None, 1));
            found!(self.measure(*orders, None, 0));
            let error = self.error(highest, 0.0);
            if error <= 1.0 || self.is_at_rounding(highest, [earlier, error], 1.0) {
                return Ok(Ok(lesser(error, 1.0)));
            }
            earlier = error;
            if highest >= self.flat_order() + MOST_EXTRA || self.error(highest, 1.0) > USUAL_RATE * USUAL_RATE
            {
                let widths = self.window.map(|[low, high]| high - low);
                return Ok(Err(Refusal::Rough { axis: usize::from(widths[1] > widths[0]) }));
            }
            *orders = orders.map(|order| order + 2);
        }
    }
}
