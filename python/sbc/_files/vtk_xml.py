"""VTK's XML files. meshio keeps only the last piece, and refuses polyhedra among other cells or from VTK 9.4 on."""

import base64
import re
import zlib
from bisect import bisect_right
from pathlib import Path
from typing import Any, Literal
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import numpy as np
from numpy.typing import NDArray

from .grid import LINE, POLYGON, POLYHEDRON, STRIP, Grid, Numbers, from_rows, joined, make_grid
from .text import Unreadable, decoded, narrowed, numbers

# A polygonal data set's lists of cells, in the order in which VTK numbers them.
_POLY_DATA = {"Verts": LINE, "Lines": LINE, "Polys": POLYGON, "Strips": STRIP}
# In vtkGhostType, the bit of a cell that another piece owns.
_DUPLICATE_CELL = 1


def _from_base64(text: bytes) -> bytes:
    """An array's head and its data may be encoded apart, each with its padding."""
    return b"".join(base64.b64decode(run) for run in re.findall(rb"[^=]+=*", b"".join(text.split())))


class _File:
    """The tree of a file, and its arrays in any of their encodings."""

    def __init__(self, data: bytes) -> None:
        self._appended, self._is_raw = b"", False
        if start := re.search(rb"<AppendedData([^>]*)>\s*_", data):
            self._appended, self._is_raw = data[start.end() : data.rindex(b"</AppendedData")], b"raw" in start[1]
            data = data[: start.start()] + b"</VTKFile>"
        try:
            self.root = ElementTree.fromstring(re.sub(r"<\?xml[^>]*>", "", decoded(data), count=1))
        except ElementTree.ParseError as error:
            raise Unreadable(f"its XML is broken: {error}") from None
        self._order: Literal["<", ">"] = ">" if self.root.get("byte_order") == "BigEndian" else "<"
        offsets = {int(each.attrib["offset"]) for each in self.root.iter() if "offset" in each.attrib}
        self._ends = [*sorted(offsets), len(self._appended)]

    def _dtype(self, name: str) -> np.dtype[Any]:
        return np.dtype(name.lower()).newbyteorder(self._order)

    def _unpacked(self, data: bytes) -> bytes:
        word, compressor = self._dtype(self.root.get("header_type", "UInt32")), self.root.get("compressor")
        first = int(np.frombuffer(data, word, 1)[0])
        if not compressor:
            return data[word.itemsize :][:first]
        if compressor == "vtkLZMADataCompressor":
            from lzma import decompress  # which some builds of Python lack
        elif compressor != "vtkZLibDataCompressor":
            raise Unreadable(f"{compressor} is not supported: save the file with ZLib, LZMA or no compression")
        # The head is the number of blocks, two sizes before compression, and each block's size after.
        ends = np.cumsum([(3 + first) * word.itemsize, *np.frombuffer(data, word, 3 + first)[3:].tolist()])
        expand = zlib.decompress if compressor == "vtkZLibDataCompressor" else decompress
        return b"".join(expand(data[start:end]) for start, end in zip(ends, ends[1:], strict=False))

    def array(self, element: Element | None, kind: type = int) -> NDArray[Any]:
        if element is None:
            return np.empty(0, kind)
        # ParaView puts further elements inside an array's, before or after its text.
        text = " ".join([element.text or "", *(child.tail or "" for child in element)])
        form = element.get("format", "ascii").lower()
        if form == "ascii":
            return numbers(text.split(), kind)
        if form == "appended":
            start = int(element.attrib["offset"])
            data = self._appended[start : self._ends[bisect_right(self._ends, start, hi=len(self._ends) - 1)]]
            data = data if self._is_raw else _from_base64(data)
        else:
            data = _from_base64(text.encode())
        return np.frombuffer(self._unpacked(data), self._dtype(element.attrib["type"])).astype(kind)

    def named(self, piece: Element, group: str, name: str) -> Numbers:
        arrays = piece.iterfind(f"{group}/DataArray")
        return self.array(next((each for each in arrays if each.get("Name", "").lower() == name.lower()), None))


def _face_streams(file: _File, piece: Element, polyhedra: Numbers) -> list[Numbers]:
    if len(ends := file.named(piece, "Cells", "faceoffsets")):
        return np.split(file.named(piece, "Cells", "faces"), ends[polyhedra])[:-1]
    faces = np.split(file.named(piece, "Cells", "face_connectivity"), file.named(piece, "Cells", "face_offsets"))
    ends = file.named(piece, "Cells", "polyhedron_offsets")[polyhedra]
    shells = np.split(file.named(piece, "Cells", "polyhedron_to_faces"), ends)[:-1]
    counted = [np.append(len(face), face) for face in faces]
    return [np.concatenate([[len(shell)], *(counted[face] for face in shell)]) for shell in shells]


def _piece(file: _File, piece: Element) -> Grid:
    points = file.array(piece.find("Points/DataArray"), float).reshape(int(piece.attrib["NumberOfPoints"]), -1)
    groups = _POLY_DATA if piece.find("Cells") is None else {"Cells": 0}
    lengths = [np.diff(file.named(piece, group, "offsets"), prepend=0) for group in groups]
    nodes = np.concatenate([file.named(piece, group, "connectivity") for group in groups])
    types = np.repeat(list(groups.values()), [len(each) for each in lengths])
    if "Cells" in groups:
        types = file.named(piece, "Cells", "types")
    if len(types) != sum(int(piece.get(f"NumberOf{group}", 0)) for group in groups):
        raise Unreadable("a piece has not as many cells as it says")
    grid = make_grid(points, types, np.concatenate(lengths), nodes)
    if len(polyhedra := np.flatnonzero(types == POLYHEDRON)):
        rows = np.split(grid.nodes, grid.offsets[1:-1])
        for cell, stream in zip(polyhedra, _face_streams(file, piece, polyhedra), strict=True):
            rows[cell] = stream
        grid = from_rows(points, types, rows)
    ghosts = file.named(piece, "CellData", "vtkGhostType")
    return grid.chosen(ghosts & _DUPLICATE_CELL == 0) if len(ghosts) else grid


def _pieces(path: Path) -> list[Grid]:
    file = _File(narrowed(path.read_bytes()))
    if (kind := file.root.get("type")) not in ("UnstructuredGrid", "PolyData"):
        raise Unreadable(f"it holds {kind or 'no VTK data'}, where an UnstructuredGrid or PolyData is expected")
    return [_piece(file, each) for each in file.root.iter("Piece") if int(each.attrib["NumberOfPoints"])]


def read_vtk_xml(path: Path) -> Grid:
    return joined(_pieces(path))


def read_parallel_vtk_xml(path: Path) -> Grid:
    sources = [each.attrib["Source"] for each in _File(path.read_bytes()).root.iter("Piece")]
    return joined([grid for source in sources for grid in _pieces(path.parent / source)])
