"""A vectorised Python function as the library's integrand."""

import math
from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import Floats, view
from ._errors import CallbackError
from ._library import prototype
from ._relay import Callback

_Result = TypeVar("_Result")


class Estimate(NamedTuple):
    """An adaptive integral, an estimate of its absolute error, and the number of points that it took."""

    value: Any
    error: Any
    evaluations: int


class _OtherValues(Exception):
    """A block's values are not of the shape or type that the running call was made for."""


class Integrand:
    """The library must know how many values a point has, and a function tells that only when it is called.

    A made-up point might lie outside its domain, so it is taken for a real scalar until it proves not to be.
    """

    def __init__(self, function: Callable[..., ArrayLike], dim: int, pass_cell: bool = False, base: int = 0) -> None:
        if not callable(function):
            raise TypeError(f"the integrand must be callable, not {type(function).__name__}")
        self._function, self._dim, self._pass_cell, self._base = function, dim, pass_cell, base
        self._shape: tuple[int, ...] = ()
        self._dtype: type = float
        self._was_called = False

    def run(self, call: Callable[[Callback, int], _Result]) -> _Result:
        """`call` gets the callback, and the number of doubles in each point's values."""
        callback = Callback(prototype("sbc_integrand"), self._fill)
        try:
            result = call(callback, 1)
            values = None if self._was_called else self._values_without_points()
            if values is None:
                return result
        except _OtherValues as other:
            [values] = other.args
        self._shape, self._dtype = values.shape[1:], complex if values.dtype.kind == "c" else float
        try:
            return call(callback, math.prod(self._shape) * (2 if self._dtype is complex else 1))
        except _OtherValues:
            raise CallbackError("the integrand's values changed their shape or type between blocks of points") from None

    def shaped(self, doubles: Floats) -> Any:
        """The last axis of the library's results, as the function's values."""
        return doubles.view(self._dtype).reshape(doubles.shape[:-1] + self._shape)[()]

    def _values(self, points: Floats, cell: int) -> NDArray[Any]:
        values = np.asarray(self._function(points, cell) if self._pass_cell else self._function(points))
        if values.dtype.kind not in "biufc":
            raise CallbackError(f"the integrand must return numbers, not {values!r}")
        if values.ndim and len(values) != len(points):
            raise CallbackError(
                f"for points of the shape {points.shape}, the integrand must return an array of the shape "
                f"({len(points)}, ...), not {values.shape}"
            )
        return values

    def _values_without_points(self) -> NDArray[Any] | None:
        """So that an empty region gives zeros of the usual shape, if the function can do without points."""
        with suppress(Exception):
            return self._values(np.empty((0, self._dim)), 0)
        return None

    def _fill(self, dim: int, n: int, points: int, n_values: int, out: int, cell: int, _: object) -> None:
        # A copy, which the function may keep or change.
        values = self._values(view(points, (n, dim)).copy(), cell - self._base)
        self._was_called = True
        if (values.ndim and values.shape[1:] != self._shape) or (values.dtype.kind == "c" and self._dtype is float):
            raise _OtherValues(values)
        view(out, (n, *self._shape), self._dtype)[...] = values
