"""Volume and inertia of curved solids against OpenCASCADE."""

from collections.abc import Iterator
from math import pi

import numpy as np

from context import Context, Skipped
from table import Row, speed_row

TOLERANCE = 1e-12
BORE = pi / 16
# The integrals of 1, xx, yy and zz.
EXACT = {
    "torus": pi**2 * np.array([6, 29.25, 29.25, 1.5]),
    "drilled_box": np.array([1 - BORE, 1 / 12 - BORE / 64, 1 / 12 - BORE / 64, (1 - BORE) / 12]),
}
TO_INERTIA = np.array([[1, 0, 0, 0], [0, 0, 1, 1], [0, 1, 0, 1], [0, 1, 1, 0]])


def rows(context: Context) -> Iterator[Row]:
    try:
        from groups import opencascade
    except ImportError as error:
        raise Skipped(f"OpenCASCADE is not available ({error})") from error

    for solid, moments in EXACT.items():
        exact = TO_INERTIA @ moments
        ours = context.start(solid)
        ours.values = TO_INERTIA @ ours.values[[0, 4, 7, 9]]
        ours.check(exact, TOLERANCE)
        adaptive, fixed = opencascade.contestant(solid, TOLERANCE), opencascade.contestant(solid, None)
        # It falls short of its Eps, so this only shows that it has the same solid. The rows give its error.
        adaptive.check(exact, 1e-5)
        context.race(ours, adaptive, fixed)
        job = f"Inertia of the {solid.replace('_', ' ')}"
        for against, peer in ("OpenCASCADE, Eps 1e-12", adaptive), ("OpenCASCADE, no Eps", fixed):
            note = f"errors {ours.error(exact):.0e} / {peer.error(exact):.0e}"
            yield speed_row(job, ours, against, peer, note=note)
