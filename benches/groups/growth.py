"""How time and memory grow with the number of cells, and with the faces of one cell."""

from collections.abc import Iterator

import meshes
from context import Context
from meshes import Mesh
from table import Row, duration, memory


def _memory_row(job: str, ours: float, against: str, theirs: float, target: float) -> Row:
    return Row(job, memory(ours), against, memory(theirs), ours / theirs, target, is_cost=True)


def _tenfold(context: Context, title: str, against: str, small: Mesh, large: Mesh) -> Iterator[Row]:
    few, many = (context.checked(mesh, "prepare_and_integrate", 2) for mesh in (small, large))
    context.race(few, many)
    ratio = many.seconds / few.seconds
    yield Row(f"{title}: time", duration(many.seconds), against, duration(few.seconds), ratio, 15, is_cost=True)
    low, high = (max(heap.preparing, heap.prepared + heap.integrating) for heap in map(context.heap, (small, large)))
    yield _memory_row(f"{title}: peak memory", high, against, low, 11)


def rows(context: Context) -> Iterator[Row]:
    small, large = context.polyhedra, context.tenfold
    title, against = f"{len(large):,} cells", f"{len(small):,} cells"
    yield from _tenfold(context, title, against, small, large)
    few, many = context.heap(small), context.heap(large)
    yield _memory_row(f"{title}: memory to integrate", many.integrating, against, few.integrating, 1)
    yield _memory_row("Prepared mesh, for each cell", many.prepared / len(large), "the budget", 4096, 1)
    for name, make in ("Ball", meshes.ball), ("Prism", meshes.prism):
        yield from _tenfold(context, f"{name} of 10,000 faces", "1,000 faces", make(1000), make(10000))
