"""Crack-tip rules of distorted hexahedra, in units of a warped hexahedron's moments in plain C."""

from collections.abc import Iterator

from context import Context
from table import Row, cost_row

CELLS = 40
UNIT_SIDE = 13
TOLERANCES = ("1e-2", "1e-4", "1e-8")


def rows(context: Context) -> Iterator[Row]:
    for tolerance in TOLERANCES:
        unit = context.start("plain_element_moments", shape="warped", side=UNIT_SIDE, degree=2)
        ours = context.start("crack_rules", cells=CELLS, tolerance=tolerance)
        ours.check(1.0, float(tolerance))
        context.race(ours, unit)
        job = f"Crack-tip rule of a distorted hexahedron, degree 4, {tolerance}"
        seconds, unit_seconds = ours.seconds / CELLS, unit.seconds / UNIT_SIDE**3
        yield cost_row(job, seconds, "its moments in plain C", unit_seconds, ours.points / CELLS)
