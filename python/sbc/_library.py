"""Loads libsbc and calls it: arrays and handles go as pointers, and a failing status is raised."""

import ctypes
import operator
import os
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, NoReturn, TypeVar

import numpy as np

from ._errors import BY_STATUS, ArgumentError, OutOfMemoryError
from ._header import signature
from ._relay import Callback, Relay

_NUMBERS = {
    "int32_t": ctypes.c_int32,
    "sbc_status": ctypes.c_int32,
    "int64_t": ctypes.c_int64,
    "double": ctypes.c_double,
}


def _load() -> ctypes.CDLL:
    own = Path(__file__).with_name("libsbc.dylib" if sys.platform == "darwin" else "libsbc.so")
    try:
        # CDLL releases the interpreter's lock in every call.
        return ctypes.CDLL(os.path.abspath(os.environ.get("SBC_LIBRARY") or own))
    except OSError as error:
        raise ImportError(f"{error}. Install the package with pip, or name the library in SBC_LIBRARY.") from None


_shared_library = _load()


def _c_type(declaration: str) -> Any:
    if declaration.startswith("const char *"):
        return ctypes.c_char_p
    return ctypes.c_void_p if "*" in declaration else _NUMBERS.get(declaration.split()[0], ctypes.c_void_p)


def _converter(declaration: str) -> Callable[[Any], object]:
    c_type = _c_type(declaration)
    if c_type is ctypes.c_double:
        return float
    if c_type not in (ctypes.c_int32, ctypes.c_int64):
        return lambda value: value.ctypes if isinstance(value, np.ndarray) else value

    def integer(value: Any) -> int:
        # ctypes would drop the high bits.
        if c_type(operator.index(value)).value != value:
            raise ArgumentError(f"{declaration.split()[-1]} is {value}, which is out of range")
        return operator.index(value)

    return integer


def _bind(name: str) -> Callable[..., Any]:
    result, parameters = signature(name)
    function = _shared_library[name]
    function.restype, function.argtypes = _c_type(result), [_c_type(each) for each in parameters]
    converters = [_converter(each) for each in parameters]

    def call(arguments: tuple[object, ...]) -> Any:
        value = function(*[convert(each) for convert, each in zip(converters, arguments, strict=True)])
        if result == "sbc_status" and value:
            raise BY_STATUS[value](last_error())
        return value

    def relayed(*arguments: object) -> Any:
        callbacks = [each for each in arguments if isinstance(each, Callback)]
        callbacks += [kept for each in arguments if isinstance(each, Handle) for kept in each.callbacks]
        if not callbacks:
            return call(arguments)
        with Relay(callbacks):
            return call(arguments)

    return relayed


class _Library:
    """The functions of sbc.h, each bound at its first use."""

    def __getattr__(self, name: str) -> Callable[..., Any]:
        function = _bind(name)
        setattr(self, name, function)
        return function


lib = _Library()


# What the library's messages advise, as Python spells it.
_ADVICE = {
    "the flag SBC_ONE_BASED": "one_based=True",
    "the flag SBC_ZERO_BASED": "one_based=False",
    "see SBC_REVERSED": "see reversed=True",
    "with SBC_AS_GIVEN": "with as_given=True",
}


def last_error() -> str:
    message = os.fsdecode(lib.sbc_last_error())
    for in_c, in_python in _ADVICE.items():
        message = message.replace(in_c, in_python)
    return message


@cache
def prototype(name: str) -> Any:
    """The ctypes twin of one of the header's types of callback."""
    result, parameters = signature(name)
    return ctypes.CFUNCTYPE(_c_type(result), *map(_c_type, parameters))


class Handle:
    """Owns a handle of the library, and the callbacks that it may call."""

    _as_parameter_: int | None = None

    def __init__(self, new: Callable[[], int | None], free: Callable[[int | None], None]) -> None:
        self._new, self._free = new, free
        self.callbacks: list[Callback] = []
        self._as_parameter_ = new()
        if not self._as_parameter_:
            raise OutOfMemoryError("out of memory")

    def __del__(self) -> None:
        self._free(self._as_parameter_)

    def copied(self, copy: Callable[["Handle", "Handle"], int]) -> "Handle":
        twin = Handle(self._new, self._free)
        copy(twin, self)
        twin.callbacks = self.callbacks.copy()
        return twin


_Self = TypeVar("_Self", bound="Owner")


class Owner:
    """An object whose state lies in a handle. It can be copied, but not pickled."""

    def __init__(self, handle: Handle) -> None:
        if not isinstance(handle, Handle):
            raise TypeError(f"a {type(self).__name__} is not made directly: see help(sbc.{type(self).__name__})")
        self._handle = handle

    def __copy__(self: _Self) -> _Self:
        raise NotImplementedError

    def __deepcopy__(self: _Self, memo: object) -> _Self:
        return self.__copy__()

    def __reduce__(self) -> NoReturn:
        raise TypeError(f"a {type(self).__name__} cannot be pickled: pass its arrays instead")
