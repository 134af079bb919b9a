"""The integral of 1/r over the unit cube against hcubature."""

from collections.abc import Iterator
from copy import copy
from itertools import product
from math import asinh, atan, hypot

from context import Context, Skipped
from table import Row, speed_row
from timing import BenchError, Contestant, Native, fastest, race

Point = tuple[float, float, float]

TOLERANCE = 1e-8
SOURCES: dict[str, Point] = {
    "at a vertex": (0, 0, 0),
    "at the center": (0.5, 0.5, 0.5),
    "1e-4 inside a face": (0.3, 0.6, 1e-4),
}


def _exact(source: Point) -> float:
    """The potential at a corner of a box, summed over the boxes that meet at the source."""
    return sum(
        a * b * asinh(c / hypot(a, b)) - c * c / 2 * atan(a * b / (c * hypot(a, b, c)))
        for x, y, z in product(*((s, 1 - s) for s in source))
        for a, b, c in ((x, y, z), (y, z, x), (z, x, y))
        if x * y * z > 0
    )


def _start(context: Context, job: str, source: Point, tolerance: float, **settings: object) -> Native:
    return context.start(job, x=source[0], y=source[1], z=source[2], tolerance=tolerance, **settings)


def _best_hcubature(context: Context, source: Point, tolerances: list[float]) -> Contestant:
    """The fastest way to call it that turns out accurate enough."""
    ways = [
        _start(context, "hcubature", source, tolerance, library=context.hcubature, split=split, vectorised=vectorised)
        for tolerance, split, vectorised in product(tolerances, (0, 1), (0, 1))
    ]
    accurate = [way for way in ways if way.error(_exact(source)) <= TOLERANCE]
    if not accurate:
        raise BenchError(f"hcubature does not reach {TOLERANCE:g} for the source {source}")
    race(accurate, 2)
    return fastest(accurate)


def rows(context: Context) -> Iterator[Row]:
    if not context.hcubature:
        raise Skipped("hcubature is not available (Debian package libcubature0)")
    for place, source in SOURCES.items():
        exact = _exact(source)
        ours = _start(context, "singular_rule", source, TOLERANCE)
        ours.check(exact, TOLERANCE)
        cold = copy(ours)
        cold.seconds = min(_start(context, "singular_rule", source, TOLERANCE).first_seconds for _ in range(5))
        asked = _best_hcubature(context, source, [TOLERANCE])
        # Its estimate is cautious, so one who knew the answer could ask for less.
        tuned = _best_hcubature(context, source, [1e-5, 3e-6, 1e-6, 3e-7, 1e-7, 3e-8, TOLERANCE])
        context.race(ours, asked, tuned)
        for job, us, against, peer in (
            (f"1/r {place}", ours, "hcubature", asked),
            (f"1/r {place}", ours, "hcubature, tuned", tuned),
            (f"1/r {place}, first call", cold, "hcubature", asked),
        ):
            yield speed_row(job, us, against, peer, note=f"errors {us.error(exact):.0e} / {peer.error(exact):.0e}")
