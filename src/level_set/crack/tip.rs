//! The rules for the crack within a slice, which is the ray θ = π, and for the tip at its start.

use super::goal::{RulePoint, unresolved};
use super::inverse::on_crack;
use super::probes::{OrderSearch, ProbeSums, components};
use super::slice::{Keep, MOST_ORDER, Slice};
use crate::host::error::Result;
use crate::math::vector::{dot, greater, norm, quick_cross, scale, unit};
use crate::reference::gauss;

impl Slice<'_> {
    /// The rule of `m` points for the crack between these values of u.
    fn sum_crack(
        &self,
        [start, end]: [f64; 2],
        m: usize,
        mut keep: Option<&mut Keep>,
    ) -> Result<ProbeSums<2>> {
        let (chart, mut sums) = (self.chart, ProbeSums::ZERO);
        self.goal.spend(m * chart.levels.terms.len())?;
        for node in gauss::cached(m, 0) {
            let u = start + node.t * (end - start);
            let (own, shrink) = on_crack(chart, self.outline, -u * u, self.precision(keep.is_some()));
            let [gradient, _] = chart.gradients(own, self.goal.stretch);
            let over_u = 2.0 * node.weight * (end - start) * shrink * chart.unit_measure * norm(gradient);
            if let Some(keep) = keep.as_mut().filter(|_| u * u > self.goal.floors[1]) {
                keep.parts[0].push(RulePoint {
                    x: chart.place(own),
                    weight: over_u * u * keep.weight,
                    normal: unit(gradient),
                });
            }
            sums.add_point(
                0,
                self.polynomials,
                own,
                [over_u, over_u * u * u * u],
                components(unit(gradient)),
            );
        }
        sums.noise = self.swing() * sums.size();
        Ok(sums)
    }

    /// How far rounding moves a probe, as a share of its size.
    fn swing(&self) -> f64 {
        (self.polynomials.degree + 2) as f64 * self.chart.blur
    }

    /// The probes' integrals over the crack.
    pub fn surface(&self, allowed: f64, order: &mut usize, mut keep: Option<Keep>) -> Result<ProbeSums<2>> {
        let mut sums = ProbeSums::ZERO;
        for crack in self.outline.cracks() {
            let ends = [&crack[1], &crack[0]].map(|crossing| greater(-crossing.psi, 0.0).sqrt());
            if ends[1] > ends[0] {
                let most = MOST_ORDER + 2 * self.polynomials.degree;
                let search =
                    OrderSearch { guess: *order, least: 1, most, allowed, is_thrifty: keep.is_some() };
                let passed = search.run(&mut |m| self.sum_crack(ends, m, None))?.ok_or_else(unresolved)?;
                *order = passed.order;
                if keep.is_some() {
                    self.sum_crack(ends, passed.order, keep.as_mut())?;
                }
                sums.add(0, 1.0, &passed.best);
                // The ends are known only to their ties, which the square root magnifies beside the tip.
                let density = passed.best.values[0][0] / (ends[1] - ends[0]);
                for crossing in crack.iter().filter(|crossing| crossing.psi <= 0.0) {
                    let u = (crossing.tie - crossing.psi).sqrt();
                    sums.noise += density * 0.125 * crossing.tie * (1.0 / u + u * u);
                }
            }
        }
        Ok(sums)
    }

    /// The probes at the tip, times the front's length for each unit of s.
    pub fn front(&self, keep: Option<Keep>) -> Result<ProbeSums<2>> {
        let (chart, mut sums) = (self.chart, ProbeSums::ZERO);
        self.goal.spend(chart.levels.terms.len())?;
        let (own, shrink) = on_crack(chart, self.outline, 0.0, self.precision(true));
        if shrink.is_nan() {
            return Err(unresolved());
        }
        let [phi, psi] = chart.gradients(own, self.goal.stretch);
        let (weight, tangent) = if chart.dim == 2 {
            let along = unit([phi[1], -phi[0], 0.0]);
            (1.0, scale(along, dot(along, psi).signum()))
        } else {
            let tangent = quick_cross(phi, psi);
            (norm(tangent) * shrink * chart.unit_measure, unit(tangent))
        };
        if let Some(keep) = keep {
            keep.parts[0].push(RulePoint {
                x: chart.place(own),
                weight: weight * keep.weight,
                normal: tangent,
            });
        }
        sums.add_point(0, self.polynomials, own, [weight; 2], components(tangent));
        sums.noise = self.swing() * weight;
        Ok(sums)
    }
}
