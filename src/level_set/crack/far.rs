//! A piece that is clear of the front, where the family is smooth: a plain cut, of as high a degree as the probes need.

use super::goal::{Request, RuleKind, RulePoint, RulePoints, unresolved};
use super::pair::{LevelSample, Pair};
use super::probes::{OrderSearch, ProbeSums, components, wave};
use super::survey::PieceSurvey;
use crate::host::error::Result;
use crate::host::limits::FINEST_TOLERANCE;
use crate::host::list::List;
use crate::host::scratch::{scratch, scratch_list};
use crate::level_set::cut::{Parts, cut};
use crate::level_set::given::LevelSet;
use crate::math::vector::{Xyz, fit, norm, scale};
use crate::region::Cell;
use crate::sweep::{Options, volume};

/// The highest order, whose check has degree 39.
const MOST_ORDER: usize = 15;
/// A piece that needs this many more than its clearance suggests has a kink, and is better divided.
const SPARE_ORDERS: usize = 3;
/// The share of the allowed error for the order, and that which the cut may make in a polynomial.
const ORDER_SHARE: f64 = 0.4;
const CUT_SHARE: f64 = 0.3;
/// That tolerance is then loosened by this factor while the probes allow, as far as the second.
const LOOSENING: f64 = 10.0;
const LOOSEST: f64 = 0.1;
/// The work of one point, in terms of a polynomial.
const POINT_WORK: usize = 4;
/// That of a cut that fails, which may have taken half a second.
const FAILURE_WORK: usize = 20_000_000;

pub struct Far<'a> {
    pub goal: &'a Request,
    pub pair: &'a Pair<'a>,
    pub phi: &'a LevelSet<'a>,
    pub cell: &'a Cell,
    pub survey: &'a PieceSurvey,
}

/// About the Gauss order for a piece at this clearance, which may have this error for each unit of its measure.
pub fn likely_order(clearance: f64, degree: usize, error: f64) -> usize {
    let rate = 2.0 * (1.0 + clearance).acosh();
    ((-error.ln() + 1.0) / rate).clamp(0.0, 100.0) as usize + 1 + degree / 2
}

impl Far<'_> {
    /// The points of one kind of rule, of degree 2 `order` - 1.
    fn fill(&self, kind: RuleKind, order: usize, tolerance: f64, parts: &mut [List<RulePoint>; 2]) -> Result {
        let (frame, dim, mut own) = (self.pair.fields[0].frame, self.cell.dim, scratch!(Parts));
        let mut options = Options::DEFAULT;
        (options.degree, options.tolerance) = (2 * order - 1, tolerance);
        let outcome = cut(self.cell, -1, &[*self.phi], &options, &mut own);
        if let Some(side) = outcome.inspect_err(|_| _ = self.goal.spend(FAILURE_WORK))? {
            own.volume[side].clear();
            if kind == RuleKind::Volume {
                volume::by_stars(self.cell, &options, &mut own.volume[side])?;
            }
        }
        let shrink = 1.0 / kind.unit(&frame, dim);
        for (side, part) in parts.iter_mut().enumerate() {
            let points = if kind == RuleKind::Volume { &own.volume[side] } else { &own.surface[side] };
            part.refill(points.iter().map(|(x, weight, normal)| RulePoint {
                x: frame.local(fit(&x)),
                weight: weight * shrink,
                normal: fit(&normal),
            }));
            self.goal.spend(POINT_WORK * (part.len() + 1))?;
        }
        Ok(())
    }

    /// The probes' sums. Points of φ = 0 that are ahead of the front are dropped.
    fn sum(&self, kind: RuleKind, parts: &mut [List<RulePoint>; 2]) -> Result<ProbeSums<2>> {
        let (mut points, mut samples, mut sums) =
            (scratch_list!(Xyz), scratch_list!(LevelSample), ProbeSums::ZERO);
        for (side, part) in parts.iter_mut().enumerate() {
            points.refill(part.iter().map(|node| node.x));
            self.pair.sample(&points, &mut samples)?;
            for (node, LevelSample { levels, .. }) in part.iter_mut().zip(samples.iter()) {
                let r = norm(*levels);
                let (powers, factors) = match kind {
                    RuleKind::Volume => ([(1.0 + r.sqrt()) / r, r], levels.map(|y| wave(y / r))),
                    _ => ([1.0 / r.sqrt(), r], components(node.normal)),
                };
                node.weight *= f64::from(kind == RuleKind::Volume || levels[1] < 0.0);
                sums.add_point(side, &self.goal.polynomials, node.x, scale(powers, node.weight), factors);
            }
            part.retain(|node| node.weight > 0.0);
        }
        let swing = (self.goal.polynomials.degree + 8) as f64;
        sums.noise = swing * self.pair.grain() * sums.size() * (1.0 + 1.0 / self.survey.size);
        Ok(sums)
    }

    /// Adds the piece's rules, which may have this share of the error.
    pub fn integrate(&self, share: f64, nodes: &mut RulePoints) -> Result {
        let (frame, dim, [phi, psi]) = (self.pair.fields[0].frame, self.cell.dim, self.survey.ranges);
        let is_cut = phi[0] <= 0.0 && phi[1] >= 0.0;
        let (has_crack, is_curved) = (is_cut && psi[0] < 0.0, is_cut && self.phi.plane().is_none());
        let mut parts = scratch!([List<RulePoint>; 2]);
        for kind in [RuleKind::Volume, RuleKind::Surface].into_iter().take(1 + usize::from(has_crack)) {
            let Some(allowed) = self.goal.allowed(kind).map(|allowed| share * allowed) else { continue };
            let size = if kind == RuleKind::Volume {
                self.cell.measure()
            } else {
                self.cell.diameter().powi(dim as i32 - 1)
            };
            let error = (allowed * kind.unit(&frame, dim) / size).clamp(FINEST_TOLERANCE, 0.1);
            let mut sum = |order: usize, tolerance: f64| {
                self.fill(kind, order, tolerance, &mut parts)?;
                self.sum(kind, &mut parts)
            };
            let guess =
                likely_order(self.survey.clearance, self.goal.polynomials.degree, error).min(MOST_ORDER);
            let most = (guess + SPARE_ORDERS).min(MOST_ORDER);
            let search =
                OrderSearch { guess, least: 2, most, allowed: ORDER_SHARE * allowed, is_thrifty: true };
            let mut tolerance = (CUT_SHARE * error).max(FINEST_TOLERANCE);
            let passed = search.run(&mut |order| sum(order, tolerance))?.ok_or_else(unresolved)?;
            // The family has little of the highest degrees, so a curved cut need not be as exact for them.
            while is_curved
                && LOOSENING * tolerance <= LOOSEST
                && sum(passed.order, LOOSENING * tolerance)?.distance(&passed.best) <= search.allowed
            {
                tolerance *= LOOSENING;
            }
            sum(passed.order, tolerance)?;
            nodes
                .parts_mut(kind)
                .iter_mut()
                .zip(parts.iter())
                .for_each(|(all, own)| all.extend_from_slice(own));
            nodes.check_limit(kind, self.goal)?;
        }
        Ok(())
    }
}
