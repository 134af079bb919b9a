"""The regions and level sets of the studies."""

from collections.abc import Sequence
from itertools import pairwise, product
from math import sqrt

import numpy as np
from numpy.typing import ArrayLike

from rules import Array, doubles
from sbc import LevelSet, Region, RegionBuilder

CIRCLE = doubles([(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0)])
CIRCLE_WEIGHTS = np.sqrt(0.5) ** (np.arange(9) % 2)
CIRCLE_KNOTS = [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4]


def unit_box(dim: int) -> Region:
    return Region.box(np.zeros(dim), np.ones(dim))


def sphere(center: Sequence[float], radius: float) -> LevelSet:
    """In two dimensions, a circle."""
    dim = len(center)
    squares = {tuple(2 * axis): 1 for axis in np.eye(dim, dtype=int)}
    return LevelSet.polynomial(dim, {**squares, (0,) * dim: -1}, center=center, scale=radius)


def cube() -> Region:
    """[-1, 1]^3."""
    faces = [[0, 1, 3, 2], [4, 6, 7, 5], [0, 4, 5, 1], [2, 3, 7, 6], [0, 2, 6, 4], [1, 5, 7, 3]]
    return Region.polyhedron(list(product((-1, 1), repeat=3)), faces)


def u_prism() -> tuple[Array, list[list[int]]]:
    """The vertices and faces of a cell with no star point."""
    loop = [(0, 0), (3, 0), (3, 2.4), (2.1, 2.7), (2, 1), (1, 1), (0.9, 2.7), (0, 2.4)]
    walls = [[k, (k + 1) % 8, (k + 1) % 8 + 8, k + 8] for k in range(8)]
    return doubles([(x, y, z) for x in (0, 1.1) for y, z in loop]), [list(range(8)), list(range(8, 16)), *walls]


def near_face_tetrahedron(d: float) -> Region:
    """The face z = d, and that face's long edge, come close to the vertex at the origin."""
    y = sqrt(4 - d * d)
    faces = [[0, 1, 3], [1, 2, 3], [2, 0, 3], [0, 2, 1]]
    return Region.polyhedron([[0.0, 0, 0], [0, 0, d], [d, -y, d], [d, y, d]], faces)


def trapezohedron() -> Region:
    """A truncated hexagonal trapezohedron: the 14-sided Voronoi cell of the A15 lattice."""
    rows: list[list[float]] = []
    for a in (-1, 1):
        rows += [[0, 0, a, 5], [0, 2 * a, 1, 12.5], [2 * a, 0, -1, 12.5]]
        for b in (-1, 1):
            rows += [[2 * a, b, 1, 15], [a, 2 * b, -1, 15]]
    planes = doubles(rows)
    return Region.halfspaces(planes[:, :3], planes[:, 3])


def pillow() -> Region:
    """A box whose faces are quadratic patches that bulge by 0.35 of their half widths."""
    builder, half_axes = RegionBuilder(3), np.diag([1.35, 1.0, 0.75])
    for axis, side in product(range(3), (1, -1)):
        normal = side * half_axes[axis]
        a, b = half_axes[(axis + side) % 3], half_axes[(axis - side) % 3]
        net = doubles([normal + r * a + t * b for r, t in product((-1, 0, 1), repeat=2)])
        net[4] += 4 * 0.35 * normal
        builder.add_nurbs(net.reshape(3, 3, 3))
    return builder.end()


def revolved(profile: ArrayLike, profile_weights: ArrayLike, profile_knots: Sequence[float]) -> Region:
    """The solid that a quadratic curve in (r, z) sweeps round the z axis."""
    net = doubles([[[r * x, r * y, z] for r, z in doubles(profile)] for x, y in CIRCLE])
    weights = np.outer(CIRCLE_WEIGHTS, doubles(profile_weights))
    return RegionBuilder(3).add_nurbs(net, [CIRCLE_KNOTS, profile_knots], weights).end()


def torus() -> Region:
    """Radii 3 and 1."""
    return revolved(CIRCLE + [3, 0], CIRCLE_WEIGHTS, CIRCLE_KNOTS)


def ball() -> Region:
    """Radius 1."""
    return revolved(CIRCLE[[6, 7, 0, 1, 2]], CIRCLE_WEIGHTS[:5], [0, 0, 0, 1, 1, 2, 2, 2])


def disc() -> Region:
    """Radius 1."""
    return RegionBuilder(2).add_nurbs(CIRCLE, CIRCLE_KNOTS, CIRCLE_WEIGHTS).end()


def drilled_block() -> Region:
    """[-1, 1]^3, less a cylinder of radius 0.5 about the z axis. Its top and bottom are trimmed patches."""
    square, builder, trim = CIRCLE[[1, 3, 5, 7, 1]], RegionBuilder(3), RegionBuilder(2)
    for start, end in pairwise(square):
        builder.add_facet([(*start, -1), (*end, -1), (*end, 1), (*start, 1)])
        trim.add_facet([start, end])
    domain = trim.add_nurbs(CIRCLE / 2, CIRCLE_KNOTS, CIRCLE_WEIGHTS, reversed=True).end()
    for z in (-1, 1):
        net = [[(x, y, z) for y in (-1, 1)] for x in (-1, 1)]
        builder.add_nurbs(net, [[-1, -1, 1, 1]] * 2, domain=domain, reversed=z < 0)
    wall = [[(x, y, z) for z in (-1, 1)] for x, y in CIRCLE / 2]
    return builder.add_nurbs(wall, [CIRCLE_KNOTS, [0, 0, 1, 1]], np.outer(CIRCLE_WEIGHTS, [1, 1]), reversed=True).end()
