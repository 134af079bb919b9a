//! Geometry, moments and integrals of a range of cells, a row for each.

use std::ops::Range;

use super::{Mesh, Streamed};
use crate::host::error::Result;
use crate::integrate::integrate;
use crate::moments::moments;
use crate::reference::monomials::Monomials;
use crate::sweep::Options;

/// The cells that pay for starting a thread.
const GEOMETRY_GRAIN: usize = 512;

impl Mesh {
    /// An empty output is not wanted.
    pub fn geometry(
        &self,
        range: Range<usize>,
        measures: &mut [f64],
        centroids: &mut [f64],
        diameters: &mut [f64],
    ) -> Result {
        let is_quick = self.elements.is_none() && centroids.is_empty() && diameters.is_empty();
        let size =
            if is_quick { range.len().max(1) } else { self.threads.job_size(range.len(), GEOMETRY_GRAIN) };
        let mut outputs = [(measures, 1), (centroids, self.dim), (diameters, 1)];
        let jobs = range.clone().step_by(size).map(|start| {
            let own = start..range.end.min(start + size);
            let rows = outputs.each_mut().map(|(rest, width)| rest.split_off_mut(..own.len() * *width));
            (own, rows)
        });
        self.threads.run(jobs, |(own, [mut measures, mut centroids, mut diameters])| {
            for (k, position) in own.enumerate() {
                let cell =
                    if is_quick { Streamed::Kept(&self.cells[position]) } else { self.stream(position) };
                if let Some(measures) = &mut measures {
                    measures[k] = cell.measure();
                }
                if let Some(centroids) = &mut centroids {
                    centroids[k * self.dim..][..self.dim].copy_from_slice(&cell.centroid()[..self.dim]);
                }
                if let Some(diameters) = &mut diameters {
                    diameters[k] = cell.diameter();
                }
            }
            Ok(())
        })
    }

    /// Empty `centers` are the origin, and empty `scales` are 1.
    #[inline]
    pub fn moments(
        &self,
        first: usize,
        monomials: &Monomials,
        centers: &[f64],
        scales: &[f64],
        rows: &mut [f64],
    ) -> Result {
        self.threads.for_each_row(rows, monomials.len(), 4096 / monomials.len(), |k, row| {
            let center = centers.get(k * self.dim..(k + 1) * self.dim).unwrap_or_default();
            let scale = scales.get(k).copied().unwrap_or(1.0);
            moments((&*self.stream(first + k)).into(), monomials, center, scale, row)
                .map_err(self.conventions.blame("cell", first + k))
        })
    }

    /// The integrand also gets the caller's number for the cell.
    pub fn integrate(
        &self,
        first: usize,
        options: &Options,
        integrand: &(impl Fn(&[f64], &mut [f64], i32) -> i32 + Sync),
        n_values: usize,
        rows: &mut [f64],
    ) -> Result {
        options.check(self.dim)?;
        // An integrand may cost anything, so even two cells are shared out.
        self.threads.for_each_row(rows, n_values, 1, |k, row| {
            let number = self.conventions.name(first + k) as i32;
            integrate(
                (&*self.stream(first + k)).into(),
                options,
                &|points, values| integrand(points, values, number),
                row,
            )
            .map_err(self.conventions.blame("cell", first + k))
        })
    }
}
