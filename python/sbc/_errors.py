"""An exception for each status of the library, and the warning about a mesh file."""

import inspect
import warnings
from typing import Any

from ._header import CONSTANTS


class Error(Exception):
    """Any failure of the library. `status` is the C interface's number for its kind."""

    status: int


class ArgumentError(Error, ValueError):
    """An array of the wrong shape, a NaN, or an index or a value out of range."""

    status = CONSTANTS["ERR_ARGUMENT"]


class GeometryError(Error, ValueError):
    """The boundary is open, not orientable or unbounded, or crosses itself."""

    status = CONSTANTS["ERR_GEOMETRY"]


class UnsupportedError(Error):
    """The request is valid, but not for this kind of region or mix of options."""

    status = CONSTANTS["ERR_UNSUPPORTED"]


class LimitError(Error, ValueError):
    """Past a limit of size, dimension or degree."""

    status = CONSTANTS["ERR_LIMIT"]


class OutOfMemoryError(Error, MemoryError):
    """Memory is out. Every object stays usable."""

    status = CONSTANTS["ERR_MEMORY"]


class CallbackError(Error):
    """A callable gave a value that is not finite, or an array of the wrong shape."""

    status = CONSTANTS["ERR_CALLBACK"]


class ToleranceError(Error):
    """The accuracy was not reached. After adaptive integration, `best` is the `Estimate` that was."""

    status = CONSTANTS["ERR_TOLERANCE"]
    best: Any = None


class FileError(Error, OSError):
    """A file could not be read or written."""

    status = CONSTANTS["ERR_IO"]


class InternalError(Error):
    """A bug in the library, which it caught."""

    status = CONSTANTS["ERR_INTERNAL"]


class MeshWarning(UserWarning):
    """The mesh that was read is not quite the one in the file, as when curved elements are read by their corners."""


BY_STATUS = {kind.status: kind for kind in Error.__subclasses__()}


def warn_of_mesh(message: str) -> None:
    """In the name of the package's caller, since Python shows a warning only once for each line that it names."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith(f"{__package__}."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, MeshWarning, stacklevel=level)
