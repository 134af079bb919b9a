//! A mesh of standard elements. It keeps only the caller's arrays, because making such a cell is as quick as loading it.

use crate::host::error::{Kind, Result, ensure};
use crate::host::list::{List, reusing_clone};
use crate::input::arrays::{Conventions, Lists};
use crate::input::element::{Element, MOST_CORNERS, Sources, is_surely_sound, set_element};
use crate::region::Cell;

#[derive(Default)]
pub struct Elements {
    /// Up to the last vertex that a cell names.
    coords: List<f64>,
    /// The length of the caller's array.
    n_vertices: usize,
    /// The caller's numbers, `stride` for each cell. A cell that has fewer repeats its first.
    pub numbers: List<i32>,
    stride: usize,
    pub entries: List<Entry>,
}
reusing_clone!(Elements { coords, n_vertices, numbers, stride, entries });

#[derive(Clone, Copy)]
pub struct Entry {
    shape: u8,
    /// How many of its corners the caller listed.
    n_listed: u8,
    /// Why the cell was skipped. Making it again gives the message.
    pub fault: Option<Kind>,
}

impl Entry {
    #[inline(always)]
    pub fn element(self) -> &'static Element {
        Element::of(self.shape.into()).expect("the shape was checked")
    }
}

/// The shapes of a mesh's cells: one for each, or one for all.
#[derive(Clone, Copy)]
pub struct Shapes<'a> {
    listed: &'a [i32],
    pub dim: usize,
    pub n_cells: usize,
    most_corners: usize,
    /// Those of all cells.
    pub total_corners: usize,
}

impl<'a> Shapes<'a> {
    pub fn check(listed: &'a [i32], dim: usize, n_cells: usize, conventions: Conventions) -> Result<Self> {
        let (mut most_corners, mut total_corners, is_shared) = (0, 0, listed.len() != n_cells);
        let corners_of = |shape: i32| {
            let element = Element::of(shape)?;
            ensure!(element.dim == dim, Argument, "the shape {shape} is {}D, but dim is {dim}", element.dim);
            Ok(element.n_corners)
        };
        for (k, &shape) in listed.iter().enumerate() {
            let blame = |error| if is_shared { error } else { conventions.blame("cell", k)(error) };
            let n_corners = corners_of(shape).map_err(blame)?;
            most_corners = most_corners.max(n_corners);
            total_corners += n_corners * if is_shared { n_cells } else { 1 };
        }
        Ok(Self { listed, dim, n_cells, most_corners, total_corners })
    }
}

impl Elements {
    /// Copies the arrays, without judging the cells. If `cells` has no starts, its items are corners only.
    pub fn load(&mut self, coords: &[f64], shapes: Shapes, cells: Lists, conventions: Conventions) {
        (self.n_vertices, self.stride) = (coords.len() / shapes.dim, shapes.most_corners);
        self.numbers.reset(shapes.n_cells * self.stride, 0);
        self.entries.clear();
        self.entries.reserve(shapes.n_cells);
        let mut rest = cells.items;
        for (k, row) in self.numbers.chunks_exact_mut(self.stride.max(1)).enumerate() {
            let shape = shapes.listed[k.min(shapes.listed.len() - 1)] as u8;
            let entry = Entry { shape, n_listed: 0, fault: None };
            let n_corners = entry.element().n_corners;
            let listed = match cells.starts {
                [] => rest.split_off(..n_corners).unwrap_or_default(),
                _ => cells.get(k),
            };
            let n_listed = listed.len().min(n_corners);
            row[..n_listed].copy_from_slice(&listed[..n_listed]);
            row[n_listed..].fill(listed.first().copied().unwrap_or(conventions.base as i32));
            self.entries.push(Entry { n_listed: n_listed as u8, ..entry });
        }
        // Vertices past the last one that a cell names need not exist.
        let ends =
            self.numbers.iter().map(|&number| (number as u32).wrapping_sub(conventions.base).wrapping_add(1));
        let n_named = ends.fold(0, |most, end| most.max(if end <= self.n_vertices as u32 { end } else { 0 }));
        self.coords.assign(&coords[..n_named as usize * shapes.dim]);
    }

    /// The positions of the vertices that a cell lists.
    #[inline(always)]
    pub fn positions(&self, k: usize, entry: Entry, conventions: Conventions) -> Result<[u32; MOST_CORNERS]> {
        let (listed, mut positions) =
            (&self.numbers[k * self.stride..][..entry.n_listed.into()], [0; MOST_CORNERS]);
        for (position, &number) in positions.iter_mut().zip(listed) {
            *position = conventions.position(number, self.n_vertices, "vertex")? as u32;
        }
        Ok(positions)
    }

    /// Makes the cell at position `k`, whose entry is given.
    pub fn make(&self, k: usize, entry: Entry, conventions: Conventions, cell: &mut Cell) -> Result {
        self.read(k, entry, conventions, false, cell)
    }

    /// Fails as [`Self::make`] would, but may leave the draft alone.
    pub fn check(&self, k: usize, entry: Entry, conventions: Conventions, draft: &mut Cell) -> Result {
        self.read(k, entry, conventions, true, draft)
    }

    fn read(
        &self,
        k: usize,
        entry: Entry,
        conventions: Conventions,
        only_checks: bool,
        cell: &mut Cell,
    ) -> Result {
        let (element, positions) = (entry.element(), self.positions(k, entry, conventions)?);
        ensure!(
            usize::from(entry.n_listed) == element.n_corners,
            Argument,
            "it has {} vertices, but its shape needs {}",
            entry.n_listed,
            element.n_corners
        );
        let mut corners = [0.0; 3 * MOST_CORNERS];
        match element.dim {
            2 => self.gather::<2>(&positions[..element.n_corners], &mut corners),
            _ => self.gather::<3>(&positions[..element.n_corners], &mut corners),
        }
        let sources = Sources { positions: &positions, array_len: self.n_vertices, base: conventions.base };
        let corners = &corners[..element.dim * element.n_corners];
        if only_checks && is_surely_sound(element, corners) {
            Ok(())
        } else {
            set_element(cell, element, corners, sources)
        }
    }

    #[inline(always)]
    fn gather<const D: usize>(&self, positions: &[u32], corners: &mut [f64]) {
        let vertices = self.coords.as_chunks::<D>().0;
        for (corner, &position) in corners.as_chunks_mut().0.iter_mut().zip(positions) {
            *corner = vertices[position as usize];
        }
    }
}
