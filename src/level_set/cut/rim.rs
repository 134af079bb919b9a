//! The loop of arcs in which a zero set meets the boundary of a polyhedron, where it is that simple.

use super::flat::{chart_of, flatten};
use super::solid::Solid;
use crate::host::error::Result;
use crate::host::list::List;
use crate::host::scratch::{scratch, scratch_list};
use crate::index::loops::edges;
use crate::level_set::field::Field;
use crate::level_set::model::{Hull, Model, Sign};
use crate::level_set::quadric::Jet;
use crate::level_set::roots::{Line, for_each_root, solve};
use crate::level_set::slopes::Slopes;
use crate::math::vector::{Xyz, add_scaled, dot, lerp, quick_cross, sub, turn, unit};
use crate::reference::gauss::Node;

/// A vertex within this many times the noise of the zero set would leave an arc too short to have a direction.
const CLEARANCE: f64 = 1024.0;

/// The steepest that an arc may leave its chord, and the farthest that it may stray, in lengths of the chord.
const STEEPEST: f64 = 2.0;
const FARTHEST: f64 = 0.5;

/// A point of a curve, and its derivative.
pub type CurvePoint = [Xyz; 2];

/// Where the zero set crosses one facet. The side that is above lies to its left, as seen from outside.
#[derive(Clone, Copy)]
pub struct RimArc {
    pub facet: usize,
    pub ends: [Xyz; 2],
    /// The positions in the facet of the edges that hold the ends.
    pub positions: [usize; 2],
    edges: [[u32; 2]; 2],
    /// The facet's unit normal.
    pub normal: Xyz,
    /// The derivative at each end.
    pub tangents: [Xyz; 2],
}

impl RimArc {
    /// Adds its points, each over a point of its chord. Returns false if it is no graph over the chord.
    pub fn trace(
        &self,
        field: &Field,
        nodes: &[Node],
        is_reversed: bool,
        points: &mut List<CurvePoint>,
    ) -> Result<bool> {
        let [from, to] = if is_reversed { [self.ends[1], self.ends[0]] } else { self.ends };
        let (aside, mut lines) =
            (quick_cross(self.normal, sub(self.ends[1], self.ends[0])), scratch_list!(Line));
        lines
            .extend(nodes.iter().map(|node| Line::new(lerp(from, to, node.t), aside, [-FARTHEST, FARTHEST])));
        solve(field, &mut lines)?;
        points.extend(lines.iter().map(|line| [line.root(), tangent(sub(to, from), aside, line.gradient)]));
        Ok(lines.iter().all(|line| line.slope() > 0.0 && line.t.abs() < FARTHEST))
    }
}

#[inline(always)]
fn tangent(chord: Xyz, aside: Xyz, gradient: Xyz) -> Xyz {
    add_scaled(chord, -dot(gradient, chord) / dot(gradient, aside), aside)
}

#[derive(Default)]
pub struct Rim {
    /// In order, anticlockwise as seen from above.
    pub arcs: List<RimArc>,
    /// The level set at each vertex.
    pub jets: List<Jet>,
}

impl Rim {
    pub fn is_above(&self, vertex: u32) -> bool {
        self.jets[vertex as usize].0 > 0.0
    }

    /// Returns whether the zero set meets the boundary in no more than one loop, with one arc to a facet.
    pub fn find(&mut self, field: &Field, model: &Model<3>, solid: Solid) -> Result<bool> {
        self.arcs.clear();
        self.jets.reset(solid.vertices.len(), Jet::default());
        field.evaluate(solid.vertices, &mut self.jets)?;
        if self.jets.iter().any(|jet| jet.0.abs() <= CLEARANCE * field.noise) {
            return Ok(false);
        }
        let mut points = scratch_list!(Xyz);
        for (facet, (_, corners)) in solid.facets.iter().enumerate() {
            let normal = unit(solid.fill_facet(corners, &mut points));
            let sign = model.sign(&points);
            // A facet that the zero set touches may lie in it.
            if sign == Sign::Unknown && !self.add_arc(field, solid, facet, normal, &points)? {
                return Ok(false);
            }
        }
        for k in 1..self.arcs.len() {
            let Some(next) = self.arcs[k..].iter().position(|arc| arc.edges[0] == self.arcs[k - 1].edges[1])
            else {
                return Ok(false);
            };
            self.arcs.swap(k, k + next);
        }
        Ok(self.arcs.last().is_none_or(|last| self.arcs.len() >= 3 && last.edges[1] == self.arcs[0].edges[0]))
    }

    fn add_arc(
        &mut self,
        field: &Field,
        solid: Solid,
        facet: usize,
        normal: Xyz,
        points: &[Xyz],
    ) -> Result<bool> {
        let corners = solid.facets.of(&solid.facets.faces[facet]);
        let (zero, mut n_ends) = ([[0.0; 3]; 2], 0);
        let mut arc =
            RimArc { facet, ends: zero, positions: [0; 2], edges: [[0; 2]; 2], normal, tangents: zero };
        for (position, [a, b]) in edges(corners).enumerate() {
            // Both facets of an edge must find the same root.
            let (edge, mut root, mut n_roots) = ([a.min(b), a.max(b)], 0.0, 0);
            let [from, to] = edge.map(|vertex| solid.vertex(vertex));
            for_each_root(field, from, to, &mut |t| (root, n_roots) = (t, n_roots + 1))?;
            if n_roots != usize::from(self.is_above(a) != self.is_above(b)) {
                return Ok(false);
            }
            if n_roots == 1 {
                let end = usize::from(self.is_above(b));
                (arc.ends[end], arc.positions[end], arc.edges[end]) = (lerp(from, to, root), position, edge);
                n_ends += 1;
            }
        }
        // A conic is not both an arc and a loop.
        if n_ends > 2 || ((n_ends == 0 || field.quadric().is_none()) && may_hold_loop(field, points)?) {
            return Ok(false);
        }
        if n_ends == 2 {
            let (chord, mut jets) = (sub(arc.ends[1], arc.ends[0]), [Jet::default(); 2]);
            let aside = quick_cross(normal, chord);
            field.evaluate(&arc.ends, &mut jets)?;
            if !jets.iter().all(|jet| dot(jet.1, chord).abs() < STEEPEST * dot(jet.1, aside)) {
                return Ok(false);
            }
            self.arcs.push(RimArc { tangents: jets.map(|jet| tangent(chord, aside, jet.1)), ..arc });
        }
        Ok(true)
    }
}

/// A closed curve of zeros needs an extreme inside it, of the other sign than the level set has outside.
fn may_hold_loop(field: &Field, corners: &[Xyz]) -> Result<bool> {
    let (chart, mut slopes) = (chart_of(corners), scratch!(Slopes<2>));
    let polygon = flatten(&chart, corners);
    let model = field.model(&chart, &Hull::around(&polygon))?;
    slopes.fill(&model, &polygon);
    if model.sign(&polygon) != Sign::Unknown || slopes.along(&model, slopes.middle()).0 > 0.0 {
        return Ok(false);
    }
    let ([[a, b], [_, c]], [p, q]) = (model.quadric.hessian, model.quadric.gradient);
    let is_exact = model.slack == 0.0;
    if a * c <= b * b {
        return Ok(!is_exact);
    }
    let extreme = add_scaled(model.hull.center, 1.0 / (a * c - b * b), [b * q - c * p, b * p - a * q]);
    let is_outside = edges(&polygon).any(|[from, to]| turn(from, to, extreme) < 0.0);
    Ok(!(a.signum() * model.at(extreme).0 > model.slack || (is_exact && is_outside)))
}
