"""The picture of crack-tip rules: a distorted QUAD4 in its parent and in space, and a HEX8 with a curved front."""

from itertools import combinations, product

import numpy as np
from matplotlib.axes import Axes

import bodies
from drawing import RED, SIDES, camera, caption, legend, three_panels
from page import put_picture
from rules import Array, doubles
from sbc import LevelSet

CRACK, FRONT = "0.1", RED
QUAD4 = np.array([(-0.1, -0.15), (0.15, 0.8), (1.1, 0.2), (1.0, 1.2)])
HEX8 = np.array(list(product((0.0, 1.0), repeat=3))) + 0.15 * np.sin(7 * np.arange(24) ** 2).reshape(8, 3)


def corners(dim: int) -> Array:
    return np.array(list(product((0.0, 1.0), repeat=dim)))


def mapped(nodes: Array, points: Array) -> Array:
    shapes = np.where(corners(nodes.shape[1]) > 0, points[:, None], 1 - points[:, None]).prod(axis=2)
    return doubles(shapes @ nodes)


def panel(axes: Axes, nodes: Array, view: Array, level_sets: list[LevelSet], tolerance: float, area: float) -> int:
    dim, (phi, psi) = nodes.shape[1], level_sets
    parent = bodies.unit_box(dim)
    volume = parent.crack_rules(phi, psi, degree=4, tolerance=tolerance).volume
    _, surface, front = parent.crack_rules(phi, psi, degree=30 // (dim - 1), tolerance=1e-6)
    for i, j in combinations(range(2**dim), 2):
        if (i ^ j).bit_count() == 1:
            axes.plot(*(nodes[[i, j]] @ view).T, color="0.45", linewidth=0.9)
    for side, (label, colour) in enumerate(SIDES.items()):
        part = volume.part(side)
        axes.scatter(*(mapped(nodes, part.points) @ view).T, s=1 + area * part.weights, color=colour, lw=0, label=label)
    crack, tips = (mapped(nodes, rule.points) @ view for rule in (surface, front))
    if dim == 2:
        axes.plot(*crack.T, color=CRACK, linewidth=1.6, label="crack")
        axes.scatter(*tips.T, s=18, color=FRONT, zorder=3, label="tip")
    else:
        axes.scatter(*crack.T, s=1, color=CRACK, linewidths=0, label="points on the crack")
        axes.plot(*tips[np.argsort(front.points[:, 1])].T, color=FRONT, linewidth=2, label="front")
    return len(volume)


def run() -> None:
    figure, row = three_panels(3.7, bottom=0.17, top=0.91)
    x, y = (QUAD4 - (0.55, 0.5)).T
    planes = [LevelSet.nodal("quadrilateral", corners(2), own) for own in (0.96 * y - 0.28 * x, 0.96 * x + 0.28 * y)]
    in_plane = [panel(row[k], nodes, np.eye(2), planes, 1e-4, 900) for k, nodes in enumerate((corners(2), QUAD4))]

    lattice = np.array(list(product((0, 0.5, 1), repeat=3)))
    x, y, z = mapped(HEX8, lattice).T
    bent = [LevelSet.nodal("hexahedron", lattice, own) for own in (z - 0.5, x - 0.7 + 0.9 * (y - 0.5) ** 2)]
    in_space = panel(row[2], HEX8, camera(20, 24)[:2].T, bent, 1e-2, 1200)

    captions = {
        "A QUAD4 in its parent": f"degree 4, tolerance 1e-4, {in_plane[0]} points",
        "The same in space": "mapped by the shape functions",
        "A HEX8 with a curved front": f"degree 4, tolerance 1e-2, {in_space} points",
    }
    caption(row, captions)
    legend(figure)
    put_picture("cracks", figure)
