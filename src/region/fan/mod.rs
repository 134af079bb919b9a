//! The sectors that sweep a flat boundary from one point, and the choice of that point.

pub mod kernel_point;
mod sectors;

use crate::host::list::List;
use crate::host::pack::clone_and_pack;
use crate::host::scratch::scratch;
use crate::host::simd::dispatch;
use crate::index::loops::{Loops, WINDOW};
use crate::math::bounds::Bounds;
use crate::math::linear::factorial;
use crate::math::sum::Sum;
use crate::math::vector::{Point, abs, add, add_scaled, fit, scale, sub};
use crate::math::wide::WIDTH;
use kernel_point::kernel_point;
use sectors::Sums;
pub use sectors::{CLEARANCE, clear_jacobian};

/// No sector that holds more than this share of a cell is left out, however coarse its coordinates are.
const NEGLIGIBLE_SHARE: f64 = 1e-9;

/// Over more sectors than this, errors of rounding add up to digits.
const MANY_SECTORS: usize = 256;

#[derive(Default)]
pub struct Fan {
    pub apex: Point,
    /// The `dim` boundary vertices of each sector.
    pub corners: List<u32>,
    /// dim! times the signed measure of each sector.
    pub jacobians: List<f64>,
    pub measure: f64,
    /// Whether all sectors have one sign, so that they tile the cell.
    pub is_star: bool,
}
clone_and_pack!(Fan { apex, corners, jacobians, measure, is_star });

/// What the rounding of a cell's coordinates can do to its sectors.
#[derive(Clone, Copy)]
pub struct Noise<const D: usize> {
    /// The rounding on each axis.
    shift: [f64; D],
    /// A bound on what that does to a Jacobian.
    jacobian: f64,
    /// A Jacobian above this is no accident of rounding, even in a cell that is a few ulps across.
    solid: f64,
    /// Only a sector that is as thin as rounding is left out, and not one that is merely small.
    keeps_small: bool,
}

impl<const D: usize> Noise<D> {
    #[inline]
    pub fn within(bounds: &Bounds<D>) -> Self {
        Self::at([0.0; D], bounds)
    }

    /// For bounds that are relative to `origin`.
    #[inline]
    fn at(origin: [f64; D], bounds: &Bounds<D>) -> Self {
        let (shift, sides) = (scale(add(abs(origin), bounds.reach()), f64::EPSILON), bounds.sides());
        let section =
            |axis: usize| (0..D).filter(|&other| other != axis).map(|other| sides[other]).product::<f64>();
        let jacobian = 4.0 * (0..D).map(|axis| shift[axis] * section(axis)).sum::<f64>();
        Self { shift, jacobian, solid: bounds.extent().powi(D as i32) / CLEARANCE, keeps_small: false }
    }

    /// For a singular kernel, whose integral over a sector can be large however small the sector is.
    pub fn keeping_small(origin: [f64; D], bounds: &Bounds<D>) -> Self {
        Self { keeps_small: true, ..Self::at(origin, bounds) }
    }
}

/// What a sweep found beside the fan itself.
#[derive(Clone, Copy)]
pub struct Survey {
    /// Some sector is so low that rounding could move its points out of the cell.
    grazing: bool,
    /// The sectors cancel, to within rounding.
    cancels: bool,
    /// The share of the measure that rounding could change.
    doubt: f64,
}

impl Fan {
    /// Sweeps from a star point if there is one: a vertex, which needs the fewest sectors, else the centroid,
    /// else the deepest point of the kernel. `closed` says that sectors which cancel enclose nothing.
    /// The vertices and the apex are relative to `origin`. Returns the share of the measure that rounding could change.
    pub fn choose<const D: usize>(
        &mut self,
        vertices: &[[f64; D]],
        bounds: &Bounds<D>,
        origin: [f64; D],
        facets: &Loops,
        closed: bool,
    ) -> f64 {
        let noise = Noise::at(origin, bounds);
        let vertex = sectors::busiest_vertex::<D>(vertices.len(), facets);
        let apex = vertices.get(vertex as usize).copied().unwrap_or([0.0; D]);
        let survey = self.sweep(vertices, facets, apex, Some(vertex), &noise);
        if survey.cancels {
            self.measure = 0.0;
            if closed || self.is_star {
                self.empty();
            }
        } else if survey.grazing || !self.is_star {
            self.seek_star_point(vertices, facets, bounds, &noise);
        }
        survey.doubt
    }

    #[cold]
    fn seek_star_point<const D: usize>(
        &mut self,
        vertices: &[[f64; D]],
        facets: &Loops,
        bounds: &Bounds<D>,
        noise: &Noise<D>,
    ) {
        let mut other = scratch!(Fan);
        if let Some(centroid) = self.centroid(vertices).filter(|&centroid| bounds.holds(centroid, 0.0)) {
            let survey = other.sweep(vertices, facets, centroid, None, noise);
            // Even with signs, sectors from the centroid cancel less than those from a vertex.
            if other.is_star || !self.is_star {
                self.clone_from(&other);
            }
            if other.is_star && !survey.grazing {
                return;
            }
        }
        if let Some(point) = kernel_point(vertices, facets, bounds, self.measure.signum()) {
            other.sweep(vertices, facets, point, None, noise);
            if other.is_star {
                self.clone_from(&other);
            }
        }
    }

