"""Wavefront's OBJ files. meshio takes colours for coordinates, and misreads the vertex numbers that count back."""

import re
from pathlib import Path

from .grid import POLYGON, Grid, make_grid
from .text import Unreadable, decoded, numbers, records


def read_obj(path: Path) -> Grid:
    coordinates: list[str] = []
    corners: list[int] = []
    lengths = []
    for line, (keyword, *words) in records(re.sub(r"\\[ \t]*\n", " ", decoded(path.read_bytes()).lower())):
        if keyword == "v":
            if len(words) < 2:
                raise Unreadable(f"line {line}: a vertex needs three coordinates, with blanks between them")
            coordinates += [*words, "0"][:3]
        elif keyword == "f":
            face = numbers([word.partition("/")[0] for word in words], int).tolist()
            corners += [k + len(coordinates) // 3 if k < 0 else k - 1 for k in face]
            lengths.append(len(face))
        elif keyword == "surf":
            raise Unreadable(f"line {line}: free-form surfaces are not supported")
    return make_grid(numbers(coordinates).reshape(-1, 3), POLYGON, lengths, corners)
