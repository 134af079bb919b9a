"""VTK's legacy files, of which meshio reads neither polyhedra nor polygonal data."""

import re
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .grid import LINE, POLYGON, STRIP, Grid, Numbers, make_grid
from .text import Unreadable, decoded, narrowed, numbers
from .through_meshio import read_copy

_POLY_DATA = {"VERTICES": LINE, "LINES": LINE, "POLYGONS": POLYGON, "TRIANGLE_STRIPS": STRIP}
_KEYWORDS = "|".join([*_POLY_DATA, "POINTS", "CELLS", "CELL_TYPES", "POINT_DATA", "CELL_DATA"]).encode()
_SECTION = re.compile(rb"\b(%s)[ \t]+(\d+)(?:[ \t]+(\w+))?[ \t]*\r?\n?" % _KEYWORDS, re.IGNORECASE)
_SUBSECTION = re.compile(rb"\s*(?:OFFSETS|CONNECTIVITY)[ \t]+(\w+)[ \t]*\r?\n?", re.IGNORECASE)
# Text ends where a line starts with a word that is no number.
_END_OF_TEXT = re.compile(rb"^[ \t]*(?!nan|inf)[a-z]|\Z", re.IGNORECASE | re.MULTILINE)
_HEAD = re.compile(rb"\s*# *vtk.*?[\r\n]\s*(ASCII|BINARY)\s+DATASET\s+(\w+)", re.IGNORECASE | re.DOTALL)
_TYPES = {"float": "f4", "double": "f8", "short": "i2", "int": "i4", "long": "i8", "vtkidtype": "i4"}


class _Cursor:
    def __init__(self, data: bytes, at: int, is_text: bool) -> None:
        self._data, self._at, self._is_text = data, at, is_text

    def find(self, pattern: re.Pattern[bytes], at_once: bool = False) -> list[str]:
        """Steps past the pattern, and gives its groups, or none."""
        found = (pattern.match if at_once else pattern.search)(self._data, self._at)
        self._at = found.end() if found else self._at
        return [each.decode() for each in found.groups(b"")] if found else []

    def array(self, section: str, count: int, type_name: str, kind: type = int) -> NDArray[Any]:
        start = self._at
        if self._is_text:
            self._at = next(_END_OF_TEXT.finditer(self._data, start)).start()
            array = numbers(self._data[start : self._at].decode().split(), kind)
        else:
            name = type_name.lower()
            dtype = np.dtype(_TYPES.get(name, name.removeprefix("vtktype"))).newbyteorder(">")
            self._at += count * dtype.itemsize
            array = np.frombuffer(self._data, dtype, min(count, (len(self._data) - start) // dtype.itemsize), start)
        if len(array) != count:
            raise Unreadable(f"its section {section} should hold {count} numbers, but holds {len(array)}")
        return array.astype(kind)


def _lists(cursor: _Cursor, section: str, count: int, size: int) -> tuple[Numbers, Numbers]:
    """The lengths and the nodes of a section's cells. Before version 5, each length stands before its nodes."""
    if offsets_type := cursor.find(_SUBSECTION, at_once=True):
        lengths = np.diff(cursor.array(section, count, offsets_type[0]))
        return lengths, cursor.array(section, size, cursor.find(_SUBSECTION)[0])
    stream = cursor.array(section, size, "int")
    items, starts, at = stream.tolist(), [], 0
    while at < size and items[at] >= 0:
        starts.append(at)
        at += 1 + items[at]
    if at != size or len(starts) != count:
        raise Unreadable(f"its section {section} does not hold {count} whole cells")
    return stream[starts], np.delete(stream, starts)


def read_vtk_legacy(path: Path) -> Grid:
    data = narrowed(path.read_bytes())
    head = _HEAD.match(data)
    if not head or head[1].upper() == b"ASCII":
        data = decoded(data).encode("ascii", "replace")
        head = _HEAD.match(data)
    if not head:
        raise Unreadable("it does not start as a VTK file does: '# vtk', a title, ASCII or BINARY, and DATASET")
    if head[2].upper() not in (b"UNSTRUCTURED_GRID", b"POLYDATA"):
        # Structured grids are alike in all versions, and meshio reads them only in the older.
        return read_copy(b"# vtk DataFile Version 4.2\n\n" + data[head.start(1) :], "vtk")

    cursor = _Cursor(data, head.end(), head[1].upper() == b"ASCII")
    points, types, lengths, nodes = np.empty((0, 3)), [], [], []
    while (found := cursor.find(_SECTION)) and not found[0].upper().endswith("_DATA"):
        section, count = found[0].upper(), int(found[1])
        if section == "POINTS":
            points = cursor.array(section, 3 * count, found[2], float).reshape(-1, 3)
        elif section == "CELL_TYPES":
            types.append(cursor.array(section, count, "int"))
        else:
            sizes, listed = _lists(cursor, section, count, int(found[2]))
            lengths.append(sizes)
            nodes.append(listed)
            types += [np.full(len(sizes), _POLY_DATA[section])] if section in _POLY_DATA else []
    if not types or not nodes:
        raise Unreadable("it holds no cells")
    return make_grid(points, np.concatenate(types), np.concatenate(lengths), np.concatenate(nodes))
