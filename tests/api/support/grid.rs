//! A mesh as plain lists.

use std::collections::BTreeMap;

use fastrand::Rng;
use sbc::{SBC_ONE_BASED, SBC_ZERO_BASED};

use super::handles::{Lists, Mesh, Outcome};
use super::shape::{Point, Shape};
use super::shapes;

/// `cells` number their faces from 1, negative where a face points inward. In 2D a cell is one "face".
#[derive(Clone, Debug, Default)]
pub struct Grid {
    pub points: Vec<Point>,
    pub faces: Vec<Vec<usize>>,
    pub cells: Vec<Vec<i32>>,
}

impl Grid {
    /// Cells that share nothing.
    pub fn of(shapes: impl IntoIterator<Item = Shape>) -> Grid {
        let mut grid = Grid::default();
        for shape in shapes {
            let (n_points, n_faces) = (grid.points.len(), grid.faces.len() as i32);
            grid.cells.push((1..=shape.faces.len() as i32).map(|k| n_faces + k).collect());
            grid.faces.extend(shape.faces.iter().map(|f| f.iter().map(|i| i + n_points).collect()));
            grid.points.extend(shape.points);
        }
        grid
    }

    /// `n` cells of every kind, whose costs differ enough to unbalance threads.
    pub fn assorted(dim: usize, n: usize) -> Grid {
        let rng = &mut Rng::with_seed(2);
        let mut kinds = shapes::assortment(dim);
        kinds.retain(|(_, shape)| dim > 2 || shape.faces.len() == 1);
        Grid::of((0..n).map(|i| kinds[i % kinds.len()].1.rotated(rng)))
    }

    /// The cube [0, side]³ in hexahedra that share their faces, which the shaken inner vertices warp.
    pub fn shaken_block(side: i32, rng: &mut Rng) -> Grid {
        let lattice = |n: i32| (0..n.pow(3)).map(move |i| [i % n, i / n % n, i / n / n]);
        let vertex = |[x, y, z]: [i32; 3]| (x + (side + 1) * (y + (side + 1) * z)) as usize;
        let mut grid = Grid::default();
        for p in lattice(side + 1) {
            let shake = |x: i32| f64::from(x) + if x % side == 0 { 0.0 } else { 0.4 * (rng.f64() - 0.5) };
            grid.points.push(p.map(shake).to_vec());
        }
        let mut numbers = BTreeMap::new();
        for cube in lattice(side) {
            let sides = (0..3).flat_map(|axis| [(axis, 0), (axis, 1)]).map(|(axis, high)| {
                let mut low = cube;
                low[axis] += high;
                let number = numbers.entry((low, axis)).or_insert_with(|| {
                    grid.faces.push(shapes::lattice_face(low, axis).map(vertex).to_vec());
                    grid.faces.len() as i32
                });
                *number * (2 * high - 1)
            });
            grid.cells.push(sides.collect());
        }
        grid
    }

    pub fn dim(&self) -> usize {
        self.points[0].len()
    }

    /// The range of every cell, counting from 0.
    pub fn all(&self) -> (i32, i32) {
        (0, self.cells.len() as i32)
    }

    /// The cell with its faces turned outward, and only the vertices that they use.
    pub fn cell(&self, cell: usize) -> Shape {
        let mut shape = Shape { points: Vec::new(), faces: Vec::new() };
        let mut numbers = BTreeMap::new();
        for &signed in &self.cells[cell] {
            let renumber = |&i: &usize| {
                *numbers.entry(i).or_insert_with(|| {
                    shape.points.push(self.points[i].clone());
                    shape.points.len() - 1
                })
            };
            let face = self.faces[signed.unsigned_abs() as usize - 1].iter().map(renumber);
            shape.faces.push(if signed < 0 { face.rev().collect() } else { face.collect() });
        }
        shape
    }

    /// The faces' vertices and the cells' faces. Only numbers from 1 can carry signs.
    pub fn lists(&self, base: i32) -> (Lists, Lists) {
        let number = |&k: &i32| if base == 1 { k } else { k.abs() - 1 };
        let cells = self.cells.iter().map(|cell| cell.iter().map(number).collect());
        (Lists::from_base(&self.faces, base), Lists::new(cells))
    }

    pub fn set(&self, mesh: &mut Mesh, flags: i32) -> Outcome {
        let (faces, cells) = self.lists(i32::from(flags & SBC_ONE_BASED != 0));
        if self.dim() == 2 {
            mesh.set_polygons(&self.points.concat(), &faces, flags)
        } else {
            mesh.set_polyhedra(&self.points.concat(), &faces, &cells, flags)
        }
    }

    pub fn try_mesh(&self, flags: i32) -> Outcome<Mesh> {
        let mut mesh = Mesh::new();
        self.set(&mut mesh, flags).map(|()| mesh)
    }

    #[track_caller]
    pub fn mesh(&self) -> Mesh {
        self.try_mesh(SBC_ZERO_BASED).unwrap()
    }
}
