"""Compressed and fewest rules against scipy's nonnegative least squares on the same dense rules; the tensor space."""

from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np
from scipy.optimize import nnls

from context import CELL_TOLERANCE, Context
from meshes import Array, Mesh, cut_cubes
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


def _against_scipy(context: Context) -> Iterator[Row]:
    mesh = context.polyhedra.first(100)
    for degree in 2, 4, 6:
        listed = context.start_on(mesh, "positive_points", degree).values.reshape(-1, 5)
        rules = [listed[listed[:, 0] == cell, 1:] for cell in range(len(mesh))]
        peers = [_scipy(mesh, degree, rules, power) for power in (0, 0.5)]
        schemes = "Compressed", "Fewest"
        ours = [context.checked(mesh, f"{scheme.lower()}_rules", degree) for scheme in schemes]
        context.race(*ours, *peers)
        note = f"from {len(listed) / len(mesh):.0f} points"
        for scheme, own in zip(schemes, ours, strict=True):
            job = f"{scheme} rules, degree {degree}"
            yield speed_row(job, own, "scipy nnls", fastest(peers), len(mesh), note)


def _tensor_space(context: Context) -> Iterator[Row]:
    mesh = cut_cubes(10)
    for degree in 2, 4:
        tensor = context.checked(mesh, "tensor_rules", degree)
        total = context.checked(mesh, "compressed_rules", 3 * degree)
        context.race(tensor, total)
        job, against = f"Compressed tensor space, degree {degree}", f"total degree {3 * degree}"
        yield speed_row(job, tensor, against, total, len(mesh), "cut cubes")


def rows(context: Context) -> Iterator[Row]:
    yield from _against_scipy(context)
    yield from _tensor_space(context)
