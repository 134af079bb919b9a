"""Smooth cuts and cracks."""

import copy
from itertools import product
from math import pi

import numpy as np
import pytest

import sbc
from shapes import close, squares, unit_box


def measures(rule):
    return rule.integrate_parts(np.ones(len(rule)))


def disc(x):
    return (x**2).sum(axis=1) - 0.25, 2 * x


NODES = np.array(list(product((0, 0.5, 1), repeat=2)))


@pytest.mark.parametrize(
    "phi",
    [
        lambda: sbc.LevelSet.polynomial(2, [-0.25, 0, 0, 1, 0, 1]),
        lambda: sbc.LevelSet.polynomial(2, {(2, 0): 1, (0, 2): 1, (1, 0): 4, (0, 0): 3}, center=[1, 0], scale=0.5),
        lambda: copy.copy(sbc.LevelSet.nodal("quadrilateral", NODES, disc(NODES)[0])),
        lambda: copy.copy(sbc.LevelSet.function(2, disc, resolution=0.5)),
        lambda: disc,
    ],
)
def test_each_kind_of_level_set(phi):
    volume, surface = unit_box(2).cut_rules(phi(), degree=3)
    close(measures(volume), [pi / 16, 1 - pi / 16], 1e-10)
    close(surface.integrate_parts(surface.normals), [[0.5, 0.5]], 1e-10)
    close(measures(unit_box(2).cut_boundary_rule(phi())), [0.5, 0.5, 0, 1, 0.5, 0.5, 0, 1], 1e-10)


def test_two_level_sets():
    volume, surface = unit_box(2).cut_rules(
        lambda x: (x[:, 0] - 0.25, [1, 0]), sbc.LevelSet.polynomial(2, [-0.4, 0, 1])
    )
    close(measures(volume), [0.1, 0.3, 0.15, 0.45], 1e-10)
    close(measures(surface), [0.4, 0.6, 0.25, 0.75], 1e-10)


def test_a_mesh_is_cut():
    (vertices, cells), seen = squares(6), set()
    mesh = sbc.Mesh.polygons(vertices, cells + 1, one_based=True, threads=2)
    phi = sbc.LevelSet.function(2, lambda x, cell: seen.add(cell) or disc(x), pass_cell=True)
    volume, surface = mesh.cut_rules(phi)
    close([*measures(volume).reshape(-1, 2).sum(axis=0), surface.weights.sum()], [pi / 16, 1 - pi / 16, pi / 4], 1e-10)
    assert seen == set(range(36))
    with pytest.raises(ZeroDivisionError):
        mesh.cut_rules(lambda x: disc(x) if x.max() < 0.9 else 1 / 0)


@pytest.mark.parametrize(
    "call",
    [
        lambda: sbc.LevelSet.polynomial(2, [1, 2, 3, 4]),
        lambda: sbc.LevelSet.nodal("triangle", NODES[:3], [1, 2]),
        lambda: unit_box(3).cut_rules(sbc.LevelSet.polynomial(2, [1, 2, 3])),
    ],
)
def test_bad_level_sets(call):
    with pytest.raises(sbc.ArgumentError):
        call()


def test_a_crack():
    phi, psi = sbc.LevelSet.polynomial(2, [-0.5, 0, 1]), sbc.LevelSet.polynomial(2, [-0.5, 1, 0])
    volume, surface, front = unit_box(2).crack_rules(phi, psi, tolerance=1e-8)
    close(volume.integrate_parts(1 / np.linalg.norm(volume.points - 0.5, axis=1)), [2 * np.arcsinh(1)] * 2, 1e-8)
    close([surface.weights.sum(), *front.weights, *front.points[0], *front.normals[0]], [0.5, 1, 0.5, 0.5, 1, 0], 1e-8)
