"""Regions and their rules, against closed forms."""

import copy
import doctest
import gc
import inspect
import pickle
from itertools import product
from math import asinh, pi, sqrt
from typing import get_type_hints

import numpy as np
import pytest

import sbc
from shapes import CUBE, CUBE_FACES, U, circle, close, unit_box


def test_geometry_and_moments():
    cell = sbc.Region.polygon(U)
    close([cell.dim, cell.measure, *cell.centroid, cell.diameter], [2, 7, 3 / 2, 19 / 14, sqrt(18)])
    close(cell.moments(2)[sbc.monomial_index([1, 1])], 14.25)
    close(unit_box(1).moments(2, center=[0.5], scale=0.5), [1, 0, 1 / 3])


@pytest.mark.parametrize(
    ("region", "measure"),
    [
        (lambda: sbc.Region.polygon(4 * CUBE[:4, :2], holes=[CUBE[:4, :2] + 1]), 15),
        (lambda: sbc.Region.polygon(U[::-1], as_given=True), -7),
        (lambda: sbc.Region.polyhedron(CUBE, CUBE_FACES), 1),
        (lambda: sbc.Region.polyhedron(np.asfortranarray(CUBE, np.float32), np.array(CUBE_FACES, np.uint64)), 1),
        (lambda: sbc.Region.polyhedron(CUBE, np.ravel(CUBE_FACES), offsets=range(0, 25, 4)), 1),
        (lambda: sbc.Region.element("hexahedron", CUBE * [1, 2, 3]), 6),
        (lambda: sbc.Region.element("tetra", CUBE[[0, 1, 3, 4]]), 1 / 6),
        (lambda: sbc.Region.element(14, CUBE[:5]), 1 / 3),
        (lambda: sbc.Region.box([0] * 4, [1, 2, 3, 4]), 24),
        (lambda: sbc.Region.polytope(np.eye(5, 4), [set(range(5)) - {k} for k in range(5)]), 1 / 24),
        (lambda: sbc.Region.halfspaces(list(product((-1, 1), repeat=3)), np.ones(8)), 4 / 3),
    ],
)
def test_each_kind_of_input(region, measure):
    close(region().rule().weights.sum(), measure)


@pytest.mark.parametrize(
    ("call", "kind", "words"),
    [
        (lambda: sbc.Region.polygon(np.transpose(U)), sbc.ArgumentError, r"\(any, 2\), not \(2, 8\)"),
        (lambda: sbc.Region.polygon(np.array(U) * 1j), sbc.ArgumentError, "real numbers"),
        (lambda: sbc.Region.polygon([(0, 0), (2, 0), (0, 1), (1, 1)]), sbc.GeometryError, "cross"),
        (lambda: sbc.Region.polyhedron(CUBE, CUBE_FACES[1:]), ValueError, "open"),
        (lambda: sbc.Region.polyhedron(CUBE, np.array(CUBE_FACES) + 0.5), sbc.ArgumentError, "integers"),
        (lambda: sbc.Region.polyhedron(CUBE, np.array(CUBE_FACES) + 2**32), sbc.ArgumentError, "32 bits"),
        (lambda: sbc.Region.polyhedron(CUBE, [0, 1, 2], offsets=[0, 4]), sbc.ArgumentError, "offsets"),
        (lambda: sbc.Region.polyhedron(CUBE, [0, 1, 2], offsets=[0, 10**9, 3]), sbc.ArgumentError, "offsets"),
        (lambda: sbc.Region.polyhedron(CUBE, [0, 1, 2]), sbc.ArgumentError, "list of lists"),
        (lambda: sbc.Region.polyhedron(CUBE, np.array(CUBE_FACES) + 1), sbc.ArgumentError, "need one_based=True"),
        (lambda: sbc.Region.polyhedron(CUBE, CUBE_FACES, one_based=True), sbc.ArgumentError, "need one_based=False"),
        (lambda: sbc.RegionBuilder(2).add_nurbs(U, [0, 1, 2]), sbc.ArgumentError, "as often as it repeats"),
        (lambda: unit_box(2).cut_rules(np.zeros(4)), TypeError, "callable, not ndarray"),
        (lambda: sbc.Region.element("hexahedron", CUBE[:7]), sbc.ArgumentError, "corners"),
        (lambda: sbc.Region.element("brick", CUBE), sbc.ArgumentError, "hexahedron"),
        (lambda: sbc.Region(U), TypeError, "not made directly"),
        (lambda: unit_box(2).split([0, 0, 0], [1, 0]), sbc.ArgumentError, "point"),
        (lambda: unit_box(2).rule(4), TypeError, "degree=4"),
        (lambda: unit_box(2).rule(order=4), TypeError, "not an option"),
        (lambda: unit_box(2).rule(degree=2.5), TypeError, "integer"),
        (lambda: unit_box(2).rule(degree=2**32 + 2), sbc.ArgumentError, "degree"),
        (lambda: unit_box(2).rule(degree=41), sbc.LimitError, "41"),
        (lambda: unit_box(2).moments(41), sbc.LimitError, "sbc_region_moments"),
        (lambda: sbc.Mesh.polygons(U, [range(8)]).moments(41), sbc.LimitError, "sbc_mesh_moments"),
        (lambda: sbc.monomial_exponents(9, 1), sbc.LimitError, "sbc_monomial_exponents"),
        (lambda: unit_box(2).rule(degree=9, max_points=3), sbc.LimitError, "points"),
        (lambda: unit_box(2).rule(scheme="best"), sbc.ArgumentError, "'positive'"),
        (lambda: unit_box(2).rule().write_vtk("/no/such/folder/a.vtu"), OSError, "a.vtu"),
        (lambda: unit_box(4).simplices(), sbc.UnsupportedError, "sbc_rule_build_simplices"),
        (lambda: sbc.monomial_count(2, -1), sbc.ArgumentError, "degree"),
        (lambda: pickle.dumps(unit_box(2)), TypeError, "pickled"),
    ],
)
def test_bad_input_is_named(call, kind, words):
    with pytest.raises(kind, match=words):
        call()


