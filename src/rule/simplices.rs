//! The simplices that tile a cell or its boundary, as rules whose points are their corners.

use super::{Layout, Rule};
use crate::host::error::{Result, ensure};
use crate::math::linear::factorial;
use crate::math::vector::{Point, add, dot, sub};
use crate::region::Shape;
use crate::sweep::options::Scheme;
use crate::sweep::sink::Sink;
use crate::sweep::{Options, boundary, positive};

impl Rule {
    pub fn build_simplices(&mut self, shape: Shape) -> Result {
        let dim = check_flat(shape)?;
        let layout = Layout { dim, with_normals: false, n_parts: 1, countable: false };
        self.build_parts(layout, &Options::DEFAULT, |_, sink| {
            if shape.is_empty() {
                return Ok(());
            }
            positive::for_each_star(shape.cell, &mut |star| {
                let fan = &star.cell.fan;
                fan.corners.chunks(dim).zip(&fan.jacobians).try_for_each(|(base, jacobian)| {
                    let mut corners = [add(star.origin, fan.apex); 4];
                    (0..dim).for_each(|k| corners[k + 1] = add(star.origin, star.cell.point(base[k])));
                    // The fan of a cell that was turned over keeps its corners' order.
                    if dot(star.cell.normal(base), sub(star.cell.point(base[0]), fan.apex)) < 0.0 {
                        corners.swap(1, 2);
                    }
                    push(sink, dim, &corners[..=dim], jacobian / factorial(dim), None)
                })
            })
        })
    }

    pub fn build_boundary_simplices(&mut self, shape: Shape) -> Result {
        let (dim, mut options) = (check_flat(shape)?, Options::DEFAULT);
        options.scheme = Scheme::Positive;
        let layout = Layout { dim, with_normals: true, n_parts: shape.cell.n_parts, countable: false };
        self.build_parts(layout, &options, |part, sink| {
            boundary::for_each_simplex(shape.cell, part, &options, &mut |corners, normal, jacobian| {
                push(sink, dim, corners, jacobian / factorial(dim - 1), Some(normal))
            })
        })
    }
}

/// The dimension of a polygon or polyhedron.
fn check_flat(shape: Shape) -> Result<usize> {
    let dim = shape.dim();
    ensure!(shape.patches.is_none(), Unsupported, "simplices cannot tile a curved region");
    ensure!(dim == 2 || dim == 3, Unsupported, "simplices are given in dimension 2 and 3, not {dim}");
    Ok(dim)
}

fn push(sink: &mut dyn Sink, dim: usize, corners: &[Point], measure: f64, normal: Option<&Point>) -> Result {
    sink.admit(corners.len() as u64)?;
    let (mut room, normal) = (sink.room(corners.len())?, normal.map_or(&[][..], |normal| &normal[..dim]));
    for (k, corner) in corners.iter().enumerate() {
        room.set(k, &corner[..dim], measure / corners.len() as f64, normal);
    }
    Ok(())
}
