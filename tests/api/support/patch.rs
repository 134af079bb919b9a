//! Boundaries given patch by patch, and the calls that take them. Setting a region allocates nothing here.

use std::ffi::c_void;
use std::ptr::null;
use std::slice;
use std::sync::Arc;

use sbc::*;

use super::handles::{Outcome, Region, or_null, outcome};
use super::nurbs::Nurbs;
use super::shape::Point;

/// Fills the point and the tangents at the given parameters, and returns 0.
pub type Map = Box<dyn Fn(&[f64], &mut [f64], &mut [f64]) -> i32 + Send + Sync>;

#[derive(Clone)]
pub enum Surface {
    Facet(Vec<f64>),
    Nurbs(Nurbs),
    Triangle { degree: i32, points: Vec<f64>, weights: Option<Vec<f64>> },
    Mapped(&'static Map),
}

#[derive(Clone)]
pub struct Patch {
    pub surface: Surface,
    pub domain: Option<Arc<Region>>,
    pub flags: i32,
}

impl Patch {
    fn of(surface: Surface) -> Patch {
        Patch { surface, domain: None, flags: 0 }
    }

    pub fn facet(x: &[f64]) -> Patch {
        Patch::of(Surface::Facet(x.to_vec()))
    }

    pub fn triangle(degree: i32, points: &[f64], weights: Option<&[f64]>) -> Patch {
        Patch::of(Surface::Triangle { degree, points: points.to_vec(), weights: weights.map(Vec::from) })
    }

    /// The map is leaked, so that it outlives every copy of the region.
    pub fn mapped(map: impl Fn(&[f64], &mut [f64], &mut [f64]) -> i32 + Send + Sync + 'static) -> Patch {
        Patch::of(Surface::Mapped(Box::leak(Box::new(Box::new(map) as Map))))
    }

    pub fn over(self, domain: Region) -> Patch {
        Patch { domain: Some(Arc::new(domain)), ..self }
    }

    pub fn over_box(self, low: &[f64], high: &[f64]) -> Patch {
        self.over(Region::of_box(low, high))
    }

    pub fn reversed(self) -> Patch {
        Patch { flags: self.flags ^ SBC_REVERSED, ..self }
    }
}

impl Nurbs {
    pub fn patch(self) -> Patch {
        Patch::of(Surface::Nurbs(self))
    }
}

unsafe extern "C" fn call_map(
    dim: i32,
    n_points: i32,
    parameters: *const f64,
    points: *mut f64,
    tangents: *mut f64,
    user: *mut c_void,
) -> i32 {
    let (dim, m) = (dim as usize, dim as usize - 1);
    let call = |p: usize| unsafe {
        (*user.cast::<Map>())(
            slice::from_raw_parts(parameters.add(p * m), m),
            slice::from_raw_parts_mut(points.add(p * dim), dim),
            slice::from_raw_parts_mut(tangents.add(p * m * dim), m * dim),
        )
    };
    (0..n_points as usize).map(call).find(|&code| code != 0).unwrap_or(0)
}

impl Region {
    pub fn begin(&mut self, dim: usize) -> Outcome {
        outcome(unsafe { sbc_region_begin(self.0, dim as i32) })
    }

    pub fn add(&mut self, dim: usize, patch: &Patch) -> Outcome {
        let (domain, flags) = (patch.domain.as_ref().map_or(null(), |d| d.0.cast_const()), patch.flags);
        outcome(unsafe {
            match &patch.surface {
                Surface::Facet(x) => sbc_region_add_facet(self.0, (x.len() / dim) as i32, x.as_ptr(), flags),
                Surface::Nurbs(Nurbs { degrees, sizes, knots, points, weights }) => {
                    let (degrees, sizes, x) = (degrees.as_ptr(), sizes.as_ptr(), points.as_ptr());
                    let (knots, weights) = (or_null(knots.as_deref()), or_null(weights.as_deref()));
                    sbc_region_add_nurbs(self.0, degrees, sizes, knots, x, weights, domain, flags)
                }
                Surface::Triangle { degree, points, weights } => sbc_region_add_bezier_triangle(
                    self.0,
                    *degree,
                    points.as_ptr(),
                    or_null(weights.as_deref()),
                    flags,
                ),
                Surface::Mapped(map) => {
                    let user = std::ptr::from_ref::<Map>(map).cast_mut().cast();
                    sbc_region_add_mapped(self.0, Some(call_map), user, domain, flags)
                }
            }
        })
    }

    pub fn end(&mut self, flags: i32) -> Outcome {
        outcome(unsafe { sbc_region_end(self.0, flags) })
    }
}

/// A whole boundary.
#[derive(Clone)]
pub struct Body {
    pub dim: usize,
    pub patches: Vec<Patch>,
}

impl Body {
    pub fn new(dim: usize, patches: impl IntoIterator<Item = Patch>) -> Body {
        Body { dim, patches: patches.into_iter().collect() }
    }

    pub fn set(&self, region: &mut Region, flags: i32) -> Outcome {
        region.begin(self.dim)?;
        self.patches.iter().try_for_each(|patch| region.add(self.dim, patch))?;
        region.end(flags)
    }

    pub fn try_region(&self, flags: i32) -> Outcome<Region> {
        Region::with(|region| self.set(region, flags))
    }

    #[track_caller]
    pub fn region(&self) -> Region {
        self.try_region(0).unwrap()
    }

    pub fn reversed(&self) -> Body {
        Body::new(self.dim, self.patches.iter().cloned().map(Patch::reversed))
    }

    pub fn plus(&self, other: &Body) -> Body {
        Body::new(self.dim, self.patches.iter().chain(&other.patches).cloned())
    }

    /// Moves every control point to `scale x + shift`.
    pub fn placed(&self, scale: f64, shift: &[f64]) -> Body {
        self.mapped(|x| x.iter().zip(shift).map(|(x, shift)| scale * x + shift).collect())
    }

    pub fn mapped(&self, map: impl Fn(&[f64]) -> Point) -> Body {
        let mut body = self.clone();
        for patch in &mut body.patches {
            let (Surface::Facet(points)
            | Surface::Nurbs(Nurbs { points, .. })
            | Surface::Triangle { points, .. }) = &mut patch.surface
            else {
                panic!("a mapped patch has no control points");
            };
            *points = points.chunks(self.dim).flat_map(&map).collect();
        }
        body
    }
}
