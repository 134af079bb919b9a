"""PLY files. meshio misreads binary faces that have a colour, and never returns from a header that is cut short."""

import re
import struct
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from .grid import POLYGON, Grid, make_grid
from .text import Unreadable, decoded, narrowed, numbers, records

_NAMES = (
    "char int8, uchar uint8, short int16, ushort uint16, int int32, uint uint32, "
    "int64, uint64, float float32, double float64"
)
_CODES = {name: code for names, code in zip(_NAMES.split(","), "bBhHiIqQfd", strict=True) for name in names.split()}

# Gives so many values of the type with that code.
Take = Callable[[str, int], Sequence[Any]]


class Property(NamedTuple):
    name: str
    code: str
    # That of a list's length, or None for one value.
    length_code: str | None


def _header(text: str) -> tuple[str, list[tuple[str, int, list[Property]]]]:
    """The format, and each element's name, count and properties."""
    form = ""
    elements: list[tuple[str, int, list[Property]]] = []
    for line, words in records(text.lower()):
        match words:
            case ["format", "ascii" | "binary_little_endian" | "binary_big_endian", _]:
                form = words[1]
            case ["element", name, count] if count.isdecimal():
                elements.append((name, int(count), []))
            case ["property", "list", length, kind, name] if elements and {length, kind} <= _CODES.keys():
                elements[-1][2].append(Property(name, _CODES[kind], _CODES[length]))
            case ["property", kind, name] if elements and kind in _CODES:
                elements[-1][2].append(Property(name, _CODES[kind], None))
            case ["format" | "element" | "property", *_]:
                raise Unreadable(f"line {line}: {' '.join(words)!r} is not understood")
    if not form:
        raise Unreadable("its header names no format")
    return form, elements


def _rows_of_text(body: bytes, first_line: int) -> Iterator[Take]:
    def take(_: str, n: int) -> Sequence[Any]:
        taken, words[:n] = words[:n], []
        if len(taken) != n:
            raise Unreadable(f"line {first_line + line} has fewer values than the header says")
        return taken

    for line, words in records(decoded(body)):
        yield take
        if words:
            raise Unreadable(f"line {first_line + line} has more values than the header says")


def _rows_of_bytes(body: bytes, order: str) -> Iterator[Take]:
    at = 0

    def take(code: str, n: int) -> Sequence[Any]:
        nonlocal at
        start, at = at, at + n * struct.calcsize(order + code)
        if at > len(body):
            raise Unreadable("it ends before all that its header counts")
        return struct.unpack_from(f"{order}{n}{code}", body, start)

    # Some writers end the file with a newline.
    while at < len(body) and (at < len(body) - 2 or body[at:].strip()):
        yield take


def read_ply(path: Path) -> Grid:
    data = narrowed(path.read_bytes())
    end = re.search(rb"(?<=[\r\n])[ \t]*end_header[ \t]*(\r\n|\r|\n)", data, re.IGNORECASE)
    if not end or not re.match(rb"\s*ply\s", data, re.IGNORECASE):
        raise Unreadable("it has no header from 'ply' to 'end_header'")
    header, body = decoded(data[: end.end()]), data[end.end() :]
    form, elements = _header(header)
    order = "<" if "little" in form else ">"
    rows = _rows_of_text(body, header.count("\n")) if form == "ascii" else _rows_of_bytes(body, order)

    coordinates: list[Any] = []
    corners: list[Any] = []
    lengths = []
    for name, count, properties in elements:
        for _ in range(count if properties else 0):
            if not (take := next(rows, None)):
                raise Unreadable(f"it ends before the {count} rows of its element {name!r}")
            row = {}
            for each in properties:
                length = 1 if each.length_code is None else int(take(each.length_code, 1)[0])
                row[each.name] = take(each.code, length)
            if name == "vertex":
                coordinates += *row["x"], *row["y"], *row.get("z", [0])
            elif name == "face":
                face = row["vertex_indices" if "vertex_indices" in row else "vertex_index"]
                corners += face
                lengths.append(len(face))
    if next(rows, None):
        raise Unreadable("more data follows all that its header counts")
    return make_grid(numbers(coordinates).reshape(-1, 3), POLYGON, lengths, numbers(corners, int))
