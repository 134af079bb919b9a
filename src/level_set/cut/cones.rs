//! Cuts a polyhedron by the paper's sweep: each side is swept from a point that sees all of its boundary.
//!
//! That boundary is the cover of the zero set, and what the side has of each facet. A facet with an arc is itself
//! swept from one of its vertices, as in equation (7). This takes far fewer points than columns, but needs a simple
//! rim and two such points.

use super::cover::{Cover, Plan};
use super::orders::Judge;
use super::parts::six_volumes;
use super::rim::{CurvePoint, Rim, RimArc};
use super::samples::{CutTile, Label, Spot, TileSamples};
use super::sides::{KnownSides, surface_part};
use super::solid::Solid;
use crate::host::error::Result;
use crate::host::list::List;
use crate::host::scratch::{scratch, scratch_list};
use crate::index::loops::simplices;
use crate::level_set::field::Field;
use crate::level_set::model::Model;
use crate::math::scaled;
use crate::math::vector::{Xyz, average, dot, lesser, max_norm, norm, quick_cross, scale, sub, unit};
use crate::reference::gauss::Node;
use crate::sweep::scaled::Ray;

/// Where a tile is tried before any is searched. Its Jacobians are least at its corners.
const TRIAL: [Node; 3] =
    [Node { t: 1e-3, weight: 1.0 }, Node { t: 0.5, weight: 1.0 }, Node { t: 0.999, weight: 1.0 }];

/// The integral of a polynomial along a ray is a milder one of the ray's end, so the probes are tried there alone.
const RAY_END: [Node; 1] = [Node { t: 1.0, weight: 1.0 / 3.0 }];

/// The least cosine at which a center must see the trial points, so that it also sees those between them.
const CLEAR_VIEW: f64 = 0.02;

/// Choosing the centers takes work that grows with the square of this.
const MAX_VERTICES: usize = 256;

/// The share of a piece that its two sides may miss by, beside the tolerance, before they are taken to be wrong.
const CLOSURE: f64 = 1e-10;

/// A cut, held until all of it is known to have positive weights.
#[derive(Default)]
pub struct Cones {
    /// Their rays take the Gauss-Jacobi rule.
    pub samples: TileSamples,
    pub tetrahedra: List<(u8, [Xyz; 4])>,
    rim: Rim,
}

pub enum Outcome {
    Swept,
    /// The zero set misses the piece, which is above or not.
    Missed {
        is_above: bool,
    },
    Refused,
}

#[derive(Clone, Copy)]
struct Apex {
    x: Xyz,
    vertex: Option<u32>,
}

/// One side of a piece.
#[derive(Clone, Copy)]
struct SweptSide<'s> {
    solid: Solid<'s>,
    rim: &'s Rim,
    is_above: bool,
    part: u8,
    /// How far rounding may have moved a point off its facet.
    rounding: f64,
}

impl SweptSide<'_> {
    fn sign(&self) -> f64 {
        if self.is_above { -1.0 } else { 1.0 }
    }

    fn has(&self, vertex: u32) -> bool {
        self.rim.is_above(vertex) == self.is_above
    }

    /// How far a facet lies beyond the apex, which is 0 if the apex is in its plane.
    fn height(&self, apex: Apex, corners: &[u32], normal: Xyz) -> f64 {
        let height = dot(normal, sub(self.solid.vertex(corners[0]), apex.x));
        if height.abs() <= self.rounding || apex.vertex.is_some_and(|vertex| corners.contains(&vertex)) {
            0.0
        } else {
            height
        }
    }

    /// The vertex that leaves the fewest arcs to sweep, of those that see all; else the middle, if it does.
    fn choose_apex(&self, spots: &[(Spot, Label)], normals: &[Xyz]) -> Option<Apex> {
        let Self { solid, rim, .. } = self;
        let score = |apex: Apex| {
            let view = spots.iter().fold(1.0, |least, (spot, _)| {
                let arm = sub(spot.x, apex.x);
                lesser(least, self.sign() * dot(arm, spot.area) / dot(arm, arm).sqrt())
            });
            let mut facets = solid.facets.iter().zip(normals);
            let sees_all = view >= CLEAR_VIEW
                && facets.all(|((_, corners), &normal)| {
                    self.height(apex, corners, normal) >= 0.0
                        || !corners.iter().any(|&corner| self.has(corner))
                });
            let is_spared = |arc: &&RimArc| {
                self.height(apex, solid.facets.of(&solid.facets.faces[arc.facet]), arc.normal) == 0.0
            };
            sees_all.then(|| rim.arcs.iter().filter(is_spared).count() as f64 + view)
        };
        let own = (0..solid.vertices.len() as u32).filter(|&vertex| self.has(vertex));
        let vertices = own.clone().map(|vertex| Apex { x: solid.vertex(vertex), vertex: Some(vertex) });
        let best = vertices
            .filter_map(|apex| Some((score(apex)?, apex)))
            .reduce(|a, b| if b.0 > a.0 { b } else { a });
        let middle = |n_arcs: usize| {
            let corners = own
                .clone()
                .map(|vertex| solid.vertex(vertex))
                .chain(rim.arcs[..n_arcs].iter().map(|arc| arc.ends[0]));
            Apex { x: average(corners), vertex: None }
        };
        best.map(|best| best.1)
            .or_else(|| [rim.arcs.len(), 0].map(middle).into_iter().find(|&apex| score(apex).is_some()))
    }

    /// Fills in the side's corners of an arc's facet, anticlockwise from one end of the arc to the other.
    fn fill_chain(&self, arc: &RimArc, chain: &mut List<Xyz>) {
        let corners = self.solid.facets.of(&self.solid.facets.faces[arc.facet]);
        let (first, n) = (usize::from(self.is_above), corners.len());
        let vertices =
            (1..n).map(|k| corners[(arc.positions[first] + k) % n]).take_while(|&corner| self.has(corner));
        chain.assign(&[arc.ends[first]]);
        chain.extend(vertices.map(|corner| self.solid.vertex(corner)));
        chain.push(arc.ends[1 - first]);
    }
}

