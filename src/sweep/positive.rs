//! What the positive scheme sweeps in place of signed sectors.

use crate::base::error::{Result, ensure, fail};
use crate::base::list::List;
use crate::base::scratch::scratch_list;
use crate::base::simd::with_dim;
use crate::base::vector::{Point, dot, fit, sub, unit};
use crate::region::curved::{Batch, Patches};
use crate::region::kernel_point::deepest_point;
use crate::region::{Cell, Shape, facet_normal};

/// Visits cells with positive fans that tile the given one.
#[inline]
pub fn for_each_star(cell: &Cell, visit: &mut dyn FnMut(&Cell) -> Result) -> Result {
    check_measure(cell.measure())?;
    if cell.fan.is_star {
        return visit(cell);
    }
    ensure!(
        cell.dim <= 3,
        Unsupported,
        "there is no positive rule for a polytope of dimension {} that is not star-shaped",
        cell.dim
    );
    cell.for_each_convex_piece(visit)
}

fn check_measure(measure: f64) -> Result {
    ensure!(
        measure >= 0.0,
        Unsupported,
        "there is no positive rule, because the boundary is inside out, or crosses itself"
    );
    Ok(())
}

/// The tangent planes of a boundary, sampled where it is curved, each as a point and a unit normal.
pub struct Tangents<'a>(&'a [(Point, Point)], f64);

impl Tangents<'_> {
    /// Samples the planes, and lets `inspect` ask about them.
    pub fn of<T>(shape: Shape, patches: &Patches, inspect: impl FnOnce(Tangents) -> Result<T>) -> Result<T> {
        let mut planes = scratch_list!((Point, Point));
        with_dim!(shape.dim(), D => planes.extend(shape.cell.facets.iter().map(|(_, corners)| {
            let vertices = shape.cell.vertices::<D>();
            (fit(&vertices[corners[0] as usize]), unit(fit(&facet_normal(vertices, corners))))
        })));
        sample_planes(patches, &mut planes)?;
        inspect(Tangents(&planes, 4.0 * patches.rough.bounds.round_off()))
    }

    pub fn face_away_from(&self, x: &Point) -> bool {
        self.0.iter().all(|&(point, normal)| dot(sub(point, *x), normal) >= -self.1)
    }
}

fn sample_planes(patches: &Patches, planes: &mut List<(Point, Point)>) -> Result {
    let mut batch = Batch::default();
    for patch in patches.all() {
        let (dim, side) = (patch.dim, patch.grid_side(true));
        for panel in &patch.panels {
            patch.for_each_grid_batch(
                side,
                |k| 1e-3 + 0.998 * k as f64 / (side - 1) as f64,
                &mut batch,
                |batch| {
                    patch.sample(panel, &Point::default(), batch)?;
                    let plane = |lane: usize| {
                        (
                            Batch::lane(&batch.point()[..dim], lane),
                            unit(Batch::lane(&batch.normal[..dim], lane)),
                        )
                    };
                    planes.extend((0..batch.len).filter(|&lane| batch.cover.0[lane] > 0.0).map(plane));
                    Ok(())
                },
            )?;
        }
    }
    Ok(())
}

/// A point that sees all of a curved boundary: the preferred one, the centroid, or the deepest of the kernel.
pub fn star_point(shape: Shape, patches: &Patches, preferred: Option<&Point>) -> Result<Point> {
    check_measure(patches.rough.measure)?;
    Tangents::of(shape, patches, |tangents| {
        let deepest = || deepest_point(shape.dim(), tangents.0.iter().copied(), &patches.rough.bounds);
        let mut candidates = preferred
            .copied()
            .into_iter()
            .chain([patches.rough.center])
            .chain(std::iter::once_with(deepest).flatten());
        let Some(point) = candidates.find(|point| tangents.face_away_from(point)) else {
            fail!(Unsupported, "there is no positive rule for a curved region that is not star-shaped")
        };
        Ok(point)
    })
}
