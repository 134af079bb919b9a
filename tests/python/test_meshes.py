"""Meshes."""

import copy
import sys
import threading

import numpy as np
import pytest

import sbc
from shapes import CUBE, CUBE_FACES, close, squares


def test_geometry_moments_and_ranges():
    vertices, cells = squares(4)
    mesh = copy.deepcopy(sbc.Mesh.polygons(vertices, cells, threads=2))
    assert (len(mesh), mesh.dim, mesh.n_faces, mesh.frame) == (16, 2, 0, None)
    close(mesh.measures(), np.full(16, 1 / 16))
    close(mesh.centroids(slice(-3, None)), vertices[cells[-3:]].mean(axis=1))
    close(mesh.diameters(range(2, 4)), np.full(2, 2**0.5 / 4))
    moments = mesh.moments(2, centers=mesh.centroids(), scales=mesh.diameters())
    close(moments, np.tile([1, 0, 0, 1 / 24, 0, 1 / 24], (16, 1)) / 16)
    close(mesh.cell(-1).centroid, [7 / 8, 7 / 8])
    rule = mesh.rule(degree=3, cells=slice(4, 8))
    close(rule.integrate_parts(rule.points), mesh.moments(1, cells=range(4, 8))[:, 1:])
    assert mesh.rule(cells=slice(0, 0)).n_parts == 0


@pytest.mark.parametrize(
    "call",
    [
        lambda mesh: mesh.measures(range(3, 5)),
        lambda mesh: mesh.signs(range(-1, 2)),
        lambda mesh: mesh.measures(slice(None, None, 2)),
        lambda mesh: mesh.measures([0, 1]),
        lambda mesh: mesh.moments(1, scales=[1, 1]),
    ],
)
def test_bad_ranges(call):
    with pytest.raises(sbc.ArgumentError):
        call(sbc.Mesh.polygons(*squares(2)))


def test_polyhedra_faces_and_signs():
    faces = [CUBE_FACES[0][::-1], *CUBE_FACES[1:]]
    mesh = sbc.Mesh.polyhedra(CUBE, faces, [range(6), range(5, -1, -1)])
    assert mesh.signs().tolist() == [-1, *[1] * 10, -1] and mesh.signs(slice(1, 2)).tolist() == [*[1] * 5, -1]
    rule = mesh.face_rule(faces=range(2))
    close(rule.integrate_parts(rule.normals), [(1, 0, 0), (1, 0, 0)])
    assert mesh.face_rule().n_parts == mesh.n_faces == 6


def test_one_based_input_is_still_indexed_from_0():
    vertices, cells = squares(2)
    cells[2] = cells[2, [0, 2, 1, 3]]
    mesh = copy.copy(sbc.Mesh.polygons(vertices, cells + 1, one_based=True, skip_bad=True))
    close(mesh.integrate(lambda x, cell: 4 * cell, pass_cell=True), [0, 1, 0, 3])
    close([mesh.cell(0).centroid, *mesh.centroids(slice(3, 4))], [(0.25, 0.25), (0.75, 0.75)])
    assert mesh.signs(range(2, 4)).tolist() == [0] * 4 + [1] * 4 and "cell 3" in str(mesh.bad_cells()[2])
    faces = np.array(CUBE_FACES) + 1
    inverted = sbc.Mesh.polyhedra(CUBE, faces, [range(-6, 0)], one_based=True, as_given=True)
    close([*inverted.measures(), sbc.Region.polyhedron(CUBE, faces, one_based=True).measure], [-1, 1])


def test_elements():
    mixed = sbc.Mesh.elements(CUBE, ["hexahedron", "tetrahedron", "pyramid"], [range(8), [0, 1, 3, 4], range(5)])
    close(mixed.measures(), [1, 1 / 6, 1 / 3])
    assert mixed.signs().tolist() == [1] * 15
    padded = sbc.Mesh.elements(CUBE[:, :2], "triangle", np.array([[0, 1, 2, -1], [0, 3, 2, -1]]))
    assert padded.signs().tolist() == [1, 1, 1, -1, -1, -1]
    with pytest.raises(sbc.ArgumentError, match="2 shapes for 1 cells"):
        sbc.Mesh.elements(CUBE, [12, 12], [range(8)])


def test_bad_cells():
    vertices, cells = squares(2)
    cells[2] = cells[2, [0, 2, 1, 3]]
    with pytest.raises(sbc.GeometryError, match="cell 2"):
        sbc.Mesh.polygons(vertices, cells)
    mesh = sbc.Mesh.polygons(vertices, cells, skip_bad=True)
    close(mesh.measures(), [0.25, 0.25, 0, 0.25])
    [(cell, error)] = mesh.bad_cells().items()
    assert cell == 2 and isinstance(error, sbc.GeometryError) and "cross" in str(error)


def test_a_mesh_call_releases_the_lock():
    mesh, go, ran = sbc.Mesh.polygons(*squares(60)), threading.Event(), threading.Event()
    other = threading.Thread(target=lambda: go.wait() and ran.set())
    interval = sys.getswitchinterval()
    # The other thread can then run only while this one has let go of the lock.
    sys.setswitchinterval(1000)
    try:
        other.start()
        go.set()
        for _ in range(1000):
            if not ran.is_set():
                mesh.moments(8)
        assert ran.is_set()
    finally:
        sys.setswitchinterval(interval)
        other.join()
