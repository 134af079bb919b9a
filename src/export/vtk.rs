//! A rule and its region's boundary as a VTK unstructured grid.

use std::fmt::Debug;
use std::io::{self, Write};
use std::iter::repeat_n;
use std::path::Path;

use super::whole_file;
use crate::host::error::{Result, ensure, fail};
use crate::host::list::List;
use crate::index::loops::Loops;
use crate::math::vector::fit;
use crate::region::Shape;
use crate::rule::Arrays;

const VTK_VERTEX: u8 = 1;
const VTK_LINE: u8 = 3;
const VTK_POLYGON: u8 = 7;

pub fn write(rule: &Arrays, shape: Option<Shape>, path: &Path) -> Result {
    let dim = rule.dim;
    ensure!(dim > 0, Argument, "the rule is unset: it was never built, or its last build failed");
    ensure!(dim <= 3, Unsupported, "VTK shows up to 3 dimensions, but the rule has {dim}");
    let own = shape.map_or(dim, Shape::dim);
    ensure!(own == dim, Argument, "the rule has dimension {dim}, but the region has dimension {own}");
    let (mut vertices, mut facets) = (List::new(), Loops::default());
    shape.map(|shape| shape.tessellate(&mut vertices, &mut facets)).transpose()?;
    if let Err(error) = whole_file::write(path, |out| write_grid(rule, &vertices, &facets, out)) {
        fail!(Io, "cannot write \"{}\": {error}", path.display());
    }
    Ok(())
}

/// The rule's points come first, each a cell of its own; then the boundary's vertices and facets.
fn write_grid(rule: &Arrays, vertices: &[f64], facets: &Loops, out: &mut dyn Write) -> io::Result<()> {
    let (dim, n) = (rule.dim, rule.weights.len());
    let (n_vertices, n_facets) = (vertices.len() / dim, facets.faces.len());
    let in_space = |values: &[f64]| fit::<3>(values);
    writeln!(out, "<?xml version=\"1.0\"?>")?;
    writeln!(out, "<VTKFile type=\"UnstructuredGrid\" version=\"0.1\" byte_order=\"LittleEndian\">")?;
    writeln!(out, "<UnstructuredGrid>")?;
    writeln!(out, "<Piece NumberOfPoints=\"{}\" NumberOfCells=\"{}\">", n + n_vertices, n + n_facets)?;

    writeln!(out, "<PointData Scalars=\"weight\">")?;
    array(out, "Float64", "weight", 1, rule.weights.iter().chain(repeat_n(&0.0, n_vertices)))?;
    let parts = rule
        .offsets
        .windows(2)
        .zip(0..)
        .flat_map(|(pair, part)| repeat_n(part, (pair[1] - pair[0]) as usize));
    array(out, "Int32", "part", 1, parts.chain(repeat_n(-1, n_vertices)))?;
    if let Some(normals) = rule.normals {
        array(
            out,
            "Float64",
            "normal",
            3,
            normals.chunks(dim).flat_map(in_space).chain(repeat_n(0.0, 3 * n_vertices)),
        )?;
    }
    writeln!(out, "</PointData>\n<CellData>")?;
    let parts = facets.faces.iter().map(|facet| i64::from(facet.part));
    array(out, "Int32", "boundary_part", 1, repeat_n(-1, n).chain(parts))?;

    writeln!(out, "</CellData>\n<Points>")?;
    let points = rule.coords.chunks(dim).chain(vertices.chunks(dim));
    array(out, "Float64", "points", 3, points.flat_map(in_space))?;
    writeln!(out, "</Points>\n<Cells>")?;
    array(
        out,
        "Int64",
        "connectivity",
        1,
        (0..n).chain(facets.corners.iter().map(|&corner| n + corner as usize)),
    )?;
    array(
        out,
        "Int64",
        "offsets",
        1,
        (1..=n).chain(facets.faces.iter().map(|facet| n + facet.end as usize)),
    )?;
    let facet_type = [VTK_VERTEX, VTK_LINE, VTK_POLYGON][dim - 1];
    array(out, "UInt8", "types", 1, repeat_n(VTK_VERTEX, n).chain(repeat_n(facet_type, n_facets)))?;
    writeln!(out, "</Cells>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>")
}

/// `Debug` prints a double with the fewest digits that read back exactly.
fn array(
    out: &mut dyn Write,
    kind: &str,
    name: &str,
    width: usize,
    values: impl Iterator<Item = impl Debug>,
) -> io::Result<()> {
    writeln!(
        out,
        "<DataArray type=\"{kind}\" Name=\"{name}\" NumberOfComponents=\"{width}\" format=\"ascii\">"
    )?;
    for (k, value) in values.enumerate() {
        write!(out, "{value:?}{}", if (k + 1) % width == 0 { '\n' } else { ' ' })?;
    }
    writeln!(out, "</DataArray>")
}
