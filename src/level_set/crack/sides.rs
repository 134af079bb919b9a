//! The rule for the two sides of a slice.
//!
//! This is the paper's collapse onto a point, in the plane of (φ, ψ) and with r = u². Along a ray each integrand of
//! the family is then a power of u times a smooth function, however near the tip lies to the ray's start.

use super::fan::RayFan;
use super::goal::{RulePoint, unresolved};
use super::inverse::Inverse;
use super::lanes::{Packed, Token};
use super::probes::{N_POLYNOMIALS, OrderSearch, ProbeSums, wave};
use super::sectors::{Sector, find_sectors};
use super::slice::{Keep, MOST_ORDER, Slice};
use crate::host::error::Result;
use crate::host::list::List;
use crate::host::scratch::scratch_list;
use crate::host::simd::dispatch;
use crate::math::vector::{greater, vector};
use crate::math::wide::WIDTH;
use crate::reference::gauss;

/// How often a sector may be halved for its order.
const MOST_HALVINGS: usize = 12;

impl Slice<'_> {
    /// The rule with `n` rays of `m` points.
    fn sum_sector(
        &self,
        sector: &Sector,
        fan: &RayFan,
        [n, m]: [usize; 2],
        keep: Option<&mut Keep>,
    ) -> Result<ProbeSums<1>> {
        let (chart, mut sums) = (self.chart, ProbeSums::ZERO);
        self.goal.spend(n.div_ceil(WIDTH) * m * self.outline.sheet.terms.len().max(4))?;
        // From the tip, every integrand has a factor u, which the rule's weight takes.
        let rules = [gauss::cached(n, 0), gauss::cached(m, usize::from(sector.inner.is_none()))];
        dispatch!(simd => self.sweep(simd.zero(), (sector, fan), rules, keep, &mut sums));
        let swing = (self.polynomials.degree + 4) as f64 / 8.0;
        sums.noise = swing * chart.blur * chart.unit_measure * (chart.reach + 1.0 / chart.reach);
        Ok(sums)
    }

    /// A ray in each lane.
    #[inline(always)]
    fn sweep<L: Packed>(
        &self,
        zero: L,
        (sector, fan): (&Sector, &RayFan),
        [angular, radial]: [&[gauss::Node]; 2],
        mut keep: Option<&mut Keep>,
        sums: &mut ProbeSums<1>,
    ) {
        let (chart, outline, precision) = (self.chart, self.outline, self.precision(keep.is_some()));
        for nodes in angular.chunks(L::COUNT) {
            // Spare lanes repeat the last ray, with no weight.
            let (rays, weights) = fan.rays(
                zero.with(|lane| nodes[lane.min(nodes.len() - 1)].t),
                zero.with(|lane| nodes.get(lane).map_or(0.0, |node| node.weight)),
            );
            let start = match &sector.inner {
                Some(arc) => arc.radii(outline, rays, nodes.len()).root(),
                None => zero,
            };
            let length =
                (sector.outer.radii(outline, rays, nodes.len()).root() - start).within(0.0, f64::MAX);
            let weights = weights * length * (2.0 * chart.unit_measure);
            let (mut inverse, mut weighted) =
                (Inverse::new(zero, chart, outline, precision), [[zero; N_POLYNOMIALS]; 2]);
            for node in radial {
                let u = length.times_plus(zero.all(node.t), start);
                let (r, factor) = (u * u, if sector.inner.is_some() { u } else { length });
                let over_r = weights * factor * node.weight * inverse.solve([rays[0] * r, rays[1] * r]);
                // An odd half power is singular where r falls to zero along the outline, which 1 / r alone would miss.
                let (singular, times_r, [a, b]) =
                    (over_r.times_plus(u, over_r), over_r * (r * r), inverse.points);
                let values = self.polynomials.at([zero.all(outline.s), a, b]);
                for k in 0..N_POLYNOMIALS {
                    weighted[0][k] = values[k].times_plus(singular, weighted[0][k]);
                    weighted[1][k] = values[k].times_plus(times_r, weighted[1][k]);
                }
                if let Some(keep) = &mut keep {
                    let ring = [a, b, rays[0] * r, over_r * r * keep.weight];
                    for lane in 0..nodes.len() {
                        self.keep_point(vector(|k| ring[k].lane(lane)), &mut keep.parts[sector.side]);
                    }
                }
            }
            sums.gather(0, &weighted, [wave(rays[0]), wave(rays[1])]);
        }
    }

    /// A point that rounding could put on the wrong side, or on the front, is left out. Its weight is as small.
    #[inline(never)]
    fn keep_point(&self, [a, b, phi, weight]: [f64; 4], part: &mut List<RulePoint>) {
        if weight != 0.0 && phi.abs() > self.goal.floors[0] {
            part.push(RulePoint { x: self.chart.place([self.outline.s, a, b]), weight, normal: [0.0; 3] });
        }
    }

    /// The probes' integrals over both sides. `orders` holds those of the last slice's sectors, as guesses.
    pub fn volume(
        &self,
        allowed: f64,
        orders: &mut List<[usize; 2]>,
        mut keep: Option<Keep>,
    ) -> Result<ProbeSums<2>> {
        let (chart, mut sums) = (self.chart, ProbeSums::ZERO);
        let mut sectors = scratch_list!(Sector);
        let density = chart.unit_measure / chart.least_jacobian * greater(1.0, chart.reach * chart.reach);
        let faint =
            greater(allowed / density / self.outline.corners.len() as f64, f64::EPSILON * chart.reach);
        find_sectors(self.outline, chart.ties, faint, &mut sectors);
        // The errors of different sectors have unrelated signs.
        let allowed = allowed / (sectors.len() as f64).sqrt();
        let (mut done, mut halvings) = (0, 0);
        while let Some(sector) = sectors.pop() {
            orders
                .resize(orders.len().max(done + 1), orders.last().copied().unwrap_or(self.goal.first_orders));
            if let Some(fan) = RayFan::of(&sector) {
                if let Some(own) = self.settle(&sector, &fan, allowed, &mut orders[done], keep.as_mut())? {
                    sums.add(sector.side, 1.0, &own);
                    done += 1;
                    continue;
                }
                halvings += 1;
                if halvings > MOST_HALVINGS {
                    return Err(unresolved());
                }
            }
            sectors.extend(sector.halves());
        }
        Ok(sums)
    }

    /// Finds a sector's orders and its integrals, unless it needs too many rays.
    fn settle(
        &self,
        sector: &Sector,
        fan: &RayFan,
        allowed: f64,
        orders: &mut [usize; 2],
        keep: Option<&mut Keep>,
    ) -> Result<Option<ProbeSums<1>>> {
        let (most, is_thrifty) = (MOST_ORDER + self.polynomials.degree, keep.is_some());
        let search = |guess, least| OrderSearch { guess, least, most, allowed, is_thrifty };
        let mut least = 1;
        let (round, along) = loop {
            let [n, m] = *orders;
            let mut sum = |n| self.sum_sector(sector, fan, [n, m], None);
            let Some(round) = search(n, fan.grading.least_order()).run(&mut sum)? else { return Ok(None) };
            let mut sum = |own| {
                if own == m { Ok(round.own) } else { self.sum_sector(sector, fan, [round.order, own], None) }
            };
            let along = search(m, least).run(&mut sum)?.ok_or_else(unresolved)?;
            *orders = [round.order, along.order];
            // Rays with far too few points do not show how many rays are needed.
            if along.order <= m + m / 3 {
                break (round, along);
            }
            least = along.order;
        };
        if keep.is_some() {
            self.sum_sector(sector, fan, *orders, keep)?;
        }
        let mut best = along.best;
        best.add(0, 1.0, &round.best);
        best.add(0, -1.0, &round.own);
        Ok(Some(ProbeSums { noise: along.best.noise, ..best }))
    }
}
