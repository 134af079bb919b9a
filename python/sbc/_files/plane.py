"""Tells a planar mesh from a shell, and finds its plane."""

from typing import NamedTuple

import numpy as np

from .._arrays import Floats
from .._region import Frame

# As a share of the mesh's size: what coordinates that were saved with six digits may be off their plane.
_MOST_GAP = 1e-5
# As a share of its width, since a thin tube is close to a plane too.
_MOST_GAP_BY_WIDTH = 1e-2
# As a share of the largest coordinate: what arithmetic in doubles leaves.
_ROUND_OFF = 2.0**-46


class Plane(NamedTuple):
    frame: Frame
    # How far the points are from it, as a share of their extent, or 0 if that is round-off.
    gap: float

    def project(self, points: Floats) -> Floats:
        """The plane's own coordinates, which are not finite where one of the point's is not."""
        with np.errstate(invalid="ignore"):
            return points @ self.frame.axes.T


def _frame(normal: Floats, height: float) -> Frame:
    """It stays close to the coordinate axes, so that a mesh in z = c keeps its x and y."""
    steepest = int(np.argmax(abs(normal)))
    origin, normal = height * normal + 0.0, normal * np.sign(normal[steepest])
    first = np.eye(3)[(steepest + 1) % 3]
    first -= (first @ normal) * normal
    first /= np.linalg.norm(first)
    return Frame(origin, np.array([first, np.cross(normal, first)]), normal)


def fit(points: Floats) -> Plane | None:
    """The plane of the finite points, if they have one."""
    points = points[np.isfinite(points).all(axis=1)]
    if not len(points):
        points = np.zeros((1, 3))
    arms = points - points.mean(axis=0)
    principal = np.linalg.svd(np.linalg.qr(arms, mode="r"))[2]
    size, width, _ = np.ptp(arms @ principal.T, axis=0)
    round_off = _ROUND_OFF * abs(points).max()
    # The coordinate planes come first, z = c before the others.
    normals = [*np.eye(3)[::-1], principal[2]]
    gaps = [float(np.ptp(arms @ normal)) for normal in normals]
    for most in (round_off, min(_MOST_GAP * size, _MOST_GAP_BY_WIDTH * width)):
        for normal, gap in zip(normals, gaps, strict=True):
            if gap <= most:
                heights = points @ normal
                height = (heights.min() + heights.max()) / 2
                return Plane(
                    _frame(normal, height if abs(height) > round_off else 0), 0 if gap <= round_off else gap / size
                )
    return None
