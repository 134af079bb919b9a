//! Halves a panel until each tile is far from the singular set for its size, or too small to matter.
//! A narrow peak could otherwise hide between the samples that choose the orders.

use super::frame::Frame;
use crate::base::error::{Result, ensure};
use crate::base::list::List;
use crate::base::scratch::scratch_list;
use crate::base::vector::{Point, dot, norm, sub};
use crate::region::curved::{Batch, Patch};
use crate::sweep::curved::probe::Density;
use crate::sweep::curved::tiles::Tile;

/// More tiles than this mean that the set runs along the patch, across its parameter lines.
const MAX_TILES: usize = 4000;

/// Fills `seeds`, or returns false if there would be too many. Together, those left out add `allowed` at most.
pub fn seed(
    patch: &Patch,
    panel: usize,
    frame: &Frame,
    density: Density,
    allowed: f64,
    seeds: &mut List<Tile>,
) -> Result<bool> {
    let (dim, set, mut batch) = (patch.dim, frame.set, Batch::default());
    let (mut pending, mut points) = (scratch_list!(Tile), scratch_list!(Point));
    pending.push(Tile::whole(panel, &[]));
    seeds.clear();
    for _ in 0..2 * MAX_TILES {
        let Some(tile) = pending.pop() else { return Ok(true) };
        let (mut area, mut cone, mut height) = (0.0f64, 0.0f64, 0.0f64);
        points.clear();
        patch.for_each_grid_batch(
            3,
            |k| [0.01, 0.5, 0.99][k],
            &mut batch,
            |batch| {
                (0..dim - 1).for_each(|k| batch.t[k] = batch.t[k] * tile.sides[k] + tile.low[k]);
                patch.sample(&patch.panels[panel], &frame.origin, batch)?;
                for lane in 0..batch.len {
                    let (x, normal) = (batch.point(lane), batch.normal(lane));
                    let own = (dot(set.across(&x), normal).abs() - frame.snap * norm(normal)).max(0.0);
                    (area, cone, height) =
                        (area.max(norm(normal)), cone.max(own), height.max(own / norm(normal)));
                    points.push(x);
                }
                Ok(())
            },
        )?;
        let (center, apart) = (points.len() / 2, |a: Point, b: Point| norm(set.across(&sub(a, b))));
        let greatest =
            |measure: &dyn Fn(Point) -> f64| points.iter().map(|&x| measure(x)).fold(f64::MIN, f64::max);
        let (radius, length) =
            (greatest(&|x| apart(x, points[center])), greatest(&|x| norm(sub(x, points[center]))));
        let distance = -greatest(&|x| -apart(x, Point::default()));
        if distance > 0.75 * radius + frame.snap {
            seeds.push(tile);
            continue;
        }
        // A source at a height h over the tile adds a peak of about h^(codim - β) to the cones.
        let peak = height.powf(set.codim as f64 - set.beta) * length.powi((dim - set.codim) as i32);
        let spread = tile.volume() * set.kernel((radius + frame.snap).powi(2));
        let bound = if density == Density::Cone { cone * spread + peak } else { area * spread };
        if 30.0 * bound <= allowed {
            continue;
        }
        if radius <= 4.0 * frame.snap {
            ensure!(
                density == Density::Cone,
                Tolerance,
                "patch {} (from 0) meets the singular set, and r^-{} is not integrable there, or not to this tolerance",
                patch.part,
                set.beta
            );
            continue;
        }
        // Halving towards a hyperplane would end at the rounding long before the kernel's share is negligible.
        if set.codim == 1 && tile.volume() < 1e-3 {
            return Ok(false);
        }
        let width = |axis: usize| {
            let stride = 3usize.pow(axis as u32);
            let lines = (0..points.len()).filter(|k| k / stride % 3 == 1);
            lines
                .map(|k| apart(points[k - stride], points[k]) + apart(points[k], points[k + stride]))
                .fold(0.0, f64::max)
        };
        let axis = (0..dim - 1).max_by(|&a, &b| width(a).total_cmp(&width(b))).unwrap_or(0);
        pending.extend(tile.halves(axis));
    }
    Ok(false)
}
