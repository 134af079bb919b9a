"""The rows of results, and their layout as a Markdown table."""

from collections.abc import Sequence
from dataclasses import dataclass

from timing import Contestant


@dataclass
class Row:
    job: str
    ours: str
    against: str
    theirs: str
    ratio: float
    # A cost is libsbc's figure over the other. A speed is the reverse.
    is_cost: bool = False
    points: tuple[float, float] = (0, 0)
    note: str = ""

    def cells(self) -> list[str]:
        points = " / ".join(f"{count:,.1f}".removesuffix(".0") for count in self.points if count)
        return [self.job, self.ours, self.against, self.theirs, figure(self.ratio), points, self.note]


def figure(value: float) -> str:
    return f"{value:,.{0 if value >= 100 else 1 if value >= 10 else 2 if value >= 0.1 else 3}f}"


def duration(seconds: float) -> str:
    unit, size = ("ms", 1e-3) if seconds >= 1e-3 else ("µs", 1e-6) if seconds >= 1e-6 else ("ns", 1e-9)
    return f"{figure(seconds / size)} {unit}"


def memory(n_bytes: float) -> str:
    return f"{figure(n_bytes / 2**20)} MiB" if n_bytes >= 2**20 else f"{figure(n_bytes / 2**10)} KiB"


def speed_row(job: str, ours: Contestant, against: str, theirs: Contestant, cells: int = 1, note: str = "") -> Row:
    """Times and points are for each of the cells."""
    return Row(
        job,
        duration(ours.seconds / cells),
        against,
        duration(theirs.seconds / cells),
        theirs.seconds / ours.seconds,
        points=(ours.points / cells, theirs.points / cells),
        note=note,
    )


def cost_row(job: str, ours: float, against: str, theirs: float, points: float = 0) -> Row:
    """From two times in seconds."""
    return Row(job, duration(ours), against, duration(theirs), ours / theirs, is_cost=True, points=(points, 0))


def markdown(rows: Sequence[Row]) -> str:
    """Speeds or costs, but not both. It is padded, so that it also reads well in a terminal."""
    header = [
        "Job",
        "libsbc",
        "Against",
        "Theirs",
        "Cost" if rows[0].is_cost else "Speed",
        "Points, ours / theirs",
        "Note",
    ]
    sides = "<><>>><"
    lines = [header, *(row.cells() for row in rows)]
    widths = [max(3, *map(len, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, ["-" * (w - 1) + (":" if side == ">" else "-") for side, w in zip(sides, widths, strict=True)])
    padded = ([f"{cell:{side}{w}}" for cell, side, w in zip(line, sides, widths, strict=True)] for line in lines)
    return "\n".join(f"| {' | '.join(line)} |" for line in padded)
