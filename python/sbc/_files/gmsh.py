"""Gmsh's files, which meshio reads from a tidied copy."""

import re
from pathlib import Path

import numpy as np

from .grid import Grid
from .text import Unreadable, decoded, narrowed, records, with_plain_exponents
from .through_meshio import read_copy


def _section(data: bytes, name: bytes) -> bytes:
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
    head, nodes, elements = (_section(data, name) for name in (b"MeshFormat", b"Nodes", b"Elements"))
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
