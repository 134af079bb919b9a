"""r^-beta about a vertical line through the cube, in its middle or near a face."""

from math import asinh

import numpy as np

import bodies
from convergence import NEVER, beside, first_orders, panels, plot
from page import put_picture, put_table, scientific
from rules import RADIAL_RULES, integral, singular_options
from sbc import Options

UP = (0, 0, 1)
ORDERS = range(1, 17)
# By beta, the integral and the published orders.
CENTERED = {0.5: (9.99989067463398, "9, 14"), 1: (14.1019773923127, "10, 15"), 1.5: (26.5886789177900, "10, 16")}
# By distance, the published errors at order 12, without and with the transfer.
NEAR_FACE = {
    0.1: ("2.3e-3", "near 1e-12"),
    0.03: ("5.6e-3", "near 1e-12"),
    0.01: ("2.7e-3", "below 1e-12"),
    1e-4: ("1.3e-4", "below 1e-12"),
}


def error(options: Options, line_x: float, beta: float, exact: float) -> float:
    rule = bodies.cube().rule(options)
    x, y, _ = rule.points.T
    return abs(integral(rule, np.hypot(x - line_x, y) ** -beta) / exact - 1)


def centered() -> None:
    figure, row = panels([f"β = {beta}" for beta in CENTERED])
    rows = []
    for axes, (beta, (exact, published)) in zip(row, CENTERED.items(), strict=True):
        cells: list[object] = [beta]
        for radial in RADIAL_RULES:
            errors = {
                n: error(singular_options([n], beta, directions=UP, radial=radial), 0, beta, exact) for n in ORDERS
            }
            expected = NEVER if radial == "Standard" and beta != 1 else published
            plot(axes, errors, radial, expected)
            cells += beside(first_orders(errors), expected)
        errors = {n: error(Options(orders=n, center=[0, 0, 0]), 0, beta, exact) for n in ORDERS}
        plot(axes, errors, "Swept to a point")
        rows.append(cells + beside(first_orders(errors), NEVER))
    put_table(
        "centered line",
        ["β", *(head for rule in [*RADIAL_RULES, "Swept to a point"] for head in (rule, "Paper"))],
        rows,
    )
    put_picture("line_centered", figure)


def near_face_error(d: float, order: int, transfer: bool) -> float:
    exact = 4 * sum(a * asinh(1 / a) + asinh(a) for a in (d, 2 - d))
    return error(singular_options([order], 1, (1 - d, 0, 0), UP, transfer=transfer), 1 - d, 1, exact)


def near_face() -> None:
    figure, (*by_order, by_distance) = panels(["d = 0.01", "d = 0.0001", "Order 12"])
    for name, transfer in (("Plain", False), ("Transfer", True)):
        for axes, d in zip(by_order, (0.01, 1e-4), strict=True):
            plot(axes, {n: near_face_error(d, n, transfer) for n in ORDERS}, name)
        plot(by_distance, {d: near_face_error(d, 12, transfer) for d in np.logspace(-4, -1, 13)}, name)
    plot(by_distance, {d: float(plain) for d, (plain, _) in NEAR_FACE.items()}, "Paper, plain", style="kD")
    by_distance.set(xscale="log", xlabel="d")
    rows = []
    for d, published in NEAR_FACE.items():
        plain, transferred = (scientific(near_face_error(d, 12, transfer)) for transfer in (False, True))
        rows.append([d, *beside(plain, published[0]), transferred, published[1]])
    put_table("line near a face", ["d", "Plain", "Paper", "Transfer", "Paper"], rows)
    put_picture("line_near_face", figure)


def run() -> None:
    centered()
    near_face()
