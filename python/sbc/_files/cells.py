"""Finds the cells among a file's elements: those of the highest dimension, each as its corners or faces."""

import numpy as np

from .._arrays import Lists, integers, lists, offsets_of
from .._errors import warn_of_mesh
from .._shapes import BY_NUMBER, shape_of
from .grid import POLYGON, POLYHEDRON, QUADRATIC_POLYGON, STRIP, Grid, faces_of, from_rows
from .text import Unreadable

# VTK's points and curves.
_BELOW_2D = (0, 1, 2, 3, 4, 21, 35, 68, 75)
# VTK's types that start with the corners of a standard element.
_ELEMENTS = {
    "triangle": (5, 22, 34, 69, 76),
    "quadrilateral": (8, 9, 23, 28, 30, 70, 77),
    "tetrahedron": (10, 24, 71, 78),
    "hexahedron": (11, 12, 25, 29, 33, 72, 79),
    "wedge": (13, 26, 31, 32, 73, 80),
    "pyramid": (14, 27, 37, 74, 81),
}
_SHAPES = {kind: shape_of(name) for name, kinds in _ELEMENTS.items() for kind in kinds}
# Pixels and voxels list their corners row by row.
_CORNER_ORDERS = {8: [0, 1, 3, 2], 11: [0, 1, 3, 2, 4, 5, 7, 6]}
# By type, the corners of a prism's base.
_PRISMS = {15: 5, 16: 6}
_DIMS = {
    **dict.fromkeys(_BELOW_2D, 1),
    **dict.fromkeys((STRIP, POLYGON, QUADRATIC_POLYGON), 2),
    **dict.fromkeys((*_PRISMS, POLYHEDRON), 3),
    **{kind: shape.dim for kind, shape in _SHAPES.items()},
}


def top_cells(grid: Grid) -> tuple[int, Grid]:
    """The highest dimension, and its elements. The others are boundaries, or beams and shells beside solids."""
    kinds = np.unique(grid.types).tolist()
    if unknown := [kind for kind in kinds if kind not in _DIMS]:
        raise Unreadable(f"cells of VTK's type {unknown[0]} are not supported")
    dim = max((_DIMS[kind] for kind in kinds), default=0)
    if dim < 2:
        raise Unreadable("it holds no polygons or polyhedra")
    return dim, grid.chosen(np.isin(grid.types, [kind for kind in kinds if _DIMS[kind] == dim]))


def _without_strips(grid: Grid) -> Grid:
    rows = []
    for cell, kind in enumerate(grid.types):
        row = grid.nodes_of(cell)
        rows += [row[k : k + 3] for k in range(len(row) - 2)] if kind == STRIP else [row]
    return from_rows(grid.points, POLYGON, rows)


def by_corners(grid: Grid) -> Grid:
    """What remains is standard elements, polygons, prisms and polyhedra."""
    lengths = np.diff(grid.offsets)
    types, nodes, corners = grid.types.copy(), grid.nodes.copy(), lengths.copy()
    corners[types == QUADRATIC_POLYGON] //= 2
    for kind in _SHAPES.keys() & set(np.unique(types).tolist()):
        cells, shape = grid.types == kind, _SHAPES[kind]
        if lengths[cells].min() < shape.n_corners:
            raise Unreadable(f"cell {np.argmax(cells & (lengths < shape.n_corners))} has too few nodes for its type")
        types[cells], corners[cells] = shape.number, shape.n_corners
        if order := _CORNER_ORDERS.get(kind):
            starts = grid.offsets[:-1][cells, None]
            nodes[starts + np.arange(len(order))] = nodes[starts + order]
    if n_curved := np.count_nonzero(corners < lengths):
        warn_of_mesh(
            f"elements of higher order ({n_curved}) were read by their corners, so curved sides became straight"
        )
    grid = Grid(grid.points, types, grid.offsets, nodes).chosen(np.ones(len(types), bool), corners)
    return _without_strips(grid) if STRIP in types else grid


def _sides(kind: int, nodes: list[int]) -> list[list[int]]:
    if kind in BY_NUMBER:
        return [[nodes[corner] for corner in side] for side in BY_NUMBER[kind].sides]
    n = _PRISMS[kind]
    if len(nodes) != 2 * n:
        raise Unreadable(f"a prism has {len(nodes)} nodes, and not {2 * n}")
    base, top = nodes[:n], nodes[n:]
    return [base, top, *([base[k - 1], base[k], top[k], top[k - 1]] for k in range(n))]


def faces_and_cells(grid: Grid) -> tuple[Lists, Lists]:
    """Solids as polyhedra. A face that two of them share is listed once, as the first has it."""
    faces: list[list[int]] = []
    places: dict[tuple[int, ...], int] = {}
    shells, lengths = [], []
    for cell, kind in enumerate(grid.types.tolist()):
        nodes = grid.nodes_of(cell)
        row = nodes.tolist()
        sides = [row[face] for face in faces_of(nodes)] if kind == POLYHEDRON else _sides(kind, row)
        for side in sides:
            first = side.index(min(side)) if side else 0
            loop = side[first + 1 :] + side[:first]
            shells.append(places.setdefault((*side[first : first + 1], *min(loop, loop[::-1])), len(faces)))
            if shells[-1] == len(faces):
                faces.append(side)
        lengths.append(len(sides))
    return lists("faces", faces), lists("cells", integers("cells", shells), offsets_of(lengths))
