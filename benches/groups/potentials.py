"""Rules for 1/r on many cells, each with its own source, against the closed form for the constant alone."""

from collections.abc import Iterator

from context import Context
from table import Row, speed_row

TOLERANCE = 1e-8
# From the cell's center, in units of the distance to a vertex.
REACHES = {"inside": 0.4, "at a vertex": 1, "just outside": 1.2}


def rows(context: Context) -> Iterator[Row]:
    for place, reach in REACHES.items():
        ours, closed = (
            context.start(job, mesh=context.file(context.polyhedra), degree=2, tolerance=TOLERANCE, reach=reach)
            for job in ("potential_rules", "potential_closed")
        )
        ours.check(closed.values, TOLERANCE)
        context.race(ours, closed)
        yield speed_row(
            f"Voronoi rules for 1/r {place}, degree 2",
            ours,
            "closed form, degree 0",
            closed,
            cells=closed.values.size,
            note=f"error {ours.error(closed.values):.0e}",
        )
