//! Covers the zero set inside a rim with Coons quadrilaterals, lifted onto it along a direction.

use super::rim::{CurvePoint, RimArc};
use super::samples::{CutTile, Label, Spot, TileSamples};
use crate::host::error::Result;
use crate::host::list::List;
use crate::host::scratch::scratch;
use crate::level_set::field::Field;
use crate::level_set::roots::{Line, solve};
use crate::math::vector::{
    Xyz, add, add_scaled, average, dot, greater, lerp, lesser, max_norm, quick_cross, scale, sub,
};
use crate::reference::gauss::Node;
use crate::sweep::scaled::Ray;

#[derive(Clone, Copy)]
enum Border<'a> {
    Straight([Xyz; 2]),
    Forward(&'a RimArc),
    Backward(&'a RimArc),
}

impl Border<'_> {
    fn ends(&self) -> [Xyz; 2] {
        match self {
            Self::Straight(ends) => *ends,
            Self::Forward(arc) => arc.ends,
            Self::Backward(arc) => [arc.ends[1], arc.ends[0]],
        }
    }

    fn trace(&self, field: &Field, nodes: &[Node], points: &mut List<CurvePoint>) -> Result<bool> {
        points.clear();
        match *self {
            Self::Straight([from, to]) => {
                points.extend(nodes.iter().map(|node| [lerp(from, to, node.t), sub(to, from)]));
                Ok(true)
            }
            Self::Forward(arc) => arc.trace(field, nodes, false, points),
            Self::Backward(arc) => arc.trace(field, nodes, true, points),
        }
    }
}

/// How the rim is shared among quadrilaterals.
#[derive(Clone, Copy)]
pub enum Plan {
    /// Two arcs to each, from this corner of the rim.
    FromCorner(usize),
    /// One arc to each, from the middle. It needs no corner to be convex.
    FromHub,
}

#[derive(Clone, Copy)]
pub struct Cover<'a> {
    pub field: &'a Field<'a>,
    pub arcs: &'a [RimArc],
    pub up: Xyz,
    /// How far from a Coons patch the zero set may lie.
    pub reach: f64,
    pub plan: Plan,
    /// The centers from which the side below and the side above are swept, once they are chosen, with their parts.
    pub apexes: Option<[(Xyz, u8); 2]>,
    pub surface_part: u8,
}

