"""Which rule is wanted."""

from __future__ import annotations

import typing
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypedDict

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import floats, integers, optional_floats
from ._errors import ArgumentError
from ._header import CONSTANTS
from ._library import Handle, Owner, lib

if TYPE_CHECKING:
    from typing_extensions import Unpack as Unpack
else:
    # Python 3.10 lacks it, and any generic will do at run time.
    Unpack = getattr(typing, "Unpack", type)


class Singularity(NamedTuple):
    """The kernel r**-beta, where r is the distance to `point`, or to the line or plane that `directions` span there."""

    point: ArrayLike
    beta: float
    directions: ArrayLike = ()


class Keywords(TypedDict, total=False):
    """The options, which `Options` describes."""

    degree: int
    space: Literal["total", "tensor"]
    scheme: Literal["default", "positive", "compressed", "fewest"]
    tolerance: float
    max_points: int
    center: ArrayLike | None
    orders: int | Sequence[int] | None
    singularity: Singularity | None
    kernel_in_weights: bool
    radial: Literal["jacobi", "legendre"]
    alpha: float
    transfer: bool


def choices(keyword: str) -> list[str]:
    """The words that an option takes, which are the names of its constants."""
    prefix = f"{keyword.upper()}_"
    return [name.removeprefix(prefix).lower() for name in CONSTANTS if name.startswith(prefix)]


def _constant(keyword: str, word: str) -> int:
    if word not in choices(keyword):
        raise ArgumentError(f"{keyword} must be one of {', '.join(map(repr, choices(keyword)))}, not {word!r}")
    return CONSTANTS[f"{keyword}_{word}".upper()]


def _set_center(handle: Handle, given: Keywords) -> None:
    center = optional_floats("center", given["center"], (None,))
    lib.sbc_options_set_center(handle, 0 if center is None else len(center), center)


def _set_orders(handle: Handle, given: Keywords) -> None:
    orders = integers("orders", np.atleast_1d(() if given["orders"] is None else given["orders"]), (None,))
    lib.sbc_options_set_orders(handle, len(orders), orders)


def _set_singularity(handle: Handle, given: Keywords) -> None:
    if given["singularity"] is None:
        lib.sbc_options_set_singularity(handle, 0, 0, None, None, 0)
        return
    singularity = Singularity(*given["singularity"])
    point, spans = floats("point", singularity.point, (None,)), floats("directions", singularity.directions)
    spans = floats("directions", np.atleast_2d(spans) if spans.size else (), (None, len(point)))
    lib.sbc_options_set_singularity(handle, len(point), len(spans), point, spans, singularity.beta)


def _set_radial(handle: Handle, given: Keywords) -> None:
    lib.sbc_options_set_radial(handle, _constant("radial", given.get("radial", "jacobi")), given.get("alpha", 1))


_SETTERS: dict[str, Callable[[Handle, Keywords], Any]] = {
    "degree": lambda handle, given: lib.sbc_options_set_degree(handle, given["degree"]),
    "space": lambda handle, given: lib.sbc_options_set_space(handle, _constant("space", given["space"])),
    "scheme": lambda handle, given: lib.sbc_options_set_scheme(handle, _constant("scheme", given["scheme"])),
    "tolerance": lambda handle, given: lib.sbc_options_set_tolerance(handle, given["tolerance"]),
    "max_points": lambda handle, given: lib.sbc_options_set_max_points(handle, given["max_points"]),
    "center": _set_center,
    "orders": _set_orders,
    "singularity": _set_singularity,
    "kernel_in_weights": lambda handle, given: lib.sbc_options_set_kernel_in_weights(
        handle, bool(given["kernel_in_weights"])
    ),
    "radial": _set_radial,
    "alpha": _set_radial,
    "transfer": lambda handle, given: lib.sbc_options_set_transfer(handle, bool(given["transfer"])),
}


class Options(Owner):
    """A set of options that is checked once and used often. Each call that takes one also takes these keywords.

    degree: the degree of the polynomials to integrate, 2 by default.
    space: "total", or "tensor" if the degree bounds each exponent.
    scheme: "default"; "positive" for positive weights and interior points on any cell; "compressed" for at most a
        point for each monomial; "fewest" for fewer still.
    tolerance: the relative error on a curved boundary, in a smooth cut or with a singularity, 1e-10 by default.
    max_points: the most points that a call may hold, 2**27 by default.
    center: the scaling center, in place of the library's choice.
    orders: the Gauss orders of the paper's tensor rule, in place of a degree: one, or one for each dimension.
    singularity: a `Singularity`, whose kernel multiplies the polynomials.
    kernel_in_weights: whether the weights hold that kernel.
    radial, alpha: the radial rule, "jacobi" or "legendre", in xi with rho = xi**alpha. Alpha 0 lets the library choose.
    transfer: with given orders, whether a flat face's points crowd towards a singular set near it, as in the paper.
    """

    def __init__(self, **keywords: Unpack[Keywords]) -> None:
        super().__init__(Handle(lib.sbc_options_new, lib.sbc_options_free))
        self._given: Keywords = {}
        self._set(keywords)

    def _set(self, keywords: Keywords) -> None:
        self._given.update(keywords)
        for keyword in keywords:
            if keyword not in _SETTERS:
                raise TypeError(f"{keyword!r} is not an option; they are {', '.join(_SETTERS)}")
            _SETTERS[keyword](self._handle, self._given)

    def replace(self, **keywords: Unpack[Keywords]) -> Options:
        """A copy, with these options changed."""
        twin = Options()
        lib.sbc_options_copy(twin._handle, self._handle)
        twin._given = self._given.copy()
        twin._set(keywords)
        return twin

    def reset(self) -> None:
        """Goes back to the defaults."""
        lib.sbc_options_reset(self._handle)
        self._given = {}

    def __copy__(self) -> Options:
        return self.replace()

    def __repr__(self) -> str:
        return f"Options({', '.join(f'{keyword}={value!r}' for keyword, value in self._given.items())})"


def options_handle(options: Options | None, keywords: Keywords) -> Handle | None:
    """The keywords override the options."""
    if options is None:
        return Options(**keywords)._handle if keywords else None
    if not isinstance(options, Options):
        raise TypeError(f"options are keywords, as in degree=4, or an sbc.Options, not {options!r}")
    return (options.replace(**keywords) if keywords else options)._handle
