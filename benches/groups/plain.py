"""Rules, moments and cuts against a fan of tetrahedra in plain C."""

from collections.abc import Iterator

from context import Context
from table import Row, speed_row

# The mean for each cell, by degree.
MOST_POINTS = {2: 142, 4: 388, 6: 805, 10: 2590}


def _rows(
    context: Context, title: str, job: str, baseline: str, targets: dict[int, float], batch: int = 1
) -> Iterator[Row]:
    mesh = context.polyhedra
    for degree, target in targets.items():
        ours, plain = context.checked(mesh, job, degree, batch), context.checked(mesh, baseline, degree)
        context.race(ours, plain)
        against = "plain C, uncut" if job == "cuts" else "plain C"
        yield speed_row(f"{title}, degree {degree}", ours, against, plain, target, len(mesh), MOST_POINTS.get(degree))


def rules(context: Context) -> Iterator[Row]:
    yield from _rows(context, "Rules from a mesh", "mesh_rules", "plain_rules", {2: 2, 4: 1.7, 6: 1.4, 10: 1})
    yield from _rows(context, "Rules from arrays", "array_rules", "plain_rules", {2: 0.3, 6: 0.45})


def moments(context: Context) -> Iterator[Row]:
    yield from _rows(context, "Moments from a mesh", "mesh_moments", "plain_moments", {2: 4, 4: 5, 8: 5}, batch=8)
    yield from _rows(context, "Moments from arrays", "array_moments", "plain_moments", {2: 0.8, 4: 2, 8: 3.5})


def cuts(context: Context) -> Iterator[Row]:
    yield from _rows(context, "Cut and moments", "cuts", "plain_moments", {2: 0.5, 6: 1.8})
