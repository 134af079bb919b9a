"""What the pictures of rules share: colours, panels and captions, and a rule inside its translucent region."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import compress, pairwise
from math import dist
from pathlib import Path
from tempfile import TemporaryDirectory
from xml.etree import ElementTree

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PathCollection, PolyCollection
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.path import Path as Polygon
from numpy.typing import NDArray

from rules import Array, doubles
from sbc import Options, Region

BLUE, ORANGE, RED, GREEN, PURPLE = "#1f6fc4", "#e06a10", "#c01030", "#0e8f6e", "#7a4fc0"
SIDES = {"below": BLUE, "above": ORANGE}
LIGHT = doubles([-0.4, 0.6, 0.7])
CREASE_COSINE = 0.9
PIECE_LENGTH = 0.02


def camera(azimuth: float, elevation: float) -> Array:
    """The rows point right, up and towards the viewer. The angles are in degrees."""
    a, e = np.radians([azimuth, elevation])
    right = doubles((-np.sin(a), np.cos(a), 0))
    towards = doubles((np.cos(a) * np.cos(e), np.sin(a) * np.cos(e), np.sin(e)))
    return doubles([right, np.cross(towards, right), towards])


def exported(region: Region, options: Options) -> tuple[Array, Array, list[Array]]:
    """The rule's points and weights, and the boundary's facets, from the .vtu file that the library writes."""
    rule = region.rule(options)
    with TemporaryDirectory() as folder:
        path = Path(folder, "rule.vtu")
        rule.write_vtk(path)
        arrays = {a.get("Name"): doubles((a.text or "").split()) for a in ElementTree.parse(path).iter("DataArray")}
    points, size = arrays["points"].reshape(-1, 3), len(rule)
    cells = np.split(points[arrays["connectivity"].astype(int)], arrays["offsets"][:-1].astype(int))
    return points[:size], arrays["weight"][:size], cells[size:]


def unit_normal(facet: Array) -> Array:
    area = np.cross(facet, np.roll(facet, -1, axis=0)).sum(axis=0)
    return doubles(area / np.linalg.norm(area))


def outline(facets: list[Array], normals: Array) -> Array:
    """The creases and silhouettes, in pieces short enough to be wholly seen or hidden."""
    neighbours = defaultdict(list)
    for facet, normal in zip(facets, normals, strict=True):
        corners = [tuple(corner) for corner in facet.round(9)]
        for edge in zip(corners, corners[1:] + corners[:1], strict=True):
            neighbours[min(edge), max(edge)].append(normal)
    pieces: list[tuple[Array, Array]] = []
    for (start, end), (first, *_, last) in neighbours.items():
        if first @ last < CREASE_COSINE or first[2] * last[2] < 0:
            pieces += pairwise(np.linspace(start, end, 2 + int(dist(start, end) / PIECE_LENGTH)))
    return doubles(pieces)


def hidden(points: Array, facets: list[Array], normals: Array) -> NDArray[np.bool_]:
    behind = np.zeros(len(points), dtype=bool)
    for facet, normal in zip(facets, normals, strict=True):
        behind |= Polygon(facet[:, :2]).contains_points(points[:, :2]) & ((facet[0] - points) @ normal > 0.01)
    return behind


def draw_region(axes: Axes, facets: list[Array], rgb: Array, grid: bool) -> None:
    facets = sorted(facets, key=lambda facet: facet[:, 2].mean())
    normals = doubles([unit_normal(facet) for facet in facets])
    front, front_normals = list(compress(facets, normals[:, 2] > 0)), normals[normals[:, 2] > 0]
    tints = 1 - (1 - rgb) * (0.4 - 0.3 * front_normals @ LIGHT)[:, None]
    # Edges in the facets' own tints close the hairlines that antialiasing leaves.
    edges = 0.85 * tints + 0.15 * rgb if grid else tints
    axes.add_collection(PolyCollection([facet[:, :2] for facet in front], fc=tints, ec=edges, lw=0.4))
    lines = outline(facets, normals)
    behind = hidden(lines.mean(axis=1), front, front_normals)
    axes.add_collection(LineCollection(list(lines[behind, :, :2]), color=0.45 + 0.55 * rgb, lw=0.5, capstyle="round"))
    axes.add_collection(LineCollection(list(lines[~behind, :, :2]), color=0.6 * rgb, lw=1, capstyle="round", zorder=4))


def draw(
    axes: Axes,
    region: Region,
    options: Options,
    view: Array,
    colour: str,
    ink: float,
    shift: Array | float = 0,
    grid: bool = False,
) -> int:
    """Each point's area follows its weight, and `ink` is the sum of the areas. Returns the number of points."""
    points, weights, facets = exported(region, options)
    points, rgb = (points + shift) @ view.T, doubles(to_rgb(colour))
    draw_region(axes, [(facet + shift) @ view.T for facet in facets], rgb, grid)
    order = np.argsort(points[:, 2])
    x, y, depth = points[order].T
    haze = 0.5 * (depth.max() - depth)[:, None] / np.ptp(depth)
    areas = ink * weights[order] / weights.sum()
    axes.scatter(x, y, s=areas + 1.5, c=haze + (1 - haze) * 0.8 * rgb, ec="white", lw=0.25, zorder=3)
    return len(weights)


def three_panels(
    height: float, bottom: float, top: float, dpi: int = 160, gap: float = 0.05
) -> tuple[Figure, list[Axes]]:
    """The captions go below `bottom`, and a legend above `top`."""
    figure = Figure(figsize=(10, height), dpi=dpi)
    margins = {"left": 0.01, "right": 0.99, "bottom": bottom, "top": top, "wspace": gap}
    return figure, list(figure.subplots(1, 3, gridspec_kw=margins))


def caption(row: Iterable[Axes], captions: dict[str, str]) -> None:
    """Puts a title and a line of detail under each picture of a row, and takes its axes away."""
    for axes, (title, detail) in zip(row, captions.items(), strict=True):
        axes.set_aspect("equal", adjustable="datalim")
        axes.margins(0.03)
        axes.set_axis_off()
        axes.text(0.5, -0.08, title, transform=axes.transAxes, ha="center", size=11, weight="bold", color="0.15")
        axes.text(0.5, -0.16, detail, transform=axes.transAxes, ha="center", size=9, color="0.35")


def legend(figure: Figure) -> None:
    """One row above all the pictures, with each label once."""
    marks = {name: mark for axes in figure.axes for mark, name in zip(*axes.get_legend_handles_labels(), strict=True)}
    box = figure.legend(marks.values(), marks.keys(), loc="upper center", ncols=len(marks), frameon=False, fontsize=9)
    for mark in box.legend_handles:
        if isinstance(mark, PathCollection):
            mark.set_sizes([30])