/// The cones over the curved sectors that an arc bounds in its facet, on one side or both.
struct ArcTile<'t> {
    field: &'t Field<'t>,
    arc: &'t RimArc,
    /// The apex, the hub in the facet, the part, and the sign of the side.
    cones: [Option<(Xyz, Xyz, u8, f64)>; 2],
}

impl CutTile for ArcTile<'_> {
    fn sample(&self, first: &[Node], second: &[Node], samples: &mut TileSamples) -> Result<bool> {
        let mut points = scratch_list!(CurvePoint);
        let mut is_positive = self.arc.trace(self.field, first, false, &mut points)?;
        for (center, hub, part, sign) in self.cones.into_iter().flatten() {
            for (i, (&[x, tangent], s)) in points.iter().zip(first).enumerate() {
                let (spoke, to_hub) = (sub(x, hub), sub(hub, center));
                let weight = sign * s.weight * dot(to_hub, quick_cross(tangent, spoke));
                is_positive &= weight > 0.0;
                samples.rays.extend(second.iter().enumerate().map(|(j, t)| {
                    let weight = weight * t.weight * scaled::jacobian(t.t, 2);
                    (Ray { center, arm: scaled::map(to_hub, t.t, spoke), weight }, Label::new(part, i, j))
                }));
            }
        }
        let slope = self.field.at(self.place())?.1;
        let shift = f64::EPSILON + self.field.jitter / norm(quick_cross(slope, self.arc.normal));
        samples.blur[0] += shift * norm(sub(self.arc.ends[1], self.arc.ends[0]));
        Ok(is_positive)
    }

    fn exact_orders(&self, degree: usize) -> [Option<usize>; 2] {
        [None, Some(degree.div_ceil(2) + 1)]
    }

    fn place(&self) -> Xyz {
        self.arc.ends[0]
    }
}

impl Cones {
    /// The one open level set must rise along `up`. Nothing is spent unless the piece is swept.
    pub fn cut(
        &mut self,
        judge: &mut Judge,
        solid: Solid,
        sides: KnownSides,
        model: &Model<3>,
        up: Xyz,
    ) -> Result<Outcome> {
        let k = usize::from(sides.open == 2);
        self.samples.clear();
        self.tetrahedra.clear();
        if solid.vertices.len() > MAX_VERTICES || !self.rim.find(&judge.fields[k], model, solid)? {
            return Ok(Outcome::Refused);
        }
        if self.rim.arcs.is_empty() {
            let is_above = self.rim.is_above(solid.facets.corners[0]);
            let is_whole = solid.facets.corners.iter().all(|&corner| self.rim.is_above(corner) == is_above);
            return Ok(if is_whole { Outcome::Missed { is_above } } else { Outcome::Refused });
        }
        let unspent = judge.budget.unspent;
        if self.sweep(
            judge,
            solid,
            k,
            [false, true].map(|above| sides.settled(k, above).above),
            2.0 * max_norm(model.hull.radii),
            up,
        )? {
            return Ok(Outcome::Swept);
        }
        judge.budget.unspent = unspent;
        Ok(Outcome::Refused)
    }

