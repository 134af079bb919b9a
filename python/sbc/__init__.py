"""Cubature over polygons, polyhedra, cut cells, polytopes and curved regions.

>>> import sbc
>>> cell = sbc.Region.polygon([(0, 0), (3, 0), (3, 3), (2, 3), (2, 1), (1, 1), (1, 3), (0, 3)])
>>> rule = cell.rule(degree=2)
>>> x, y = rule.points.T
>>> print(round(rule.weights @ (x * y), 12))
14.25

Points are the rows of an array, and vertices, faces and cells count from 0.
"""

from ._builder import RegionBuilder
from ._errors import (
    ArgumentError,
    CallbackError,
    Error,
    FileError,
    GeometryError,
    InternalError,
    LimitError,
    MeshWarning,
    OutOfMemoryError,
    ToleranceError,
    UnsupportedError,
)
from ._files import read_mesh
from ._integrand import Estimate
from ._level_set import LevelSet
from ._library import lib as _lib
from ._mesh import Mesh
from ._options import Options, Singularity
from ._reference import gauss_jacobi, gauss_lobatto, monomial_count, monomial_exponents, monomial_index
from ._region import Frame, Region
from ._rule import CrackRules, CutRules, Part, Rule

__version__: str = _lib.sbc_version().decode()

__all__ = [
    "ArgumentError",
    "CallbackError",
    "CrackRules",
    "CutRules",
    "Error",
    "Estimate",
    "FileError",
    "Frame",
    "GeometryError",
    "InternalError",
    "LevelSet",
    "LimitError",
    "Mesh",
    "MeshWarning",
    "Options",
    "OutOfMemoryError",
    "Part",
    "Region",
    "RegionBuilder",
    "Rule",
    "Singularity",
    "ToleranceError",
    "UnsupportedError",
    "gauss_jacobi",
    "gauss_lobatto",
    "monomial_count",
    "monomial_exponents",
    "monomial_index",
    "read_mesh",
]

# Tracebacks then show the names that users write.
for _kind in (Error, *Error.__subclasses__(), MeshWarning):
    _kind.__module__ = __name__
