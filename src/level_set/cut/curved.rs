//! Cuts a cell by level sets that are not linear, in a frame of its own.

use super::budget::CutBudget;
use super::facet::Accuracy;
use super::flat::{double_area, normal_of};
use super::orders::Judge;
use super::parts::{Destination, Parts, six_volumes};
use super::pieces::{Cutter, Step};
use super::probes::ChebyshevProbes;
use super::samples::TileSamples;
use super::sheet::cut_polygon;
use super::sides::KnownSides;
use super::solid::Solid;
use crate::cut::pieces::{Piece, for_each_convex_piece};
use crate::host::error::Result;
use crate::host::list::List;
use crate::host::scratch::{scratch, scratch_list};
use crate::index::loops::{Loops, TETRAHEDRON};
use crate::index::sort::CompactSort;
use crate::level_set::field::Field;
use crate::level_set::frame::Frame;
use crate::level_set::model::{Hull, Sign};
use crate::level_set::quadric::Chart;
use crate::math::vector::{Xyz, add, dot, fit, norm, pseudo_angle, sub, unit, vector};
use crate::reference::gauss;
use crate::region::Cell;

/// A star with up to this many sectors is cut sector by sector, which is quicker than finding convex pieces.
const FEW_SECTORS: usize = 48;

const PLANE: Chart<2> = Chart { origin: [0.0; 3], axes: [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0]] };

/// The tolerance is relative to the `whole`, of which the cell may be a part. Returns the part that the cell lies in,
/// if that is one and has not been given its points.
pub fn cut_cell(
    cell: &Cell,
    whole: &Cell,
    fields: &[Field],
    sides: KnownSides,
    goal: Accuracy,
    parts: &mut Parts,
) -> Result<Option<u8>> {
    let (dim, frame, mut vertices) = (cell.dim, fields[0].frame, scratch_list!(Xyz));
    fill_vertices(whole.into(), &frame, &mut vertices);
    let determinant: f64 = frame.scales[..dim].iter().product();
    let diameter = if whole.is_box { 2.0 * norm(fit::<3>(&frame.scales[..dim])) } else { whole.diameter() };
    let metric = vector(|axis| determinant / frame.scales[axis] / diameter.powi(dim as i32 - 1));
    let budget = CutBudget::new(goal.tolerance, whole.measure() / determinant, goal.degree, frame, dim);
    let [x, y, z] = Chart::SPACE.axes;
    let probes = ChebyshevProbes::new(&vertices, [x, y, z, thinnest(whole, &vertices)], goal.degree, metric);
    if !std::ptr::eq(cell, whole) {
        fill_vertices(cell.into(), &frame, &mut vertices);
    }
    let judge = Judge::new(fields, goal.degree, probes, budget);
    match dim {
        2 => cut_polygons(judge, cell, &vertices, sides, parts),
        _ => cut_polyhedron(Cutter { judge, parts }, cell, &vertices, sides),
    }
}

fn fill_vertices(piece: Piece, frame: &Frame, vertices: &mut List<Xyz>) {
    let moved = Frame { origin: sub(frame.origin, fit(&piece.origin)), ..*frame };
    vertices.refill(piece.cell.coords.chunks_exact(piece.cell.dim).map(|x| moved.local(fit(x))));
}

/// The normal of the largest facet, across which a cell tends to be thinnest. A box has its axes, and so a diagonal.
fn thinnest(cell: &Cell, vertices: &[Xyz]) -> Xyz {
    let mut points = scratch_list!(Xyz);
    let normals = cell.facets.iter().filter(|_| !cell.is_box).map(|(_, corners)| {
        points.refill(corners.iter().map(|&corner| vertices[corner as usize]));
        normal_of(cell.dim, &points)
    });
    normals.reduce(|a, b| if dot(b, b) > dot(a, a) { b } else { a }).map_or([1.0; 3], unit)
}

fn is_convex(cell: &Cell) -> bool {
    cell.is_known_convex || cell.is_convex()
}

