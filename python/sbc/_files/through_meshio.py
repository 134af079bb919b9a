"""Reads files with meshio, from a tidied copy where it would refuse or misread them as they are."""

import io
import re
import warnings
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from .._errors import MeshWarning
from .._shapes import shape_of
from .grid import LINE, POLYGON, Grid, make_grid
from .text import Unreadable, decoded, narrowed, not_a_number, numbers, records, with_plain_exponents

# A binary STL file has a title and a count, and then a record for each triangle.
_STL_TITLE, _STL_HEAD, _STL_RECORD = 80, 84, 50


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
    other = {"vertex": LINE, "line": LINE, "curve": LINE, "polygon": POLYGON}.get(family)
    if not other and family not in (
        "triangle",
        "quad",
        "quadrilateral",
        "tetra",
        "tetrahedron",
        "hexahedron",
        "wedge",
        "pyramid",
    ):
        raise Unreadable(f"cells of the type {name} are not supported in this format")
    return other or shape_of(family).number


def read_any(path: Path, file_format: str | None = None) -> Grid:
    meshio, printed = _meshio(), io.StringIO()
    try:
        # meshio prints its complaints, and then exits.
        with redirect_stdout(printed), redirect_stderr(printed), np.errstate(over="ignore"):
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
        warnings.warn(f"meshio: {said}", MeshWarning, stacklevel=2)
    blocks = [block for block in mesh.cells if len(block)]
    if not blocks:
        raise Unreadable("it holds no cells")
    counts = [len(block) for block in blocks]
    types = np.repeat([_vtk_type(block.type) for block in blocks], counts)
    lengths = np.repeat([block.data.shape[1] for block in blocks], counts)
    return make_grid(mesh.points, types, lengths, np.concatenate([block.data.ravel() for block in blocks]))


def read_copy(content: bytes | str, file_format: str) -> Grid:
    with TemporaryDirectory() as folder:
        path = Path(folder, "mesh")
        path.write_bytes(content.encode("ascii", "replace") if isinstance(content, str) else content)
        return read_any(path, file_format)


def read_stl(path: Path) -> Grid:
    data = path.read_bytes()
    size = _STL_HEAD + _STL_RECORD * int.from_bytes(data[_STL_TITLE:_STL_HEAD], "little")
    # A binary file's title may start with "solid" too.
    if size == len(data) or not re.search(rb"\bouter\s+loop\b", narrowed(data), re.IGNORECASE):
        # Some writers pad the file, but by less than a triangle.
        if not size <= len(data) < size + _STL_RECORD:
            raise Unreadable(f"it has no facets in text, and {len(data)} bytes where its binary header asks for {size}")
        return read_copy(data[:size], "stl")
    text = decoded(data).lower()
    corners = [words[1:] for _, words in records(text) if words[0] == "vertex"]
    n_facets = len(re.findall(r"^\s*facet\b", text, re.MULTILINE))
    if len(corners) != 3 * n_facets or any(len(corner) != 3 for corner in corners):
        raise Unreadable("each facet must have three lines of the form 'vertex x y z'")
    # The normals are often NaN, in any spelling.
    lines = ("facet normal 0 0 0\n" * (k % 3 == 0) + f"vertex {' '.join(corner)}\n" for k, corner in enumerate(corners))
    return read_copy(with_plain_exponents("solid\n" + "".join(lines)), "stl")


def read_obj(path: Path) -> Grid:
    """meshio would take colours for coordinates, and misread the vertex numbers that count back."""
    lines, n_vertices = [], 0
    for line, (keyword, *words) in records(re.sub(r"\\[ \t]*\n", " ", decoded(path.read_bytes()).lower())):
        if keyword == "v":
            if len(words) < 2:
                raise Unreadable(f"line {line}: a vertex needs three coordinates, with blanks between them")
            lines.append(f"v {with_plain_exponents(' '.join([*words, '0'][:3]))}\n")
            n_vertices += 1
        elif keyword == "f":
            face = numbers([word.partition("/")[0] for word in words], int).tolist()
            lines.append(f"f {' '.join(str(k + n_vertices + 1 if k < 0 else k) for k in face)}\n")
        elif keyword == "surf":
            raise Unreadable(f"line {line}: free-form surfaces are not supported")
    return read_copy("".join(lines), "obj")


def _gmsh_section(data: bytes, name: bytes) -> bytes:
    found = re.search(rb"^\$%s\r?\n(.*?)\$End%s\b" % (name, name), data, re.DOTALL | re.MULTILINE | re.IGNORECASE)
    if not found:
        raise Unreadable(f"it has no whole section ${name.decode()}, as Gmsh's formats 2 and 4 do")
    return b"$%s\n%s$End%s\n" % (name, found[1], name)


def read_gmsh(path: Path) -> Grid:
    """Only the nodes and elements are handed on: meshio fails if some elements have a physical group and some none."""
    data = narrowed(path.read_bytes())
    if not re.search(rb"\$MeshFormat\s+\S+\s+1\s", data, re.IGNORECASE):
        lines = (" ".join(words) + "\n" for _, words in records(decoded(data)))
        data = with_plain_exponents("".join(lines)).encode("ascii", "replace")
    head, nodes, elements = (_gmsh_section(data, name) for name in (b"MeshFormat", b"Nodes", b"Elements"))
    if re.match(rb"\S+\s+\d+ \d+\n", nodes):
        # Format 4.0, with two counts, calls itself 4, which meshio takes for 4.1.
        head = head.replace(b"\n4 ", b"\n4.0 ")
    grid = read_copy(head + nodes + elements, "gmsh")
    if not head.split()[1].startswith(b"2"):
        return grid
    # Format 2 repeats an element for each physical group that it is in.
    lengths, is_first = np.diff(grid.offsets), np.zeros(len(grid.types), bool)
    for kind, length in np.unique([grid.types, lengths], axis=1).T:
        [cells] = np.nonzero((grid.types == kind) & (lengths == length))
        rows = np.sort(grid.nodes[grid.offsets[cells, None] + np.arange(length)])
        is_first[cells[np.unique(rows, axis=0, return_index=True)[1]]] = True
    return grid.chosen(is_first)
