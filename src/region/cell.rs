//! A region with flat faces. The cells of a mesh and lone regions are the same type.

use super::diameter::diameter;
use super::fan::kernel_point::kernel_point;
use super::fan::{Fan, Noise};
use super::lineage::Lineage;
use super::normals::facet_normal;
use super::tiles::Tiles;
use crate::host::error::Result;
use crate::host::limits::{self, MAX_DIM};
use crate::host::list::List;
use crate::host::pack::clone_and_pack;
use crate::host::scratch::scratch;
use crate::host::simd::{dispatch, prefetch, with_dim};
use crate::index::loops::Loops;
use crate::math::bounds::Bounds;
use crate::math::vector::{Point, average, dot, fit, norm, sub};

/// Four solid elements, and their mirror images.
pub const N_STANDARD: usize = 8;

#[derive(Default)]
pub struct Cell {
    pub dim: usize,
    /// `dim` coordinates for each vertex.
    pub coords: List<f64>,
    /// Where the given vertices stand in the caller's array. In an uncut cell they are the first vertices.
    pub sources: List<u32>,
    pub lineage: Lineage,
    /// Convex, flat, outward pieces of the boundary, sorted by part: polygons in 3D, else simplices.
    pub facets: Loops,
    /// The flat faces that are not themselves facets, which the paper's rule sweeps whole.
    pub outlines: Loops,
    pub n_parts: usize,
    /// Whether the cell is the axis-aligned box between its first and its last vertex.
    pub is_box: bool,
    /// Whether the boundary was taken on trust, so that it may be inside out or cross itself.
    pub is_as_given: bool,
    /// The caller's faces that this cell has found sound, though alone they would be refused or have a deep notch.
    pub vouched: List<u32>,
    /// The allowance of the cell that this is a side or a face of, or 0.
    pub inherited_allowance: f64,
    /// Whether the cell is convex by the way it was made, which spares a cut the test.
    pub is_known_convex: bool,
    /// A number below [`N_STANDARD`] that stands for these very facets, if they are those of a standard element.
    pub standard: Option<u8>,
    pub fan: Fan,
    pub tiles: Tiles,
}
clone_and_pack!(Cell {
    dim,
    coords,
    sources,
    lineage,
    facets,
    outlines,
    n_parts,
    is_box,
    is_as_given,
    vouched,
    inherited_allowance,
    is_known_convex,
    standard,
    fan,
    tiles
});

impl Cell {
    #[inline]
    pub fn restart(&mut self, dim: usize, n_parts: usize) {
        (self.dim, self.n_parts, self.is_box, self.is_known_convex) = (dim, n_parts, false, false);
        self.standard = None;
        self.tiles.clear();
        self.coords.clear();
        self.sources.clear();
        self.lineage.clear();
        self.facets.clear();
        self.outlines.clear();
        self.vouched.clear();
        self.inherited_allowance = 0.0;
    }

    #[inline(always)]
    pub fn vertices<const D: usize>(&self) -> &[[f64; D]] {
        debug_assert_eq!(D, self.dim);
        self.coords.as_chunks().0
    }

    /// A vertex, where the dimension is not a constant.
    pub fn point(&self, vertex: u32) -> Point {
        fit(&self.coords[vertex as usize * self.dim..][..self.dim])
    }

    pub fn points(&self) -> impl Iterator<Item = Point> {
        self.coords.chunks(self.dim).map(fit)
    }

    pub fn bounds(&self) -> Bounds<MAX_DIM> {
        match self.dim {
            2 => Bounds::around(self.vertices::<2>()).fit(),
            3 => Bounds::around(self.vertices::<3>()).fit(),
            _ => Bounds::of(self.points()),
        }
    }

    /// See [`facet_normal`].
    pub fn normal(&self, corners: &[u32]) -> Point {
        with_dim!(self.dim, D => fit(&facet_normal::<D>(self.vertices(), corners)))
    }

    /// (dim - 1)! times the area of the boundary.
    pub fn boundary_size(&self) -> f64 {
        self.facets.iter().map(|(_, corners)| norm(self.normal(corners))).sum()
    }

    /// Refuses vertices that are not finite or are out of range, naming them from `base`. Returns their bounds.
    #[inline]
    pub fn check_vertices<const D: usize>(&self, base: u32) -> Result<Bounds<D>> {
        let limit = limits::max_coordinate(D);
        if !dispatch!(for D, _simd => self.coords.iter().fold(true, |fine, x| fine & (x.abs() <= limit))) {
            for (vertex, source) in self.vertices::<D>().iter().zip(self.sources.iter()) {
                limits::check_point(vertex, format_args!("vertex {}", source + base))?;
            }
        }
        let bounds = Bounds::around(self.vertices::<D>());
        limits::check_extent(D, bounds.extent()).map(|()| bounds)
    }

    /// Builds the fan. If `outward`, a boundary that turns out to be inside out is turned over.
    pub fn finish<const D: usize>(&mut self, outward: bool) {
        self.finish_within(&Bounds::around(self.vertices::<D>()), outward);
    }

    /// The same, given the bounds of the vertices.
    pub fn finish_within<const D: usize>(&mut self, bounds: &Bounds<D>, outward: bool) {
        self.is_as_given = !outward;
        self.fan.choose(self.coords.as_chunks().0, bounds, [0.0; D], &self.facets, outward);
        if outward && self.fan.measure < 0.0 {
            self.reverse_parts(|_| true);
            self.fan.negate();
        }
    }

    /// Sweeps the facets from any point. They are all or part of a boundary that lies within `bounds`.
    pub fn sweep_from(&self, center: &Point, bounds: &Bounds<MAX_DIM>, fan: &mut Fan) {
        with_dim!(self.dim, D => {
            fan.sweep::<D>(self.vertices(), &self.facets, fit(center), None, &Noise::within(&bounds.fit()));
        });
    }

    pub fn reverse_parts(&mut self, chosen: impl Fn(usize) -> bool) {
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
        self.sweep_from(point, &self.bounds(), &mut fan);
        fan.is_star
    }

    /// A star point that is no vertex: the centroid if it is one, else the deepest.
    pub fn inner_star_point(&self) -> Option<Point> {
        let deepest = || {
            with_dim!(self.dim, D => {
                let vertices = self.vertices::<D>();
                kernel_point(vertices, &self.facets, &Bounds::around(vertices), self.measure().signum()).map(|x| fit(&x))
            })
        };
        let candidates = [self.centroid()].into_iter().chain(std::iter::once_with(deepest).flatten());
        candidates.take_while(|_| self.fan.is_star).find(|point| self.is_star_point(point))
    }

    pub fn is_convex(&self) -> bool {
        self.is_convex_within(self.bounds().round_off())
    }

    /// Whether no vertex lies in front of a facet by more than this rounding can explain.
    pub fn is_convex_within(&self, round_off: f64) -> bool {
        self.fan.is_star
            && with_dim!(self.dim, D => {
                let vertices = self.vertices::<D>();
                let extent = Bounds::around(vertices).extent();
                self.facets.iter().all(|(_, corners)| {
                    let (normal, origin) = (facet_normal(vertices, corners), vertices[corners[0] as usize]);
                    // Rounding moves a facet, and also tilts it.
                    let size = Bounds::of_corners(vertices, corners).extent();
                    let tilt = if D > 1 { size.powi(D as i32 - 2) * extent } else { 0.0 };
                    let margin = round_off * (norm(normal) + tilt);
                    vertices.iter().all(|&x| dot(normal, sub(x, origin)) <= margin)
                })
            })
    }

    pub fn diameter(&self) -> f64 {
        diameter(&self.coords, self.dim)
    }
}
