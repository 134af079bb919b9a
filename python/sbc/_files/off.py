"""OFF files, of which meshio reads only those with triangles and no colours."""

import re
from pathlib import Path

from .grid import POLYGON, Grid, make_grid
from .text import Unreadable, decoded, numbers, records

# A colour is an index, RGB or RGBA.
_COLOUR_COLUMNS = (0, 1, 3, 4)


def read_off(path: Path) -> Grid:
    lines = list(records(decoded(path.read_bytes())))
    if not lines:
        raise Unreadable("it holds no data")
    # The keyword is optional, and the counts may follow it at once.
    head = re.fullmatch(r"(?:([STCN]*)OFF)? ?([-+\d].*)?", " ".join(lines[0][1]), re.IGNORECASE)
    if not head or not (head[2] or lines[1:]):
        raise Unreadable(f"line {lines[0][0]}: expected the keyword OFF and then the counts, in text")
    (line, counts), *rest = [(lines[0][0], head[2].split()), *lines[1:]] if head[2] else lines[1:]
    sizes = numbers(counts, int)
    if len(sizes) not in (2, 3) or sizes.min() < 0:
        raise Unreadable(f"line {line}: expected the numbers of vertices, faces and edges")
    if len(rest) != sizes[0] + sizes[1]:
        raise Unreadable(f"line {line} counts {sizes[0]} vertices and {sizes[1]} faces, but {len(rest)} lines follow")

    coordinates: list[str] = []
    corners: list[str] = []
    lengths = []
    for line, words in rest[: sizes[0]]:
        # A lone fourth column that the keyword does not explain could be the vertex's number.
        if len(words) < 3 or not (head[1] or (len(words) in (3, 6, 7) and len(words) == len(rest[0][1]))):
            raise Unreadable(f"line {line}: expected a vertex as x y z, found {len(words)} words")
        coordinates += words[:3]
    for line, words in rest[sizes[0] :]:
        if not words[0].isdecimal() or len(words) - 1 - int(words[0]) not in _COLOUR_COLUMNS:
            raise Unreadable(f"line {line}: expected a face as a count, so many vertices and perhaps a colour")
        lengths.append(int(words[0]))
        corners += words[1 : 1 + lengths[-1]]
    return make_grid(numbers(coordinates).reshape(-1, 3), POLYGON, lengths, numbers(corners, int))
