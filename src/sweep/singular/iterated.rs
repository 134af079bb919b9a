//! Integrates over a panel one coordinate inside another, halving each where it needs it. This is slow, but
//! follows a kink or a ridge in any direction, where tiles would multiply along it.

use crate::base::error::{Result, ensure};
use crate::base::scratch::scratch_list;
use crate::base::vector::{Point, add, add_scaled};
use crate::base::wide::{WIDTH, Wide};
use crate::reference::gauss;
use crate::region::curved::{Batch, Panel, Patch};

const MAX_BATCHES: usize = 1 << 22;

/// Two probes, and the rounding that they suffer.
pub type Probes = [f64; 3];

pub struct Iterated<'a> {
    pub patch: &'a Patch,
    pub panel: &'a Panel,
    pub about: &'a Point,
    /// The weighted sum of the probes over a batch.
    pub probe: &'a mut dyn FnMut(&Batch, Wide) -> Probes,
    pub visit: &'a mut dyn FnMut(&Batch, Wide) -> Result,
}

struct Walk<'a> {
    task: Iterated<'a>,
    batch: Batch,
    n_batches: usize,
}

impl Iterated<'_> {
    /// Visits samples that integrate the probes to within `allowed`.
    pub fn run(self, allowed: f64) -> Result {
        let axis = self.patch.dim - 2;
        let mut batch = Batch::default();
        batch.len = WIDTH;
        Walk { task: self, batch, n_batches: 0 }.integrate(axis, 0.1 * allowed, Some(1.0)).map(drop)
    }
}

impl Walk<'_> {
    /// Integrates along `axis` and those below it. With the outer coordinates' `weight`, visits the samples too.
    fn integrate(&mut self, axis: usize, allowed: f64, weight: Option<f64>) -> Result<Probes> {
        let (mut pending, mut total) = (scratch_list!(([f64; 2], Probes, f64)), Probes::default());
        // An uneven first cut keeps a symmetric feature from sitting on one.
        for range in [[0.47, 1.0], [0.0, 0.47]] {
            pending.push((range, self.gauss(axis, range, allowed, None)?, 0.5 * allowed));
        }
        while let Some(([start, end], whole, share)) = pending.pop() {
            let halves = [[start, 0.5 * (start + end)], [0.5 * (start + end), end]];
            let parts =
                [self.gauss(axis, halves[0], allowed, None)?, self.gauss(axis, halves[1], allowed, None)?];
            let sum = add(parts[0], parts[1]);
            let error = (sum[0] - whole[0]).abs().max((sum[1] - whole[1]).abs());
            // The inner integrals are themselves only so accurate.
            let inherited = if axis > 0 { 0.1 * allowed * (end - start) } else { 0.0 };
            if error <= share.max(inherited) + sum[2] || (end - start < 1e-15 && error <= 10.0 * allowed) {
                total = add(total, sum);
                for half in halves.into_iter().filter(|_| weight.is_some()) {
                    self.gauss(axis, half, allowed, weight)?;
                }
                continue;
            }
            ensure!(
                end - start >= 1e-15 && self.n_batches <= MAX_BATCHES,
                Tolerance,
                "patch {} (from 0) cannot be integrated to the tolerance where the singular set passes it",
                self.task.patch.part
            );
            pending.extend([1, 0].map(|k| (halves[k], parts[k], (0.7 * share).max(0.005 * allowed))));
        }
        Ok(total)
    }

    fn gauss(
        &mut self,
        axis: usize,
        [start, end]: [f64; 2],
        allowed: f64,
        weight: Option<f64>,
    ) -> Result<Probes> {
        let rule = gauss::cached(WIDTH, 0);
        let (places, weights) = (
            Wide::from_fn(|k| start + (end - start) * rule[k].t),
            Wide::from_fn(|k| (end - start) * rule[k].weight),
        );
        if axis > 0 {
            return (0..WIDTH).try_fold(Probes::default(), |sum, k| {
                self.batch.t[axis] = Wide::splat(places.0[k]);
                Ok(add_scaled(
                    sum,
                    weights.0[k],
                    self.integrate(axis - 1, 0.2 * allowed, weight.map(|weight| weight * weights.0[k]))?,
                ))
            });
        }
        self.batch.t[0] = places;
        self.n_batches += 1;
        self.task.patch.sample(self.task.panel, self.task.about, &mut self.batch)?;
        match weight {
            Some(weight) => (self.task.visit)(&self.batch, weights * weight).map(|()| Probes::default()),
            None => Ok((self.task.probe)(&self.batch, weights)),
        }
    }
}
