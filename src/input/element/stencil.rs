//! The facets and sectors of an element with warped faces, worked out once for each set of such faces.
//!
//! Every face is four triangles from a hub. That of a flat face is its first corner, so two of them are void.

use once_cell::race::OnceBox;

use super::layout::{FaceLayout, Lanes, MOST_FACES};
use super::shapes::MOST_CORNERS;
use crate::host::list::List;
use crate::host::memory::boxed;
use crate::index::loops::{Face, Loops};
use crate::math::wide::WIDTH;
use crate::region::N_STANDARD;

pub const MOST_TRIANGLES: usize = 4 * MOST_FACES;

/// Stands for the apex that is no vertex.
pub const MIDDLE: usize = MOST_CORNERS;

pub struct Stencil {
    pub facets: [Face; MOST_TRIANGLES],
    pub n_facets: usize,
    /// As listed, and for the mirror image. The hubs follow the element's own vertices.
    pub corners: [[u8; 3 * MOST_TRIANGLES]; 2],
    pub n_corners: usize,
    /// From each vertex, and from the middle.
    pub sweeps: [SweptSectors; MIDDLE + 1],
}

pub struct SweptSectors {
    /// The faces whose triangle k has a sector.
    pub swept: [u8; 4],
    pub n_sectors: usize,
    pub corners: [u8; 3 * MOST_TRIANGLES],
    /// Each sector is triangle k of a face, at `k * WIDTH + lane`.
    pub places: [u8; MOST_TRIANGLES],
}

impl Stencil {
    #[inline(always)]
    pub fn of(layout: &FaceLayout, warped: Lanes) -> &'static Self {
        static ALL: [OnceBox<List<Stencil>>; N_STANDARD / 2] = [const { OnceBox::new() }; _];
        let slot = &ALL[usize::from(layout.standard / 2)];
        &slot.get().unwrap_or_else(|| Self::work_out_all(slot, layout))[warped as usize]
    }

    #[cold]
    #[inline(never)]
    fn work_out_all(slot: &'static OnceBox<List<Self>>, layout: &FaceLayout) -> &'static List<Self> {
        let mut facets = Loops::default();
        let all = (0..=layout.quadrilaterals)
            .map(|set| Self::new(layout, set & layout.quadrilaterals, &mut facets));
        slot.get_or_init(|| boxed(all.collect()))
    }

    fn new(layout: &FaceLayout, warped: Lanes, facets: &mut Loops) -> Self {
        facets.clear();
        for (lane, face) in layout.facets[..layout.n_faces].iter().enumerate() {
            if warped >> lane & 1 == 1 {
                (0..4).for_each(|k| facets.push(triangle(layout, warped, lane, k), face.part, false));
            } else {
                facets.push(
                    layout.rings[lane].into_iter().take((face.end - face.start) as usize),
                    face.part,
                    true,
                );
            }
        }
        let mut corners = [[0; _]; 2];
        for own in &mut corners {
            own.iter_mut().zip(&facets.corners).for_each(|(own, &corner)| *own = corner as u8);
            facets.reverse(3, 0, |_| true);
        }
        Self {
            facets: std::array::from_fn(|k| facets.faces.get(k).copied().unwrap_or_default()),
            n_facets: facets.faces.len(),
            corners,
            n_corners: facets.corners.len(),
            sweeps: std::array::from_fn(|apex| SweptSectors::new(layout, warped, apex as u32)),
        }
    }
}

impl SweptSectors {
    fn new(layout: &FaceLayout, warped: Lanes, apex: u32) -> Self {
        let mut sweep = Self { swept: [0; 4], n_sectors: 0, corners: [0; _], places: [0; _] };
        for (lane, k) in (0..layout.n_faces).flat_map(|lane| (0..4).map(move |k| (lane, k))) {
            let corners @ [hub, from, to] = triangle(layout, warped, lane, k);
            let facet = if warped >> lane & 1 == 1 { &corners[..] } else { &layout.rings[lane] };
            if from != hub && to != hub && (apex == MIDDLE as u32 || !facet.contains(&apex)) {
                sweep.swept[k] |= 1 << lane;
                sweep.corners.as_chunks_mut().0[sweep.n_sectors] = corners.map(|corner| corner as u8);
                sweep.places[sweep.n_sectors] = (k * WIDTH + lane) as u8;
                sweep.n_sectors += 1;
            }
        }
        sweep
    }
}

fn triangle(layout: &FaceLayout, warped: Lanes, lane: usize, k: usize) -> [u32; 3] {
    let (ring, n_earlier) = (layout.rings[lane], (warped & ((1 << lane) - 1)).count_ones());
    let hub = if warped >> lane & 1 == 1 { layout.n_vertices as u32 + n_earlier } else { ring[0] };
    [hub, ring[k], ring[(k + 1) % 4]]
}
