"""Moments up to degree 5, by which the affine studies judge a rule."""

import math

import numpy as np

from rules import Array, doubles
from sbc import monomial_exponents

DEGREE = 5


def moments(points: Array, weights: Array) -> Array:
    powers = points.T[:, None] ** np.arange(DEGREE + 1)[:, None]
    axes = np.arange(len(powers))
    return doubles([math.fsum(weights * powers[axes, e].prod(axis=0)) for e in monomial_exponents(len(axes), DEGREE)])
