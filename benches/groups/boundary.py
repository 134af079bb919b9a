"""Boundary and face rules against a fan of triangles in plain C."""

from collections.abc import Iterator

from context import Context
from table import Row, speed_row

# The flux through a cell's faces cancels to its volume, which costs digits.
FLUX_TOLERANCE = 1e-9


def rows(context: Context) -> Iterator[Row]:
    mesh = context.polyhedra
    for title, job in (("boundary rules", "boundary_rules"), ("face rules", "face_rules")):
        for degree in (2, 6):
            ours, plain = (context.start_on(mesh, name, degree) for name in (job, "plain_boundary_rules"))
            for contestant in (ours, plain):
                contestant.check(mesh.exact(degree - 1), FLUX_TOLERANCE)
            context.race(ours, plain)
            yield speed_row(f"Voronoi {title}, degree {degree}", ours, "plain C", plain, cells=len(mesh))
