"""The part of the C interface that the studies use, with signatures and constants read from the header."""

import ctypes
import math
import os
import re
import sys
import weakref
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]

ROOT = Path(__file__).resolve().parent.parent
HEADER = re.sub(r"/\*.*?\*/", "", (ROOT / "include/sbc.h").read_text(), flags=re.DOTALL)
CONSTANTS = {name: int(value) for name, value in re.findall(r"#define SBC_(\w+) (\d+)", HEADER)}
SCALARS = {"int32_t": ctypes.c_int32, "int64_t": ctypes.c_int64, "double": ctypes.c_double}
# By the paper's names: the family, and the alpha of rho = xi^alpha, where 0 leaves it to the library.
RADIAL_RULES = {
    "Standard": ("RADIAL_LEGENDRE", 1),
    "Generalised": ("RADIAL_LEGENDRE", 0),
    "Gauss-Jacobi": ("RADIAL_JACOBI", 1),
}


@cache
def library() -> ctypes.CDLL:
    name = "libsbc.dylib" if sys.platform == "darwin" else "libsbc.so"
    return ctypes.CDLL(str(Path(os.environ["SBC_LIBRARY_DIR"], name).resolve()))


def c_type(declaration: str) -> type:
    return ctypes.c_void_p if "*" in declaration else SCALARS.get(declaration.split()[0], ctypes.c_int32)


def call(name: str, *arguments: object) -> Any:  # noqa: ANN401 (the header has the type)
    """Calls sbc_<name>, passing arrays and handles as pointers. A failing status raises its message."""
    [(result, parameters)] = re.findall(rf"^(.+)\bsbc_{name}\(([^)]*)\);", HEADER, flags=re.MULTILINE)
    function = getattr(library(), f"sbc_{name}")
    function.restype = c_type(result)
    function.argtypes = [c_type(each) for each in parameters.split(",") if each != "void"]
    value = function(*(each.ctypes if isinstance(each, np.ndarray) else each for each in arguments))
    if result.strip() == "sbc_status" and value != 0:
        raise RuntimeError(ctypes.string_at(call("last_error")).decode())
    return value


def doubles(values: ArrayLike) -> Array:
    return np.ascontiguousarray(values, dtype=np.float64)


def integers(values: ArrayLike) -> NDArray[np.int32]:
    return np.ascontiguousarray(values, dtype=np.int32)


def packed(lists: Sequence[Sequence[int]]) -> tuple[int, NDArray[np.int32], NDArray[np.int32]]:
    """The count, offsets and items by which the interface takes a list of lists."""
    return len(lists), integers(np.cumsum([0, *map(len, lists)])), integers(np.concatenate(lists))


class Handle:
    """Owns a region, options, mesh or rule. handle("f", ...) is sbc_<kind>_f(handle, ...)."""

    def __init__(self, kind: str) -> None:
        self._as_parameter_ = ctypes.c_void_p(call(f"{kind}_new"))
        self.kind = kind
        weakref.finalize(self, call, f"{kind}_free", self._as_parameter_)

    def __call__(self, name: str, *arguments: object) -> Any:  # noqa: ANN401 (the header has the type)
        return call(f"{self.kind}_{name}", self, *arguments)


@dataclass(frozen=True)
class Rule:
    points: Array
    weights: Array
    cancellation: float

    def integral(self, values: Array) -> float:
        """Summed without rounding, so that the error is the rule's alone."""
        return math.fsum(self.weights * values)


def build_rule(region: Handle, options: Handle) -> Rule:
    rule = Handle("rule")
    rule("build", region, options)
    size, dim = rule("size"), rule("dim")
    points = np.frombuffer(ctypes.string_at(rule("points"), 8 * size * dim)).reshape(size, dim)
    return Rule(points, np.frombuffer(ctypes.string_at(rule("weights"), 8 * size)), rule("cancellation"))


def tensor_options(orders: Sequence[int], center: ArrayLike | None = None) -> Handle:
    options = Handle("options")
    options("set_orders", len(orders), integers(orders))
    if center is not None:
        options("set_center", np.size(center), doubles(center))
    return options


def singular_options(
    orders: Sequence[int],
    beta: float,
    point: ArrayLike = (0, 0, 0),
    directions: ArrayLike = (),
    radial: str = "Gauss-Jacobi",
    transfer: bool = False,
) -> Handle:
    options, (family, alpha) = tensor_options(orders), RADIAL_RULES[radial]
    options("set_singularity", 3, np.size(directions) // 3, doubles(point), doubles(directions), beta)
    options("set_radial", CONSTANTS[family], alpha)
    options("set_transfer", transfer)
    return options
