"""What the groups of rows share: the meshes, the timers and the settings."""

import subprocess
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Literal, NamedTuple

import meshes
from meshes import Mesh
from timing import BenchError, Contestant, Native, race

# Relative, for each cell's integral of the probe.
CELL_TOLERANCE = 1e-11


class Skipped(Exception):
    """A group cannot run here."""


class Heap(NamedTuple):
    """In bytes."""

    prepared: int
    preparing: int
    integrating: int


@dataclass
class Context:
    scratch: Path
    hcubature: str
    rounds: int
    # Processor time leaves out the turns of other programs, but cannot show what a second thread gains.
    clock: Literal["cpu", "wall"] = "cpu"
    _written: set[Path] = field(default_factory=set)
    _running: list[Native] = field(default_factory=list)

    @cached_property
    def polygons(self) -> Mesh:
        return meshes.voronoi(2, 2000)

    @cached_property
    def polyhedra(self) -> Mesh:
        return meshes.voronoi(3, 2000)

    @cached_property
    def tenfold(self) -> Mesh:
        return self.polyhedra.repeated(10)

    def file(self, mesh: Mesh) -> Path:
        path = self.scratch / f"{mesh.name}.mesh"
        if path not in self._written:
            mesh.write(path)
            self._written.add(path)
        return path

    def start(self, job: str, **arguments: object) -> Native:
        self._running.append(Native(self.scratch / "timer", job, clock=self.clock, **arguments))
        return self._running[-1]

    def start_on(self, mesh: Mesh, job: str, degree: int, batch: int = 1, threads: int = 1) -> Native:
        return self.start(job, mesh=self.file(mesh), degree=degree, batch=batch, threads=threads)

    def checked(self, mesh: Mesh, job: str, degree: int, batch: int = 1, threads: int = 1) -> Native:
        contestant = self.start_on(mesh, job, degree, batch, threads)
        contestant.check(mesh.exact(degree), CELL_TOLERANCE)
        return contestant

    def race(self, *contestants: Contestant) -> None:
        """Also ends every timer that was started."""
        race(contestants, self.rounds)
        self.close()

    def close(self) -> None:
        while self._running:
            self._running.pop().close()

    def heap(self, mesh: Mesh) -> Heap:
        done = subprocess.run([self.scratch / "heap", f"mesh={self.file(mesh)}"], stdout=subprocess.PIPE, text=True)
        if done.returncode:
            raise BenchError(f"heap ended with status {done.returncode}")
        return Heap(*map(int, done.stdout.split()))
