"""Times libsbc against its peers, and prints the ratios. Start it with `make bench`."""

import argparse
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from time import perf_counter

import machine
import page
from context import Context, Skipped
from groups import (
    boundary,
    compressed,
    cracks,
    elements,
    growth,
    level_sets,
    plain,
    polydim,
    potentials,
    singular,
    solids,
    stores,
    threads,
)
from table import Row, figure, markdown
from timing import BenchError

GROUPS: dict[str, Callable[[Context], Iterator[Row]]] = {
    "elements": elements.rows,
    "rules": plain.rules,
    "stores": stores.rows,
    "moments": plain.moments,
    "cuts": plain.cuts,
    "boundary": boundary.rows,
    "compressed": compressed.rows,
    "polydim": polydim.rows,
    "solids": solids.rows,
    "singular": singular.rows,
    "potentials": potentials.rows,
    "level_sets": level_sets.rows,
    "cracks": cracks.rows,
    "threads": threads.rows,
    "growth": growth.rows,
}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="benches/run.sh", description=__doc__)
    parser.add_argument("group", nargs="?", choices=GROUPS, help="run only this group of rows")
    parser.add_argument("--rounds", type=int, default=15, help="turns of each contestant (default: 15)")
    parser.add_argument("--docs", action="store_true", help="also update docs/performance.md and its plot")
    parser.add_argument("--scratch", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("--hcubature", default="", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.rounds < 1:
        parser.error("there must be at least one round")
    if arguments.docs and arguments.group:
        parser.error("the page holds one whole run, so it cannot be updated from one group")
    return arguments


def main() -> int:
    arguments = parse_arguments()
    context = Context(arguments.scratch, arguments.hcubature, arguments.rounds)
    names = [arguments.group] if arguments.group else list(GROUPS)
    rows: list[Row] = []
    remarks = []
    failed = False
    start = perf_counter()
    for number, name in enumerate(names, 1):
        print(f"[{number}/{len(names)}] {name}, at {perf_counter() - start:.0f} s", file=sys.stderr)
        try:
            for row in GROUPS[name](context):
                print(f"    {row.job}: {figure(row.ratio)}", file=sys.stderr)
                rows.append(row)
        except (Skipped, BenchError) as reason:
            failed |= isinstance(reason, BenchError)
            remarks.append(f"{'Skipped' if isinstance(reason, Skipped) else 'FAILED in'} {name}: {reason}.")
            print(f"    {remarks[-1]}", file=sys.stderr)
        finally:
            context.close()
    print(f"done in {perf_counter() - start:.0f} s\n", file=sys.stderr)

    kinds = [[row for row in rows if row.is_cost == is_cost] for is_cost in (False, True)]
    print(machine.describe(), *(markdown(kind) for kind in kinds if kind), *remarks, sep="\n\n")
    if arguments.docs and not failed:
        page.update(machine.describe(), rows, remarks)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
