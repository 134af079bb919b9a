"""The error and the size of the rules that take a tolerance: singular, curved, cut and crack rules."""

from collections.abc import Callable
from functools import partial, reduce
from math import pi
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure

import bodies
from convergence import ROUND_OFF, error_axis
from page import ROOT, put_picture, put_table
from references import Sum, about_curve, about_source, gauss, joined, revolved, sector, times
from rules import Array, doubles
from sbc import LevelSet, Region, Rule, Singularity, monomial_exponents

DEGREE = 4
TOLERANCES = 10.0 ** -np.arange(2, 13)
MARKERS = "os^v"
RADIUS = 0.8


class Case(NamedTuple):
    """`kernels` has a column for each factor of the polynomials, and `scale` is what the errors are divided by."""

    build: Callable[[float], Rule | Sum]
    reference: Sum
    kernels: Callable[[Array], Array] = lambda x: np.ones((len(x), 1))
    scale: Array | float | None = None


def integrals(rule: Rule | Sum, kernels: Callable[[Array], Array], absolute: bool = False) -> Array:
    x = rule.points
    powers = x.T[:, None] ** np.arange(DEGREE + 1)[:, None]
    exponents = monomial_exponents(x.shape[1], DEGREE)
    monomials = reduce(np.multiply, (powers[axis, own] for axis, own in enumerate(exponents.T)))
    return doubles((abs(monomials) if absolute else monomials) @ (kernels(x) * rule.weights[:, None]))


def singular(point: tuple[float, ...], beta: float, slope: tuple[float, float] | None = None) -> Case:
    """With a slope the source is the line through the point, which lies in z = 0."""
    along = doubles([(*slope, 1)]) / np.linalg.norm((*slope, 1)) if slope else np.empty((0, 3))
    reference = about_curve(lambda z: point[:2] + z * doubles(slope)) if slope else about_source(point)
    across, source = np.eye(3) - along.T @ along, Singularity(point, beta, along)
    return Case(
        lambda tolerance: bodies.unit_box(3).rule(degree=DEGREE, tolerance=tolerance, singularity=source),
        reference,
        lambda x: doubles(np.linalg.norm((x - point) @ across, axis=1, keepdims=True) ** -beta),
    )


def singular_cases() -> dict[str, Case]:
    return {
        "1/r at a corner": singular((0, 0, 0), 1),
        "1/r, 0.001 inside a face": singular((0.4, 0.3, 0.001), 1),
        "1/r², 0.01 outside a face": singular((0.4, 0.3, -0.01), 2),
        "1/r about a slanted line": singular((0.4, 0.3, 0), 1, (0.2, 0.3)),
    }


def curved_cases() -> dict[str, Case]:
    tube, hole = sector(gauss(4), 0, 2 * pi), times(sector(gauss(4, (0, 0.5)), 0, 2 * pi), gauss(3, (-1, 1)))
    block = reduce(times, [gauss(3, (-1, 1))] * 3)
    solids = {
        "A disc": (bodies.disc(), tube),
        "A ball": (bodies.ball(), revolved(sector(gauss(4), -pi / 2, pi / 2))),
        "A torus": (bodies.torus(), revolved(Sum(tube.points + (3, 0), tube.weights))),
        "A drilled block, with trims": (bodies.drilled_block(), joined([block, Sum(hole.points, -hole.weights)])),
    }

    def build(region: Region, tolerance: float) -> Rule:
        return region.rule(degree=DEGREE, tolerance=tolerance)

    return {name: Case(partial(build, region), reference) for name, (region, reference) in solids.items()}


def wave(x: Array) -> tuple[Array, Array]:
    a, b = 3 * x[:, 0], 2 * x[:, 1]
    gradients = np.c_[-0.6 * np.cos(a) * np.cos(b), 0.4 * np.sin(a) * np.sin(b), np.ones(len(x))]
    return x[:, 2] - 0.5 - 0.2 * np.sin(a) * np.cos(b), gradients


def cut_cases() -> dict[str, Case]:
    def below(dim: int, phi: LevelSet, tolerance: float) -> Sum:
        part = bodies.unit_box(dim).cut_rules(phi, degree=DEGREE, tolerance=tolerance).volume.part(0)
        return Sum(part.points, part.weights)

    circle, sphere = bodies.sphere((0, 0), RADIUS), bodies.sphere((0, 0, 0), RADIUS)
    quarter, arc = (sector(radii, 0, pi / 2) for radii in (gauss(4, (0, RADIUS)), Sum(doubles([[RADIUS]]), np.ones(1))))
    grid, weights = reduce(times, [gauss(30), gauss(30), gauss(3)])
    heights = grid[:, 2] - wave(grid)[0]
    columns = Sum(np.c_[grid[:, :2], grid[:, 2] * heights], weights * heights)
    return {
        "Inside a circle": Case(partial(below, 2, circle), quarter, scale=1),
        "Inside a sphere": Case(partial(below, 3, sphere), revolved(quarter, pi / 2), scale=1),
        "On the sphere": Case(
            lambda tolerance: bodies.unit_box(3).cut_rules(sphere, degree=DEGREE, tolerance=tolerance).surface,
            revolved(arc, pi / 2),
            scale=3,
        ),
        "Under a wave, by callback": Case(partial(below, 3, LevelSet.function(3, wave)), columns, scale=1),
    }


