//! Cutting a region, and what a plane leaves of a shape.

use fastrand::Rng;
use sbc::*;

use super::handles::{Outcome, Region, outcome};
use super::shape::{Point, Shape, average, dot, norm, step};

pub type Sides = [Region; 2];

pub fn new_sides() -> Sides {
    [Region::new(), Region::new()]
}

impl Region {
    pub fn split_into(&self, plane: &Plane, [below, above]: &mut Sides) -> Outcome {
        outcome(unsafe {
            sbc_region_split(self.0, plane.point.as_ptr(), plane.normal.as_ptr(), below.0, above.0)
        })
    }

    pub fn split_level_set_into(&self, values: &[f64], [below, above]: &mut Sides) -> Outcome {
        outcome(unsafe {
            sbc_region_split_level_set(self.0, values.len() as i32, values.as_ptr(), below.0, above.0)
        })
    }

    #[track_caller]
    pub fn split(&self, plane: &Plane) -> Sides {
        let mut sides = new_sides();
        self.split_into(plane, &mut sides).unwrap();
        sides
    }

    #[track_caller]
    pub fn split_level_set(&self, values: &[f64]) -> Sides {
        let mut sides = new_sides();
        self.split_level_set_into(values, &mut sides).unwrap();
        sides
    }
}

#[derive(Clone, Debug)]
pub struct Plane {
    pub point: Point,
    pub normal: Point,
}

impl Plane {
    pub fn new(point: &[f64], normal: &[f64]) -> Plane {
        Plane { point: point.to_vec(), normal: normal.to_vec() }
    }

    /// In any direction, through a point between some of the shape's vertices.
    pub fn across(shape: &Shape, rng: &mut Rng) -> Plane {
        let point = average((0..3).map(|_| &shape.points[rng.usize(..shape.points.len())]));
        let point = step(&point, 0.1, &step(&average(shape.points.iter()), -1.0, &point));
        Plane { normal: point.iter().map(|_| rng.f64() - 0.5).collect(), point }
    }

    /// The planes that have this one's side below, and its side above, below them.
    pub fn both_ways(&self) -> [Plane; 2] {
        [self.clone(), Plane { point: self.point.clone(), normal: self.normal.iter().map(|x| -x).collect() }]
    }

    pub fn height(&self, x: &[f64]) -> f64 {
        dot(&self.normal, &step(x, -1.0, &self.point))
    }

    /// Zero if only rounding keeps a point of a shape of about unit size off the plane.
    pub fn snapped_height(&self, x: &[f64]) -> f64 {
        Some(self.height(x)).filter(|height| height.abs() > 1e-14 * norm(&self.normal)).unwrap_or(0.0)
    }

    pub fn heights(&self, points: &[Point]) -> Vec<f64> {
        points.iter().map(|x| self.height(x)).collect()
    }

    /// What lies below, for the oracle. Each face is clipped and the cut is a signed fan from the plane's
    /// point, so no loop needs to be found.
    pub fn clip(&self, shape: &Shape) -> Shape {
        let mut loops: Vec<Vec<Point>> = Vec::new();
        for face in &shape.faces {
            let corners: Vec<Point> = face.iter().map(|&i| shape.points[i].clone()).collect();
            let (n, hub) = (corners.len(), average(corners.iter()));
            if shape.dim() == 2 || n == 3 {
                loops.push(corners);
            } else {
                loops.extend(
                    (0..n).map(|i| vec![hub.clone(), corners[i].clone(), corners[(i + 1) % n].clone()]),
                );
            }
        }
        let mut below = Shape { points: vec![self.point.clone()], faces: Vec::new() };
        for corners in loops {
            let (mut kept, mut exit, mut entry) = (Vec::new(), None, None);
            let mut keep = |x: Point| {
                kept.push(below.points.len());
                below.points.push(x);
                kept.last().copied()
            };
            for (a, b) in corners.iter().zip(corners.iter().cycle().skip(1)) {
                let (at_a, at_b) = (self.snapped_height(a), self.snapped_height(b));
                if at_a < 0.0 {
                    keep(a.clone());
                }
                if (at_a < 0.0) != (at_b < 0.0) {
                    let end = if at_a < 0.0 { &mut exit } else { &mut entry };
                    *end = keep(step(a, at_a / (at_a - at_b), &step(b, -1.0, a)));
                }
            }
            if shape.dim() == 2 {
                below.faces.extend(Some(kept).filter(|kept| !kept.is_empty()));
                continue;
            }
            below.faces.extend((2..kept.len()).map(|k| vec![kept[0], kept[k - 1], kept[k]]));
            below.faces.extend(exit.zip(entry).map(|(exit, entry)| vec![0, entry, exit]));
        }
        // A face without area keeps an empty side a shape.
        below.faces.push(vec![0; 3]);
        below
    }
}
