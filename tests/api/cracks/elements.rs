//! Isoparametric meshes of the unit square and cube, with their nodes moved at random.

use std::collections::HashMap;

use nalgebra::{DMatrix, Matrix3};

use crate::support::*;

/// A shape, and the degree of its shape functions. The hexahedron of degree 2 has 20 nodes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Kind(pub i32, pub usize);

pub const QUAD4: Kind = Kind(SBC_QUADRILATERAL, 1);
pub const TRI6: Kind = Kind(SBC_TRIANGLE, 2);
pub const HEX8: Kind = Kind(SBC_HEXAHEDRON, 1);
pub const TET4: Kind = Kind(SBC_TETRAHEDRON, 1);
pub const WEDGE6: Kind = Kind(SBC_WEDGE, 1);
pub const HEX20: Kind = Kind(SBC_HEXAHEDRON, 2);
pub const TET10: Kind = Kind(SBC_TETRAHEDRON, 2);

impl Kind {
    pub fn dim(self) -> usize {
        if matches!(self.0, SBC_QUADRILATERAL | SBC_TRIANGLE) { 2 } else { 3 }
    }

    /// The exponents of the full space of a degree, which are also its nodes' places, times the degree.
    fn lattice(self, degree: usize) -> Vec<[usize; 3]> {
        let n = degree + 1;
        let all = (0..n.pow(self.dim() as u32)).map(|k| [k % n, k / n % n, k / (n * n)]);
        all.filter(|[i, j, k]| match self.0 {
            SBC_TRIANGLE | SBC_TETRAHEDRON => i + j + k <= degree,
            SBC_WEDGE => i + j <= degree,
            _ => true,
        })
        .collect()
    }

    /// In the parent element, which starts at the origin and has sides of 1.
    pub fn nodes(self, degree: usize) -> Vec<Xyz> {
        self.lattice(degree).iter().map(|node| node.map(|k| k as f64 / degree as f64)).collect()
    }

    pub fn own_nodes(self) -> Vec<Xyz> {
        let is_kept = |node: &Xyz| self != HEX20 || node.iter().filter(|&&x| x == 0.5).count() < 2;
        self.nodes(self.1).into_iter().filter(is_kept).collect()
    }

    pub fn parent(self) -> Region {
        if matches!(self.0, SBC_QUADRILATERAL | SBC_HEXAHEDRON) {
            return Region::unit_box(self.dim());
        }
        let corners: Vec<f64> = self.nodes(1).iter().flat_map(|x| x[..self.dim()].to_vec()).collect();
        Region::of_element(self.0, &corners).unwrap()
    }

    /// Whether the parent holds a point, to rounding.
    pub fn holds(self, x: &[f64]) -> bool {
        let n_summed = match self.0 {
            SBC_TRIANGLE | SBC_WEDGE => 2,
            SBC_TETRAHEDRON => 3,
            _ => 0,
        };
        x.iter().chain(&[x[..n_summed].iter().sum::<f64>()]).all(|x| (x - 0.5).abs() <= 0.5 + 1e-13)
    }

    /// Each way in which the parent lies in a cube of the grid: a corner, and the images of the three axes.
    fn placements(self) -> Vec<[Xyz; 4]> {
        let axis = |k: usize| -> Xyz { std::array::from_fn(|own| f64::from(own == k)) };
        let back = |k: usize| axis(k).map(|x| -x);
        let path = |[i, j, _]: [usize; 3]| {
            [[0.0; 3], axis(i), std::array::from_fn(|k| axis(i)[k] + axis(j)[k]), [1.0; 3]]
        };
        let upright = [[0.0; 3], axis(0), axis(1), axis(2)];
        match self.0 {
            SBC_TETRAHEDRON => {
                [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]].map(path).to_vec()
            }
            SBC_TRIANGLE | SBC_WEDGE => vec![upright, [[1.0, 1.0, 0.0], back(0), back(1), axis(2)]],
            _ => vec![upright],
        }
    }
}

pub struct Element {
    pub kind: Kind,
    /// Where its own nodes are.
    pub places: Vec<Xyz>,
    terms: Vec<([usize; 3], Xyz)>,
}

