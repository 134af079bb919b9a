"""Abaqus input decks. meshio keeps only the last block of nodes, places no instances, and lacks most element types."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import numpy as np

from .._arrays import Floats
from .._shapes import shape_of
from .grid import LINE, Grid, joined, make_grid
from .text import Unreadable, decoded, numbers

_SOLIDS = {"tetrahedron": (4, 10), "pyramid": (5, 13), "wedge": (6, 15), "hexahedron": (8, 20, 27)}
_SURFACES = {"triangle": (3, 6), "quadrilateral": (4, 8, 9)}
# The number that follows each family's name counts the nodes.
_FAMILIES = [
    (r"(?:[A-Z]{0,3}C3D|COH3D|SC|CSS|GK3D)(\d+)", _SOLIDS),
    (r"(?:[DQ]?CPE|CPEG|CPS|[A-Z]{0,3}C2D|COH2D|COHAX|[A-Z]{0,2}CG?AX|D?S|STRI|S?F?M3D|R3D|WARP2D)(\d)", _SURFACES),
]
# Trusses, beams, axisymmetric shells, connectors, springs and masses.
_LINES = (
    r"T[23]D|B[23]|PIPE|ELBOW|FRAME|[A-Z]{0,2}C1D|R2D|RB[23]D|RAX|D?SAX|MG?AX"
    r"|CONN|SPRING|DASHPOT|D?GAP|MASS|ROTARYI|HEATCAP|DCOUP|JOINT"
)
# These make or move nodes or elements.
_UNSUPPORTED = ("NGEN", "NFILL", "NCOPY", "NMAP", "ELGEN", "ELCOPY")


class Block(NamedTuple):
    keyword: str
    parameters: dict[str, str]
    lines: list[str]


@dataclass
class Body:
    """A part or an instance: its nodes by their labels, and blocks of elements, each a type and rows of labels."""

    nodes: dict[int, Floats] = field(default_factory=dict)
    elements: list[tuple[int, list[list[int]]]] = field(default_factory=list)


def _lines(path: Path, including: tuple[Path, ...] = ()) -> Iterator[str]:
    """Without comments, and with the lines of the files that it names."""
    if path.resolve() in including:
        raise Unreadable(f"{path.name} includes itself")
    for line in map(str.strip, decoded(path.read_bytes()).split("\n")):
        if not line or line.startswith("**"):
            continue
        if not re.match(r"\*\s*include\b", line, re.IGNORECASE):
            yield line
        if named := re.match(r'\*\s*(?:include|node|element)\s*,.*\binput\s*=\s*"?([^",]+)', line, re.IGNORECASE):
            yield from _lines(path.parent / named[1].strip().replace("\\", "/"), (*including, path.resolve()))


def _blocks(path: Path) -> Iterator[Block]:
    block = Block("", {}, [])
    # A keyword's line that ends in a comma may go on in the next.
    for line in re.sub(r",\n(?=[A-Za-z])", ",", "\n".join(_lines(path))).split("\n"):
        if line.startswith("*"):
            yield block
            keyword, *given = re.sub(r'[\s"]', "", line[1:]).upper().split(",")
            block = Block(keyword, dict(each.partition("=")[::2] for each in given), [])
        else:
            block.lines.append(line)
    yield block


def _fields(line: str) -> list[str]:
    return [each.strip() or "0" for each in line.rstrip(", \t").split(",")]


def _elements(block: Block) -> tuple[int, list[list[int]]]:
    name = block.parameters.get("TYPE", "")
    if re.match(_LINES, name):
        return LINE, [[] for _ in block.lines]
    for pattern, shapes in _FAMILIES:
        found = re.match(pattern, name)
        for shape, counts in shapes.items():
            if found and int(found[1]) in counts:
                labels = numbers([each for line in block.lines for each in _fields(line)], int)
                if len(labels) % (1 + int(found[1])):
                    raise Unreadable(f"an element of the type {name} must have a label and {found[1]} nodes")
                return shape_of(shape).number, labels.reshape(-1, 1 + int(found[1]))[:, 1:].tolist()
    raise Unreadable(f"elements of the type {name!r} are not supported", name)


def _add_nodes(part: Body, block: Block) -> None:
    if block.parameters.get("SYSTEM", "R") != "R":
        raise Unreadable("nodes must have rectangular coordinates")
    rows = [(*_fields(line), "0", "0", "0")[:4] for line in block.lines]
    coordinates = numbers([each for row in rows for each in row[1:]]).reshape(-1, 3)
    part.nodes.update(zip(numbers([row[0] for row in rows], int).tolist(), coordinates, strict=True))


def _placed(points: Floats, lines: list[str]) -> Floats:
    """An instance is moved, and then turned by some degrees about the axis through two points."""
    for row in (numbers(_fields(line)) for line in lines):
        if len(row) <= 3:
            points = points + np.pad(row, (0, 3 - len(row)))
        else:
            axis, angle = (row[3:6] - row[:3]) / np.linalg.norm(row[3:6] - row[:3]), np.radians(row[6])
            arms = points - row[:3]
            along = np.outer(arms @ axis, axis)
            points = row[:3] + along + np.cos(angle) * (arms - along) + np.sin(angle) * np.cross(axis, arms)
    return points


def _grid(part: Body, placement: list[str]) -> Grid:
    places = {label: k for k, label in enumerate(part.nodes)}
    try:
        nodes = [places[label] for _, rows in part.elements for row in rows for label in row]
    except KeyError as error:
        raise Unreadable(f"an element names node {error}, which is not defined") from None
    points = _placed(np.reshape(list(part.nodes.values()), (-1, 3)), placement)
    types = [kind for kind, rows in part.elements for _ in rows]
    return make_grid(points, types, [len(row) for _, rows in part.elements for row in rows], nodes)


def read_abaqus(path: Path) -> Grid:
    model = part = Body()
    parts: dict[str, Body] = {}
    instances: list[tuple[Body, list[str]]] = []
    for block in _blocks(path):
        match block.keyword:
            case "PART":
                part = parts[block.parameters["NAME"]] = Body()
            case "INSTANCE":
                if (source := parts.get(block.parameters.get("PART", ""))) is None:
                    raise Unreadable(f"the instance {block.parameters.get('NAME')} is of no part in this file")
                part = Body(source.nodes.copy(), source.elements.copy())
                instances.append((part, block.lines))
            case "ENDPART" | "ENDINSTANCE":
                part = model
            case "NODE":
                _add_nodes(part, block)
            case "ELEMENT":
                part.elements.append(_elements(block))
            case keyword if keyword in _UNSUPPORTED or (keyword == "SYSTEM" and block.lines):
                raise Unreadable(f"*{keyword} is not supported: save the mesh with every node and element listed")
    placed = instances or [(each, []) for each in parts.values()]
    return joined([_grid(each, placement) for each, placement in [*placed, (model, [])] if each.elements])
