"""Rules, moments and cuts against a fan of tetrahedra in plain C."""

from collections.abc import Iterator

from context import Context
from table import Row, speed_row


def _rows(context: Context, title: str, job: str, baseline: str, degrees: list[int], batch: int = 1) -> Iterator[Row]:
    mesh = context.polyhedra
    for degree in degrees:
        ours, plain = context.checked(mesh, job, degree, batch), context.checked(mesh, baseline, degree)
        context.race(ours, plain)
        against = "plain C, uncut" if job == "cuts" else "plain C"
        yield speed_row(f"Voronoi {title}, degree {degree}", ours, against, plain, len(mesh))


def rules(context: Context) -> Iterator[Row]:
    yield from _rows(context, "rules from a mesh", "mesh_rules", "plain_rules", [2, 4, 6, 10])
    yield from _rows(context, "rules from arrays", "array_rules", "plain_rules", [2, 6])


def moments(context: Context) -> Iterator[Row]:
    yield from _rows(context, "moments from a mesh", "mesh_moments", "plain_moments", [2, 4, 8], batch=8)
    yield from _rows(context, "moments from arrays", "array_moments", "plain_moments", [2, 4, 8])


def cuts(context: Context) -> Iterator[Row]:
    yield from _rows(context, "cut and moments", "cuts", "plain_moments", [2, 6])
