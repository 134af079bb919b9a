"""1/r about a tetrahedron's vertex that is close to the opposite face, with and without the t-transfer."""

from math import asin, asinh, atan, sqrt

import numpy as np

import bodies
from convergence import NEVER, beside, first_orders, panels, plot
from page import put_picture, put_table
from rules import integral, singular_options

RULES = {"Plain": False, "Transfer": True}
# By distance, the orders of each rule.
PUBLISHED = {1: ("11, 16", "7, 11"), 0.1: (NEVER, "13, 25"), 0.01: (NEVER, "16, 30"), 1e-4: (NEVER, "4, 28")}


def exact(d: float) -> float:
    y = sqrt(4 - d * d)
    return d * d * (asinh(y / d / sqrt(2)) + asin(y / sqrt(8)) - atan(y / d))


def absolute_error(d: float, order: int, transfer: bool) -> float:
    rule = bodies.near_face_tetrahedron(d).rule(singular_options([1, 720, order], 1, transfer=transfer))
    return abs(integral(rule, 1 / np.linalg.norm(rule.points, axis=1)) - exact(d))


def run() -> None:
    figure, (*by_order, by_distance) = panels(["d = 0.01", "d = 0.0001", "Orders 12 and 36"], "Absolute error")
    shown = dict(zip((0.01, 1e-4), by_order, strict=True))
    rows = []
    for d, known in PUBLISHED.items():
        for (name, transfer), published in zip(RULES.items(), known, strict=True):
            errors = {n: absolute_error(d, n, transfer) for n in range(1, 37)}
            relative = {n: error / exact(d) for n, error in errors.items()}
            rows.append([d, name, *beside(first_orders(errors), published), first_orders(relative)])
            if d in shown:
                plot(shown[d], errors, name, published)
    for order, style in ((12, ".-"), (36, ".--")):
        for name, transfer in RULES.items():
            sweep = {d: absolute_error(d, order, transfer) for d in np.logspace(-4, 0, 13)}
            plot(by_distance, sweep, f"{name}, {order}", style=style)
    by_distance.set(xscale="log", xlabel="d", ylim=(None, 300))
    by_distance.legend(fontsize=8, frameon=False, ncols=2, loc="upper left")
    put_table("point near a face", ["d", "Rule", "Orders, by absolute error", "Paper", "By relative error"], rows)
    put_picture("point_near_face", figure)
