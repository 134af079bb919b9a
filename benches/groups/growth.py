"""How time and memory grow with the number of cells, and with the faces of one cell."""

from collections.abc import Iterator

import meshes
from context import Context
from meshes import Mesh
from table import Row, cost_row, memory
from timing import Native


def _memory_row(job: str, ours: float, against: str, theirs: float) -> Row:
    return Row(job, memory(ours), against, memory(theirs), ours / theirs, is_cost=True)


def _tenfold(context: Context, title: str, against: str, small: Mesh, large: Mesh) -> Iterator[Row]:
    few, many = (context.checked(mesh, "prepare_and_integrate", 2) for mesh in (small, large))
    context.race(few, many)
    yield cost_row(f"{title}: time", many.seconds, against, few.seconds)
    low, high = (max(heap.preparing, heap.prepared + heap.integrating) for heap in map(context.heap, (small, large)))
    yield _memory_row(f"{title}: peak memory", high, against, low)


def _raced_row(context: Context, title: str, ours: Native, against: str, theirs: Native) -> Row:
    for contestant in ours, theirs:
        contestant.check(1.0, 1e-10)
    context.race(ours, theirs)
    return cost_row(title, ours.seconds, against, theirs.seconds)


def _untidy_rows(context: Context) -> Iterator[Row]:
    for name, job, band, sides_per_wave in (
        ("Wavy prism", "wavy_prism", 0, 0),
        ("Spiky prism", "wavy_prism", 0, 10),
        ("Corrugated prism", "wavy_prism", 1, 100),
        ("Corrugated polygon", "wavy_polygon", 1, 10),
    ):
        few, many = (
            context.start(job, sides=n, waves=n // sides_per_wave if sides_per_wave else 7, band=band, turned=1)
            for n in (5000, 50000)
        )
        yield _raced_row(context, f"{name} of 50,000 sides", many, "5,000 sides", few)
    first, second = (context.start(job, sides=16000) for job in ("first_cut", "second_cut"))
    yield _raced_row(context, "Second cut of 64,000 thin triangles", second, "the first cut", first)
    speck, whole = (context.start(job, sides=16000) for job in ("speck_boundary", "whole_boundary"))
    yield _raced_row(context, "Boundary rule of a speck of those", speck, "the whole cell's", whole)


def rows(context: Context) -> Iterator[Row]:
    small, large = context.polyhedra, context.tenfold
    title, against = f"{len(large):,} cells", f"{len(small):,} cells"
    yield from _tenfold(context, title, against, small, large)
    few, many = context.heap(small), context.heap(large)
    yield _memory_row(f"{title}: memory to integrate", many.integrating, against, few.integrating)
    yield _memory_row("Prepared mesh, for each cell", many.prepared / len(large), "a page", 4096)
    for name, make in ("Ball", meshes.ball), ("Prism", meshes.prism):
        yield from _tenfold(context, f"{name} of 10,000 faces", "1,000 faces", make(1000), make(10000))
    yield from _untidy_rows(context)
