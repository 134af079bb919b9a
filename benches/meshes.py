"""Generates the cells, and the exact integrals by which results on them are checked."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from math import comb, factorial
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import Voronoi

Array = NDArray[np.float64]
Loop = list[int]


@dataclass
class Mesh:
    """Convex cells, each a list of its own outward faces. In 2D a cell is one anticlockwise loop."""

    name: str
    x: Array
    cells: Sequence[list[Loop]]

    def __len__(self) -> int:
        return len(self.cells)

    @property
    def dim(self) -> int:
        return int(self.x.shape[1])

    @cached_property
    def centers(self) -> Array:
        return np.array([self.x[list({v for face in cell for v in face})].mean(axis=0) for cell in self.cells])

    @cached_property
    def fans(self) -> list[Array]:
        """Each cell's simplices from its first vertex, indexed by simplex, corner and axis."""

        def fan(cell: list[Loop]) -> list[Loop]:
            apex = cell[0][0]
            if self.dim == 2:
                return [[apex, *edge] for edge in pairwise(cell[0][1:])]
            return [[apex, face[0], *edge] for face in cell if apex not in face for edge in pairwise(face[1:])]

        return [self.x[fan(cell)] for cell in self.cells]

    @cached_property
    def slope(self) -> Array:
        """Steep enough that the probe's highest monomials count."""
        radius = np.mean([np.abs(fan - center).max() for fan, center in zip(self.fans, self.centers, strict=True)])
        return np.array([steepness / radius for steepness in (0.9, -0.7, 0.5)[: self.dim]])

    def probe(self, cell: int, degree: int, x: Array) -> Array:
        """A polynomial that holds every monomial up to the degree."""
        return np.asarray((1 + (x - self.centers[cell]) @ self.slope) ** degree)

    def exact(self, degree: int) -> Array:
        """Each cell's integral of the probe, with no rule.

        A power of a linear function has a mean over a simplex that is the mean of all products of so many of
        its values at the corners.
        """
        corners = np.concatenate(self.fans)
        owners = np.repeat(np.arange(len(self)), [len(fan) for fan in self.fans])
        volumes = np.linalg.det(corners[:, 1:] - corners[:, :1]) / factorial(self.dim)
        products = np.zeros((degree + 1, len(corners)))
        products[0] = 1
        for values in (1 + (corners - self.centers[owners, None]) @ self.slope).T:
            for n in range(degree):
                products[n + 1] += values * products[n]
        return np.asarray(np.bincount(owners, volumes * products[degree]) / comb(degree + self.dim, degree))

    def write(self, path: Path) -> None:
        """In the layout that c/cells.c reads."""
        faces = [face for cell in self.cells for face in cell]
        with path.open("wb") as file:
            np.array([self.dim, len(self.x), len(faces), len(self)], np.int32).tofile(file)
            for reals in self.slope, self.x, self.centers:
                reals.tofile(file)
            for lists in self.cells, faces:
                np.cumsum([0, *map(len, lists)], dtype=np.int32).tofile(file)
            np.array([v for face in faces for v in face], np.int32).tofile(file)

    def first(self, count: int) -> "Mesh":
        return Mesh(f"{self.name}-first-{count}", self.x, self.cells[:count])

    def repeated(self, times: int) -> "Mesh":
        """Copies side by side, so that only the number of cells changes."""
        x = np.concatenate([self.x + copy * np.eye(self.dim)[0] for copy in range(times)])
        shifts = range(0, len(x), len(self.x))
        cells = [[[v + shift for v in face] for face in cell] for shift in shifts for cell in self.cells]
        return Mesh(f"{self.name}-times-{times}", x, cells)


def _anticlockwise(x: Array, loop: Loop, normal: Array) -> Loop:
    spokes = x[loop] - x[loop].mean(axis=0)
    u, v = np.eye(2) if len(normal) == 2 else (spokes[0], np.cross(normal, spokes[0]) / np.linalg.norm(normal))
    return [loop[k] for k in np.argsort(np.arctan2(spokes @ v, spokes @ u))]


def _cells_of_seeds(name: str, seeds: Array, count: int) -> Mesh:
    """The Voronoi cells of the first seeds, which the others must enclose."""
    diagram = Voronoi(seeds)
    x = diagram.vertices
    cells: list[list[Loop]] = [[] for _ in range(count)]
    if seeds.shape[1] == 2:
        cells = [[_anticlockwise(x, diagram.regions[k], np.zeros(2))] for k in diagram.point_region[:count]]
    else:
        for pair, ridge in zip(diagram.ridge_points, diagram.ridge_vertices, strict=True):
            inner, outer = sorted(pair)
            if inner < count:
                face = _anticlockwise(x, ridge, seeds[outer] - seeds[inner])
                cells[inner].append(face)
                if outer < count:
                    cells[outer].append(face[::-1])
    numbers: dict[int, int] = {}
    cells = [[[numbers.setdefault(v, len(numbers)) for v in face] for face in cell] for cell in cells]
    return Mesh(name, x[list(numbers)], cells)


def voronoi(dim: int, count: int) -> Mesh:
    """Cells of random seeds that fill the unit cube. The seeds' mirror images make its walls."""
    seeds = np.random.default_rng(1).random((count, dim))
    images = []
    for axis in range(dim):
        for wall in 0, 1:
            near = seeds[np.abs(seeds[:, axis] - wall) < 4 * count ** (-1 / dim)]
            near[:, axis] = 2 * wall - near[:, axis]
            images.append(near)
    mesh = _cells_of_seeds(f"voronoi-{dim}d-{count}", np.concatenate([seeds, *images]), count)
    if abs(mesh.exact(0).sum() - 1) > 1e-12:
        raise RuntimeError(f"the cells of {mesh.name} do not fill the cube")
    return mesh


def ball(n_faces: int) -> Mesh:
    """One cell with many small faces."""
    directions = np.random.default_rng(1).normal(size=(n_faces, 3))
    directions /= np.linalg.norm(directions, axis=1, keepdims=True)
    # Without far seeds, Qhull takes a minute to merge the sphere's into one degenerate facet.
    far = 10 * np.concatenate([np.eye(3), -np.eye(3)])
    return _cells_of_seeds(f"ball-{n_faces}", np.concatenate([np.zeros((1, 3)), directions, far]), 1)


def cut_cubes(count: int) -> Mesh:
    """Cubes of side 1, each less what lies beyond a random plane, which a seventh neighbour of its seed makes."""
    directions = np.random.default_rng(1).normal(size=(count, 3))
    x: list[Array] = []
    cells = []
    for direction in directions:
        seeds = np.array([np.zeros(3), 0.4 * direction / np.linalg.norm(direction), *np.eye(3), *-np.eye(3)])
        cube = _cells_of_seeds("cube", seeds, 1)
        cells.append([[v + len(x) for v in face] for face in cube.cells[0]])
        x.extend(cube.x)
    return Mesh(f"cut-cubes-{count}", np.array(x), cells)


def prism(n_faces: int) -> Mesh:
    """One cell whose two ends have an edge for each other face."""
    n = n_faces - 2
    x = np.array([[np.cos(t), np.sin(t), z] for z in (0, 1) for t in 2 * np.pi * np.arange(n) / n])
    sides = [[k, (k + 1) % n, (k + 1) % n + n, k + n] for k in range(n)]
    return Mesh(f"prism-{n_faces}", x, [[list(range(n))[::-1], list(range(n, 2 * n)), *sides]])
