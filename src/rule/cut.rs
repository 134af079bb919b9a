//! The parts of the rules for a cell that level sets cut, reduced as the scheme says.

use super::cut_side::CutSide;
use super::output::{Output, refill};
use super::reduction::reduce;
use super::{Layout, Rule, scheme};
use crate::host::error::Result;
use crate::host::scratch::scratch;
use crate::level_set::cut::{Parts, cut, cut_part, plain_side};
use crate::level_set::given::LevelSet;
use crate::region::Cell;
use crate::sweep::Options;
use crate::sweep::options::Scheme;
use crate::sweep::points::Points;

/// How many parts each cell has in the volume rule and in the surface rule.
pub fn parts_per_cell(level_sets: &[LevelSet]) -> [usize; 2] {
    if level_sets.len() == 1 { [2, 1] } else { [4, 4] }
}

/// Adds one cell's parts to the volume and the surface, where those are wanted.
pub fn add_cell(
    cell: &Cell,
    number: i32,
    level_sets: &[LevelSet],
    options: &Options,
    outputs: &mut [Option<Output>; 2],
) -> Result {
    let (mut parts, [n_volumes, n_surfaces]) = (None, parts_per_cell(level_sets));
    let sole_part = match plain_side(cell, level_sets) {
        Some(part) => Some(part),
        None => {
            let parts = parts.insert(scratch!(Parts));
            cut(cell, number, level_sets, &options.in_total_space(cell.dim), parts)?
        }
    };
    if let Some(volume) = &mut outputs[0] {
        for part in 0..n_volumes {
            volume.add_part(|points| match (sole_part, &parts) {
                (Some(sole), _) if sole == part => add_whole(cell, options, points),
                (None, Some(parts)) => CutSide { cell, number, face: None, level_sets, above: part }.reduce(
                    &parts.volume[part],
                    options,
                    points,
                ),
                _ => Ok(()),
            })?;
        }
    }
    if let Some(surface) = &mut outputs[1] {
        for part in 0..n_surfaces {
            surface.add_part(|points| {
                parts.as_ref().map_or(Ok(()), |own| reduce(&own.surface[part], options, None, points))
            })?;
        }
    }
    Ok(())
}

/// The cell's ordinary positive rule, which for a star is its default one.
#[inline]
fn add_whole(cell: &Cell, options: &Options, points: &mut Points) -> Result {
    if options.is_positive() || (cell.fan.is_star && cell.measure() >= 0.0) {
        return scheme::volume(cell.into(), options, points);
    }
    let mut positive = *options;
    positive.scheme = Scheme::Positive;
    scheme::volume(cell.into(), &positive, points)
}

/// Refills the volume and the surface rule of `n_cells` cells, through their outputs. Both stay unset if that fails.
#[inline]
pub fn refill_both(
    [volume, surface]: [Option<&mut Rule>; 2],
    (dim, n_cells): (usize, usize),
    level_sets: &[LevelSet],
    options: &Options,
    fill: impl FnOnce([Option<Output>; 2]) -> Result,
) -> Result {
    let layouts = [0, 1].map(|k| Layout {
        dim,
        with_normals: k == 1,
        n_parts: n_cells * parts_per_cell(level_sets)[k],
        countable: false,
    });
    refill(volume, layouts[0], options, |volume| {
        refill(surface, layouts[1], options, |surface| fill([volume, surface]))
    })
}

pub fn build_cut(
    rules: [Option<&mut Rule>; 2],
    cell: &Cell,
    level_sets: &[LevelSet],
    options: &Options,
) -> Result {
    refill_both(rules, (cell.dim, 1), level_sets, options, |mut outputs| {
        add_cell(cell, -1, level_sets, options, &mut outputs)
    })
}

pub fn build_cut_boundary(
    rule: &mut Rule,
    cell: &Cell,
    level_sets: &[LevelSet],
    options: &Options,
) -> Result {
    let (n_sides, mut parts) = (parts_per_cell(level_sets)[0], scratch!(Parts));
    let layout =
        Layout { dim: cell.dim, with_normals: true, n_parts: cell.n_parts * n_sides, countable: false };
    refill(Some(rule), layout, options, |output| {
        let (Some(mut output), swept) = (output, options.in_total_space(cell.dim)) else { return Ok(()) };
        (0..cell.n_parts).try_for_each(|part| {
            cut_part(cell, part, level_sets, &swept, &mut parts)?;
            (0..n_sides).try_for_each(|above| {
                let side = CutSide { cell, number: -1, face: Some(part), level_sets, above };
                output.add_part(|points| side.reduce(&parts.surface[above], options, points))
            })
        })
    })
}
