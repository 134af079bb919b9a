"""Points and weights, in parts."""

from __future__ import annotations

import os
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import Floats, view
from ._errors import ArgumentError
from ._library import Handle, Owner, lib


class Part(NamedTuple):
    """One part of a rule, as views of its arrays."""

    points: Floats
    weights: Floats
    normals: Floats | None


class Rule(Owner):
    """Points and weights, from a method of a `Region` or a `Mesh`. `len` gives the number of points.

    points: an array of the shape (n, dim).
    weights: an array of the shape (n,).
    normals: the unit normals, of the shape (n, dim), or None for a volume rule.
    offsets: part k, which is a face, a cell or a side of a cut, is the points offsets[k]:offsets[k + 1].

    The arrays are not copies, but each keeps the rule's memory alive, and no later call changes it.
    """

    points: Floats
    weights: Floats
    normals: Floats | None
    offsets: NDArray[np.int64]

    def __init__(self, handle: Handle, region: Handle | None = None) -> None:
        super().__init__(handle)
        self._region = region
        size, dim, normals = lib.sbc_rule_size(handle), lib.sbc_rule_dim(handle), lib.sbc_rule_normals(handle)
        self.points = view(lib.sbc_rule_points(handle), (size, dim), owner=handle)
        self.weights = view(lib.sbc_rule_weights(handle), (size,), owner=handle)
        self.normals = view(normals, (size, dim), owner=handle) if normals else None
        # A copy, since the library trusts its own.
        self.offsets = view(lib.sbc_rule_offsets(handle), (lib.sbc_rule_parts(handle) + 1,), np.int64).copy()

    def __len__(self) -> int:
        return len(self.weights)

    @property
    def dim(self) -> int:
        """The dimension of the points."""
        return int(self.points.shape[1])

    @property
    def n_parts(self) -> int:
        """The number of parts."""
        return len(self.offsets) - 1

    @property
    def cancellation(self) -> float:
        """sum(abs(weights)) / abs(sum(weights)), the factor by which signed weights magnify errors."""
        return float(lib.sbc_rule_cancellation(self._handle))

    def part(self, k: int) -> Part:
        """The points, weights and normals of part k, which counts from the end if it is negative."""
        if not -self.n_parts <= k < self.n_parts:
            raise IndexError(f"there is no part {k} among {self.n_parts}")
        rows = slice(self.offsets[:-1][k], self.offsets[1:][k])
        return Part(self.points[rows], self.weights[rows], None if self.normals is None else self.normals[rows])

    def integrate_parts(self, values: ArrayLike) -> NDArray[Any]:
        """The weighted sums over each part of values at the points: from the shape (n, ...) to (n_parts, ...)."""
        array = np.asarray(values)
        if array.shape[:1] != self.weights.shape:
            raise ArgumentError(f"values must have the shape ({len(self)}, ...), not {array.shape}")
        weighted = (array.T * self.weights).T
        sums = np.zeros((self.n_parts, *array.shape[1:]), weighted.dtype)
        filled = np.diff(self.offsets) > 0
        sums[filled] = np.add.reduceat(weighted, self.offsets[:-1][filled])
        return sums

    def write_vtk(self, path: str | os.PathLike[str], *, boundary: bool = True) -> None:
        """Writes a .vtu file for ParaView: the points, and with `boundary` that of the region that they came from."""
        name = os.fsencode(path)
        if b"\0" in name:
            raise ArgumentError("the path holds a NUL")
        lib.sbc_rule_write_vtk(self._handle, self._region if boundary else None, name)

    def __copy__(self) -> Rule:
        return Rule(self._handle.copied(lib.sbc_rule_copy), self._region)

    def __repr__(self) -> str:
        return f"<sbc.Rule: dim={self.dim}, points={len(self)}, parts={self.n_parts}>"


class CutRules(NamedTuple):
    """The rules of a smooth cut.

    volume: the parts below and above. With psi there are four: add 1 where phi is above, and 2 where psi is.
    surface: the zero set, with normals that point above. With psi there are four parts: phi's zero set where psi is
        below, then above; psi's where phi is below, then above.
    """

    volume: Rule
    surface: Rule


class CrackRules(NamedTuple):
    """The rules of an element with crack-tip enrichment.

    volume: the parts where phi is below and above.
    surface: the crack, with normals that point above.
    front: where both level sets vanish. Its normals are its unit tangents.
    """

    volume: Rule
    surface: Rule
    front: Rule


def build(function: Callable[..., int], n_rules: int, *arguments: object, region: Handle | None = None) -> list[Rule]:
    """The rules that a function of the library fills. They are its first arguments."""
    handles = [Handle(lib.sbc_rule_new, lib.sbc_rule_free) for _ in range(n_rules)]
    function(*handles, *arguments)
    return [Rule(handle, region) for handle in handles]