@pytest.mark.parametrize("scheme", ["default", "positive", "compressed", "fewest"])
def test_schemes(scheme):
    rule = sbc.Region.polygon(U).rule(degree=4, scheme=scheme)
    x, y = rule.points.T
    close(rule.weights @ (x**2 * y**2), 81 - 7 * 26 / 9)
    assert rule.normals is None and rule.n_parts == 1 and rule.dim == 2
    assert (rule.cancellation == 1) == (scheme != "default") == (rule.weights.min() > 0)
    assert len(rule) <= {"compressed": 15, "fewest": 14}.get(scheme, 999)


def test_tensor_space():
    rule = sbc.Region.polygon([(0, 0), (1, 0), (0, 1)]).rule(degree=2, space="tensor")
    close(rule.weights @ (rule.points**2).prod(axis=1), 1 / 180)


def test_options_are_reused_and_overridden():
    options, square = sbc.Options(orders=[2, 3], center=[0.5, 0.5]), unit_box(2)
    assert len(square.rule(options)) == 24
    assert len(square.rule(options, center=[0, 0])) == 12
    assert len(square.rule(options, orders=1)) == 4
    twin = copy.deepcopy(options)
    options.reset()
    assert len(square.rule(options)) == len(square.rule()) == len(square.rule(twin, orders=None, center=None))
    assert len(square.rule(twin)) == 24


def test_singularities():
    corner = sbc.Options(singularity=sbc.Singularity([0, 0], 1), kernel_in_weights=True, tolerance=1e-13)
    close(unit_box(2).rule(corner).weights.sum(), 2 * asinh(1))
    close(unit_box(2).rule(corner, singularity=None).weights.sum(), 1)
    close(unit_box(2).rule(corner, orders=20, radial="legendre", alpha=2, transfer=True).weights.sum(), 2 * asinh(1))
    close(unit_box(3).rule(corner, singularity=sbc.Singularity([0, 0, 0], 1, [0, 0, 1])).weights.sum(), 2 * asinh(1))


def test_boundary_rule_and_its_parts():
    rule = sbc.Region.polyhedron(CUBE * [1, 2, 3], CUBE_FACES).boundary_rule()
    close(rule.integrate_parts(rule.normals), np.repeat(np.diag([6, 3, 2]), 2, axis=0) * np.tile([[-1], [1]], (3, 1)))
    points, weights, normals = rule.part(-1)
    close([weights.sum(), points[:, 2].min(), normals[0, 2]], [2, 3, 1])
    with pytest.raises(IndexError):
        rule.part(6)


def test_splits():
    below, above = unit_box(3).split([0.5] * 3, [1, 1, 1])
    close([below.measure, above.boundary_rule().part(-1).weights.sum()], [0.5, 3 * sqrt(3) / 4])
    below, above = sbc.Region.polyhedron(CUBE, CUBE_FACES).split_level_set(CUBE[:, 0] - 0.25)
    rule = below.boundary_rule()
    close(rule.integrate_parts(np.ones(len(rule))), [1, 0, 0.25, 0.25, 0.25, 0.25, 1])
    close(above.measure, 0.75)


