//! Random standard elements, from tidy to nearly degenerate, and meshes of them.

use super::handles::or_null;
use super::*;

pub const PLANAR: [i32; 2] = [SBC_TRIANGLE, SBC_QUADRILATERAL];
pub const SOLID: [i32; 4] = [SBC_TETRAHEDRON, SBC_HEXAHEDRON, SBC_WEDGE, SBC_PYRAMID];

/// The parent element, with the documented parts facing outward.
pub fn parent(kind: i32) -> Shape {
    let (corners, parts) = match kind {
        SBC_TRIANGLE => ("00 10 01", "012"),
        SBC_QUADRILATERAL => ("00 10 11 01", "0123"),
        SBC_TETRAHEDRON => ("000 100 010 001", "013 123 203 021"),
        SBC_HEXAHEDRON => ("000 100 110 010 001 101 111 011", "0473 1265 0154 3762 0321 4567"),
        SBC_WEDGE => ("000 010 100 001 011 101", "012 354 0341 1452 2530"),
        _ => ("000 100 110 010 001", "0321 014 124 234 304"),
    };
    let digits = |word: &'static str| word.bytes().map(|digit| digit - b'0');
    Shape {
        points: corners.split(' ').map(|word| digits(word).map(f64::from).collect()).collect(),
        faces: parts.split(' ').map(|word| digits(word).map(usize::from).collect()).collect(),
    }
}

/// Of about unit size, with flat faces or with some corners shaken by up to `shake`; perhaps a mirror image.
pub fn random(kind: i32, shake: f64, rng: &mut Rng) -> Shape {
    let parent = parent(kind);
    // A projective map keeps faces flat.
    let tilt: Point = (0..parent.dim()).map(|_| 0.4 * (rng.f64() - 0.5)).collect();
    let (hand, share) = (if rng.bool() { 1.0 } else { -1.0 }, [0.2, 1.0][rng.usize(..2)]);
    let shaken = parent.mapped(|x| {
        let (depth, shake) = (1.0 + dot(&tilt, x), if rng.f64() < share { shake } else { 0.0 });
        x.iter().map(|x| x / depth + shake * (2.0 * rng.f64() - 1.0)).collect()
    });
    let turned = if rng.u8(..4) == 0 { shaken } else { shaken.rotated(rng) };
    turned.mapped(|x| [&[hand * x[0]], &x[1..]].concat())
}

/// Often thin, far from zero, barely warped, tangled, or with corners that nearly or wholly coincide.
pub fn awkward(kind: i32, rng: &mut Rng) -> Shape {
    let small = |rng: &mut Rng| 10f64.powf(-17.0 * rng.f64());
    let shake = [0.0, small(rng), 0.15, 0.6][rng.usize(..4)];
    let mut shape = random(kind, shake, rng);
    let n = shape.points.len();
    if rng.u8(..4) == 0 {
        let (moved, to, gap) = (rng.usize(..n), shape.points[rng.usize(..n)].clone(), small(rng));
        shape.points[moved] = step(&to, gap, &step(&shape.points[moved], -1.0, &to));
    }
    if rng.u8(..3) == 0 {
        let (n_thin, width) = (rng.usize(1..shape.dim()), small(rng));
        shape =
            shape.mapped(|x| (0..x.len()).map(|a| if a < n_thin { width * x[a] } else { x[a] }).collect());
        shape = if rng.bool() { shape.rotated(rng) } else { shape };
    }
    if rng.u8(..3) == 0 {
        let distance = 10f64.powf(10.0 * rng.f64());
        shape = shape.moved(&(0..shape.dim()).map(|_| distance * (rng.f64() - 0.5)).collect::<Point>());
    }
    shape.scaled([1.0, 1.0, 1e-40, 1e40][rng.usize(..4)])
}

impl Mesh {
    pub fn set_elements(
        &mut self,
        (dim, x): (usize, &[f64]),
        (n_cells, shapes): (usize, &[i32]),
        (offsets, numbers): (Option<&[i32]>, &[i32]),
        flags: i32,
    ) -> Outcome {
        let [dim, n, n_cells, n_shapes] = [dim, x.len() / dim, n_cells, shapes.len()].map(|n| n as i32);
        let (x, shapes, offsets, numbers) = (x.as_ptr(), shapes.as_ptr(), or_null(offsets), numbers.as_ptr());
        outcome(unsafe {
            sbc_mesh_set_elements(self.0, dim, n, x, n_cells, n_shapes, shapes, offsets, numbers, flags)
        })
    }
}
