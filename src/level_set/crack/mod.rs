//! Rules for an element with crack-tip enrichment, wherever the front lies and however it curves.
//!
//! In the coordinates (φ, ψ) the front is a point and the crack a straight line, so the paper's collapse onto a line
//! applies however they bend in space. A convex piece near the front gets a `chart`, whose slices cross the front.
//! `across` integrates over them from one of the `breaks` to the next. Each `slice` has an `outline` in the plane,
//! which is divided into `sectors` about the tip, and whose points the `inverse` takes back. Every order is the least
//! that integrates the `probes`. A piece that is `far` from the front is cut as by any level set.

mod across;
mod breaks;
mod chart;
mod curve;
mod fan;
mod far;
mod goal;
mod grading;
mod inverse;
mod lanes;
mod outline;
mod pair;
mod pieces;
mod probes;
mod sectors;
mod setup;
mod sides;
mod slice;
mod survey;
mod tensor;
mod tip;
mod wire;

pub use goal::{KINDS, RulePoint, RulePoints};

use super::cut::cell_fields;
use super::frame::Frame;
use super::given::{LevelSet, Source};
use crate::host::error::Result;
use crate::region::Cell;
use crate::sweep::Options;
use crate::sweep::positive::check_tiling;
use pair::Pair;
use pieces::CrackCutter;

/// Finds the points of those of the volume, surface and front rules that are wanted, in the caller's coordinates.
pub fn find(
    cell: &Cell,
    level_sets: [LevelSet; 2],
    options: &Options,
    wanted: [bool; 3],
    nodes: &mut RulePoints,
) -> Result {
    nodes.truncate([0; 4]);
    check_tiling(cell)?;
    if cell.measure() == 0.0 {
        return Ok(());
    }
    let frame = Frame::stretched(&cell.bounds().fit());
    let fields = cell_fields(cell, -1, &level_sets, frame)?;
    let degrees = level_sets
        .map(|own| if let Source::Polynomial(own) = own.source { Some(own.degree()) } else { None });
    let mut pair = Pair::new(&fields.both, degrees[0].zip(degrees[1]).map(|(phi, psi)| phi.max(psi).max(1)));
    setup::normalise(cell, &mut pair)?;
    let goal = &setup::goal(cell, &pair, options, wanted);
    let mut cutter =
        CrackCutter { goal, pair: &pair, phi: &level_sets[0], measure: cell.measure(), n_done: 0, nodes };
    cutter.visit(cell, cell.is_box || cell.is_known_convex || cell.is_convex(), 0)?;
    for kind in KINDS {
        let unit = kind.unit(&frame, cell.dim);
        for node in nodes.parts_mut(kind).iter_mut().flat_map(|part| part.iter_mut()) {
            (node.x, node.weight) = (frame.global(node.x), node.weight * unit);
        }
    }
    Ok(())
}
