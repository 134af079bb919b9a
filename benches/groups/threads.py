"""Two threads against one."""

import os
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from context import Context, Skipped
from table import Row, speed_row
from timing import BenchError


def rows(context: Context) -> Iterator[Row]:
    if len(os.sched_getaffinity(0)) < 2:
        raise Skipped("there is only one core")
    context = replace(context, clock="wall")
    for title, job, mesh in (
        ("preparing a mesh", "prepare", context.tenfold),
        ("moments, degree 4", "mesh_moments", context.tenfold),
        ("compressed rules, degree 4", "compressed_rules", context.polyhedra),
    ):
        one, two = (context.checked(mesh, job, 4, len(mesh), threads) for threads in (1, 2))
        if not np.array_equal(one.values, two.values):
            raise BenchError(f"{job} depends on the number of threads")
        context.race(one, two)
        yield speed_row(f"Two threads: {title}", two, "one thread", one, len(mesh), note=f"{len(mesh):,} cells")
