//! Fills a mesh from the caller's arrays.

use super::elements::{Elements, Entry, Shapes};
use super::{Mesh, is_refusal, leave_empty};
use crate::host::error::{Error, Kind, Result};
use crate::host::scratch::{scratch, scratch_list};
use crate::index::sort::CompactSort;
use crate::input::arrays::{Conventions, Lists};
use crate::input::polygon::set_mesh_polygon;
use crate::input::polyhedron::{CellFace, Faces, set_polyhedron};
use crate::region::Cell;

/// The cells that pay for starting a thread.
const GRAIN: usize = 64;
const ELEMENT_GRAIN: usize = 1024;

impl Mesh {
    pub fn set_polygons(
        &mut self,
        xy: &[[f64; 2]],
        cells: Lists,
        conventions: Conventions,
        skips_bad: bool,
    ) -> Result {
        (self.conventions, self.skips_bad) = (conventions, skips_bad);
        let check =
            |k| cells.get(k).iter().try_for_each(|&n| conventions.position(n, xy.len(), "vertex").map(drop));
        self.prepare(2, cells.len(), check, |cell, k| set_mesh_polygon(cell, xy, cells.get(k), conventions))
            .map_err(blame_base(conventions, cells.items, xy.len(), "vertex"))?;
        self.cell_starts.assign(cells.starts);
        self.dim = 2;
        Ok(())
    }

    pub fn set_polyhedra(&mut self, faces: &Faces, cells: Lists, skips_bad: bool) -> Result {
        let conventions = faces.conventions;
        (self.conventions, self.skips_bad) = (conventions, skips_bad);
        let side = |number: i32| -> Result<CellFace> {
            let reversed = conventions.base == 1 && number < 0;
            let number = if reversed { -i64::from(number) } else { number.into() };
            Ok(CellFace { face: conventions.position(number, faces.lists.len(), "face")?, reversed })
        };
        let check = |k| cells.get(k).iter().try_for_each(|&number| side(number).map(drop));
        let prepare = |mesh: &mut Self, faces: &Faces| {
            mesh.prepare(3, cells.len(), check, |cell, k| {
                let mut sides = scratch_list!(CellFace);
                for &number in cells.get(k) {
                    sides.push(side(number)?);
                }
                set_polyhedron(cell, faces, sides.len(), &|part| sides[part])
            })
            .map_err(blame_base(conventions, faces.lists.items, faces.xyz.len(), "vertex"))
            .map_err(blame_base(conventions, cells.items, faces.lists.len(), "face"))
        };
        prepare(self, faces)?;

        // A face that one of its cells reads as bilinear must be so in the other too.
        let mut vouched = scratch_list!(u32);
        self.cells.iter().for_each(|cell| vouched.extend_from_slice(&cell.vouched));
        vouched.quicksort();
        let is_vouched =
            |&number: &i32| side(number).is_ok_and(|side| vouched.binary_search(&(side.face as u32)).is_ok());
        if !vouched.is_empty()
            && cells.items.iter().filter(|number| is_vouched(number)).count() > vouched.len()
        {
            prepare(self, &Faces { vouched: &vouched, ..*faces })?;
        }
        self.vouched.assign(&vouched);

        // Vertices past the last one that a face names need not exist.
        let mut n_named = 0;
        for face in 0..faces.lists.len() {
            for &number in faces.lists.get(face) {
                let position = conventions.position(number, faces.xyz.len(), "vertex");
                let position = position.map_err(conventions.blame("face", face))?;
                n_named = n_named.max(position + 1);
            }
        }
        self.xyz.assign(&faces.xyz[..n_named]);
        self.face_starts.assign(faces.lists.starts);
        self.face_vertices.assign(faces.lists.items);
        self.cell_starts.assign(cells.starts);
        self.cell_faces.assign(cells.items);
        self.dim = 3;
        Ok(())
    }

    /// If `cells` has no starts, its items are corners only.
    pub fn set_elements(
        &mut self,
        coords: &[f64],
        shapes: Shapes,
        cells: Lists,
        conventions: Conventions,
        skips_bad: bool,
    ) -> Result {
        // Prepared cells are large, so their memory is given back.
        *self = Self {
            conventions,
            skips_bad,
            threads: self.threads,
            elements: self.elements.take(),
            ..Self::default()
        };
        let elements = self.elements.get_or_insert_default();
        elements.load(coords, shapes, cells, conventions);
        let mut entries = std::mem::take(&mut elements.entries);
        let judge = |elements: &Elements, k: usize, entry: &mut Entry, draft: &mut Cell| match elements.check(
            k,
            *entry,
            conventions,
            draft,
        ) {
            Err(error) if skips_bad && is_refusal(&error) => {
                entry.fault = Some(error.kind);
                elements.positions(k, *entry, conventions).map(drop)
            }
            outcome => outcome,
        };
        let size = self.threads.job_size(shapes.n_cells, ELEMENT_GRAIN);
        let outcome = self.threads.run(entries.chunks_mut(size).enumerate(), |(job, entries)| {
            let mut draft = scratch!(Cell);
            (job * size..).zip(entries).try_for_each(|(k, entry)| {
                judge(elements, k, entry, &mut draft).map_err(conventions.blame("cell", k))
            })
        });
        elements.entries = entries;
        outcome.map_err(blame_base(conventions, &elements.numbers, coords.len() / shapes.dim, "vertex"))?;
        self.dim = shapes.dim;
        Ok(())
    }

    /// A cell is skipped only if it passes `check_numbers`, since a number out of range is a fault of the arrays.
    fn prepare(
        &mut self,
        dim: usize,
        n_cells: usize,
        check_numbers: impl Fn(usize) -> Result + Sync,
        fill: impl Fn(&mut Cell, usize) -> Result + Sync,
    ) -> Result {
        self.unset();
        self.elements = None;
        self.cells.resize_with(n_cells, Cell::default);
        self.refusals.clear();
        self.refusals.resize_with(n_cells, || None);
        let (conventions, skips_bad) = (self.conventions, self.skips_bad);
        let prepare_cell = |k: usize, cell: &mut Cell, refusal: &mut Option<Error>| {
            // A copy of the finished cell takes no more memory than it needs.
            let mut draft = scratch!(Cell);
            match fill(&mut draft, k).map_err(conventions.blame("cell", k)) {
                Ok(()) => cell.clone_from(&draft),
                Err(error) if skips_bad && is_refusal(&error) => {
                    check_numbers(k).map_err(conventions.blame("cell", k))?;
                    leave_empty(cell, dim);
                    *refusal = Some(error);
                }
                Err(error) => return Err(error),
            }
            Ok(())
        };
        let size = self.threads.job_size(n_cells, GRAIN);
        let jobs = self.cells.chunks_mut(size).zip(self.refusals.chunks_mut(size)).enumerate();
        self.threads.run(jobs, |(job, (cells, refusals))| {
            let mut rows = (job * size..).zip(cells.iter_mut().zip(refusals));
            rows.try_for_each(|(k, (cell, refusal))| prepare_cell(k, cell, refusal))
        })
    }
}

/// A wrong base garbles the first cells long before a number goes out of range, so it is the better message.
fn blame_base(
    conventions: Conventions,
    numbers: &[i32],
    count: usize,
    noun: &str,
) -> impl FnOnce(Error) -> Error {
    move |error| match error.kind {
        Kind::Geometry => conventions.check_base(numbers, count, noun).err().unwrap_or(error),
        _ => error,
    }
}
