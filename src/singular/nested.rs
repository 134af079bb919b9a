//! The rule on one flag: a line rule in each coordinate, from the last to the radial one.
//!
//! This is the nested map (8), each level of which is the scaled map about the next point of the chain.

use super::emitter::Emitter;
use super::flag::{Flag, Vertex, keep_inside};
use crate::host::error::Result;
use crate::host::limits::MAX_DIM;
use crate::host::list::List;
use crate::host::scratch::{Scratch, scratch};
use crate::math::scaled;
use crate::math::vector::{Point, dot, norm, sub};
use crate::reference::gauss::{self, Node};
use crate::reference::graded::Graded;
use crate::reference::stieltjes;
use crate::sweep::Options;
use crate::sweep::singularity::Singularity;

/// Graded nodes crowd a flag's ends, so it must be this many margins thick before none can be rounded outside.
const SAFE_MARGINS: f64 = 1e10;

/// Takes a point of the frame, and a weight that holds the kernel.
pub type VisitPoint<'a> = &'a mut dyn FnMut(&Point, f64) -> Result;

#[derive(Default)]
struct LineRules {
    radial: List<Node>,
    dense: List<Node>,
    adapted: List<Node>,
}

pub struct Nested<'a> {
    set: &'a Singularity,
    options: &'a Options,
    degree: usize,
    /// The rank and the number of columns of the flags that the rules below are for.
    kind: Option<(usize, usize)>,
    graded: [Option<Graded>; MAX_DIM],
    has_radial: bool,
    rules: Scratch<LineRules>,
}

impl<'a> Nested<'a> {
    pub fn new(set: &'a Singularity, options: &'a Options, degree: usize) -> Self {
        Self {
            set,
            options,
            degree,
            kind: None,
            graded: [None; MAX_DIM],
            has_radial: false,
            rules: scratch!(LineRules),
        }
    }

    /// The same as [`Self::sweep`], into a volume rule whose points stay interior when they are rounded.
    pub fn sweep_inside(&mut self, flag: &Flag, emitter: &mut Emitter) -> Result {
        let (length, margin) =
            (norm(sub(flag.chain[flag.chain.len() - 1].x, flag.chain[0].x)), 0.5 * emitter.frame.resolution);
        // Points come near a wall only in a flag that is thin, or that is graded towards a near source.
        let steps = flag.chain.windows(2).map(|pair| norm(sub(pair[1].y, pair[0].y)));
        let scales =
            steps.chain(flag.chain.iter().map(|vertex| norm(vertex.y)).filter(|&distance| distance > 0.0));
        let thinness = flag.jacobian.abs() / length.powi(self.set.dim as i32);
        let is_risky = scales.fold(length, f64::min) * thinness.min(1.0) < SAFE_MARGINS * margin
            || self.options.is_enriched();
        self.sweep(flag, &mut |x, weight| {
            let x = if is_risky { keep_inside(x, flag.walls, &flag.inner_point, margin) } else { *x };
            emitter.push(&x, weight, None, &flag.inner_point)
        })
    }

    pub fn sweep(&mut self, flag: &Flag, output: VisitPoint) -> Result {
        let (rank, n_columns) = (flag.chain.len() - 1, flag.columns.len());
        // Each column's height is a further linear factor.
        let degree = self.degree + n_columns;
        if self.kind.replace((rank, n_columns)) != Some((rank, n_columns)) {
            let (angular, tolerance) =
                (self.options.is_enriched(), self.options.tolerance / (1 + rank) as f64);
            (0..rank).for_each(|level| {
                self.graded[level] =
                    Some(Graded::new(degree, rank - 1 - level, self.set.beta, angular, tolerance))
            });
            self.has_radial = false;
        }
        if flag.touches() && rank > 0 && !std::mem::replace(&mut self.has_radial, true) {
            self.options.radial.fill(self.set, rank, None, degree, &mut self.rules.radial)?;
        }
        let last = &flag.chain[rank];
        let has_kernel = rank <= usize::from(flag.touches());
        let weight = flag.jacobian * if has_kernel { self.set.kernel(dot(last.y, last.y)) } else { 1.0 };
        self.sweep_level(flag, rank, last, weight, output)
    }

    /// Sweeps from `far` to the chain's point before `end`, and so on down to its first.
    fn sweep_level(
        &mut self,
        flag: &Flag,
        end: usize,
        far: &Vertex,
        weight: f64,
        output: VisitPoint,
    ) -> Result {
        let Some(level) = end.checked_sub(1) else {
            return self.raise_columns(flag.columns, far, weight, output);
        };
        let (near, step) = (&flag.chain[level], far.minus(&flag.chain[level]));
        let first_graded = usize::from(flag.touches());
        if level < first_graded {
            for node in &self.rules.radial {
                self.raise_columns(flag.columns, &near.swept(node.t, &step), weight * node.weight, output)?;
            }
            return Ok(());
        }
        let squares = [dot(near.y, near.y), dot(near.y, step.y), dot(step.y, step.y)];
        let rule = self.graded[level].map_or(&[][..], |graded| graded.rule(squares[0] / squares[2]));
        if level > first_graded {
            return rule.iter().try_for_each(|node| {
                self.sweep_level(flag, level, &near.swept(node.t, &step), weight * node.weight, output)
            });
        }
        // Only a polynomial is left here beside the kernel, so the Gauss rule for that weight will do.
        let LineRules { dense, adapted, .. } = &mut *self.rules;
        let with_kernel = |node: &Node| {
            node.weight * self.set.kernel(squares[0] + node.t * (2.0 * squares[1] + node.t * squares[2]))
        };
        dense.refill(rule.iter().map(|node| Node { t: node.t, weight: with_kernel(node) }));
        let order =
            if self.options.is_enriched() { rule.len() } else { (self.degree + flag.columns.len()) / 2 + 1 };
        stieltjes::gauss_rule(dense, order, adapted);
        for k in 0..adapted.len() {
            let node = self.rules.adapted[k];
            self.sweep_level(flag, level, &near.swept(node.t, &step), weight * node.weight, output)?;
        }
        Ok(())
    }

    fn raise_columns(&self, columns: &[Vertex], foot: &Vertex, weight: f64, output: VisitPoint) -> Result {
        let Some((step, earlier)) = columns.split_last() else { return output(&foot.x, weight) };
        let height = foot.heights[earlier.len()];
        for node in gauss::cached((self.degree + earlier.len()) / 2 + 1, 0).iter().filter(|_| height > 0.0) {
            if earlier.is_empty() {
                output(&scaled::map(foot.x, node.t * height, step.x), weight * node.weight * height)?;
            } else {
                self.raise_columns(
                    earlier,
                    &foot.swept(node.t * height, step),
                    weight * node.weight * height,
                    output,
                )?;
            }
        }
        Ok(())
    }
}
