"""STL files. meshio refuses padded binary ones, and text whose normals are NaN in an unusual spelling."""

import re
from pathlib import Path

import numpy as np

from .._arrays import Floats
from .grid import POLYGON, Grid, make_grid
from .text import Unreadable, decoded, narrowed, numbers, records

# A binary file has a title and a count, and then a record for each triangle.
_TITLE_BYTES, _HEAD_BYTES = 80, 84
_RECORD = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("colour", "<u2")])


def _corners_in_text(text: str) -> Floats:
    corners = [words[1:] for _, words in records(text) if words[0] == "vertex"]
    n_facets = len(re.findall(r"^\s*facet\b", text, re.MULTILINE))
    if len(corners) != 3 * n_facets or any(len(corner) != 3 for corner in corners):
        raise Unreadable("each facet must have three lines of the form 'vertex x y z'")
    return numbers([word for corner in corners for word in corner])


def _corners(data: bytes) -> Floats:
    count = int.from_bytes(data[_TITLE_BYTES:_HEAD_BYTES], "little")
    size = _HEAD_BYTES + _RECORD.itemsize * count
    # A binary file's title may start with "solid" too.
    if size != len(data) and re.search(rb"\bouter\s+loop\b", narrowed(data), re.IGNORECASE):
        return _corners_in_text(decoded(data).lower())
    # Some writers pad the file, but by less than a triangle.
    if not size <= len(data) < size + _RECORD.itemsize:
        raise Unreadable(f"it has no facets in text, and {len(data)} bytes where its binary header asks for {size}")
    return np.frombuffer(data, _RECORD, count, _HEAD_BYTES)["corners"].astype(float)


def read_stl(path: Path) -> Grid:
    """Equal corners are one vertex, and the vertices are numbered as they first appear."""
    corners = _corners(path.read_bytes()).reshape(-1, 3)
    _, firsts, which = np.unique(corners, axis=0, return_index=True, return_inverse=True)
    kept = np.sort(firsts)
    return make_grid(corners[kept], POLYGON, np.full(len(corners) // 3, 3), np.searchsorted(kept, firsts)[which])
