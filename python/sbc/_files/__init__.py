"""Reads a mesh file by its ending, and says in one line why it cannot."""

import os
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from .._errors import Error, FileError
from .._mesh import Mesh
from .abaqus import read_abaqus
from .cells import by_corners, top_cells
from .gmsh import read_gmsh
from .grid import Grid, vertex_places
from .meshing import mesh_of
from .obj import read_obj
from .off import read_off
from .ply import read_ply
from .stl import read_stl
from .text import Unreadable, decoded, line_of
from .through_meshio import read_any
from .vtk_legacy import read_vtk_legacy
from .vtk_xml import read_parallel_vtk_xml, read_vtk_xml

_READERS = {
    ".inp": read_abaqus,
    ".msh": read_gmsh,
    ".obj": read_obj,
    ".off": read_off,
    ".ply": read_ply,
    ".pvtp": read_parallel_vtk_xml,
    ".pvtu": read_parallel_vtk_xml,
    ".stl": read_stl,
    ".vtk": read_vtk_legacy,
    ".vtp": read_vtk_xml,
    ".vtu": read_vtk_xml,
}


class Contents(NamedTuple):
    """A file's elements of the highest dimension, and how many others it has."""

    path: Path
    dim: int
    grid: Grid
    n_left_out: int

    def mesh(self, threads: int, skip_bad: bool) -> Mesh:
        try:
            return mesh_of(self.dim, self.grid, threads, skip_bad)
        except Unreadable as error:
            raise FileError(f"{self.path}: {error}") from None
        except Error as error:
            raise type(error)(f"{self.path}: {error}") from None


def _reason(path: Path, error: Exception) -> str:
    if isinstance(error, OSError) and error.strerror:
        return error.strerror if error.filename == str(path) else f"{error.filename}: {error.strerror}"
    if not isinstance(error, Unreadable):
        return f"it is damaged, or not in the format that its name says ({type(error).__name__}: {error})"
    with suppress(Unreadable):
        if error.word and (line := line_of(error.word, decoded(path.read_bytes()))):
            return f"line {line}: {error}"
    return str(error)


def _contents(path: Path) -> Contents:
    with path.open("rb") as file:
        if not file.read(1):
            raise Unreadable("it is empty")
    elements = _READERS.get(path.suffix.lower(), read_any)(path)
    dim, cells = top_cells(elements)
    vertices = cells.nodes[vertex_places(cells)]
    if ((vertices < 0) | (vertices >= len(cells.points))).any():
        raise Unreadable(f"a cell names a vertex that is not among its {len(cells.points)}")
    return Contents(path, dim, by_corners(cells), len(elements.types) - len(cells.types))


def read_contents(path: Path) -> Contents:
    try:
        return _contents(path)
    except (ImportError, MemoryError, Warning):
        raise
    except Exception as error:  # on a damaged file, meshio may fail in any way
        raise FileError(f"{path}: {' '.join(_reason(path, error).split())}") from error


def read_mesh(path: str | os.PathLike[str], *, threads: int = 1, skip_bad: bool = False) -> Mesh:
    """The mesh in a file of VTK, Gmsh, Abaqus, STL, OBJ, PLY or OFF, or of another format that meshio knows.

    The cells are the file's elements of the highest dimension, in its order. Polygons in one plane are a 2D mesh, whose
    `frame` is that plane unless it is z = 0. A closed surface is one cell, and any other is a `GeometryError`.
    Curved elements are read by their corners, with a `MeshWarning`. A file that cannot be read is a `FileError`.
    """
    return read_contents(Path(path)).mesh(threads, skip_bad)
