"""The command line: `python -m sbc FILE` measures a mesh file, and writes a rule for it."""

import argparse
import math
import os
import sys
import warnings
from pathlib import Path
from typing import Any

import numpy as np

from . import Error, FileError, Mesh, MeshWarning, Options, Rule, __version__
from ._files import Contents, read_contents
from ._options import choices

# From this size a file takes about a second.
_LARGE_BYTES, _LARGE_CELLS = 2_000_000, 20_000
# Cells to a call: few enough to keep the memory small and to answer Ctrl-C soon.
_CHUNK = 2000
_FAILED, _HAS_BAD_CELLS, _INTERRUPTED = 1, 3, 130


class _Progress:
    """On stderr: a line that is rewritten on a terminal, and else a line for each step."""

    def __init__(self, is_wanted: bool) -> None:
        self.is_large, self._is_wanted, self._shown = False, is_wanted, ""

    def show(self, step: str) -> None:
        if self.is_large and self._is_wanted and step != self._shown and (step or sys.stderr.isatty()):
            print(f"\r\033[K{step}" if sys.stderr.isatty() else f"{step}\n", end="", file=sys.stderr, flush=True)
        self._shown = step


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        "python -m sbc",
        description="Prints a mesh's cells, measure and centroid, the points of a rule, and each bad cell.",
        epilog="The exit status is 1 if the file cannot be used, and 3 if it has bad cells.",
    )
    add = parser.add_argument
    add("file", type=Path, help="a mesh or closed surface: .vtu, .vtp, .vtk, .msh, .inp, .stl, .obj, .ply, .off, ...")
    add("-d", "--degree", type=int, default=2, help="of the polynomials that the rule integrates (default: 2)")
    add("-s", "--scheme", type=str.lower, choices=choices("scheme"), default="default", help="the kind of rule")
    add("-o", "--output", type=Path, help="write the rule to this .vtu or .npz file")
    add("-t", "--threads", type=int, default=0, help="how many to use (default: 0, every processor)")
    add("-q", "--quiet", action="store_true", help="show no progress")
    add("--version", action="version", version=f"sbc {__version__}")
    arguments = parser.parse_args()
    if arguments.output and arguments.output.suffix.lower() not in (".vtu", ".npz"):
        parser.error("the output's name must end in .vtu or .npz")
    if arguments.output and arguments.output.resolve() == arguments.file.resolve():
        parser.error("the output would replace the mesh")
    return arguments


def _count_points(mesh: Mesh, options: Options, progress: _Progress) -> int:
    count = 0
    for first in range(0, len(mesh), _CHUNK):
        progress.show(f"building the rule: {10 * (10 * first // len(mesh))}%")
        count += len(mesh.rule(options, cells=slice(first, first + _CHUNK)))
    return count


def _write(rule: Rule, mesh: Mesh, path: Path) -> None:
    if path.suffix.lower() == ".vtu":
        rule.write_vtk(path)
        return
    arrays: dict[str, Any] = {"points": rule.points, "weights": rule.weights, "offsets": rule.offsets}
    try:
        with path.open("wb") as file:
            np.savez(file, **arrays, **(mesh.frame._asdict() if mesh.frame else {}))
    except OSError as error:
        raise FileError(f"{path}: {error.strerror}") from None


def _numbers(values: Any) -> str:
    return " ".join(f"{value + 0.0:.15g}" for value in values)


def _geometry(contents: Contents, mesh: Mesh) -> list[tuple[str, str]]:
    is_surface = contents.dim != mesh.dim
    kind = f"a closed surface of {len(contents.grid.types)} faces" if is_surface else f"{mesh.dim}D"
    rows = [("cells", f"{len(mesh)} ({kind})")]
    if contents.n_left_out:
        rows.append(("left out", f"{contents.n_left_out} (elements of lower dimension)"))
    # Summed without rounding, or many cells would cost the last digits.
    measures = mesh.measures()
    total = math.fsum(measures)
    centroid = np.array([math.fsum(measures * x) / (total or 1) for x in mesh.centroids().T])
    if mesh.frame:
        rows.append(("plane", f"through {_numbers(mesh.frame.origin)}, with the normal {_numbers(mesh.frame.normal)}"))
    if mesh.frame and mesh.frame.normal[2] != 1:
        centroid = mesh.frame.lift(centroid)
    measure = f"{total:#.15g} ({'area' if mesh.dim == 2 else 'volume'})"
    return [*rows, ("measure", measure), ("centroid", _numbers(centroid))]


def _report(arguments: argparse.Namespace, progress: _Progress) -> tuple[list[tuple[str, str]], bool]:
    """The rows to print, and whether any cell is bad."""
    path, options = arguments.file, Options(degree=arguments.degree, scheme=arguments.scheme)
    progress.is_large = os.path.isfile(path) and os.path.getsize(path) >= _LARGE_BYTES
    progress.show(f"reading {path}")
    contents = read_contents(path)
    progress.is_large |= len(contents.grid.types) >= _LARGE_CELLS
    progress.show(f"checking {len(contents.grid.types)} elements")
    mesh = contents.mesh(arguments.threads, skip_bad=True)
    rows = _geometry(contents, mesh)

    if arguments.output:
        progress.show("building the rule")
        # A solid's own rule is written with its boundary.
        rule = (mesh.cell(0) if contents.dim != mesh.dim else mesh).rule(options)
        progress.show(f"writing {arguments.output}")
        _write(rule, mesh, arguments.output)
    n_points = len(rule) if arguments.output else _count_points(mesh, options, progress)
    rows.append(("points", f"{n_points} (degree {arguments.degree}, {arguments.scheme} scheme)"))
    if arguments.output:
        rows.append(("wrote", f"{arguments.output}{' (in the coordinates of the plane)' * bool(mesh.frame)}"))

    bad = mesh.bad_cells()
    rows.append(("bad cells", f"{len(bad)}{' (left out of these results; numbers count from 0)' * bool(bad)}"))
    rows += [("", str(error).partition(": ")[2]) for error in bad.values()]
    return rows, bool(bad)


def main() -> int:
    arguments = _arguments()
    progress = _Progress(not arguments.quiet)
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", MeshWarning)
            try:
                rows, has_bad_cells = _report(arguments, progress)
            finally:
                progress.show("")
    except (Error, ImportError, MemoryError) as error:
        print(f"error: {str(error) or 'out of memory'}", file=sys.stderr)
        return _FAILED
    except KeyboardInterrupt:
        return _INTERRUPTED
    for warning in caught:
        if warning.category is MeshWarning:
            print(f"warning: {warning.message}", file=sys.stderr)
    try:
        print("\n".join(f"{label:<11}{text}" for label, text in rows), flush=True)
    except BrokenPipeError:
        # Or Python would fail again as it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return _HAS_BAD_CELLS if has_bad_cells else 0


if __name__ == "__main__":
    sys.exit(main())
