//! The three rules of an element with crack-tip enrichment.

use super::output::{Output, refill};
use super::{Layout, Rule};
use crate::host::error::{Result, ensure};
use crate::host::scratch::scratch;
use crate::level_set::crack::{KINDS, RulePoint, RulePoints, find};
use crate::level_set::given::LevelSet;
use crate::region::Cell;
use crate::sweep::Options;
use crate::sweep::points::Points;
use crate::sweep::sink::Sink;

fn append(nodes: &[RulePoint], points: &mut Points) -> Result {
    let dim = points.dim();
    points.admit(nodes.len() as u64)?;
    let normal_dim = if points.normals().is_some() { dim } else { 0 };
    let mut room = points.room(nodes.len())?;
    for (k, node) in nodes.iter().enumerate() {
        room.set(k, &node.x[..dim], node.weight, &node.normal[..normal_dim]);
    }
    Ok(())
}

/// Refills those of the volume, surface and front rules that are given. All stay unset if that fails.
pub fn build_crack(
    rules: [Option<&mut Rule>; 3],
    cell: &Cell,
    level_sets: &[LevelSet],
    options: &Options,
) -> Result {
    ensure!(!options.is_positive(), Unsupported, "a crack rule takes no scheme but SBC_SCHEME_DEFAULT");
    let mut nodes = scratch!(RulePoints);
    find(cell, [level_sets[0], level_sets[1]], options, rules.each_ref().map(Option::is_some), &mut nodes)?;

    let mut deliver = |kind: usize, output: Option<Output>| {
        let Some(mut output) = output else { return Ok(()) };
        nodes
            .parts_mut(KINDS[kind])
            .iter()
            .try_for_each(|part| output.add_part(|points| append(part, points)))
    };
    let ([volume, surface, front], dim) = (rules, cell.dim);
    let layout = |n_parts| Layout { dim, with_normals: n_parts == 1, n_parts, countable: false };
    refill(volume, layout(2), options, |volume| {
        deliver(0, volume)?;
        refill(surface, layout(1), options, |surface| {
            deliver(1, surface)?;
            refill(front, layout(1), options, |front| deliver(2, front))
        })
    })
}
