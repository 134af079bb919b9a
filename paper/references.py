"""Rules that owe nothing to the library, and are exact to round-off for the studies of docs/accuracy.md."""

from collections.abc import Callable, Iterable
from functools import reduce
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from rules import Array, doubles


class Sum(NamedTuple):
    points: Array
    weights: Array


def joined(parts: Iterable[Sum]) -> Sum:
    return Sum(*map(np.concatenate, zip(*parts, strict=True)))


def gauss(order: int, breaks: ArrayLike = (0, 1)) -> Sum:
    nodes, weights = np.polynomial.legendre.leggauss(order)
    ends = doubles(breaks)
    halves = np.diff(ends)[:, None] / 2
    return Sum((ends[:-1, None] + halves * (nodes + 1)).reshape(-1, 1), (halves * weights).ravel())


def times(first: Sum, second: Sum) -> Sum:
    i, j = np.indices((len(first.weights), len(second.weights))).reshape(2, -1)
    return Sum(np.hstack([first.points[i], second.points[j]]), first.weights[i] * second.weights[j])


def about_source(source: ArrayLike) -> Sum:
    """The unit square or cube, for powers of √r. Faces are graded towards the source, and break level with it."""
    apex, parts = doubles(source), []
    for axis, side in product(range(len(apex)), (0, 1)):
        height = (side - apex[axis]) * (2 * side - 1)
        if height == 0:
            continue
        steps = abs(height) * 3.0 ** np.arange(12)
        breaks = [np.unique(np.clip(foot + np.r_[-steps, 0, steps], 0, 1)) for foot in np.delete(apex, axis)]
        grid, weights = reduce(times, [gauss(8), *(gauss(16, own) for own in breaks)])
        u, rays = grid[:, 0], np.insert(grid[:, 1:], axis, side, axis=1) - apex
        parts.append(Sum(apex + u[:, None] ** 2 * rays, weights * height * 2 * u ** (2 * len(apex) - 1)))
    return joined(parts)


def about_curve(curve: Callable[[float], ArrayLike]) -> Sum:
    """The unit cube, in slices. The singular curve meets each at the (x, y) that it gives for z."""
    heights, weights = gauss(24)
    slices = (Sum(z[None], doubles([weight])) for z, weight in zip(heights, weights, strict=True))
    return joined(times(about_source(curve(own.points.item())), own) for own in slices)


def revolved(section: Sum, turn: float = 2 * np.pi) -> Sum:
    """From a rule in (r, z), round the z axis."""
    grid, weights = times(section, gauss(24, (0, turn)))
    r, z, angle = grid.T
    return Sum(np.c_[r * np.cos(angle), r * np.sin(angle), z], weights * r)


def sector(radii: Sum, low: float, high: float) -> Sum:
    grid, weights = times(radii, gauss(24, (low, high)))
    r, angle = grid.T
    return Sum(np.c_[r * np.cos(angle), r * np.sin(angle)], weights * r)
