"""The paper's tensor rules by its own names, and the arrays and sums that every study uses."""

import math
from collections.abc import Sequence
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

import sbc

Array = NDArray[np.float64]

# The family, and the alpha of rho = xi^alpha, where 0 leaves it to the library.
RADIAL_RULES: dict[str, tuple[Literal["jacobi", "legendre"], int]] = {
    "Standard": ("legendre", 1),
    "Generalised": ("legendre", 0),
    "Gauss-Jacobi": ("jacobi", 1),
}


def doubles(values: ArrayLike) -> Array:
    return np.asarray(values, dtype=np.float64)


def integral(rule: sbc.Rule, values: Array) -> float:
    """Summed without rounding, so that the error is the rule's alone."""
    return math.fsum(rule.weights * values)


def singular_options(
    orders: Sequence[int],
    beta: float,
    point: ArrayLike = (0, 0, 0),
    directions: ArrayLike = (),
    radial: str = "Gauss-Jacobi",
    transfer: bool = False,
) -> sbc.Options:
    singularity, (family, alpha) = sbc.Singularity(point, beta, directions), RADIAL_RULES[radial]
    return sbc.Options(orders=orders, singularity=singularity, radial=family, alpha=alpha, transfer=transfer)
