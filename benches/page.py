"""Writes the results into docs/performance.md, with a plot."""

from collections.abc import Sequence
from pathlib import Path

from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from table import Row, figure

DOCS = Path(__file__).resolve().parent.parent / "docs"
BEGIN, END = "<!-- bench: begin -->", "<!-- bench: end -->"
IMAGE = "images/performance.png"
MET, MISSED, NO_TARGET = "#2b7bba", "#e08214", "#a6a6a6"


def plot(rows: Sequence[Row], path: Path) -> None:
    canvas = Figure(figsize=(10, 1.2 + 0.21 * len(rows)), layout="constrained")
    axes = canvas.subplots()
    for place, row in enumerate(rows):
        color = {"met": MET, "": NO_TARGET}.get(row.verdict, MISSED)
        axes.barh(place, row.ratio - 1, left=1, height=0.7, color=color)
        if row.target:
            axes.plot(row.target, place, "k|", markersize=11)
        end = max(row.ratio, row.target or 1, 1)
        axes.annotate(figure(row.ratio), (end, place), (5, 0), textcoords="offset points", va="center", size=8)
    axes.set_yticks(range(len(rows)), [f"{row.job}  vs  {row.against}" for row in rows], size=8)
    axes.set(xscale="log", ylim=(len(rows) - 0.3, -0.7), xlabel="Their time / libsbc's time")
    axes.set_xlim(min(row.ratio for row in rows) / 2, max(row.ratio for row in rows) * 3)
    axes.xaxis.set_major_formatter("{x:g}")
    axes.axvline(1, color="black", linewidth=0.8)
    axes.grid(axis="x", alpha=0.3)
    axes.set_axisbelow(True)
    axes.spines[["top", "right"]].set_visible(False)
    keys = [*(Patch(color=color) for color in (MET, MISSED, NO_TARGET)), Line2D([], [], color="k", marker="|", ls="")]
    canvas.legend(keys, ["Met", "Missed", "No target", "Target"], loc="outside upper right", ncols=4, frameon=False)
    path.parent.mkdir(exist_ok=True)
    canvas.savefig(path, dpi=110)


def update(report: str, rows: Sequence[Row]) -> None:
    path = DOCS / "performance.md"
    before, _, rest = path.read_text(encoding="utf-8").partition(BEGIN)
    _, end, after = rest.partition(END)
    if not end:
        raise SystemExit(f"{path} lacks the markers {BEGIN} and {END}")
    plot([row for row in rows if not row.is_cost], DOCS / IMAGE)
    picture = f"![The speed ratios of the table, with their targets]({IMAGE})"
    path.write_text(f"{before}{BEGIN}\n\n{picture}\n\n{report}\n\n{END}{after}", encoding="utf-8")
