//! The plans of all simple cuts of a standard element, worked out once for each shape and looked up by the signs.

use once_cell::race::OnceBox;

use super::plan::{Cap, Planner, SidePlan};
use super::rim::{Crossings, CutFacets};
use crate::host::list::List;
use crate::host::memory::boxed;
use crate::host::scratch::scratch;
use crate::index::loops::Face;
use crate::region::{Cell, N_STANDARD};

/// Room for a side of a hexahedron, and for the excess of the blocks in which it is copied.
struct Stored {
    points: [u8; 16],
    facets: [Face; 16],
    corners: [u8; 96],
    sectors: [u8; 96],
    counts: [u8; 4],
    apex: u8,
}

pub struct Case {
    pub crossings: Crossings,
    sides: [Stored; 2],
}

pub struct Cases {
    /// For each set of vertices above, its place in the list, which is past the end if its rim is not one loop.
    places: [u8; 256],
    list: List<Case>,
}

impl Cases {
    /// `None` unless the cell's facets are those of a standard element.
    #[inline(always)]
    pub fn of(cell: &Cell, cap: Cap) -> Option<&'static Self> {
        static ALL: [[OnceBox<Cases>; 3]; N_STANDARD] = [const { [const { OnceBox::new() }; 3] }; N_STANDARD];
        let slot = &ALL.get(usize::from(cell.standard?))?[cap as usize];
        Some(slot.get().unwrap_or_else(|| Self::work_out(slot, cell, cap)))
    }

    #[cold]
    #[inline(never)]
    fn work_out(slot: &'static OnceBox<Self>, cell: &Cell, cap: Cap) -> &'static Self {
        let (mut work, n_vertices) = (scratch!((CutFacets, Planner)), cell.vertices::<3>().len());
        let ((rim, planner), mut cases) = (&mut *work, Self { places: [u8::MAX; 256], list: List::new() });
        for above in 0..1 << n_vertices {
            if rim.find(cell, above as u64) {
                let sides = [0, 1].map(|side| Stored::of(planner.plan(rim, cell, side, cap)));
                cases.places[above] = cases.list.len() as u8;
                cases.list.push(Case { crossings: rim.crossings, sides });
            }
        }
        slot.get_or_init(|| boxed(cases))
    }

    #[inline(always)]
    pub fn get(&self, above: u64) -> Option<&Case> {
        self.list.get(usize::from(self.places[usize::from(above as u8)]))
    }
}

impl Case {
    #[inline(always)]
    pub fn plan(&self, side: usize) -> SidePlan<'_> {
        let Stored { points, facets, corners, sectors, counts, apex } = &self.sides[side];
        SidePlan { points, facets, corners, sectors, counts: *counts, apex: *apex }
    }
}

impl Stored {
    fn of(plan: SidePlan) -> Self {
        fn head<T: Copy, const N: usize>(items: &[T]) -> [T; N] {
            items.as_chunks().0[0]
        }
        let SidePlan { points, facets, corners, sectors, counts, apex } = plan;
        Self {
            points: head(points),
            facets: head(facets),
            corners: head(corners),
            sectors: head(sectors),
            counts,
            apex,
        }
    }
}