def crack(dim: int, tip: tuple[float, float], bend: tuple[float, float] = (0, 0)) -> Case:
    """The front is (x, y) = tip + bend z², and the crack runs from it towards lower x."""

    def enrichments(x: Array) -> Array:
        psi, phi = (x[:, :2] - tip - x[:, -1:] ** 2 * bend).T
        angles = np.arctan2(phi, psi)[:, None] * np.arange(11) / 2
        powers = np.hypot(phi, psi)[:, None] ** (np.arange(5) / 2 - 1)
        return doubles(powers[:, :, None] * np.c_[np.cos(angles), np.sin(angles)][:, None]).reshape(len(x), -1)

    axes = np.eye(dim, dtype=int)
    psi, phi = (
        LevelSet.polynomial(dim, {(0,) * dim: -tip[k], tuple(axes[k]): 1, tuple(2 * axes[-1]): -bend[k]})
        for k in range(2)
    )
    reference = about_source(tip) if dim == 2 else about_curve(lambda z: tip + z * z * doubles(bend))
    powers_alone = (reference.weights @ enrichments(reference.points)).reshape(5, -1)[:, 0]
    return Case(
        lambda tolerance: bodies.unit_box(dim).crack_rules(phi, psi, degree=DEGREE, tolerance=tolerance).volume,
        reference,
        enrichments,
        np.repeat(powers_alone, 22),
    )


def crack_cases() -> dict[str, Case]:
    return {
        "2D, tip inside": crack(2, (0.55, 0.4)),
        "2D, tip 0.001 from an edge": crack(2, (0.999, 0.4)),
        "3D, straight front": crack(3, (0.55, 0.4)),
        "3D, curved crack and front": crack(3, (0.55, 0.4), (-0.25, 0.15)),
    }


def measured(case: Case) -> tuple[list[int], Array]:
    exact = integrals(case.reference, case.kernels)
    scale = integrals(case.reference, case.kernels, absolute=True) if case.scale is None else case.scale
    rules = [case.build(tolerance) for tolerance in TOLERANCES]
    errors = [(abs(integrals(rule, case.kernels) - exact) / scale).max() for rule in rules]
    return [len(rule.weights) for rule in rules], np.maximum(errors, ROUND_OFF)


def study(name: str, cases: dict[str, Case]) -> list[object]:
    """Draws the family's picture, and returns its row of the table."""
    figure = Figure(figsize=(10, 3.9), dpi=100, layout="constrained")
    # A panel for each case, since the errors of a family lie on top of each other.
    panels = figure.subplot_mosaic("ABE;CDE", width_ratios=[1, 1, 1.7])
    by_points, worst = panels.pop("E"), 0.0
    for k, (axes, (label, case)) in enumerate(zip(panels.values(), cases.items(), strict=True)):
        sizes, errors = measured(case)
        worst = max(worst, (errors / TOLERANCES).max())
        style = {"color": f"C{k}", "marker": MARKERS[k], "mfc": "none", "ms": 4.5, "lw": 1.1}
        by_points.plot(sizes, errors, label=label, **style)
        axes.plot(TOLERANCES, errors, **style)
        axes.plot(TOLERANCES, TOLERANCES, "--", color="0.3", lw=1, label="" if k else "Error = tolerance")
        error_axis(axes, label)
        axes.set(xscale="log", xlabel="Tolerance", ylabel="Error", xlim=(3e-2, 3e-13), xticks=TOLERANCES[::5])
        axes.minorticks_off()
        axes.label_outer()
    error_axis(by_points, "The same rules, by size")
    by_points.set(xscale="log", xlabel="Points")
    figure.legend(loc="outside lower center", ncols=5, fontsize=9, frameon=False)
    put_picture(f"tolerance_{name.lower()}", figure)
    return [name, f"{worst:.2g}"]


def run() -> None:
    families = {"Singular": singular_cases, "Curved": curved_cases, "Cut": cut_cases, "Crack": crack_cases}
    heads, ratios = zip(*(study(name, cases()) for name, cases in families.items()), strict=True)
    row = ["Largest error / tolerance", *ratios]
    put_table("tolerances", ["Rules", *map(str, heads)], [row], ROOT / "docs/accuracy.md")
