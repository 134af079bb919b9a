//! Fills a mesh from the caller's arrays.

use super::Mesh;
use crate::base::error::{Error, Kind, Result};
use crate::base::scratch::{scratch, scratch_list};
use crate::region::input::{Conventions, Lists};
use crate::region::{Cell, Faces, Side};

/// The cells that pay for starting a thread.
const GRAIN: usize = 64;

impl Mesh {
    pub fn set_polygons(&mut self, xy: &[[f64; 2]], cells: Lists, conventions: Conventions) -> Result {
        self.prepare(cells.len(), conventions, |cell, k| {
            cell.set_mesh_polygon(xy, cells.get(k), conventions)
        })
        .map_err(blame_base(conventions, cells.items, xy.len(), "vertex"))?;
        self.dim = 2;
        Ok(())
    }

    pub fn set_polyhedra(&mut self, faces: &Faces, cells: Lists) -> Result {
        let conventions = faces.conventions;
        self.prepare(cells.len(), conventions, |cell, k| {
            let mut sides = scratch_list!(Side);
            for &number in cells.get(k) {
                let reversed = conventions.base == 1 && number < 0;
                let number = if reversed { -i64::from(number) } else { number.into() };
                sides.push(Side { face: conventions.position(number, faces.lists.len(), "face")?, reversed });
            }
            cell.set_polyhedron(faces, sides.len(), &|part| sides[part])
        })
        .map_err(blame_base(conventions, faces.lists.items, faces.xyz.len(), "vertex"))
        .map_err(blame_base(conventions, cells.items, faces.lists.len(), "face"))?;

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
        self.dim = 3;
        Ok(())
    }

    fn prepare(
        &mut self,
        n_cells: usize,
        conventions: Conventions,
        fill: impl Fn(&mut Cell, usize) -> Result + Sync,
    ) -> Result {
        self.unset();
        self.conventions = conventions;
        self.cells.resize_with(n_cells, Cell::default);
        self.threads.for_each_row(&mut self.cells, 1, GRAIN, |k, cell| {
            // A copy of the finished cell takes no more memory than it needs.
            let mut draft = scratch!(Cell);
            fill(&mut draft, k).map_err(conventions.blame("cell", k))?;
            cell[0].clone_from(&draft);
            Ok(())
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
