//! Rules on the faces of a mesh of polyhedra.

use std::ops::Range;

use super::rules::GRAIN;
use super::{Mesh, is_refusal};
use crate::host::error::{Result, ensure};
use crate::host::scratch::scratch;
use crate::index::loops::Loops;
use crate::input::polyhedron::{Faces, set_lone_face};
use crate::region::Cell;
use crate::region::face::tiling::is_plain;
use crate::rule::{Layout, Rule, scheme};
use crate::sweep::Options;
use crate::sweep::boundary::Simplices;
use crate::sweep::sink::{Counter, Sink};

/// The simplices of this many faces stay in the nearest cache until they are mapped.
const RUN: usize = 32;

impl Mesh {
    pub fn face_rules(&self, first: i32, count: i32, options: &Options, rule: &mut Rule) -> Result {
        ensure!(
            self.elements.is_none() || self.dim == 0,
            Unsupported,
            "a mesh of elements has no face numbers; use sbc_region_set_cell and sbc_rule_build_boundary"
        );
        ensure!(
            self.dim()? == 3,
            Unsupported,
            "a mesh of polygons has no faces; use sbc_region_set_cell and sbc_rule_build_boundary"
        );
        let faces = self.faces();
        let range = self.range(first, count, faces.lists.len(), "face")?;
        let layout = Layout { dim: 3, with_normals: true, n_parts: range.len(), countable: false };
        if !scheme::is_plain(options) {
            return self.build(rule, layout, options, |k, sink| {
                self.with_face(&faces, range.start + k, &mut |face| {
                    scheme::boundary(face.into(), 0, options, sink)
                })
            });
        }
        let sweep = |first: usize, counts: &mut [i64], sink: &mut dyn Sink| {
            self.sweep_faces(&faces, range.start + first, options, counts, sink)
        };
        let size = self.threads.job_size(range.len(), 8 * GRAIN);
        rule.refill_by_counts(layout, options, |points, counts| {
            if size >= range.len() {
                // Most faces have two triangles fewer than corners, which is a good guess at the memory to take.
                let n_corners = (faces.lists.starts[range.end] - faces.lists.starts[range.start]) as usize;
                let n_triangles = n_corners.saturating_sub(2 * range.len()) as u64;
                let guess = n_triangles.saturating_mul(Simplices::reference(3, options).len());
                if guess <= options.max_points {
                    points.admit(guess)?;
                    return sweep(0, counts, points);
                }
            }
            let jobs = counts.chunks_mut(size).enumerate();
            self.threads.run(jobs, |(job, counts)| sweep(job * size, counts, &mut Counter::default()))?;
            let total = counts.iter().fold(0, |total: i64, &count| total.saturating_add(count));
            points.admit(total as u64)?;
            let mut rest = points.window(total as usize);
            let jobs = counts.chunks_mut(size).enumerate().map(|(job, counts)| {
                let window = rest.take(counts.iter().sum::<i64>() as usize);
                (job * size, counts, window)
            });
            self.threads.run(jobs, |(first, counts, mut window)| sweep(first, counts, &mut window))
        })
    }

    /// Gives `then` the face as a cell of one part, unless it is skipped.
    fn with_face(&self, faces: &Faces, position: usize, then: &mut dyn FnMut(&Cell) -> Result) -> Result {
        let mut face = scratch!(Cell);
        match set_lone_face(&mut face, faces, position) {
            Err(error) if self.skips_bad && is_refusal(&error) => return Ok(()),
            outcome => outcome?,
        }
        then(&face).map_err(self.conventions.blame("face", position))
    }

    /// The plain rules of the faces from `first` on, one for each entry of `counts`, which gets its size.
    fn sweep_faces(
        &self,
        faces: &Faces,
        first: usize,
        options: &Options,
        counts: &mut [i64],
        sink: &mut dyn Sink,
    ) -> Result {
        let mut plain = scratch!(Loops);
        for (run, counts) in counts.chunks_mut(RUN).enumerate() {
            let (first, mut done, mut simplices) = (first + run * RUN, 0, Simplices::borrow(3));
            while done < counts.len() {
                list_plain(faces, first + done..first + counts.len(), &mut plain);
                if !plain.faces.is_empty() {
                    done += simplices.add_clear_parts(
                        faces.xyz.as_flattened(),
                        &plain,
                        &plain.faces,
                        &mut counts[done..],
                    );
                }
                if done < counts.len() {
                    let before = simplices.len();
                    self.with_face(faces, first + done, &mut |face| simplices.add_part(face, 0, options))?;
                    (counts[done], done) = ((simplices.len() - before) as i64, done + 1);
                }
            }
            simplices.sweep(options, counts, sink)?;
        }
        Ok(())
    }
}

/// Lists the faces up to the first that is not a facet as it stands, with the mesh's vertices as their corners.
fn list_plain(faces: &Faces, range: Range<usize>, plain: &mut Loops) {
    plain.clear();
    for (part, position) in range.enumerate() {
        let (start, mut is_known) = (plain.corners.len(), true);
        plain.corners.extend(faces.lists.get(position).iter().map(|&number| {
            let vertex = (number as u32).wrapping_sub(faces.conventions.base);
            is_known &= (vertex as usize) < faces.xyz.len();
            vertex
        }));
        let corners = &plain.corners[start..];
        if !(is_known && corners.len() >= 3 && is_plain(faces.xyz, corners)) {
            return;
        }
        plain.close(part as u32, true);
    }
}
