//! The samples of a tile: segments that get a Gauss rule, and points of the surface.

use crate::host::error::Result;
use crate::host::list::List;
use crate::math::vector::Xyz;
use crate::reference::gauss::Node;
use crate::sweep::scaled::Ray;

/// Which part a sample belongs to, and its node on each axis of its tile.
#[derive(Clone, Copy)]
pub struct Label {
    pub part: u8,
    pub nodes: [u8; 2],
}

impl Label {
    #[inline(always)]
    pub fn new(part: u8, i: usize, j: usize) -> Self {
        Self { part, nodes: [i as u8, j as u8] }
    }
}

/// A point of a zero set, with its weight times the normal that points above.
#[derive(Clone, Copy)]
pub struct Spot {
    pub x: Xyz,
    pub area: Xyz,
}

#[derive(Default)]
pub struct TileSamples {
    pub rays: List<(Ray<3>, Label)>,
    pub spots: List<(Spot, Label)>,
    /// What the rounding of roots may have added to the volume, and to the surface.
    pub blur: [f64; 2],
}

impl TileSamples {
    pub fn clear(&mut self) {
        self.rays.clear();
        self.spots.clear();
        self.blur = [0.0; 2];
    }

    pub fn append(&mut self, other: &Self) {
        self.rays.extend_from_slice(&other.rays);
        self.spots.extend_from_slice(&other.spots);
    }
}

/// A part of a cut cell that is a smooth image of the unit square, with a ray or two over each point.
pub trait CutTile {
    /// Adds the samples at each pair of nodes. Returns false if a weight would be negative.
    fn sample(&self, first: &[Node], second: &[Node], samples: &mut TileSamples) -> Result<bool>;

    /// The order that is exact on each axis along which the tile is flat, for polynomials of this degree.
    fn exact_orders(&self, degree: usize) -> [Option<usize>; 2];

    /// Its place, for a message.
    fn place(&self) -> Xyz;
}
