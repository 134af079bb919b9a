//! Which way each edge or face of a cell runs, as the caller listed it.

use std::ops::Range;

use super::Mesh;
use crate::host::error::Result;
use crate::index::loops::edges;
use crate::math::vector::{Xyz, add, add_scaled, cross, dot, fit, sub, unit};
use crate::region::Cell;
use crate::sweep::{Options, boundary};

impl Mesh {
    /// The number of edges or faces that these cells list.
    pub fn sign_count(&self, range: &Range<usize>) -> usize {
        match &self.elements {
            Some(elements) => {
                elements.entries[range.clone()].iter().map(|entry| entry.element().n_parts()).sum()
            }
            None => (self.cell_starts[range.end] - self.cell_starts[range.start]) as usize,
        }
    }

    /// 1 where a part's own normal leaves its cell, -1 where it enters, and 0 where the part has no measure.
    pub fn signs(&self, range: Range<usize>, mut signs: &mut [i32]) -> Result {
        signs.fill(0);
        for position in range {
            let (cell, len) = (self.stream(position), self.sign_count(&(position..position + 1)));
            let own = signs.split_off_mut(..len).expect("the signs were counted");
            if self.dim == 2 {
                // Edge k starts at vertex k, unless it has been turned.
                for (edge, ends) in cell.facets.iter() {
                    own[edge.part as usize] = if ends[0] == edge.part { 1 } else { -1 };
                }
            } else {
                for part in 0..cell.n_parts {
                    own[part] = sign_of_face(&cell, part, self.listed_area(position, &cell, part))?;
                }
            }
            // A cell that was taken as given may be inside out.
            if cell.measure() < 0.0 {
                own.iter_mut().for_each(|sign| *sign = -*sign);
            }
        }
        Ok(())
    }

    /// Twice the right-hand area vector of a cell's face.
    fn listed_area(&self, position: usize, cell: &Cell, part: usize) -> Xyz {
        let place = |number: i32| (number.unsigned_abs() - self.conventions.base) as usize;
        let (corners, vertices, base) = match &self.elements {
            Some(elements) => (elements.entries[position].element().faces().get(part), cell.vertices(), 0),
            None => {
                let face = place(self.cell_faces[self.cell_starts[position] as usize + part]);
                (self.faces().lists.get(face), &self.xyz[..], self.conventions.base as usize)
            }
        };
        let spoke = |number: i32| sub(vertices[number as usize - base], vertices[corners[0] as usize - base]);
        edges(corners).fold([0.0; 3], |area, [a, b]| add(area, cross(spoke(a), spoke(b))))
    }
}

/// The simplices are those of the boundary rule, so a face that gets no points there gets no sign.
fn sign_of_face(cell: &Cell, part: usize, listed_area: Xyz) -> Result<i32> {
    let mut outward = [0.0; 3];
    boundary::for_each_simplex(cell, part, &Options::DEFAULT, &mut |_, normal, jacobian| {
        outward = add_scaled(outward, jacobian, fit(normal));
        Ok(())
    })?;
    let agreement = dot(unit(outward), listed_area);
    Ok(i32::from(agreement > 0.0) - i32::from(agreement < 0.0))
}
