"""Puts tables and pictures into the manual."""

import re
from collections.abc import Iterable, Sequence
from io import BytesIO
from pathlib import Path

from matplotlib.figure import Figure
from PIL import Image

ROOT = Path(__file__).resolve().parent.parent
PAGE = ROOT / "docs/paper.md"


def put_table(name: str, heads: Sequence[str], rows: Iterable[Sequence[object]], page: Path = PAGE) -> None:
    """Prints the table, and replaces what stands between the page's markers of that name."""
    lines = ["| " + " | ".join(map(str, row)) + " |" for row in (heads, *rows)]
    table = "\n".join([lines[0], "|---" * len(heads) + "|", *lines[1:]])
    print(f"{name}\n{table}\n")
    begin, end = f"<!-- {name}: begin -->", f"<!-- {name}: end -->"
    before, _, rest = page.read_text(encoding="utf-8").partition(begin)
    if end not in rest:
        raise SystemExit(f"{page} lacks the markers {begin} and {end}")
    page.write_text(f"{before}{begin}\n\n{table}\n\n{rest[rest.index(end) :]}", encoding="utf-8")


def put_picture(name: str, figure: Figure) -> None:
    """A palette makes the file a third of the size."""
    png = BytesIO()
    figure.savefig(png, format="png")
    path = ROOT / f"docs/images/{name}.png"
    path.parent.mkdir(exist_ok=True)
    Image.open(png).convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=2).save(path, optimize=True)


def scientific(value: float) -> str:
    return re.sub(r"e([-+])0", r"e\1", f"{value:.1e}") if value else "0"
