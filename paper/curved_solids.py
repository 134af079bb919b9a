"""Smooth integrands on the pillow and the torus."""

from collections.abc import Callable

import numpy as np

import bodies
from convergence import beside, first_orders, panels, plot
from page import put_picture, put_table
from rules import Array, integral

INTEGRANDS: dict[str, Callable[[Array], Array]] = {
    "x² + 2y² − 3z²": lambda x: x**2 @ [1, 2, -3],
    "exp(x + y + z)": lambda x: np.exp(x.sum(axis=1)),
}
# For each integrand, its integral and the published orders.
CASES = {
    "Pillow": (bodies.pillow, [(10.18487232, "4, 4, 4"), (22.3142194205639, "4, 6, 9")]),
    "Torus": (bodies.torus, [(83.25 * np.pi**2, "4, 8, 11"), (1230.68155725426, "6, 10, 14")]),
}


def run() -> None:
    figure, row = panels(list(CASES))
    rows = []
    for axes, (name, (body, known)) in zip(row, CASES.items(), strict=True):
        rules = {n: body().rule(orders=n, center=[0, 0, 0]) for n in range(1, 17)}
        for (formula, f), (exact, published) in zip(INTEGRANDS.items(), known, strict=True):
            errors = {n: abs(integral(rule, f(rule.points)) / exact - 1) for n, rule in rules.items()}
            plot(axes, errors, formula, published)
            rows.append([name, formula, *beside(first_orders(errors, (1e-4, 1e-8, 1e-12)), published)])
    put_table("curved solids", ["Solid", "Integrand", "Orders for 1e-4, 1e-8, 1e-12", "Paper"], rows)
    put_picture("curved_solids", figure)
