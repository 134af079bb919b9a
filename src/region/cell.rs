//! A region with flat faces. The cells of a mesh and lone regions are the same type.

use super::diameter::diameter;
use super::fan::{Fan, Noise};
use super::kernel_point::kernel_point;
use super::lineage::Lineage;
use crate::base::error::Result;
use crate::base::limits::{self, MAX_DIM};
use crate::base::linear::cofactors;
use crate::base::list::{List, reusing_clone};
use crate::base::loops::{Loops, simplices};
use crate::base::scratch::scratch;
use crate::base::simd::{dispatch, prefetch, with_dim};
use crate::base::vector::{Bounds, Point, add, average, cross, dot, fit, norm, sub, vector};

#[derive(Default)]
pub struct Cell {
    pub dim: usize,
    /// `dim` coordinates for each vertex.
    pub coords: List<f64>,
    /// Where the given vertices stand in the caller's array. In an uncut cell they are the first vertices.
    pub sources: List<u32>,
    pub(super) lineage: Lineage,
    /// Convex, flat, outward pieces of the boundary, sorted by part: polygons in 3D, else simplices.
    pub facets: Loops,
    /// The flat faces that are not themselves facets, which the paper's rule sweeps whole.
    pub outlines: Loops,
    pub n_parts: usize,
    /// Whether the cell is the axis-aligned box between its first and its last vertex.
    pub is_box: bool,
    /// Whether the boundary was taken on trust, so that it may be inside out or cross itself.
    pub is_as_given: bool,
    pub fan: Fan,
}
reusing_clone!(Cell { dim, coords, sources, lineage, facets, outlines, n_parts, is_box, is_as_given, fan });

impl Cell {
    pub(super) fn restart(&mut self, dim: usize, n_parts: usize) {
        (self.dim, self.n_parts, self.is_box) = (dim, n_parts, false);
        self.coords.clear();
        self.sources.clear();
        self.lineage.clear();
        self.facets.clear();
        self.outlines.clear();
    }

    #[inline(always)]
    pub fn vertices<const D: usize>(&self) -> &[[f64; D]] {
        debug_assert_eq!(D, self.dim);
        self.coords.as_chunks().0
    }

    /// Refuses vertices that are not finite or are out of range, naming them from `base`. Returns their bounds.
    #[inline]
    pub(super) fn check_vertices<const D: usize>(&self, base: u32) -> Result<Bounds<D>> {
        let limit = limits::max_coordinate(D);
        if !dispatch!(for D, _simd => self.coords.iter().fold(true, |fine, x| fine & (x.abs() <= limit))) {
            for (vertex, source) in self.vertices::<D>().iter().zip(self.sources.iter()) {
                limits::check_point(vertex, format_args!("vertex {}", source + base))?;
            }
        }
        let bounds = Bounds::of(self.vertices::<D>().iter().copied());
        limits::check_extent(D, bounds.extent()).map(|()| bounds)
    }

    /// Builds the fan. If `outward`, a boundary that turns out to be inside out is turned over.
    pub(super) fn finish<const D: usize>(&mut self, outward: bool) {
        self.finish_within(&Bounds::of(self.vertices::<D>().iter().copied()), outward);
    }

    /// The same, given the bounds of the vertices.
    pub(super) fn finish_within<const D: usize>(&mut self, bounds: &Bounds<D>, outward: bool) {
        self.is_as_given = !outward;
        self.fan.choose(self.coords.as_chunks().0, bounds, [0.0; D], &self.facets, outward);
        if outward && self.fan.measure < 0.0 {
            self.reverse_parts(|_| true);
            self.fan.negate();
        }
    }

    /// Builds the fan of the flat part of a curved boundary, which lies within `bounds`.
    pub(super) fn sweep_from<const D: usize>(&mut self, center: &Point, bounds: &Bounds<MAX_DIM>) {
        let noise = Noise::within(&Bounds { low: fit(&bounds.low), high: fit(&bounds.high) });
        self.fan.sweep::<D>(self.coords.as_chunks().0, &self.facets, fit(center), None, &noise);
    }

