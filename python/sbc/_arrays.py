"""From the caller's array-likes to the arrays that the library reads, whose lengths it cannot check."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from ._errors import ArgumentError, CallbackError

Floats = NDArray[np.float64]
Integers = NDArray[np.int32]
# A list of lists, an array with a row for each list, or one flat array that offsets divide.
Ragged = Iterable[Iterable[int]] | ArrayLike

_INT32 = np.iinfo(np.int32)


def _shaped(name: str, values: ArrayLike, shape: tuple[int | None, ...] | None) -> NDArray[Any]:
    try:
        array = np.asarray(values)
    except ValueError as error:
        raise ArgumentError(f"{name} is not an array: {error}") from None
    if shape is None:
        return array
    if array.shape == (0,) and len(shape) == 2:
        array = array.reshape(0, shape[1] or 0)
    if array.ndim != len(shape) or any(want not in (None, got) for want, got in zip(shape, array.shape, strict=True)):
        wanted = ", ".join("any" if want is None else str(want) for want in shape)
        raise ArgumentError(f"{name} must have the shape ({wanted}{',' * (len(shape) == 1)}), not {array.shape}")
    return array


def floats(name: str, values: ArrayLike, shape: tuple[int | None, ...] | None = None) -> Floats:
    """In the shape, None is any length."""
    array = _shaped(name, values, shape)
    if array.dtype.kind not in "biufO":
        raise ArgumentError(f"{name} must hold real numbers, not {array.dtype}")
    return np.require(array, np.float64, ["C", "A"])


def optional_floats(name: str, values: ArrayLike | None, shape: tuple[int | None, ...]) -> Floats | None:
    return None if values is None else floats(name, values, shape)


@contextmanager
def checking_results(source: str) -> Iterator[None]:
    """Within it, an array that is refused is a callable's fault, and no argument's."""
    try:
        yield
    except ArgumentError as error:
        raise CallbackError(f"{source}: {error}") from None


def pair_of(result: object, names: str) -> tuple[Any, Any]:
    if not isinstance(result, tuple | list) or len(result) != 2:
        raise ArgumentError(f"it must return a pair: its {names}")
    return result[0], result[1]


def integers(name: str, values: ArrayLike, shape: tuple[int | None, ...] | None = None) -> Integers:
    array = _shaped(name, values, shape)
    if array.size and array.dtype.kind not in "iu":
        raise ArgumentError(f"{name} must hold integers, not {array.dtype}")
    if array.size and array.dtype != np.int32 and not _INT32.min <= array.min() <= array.max() <= _INT32.max:
        raise ArgumentError(f"{name} holds a number that does not fit in 32 bits")
    return np.require(array, np.int32, ["C", "A"])


def offsets_of(lengths: ArrayLike) -> NDArray[np.int64]:
    return np.concatenate([[0], np.cumsum(lengths, dtype=np.int64)])


class Lists(NamedTuple):
    """A list of lists, as three arguments of the C interface."""

    n: int
    offsets: Integers
    items: Integers


def lists(name: str, rows: Any, offsets: ArrayLike | None = None) -> Lists:
    if offsets is None and isinstance(rows, np.ndarray) and rows.ndim == 2:
        offsets, rows = np.arange(len(rows) + 1) * rows.shape[1], rows.ravel()
    elif offsets is None:
        try:
            rows = [list(row) for row in rows]
        except TypeError:
            raise ArgumentError(f"{name} must be a list of lists, or a flat array with offsets") from None
        offsets, rows = offsets_of([len(row) for row in rows]), list(chain.from_iterable(rows))
    items, starts = integers(name, rows, (None,)), integers(f"the offsets of {name}", offsets, (None,))
    if not len(starts) or starts[0] != 0 or starts[-1] != len(items):
        raise ArgumentError(f"the offsets of {name} must run from 0 to its length, {len(items)}")
    return Lists(len(starts) - 1, starts, items)


class _Memory:
    def __init__(self, address: int, shape: tuple[int, ...], dtype: DTypeLike, owner: object) -> None:
        self.owner = owner
        self.__array_interface__ = {"data": (address, False), "shape": shape, "typestr": np.dtype(dtype).str}


def view(address: int | None, shape: tuple[int, ...], dtype: DTypeLike = float, owner: object = None) -> NDArray[Any]:
    """An array on the library's memory, which keeps the memory's owner alive."""
    return np.asarray(_Memory(address, shape, dtype, owner)) if address and all(shape) else np.zeros(shape, dtype)