impl<'a> Cover<'a> {
    pub fn patches(&'a self) -> impl Iterator<Item = CoonsPatch<'a>> {
        let (arcs, n) = (self.arcs, self.arcs.len());
        let count = if matches!(self.plan, Plan::FromHub) { n } else { (n - 1) / 2 };
        (0..count).map(move |number| {
            let Plan::FromCorner(first) = self.plan else {
                let (hub, arc) = (average(arcs.iter().map(|arc| arc.ends[0])), &arcs[number]);
                let spoke = |end: Xyz| Border::Straight([hub, end]);
                return CoonsPatch {
                    cover: self,
                    sides: [spoke(arc.ends[0]), spoke(arc.ends[1]), spoke(hub), Border::Forward(arc)],
                };
            };
            let (arc, k) = (|k: usize| &arcs[(first + k) % n], 2 * number + 1);
            let spoke = |k: usize| match k {
                1 => Border::Forward(arc(0)),
                _ if k + 1 == n => Border::Backward(arc(k)),
                _ => Border::Straight([arc(0).ends[0], arc(k).ends[0]]),
            };
            // With one arc left, the fourth side is a point.
            let top = if k + 2 == n { spoke(k + 1) } else { Border::Backward(arc(k + 1)) };
            CoonsPatch { cover: self, sides: [spoke(k), top, spoke(k + 2), Border::Forward(arc(k))] }
        })
    }
}

pub struct CoonsPatch<'a> {
    cover: &'a Cover<'a>,
    /// The bottom and the top, along the first parameter; the left and the right, along the second.
    sides: [Border<'a>; 4],
}

#[derive(Default)]
struct CoonsBuffers {
    sides: [List<CurvePoint>; 4],
    lines: List<Line>,
    shadows: List<f64>,
}

impl CutTile for CoonsPatch<'_> {
    fn sample(&self, first: &[Node], second: &[Node], samples: &mut TileSamples) -> Result<bool> {
        let (Cover { field, up, reach, apexes, surface_part, .. }, mut buffers) =
            (*self.cover, scratch!(CoonsBuffers));
        let CoonsBuffers { sides, lines, shadows } = &mut *buffers;
        for (k, points) in sides.iter_mut().enumerate() {
            if !self.sides[k].trace(field, if k < 2 { first } else { second }, points)? {
                return Ok(false);
            }
        }
        // What the bottom and the top add to the ruled surface between the other two sides.
        for (side, points) in self.sides.iter().zip(&mut sides[..2]) {
            let [from, to] = side.ends();
            for (point, node) in points.iter_mut().zip(first) {
                *point = [sub(point[0], lerp(from, to, node.t)), sub(point[1], sub(to, from))];
            }
        }
        let (n, mut least) = (first.len() * second.len(), f64::INFINITY);
        let (lines, shadows) = (lines.space(n), shadows.space(n));
        let rows = lines.chunks_exact_mut(second.len()).zip(shadows.chunks_exact_mut(second.len()));
        for (i, (lines, shadows)) in rows.enumerate() {
            let (s, bottom, top, across) =
                (first[i], sides[0][i], sides[1][i], second.iter().zip(sides[2].iter().zip(sides[3].iter())));
            for ((line, shadow), (t, (left, right))) in lines.iter_mut().zip(shadows).zip(across) {
                let along_s = add(sub(right[0], left[0]), lerp(bottom[1], top[1], t.t));
                let along_t = add(lerp(left[1], right[1], s.t), sub(top[0], bottom[0]));
                *shadow = s.weight * t.weight * dot(up, quick_cross(along_s, along_t));
                *line = Line::new(
                    add(lerp(left[0], right[0], s.t), lerp(bottom[0], top[0], t.t)),
                    up,
                    [-reach, reach],
                );
            }
        }
        solve(field, lines)?;
        let (start, mut steepest) = (samples.spots.len(), 0.0);
        for (i, (lines, shadows)) in
            lines.chunks_exact(second.len()).zip(shadows.chunks_exact(second.len())).enumerate()
        {
            samples.spots.extend(lines.iter().zip(shadows).enumerate().map(|(j, (line, &shadow))| {
                let inverse = 1.0 / line.slope();
                least = lesser(lesser(least, shadow), lesser(line.slope(), reach - line.t.abs()));
                steepest = greater(steepest, inverse);
                (
                    Spot { x: line.root(), area: scale(line.gradient, shadow * inverse) },
                    Label::new(surface_part, i, j),
                )
            }));
        }
        for ((center, part), sign) in apexes.into_iter().flatten().zip([1.0, -1.0]) {
            samples.rays.extend(samples.spots[start..].iter().map(|(spot, label)| {
                let arm = sub(spot.x, center);
                let weight = sign * dot(arm, spot.area);
                least = lesser(least, weight);
                (Ray { center, arm, weight }, Label { part, ..*label })
            }));
        }
        let arcs = self.sides.iter().filter(|side| !matches!(side, Border::Straight(_)));
        let rim: f64 = arcs.map(|side| 0.25 * max_norm(sub(side.ends()[1], side.ends()[0]))).sum();
        let [length, width] = [first, second].map(|nodes| nodes.iter().map(|node| node.weight).sum::<f64>());
        let shadow: f64 = shadows.iter().sum();
        let blur =
            (shadow + length * width * rim) * field.jitter * steepest + length * width * reach * f64::EPSILON;
        samples.blur = add_scaled(samples.blur, blur, [reach, 1.0 + shadow.abs().sqrt() * steepest]);
        // A shadow that is not a number shows in the sum.
        Ok(least > 0.0 && shadow > 0.0)
    }

    fn exact_orders(&self, _: usize) -> [Option<usize>; 2] {
        [None; 2]
    }

    fn place(&self) -> Xyz {
        self.sides[3].ends()[0]
    }
}