    pub(super) fn reverse_parts(&mut self, chosen: impl Fn(usize) -> bool) {
        self.facets.reverse(self.dim, 0, |face| chosen(face.part as usize));
        self.outlines.reverse(self.dim, 0, |face| chosen(face.part as usize));
    }

    /// Starts to load what a volume rule or the moments will read.
    #[inline(always)]
    pub fn prefetch(&self) {
        prefetch(&self.coords);
        prefetch(&self.fan.corners);
        prefetch(&self.fan.jacobians);
    }

    pub fn measure(&self) -> f64 {
        self.fan.measure
    }

    /// With zero measure, the average of the vertices.
    pub fn centroid(&self) -> Point {
        with_dim!(self.dim, D => {
            let vertices = self.vertices::<D>();
            let n_given = if self.sources.is_empty() || self.lineage.is_cut() { vertices.len() } else { self.sources.len() };
            let given = || average(vertices.iter().take(n_given).copied());
            fit(&self.fan.centroid(vertices).unwrap_or_else(given))
        })
    }

    /// Whether all sectors from this point have the sign of the measure.
    pub fn is_star_point(&self, point: &Point) -> bool {
        let mut fan = scratch!(Fan);
        with_dim!(self.dim, D => {
            let vertices = self.vertices::<D>();
            fan.sweep(vertices, &self.facets, fit(point), None, &Noise::within(&Bounds::of(vertices.iter().copied())));
        });
        fan.is_star
    }

    /// A star point that is no vertex: the centroid if it is one, else the deepest.
    pub fn inner_star_point(&self) -> Option<Point> {
        let deepest = || {
            with_dim!(self.dim, D => {
                let vertices = self.vertices::<D>();
                kernel_point(vertices, &self.facets, &Bounds::of(vertices.iter().copied()), self.measure().signum()).map(|x| fit(&x))
            })
        };
        let candidates = [self.centroid()].into_iter().chain(std::iter::once_with(deepest).flatten());
        candidates.take_while(|_| self.fan.is_star).find(|point| self.is_star_point(point))
    }

    /// Whether no vertex lies in front of a facet by more than rounding.
    pub fn is_convex(&self) -> bool {
        self.fan.is_star
            && with_dim!(self.dim, D => {
                let vertices = self.vertices::<D>();
                let bounds = Bounds::of(vertices.iter().copied());
                self.facets.iter().all(|(_, corners)| {
                    let (normal, origin) = (facet_normal(vertices, corners), vertices[corners[0] as usize]);
                    // Rounding moves a facet, and also tilts it.
                    let size = Bounds::of(corners.iter().map(|&corner| vertices[corner as usize])).extent();
                    let tilt = if D > 1 { size.powi(D as i32 - 2) * bounds.extent() } else { 0.0 };
                    let margin = bounds.round_off() * (norm(normal) + tilt);
                    vertices.iter().all(|&x| dot(normal, sub(x, origin)) <= margin)
                })
            })
    }

    pub fn diameter(&self) -> f64 {
        with_dim!(self.dim, D => diameter(self.vertices::<D>()))
    }
}

/// The outward normal of a boundary simplex, with (D - 1)! times its measure as length.
#[inline(always)]
pub fn area_vector<const D: usize>(vertices: &[[f64; D]], simplex: [u32; D]) -> [f64; D] {
    let first = vertices[simplex[0] as usize];
    let edge = |k: usize| sub(vertices[simplex[k] as usize], first);
    match D {
        // An interval's low end is its vertex 0.
        1 => vector(|_| if simplex[0] == 0 { -1.0 } else { 1.0 }),
        2 => {
            let [x, y] = fit(&edge(1));
            fit(&[y, -x])
        }
        3 => fit(&cross(fit(&edge(1)), fit(&edge(2)))),
        _ => {
            let mut rows = [Point::default(); MAX_DIM];
            (1..D).for_each(|k| rows[k - 1] = fit(&edge(k)));
            fit(&cofactors(&mut rows[..D - 1]))
        }
    }
}

/// The same for a whole facet.
#[inline(always)]
pub fn facet_normal<const D: usize>(vertices: &[[f64; D]], corners: &[u32]) -> [f64; D] {
    simplices(corners).fold([0.0; D], |sum, simplex| add(sum, area_vector(vertices, simplex)))
}
