"""The standard elements, by name or by VTK's number."""

from typing import NamedTuple

from ._errors import ArgumentError
from ._header import CONSTANTS


class Shape(NamedTuple):
    number: int
    dim: int
    n_corners: int
    # Each edge or face, by its corners.
    sides: list[list[int]]


def _shape(name: str, dim: int, n_corners: int, sides: str) -> Shape:
    return Shape(CONSTANTS[name], dim, n_corners, [list(map(int, side)) for side in sides.split()])


_BY_NAME = {
    "triangle": _shape("TRIANGLE", 2, 3, "01 12 20"),
    "quadrilateral": _shape("QUADRILATERAL", 2, 4, "01 12 23 30"),
    "tetrahedron": _shape("TETRAHEDRON", 3, 4, "013 123 203 021"),
    "hexahedron": _shape("HEXAHEDRON", 3, 8, "0473 1265 0154 3762 0321 4567"),
    "wedge": _shape("WEDGE", 3, 6, "012 354 0341 1452 2530"),
    "pyramid": _shape("PYRAMID", 3, 5, "0321 014 124 234 304"),
}
BY_NUMBER = {shape.number: shape for shape in _BY_NAME.values()}
_MESHIO_NAMES = {"quad": _BY_NAME["quadrilateral"], "tetra": _BY_NAME["tetrahedron"]}


def shape_of(key: str | int) -> Shape:
    shape = (_BY_NAME.get(key) or _MESHIO_NAMES.get(key)) if isinstance(key, str) else BY_NUMBER.get(key)
    if not shape:
        raise ArgumentError(f"the shape must be one of {', '.join(_BY_NAME)}, or its number in VTK, not {key!r}")
    return shape