    /// Sweeps the faces from `apex`, leaving out sectors of zero measure. `vertex` is its number, if it has one.
    pub fn sweep<const D: usize>(
        &mut self,
        vertices: &[[f64; D]],
        faces: &Loops,
        apex: [f64; D],
        vertex: Option<u32>,
        noise: &Noise<D>,
    ) -> Survey {
        self.apex = fit(&apex);
        let mut work = scratch!(SectorLists);
        let SectorLists { corners, jacobians, slacks, rows } = &mut *work;
        let sectors = corners.space((faces.corners.len() + WINDOW) * D).as_chunks_mut::<D>().0;
        let (count, sums) = dispatch!(for D, simd => {
            let count = sectors::list(faces, vertex, sectors);
            let outputs = [jacobians.space(count.max(WIDTH)), slacks.space(count.max(WIDTH))];
            (count, sectors::measure(simd, vertices, &sectors[..count], apex, noise.shift, rows, outputs))
        });
        let Sums { total, absolute, slack: total_slack, .. } = sums;
        let mut negligible = noise.jacobian.min(NEGLIGIBLE_SHARE * absolute);
        let (mut kept, mut is_star, mut grazing, mut sum) = (count, true, false, total);
        // Mostly every sector is positive and well clear of rounding.
        if !(sums.least > negligible && sums.least_clearance >= 0.0) {
            if count > MANY_SECTORS && sums.least < -negligible && total > 0.0 {
                // What is left out would add up, and a fan that has signs anyway gains nothing by it.
                negligible *= MANY_SECTORS as f64 / count as f64;
            }
            (kept, sum) = (0, 0.0);
            for k in 0..count {
                let jacobian = jacobians[k];
                if jacobian.abs() > negligible
                    || (noise.keeps_small
                        && jacobian.abs() > sectors::rounding(vertices, sectors[k], apex, noise.shift))
                {
                    is_star &= (jacobian > 0.0) == (total > 0.0);
                    grazing |= jacobian.abs() < CLEARANCE * slacks[k];
                    (sectors[kept], jacobians[kept]) = (sectors[k], jacobian);
                    sum += jacobian;
                    kept += 1;
                }
            }
        }
        self.corners.assign(sectors[..kept].as_flattened());
        self.jacobians.assign(&jacobians[..kept]);
        self.is_star = is_star;
        if kept > MANY_SECTORS {
            // A plain sum loses three digits over the 8! sectors of a cube.
            sum = Sum::of(self.jacobians.iter().copied());
        }
        self.measure = sum / factorial(D);
        Survey {
            grazing,
            doubt: total_slack / total.abs(),
            cancels: total.abs() <= total_slack.min(noise.solid),
        }
    }

    /// For sectors that were listed and found positive elsewhere. `total` is the sum of their Jacobians.
    #[inline(always)]
    pub fn set_star<const D: usize>(&mut self, apex: [f64; D], total: f64) {
        (self.apex, self.measure, self.is_star) = (fit(&apex), total / factorial(D), true);
    }

    #[inline]
    pub fn empty(&mut self) {
        self.corners.clear();
        self.jacobians.clear();
        (self.measure, self.is_star) = (0.0, true);
    }

    /// For a center that is known to be a star point, where a negative sector is one of rounding.
    pub fn drop_negative(&mut self, dim: usize) {
        let mut places = 0..;
        self.corners.retain(|_| places.next().is_some_and(|place| self.jacobians[place / dim] > 0.0));
        self.jacobians.retain(|&jacobian| jacobian > 0.0);
        self.measure = self.jacobians.iter().sum::<f64>() / factorial(dim);
        self.is_star = true;
    }

    pub fn negate(&mut self) {
        self.measure = -self.measure;
        self.jacobians.iter_mut().for_each(|jacobian| *jacobian = -*jacobian);
    }

    #[inline(always)]
    pub fn sectors<const D: usize>(&self) -> &[[u32; D]] {
        self.corners.as_chunks().0
    }

    /// `None` if the measure is zero.
    pub fn centroid<const D: usize>(&self, vertices: &[[f64; D]]) -> Option<[f64; D]> {
        if self.measure == 0.0 {
            return None;
        }
        let apex = fit(&self.apex);
        let total = self.measure * factorial(D + 1);
        let offset =
            self.sectors::<D>().iter().zip(&self.jacobians).fold([0.0; D], |offset, (corners, jacobian)| {
                let spokes = corners
                    .iter()
                    .fold([0.0; D], |sum, &corner| add(sum, sub(vertices[corner as usize], apex)));
                add_scaled(offset, jacobian / total, spokes)
            });
        Some(add(apex, offset))
    }
}

#[derive(Default)]
struct SectorLists {
    corners: List<u32>,
    jacobians: List<f64>,
    slacks: List<f64>,
    rows: List<[f64; 4]>,
}
