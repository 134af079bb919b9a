//! The rule on one flag: a line rule in each coordinate, from the last to the radial one.
//!
//! This is the nested map (8), each level of which is the scaled map about the next point of the chain.

use super::emitter::Emitter;
use super::flag::{Flag, Vertex, keep_inside};
use super::line::{EachPoint, InnerLine, KernelLine, LineSink, Sheaf};
use crate::host::error::Result;
use crate::host::limits::MAX_DIM;
use crate::host::list::List;
use crate::host::scratch::{Scratch, scratch};
use crate::math::vector::{Point, dot, lesser, norm, sub};
use crate::reference::gauss::{self, Node};
use crate::reference::graded::Graded;
use crate::sweep::Options;
use crate::sweep::radial::Radial;
use crate::sweep::singularity::Singularity;

/// Graded nodes crowd a flag's ends, so it must be this many margins thick before none can be rounded outside.
const SAFE_MARGINS: f64 = 1e10;

/// The rule for a line that is just its first point.
const START: Node = Node { t: 0.0, weight: 1.0 };

/// Takes a point of the frame, and a weight that holds the kernel.
pub type VisitPoint<'a> = &'a mut dyn FnMut(&Point, f64) -> Result;

#[derive(Default)]
struct LineRules {
    /// What the radial rule was made for: its kind, β, the codimension, the rank and the degree.
    radial_key: Option<(Radial, f64, [usize; 3])>,
    radial: List<Node>,
    dense: List<Node>,
    adapted: List<Node>,
}

pub struct Nested<'a> {
    set: &'a Singularity,
    options: &'a Options,
    degree: usize,
    is_enriched: bool,
    /// The rank and the number of columns of the flags that the rules below are for.
    kind: Option<(usize, usize)>,
    graded: [Option<&'static Graded>; MAX_DIM],
    rules: Scratch<LineRules>,
}

impl<'a> Nested<'a> {
    pub fn new(set: &'a Singularity, options: &'a Options, degree: usize) -> Self {
        Self {
            set,
            options,
            degree,
            is_enriched: options.is_enriched(),
            kind: None,
            graded: [None; MAX_DIM],
            rules: scratch!(LineRules),
        }
    }

    /// Whether rounding could put a point outside. Points come near a wall only in a flag that is thin, or that is
    /// graded towards a near source.
    #[inline]
    pub fn nears_walls<const N: usize>(&self, flag: &Flag<N>, margin: f64) -> bool {
        let length = norm(sub(flag.chain[flag.chain.len() - 1].x, flag.chain[0].x));
        let mut least = length * length;
        for (k, vertex) in flag.chain.iter().enumerate() {
            let (square, step) = (dot(vertex.y, vertex.y), sub(vertex.y, flag.chain[k.saturating_sub(1)].y));
            least = if square > 0.0 { lesser(square, least) } else { least };
            least = if k > 0 { lesser(dot(step, step), least) } else { least };
        }
        let volume = (1..self.set.dim).fold(length, |volume, _| volume * length);
        let thinness = lesser(flag.jacobian.abs() / volume, 1.0);
        least * thinness * thinness < (SAFE_MARGINS * margin).powi(2) || self.is_enriched
    }

    /// The same as [`Self::sweep`], into a volume rule whose points stay interior when they are rounded.
    pub fn sweep_inside(&mut self, flag: &Flag, emitter: &mut Emitter) -> Result {
        let margin = emitter.frame.wall_margin();
        let walls = if self.nears_walls(flag, margin) { flag.walls } else { &[] };
        self.sweep(flag, &mut |x, weight| {
            emitter.push(&keep_inside(x, walls, &flag.inner_point, margin), weight, None, &flag.inner_point)
        })
    }

    pub fn sweep(&mut self, flag: &Flag, output: VisitPoint) -> Result {
        self.sweep_lines(flag, &mut EachPoint(output))
    }

    pub fn sweep_lines<const N: usize>(&mut self, flag: &Flag<N>, output: &mut dyn LineSink<N>) -> Result {
        let (rank, n_columns) = (flag.chain.len() - 1, flag.columns.len());
        // Each column's height is a further linear factor.
        let degree = self.degree + n_columns;
        if self.kind.replace((rank, n_columns)) != Some((rank, n_columns)) {
            let (angular, tolerance) = (self.is_enriched, self.options.tolerance / (1 + rank) as f64);
            for level in 0..rank {
                self.graded[level] =
                    Some(Graded::get(degree, rank - 1 - level, self.set.beta, angular, tolerance));
            }
        }
        let key = Some((self.options.radial, self.set.beta, [self.set.codim, rank, degree]));
        if flag.touches() && rank > 0 && self.rules.radial_key != key {
            self.rules.radial_key = None;
            self.options.radial.fill(self.set, rank, None, degree, &mut self.rules.radial)?;
            self.rules.radial_key = key;
        }
        let last = &flag.chain[rank];
        let has_kernel = rank <= usize::from(flag.touches());
        let weight = flag.jacobian * if has_kernel { self.set.kernel(dot(last.y, last.y)) } else { 1.0 };
        self.sweep_level(flag, rank, last, weight, output)
    }

