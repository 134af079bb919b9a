"""Reads a file, or a tidied copy of one, with meshio."""

import codecs
import io
import re
import threading
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from .._errors import ArgumentError, warn_of_mesh
from .._shapes import shape_of
from .grid import LINE, POLYGON, Grid, make_grid
from .text import Unreadable, decoded, not_a_number

# The families of meshio's cell types that are no standard element.
_OTHER_TYPES = {"vertex": LINE, "line": LINE, "curve": LINE, "polygon": POLYGON}
# Two threads that redirect the process's streams at once would each put the other's back.
_redirecting = threading.Lock()


def _meshio() -> Any:
    try:
        import meshio
    except ImportError:
        raise ImportError("this kind of file is read by meshio: pip install 'sbc-cubature[files]'") from None
    # meshio 5.3 reads these two types, and then fails to look up their dimension.
    getattr(getattr(meshio, "_mesh", None), "topological_dimension", {}).update(wedge15=3, pyramid13=3)
    return meshio


def _vtk_type(name: str) -> int:
    """An element of higher order has the type of its corners, and more nodes than those."""
    family = re.sub(r"^vtk_[a-z]+_|\d+$", "", name.lower())
    try:
        return _OTHER_TYPES.get(family) or shape_of(family).number
    except ArgumentError:
        raise Unreadable(f"cells of the type {name} are not supported in this format") from None


def _read(path: Path, file_format: str | None = None) -> Grid:
    meshio, printed = _meshio(), io.StringIO()
    try:
        # meshio prints its complaints, and then exits.
        with _redirecting, redirect_stdout(printed), redirect_stderr(printed), np.errstate(over="ignore"):
            mesh = meshio.read(path, file_format)
    except SystemExit:
        reason = printed.getvalue().partition("Error:")[0].strip()
        raise Unreadable(
            f"it is damaged, or not in the format that its name says{f': {reason}' * bool(reason)}"
        ) from None
    except meshio.ReadError:
        raise Unreadable(f"no known format has the ending {path.suffix!r}") from None
    except ValueError as error:
        word = re.search(r"(to float|base 10): '(.*)'", str(error))
        raise not_a_number(word[2], float if word[1] == "to float" else int) if word else error from None
    if re.search("skip|cannot handle|not closed", said := " ".join(printed.getvalue().split()), re.IGNORECASE):
        warn_of_mesh(f"meshio: {said}")
    blocks = [block for block in mesh.cells if len(block)]
    if not blocks:
        raise Unreadable("it holds no cells")
    counts = [len(block) for block in blocks]
    types = np.repeat([_vtk_type(block.type) for block in blocks], counts)
    lengths = np.repeat([block.data.shape[1] for block in blocks], counts)
    return make_grid(mesh.points, types, lengths, np.concatenate([block.data.ravel() for block in blocks]))


def read_copy(content: bytes, file_format: str | None = None, name: str = "mesh") -> Grid:
    with TemporaryDirectory() as folder:
        path = Path(folder, name)
        path.write_bytes(content)
        return _read(path, file_format)


def read_any(path: Path) -> Grid:
    """A file is first read where it lies, since it may name others, or be binary and only seem to have a mark."""
    try:
        return _read(path)
    except (Unreadable, UnicodeError):
        data = path.read_bytes()
        if not data.startswith((codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            raise
    return read_copy(decoded(data).encode("ascii", "replace"), name=path.name)