impl Element {
    pub fn new(kind: Kind, places: Vec<Xyz>) -> Element {
        let (nodes, mut powers) = (kind.own_nodes(), kind.lattice(kind.1));
        powers.retain(|powers| kind != HEX20 || powers.iter().filter(|&&k| k == 2).count() < 2);
        let monomial =
            |node: usize, term: usize| (0..3).map(|k| nodes[node][k].powi(powers[term][k] as i32)).product();
        let values = DMatrix::<f64>::from_fn(nodes.len(), 3, |node, axis| places[node][axis]);
        let solved = DMatrix::from_fn(nodes.len(), nodes.len(), monomial).lu().solve(&values).unwrap();
        let terms = powers.iter().enumerate().map(|(k, &own)| (own, [0, 1, 2].map(|axis| solved[(k, axis)])));
        Element { kind, places, terms: terms.collect() }
    }

    /// The place of a point of the parent, and the Jacobian matrix there.
    pub fn map(&self, parent: Xyz) -> (Xyz, Matrix3<f64>) {
        let (mut x, mut jacobian) = ([0.0; 3], [[0.0; 3]; 3]);
        let (powers, slopes) = (parent.map(|t| [1.0, t, t * t]), parent.map(|t| [0.0, 1.0, 2.0 * t]));
        for &([i, j, k], term) in &self.terms {
            let [a, b, c] = [powers[0][i], powers[1][j], powers[2][k]];
            for axis in 0..3 {
                x[axis] += term[axis] * a * b * c;
                jacobian[0][axis] += term[axis] * slopes[0][i] * b * c;
                jacobian[1][axis] += term[axis] * a * slopes[1][j] * c;
                jacobian[2][axis] += term[axis] * a * b * slopes[2][k];
            }
        }
        jacobian[2][2] += f64::from(self.kind.dim() == 2);
        (x, jacobian.into())
    }
}

/// A grid of `n` cubes a side. Corners move by up to `shake` of a cube along each axis for which `moves` is true, and
/// nodes between them by a further fifth of that. The boundary stays where it is.
pub fn mesh(
    kind: Kind,
    n: usize,
    shake: f64,
    moves: &dyn Fn(Xyz, usize) -> bool,
    rng: &mut Rng,
) -> Vec<Element> {
    let (dim, mut shifts) = (kind.dim(), HashMap::new());
    let mut shift = |at: Xyz, most: f64| -> Xyz {
        let x = at.map(|k| k / n as f64);
        let is_free = |axis: usize| x[axis] > 0.0 && x[axis] < 1.0 && moves(x, axis);
        let random = || [0, 1, 2].map(|axis| f64::from(is_free(axis)) * most * (2.0 * rng.f64() - 1.0));
        *shifts.entry(at.map(|k| (2.0 * k) as i32)).or_insert_with(random)
    };
    let mut elements = Vec::new();
    for cube in 0..n.pow(dim as u32) {
        let low = [cube % n, cube / n % n, cube / (n * n)];
        for [start, a, b, c] in kind.placements() {
            let on_grid = |t: &Xyz| {
                [0, 1, 2].map(|k| low[k] as f64 + start[k] + t[0] * a[k] + t[1] * b[k] + t[2] * c[k])
            };
            let moved = |at: Xyz, by: Xyz| [0, 1, 2].map(|k| at[k] + by[k]);
            let corners = kind.nodes(1).iter().map(|t| moved(on_grid(t), shift(on_grid(t), shake))).collect();
            let straight = Element::new(Kind(kind.0, 1), corners);
            let place = |t: &Xyz| {
                let bend = if t.contains(&0.5) { shift(on_grid(t), 0.2 * shake) } else { [0.0; 3] };
                let x = if t.contains(&0.5) {
                    straight.map(*t).0
                } else {
                    moved(on_grid(t), shift(on_grid(t), shake))
                };
                moved(x, bend).map(|x| x / n as f64)
            };
            elements.push(Element::new(kind, kind.own_nodes().iter().map(place).collect()));
        }
    }
    elements
}
