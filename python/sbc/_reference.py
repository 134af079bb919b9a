"""Gauss rules on [0, 1], and the order of monomials."""

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Floats, Integers, integers
from ._errors import ArgumentError
from ._library import last_error, lib


def gauss_jacobi(n: int, power: float = 0) -> tuple[Floats, Floats]:
    """The nodes and weights of the n-point Gauss rule on [0, 1] for the weight t**power. Power 0 is Gauss-Legendre."""
    nodes, weights = np.empty((2, max(n, 0)))
    lib.sbc_gauss_jacobi(n, power, nodes, weights)
    return nodes, weights


def gauss_lobatto(n: int) -> tuple[Floats, Floats]:
    """The nodes and weights of the n-point Gauss-Lobatto rule on [0, 1]."""
    nodes, weights = np.empty((2, max(n, 0)))
    lib.sbc_gauss_lobatto(n, nodes, weights)
    return nodes, weights


def _checked(number: int) -> int:
    if number < 0:
        raise ArgumentError(last_error())
    return number


def monomial_count(dim: int, degree: int) -> int:
    """The number of monomials up to a total degree."""
    return _checked(lib.sbc_monomial_count(dim, degree))


def room_for_monomials(dim: int, degree: int) -> int:
    """0 if there is no count, so that the call that was to fill the array refuses the degree with its own status."""
    return max(int(lib.sbc_monomial_count(dim, degree)), 0)


def monomial_index(exponents: ArrayLike) -> int:
    """The place of a monomial in the graded order 1, x, y, z, xx, xy, xz, yy, yz, zz, xxx, ..."""
    array = integers("exponents", exponents, (None,))
    return _checked(lib.sbc_monomial_index(len(array), array))


def monomial_exponents(dim: int, degree: int) -> Integers:
    """The exponents of the monomials up to a total degree: a row for each, in their order."""
    exponents = np.empty((room_for_monomials(dim, degree), max(dim, 0)), np.int32)
    lib.sbc_monomial_exponents(dim, degree, exponents)
    return exponents
