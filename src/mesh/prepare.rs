//! Fills a mesh from the caller's arrays.

use super::{Mesh, is_refusal};
use crate::host::error::{Error, Kind, Result};
use crate::host::scratch::{scratch, scratch_list};
use crate::input::arrays::{Conventions, Lists};
use crate::input::polygon::set_mesh_polygon;
use crate::input::polyhedron::{Faces, Side, set_polyhedron};
use crate::region::Cell;

/// The cells that pay for starting a thread.
const GRAIN: usize = 64;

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
        let side = |number: i32| -> Result<Side> {
            let reversed = conventions.base == 1 && number < 0;
            let number = if reversed { -i64::from(number) } else { number.into() };
            Ok(Side { face: conventions.position(number, faces.lists.len(), "face")?, reversed })
        };
        let check = |k| cells.get(k).iter().try_for_each(|&number| side(number).map(drop));
        let prepare = |mesh: &mut Self, faces: &Faces| {
            mesh.prepare(3, cells.len(), check, |cell, k| {
                let mut sides = scratch_list!(Side);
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
        vouched.sort_unstable();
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

    /// A cell is skipped only if it passes `check_numbers`, since a number out of range is a fault of the arrays.
    fn prepare(
        &mut self,
        dim: usize,
        n_cells: usize,
        check_numbers: impl Fn(usize) -> Result + Sync,
        fill: impl Fn(&mut Cell, usize) -> Result + Sync,
    ) -> Result {
        self.unset();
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
                    cell.clone_from(&Cell::default());
                    (cell.dim, *refusal) = (dim, Some(error));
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
