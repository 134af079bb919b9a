"""From a file's cells to a mesh: of solids, of polygons in a plane, or of the one solid within a closed surface."""

from typing import Any

import numpy as np

from .._errors import GeometryError, warn_of_mesh
from .._mesh import Mesh
from .._shapes import BY_NUMBER
from .cells import faces_and_cells
from .grid import Grid
from .plane import Plane, fit


def _solids(grid: Grid, **settings: Any) -> Mesh:
    if np.isin(grid.types, list(BY_NUMBER)).all():
        return Mesh.elements(grid.points, grid.types, grid.nodes, offsets=grid.offsets, **settings)
    faces, cells = faces_and_cells(grid)
    return Mesh.polyhedra(
        grid.points, faces.items, cells.items, face_offsets=faces.offsets, cell_offsets=cells.offsets, **settings
    )


def _planar(grid: Grid, plane: Plane, **settings: Any) -> Mesh:
    if plane.gap:
        warn_of_mesh(f"vertices up to {plane.gap:.1e} of the mesh's size off its plane were projected onto it")
    mesh = Mesh.polygons(plane.project(grid.points), grid.nodes, offsets=grid.offsets, **settings)
    if plane.frame.normal[2] != 1 or plane.frame.origin.any():
        mesh._frame = plane.frame
    return mesh


def mesh_of(dim: int, grid: Grid, threads: int, skip_bad: bool) -> Mesh:
    if dim == 3:
        return _solids(grid, threads=threads, skip_bad=skip_bad)
    is_used = np.zeros(len(grid.points), bool)
    is_used[grid.nodes] = True
    plane = fit(grid.points[is_used])
    # Closure decides before near flatness does, so that a thin plate is not taken for a mesh.
    if plane is None or plane.gap:
        try:
            every_face = np.arange(len(grid.types))[None]
            return Mesh.polyhedra(grid.points, grid.nodes, every_face, face_offsets=grid.offsets, threads=threads)
        except GeometryError as error:
            if plane is None:
                reason = str(error).partition("cell 0: ")[2] or error
                raise GeometryError(f"its faces neither lie in one plane nor bound a solid: {reason}") from None
    return _planar(grid, plane, threads=threads, skip_bad=skip_bad)
