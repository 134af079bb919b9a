"""r^-beta about the middle of the pillow and of the trapezohedron."""

from collections.abc import Sequence

import numpy as np

import bodies
from convergence import NEVER, beside, first_orders, panels, plot
from page import put_picture, put_table
from rules import RADIAL_RULES, integral, singular_options
from sbc import Region

BETAS = (0.5, 1.0, 1.5, 2.0, 2.5)
FRACTIONAL = BETAS[::2]
# The highest order, and the published orders for each beta.
CASES = {
    "Pillow": (bodies.pillow, 24, ["10, 15", "11, 16", "11, 17", "12, 17", "12, 18"]),
    "Trapezohedron": (bodies.trapezohedron, 16, ["8, 12", "8, 13", "9, 13", "9, 14", "9, 14"]),
}


def potential(region: Region, beta: float, orders: Sequence[int], radial: str = "Gauss-Jacobi") -> float:
    rule = region.rule(singular_options(orders, beta, radial=radial))
    return integral(rule, np.linalg.norm(rule.points, axis=1) ** -beta)


def run() -> None:
    surface_figure, surface_row = panels([f"{name}, one radial point" for name in CASES])
    radial_figure, radial_row = panels([f"Pillow, β = {beta}" for beta in FRACTIONAL])
    rows = []
    for axes, (name, (body, highest, known)) in zip(surface_row, CASES.items(), strict=True):
        region, orders = body(), range(1, highest + 1)
        for beta, published in zip(BETAS, known, strict=True):
            exact = potential(region, beta, [1, 40, 40])
            surface = {n: abs(potential(region, beta, [1, n, n]) / exact - 1) for n in orders}
            plot(axes, surface, f"β = {beta:g}", published)
            row = [name, f"{beta:g}", *beside(first_orders(surface), published)]
            for radial in RADIAL_RULES:
                errors = {n: abs(potential(region, beta, [n], radial) / exact - 1) for n in orders}
                expected = NEVER if radial == "Standard" and beta in FRACTIONAL else published
                row.append(beside(first_orders(errors), expected)[0])
                if name == "Pillow" and beta in FRACTIONAL:
                    plot(radial_row[FRACTIONAL.index(beta)], errors, radial, expected)
            rows.append(row)
    put_table("point sources", ["Solid", "β", "One radial point", "Paper", *RADIAL_RULES], rows)
    put_picture("point_surface", surface_figure)
    put_picture("point_radial", radial_figure)
