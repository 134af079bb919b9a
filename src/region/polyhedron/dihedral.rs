//! Judges a warped quadrilateral by the angles that it makes with its neighbours, read as bilinear faces.
//!
//! Four points that are not coplanar are all alike under affine maps, so a face's shadow cannot tell the side of a thin,
//! sheared cell from nodes in the wrong order. These angles can: along an edge of a hexahedron, the determinant below
//! is the trilinear Jacobian.

use super::stitch::merge_equal_vertices;
use crate::base::list::List;
use crate::base::loops::{Loops, edges};
use crate::base::vector::{Xyz, cross, dot, lerp, sub, unit};
use crate::planar::fold::SLIGHT;
use crate::region::facet_normal;

/// The cosine of 120 degrees. Two faces that start flatter than that are parts of one side, and may waver about it.
const WRUNG: f64 = -0.5;

/// The faces of a cell, and which of them meet at each edge.
#[derive(Default)]
pub struct Dihedrals {
    faces: Loops,
    /// The sorted ends of each edge, its face, and its position there. Empty until it is first needed.
    uses: List<([u32; 2], usize, usize)>,
}

/// Two faces along the edge that they share.
struct Hinge {
    axis: Xyz,
    /// For each face, the directions into it at the edge's two ends.
    wings: [[Xyz; 2]; 2],
}

impl Hinge {
    /// The Bernstein coefficients of det[axis, wing, wing], which is quadratic along the edge.
    fn determinant(&self) -> [f64; 3] {
        let det = |i: usize, j: usize| dot(self.axis, cross(self.wings[0][i], self.wings[1][j]));
        [det(0, 0), 0.5 * (det(0, 1) + det(1, 0)), det(1, 1)]
    }

    fn keeps_its_sign(&self) -> bool {
        let [first, middle, last] = self.determinant();
        let [first, middle, last] = unit([first, middle, last]).map(|x| x * first.signum());
        first > 0.0 && last > 0.0 && middle > -(first * last).sqrt()
    }

    /// Whether the faces close on each other and pass through, other than in a slight fold at an end.
    fn folds(&self) -> bool {
        let [first, middle, last] = unit(self.determinant());
        let root = (middle * middle - first * last).sqrt();
        let q = first - middle + root.copysign(first - middle);
        let margin = SLIGHT.sqrt();
        let roots = [first / q, q / (first - 2.0 * middle + last)];
        let mut inner = roots.into_iter().filter(|&t| t > margin && t < 1.0 - margin);
        // Where a column is wrung half a turn, a corner opens flat and closes again.
        (inner.clone().count() == 2 && self.cosine(0.0) > WRUNG) || inner.any(|t| self.cosine(t) > 0.0)
    }

    /// That of the angle between the faces, at a place along the edge.
    fn cosine(&self, t: f64) -> f64 {
        let [own, other] = self.wings.map(|[from, to]| unit(cross(self.axis, lerp(from, to, t))));
        dot(own, other)
    }
}

impl Dihedrals {
    pub fn forget(&mut self) {
        self.uses.clear();
    }

    /// Whether the face is bilinear with no fold, as each face of an element with a positive Jacobian is.
    pub fn is_regular(&mut self, vertices: &[Xyz], faces: &Loops, face: usize) -> bool {
        self.join(vertices, faces);
        (0..4).all(|place| self.hinges(vertices, face, place).any(|[bilinear, _]| bilinear.keeps_its_sign()))
    }

    /// Whether the face, read as bilinear, passes through a neighbour at their edge.
    pub fn passes_through(&mut self, vertices: &[Xyz], faces: &Loops, face: usize) -> bool {
        self.join(vertices, faces);
        (0..4).any(|place| self.hinges(vertices, face, place).any(|both| both.iter().all(Hinge::folds)))
    }

    fn join(&mut self, vertices: &[Xyz], faces: &Loops) {
        if !self.uses.is_empty() {
            return;
        }
        self.faces.clone_from(faces);
        merge_equal_vertices(vertices, &mut self.faces);
        for (face, (_, corners)) in self.faces.iter().enumerate().filter(|(_, face)| face.1.len() >= 3) {
            self.uses.extend(edges(corners).zip(0..).map(|([a, b], k)| ([a.min(b), a.max(b)], face, k)));
        }
        self.uses.sort_unstable();
    }

    /// The hinges at the edge that leaves a corner. A neighbour with a notch is not bilinear, so each comes twice: with
    /// the neighbour as bilinear, and as a plane if it has a notch.
    fn hinges(&self, vertices: &[Xyz], face: usize, place: usize) -> impl Iterator<Item = [Hinge; 2]> {
        let corners = |face: usize| self.faces.of(&self.faces.faces[face]);
        let at = move |face: usize, k: usize| vertices[corners(face)[k % corners(face).len()] as usize];
        let sides = move |face: usize, k: usize| {
            [sub(at(face, k + corners(face).len() - 1), at(face, k)), sub(at(face, k + 2), at(face, k + 1))]
        };
        let [a, b] = [place, (place + 1) % 4].map(|k| corners(face)[k]);
        let (key, axis) = ([a.min(b), a.max(b)], unit(sub(at(face, place + 1), at(face, place))));
        let uses = &self.uses[self.uses.partition_point(|entry| entry.0 < key)..];
        let others = uses.iter().take_while(move |entry| entry.0 == key).filter(move |entry| entry.1 != face);
        others.map(move |&(_, other, k)| {
            let (n, normal) = (corners(other).len(), unit(facet_normal(vertices, corners(other))));
            let inward = |k: usize| cross(normal, sub(at(other, k + 1), at(other, k)));
            let n_reflex = (0..n.min(4)).filter(|&k| dot(inward(k), sides(other, k)[0]) < 0.0).count();
            let mut bilinear = if n <= 4 { sides(other, k) } else { [inward(k); 2] };
            if corners(other)[k] != a {
                bilinear.reverse();
            }
            let plane = if n_reflex == 1 { [inward(k); 2] } else { bilinear };
            [bilinear, plane].map(|wing| Hinge { axis, wings: [sides(face, place), wing] })
        })
    }
}
