"""What every format is read into: points, and cells of VTK's types."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._arrays import Floats, offsets_of
from .text import Unreadable

Numbers = NDArray[np.int64]

# VTK's types that are no standard element.
LINE, STRIP, POLYGON, QUADRATIC_POLYGON, POLYHEDRON = 3, 6, 7, 36, 42


class Grid(NamedTuple):
    """A polyhedron's nodes are its number of faces and then, for each face, its number of vertices and those."""

    points: Floats
    types: Numbers
    offsets: Numbers
    nodes: Numbers

    def nodes_of(self, cell: int) -> Numbers:
        return self.nodes[self.offsets[cell] : self.offsets[cell + 1]]

    def chosen(self, cells: NDArray[np.bool_], lengths: Numbers | None = None) -> "Grid":
        """Some of the cells, or the first `lengths` nodes of each of them."""
        kept = (np.diff(self.offsets) if lengths is None else lengths)[cells]
        offsets = offsets_of(kept)
        places = np.arange(offsets[-1]) + np.repeat(self.offsets[:-1][cells] - offsets[:-1], kept)
        return Grid(self.points, self.types[cells], offsets, self.nodes[places])


def make_grid(points: ArrayLike, types: ArrayLike, lengths: ArrayLike, nodes: ArrayLike) -> Grid:
    """Points may have two coordinates, and one type may stand for all."""
    x, sizes, listed = np.asarray(points, float), np.asarray(lengths, np.int64), np.asarray(nodes, np.int64).ravel()
    if x.ndim != 2 or not 1 <= x.shape[1] <= 3:
        raise Unreadable("it holds no points with two or three coordinates")
    if sizes.min(initial=0) < 0 or sizes.sum() != len(listed) or np.shape(types) not in ((), sizes.shape):
        raise Unreadable("the lengths of its lists of cells do not agree")
    xyz = np.pad(x, ((0, 0), (0, 3 - x.shape[1])))
    return Grid(xyz, np.broadcast_to(types, sizes.shape).astype(np.int64), offsets_of(sizes), listed)


def from_rows(points: ArrayLike, types: ArrayLike, rows: Sequence[Any]) -> Grid:
    return make_grid(points, types, [len(row) for row in rows], np.concatenate([np.empty(0, np.int64), *rows]))


def faces_of(stream: Numbers) -> list[slice]:
    """Where the vertices of each face are among a polyhedron's nodes."""
    items, faces, at = stream.tolist(), [], 1
    while at < len(items) and items[at] >= 0:
        faces.append(slice(at + 1, at + 1 + items[at]))
        at += 1 + items[at]
    if at != len(items) or items[0] != len(faces):
        raise Unreadable("a polyhedron's list of faces is broken")
    return faces


def vertex_places(grid: Grid) -> NDArray[np.bool_]:
    """Which nodes are vertex numbers, and not a polyhedron's counts."""
    places = np.ones(len(grid.nodes), bool)
    for cell in np.flatnonzero(grid.types == POLYHEDRON).tolist():
        places[grid.offsets[cell] + np.array([0, *(face.start - 1 for face in faces_of(grid.nodes_of(cell)))])] = False
    return places


def joined(grids: Sequence[Grid]) -> Grid:
    """Each piece has points of its own."""
    if len(grids) == 1:
        return grids[0]
    if not grids:
        raise Unreadable("it holds no cells")
    nodes, first = [], 0
    for grid in grids:
        places = vertex_places(grid)
        if not ((grid.nodes[places] >= 0) & (grid.nodes[places] < len(grid.points))).all():
            raise Unreadable("a cell names a point that its piece does not have")
        nodes.append(grid.nodes + first * places)
        first += len(grid.points)
    points, types, lengths = zip(*((each.points, each.types, np.diff(each.offsets)) for each in grids), strict=True)
    return make_grid(np.concatenate(points), np.concatenate(types), np.concatenate(lengths), np.concatenate(nodes))
