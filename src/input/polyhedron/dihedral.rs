//! Judges a warped quadrilateral by the angles that it makes with its neighbours, read as bilinear faces.
//!
//! Four points that are not coplanar are all alike under affine maps, so a face's shadow cannot tell the side of a thin,
//! sheared cell from nodes in the wrong order. These angles can: along an edge of a hexahedron, the determinant below
//! is the trilinear Jacobian.

use crate::host::list::List;
use crate::host::scratch::scratch_list;
use crate::index::loops::{Loops, edges};
use crate::index::sort::CompactSort;
use crate::math::vector::{Xyz, cross, dot, lerp, sub, unit};
use crate::planar::fold::SLIGHT;
use crate::region::face::stitch::merge_equal_vertices;
use crate::region::facet_normal;

/// Read as bilinear, a column that is concave in plan turns inside out along the four edges that leave its inner pillar.
/// They have this many ends.
const NOTCH_ENDS: usize = 6;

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

    /// Whether the faces pass through each other or through flat, other than in a slight fold at an end.
    /// Two parts of one side `may_waver` about flat.
    fn folds(&self, may_waver: bool) -> bool {
        let [first, middle, last] = unit(self.determinant());
        let root = (middle * middle - first * last).sqrt();
        let q = first - middle + root.copysign(first - middle);
        let margin = SLIGHT.sqrt();
        let roots = [first / q, q / (first - 2.0 * middle + last)];
        let mut inner = roots.into_iter().filter(|&t| t > margin && t < 1.0 - margin);
        inner.any(|t| !may_waver || self.cosine(t) > 0.0)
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
        let n = self.corners(face).len();
        n == 4
            && (0..n).all(|place| {
                self.hinges(vertices, face, place).any(|[bilinear, _]| bilinear.keeps_its_sign())
            })
    }

    /// Whether the cell turns inside out along any edge, as it does if nodes are out of order.
    pub fn is_tangled(&mut self, vertices: &[Xyz], faces: &Loops) -> bool {
        self.join(vertices, faces);
        let mut n_faces = scratch_list!(u32);
        n_faces.resize(vertices.len(), 0);
        self.faces.corners.iter().for_each(|&corner| n_faces[corner as usize] += 1);
        let mut notched = scratch_list!(u32);
        self.uses.iter().any(|&(ends, face, place)| {
            // An edge that divides a side ends where more than three faces meet.
            let may_waver = ends.iter().any(|&end| n_faces[end as usize] > 3);
            self.hinges(vertices, face, place).any(|[bilinear, plane]| {
                let folds = bilinear.folds(may_waver);
                for end in ends {
                    if folds && !notched.contains(&end) {
                        notched.push(end);
                    }
                }
                folds && (plane.folds(may_waver) || notched.len() > NOTCH_ENDS)
            })
        })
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
        self.uses.quicksort();
    }

    fn corners(&self, face: usize) -> &[u32] {
        self.faces.of(&self.faces.faces[face])
    }

    /// The directions into a face at the ends of the edge that leaves a corner. A face with a notch is not bilinear, so
    /// they come twice: with the face as bilinear, and as a plane if it has a notch.
    fn wings(&self, vertices: &[Xyz], face: usize, place: usize) -> [[Xyz; 2]; 2] {
        let corners = self.corners(face);
        let (n, normal) = (corners.len(), unit(facet_normal(vertices, corners)));
        let at = |k: usize| vertices[corners[k % n] as usize];
        let sides = |k: usize| [sub(at(k + n - 1), at(k)), sub(at(k + 2), at(k + 1))];
        let inward = |k: usize| cross(normal, sub(at(k + 1), at(k)));
        let n_reflex = (0..n.min(4)).filter(|&k| dot(inward(k), sides(k)[0]) < 0.0).count();
        let bilinear = if n <= 4 { sides(place) } else { [inward(place); 2] };
        [bilinear, if n_reflex == 1 { [inward(place); 2] } else { bilinear }]
    }

    /// The hinges at the edge that leaves a corner, each in both readings.
    fn hinges(&self, vertices: &[Xyz], face: usize, place: usize) -> impl Iterator<Item = [Hinge; 2]> {
        let corners = self.corners(face);
        let [a, b] = [place, (place + 1) % corners.len()].map(|k| corners[k]);
        let (key, axis) = ([a.min(b), a.max(b)], unit(sub(vertices[b as usize], vertices[a as usize])));
        let uses = &self.uses[self.uses.partition_point(|entry| entry.0 < key)..];
        let others = uses.iter().take_while(move |entry| entry.0 == key).filter(move |entry| entry.1 != face);
        others.map(move |&(_, other, k)| {
            let (own, mut theirs) = (self.wings(vertices, face, place), self.wings(vertices, other, k));
            if self.corners(other)[k] != a {
                theirs.iter_mut().for_each(|wing| wing.reverse());
            }
            [0, 1].map(|reading| Hinge { axis, wings: [own[reading], theirs[reading]] })
        })
    }
}
