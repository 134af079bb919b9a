"""Contestants, in C or in Python, and the race between them."""

import subprocess
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import inf
from pathlib import Path
from time import thread_time

import numpy as np

from meshes import Array

ROUND_SECONDS = 0.02


class BenchError(Exception):
    """A job failed or gave a wrong result, so its time means nothing."""


@dataclass
class Contestant:
    """The results of a checked pass, and the least time of any pass so far."""

    name: str
    values: Array
    points: int = 0
    seconds: float = inf

    def time_round(self) -> float:
        raise NotImplementedError

    def error(self, exact: Array | float) -> float:
        return float(np.max(np.abs(self.values / exact - 1)))

    def check(self, exact: Array | float, tolerance: float) -> None:
        if self.values.size != np.size(exact):
            raise BenchError(f"{self.name} gave {self.values.size} values, not {np.size(exact)}")
        if not self.error(exact) <= tolerance:
            raise BenchError(f"{self.name} is off by {self.error(exact):.1e}, which is more than {tolerance:.0e}")


class Native(Contestant):
    """A job of the C timer, which waits in its own process between rounds."""

    def __init__(self, timer: Path, job: str, **arguments: object) -> None:
        command = [str(timer), f"job={job}", *(f"{name}={value}" for name, value in arguments.items())]
        self.name = job
        self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
        numbers = self._read()
        self.first_seconds = float(numbers[0])
        super().__init__(job, numbers[1:-1], int(numbers[-1]))

    def _read(self) -> Array:
        assert self._process.stdout
        line = self._process.stdout.readline()
        if not line.endswith("\n"):
            raise BenchError(f"{self.name} ended with status {self._process.wait()}")
        return np.array(line.split(), dtype=float)

    def time_round(self) -> float:
        print(ROUND_SECONDS, file=self._process.stdin, flush=True)
        return float(self._read()[0])

    def close(self) -> None:
        self._process.communicate()


class Interpreted(Contestant):
    """A peer that is called through its Python binding."""

    def __init__(self, name: str, run: Callable[[], object], values: Array, points: int = 0) -> None:
        super().__init__(name, values, points)
        self._run = run

    def time_round(self) -> float:
        least, left = inf, ROUND_SECONDS
        while left > 0:
            start = thread_time()
            self._run()
            seconds = thread_time() - start
            least, left = min(least, seconds), left - seconds
        return least


def race(contestants: Sequence[Contestant], rounds: int) -> None:
    """They take turns, so that a slow spell of the machine falls on all alike."""
    for _ in range(rounds):
        for contestant in contestants:
            contestant.seconds = min(contestant.seconds, contestant.time_round())


def fastest(contestants: Sequence[Contestant]) -> Contestant:
    return min(contestants, key=lambda contestant: contestant.seconds)
