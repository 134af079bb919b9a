//! The points of each part of a cut, in the caller's coordinates.

use super::samples::TileSamples;
use crate::host::error::Result;
use crate::level_set::frame::Frame;
use crate::math::vector::{Xyz, dot, fit, norm, quick_cross, scale, sub, vector};
use crate::reference::Reference;
use crate::reference::gauss::Node;
use crate::sweep::map::{Sectors, map};
use crate::sweep::points::Points;
use crate::sweep::scaled::Ray;
use crate::sweep::sink::Sink;

#[derive(Default)]
pub struct Parts {
    pub volume: [Points; 4],
    pub surface: [Points; 4],
}

/// Where rays go: to the volume, or with the normal of a flat face to some parts of the surface.
#[derive(Clone, Copy)]
pub enum Destination {
    Volume,
    Face {
        normal: Xyz,
        /// The true measure of a unit of the rays' weights.
        unit: f64,
        /// The part of the surface for each part of the face.
        routes: [u8; 4],
    },
}

impl Parts {
    pub fn restart(&mut self, dim: usize, limit: u64) {
        self.volume.iter_mut().for_each(|points| points.restart(dim, false, limit));
        self.surface.iter_mut().for_each(|points| points.restart(dim, true, limit));
    }

    /// Puts the `radial` rule on each ray, and empties the samples.
    pub fn take(
        &mut self,
        samples: &mut TileSamples,
        radial: &[Node],
        frame: &Frame,
        to: Destination,
    ) -> Result {
        match self.volume[0].dim() {
            2 => self.take_in::<2>(samples, radial, frame, to)?,
            _ => self.take_in::<3>(samples, radial, frame, to)?,
        }
        samples.clear();
        Ok(())
    }

    fn take_in<const D: usize>(
        &mut self,
        samples: &TileSamples,
        radial: &[Node],
        frame: &Frame,
        to: Destination,
    ) -> Result {
        let scales: [f64; D] = fit(&frame.scales);
        let determinant: f64 = scales.iter().product();
        let mut counts = [[0; 4]; 2];
        samples.rays.iter().for_each(|(_, label)| counts[0][usize::from(label.part)] += radial.len());
        samples.spots.iter().for_each(|(_, label)| counts[1][usize::from(label.part)] += 1);
        for (part, count) in counts[0].into_iter().enumerate().filter(|own| own.1 > 0) {
            let (points, unit) = match to {
                Destination::Volume => (&mut self.volume[part], determinant),
                Destination::Face { unit, routes, .. } => {
                    (&mut self.surface[usize::from(routes[part])], unit)
                }
            };
            points.admit(count as u64)?;
            let room = points.room(count)?;
            if let Destination::Face { normal, .. } = to {
                room.normals.as_chunks_mut::<D>().0[..count].fill(fit(&normal));
            }
            let rays = samples.rays.iter().filter(|(_, label)| usize::from(label.part) == part);
            let (coords, mut start) = (room.coords.as_chunks_mut::<D>().0, 0);
            for (ray, _) in rays {
                let places = coords[start..].iter_mut().zip(&mut room.weights[start..]);
                for ((x, weight), own) in places.zip(Ray { weight: ray.weight * unit, ..*ray }.points(radial))
                {
                    (*x, *weight) = (fit(&frame.global(own.0)), own.1);
                }
                start += radial.len();
            }
        }
        let metric: [f64; D] = vector(|axis| determinant / scales[axis]);
        for (part, count) in counts[1].into_iter().enumerate().filter(|own| own.1 > 0) {
            self.surface[part].admit(count as u64)?;
            let room = self.surface[part].room(count)?;
            let (coords, normals) = (room.coords.as_chunks_mut::<D>().0, room.normals.as_chunks_mut::<D>().0);
            for (k, (spot, _)) in
                samples.spots.iter().filter(|own| usize::from(own.1.part) == part).enumerate()
            {
                let area: [f64; D] = vector(|axis| spot.area[axis] * metric[axis]);
                room.weights[k] = norm(area);
                (coords[k], normals[k]) = (fit(&frame.global(spot.x)), scale(area, 1.0 / room.weights[k]));
            }
        }
        Ok(())
    }

    /// Adds the ordinary rule of a tetrahedron, unless it is flat or inside out.
    pub fn add_tetrahedron(&mut self, part: u8, corners: [Xyz; 4], frame: &Frame, degree: usize) -> Result {
        let jacobian = six_volumes(corners);
        if jacobian <= 0.0 {
            return Ok(());
        }
        let vertices = &corners.map(|x| frame.global(x));
        let jacobians = &[jacobian * frame.scales.iter().product::<f64>()];
        let sectors = Sectors { origin: vertices[0], vertices, corners: &[[1, 2, 3]], jacobians };
        map(&Reference::simplex(3, 3, degree), sectors, &mut self.volume[usize::from(part)])
    }
}

/// Positive if the last three corners face away from the first.
pub fn six_volumes([apex, a, b, c]: [Xyz; 4]) -> f64 {
    dot(sub(a, apex), quick_cross(sub(b, a), sub(c, a)))
}
