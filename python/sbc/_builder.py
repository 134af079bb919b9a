"""Regions that are built patch by patch."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Floats, checking_results, floats, integers, optional_floats, pair_of, view
from ._errors import ArgumentError
from ._header import flags
from ._library import lib, prototype
from ._region import Region, region_handle
from ._relay import Callback

PatchMap = Callable[[Floats], tuple[ArrayLike, ArrayLike]]


def _fill(f: PatchMap, dim: int, n: int, parameters: int, points: int, tangents: int, _: object) -> None:
    result = f(view(parameters, (n, dim - 1)).copy())
    with checking_results("a patch's function"):
        x, derivatives = pair_of(result, "points and its tangents")
        steps = floats("the tangents", derivatives)
        shape = (n, 2) if dim == 2 and steps.ndim == 2 else (n, dim - 1, dim)
        view(points, (n, dim))[...] = floats("the points", x, (n, dim))
        view(tangents, shape)[...] = floats("the tangents", steps, shape)


class RegionBuilder:
    """Collects the patches of a curved boundary. Each `add_` method returns the builder, and `end` gives the region.

    A patch has dim - 1 parameters, and is one part of the boundary. The region lies left of a curve, and du x dv leaves
    a solid; otherwise pass `reversed`. A `domain` is a region in parameter space that trims the patch.
    """

    def __init__(self, dim: int) -> None:
        self._dim, self._handle = dim, region_handle(lib.sbc_region_begin, dim)

    def _add(self, function: Callable[..., int], *arguments: object, domain: Region | None, reversed: bool) -> None:
        if domain is not None:
            self._handle.callbacks += domain._handle.callbacks
        function(self._handle, *arguments, domain and domain._handle, flags(reversed=reversed))

    def add_facet(self, vertices: ArrayLike, *, reversed: bool = False) -> RegionBuilder:
        """A flat patch: in 2D a segment, in 3D a polygon, beyond that a simplex."""
        x = floats("vertices", vertices, (None, self._dim))
        lib.sbc_region_add_facet(self._handle, len(x), x, flags(reversed=reversed))
        return self

    def add_nurbs(
        self,
        points: ArrayLike,
        knots: ArrayLike | Sequence[ArrayLike] | None = None,
        weights: ArrayLike | None = None,
        *,
        domain: Region | None = None,
        reversed: bool = False,
    ) -> RegionBuilder:
        """A Bezier, B-spline or NURBS patch.

        `points` has the shape (n, 2) for a curve, and (n_u, n_v, 3) for a surface; `weights` lacks the last axis.
        `knots` has a vector for each parameter, or is a curve's one vector. A vector of n + degree + 1 knots says the
        degree, and without knots the patch is one Bezier span on [0, 1].
        """
        net = floats("points", points, (*[None] * (self._dim - 1), self._dim))
        sizes = integers("the sizes", net.shape[:-1])
        degrees, joined = sizes - 1, None
        if knots is not None:
            given: Any = knots
            vectors = [floats("knots", each, (None,)) for each in ([given] if np.ndim(given[0]) == 0 else given)]
            if len(vectors) != len(sizes):
                raise ArgumentError(f"knots must hold {len(sizes)} vectors, one for each parameter, not {len(vectors)}")
            degrees, joined = integers("knots", [len(each) for each in vectors]) - sizes - 1, np.concatenate(vectors)
            for vector, size in zip(vectors, sizes, strict=True):
                if len(vector) < size + 2:
                    raise ArgumentError(
                        f"{size} control points need {size} + degree + 1 knots, not {len(vector)}; "
                        "list each knot as often as it repeats"
                    )
        # The library has the first parameter fastest.
        net = np.moveaxis(net.T, 0, -1).copy()
        factors = None if weights is None else floats("weights", weights, tuple(sizes)).T.copy()
        self._add(lib.sbc_region_add_nurbs, degrees, sizes, joined, net, factors, domain=domain, reversed=reversed)
        return self

    def add_bezier_triangle(
        self, degree: int, points: ArrayLike, weights: ArrayLike | None = None, *, reversed: bool = False
    ) -> RegionBuilder:
        """In 3D. Control point (i, j) belongs to u**i v**j (1 - u - v)**(degree - i - j), and i runs fastest."""
        net = floats("points", points, ((degree + 1) * (degree + 2) // 2, 3))
        factors = optional_floats("weights", weights, (len(net),))
        lib.sbc_region_add_bezier_triangle(self._handle, degree, net, factors, flags(reversed=reversed))
        return self

    def add_mapped(self, f: PatchMap, *, domain: Region | None = None, reversed: bool = False) -> RegionBuilder:
        """Your own smooth patch, over `domain` or else the unit box.

        `f(t)` gets parameters of the shape (n, dim - 1), and returns points (n, dim) and tangents (n, dim - 1, dim).
        A curve's tangents may have the shape (n, 2).
        """
        self._handle.callbacks.append(callback := Callback(prototype("sbc_patch_map"), partial(_fill, f)))
        self._add(lib.sbc_region_add_mapped, callback, None, domain=domain, reversed=reversed)
        return self

    def end(self, *, as_given: bool = False) -> Region:
        """Checks that the boundary is closed, unless `as_given`, and gives the region. The builder is then empty."""
        handle, self._handle = self._handle, region_handle(lib.sbc_region_begin, self._dim)
        lib.sbc_region_end(handle, flags(as_given=as_given))
        return Region(handle)
