//! Geometry, moments and integrals of a range of cells, a row for each.

use std::ops::Range;

use super::Mesh;
use crate::host::error::Result;
use crate::integrate::integrate;
use crate::moments::moments;
use crate::reference::monomials::Monomials;
use crate::sweep::Options;

impl Mesh {
    /// An empty output is not wanted.
    pub fn geometry(
        &self,
        range: Range<usize>,
        measures: &mut [f64],
        centroids: &mut [f64],
        diameters: &mut [f64],
    ) -> Result {
        let (cells, dim) = (&self.cells[range], self.dim);
        measures.iter_mut().zip(cells).for_each(|(measure, cell)| *measure = cell.measure());
        self.threads.for_each_row(centroids, dim, 1024, |k, centroid| {
            centroid.copy_from_slice(&cells[k].centroid()[..dim]);
            Ok(())
        })?;
        self.threads.for_each_row(diameters, 1, 512, |k, diameter| {
            diameter[0] = cells[k].diameter();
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
            moments(self.stream(first + k).into(), monomials, center, scale, row)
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
                self.stream(first + k).into(),
                options,
                &|points, values| integrand(points, values, number),
                row,
            )
            .map_err(self.conventions.blame("cell", first + k))
        })
    }
}
