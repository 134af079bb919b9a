"""Smooth level sets."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import checking_results, floats, integers, optional_floats, pair_of, view
from ._library import Handle, Owner, lib, prototype
from ._reference import monomial_count, monomial_index
from ._relay import Callback
from ._shapes import shape_of

LevelFunction = Callable[..., tuple[ArrayLike, ArrayLike]]


def _new() -> Handle:
    return Handle(lib.sbc_level_set_new, lib.sbc_level_set_free)


def _graded(dim: int, terms: Mapping[Any, float]) -> ArrayLike:
    exponents = integers("the exponents", list(terms), (None, dim))
    coefficients = np.zeros(monomial_count(dim, exponents.sum(axis=1).max(initial=0)))
    coefficients[[monomial_index(row) for row in exponents]] = list(terms.values())
    return coefficients


def _fill(f: LevelFunction, dim: int, n: int, points: int, values: int, gradients: int, cell: int, _: object) -> None:
    result = f(view(points, (n, dim)).copy(), cell)
    with checking_results("a level set's function"):
        heights, derivatives = pair_of(result, "values and its gradients")
        slopes = floats("the gradients", derivatives)
        view(values, (n,))[...] = floats("the values", heights, (n,))
        view(gradients, (n, dim))[...] = floats("the gradients", slopes, (dim,) if slopes.ndim == 1 else (n, dim))


class LevelSet(Owner):
    """A smooth function in 2D or 3D, which is *below* where it is negative and *above* elsewhere.

    It is made by `polynomial`, `nodal` or `function`, and never changes.
    """

    _with_base: Callable[[int], Handle] | None = None

    @classmethod
    def polynomial(
        cls,
        dim: int,
        coefficients: ArrayLike | Mapping[tuple[int, ...], float],
        *,
        center: ArrayLike | None = None,
        scale: float = 1,
    ) -> LevelSet:
        """A polynomial in (x - center) / scale, of a degree up to 12.

        The coefficients are those of all monomials up to some degree, in their order, or a mapping from exponents:
        a circle is {(2, 0): 1, (0, 2): 1, (0, 0): -1}.
        """
        graded = _graded(dim, coefficients) if isinstance(coefficients, Mapping) else coefficients
        array, degree = floats("coefficients", graded, (None,)), 0
        while monomial_count(dim, degree) < len(array):
            degree += 1
        array, handle = floats("coefficients", array, (monomial_count(dim, degree),)), _new()
        lib.sbc_level_set_set_polynomial(handle, dim, degree, optional_floats("center", center, (dim,)), scale, array)
        return cls(handle)

    @classmethod
    def nodal(cls, shape: str | int, nodes: ArrayLike, values: ArrayLike) -> LevelSet:
        """What an element's shape functions make of values at its nodes, whose parent coordinates are `nodes`."""
        element, handle = shape_of(shape), _new()
        x = floats("nodes", nodes, (None, element.dim))
        lib.sbc_level_set_set_nodal(handle, element.number, len(x), x, floats("values", values, (len(x),)))
        return cls(handle)

    @classmethod
    def function(cls, dim: int, f: LevelFunction, *, resolution: float = 0, pass_cell: bool = False) -> LevelSet:
        """`f(x)` gets points of the shape (n, dim), and returns values (n,) and gradients (n, dim).

        It is known only by samples, so a cell wider than `resolution` is divided first: pass the width of the smallest
        bubble or bump, or 0 if the cells resolve it. With `pass_cell` it is called as `f(x, cell)`.
        """
        if not callable(f):
            raise TypeError(f"a level set must be an sbc.LevelSet or callable, not {type(f).__name__}")

        def with_base(base: int) -> Handle:
            with_cell = (lambda x, cell: f(x, cell - base)) if pass_cell else (lambda x, _: f(x))
            handle, callback = _new(), Callback(prototype("sbc_level_function"), partial(_fill, with_cell))
            lib.sbc_level_set_set_function(handle, dim, callback, None, resolution)
            handle.callbacks.append(callback)
            return handle

        level_set = cls(with_base(0))
        level_set._with_base = with_base
        return level_set

    def __copy__(self) -> LevelSet:
        twin = LevelSet(self._handle.copied(lib.sbc_level_set_copy))
        twin._with_base = self._with_base
        return twin


def level_set_handles(dim: int, *level_sets: LevelSet | LevelFunction | None, base: int = 0) -> list[Handle | None]:
    """The handles for one call, which shares no callback with another. The library counts its cells from `base`."""

    def handle(each: LevelSet | LevelFunction) -> Handle:
        level_set = each if isinstance(each, LevelSet) else LevelSet.function(dim, each)
        return level_set._with_base(base) if level_set._with_base else level_set._handle

    return [None if each is None else handle(each) for each in level_sets]
