"""The enriched stiffness matrix of each type of element, distorted at random, with a straight front through it."""

from itertools import product

import numpy as np

import bodies
from page import ROOT, put_table, scientific
from rules import Array
from sbc import LevelSet, Region

CASES = 4
TOLERANCES = (1e-2, 1e-4, 1e-6)
# The shape, its dimension, how many axes span a simplex, the order of its shape functions, and the rule's degree.
ELEMENTS = {
    "TRI3": ("triangle", 2, 2, 1, 2),
    "QUAD4": ("quadrilateral", 2, 0, 1, 4),
    "TRI6": ("triangle", 2, 2, 2, 4),
    "QUAD9": ("quadrilateral", 2, 0, 2, 8),
    "TET4": ("tetrahedron", 3, 3, 1, 2),
    "WEDGE6": ("wedge", 3, 2, 1, 4),
    "HEX8": ("hexahedron", 3, 0, 1, 6),
    "TET10": ("tetrahedron", 3, 3, 2, 4),
    "HEX20": ("hexahedron", 3, 0, 2, 8),
}


def exponents(dim: int, n_summed: int, order: int) -> Array:
    """Those of the shape functions, where a hexahedron of order 2 is the serendipity one."""
    powers = np.array([own[::-1] for own in product(range(order + 1), repeat=dim)], dtype=float)
    is_kept = (powers[:, :n_summed].sum(axis=1) <= order) & ((powers == 2).sum(axis=1) < (dim == 2) + 2)
    return np.asarray(powers[is_kept])


def stiffness(powers: Array, basis: Array, places: Array, points: Array, weights: Array) -> Array:
    """That of Laplace's operator, with φ = y and ψ = x in space."""
    monomials = (points[:, None] ** powers).prod(axis=2)
    shapes, slopes = monomials @ basis, (monomials[:, None] * powers.T / points[:, :, None]) @ basis
    jacobians = slopes @ places
    slopes, (x, y, *_) = np.linalg.solve(jacobians, slopes), (shapes @ places).T
    root, wave, steps = np.sqrt(x + 1j * y), y / np.hypot(x, y), np.eye(places.shape[1])
    root_slope = np.outer(0.5 / root, steps[0] + 1j * steps[1])
    wave_slope = (x / np.hypot(x, y) ** 3)[:, None] * (np.outer(x, steps[1]) - np.outer(y, steps[0]))
    gradients = [slopes]
    for value, slope in ((root, root_slope), (root * wave, root_slope * wave[:, None] + root[:, None] * wave_slope)):
        both = slopes * value[:, None, None] + slope[:, :, None] * shapes[:, None]
        gradients += [both.real, both.imag]
    rows = np.concatenate(gradients, axis=2) * np.sqrt(weights * np.abs(np.linalg.det(jacobians)))[:, None, None]
    flat = rows.reshape(-1, rows.shape[2])
    return np.asarray(flat.T @ flat)


def row(name: str) -> list[object]:
    shape, dim, n_summed, order, degree = ELEMENTS[name]
    powers, corners, random = exponents(dim, n_summed, order), exponents(dim, n_summed, 1), np.random.default_rng(1)
    nodes = powers / order
    if name == "HEX20":
        nodes = np.array([own for own in product((0, 0.5, 1), repeat=3) if own.count(0.5) < 2])
    basis = np.linalg.inv((nodes[:, None] ** powers).prod(axis=2))
    straight = (nodes[:, None] ** corners).prod(axis=2) @ np.linalg.inv((corners[:, None] ** corners).prod(axis=2))
    parent = Region.element(shape, corners) if n_summed else bodies.unit_box(dim)
    sizes, errors = np.zeros(len(TOLERANCES)), np.zeros(len(TOLERANCES))
    for _ in range(CASES):
        places = straight @ (corners + random.uniform(-0.2, 0.2, corners.shape))
        places += random.uniform(-0.03, 0.03, places.shape) * (nodes == 0.5).any(axis=1)[:, None]
        tip = random.dirichlet(np.ones(len(nodes))) @ places
        places = (places - tip) @ np.linalg.qr(random.normal(size=(dim, dim)))[0]
        phi, psi = (LevelSet.nodal(shape, nodes, places[:, axis]) for axis in (1, 0))
        asked = [(degree + 4, 1e-9), *((degree, tolerance) for tolerance in TOLERANCES)]
        rules = [parent.crack_rules(phi, psi, degree=own, tolerance=tolerance).volume for own, tolerance in asked]
        exact, *matrices = (stiffness(powers, basis, places, rule.points, rule.weights) for rule in rules)
        sizes += [len(rule) / CASES for rule in rules[1:]]
        errors = np.maximum(errors, [np.linalg.norm(matrix - exact) / np.linalg.norm(exact) for matrix in matrices])
    return [name, degree, *(f"{size:,.0f}; {scientific(error)}" for size, error in zip(sizes, errors, strict=True))]


def run() -> None:
    heads = ["Element", "Degree", *(f"Tolerance {scientific(own).replace('.0', '')}" for own in TOLERANCES)]
    put_table("elements", heads, map(row, ELEMENTS), ROOT / "docs/cracks.md")
