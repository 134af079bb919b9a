"""Writes a choice of the results into docs/performance.md, with a plot."""

from collections.abc import Sequence
from pathlib import Path

from matplotlib.figure import Figure

from table import Row, figure, markdown

DOCS = Path(__file__).resolve().parent.parent / "docs"
BEGIN, END = "<!-- bench: begin -->", "<!-- bench: end -->"
IMAGE = "images/performance.png"
FASTER, SLOWER = "#2b7bba", "#e08214"

# A job and its rival for each kind of work. Each rival that wins anywhere is shown winning.
SHOWN = [
    ("Moments of a triangle, degree 2", "plain C"),
    ("Moments of a tetrahedron, degree 0", "plain C"),
    ("Moments of a tetrahedron, degree 2", "plain C"),
    ("Moments of a hexahedron, degree 2", "plain C"),
    ("Cut and moments of a tetrahedron, degree 0", "plain C"),
    ("Cut and moments of a hexahedron, degree 2", "plain C"),
    ("Clip and moments of a hexahedron, degree 1", "plain C"),
    ("Level-set cut and rules of a hexahedron, degree 2", "plain C"),
    ("Boundary rule of a tetrahedron, degree 2", "plain C"),
    ("Voronoi rules from arrays, degree 2", "plain C"),
    ("Voronoi rules from a mesh, degree 4", "plain C"),
    ("Voronoi moments from a mesh, degree 4", "plain C"),
    ("Polyhedron rules, degree 4", "PolyDiM"),
    ("Compressed rules, degree 6", "scipy nnls"),
    ("A sphere on 6,000 tetrahedra, degree 4, 1e-06", "ngsxfem"),
    ("A sphere on 6,000 tetrahedra, degree 4, 1e-10", "ngsxfem"),
    ("Inertia of the torus", "OpenCASCADE, Eps 1e-12"),
    ("Inertia of the drilled box", "OpenCASCADE, no Eps"),
    ("1/r at a vertex", "hcubature"),
    ("1/r at a vertex, first call", "hcubature"),
    ("Voronoi rules for 1/r inside, degree 2", "closed form, degree 0"),
]


def plot(rows: Sequence[Row], path: Path) -> None:
    canvas = Figure(figsize=(10, 0.9 + 0.3 * len(rows)), layout="constrained")
    axes = canvas.subplots()
    for place, row in enumerate(rows):
        axes.barh(place, row.ratio - 1, left=1, height=0.7, color=FASTER if row.ratio >= 1 else SLOWER)
        label = f"{figure(row.ratio)} × {row.against}"
        axes.annotate(label, (max(row.ratio, 1), place), (5, 0), textcoords="offset points", va="center")
    axes.set_yticks(range(len(rows)), [row.job for row in rows])
    axes.set(xscale="log", ylim=(len(rows) - 0.3, -0.7), xlabel="Speed of libsbc: their time over ours")
    axes.set_xlim(min(row.ratio for row in rows) / 2, max(row.ratio for row in rows) * 20)
    axes.xaxis.set_major_formatter("{x:g}")
    axes.axvline(1, color="black", linewidth=0.8)
    axes.grid(axis="x", alpha=0.3)
    axes.set_axisbelow(True)
    axes.spines[["top", "right"]].set_visible(False)
    path.parent.mkdir(exist_ok=True)
    canvas.savefig(path, dpi=100)


def update(machine: str, rows: Sequence[Row], remarks: Sequence[str]) -> None:
    """A row of a group that was skipped is left out, and the remarks say so."""
    path = DOCS / "performance.md"
    before, _, rest = path.read_text(encoding="utf-8").partition(BEGIN)
    _, end, after = rest.partition(END)
    if not end:
        raise SystemExit(f"{path} lacks the markers {BEGIN} and {END}")
    found = {(row.job, row.against): row for row in rows}
    if not remarks and (missing := [key for key in SHOWN if key not in found]):
        raise SystemExit(f"the page shows rows that the run lacks: {missing}")
    shown = [found[key] for key in SHOWN if key in found]
    plot(shown, DOCS / IMAGE)
    parts = [f"![The ratios of the table]({IMAGE})", markdown(shown), machine, *remarks]
    path.write_text("\n\n".join([before + BEGIN, *parts, END + after]), encoding="utf-8")
