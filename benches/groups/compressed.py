"""Compressed rules against scipy's nonnegative least squares on the same dense rules."""

from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np
from scipy.optimize import nnls

from context import CELL_TOLERANCE, Context
from meshes import Array, Mesh
from table import Row, speed_row
from timing import Interpreted, fastest


def _problem(x: Array, w: Array, degree: int, scales: Array) -> tuple[Array, Array]:
    """The moment equations for weights / scales, with orthonormal rows."""
    unit = 2 * (x - x.min(axis=0)) / np.ptp(x, axis=0) - 1
    legendre = np.polynomial.legendre.legvander(unit.T, degree)
    exponents = [e for e in product(range(degree + 1), repeat=3) if sum(e) <= degree]
    basis = np.array([legendre[0, :, i] * legendre[1, :, j] * legendre[2, :, k] for i, j, k in exponents])
    matrix = np.ascontiguousarray(np.linalg.qr((basis * scales).T)[0].T, dtype=np.float64)
    return matrix, matrix @ (w / scales)


def _scipy(mesh: Mesh, degree: int, rules: Sequence[Array], power: float) -> Interpreted:
    """With power 0 the basis is orthonormal over the points, and with 1/2 over the cell."""
    scales = [rule[:, 3] ** power for rule in rules]
    problems = [_problem(rule[:, :3], rule[:, 3], degree, s) for rule, s in zip(rules, scales, strict=True)]

    def solve() -> list[Array]:
        return [nnls(matrix, moments)[0] for matrix, moments in problems]

    weights = [solution * s for solution, s in zip(solve(), scales, strict=True)]
    values = np.array([w @ mesh.probe(cell, degree, rules[cell][:, :3]) for cell, w in enumerate(weights)])
    peer = Interpreted("nnls", solve, values, sum(int(np.count_nonzero(w)) for w in weights))
    peer.check(mesh.exact(degree), CELL_TOLERANCE)
    return peer


def rows(context: Context) -> Iterator[Row]:
    mesh = context.polyhedra.first(100)
    for degree in 2, 4, 6:
        listed = context.start_on(mesh, "positive_points", degree).values.reshape(-1, 5)
        rules = [listed[listed[:, 0] == cell, 1:] for cell in range(len(mesh))]
        peers = [_scipy(mesh, degree, rules, power) for power in (0, 0.5)]
        ours = context.checked(mesh, "compressed_rules", degree)
        context.race(ours, *peers)
        job, note = f"Compressed rules, degree {degree}", f"from {len(listed) / len(mesh):.0f} points"
        yield speed_row(job, ours, "scipy nnls", fastest(peers), len(mesh), note)