/// Visits the corners of each sector, in the frame, positively oriented.
fn for_each_sector(
    cell: &Cell,
    frame: &Frame,
    vertices: &[Xyz],
    visit: &mut dyn FnMut(&[Xyz]) -> Result,
) -> Result {
    let mut simplex = [frame.local(fit(&cell.fan.apex)); 4];
    cell.fan.corners.chunks(cell.dim).try_for_each(|corners| {
        simplex[1..].iter_mut().zip(corners).for_each(|(to, &corner)| *to = vertices[corner as usize]);
        // A fan that was turned over keeps the order of its corners.
        let turn = if cell.dim == 2 { double_area(&simplex[..3])[2] } else { six_volumes(simplex) };
        if turn < 0.0 {
            simplex.swap(1, 2);
        }
        visit(&simplex[..=cell.dim])
    })
}

fn cut_polyhedron(
    mut cutter: Cutter,
    cell: &Cell,
    vertices: &[Xyz],
    sides: KnownSides,
) -> Result<Option<u8>> {
    let (solid, frame) = (Solid { vertices, facets: &cell.facets }, cutter.judge.fields[0].frame);
    let is_convex = is_convex(cell);
    match cutter.try_whole(solid, sides, is_convex.then_some(0))? {
        Step::Whole(part) => return Ok(Some(part)),
        step @ Step::Divide(..) if is_convex => return cutter.follow(step, solid, 0),
        Step::Divide(..) if cell.fan.is_star && cell.fan.jacobians.len() <= FEW_SECTORS => {
            let mut facets = scratch!(Loops);
            facets.clear();
            TETRAHEDRON.into_iter().for_each(|corners| facets.push(corners, 0, true));
            for_each_sector(cell, &frame, vertices, &mut |vertices| {
                cutter.cut(Solid { vertices, facets: &facets }, sides)
            })?;
        }
        Step::Divide(..) => {
            let mut own = scratch_list!(Xyz);
            for_each_convex_piece(cell, &mut |piece| {
                fill_vertices(piece, &frame, &mut own);
                cutter.cut(Solid { vertices: &own, facets: &piece.cell.facets }, sides)
            })?;
        }
        Step::Done => {}
    }
    Ok(None)
}

fn cut_polygons(
    mut judge: Judge,
    cell: &Cell,
    vertices: &[Xyz],
    mut sides: KnownSides,
    parts: &mut Parts,
) -> Result<Option<u8>> {
    let (frame, radial, hull) =
        (judge.fields[0].frame, gauss::cached(judge.degree / 2 + 1, 0), Hull::around(vertices));
    for k in sides.each_open().filter(|&k| judge.fields[k].resolution >= 2.0) {
        let flat =
            Hull { center: fit(&hull.center), axes: [[1.0, 0.0], [0.0, 1.0]], radii: fit(&hull.radii) };
        let model = judge.fields[k].model(&PLANE, &flat)?;
        if let sign @ (Sign::Negative | Sign::NotNegative) =
            model.sign(&[0, 1, 2, 3].map(|n| model.corner(n)))
        {
            sides = sides.settled(k, sign == Sign::NotNegative);
        }
    }
    if sides.open == 0 {
        return Ok(Some(sides.above));
    }
    let (mut samples, mut own) = (scratch!(TileSamples), scratch_list!(Xyz));
    samples.clear();
    let mut cut = |corners: &[Xyz]| {
        cut_polygon(&mut judge, &PLANE, corners, sides, true, &mut samples)?;
        parts.take(&mut samples, radial, &frame, Destination::Volume)
    };
    if is_convex(cell) {
        fill_loop(vertices, &cell.facets, &mut own);
        cut(&own)?;
    } else if cell.fan.is_star {
        for_each_sector(cell, &frame, vertices, &mut cut)?;
    } else {
        let mut moved = scratch_list!(Xyz);
        for_each_convex_piece(cell, &mut |piece| {
            fill_vertices(piece, &frame, &mut moved);
            fill_loop(&moved, &piece.cell.facets, &mut own);
            cut(&own)
        })?;
    }
    Ok(None)
}

/// The corners of a convex polygon, anticlockwise, in whatever order its edges are listed.
fn fill_loop(vertices: &[Xyz], edges: &Loops, corners: &mut List<Xyz>) {
    corners.refill(edges.iter().map(|(_, ends)| vertices[ends[0] as usize]));
    let middle = corners.iter().copied().fold([0.0; 3], add).map(|sum| sum / corners.len() as f64);
    let angle = |x: &Xyz| pseudo_angle(fit(&sub(*x, middle)));
    corners.compact_sort_by(|a, b| angle(a).total_cmp(&angle(b)));
}
