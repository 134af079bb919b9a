"""Rules against the time that the machine needs just to store as many bytes."""

from collections.abc import Iterator

from context import Context
from table import Row, memory, speed_row
from timing import fastest

POINT_BYTES = 32


def rows(context: Context) -> Iterator[Row]:
    mesh = context.polyhedra
    for degree, batch in (2, 1), (4, 1), (6, 1), (10, 1), (10, len(mesh)):
        ours = context.checked(mesh, "mesh_rules", degree, batch)
        calls = len(mesh) // batch
        size = POINT_BYTES * ours.points // calls
        fills = [context.start(job, bytes=size, repeats=calls) for job in ("store_loop", "store_memset")]
        context.race(ours, *fills)
        limit = fastest(fills)
        rates = [f"{size * calls / side.seconds / 1e9:.1f}" for side in (ours, limit)]
        note = f"{' of '.join(rates)} GB/s, into {memory(size)}"
        job = f"Writing {'a cell' if batch == 1 else 'a mesh'}'s points, degree {degree}"
        yield speed_row(job, ours, "store bandwidth", limit, len(mesh), note=note)
