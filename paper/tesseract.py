"""Moments and an exponential on a sheared and rotated tesseract."""

from itertools import product

import numpy as np

import monomials
from convergence import panels, plot
from page import put_picture, put_table, scientific
from rules import Array, doubles, integral
from sbc import Region, monomial_exponents

CENTER = doubles([0.2, -0.1, 0.15, 0.05])
VOLUME = 15.2064
# The paper does not give its own.
WAVE = doubles([0.3, -0.2, 0.25, 0.15])
PUBLISHED_BY_DEGREE = [2.13e-14, 3.11e-15, 3.55e-15, 6.22e-15, 1.07e-14, 1.15e-14]
PUBLISHED_EXPONENTIAL = {2: 5.1e-3, 4: 1.5e-8, 5: 1.3e-11}


def rotation(i: int, j: int, angle: float) -> Array:
    turn = np.eye(4)
    turn[[i, i, j, j], [i, j, i, j]] = np.cos(angle), -np.sin(angle), np.sin(angle), np.cos(angle)
    return turn


def matrix() -> Array:
    """From its factors, because the printed product has only eight digits."""
    turns = rotation(0, 1, np.pi / 7) @ rotation(2, 3, -np.pi / 9) @ rotation(0, 2, np.pi / 11)
    return doubles(turns @ (np.eye(4) + np.diag([1 / 4, 0, 1 / 3], 1)) @ np.diag([1.2, 0.9, 1.1, 0.8]))


def tesseract() -> Region:
    corners = doubles(list(product((-1, 1), repeat=4)))
    facets = [np.flatnonzero(corners[:, axis] == side).tolist() for axis, side in product(range(4), (-1, 1))]
    return Region.polytope(corners @ matrix().T + CENTER, facets)


def exact_moments() -> Array:
    """By the three-point Gauss rule in the tesseract's own coordinates."""
    nodes = doubles(list(product(np.sqrt(0.6) * np.arange(-1, 2), repeat=4)))
    weights = np.prod(list(product((5, 8, 5), repeat=4)), axis=1) * VOLUME / 18**4
    return monomials.moments(nodes @ matrix().T + CENTER, weights)


def run() -> None:
    region, exact = tesseract(), exact_moments()
    rules = {n: region.rule(orders=n, center=CENTER) for n in range(1, 8)}
    moment_errors = {n: abs(monomials.moments(rule.points, rule.weights) - exact) for n, rule in rules.items()}
    own_wave = WAVE @ matrix()
    wave = float(VOLUME * np.exp(WAVE @ CENTER) * np.prod(np.sinh(own_wave) / own_wave))
    wave_errors = {n: abs(integral(rule, np.exp(rule.points @ WAVE)) / wave - 1) for n, rule in rules.items()}

    least = region.rule(orders=[2, 2, 1, 1], center=CENTER)
    degrees = monomial_exponents(4, monomials.DEGREE).sum(axis=1)
    rows = [("Volume", "2, 2, 1, 1", abs(least.weights.sum() - VOLUME), 3.6e-15)]
    for degree, published in enumerate(PUBLISHED_BY_DEGREE):
        rows.append((f"Moments of degree {degree}", "5", moment_errors[5][degrees == degree].max(), published))
    rows += [
        ("exp(c · x), relative", str(n), wave_errors[n], published) for n, published in PUBLISHED_EXPONENTIAL.items()
    ]
    cells = [[what, orders, scientific(ours), scientific(published)] for what, orders, ours, published in rows]
    put_table("tesseract", ["Integral", "Orders", "Error", "Paper"], cells)

    figure, (left, right) = panels(["Moments up to degree 5", "exp(c · x)"])
    plot(
        left,
        {n: float(errors.max()) / VOLUME for n, errors in moment_errors.items()},
        "The worst error, over the volume",
    )
    plot(right, wave_errors, "c = (0.3, −0.2, 0.25, 0.15)")
    plot(right, PUBLISHED_EXPONENTIAL, "Paper, with its own c", style="D")
    put_picture("tesseract", figure)
