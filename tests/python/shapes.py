"""The cells that the tests share."""

from itertools import product

import numpy as np

import sbc

U = [(0, 0), (3, 0), (3, 3), (2, 3), (2, 1), (1, 1), (1, 3), (0, 3)]
# In VTK's order.
CUBE = np.array([(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 0, 1), (1, 0, 1), (1, 1, 1), (0, 1, 1)], float)
CUBE_FACES = [[0, 4, 7, 3], [1, 2, 6, 5], [0, 1, 5, 4], [3, 7, 6, 2], [0, 3, 2, 1], [4, 5, 6, 7]]


def unit_box(dim):
    return sbc.Region.box([0] * dim, [1] * dim)


def squares(n):
    """The vertices and the n * n cells of a grid on the unit square."""
    vertices = np.array(list(product(range(n + 1), repeat=2))) / n
    first = np.array([i * (n + 1) + j for i, j in product(range(n), repeat=2)])
    return vertices, first[:, None] + [0, n + 1, n + 2, 1]


def circle(t):
    angle = 2 * np.pi * t[:, 0]
    x = np.column_stack([np.cos(angle), np.sin(angle)])
    return x, 2 * np.pi * x[:, ::-1] * [-1, 1]


def close(actual, expected, tolerance=1e-13):
    assert np.shape(actual) == np.shape(expected)
    np.testing.assert_allclose(actual, expected, rtol=tolerance, atol=tolerance)
