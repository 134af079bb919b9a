"""The regions of the studies."""

from collections.abc import Sequence
from itertools import product
from math import sqrt

import numpy as np
from numpy.typing import ArrayLike

from sbc import CONSTANTS, Handle, doubles, integers, packed

CIRCLE = doubles([(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0)])
CIRCLE_WEIGHTS = np.sqrt(0.5) ** (np.arange(9) % 2)
CIRCLE_KNOTS = [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4]


def polyhedron(vertices: ArrayLike, faces: Sequence[Sequence[int]]) -> Handle:
    region, xyz = Handle("region"), doubles(vertices)
    region("set_polyhedron", len(xyz), xyz, *packed(faces), CONSTANTS["ZERO_BASED"])
    return region


def cube() -> Handle:
    """[-1, 1]^3."""
    faces = [[0, 1, 3, 2], [4, 6, 7, 5], [0, 4, 5, 1], [2, 3, 7, 6], [0, 2, 6, 4], [1, 5, 7, 3]]
    return polyhedron(list(product((-1, 1), repeat=3)), faces)


def near_face_tetrahedron(d: float) -> Handle:
    """The face z = d, and that face's long edge, come close to the vertex at the origin."""
    y = sqrt(4 - d * d)
    faces = [[0, 1, 3], [1, 2, 3], [2, 0, 3], [0, 2, 1]]
    return polyhedron([[0.0, 0, 0], [0, 0, d], [d, -y, d], [d, y, d]], faces)


def trapezohedron() -> Handle:
    """A truncated hexagonal trapezohedron: the 14-sided Voronoi cell of the A15 lattice."""
    rows: list[list[float]] = []
    for a in (-1, 1):
        rows += [[0, 0, a, 5], [0, 2 * a, 1, 12.5], [2 * a, 0, -1, 12.5]]
        for b in (-1, 1):
            rows += [[2 * a, b, 1, 15], [a, 2 * b, -1, 15]]
    planes = doubles(rows)
    region = Handle("region")
    region("set_halfspaces", 3, len(planes), doubles(planes[:, :3]), doubles(planes[:, 3]))
    return region


def pillow() -> Handle:
    """A box whose faces are quadratic patches that bulge by 0.35 of their half widths."""
    region, half_axes = Handle("region"), np.diag([1.35, 1.0, 0.75])
    region("begin", 3)
    for axis, side in product(range(3), (1, -1)):
        normal = side * half_axes[axis]
        a, b = half_axes[(axis + side) % 3], half_axes[(axis - side) % 3]
        net = doubles([normal + r * a + t * b for t, r in product((-1, 0, 1), repeat=2)])
        net[4] += 4 * 0.35 * normal
        region("add_nurbs", integers([2, 2]), integers([3, 3]), None, net, None, None, 0)
    region("end", 0)
    return region


def revolved(profile: ArrayLike, profile_weights: ArrayLike, profile_knots: Sequence[float]) -> Handle:
    """The solid that a quadratic curve in (r, z) sweeps round the z axis."""
    net = doubles([[r * x, r * y, z] for r, z in doubles(profile) for x, y in CIRCLE])
    knots, weights = doubles([*CIRCLE_KNOTS, *profile_knots]), np.outer(doubles(profile_weights), CIRCLE_WEIGHTS)
    region = Handle("region")
    region("begin", 3)
    region("add_nurbs", integers([2, 2]), integers(weights.shape[::-1]), knots, net, weights, None, 0)
    region("end", 0)
    return region


def torus() -> Handle:
    """Radii 3 and 1."""
    return revolved(CIRCLE + [3, 0], CIRCLE_WEIGHTS, CIRCLE_KNOTS)
