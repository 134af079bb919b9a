//! A cut that cannot leave a star-shaped cell, however the level set winds: the level set is taken to be
//! linear along the rays from a star point.

use super::{ABOVE, BELOW, Cut};
use crate::base::linear::inverse;
use crate::base::loops::simplices;
use crate::base::scratch::scratch_list;
use crate::base::vector::{add_scaled, average, dot, fit, sub, vector};
use crate::region::Cell;
use crate::region::lineage::blend;

impl Cut {
    /// The side without the star point is a shell, and the cut is its outer skin, drawn in along the rays.
    /// Returns false, with no facet added, if the cell offers no such point.
    pub(super) fn span_shell<const D: usize>(&mut self, parent: &Cell, values: &[f64]) -> bool {
        let vertices = parent.vertices::<D>();
        let Some(star) =
            parent.inner_star_point().filter(|_| self.lying.iter().all(|lying| lying.faces.is_empty()))
        else {
            return false;
        };
        // The least-squares weights that give the star point, and so give any linear level set its value there.
        let (mean, share) = (average(vertices.iter().copied()), 1.0 / vertices.len() as f64);
        let scatter = std::array::from_fn(|row| {
            vertices.iter().map(|&x| sub(x, mean)).fold([0.0; D], |sum, x| add_scaled(sum, x[row], x))
        });
        let Some(inverse) = inverse::<D>(scatter, D) else { return false };
        let slope: [f64; D] = vector(|row| dot(inverse[row], sub(fit(&star), mean)));
        let mut terms = scratch_list!((u32, f64));
        terms.extend(vertices.iter().zip(0..).map(|(&x, k)| (k, share + dot(slope, sub(x, mean)))));
        let (hub, [at_hub]) =
            (self.draft.add_blend::<D>(terms.iter().copied()), blend(values.as_chunks().0, &terms));

        let shell = if at_hub < 0.0 { ABOVE } else { BELOW };
        let mut drawn_in = scratch_list!(Option<u32>);
        drawn_in.resize(vertices.len(), None);
        for simplex in self.pieces[shell].iter().flat_map(|(_, corners)| simplices::<D>(corners)) {
            let skin = simplex.map(|corner| match values.get(corner as usize) {
                Some(&value) if value != 0.0 => *drawn_in[corner as usize].get_or_insert_with(|| {
                    self.draft.add_between::<D>([corner, hub], value / (value - at_hub))
                }),
                _ => corner,
            });
            self.draft.facets.push(skin, 0, false);
        }
        self.draft.facets.reverse(D, 0, |_| shell == BELOW);
        true
    }
}
