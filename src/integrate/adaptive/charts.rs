//! Covers a region with charts, each an image of the unit cube.

use crate::cut::pieces::Piece;
use crate::host::error::{Kind, Result};
use crate::host::limits::FINEST_TOLERANCE;
use crate::host::list::List;
use crate::host::scratch::scratch;
use crate::math::vector::{Point, add};
use crate::region::curved::Patches;
use crate::region::fan::Fan;
use crate::region::{Cell, Shape};
use crate::singular::curved::star_point_on_the_set;
use crate::singular::far;
use crate::singular::flag::{Flag, Flags, Vertex, Wall};
use crate::singular::frame::SourceFrame;
use crate::sweep::curved::star::Tangents;
use crate::sweep::{Options, positive};

pub enum VolumeChart {
    Box {
        low: Point,
        sides: Point,
    },
    /// A simplex from the atlas's vertices, in nested coordinates.
    Simplex {
        first: usize,
        jacobian: f64,
    },
    /// The same for a [`Flag`], whose columns follow its chain.
    Flag {
        first: usize,
        rank: usize,
        jacobian: f64,
        walls: std::ops::Range<usize>,
        inner_point: Point,
    },
    /// A panel, swept to the center.
    Cone {
        patch: usize,
        panel: usize,
    },
}

#[derive(Default)]
pub struct Atlas {
    pub charts: List<VolumeChart>,
    pub vertices: List<Vertex>,
    pub walls: List<Wall>,
}

pub struct Charts<'a> {
    pub shape: Shape<'a>,
    pub options: &'a Options,
    pub frame: Option<SourceFrame<'a>>,
    /// The set is near the region.
    pub is_near: bool,
    pub center: Point,
    /// The cones end on the singular set.
    pub ends_on_set: bool,
    pub atlas: &'a mut Atlas,
}

impl<'a> Charts<'a> {
    /// The charts lie inside the region if it has a positive rule.
    pub fn new(shape: Shape<'a>, options: &'a Options, atlas: &'a mut Atlas) -> Result<Self> {
        let frame = options.singularity().map(|set| SourceFrame::new(set, options, &shape.bounds()));
        let frame = frame
            .map(|frame| if shape.patches.is_none() { frame.moved_into(&shape.bounds()) } else { frame });
        let near = frame.filter(|frame| far::plain_degree(shape, frame.set, options).is_none());
        let mut charts = Self {
            shape,
            options,
            frame,
            is_near: near.is_some(),
            center: Point::default(),
            ends_on_set: false,
            atlas,
        };
        charts.clear();
        if shape.is_empty() {
            return Ok(charts);
        }
        if let Some(patches) = shape.patches {
            charts.add_curved(patches, near)?;
        } else if let Err(error) = charts.add_cell(shape.cell, near, true) {
            if error.kind != Kind::Unsupported {
                return Err(error);
            }
            charts.clear();
            charts.add_cell(shape.cell, near, false)?;
        }
        Ok(charts)
    }

    pub fn len(&self) -> usize {
        self.atlas.charts.len()
    }

    fn clear(&mut self) {
        self.atlas.charts.clear();
        self.atlas.vertices.clear();
        self.atlas.walls.clear();
    }

    fn add_cell(&mut self, cell: &Cell, near: Option<SourceFrame>, positive: bool) -> Result {
        if let Some(frame) = near {
            return Flags::new(&frame, FINEST_TOLERANCE, &mut |flag| self.add_flag(flag))
                .of_cell(cell, positive);
        }
        if cell.is_box {
            let bounds = self.shape.bounds();
            self.atlas.charts.push(VolumeChart::Box { low: bounds.low, sides: bounds.sides() });
            return Ok(());
        }
        let mut add = |piece: Piece| self.add_fan(piece, &piece.cell.fan, None);
        if positive { positive::for_each_star(cell, &mut add) } else { add(cell.into()) }
    }

    fn add_fan(&mut self, piece: Piece, fan: &Fan, near: Option<SourceFrame>) -> Result {
        if let Some(frame) = near {
            return Flags::new(&frame, FINEST_TOLERANCE, &mut |flag| self.add_flag(flag)).of_fan(piece, fan);
        }
        for (corners, &jacobian) in fan.corners.chunks(piece.cell.dim).zip(&fan.jacobians) {
            self.atlas.charts.push(VolumeChart::Simplex { first: self.atlas.vertices.len(), jacobian });
            let points = [fan.apex].into_iter().chain(corners.iter().map(|&corner| piece.cell.point(corner)));
            self.atlas
                .vertices
                .extend(points.map(|x| Vertex { x: add(piece.origin, x), ..Vertex::default() }));
        }
        Ok(())
    }

    fn add_flag(&mut self, flag: &Flag) -> Result {
        let Atlas { charts, vertices, walls } = &mut *self.atlas;
        if !walls.ends_with(flag.walls) {
            walls.extend_from_slice(flag.walls);
        }
        let (first, rank, walls) =
            (vertices.len(), flag.chain.len() - 1, walls.len() - flag.walls.len()..walls.len());
        charts.push(VolumeChart::Flag {
            first,
            rank,
            jacobian: flag.jacobian,
            walls,
            inner_point: flag.inner_point,
        });
        vertices.extend(flag.chain.iter().chain(flag.columns).copied());
        Ok(())
    }

    fn add_curved(&mut self, patches: &Patches, near: Option<SourceFrame<'a>>) -> Result {
        let (shape, tangents) = (self.shape, Tangents::of(self.shape, patches)?);
        let star = tangents.star_point(None).ok();
        let on_set = match (near, star) {
            (Some(frame), Some(star)) => star_point_on_the_set(shape, patches, frame, &star, &tangents)?,
            _ => near.map(|frame| frame.origin),
        };
        self.center = on_set.or(star).unwrap_or(patches.rough.center);
        let near = near.map(|frame| SourceFrame { origin: on_set.unwrap_or(frame.origin), ..frame });
        (self.frame, self.ends_on_set) = (near.or(self.frame), on_set.is_some());
        let mut fan = scratch!(Fan);
        shape.cell.sweep_from(&self.center, &patches.rough.bounds, &mut fan);
        for (patch, own) in patches.all().iter().enumerate() {
            self.atlas.charts.extend((0..own.panels.len()).map(|panel| VolumeChart::Cone { patch, panel }));
        }
        self.add_fan(shape.cell.into(), &fan, near)
    }
}