    fn sweep(
        &mut self,
        judge: &mut Judge,
        solid: Solid,
        k: usize,
        parts: [u8; 2],
        reach: f64,
        up: Xyz,
    ) -> Result<bool> {
        let Self { samples, tetrahedra, rim } = self;
        let (field, arcs, mut trial) = (&judge.fields[k], &rim.arcs[..], scratch!(TileSamples));
        let mut cover = Cover {
            field,
            arcs,
            up,
            reach,
            plan: Plan::FromHub,
            apexes: None,
            surface_part: surface_part(k, parts[0]),
        };
        let mut is_covered = false;
        for plan in [Plan::FromCorner(best_corner(arcs)), Plan::FromHub] {
            if !is_covered {
                cover.plan = plan;
                trial.clear();
                is_covered = cover
                    .patches()
                    .try_fold(true, |all, patch| Ok(all && patch.sample(&TRIAL, &TRIAL, &mut trial)?))?;
            }
        }
        trial.spots.iter_mut().for_each(|(spot, _)| spot.area = unit(spot.area));
        let (mut normals, mut points) = (scratch_list!(Xyz), scratch_list!(Xyz));
        normals.extend(solid.facets.iter().map(|(_, corners)| unit(solid.fill_facet(corners, &mut points))));
        let rounding = 4.0 * max_norm(field.frame.grain()).min(judge.budget.tolerance);
        let sides = [0, 1].map(|n| SweptSide { solid, rim, is_above: n == 1, part: parts[n], rounding });
        let [Some(below), Some(above)] =
            sides.map(|side| side.choose_apex(&trial.spots, &normals).filter(|_| is_covered))
        else {
            return Ok(false);
        };
        let (apexes, radial) = ([below, above], &RAY_END);
        for (facet, (_, corners)) in solid.facets.iter().enumerate() {
            let arc = arcs.iter().find(|arc| arc.facet == facet);
            let mut cones = [None; 2];
            for (n, side) in sides
                .iter()
                .enumerate()
                .filter(|(n, side)| side.height(apexes[*n], corners, normals[facet]) > 0.0)
            {
                let mut add = |[a, b, c]: [Xyz; 3]| tetrahedra.push((side.part, [apexes[n].x, a, b, c]));
                if let Some(arc) = arc {
                    side.fill_chain(arc, &mut points);
                    let Some(hub) = choose_hub(arc, &points, side.sign()) else { return Ok(false) };
                    let straight = (1..points.len()).filter(|&end| end != hub && end - 1 != hub);
                    straight.for_each(|end| add([points[hub], points[end - 1], points[end]]));
                    cones[n] = Some((apexes[n].x, points[hub], side.part, side.sign()));
                } else if side.has(corners[0]) {
                    simplices::<3>(corners)
                        .for_each(|triangle| add(triangle.map(|corner| solid.vertex(corner))));
                }
            }
            if let Some(arc) = arc.filter(|_| cones != [None; 2])
                && !judge.settle(&ArcTile { field, arc, cones }, radial, samples)?
            {
                return Ok(false);
            }
        }
        cover.apexes = Some([0, 1].map(|n| (apexes[n].x, parts[n])));
        for patch in cover.patches() {
            if !judge.settle(&patch, radial, samples)? {
                return Ok(false);
            }
        }
        let flat: f64 = tetrahedra.iter().map(|own| six_volumes(own.1).max(0.0) / 6.0).sum();
        let curved: f64 = samples.rays.iter().map(|own| own.0.weight / 3.0).sum();
        let margin = CLOSURE * reach.powi(3) + judge.budget.whole[0] + 16.0 * max_norm(field.frame.grain());
        Ok((flat + curved - solid.volume()).abs() <= margin)
    }
}

/// The corner of the rim whose diagonals are shortest, which leaves the least distorted patches.
fn best_corner(arcs: &[RimArc]) -> usize {
    let n = arcs.len();
    let length = |first: usize| {
        let spoke = |k: usize| norm(sub(arcs[(first + k) % n].ends[0], arcs[first].ends[0]));
        (1..n).step_by(2).map(spoke).sum::<f64>()
    };
    (0..n)
        .map(|first| (length(first), first))
        .reduce(|a, b| if b.0 < a.0 { b } else { a })
        .map_or(0, |best| best.1)
}

/// The position in the chain of the vertex that best sees both ends of the arc, if any does.
fn choose_hub(arc: &RimArc, chain: &[Xyz], sign: f64) -> Option<usize> {
    let view = |hub: Xyz| {
        let outward = |end: usize| scale(unit(quick_cross(arc.normal, arc.tangents[end])), sign);
        lesser(dot(outward(0), unit(sub(arc.ends[0], hub))), dot(outward(1), unit(sub(arc.ends[1], hub))))
    };
    let best = (1..chain.len() - 1).map(|k| (view(chain[k]), k)).reduce(|a, b| if b.0 > a.0 { b } else { a });
    best.filter(|best| best.0 > 0.0).map(|best| best.1)
}