def test_face_and_simplices():
    face, frame = sbc.Region.face([(x, y, 2 + y) for x, y in U])
    close([face.measure, *frame.origin], [7 * sqrt(2), 3 / 2, 19 / 14, 2 + 19 / 14])
    close(frame.normal, np.array([0, -1, 1]) / sqrt(2))
    close(frame.lift(face.rule().points) @ [0, -1, 1], np.full(len(face.rule()), 2))
    corners = face.simplices().points.reshape(-1, 3, 2)
    close(np.linalg.det(corners[:, 1:] - corners[:, :1]).sum() / 2, face.measure)
    close(np.linalg.det(unit_box(3).boundary_simplices().points.reshape(-1, 3, 3)).sum() / 6, 1)


def test_patches():
    arc, weights = [(1, 0), (1, 1), (0, 1)], [1, sqrt(0.5), 1]
    for knots in (None, [0, 0, 0, 2, 2, 2]):
        builder = sbc.RegionBuilder(2).add_nurbs(arc, knots, weights).add_facet([(0, 1), (0, 0)])
        close(builder.add_facet([(1, 0), (0, 0)], reversed=True).end().measure, pi / 4)
    half = sbc.RegionBuilder(2).add_mapped(circle, domain=sbc.Region.box([0], [0.5])).add_facet([(-1, 0), (1, 0)]).end()
    close(half.measure, pi / 2)

    # The first axis of a net is u, and du x dv is the normal.
    wall = sbc.RegionBuilder(3).add_nurbs(
        [[(x, y, z) for z in (0, 2)] for x, y in arc], None, np.outer(weights, [1, 1])
    )
    rule = wall.add_bezier_triangle(1, [(0, 0, 0), (1, 0, 0), (0, 1, 0)]).end(as_given=True).boundary_rule()
    close(rule.integrate_parts(rule.normals), [(2, 2, 0), (0, 0, 0.5)], 1e-10)


def test_a_region_keeps_the_maps_of_its_trims():
    disc = sbc.RegionBuilder(2).add_mapped(lambda t: circle(t)).end()
    net = [[(u, v, 0) for v in (-1, 1)] for u in (-1, 1)]
    lid = copy.copy(sbc.RegionBuilder(3).add_nurbs(net, [[-1, -1, 1, 1]] * 2, domain=disc).end(as_given=True))
    del disc
    gc.collect()
    close(lid.boundary_rule().weights.sum(), pi, 1e-10)


def test_arrays_outlive_their_rule():
    cell = sbc.Region.polygon(U)
    weights, points = cell.rule(degree=8).weights[1:], copy.copy(cell.rule(degree=8)).points
    saved = weights.copy(), points.copy()
    del cell
    gc.collect()
    rules = [unit_box(2).rule(degree=degree) for degree in range(30)]
    assert rules and np.array_equal(weights, saved[0]) and np.array_equal(points, saved[1])


def test_an_empty_rule_has_the_usual_shapes():
    rule = sbc.Region.box([0, 0, 0], [1, 1, 0]).rule()
    assert rule.points.shape == (0, 3) and rule.weights.shape == (0,) and list(rule.offsets) == [0, 0]
    close(rule.integrate_parts(rule.points), [[0, 0, 0]])


def test_vtk_file(tmp_path):
    rule = sbc.Region.polygon(U).rule()
    rule.write_vtk(tmp_path / "rule.vtu", boundary=False)
    assert f'NumberOfPoints="{len(rule)}"' in (tmp_path / "rule.vtu").read_text()
    rule.write_vtk(tmp_path / "rule.vtu")
    assert f'NumberOfPoints="{len(rule)}"' not in (tmp_path / "rule.vtu").read_text()


def test_reference_rules_and_monomials():
    nodes, weights = sbc.gauss_jacobi(3, -0.5)
    close(weights @ nodes**5, 1 / 5.5)
    close(sbc.gauss_lobatto(3), [[0, 0.5, 1], [1 / 6, 2 / 3, 1 / 6]])
    assert sbc.monomial_exponents(2, 2).tolist() == [[0, 0], [1, 0], [0, 1], [2, 0], [1, 1], [0, 2]]
    assert sbc.monomial_count(3, 2) == 10


def test_everything_public_is_documented():
    for name in sbc.__all__:
        public = getattr(sbc, name)
        members = [getattr(public, key) for key in vars(public) if not key.startswith("_")]
        functions = [each for each in (public, *members) if inspect.isroutine(each)]
        assert public.__doc__ and all(each.__doc__ and "return" in get_type_hints(each) for each in functions), name
    assert doctest.testmod(sbc) == (0, 5)
