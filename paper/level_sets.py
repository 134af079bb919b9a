"""The picture of docs/level_sets.md: the points of three cells that smooth level sets cut."""

from itertools import product
from typing import Literal

import numpy as np
from matplotlib.axes import Axes

import bodies
from drawing import SIDES, camera, caption, legend, three_panels
from page import put_picture
from rules import Array, doubles
from sbc import CutRules, LevelSet, Region

PARTS = {**SIDES, "surface": "0.1"}


def draw_points(axes: Axes, rules: CutRules, view: Array, size: float) -> None:
    """A marker's area follows its weight."""
    parts = rules.volume.part(0), rules.volume.part(1), rules.surface.part(0)
    for (label, colour), part in zip(PARTS.items(), parts, strict=True):
        x, y = (part.points @ view.T).T[:2]
        areas = 1 + size * part.weights / rules.volume.weights.max() if label != "surface" else 9
        axes.scatter(x, y, areas, colour, label=label, linewidths=0, alpha=0.85)


def draw_polygon(
    axes: Axes, loop: Array, level_set: LevelSet, curve: Array, scheme: Literal["default", "compressed"]
) -> int:
    rules = Region.polygon(loop).cut_rules(level_set, degree=4, tolerance=1e-6, scheme=scheme)
    axes.plot(*np.vstack([loop, loop[:1]]).T, color="0.3", linewidth=1)
    axes.plot(*curve, color="0.7", linewidth=0.8, zorder=0, label="zero set")
    draw_points(axes, rules, np.eye(2), 50)
    return len(rules.volume.weights)


def run() -> None:
    figure, row = three_panels(3.6, bottom=0.16, top=0.92)
    loop = doubles([(0, 0), (2.2, 0.1), (2.4, 1), (1.2, 1.1), (1.1, 2.2), (-0.2, 1.9)])
    circle = bodies.sphere((1.3, 1.3), 0.9)
    angles = np.linspace(0, 2 * np.pi, 200)
    curve = 1.3 + 0.9 * doubles([np.cos(angles), np.sin(angles)])
    counts = (
        draw_polygon(row[0], loop, circle, curve, "default"),
        draw_polygon(row[1], loop, circle, curve, "compressed"),
    )

    corners, view = doubles([(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1)]), camera(20, 14)
    ball = bodies.sphere((0, 0, -1.5), 1.95)
    rules = Region.element("tetrahedron", corners).cut_rules(ball, degree=4, tolerance=1e-6)
    for edge in product(corners @ view.T, repeat=2):
        row[2].plot(*doubles(edge).T[:2], color="0.3", linewidth=0.6)
    draw_points(row[2], rules, view, 50)

    titles = "A circle in a nonconvex cell", "The same, compressed", "A sphere in a tetrahedron"
    sizes = *counts, len(rules.volume)
    caption(row, {title: f"degree 4, 1e-6: {size} points" for title, size in zip(titles, sizes, strict=True)})
    legend(figure)
    put_picture("level_sets", figure)
