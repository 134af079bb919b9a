"""The table of docs/rules.md: which rule to choose, with its points and its time on one cell."""

from collections.abc import Callable
from functools import partial
from time import process_time
from timeit import repeat

import numpy as np

import bodies
from page import ROOT, put_table
from sbc import LevelSet, Mesh, Options, Rule, Singularity

# Enough cells to a call that Python's share of the time is small.
COPIES = 200
ROUNDS = 7


def duration(call: Callable[[], object], n_cells: int = 1) -> str:
    """To one digit, which is all that carries over to another cell or machine."""
    microseconds = float(f"{1e6 * min(repeat(call, timer=process_time, number=1, repeat=ROUNDS)) / n_cells:.0e}")
    return f"{microseconds:g} µs" if microseconds < 1000 else f"{microseconds / 1000:g} ms"


def cost(build: Callable[[], Rule], n_cells: int = 1) -> tuple[str, str]:
    return f"{len(build()) // n_cells:,}", duration(build, n_cells)


def rows() -> list[tuple[str, ...]]:
    vertices, faces = bodies.u_prism()
    prisms = Mesh.polyhedra(vertices, faces, [list(range(len(faces)))] * COPIES)
    corners = [(x, y, z) for z in (0, 1) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))]
    cubes = Mesh.elements(corners, "hexahedron", [list(range(8))] * COPIES)
    cube, torus, asked = cubes.cell(0), bodies.torus(), Options(degree=4, tolerance=1e-6)
    sphere = bodies.sphere((0, 0, 0), 0.8)
    phi, psi = LevelSet.polynomial(3, [-0.4, 0.1, 1, -0.2]), LevelSet.polynomial(3, [-0.55, 1, -0.1, 0.2])
    source = Singularity([0, 0, 0], 1)
    adaptive = cube.integrate_adaptive(lambda x: np.cos(20 * x[:, 0]), rtol=1e-6)
    return [
        (
            "Monomials, as in a virtual element method",
            "[Moments](#moments)",
            "U",
            "None",
            duration(partial(prisms.moments, 4), COPIES),
        ),
        (
            "Smooth on the scale of the cell. **Start here.**",
            "The positive [scheme](#schemes)",
            "U",
            *cost(partial(prisms.rule, asked, scheme="positive"), COPIES),
        ),
        (
            "A polynomial, where negative weights do no harm",
            "The [default](#by-degree) scheme",
            "U",
            *cost(partial(prisms.rule, asked), COPIES),
        ),
        (
            "Costly at each point, or with state there, as in plasticity",
            "The [fewest points](#fewest-points)",
            "U",
            *cost(partial(prisms.rule, asked, scheme="fewest"), COPIES),
        ),
        (
            "The same, on a curved region too",
            "The compressed [scheme](#schemes)",
            "U",
            *cost(partial(prisms.rule, asked, scheme="compressed"), COPIES),
        ),
        (
            "A hexahedral element's polynomials",
            "The [tensor space](#the-tensor-space), compressed",
            "U",
            *cost(partial(prisms.cell(0).rule, asked, space="tensor", scheme="compressed")),
        ),
        ("On a CAD solid", "A [curved region](curved.md)", "Torus", *cost(partial(torus.rule, asked))),
        (
            "Different on the sides of a curved interface",
            "A [smooth cut](level_sets.md)",
            "Cube, cut by a sphere",
            *cost(lambda: cubes.cut_rules(sphere, None, asked).volume, COPIES),
        ),
        (
            "Smooth times r^−β",
            "A [singular rule](singular.md)",
            "Cube, 1/r at a corner",
            *cost(partial(cubes.rule, asked, singularity=source), COPIES),
        ),
        (
            "A crack-tip enrichment",
            "A [crack rule](cracks.md)",
            "Cube, with a slanted front",
            *cost(lambda: cube.crack_rules(phi, psi, asked).volume),
        ),
        (
            "Of unknown degree",
            "[Adaptive integration](#adaptive-integration)",
            "Cube, cos 20x",
            f"{adaptive.evaluations:,}",
            "The integrand's",
        ),
    ]


def run() -> None:
    put_table("choices", ["Integrand", "Use", "Measured on", "Points", "Time"], rows(), ROOT / "docs/rules.md")
