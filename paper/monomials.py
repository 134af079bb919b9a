"""Moments up to degree 5, by which the affine studies judge a rule."""

from itertools import product

import numpy as np

from sbc import Array, Rule, doubles

DEGREE = 5


def exponents(dim: int) -> list[tuple[int, ...]]:
    """In the library's graded order."""
    return sorted((e for e in product(range(DEGREE, -1, -1), repeat=dim) if sum(e) <= DEGREE), key=sum)


def moments(rule: Rule) -> Array:
    powers = rule.points.T[:, None] ** np.arange(DEGREE + 1)[:, None]
    axes = np.arange(len(powers))
    return doubles([rule.integral(powers[axes, e].prod(axis=0)) for e in exponents(len(axes))])
