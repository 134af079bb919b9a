//! A solid element's faces, laid out with one in each SIMD lane.

use super::shapes::{Element, HEXAHEDRON, MOST_CORNERS, PYRAMID, TETRAHEDRON, WEDGE};
use crate::index::loops::Face;
use crate::math::wide::{WIDTH, Wide};

pub const MOST_FACES: usize = 6;

/// A set of faces, as the bits of their lanes.
pub type Lanes = u32;

pub struct FaceLayout {
    /// See [`Cell::standard`](crate::region::Cell::standard). The mirror image has the next number.
    pub standard: u8,
    pub n_vertices: usize,
    pub n_faces: usize,
    /// The corners of each face. A triangle repeats its first, and spare lanes repeat the first face.
    pub rings: [[u32; 4]; WIDTH],
    pub all: Lanes,
    pub quadrilaterals: Lanes,
    /// For each vertex, the faces in which it has an even place, and an odd one.
    pub places: [[u8; MOST_CORNERS]; 2],
    /// For each vertex, minus infinity in the faces that hold it, and else zero.
    pub own: [Wide; MOST_CORNERS],
    /// The faces as facets, and their corners: as listed, and for the mirror image.
    pub facets: [Face; MOST_FACES],
    pub facet_corners: [[u32; 4 * MOST_FACES]; 2],
    pub n_facet_corners: usize,
    /// The sectors of those facets from the first vertex, and a face that they sweep. Spare ones are void.
    pub sectors: [u32; 3 * WIDTH],
    pub n_sectors: usize,
    pub far_face: usize,
}

pub const OF_TETRAHEDRON: FaceLayout = FaceLayout::of(&TETRAHEDRON, 0);
pub const OF_HEXAHEDRON: FaceLayout = FaceLayout::of(&HEXAHEDRON, 2);
pub const OF_WEDGE: FaceLayout = FaceLayout::of(&WEDGE, 4);
pub const OF_PYRAMID: FaceLayout = FaceLayout::of(&PYRAMID, 6);

impl FaceLayout {
    const fn of(element: &Element, standard: u8) -> Self {
        let n_faces = element.starts.len() - 1;
        let mut layout = Self {
            standard,
            n_vertices: element.n_corners,
            n_faces,
            rings: [[0; 4]; WIDTH],
            all: (1 << n_faces) - 1,
            quadrilaterals: 0,
            places: [[0; MOST_CORNERS]; 2],
            own: [Wide::ZERO; MOST_CORNERS],
            facets: [Face { start: 0, end: 0, part: 0, flat: true }; MOST_FACES],
            facet_corners: [[0; 4 * MOST_FACES]; 2],
            n_facet_corners: element.corners.len(),
            sectors: [0; 3 * WIDTH],
            n_sectors: 0,
            far_face: 0,
        };
        let mut lane = 0;
        while lane < WIDTH {
            layout.add_lane(element, lane, if lane < n_faces { lane } else { 0 });
            lane += 1;
        }
        layout
    }

    const fn add_lane(&mut self, element: &Element, lane: usize, face: usize) {
        let (start, end) = (element.starts[face], element.starts[face + 1]);
        let (first, len, mut k) = (start as usize, (end - start) as usize, 0);
        while k < 4 {
            let vertex = element.corners[first + k % len] as usize;
            self.rings[lane][k] = vertex as u32;
            self.own[vertex].0[lane] = f64::NEG_INFINITY;
            self.places[k % 2][vertex] |= 1 << face;
            self.facet_corners[0][first + k % len] = vertex as u32;
            self.facet_corners[1][first + (2 * len - k) % len] = vertex as u32;
            k += 1;
        }
        self.facets[face] = Face { start, end, part: face as u32, flat: true };
        self.quadrilaterals |= ((len == 4) as Lanes) << face;
        let mut triangle = 0;
        while lane == face && self.own[0].0[lane] == 0.0 && triangle + 2 < len {
            let (ring, at) = (self.rings[lane], 3 * self.n_sectors);
            (self.sectors[at], self.sectors[at + 1], self.sectors[at + 2]) =
                (ring[0], ring[triangle + 1], ring[triangle + 2]);
            self.far_face = face;
            self.n_sectors += 1;
            triangle += 1;
        }
    }
}