    /// Sweeps from `far` to the chain's point before `end`, and so on down to its first.
    fn sweep_level<const N: usize>(
        &mut self,
        flag: &Flag<N>,
        end: usize,
        far: &Vertex<N>,
        weight: f64,
        output: &mut dyn LineSink<N>,
    ) -> Result {
        let Some(level) = end.checked_sub(1) else {
            return self.sweep_innermost(flag, far, &far.minus(far), &[START], weight, output);
        };
        let (near, step) = (&flag.chain[level], far.minus(&flag.chain[level]));
        let first_graded = usize::from(flag.touches());
        if level < first_graded {
            return self.sweep_innermost(flag, near, &step, &self.rules.radial, weight, output);
        }
        let offer = |level: usize, ends: [&Vertex<N>; 2], nodes: &[Node], output: &mut dyn LineSink<N>| {
            let (Some(graded), radial) = (self.graded[level], &self.rules.radial) else { return Ok(false) };
            output.take_sheaf(&Sheaf {
                flag,
                level,
                radial,
                ends,
                nodes,
                weight,
                graded,
                order: self.order(flag),
            })
        };
        if level == first_graded
            && end + 1 == flag.chain.len()
            && offer(level, [far, &step], &[START], output)?
        {
            return Ok(());
        }
        let squares = [dot(near.y, near.y), dot(near.y, step.y), dot(step.y, step.y)];
        let rule = self.graded[level].map_or(&[][..], |graded| graded.rule(squares[0] / squares[2]));
        if level == first_graded + 1 && offer(first_graded, [near, &step], rule, output)? {
            return Ok(());
        }
        if level > first_graded {
            return rule.iter().try_for_each(|node| {
                self.sweep_level(flag, level, &near.swept(node.t, &step), weight * node.weight, output)
            });
        }
        let (line, apex) = (KernelLine { rule, squares, order: self.order(flag) }, &flag.chain[0]);
        let LineRules { dense, adapted, .. } = &mut *self.rules;
        line.adapt(self.set, dense, adapted);
        if level == 0 {
            return self.sweep_innermost(flag, near, &step, &self.rules.adapted, weight, output);
        }
        self.rules.adapted.iter().try_for_each(|node| {
            let arm = near.swept(node.t, &step).minus(apex);
            self.sweep_innermost(flag, apex, &arm, &self.rules.radial, weight * node.weight, output)
        })
    }

    /// The order of the flag's [`KernelLine`]s.
    #[inline]
    fn order<const N: usize>(&self, flag: &Flag<N>) -> Option<usize> {
        (!self.is_enriched).then_some((self.degree + flag.columns.len()) / 2 + 1)
    }

    /// The last line of the flag itself, on whose points any columns stand.
    #[inline(always)]
    fn sweep_innermost<const N: usize>(
        &self,
        flag: &Flag<N>,
        near: &Vertex<N>,
        step: &Vertex<N>,
        nodes: &[Node],
        weight: f64,
        output: &mut dyn LineSink<N>,
    ) -> Result {
        if flag.columns.is_empty() {
            return output.take(&InnerLine { start: &near.x, step: &step.x, length: 1.0, weight, nodes });
        }
        self.raise_columns(flag.columns, [near, step], 1.0, nodes, weight, output)
    }

    /// Raises the columns, from the last, on the points of a line as [`InnerLine`] describes it.
    fn raise_columns<const N: usize>(
        &self,
        columns: &[Vertex<N>],
        [start, step]: [&Vertex<N>; 2],
        length: f64,
        nodes: &[Node],
        weight: f64,
        output: &mut dyn LineSink<N>,
    ) -> Result {
        let Some((column, earlier)) = columns.split_last() else { return Ok(()) };
        let own = gauss::cached((self.degree + earlier.len()) / 2 + 1, 0);
        for node in nodes {
            let (foot, weight) = (start.swept(node.t * length, step), weight * node.weight * length);
            let height = foot.heights[earlier.len()];
            if height > 0.0 && earlier.is_empty() {
                output.take(&InnerLine {
                    start: &foot.x,
                    step: &column.x,
                    length: height,
                    weight,
                    nodes: own,
                })?;
            } else if height > 0.0 {
                self.raise_columns(earlier, [&foot, column], height, own, weight, output)?;
            }
        }
        Ok(())
    }
}
