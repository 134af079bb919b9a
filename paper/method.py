"""The pictures of docs/method.md: the sweep, signed sectors, and the collapse onto a line."""

from functools import partial
from itertools import combinations, product

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from drawing import BLUE, ORANGE, RED, camera, caption, legend, three_panels
from page import put_picture
from rules import Array, doubles
from sbc import Region, RegionBuilder

INK = "0.2"
panels = partial(three_panels, 3.6, bottom=0.16, top=0.9, dpi=130, gap=0.08)


def finish(name: str, figure: Figure, captions: dict[str, str]) -> None:
    caption(figure.axes, captions)
    legend(figure)
    put_picture(name, figure)


def dots(axes: Axes, points: Array, label: str, colour: str = BLUE, size: float = 3.5, marker: str = "o") -> None:
    axes.plot(*points.reshape(-1, 2).T, marker, color=colour, ms=size, mew=0, label=label, zorder=4)


def sweep() -> None:
    figure, (square, sector, whole) = panels()
    net, center = doubles([(2, 0), (3.1, 0.7), (1.7, 1.4), (2.1, 2.3)]), doubles([0.6, 1])
    corners = doubles([net[-1], (0.3, 2.4), (-0.6, 1.1), (0.1, -0.2), net[0]])
    builder = RegionBuilder(2).add_nurbs(net)
    for k in range(4):
        builder.add_facet(corners[k : k + 2])
    rule = builder.end().rule(orders=4, center=center)

    def swept(rho: Array, t: Array) -> Array:
        bernstein = np.stack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t**3], axis=-1)
        return doubles(center + rho[:, None] * (bernstein @ net - center))

    line, ones, nodes = np.linspace(0, 1, 60), np.ones(60), (np.polynomial.legendre.leggauss(4)[0] + 1) / 2
    grid, curve = doubles(list(product(nodes, repeat=2))), swept(ones, line)
    for rho, t in (pair for node in nodes for pair in ((node * ones, line), (line, node * ones))):
        square.plot(rho, t, color=BLUE, lw=0.5, alpha=0.5)
        sector.plot(*swept(rho, t).T, color=BLUE, lw=0.5, alpha=0.5, label="Lines of constant ρ or t")
    square.fill([0, 1, 1, 0], [0, 0, 1, 1], color=BLUE, alpha=0.12, lw=0)
    square.plot([1, 1], [0, 1], color=ORANGE, lw=2.5)
    square.plot([0, 0], [0, 1], color=RED, lw=2.5)
    square.text(0.5, -0.03, "ρ →", ha="center", va="top")
    square.text(-0.04, 0.5, "t ↑", ha="right", va="center")
    square.update_datalim([(-0.1, -0.08)])
    dots(square, grid, "Gauss points")
    dots(sector, swept(*grid.T), "Gauss points")
    dots(whole, rule.points, "Gauss points")
    for axes in (sector, whole):
        axes.fill(*np.vstack([center, curve]).T, color=BLUE, alpha=0.12, lw=0, label="One sector")
        axes.plot(*corners.T, color=INK, lw=1.2)
        axes.plot(*curve.T, color=ORANGE, lw=2.5, label="Its patch s(t), at ρ = 1")
        dots(axes, center, "The center x₀, at ρ = 0", RED, 7)
    for corner in corners:
        whole.plot(*doubles([center, corner]).T, color="0.6", lw=0.7)
    captions = {
        "The unit square": "4 × 4 Gauss points",
        "Its image, a sector": "x₀ + ρ (s(t) − x₀)",
        "The whole region": f"five sectors, {len(rule)} points",
    }
    finish("sweep", figure, captions)


def signed_sectors() -> None:
    figure, (adding, removing, positive) = panels()
    loop, center = doubles([(0, 0), (3, 0), (3, 3), (2, 3), (2, 1), (1, 1), (1, 3), (0, 3)]), doubles([1.5, 0.4])
    cell = Region.polygon(loop)
    signed, unsigned = cell.rule(degree=2, center=center), cell.rule(degree=2, scheme="positive")
    for start, end in zip(loop, np.roll(loop, -1, axis=0), strict=True):
        adds = np.linalg.det([start - center, end - center]) > 0
        axes, colour = (adding, BLUE) if adds else (removing, ORANGE)
        label = "Positive sector" if adds else "Negative sector"
        axes.fill(*doubles([center, start, end]).T, fc=(colour, 0.18), ec=(colour, 0.6), lw=0.7, label=label)
    dots(adding, signed.points[signed.weights > 0], "Positive weight", size=5)
    dots(removing, signed.points[signed.weights < 0], "Negative weight", ORANGE, 6, "v")
    positive.fill(*loop.T, fc=(BLUE, 0.18), lw=0)
    dots(positive, unsigned.points, "Positive weight", size=5)
    for axes in (adding, removing):
        dots(axes, center, "The center x₀", RED, 7)
    for axes in figure.axes:
        axes.fill(*loop.T, fill=False, ec=INK, lw=1.4)
    captions = {
        "Six sectors cover too much": f"{sum(signed.weights > 0)} points, some outside the cell",
        "Two take the excess away": f"{sum(signed.weights < 0)} points with negative weights",
        "The positive scheme": f"{len(unsigned)} points, all inside",
    }
    finish("signed_sectors", figure, captions)


def line_collapse() -> None:
    figure, (to_point, to_line, from_above) = panels()
    corners, view = doubles(list(product((-1, 1), repeat=3))), camera(-68, 16)[:2].T
    face, ends = corners[[4, 6, 7, 5]], doubles([(0, 0, -1.25), (0, 0, 1.25)])
    nodes = np.polynomial.legendre.leggauss(3)[0]
    on_face = doubles([(1, y, z) for y, z in product(nodes, repeat=2)])

    def draw(axes: Axes, kept: Array, view: Array) -> None:
        """The sector of the face x = 1. `kept` is 1 for each coordinate that the sweep leaves alone."""
        for edge in combinations(corners, 2):
            if abs(edge[0] - edge[1]).sum() == 2:
                axes.plot(*(doubles(edge) @ view).T, color="0.55", lw=0.8)
        axes.fill(*(face @ view).T, fc=(ORANGE, 0.15), ec=ORANGE, lw=1.5, label="A face")
        for corner in face:
            axes.plot(*(doubles([corner, corner * kept]) @ view).T, color=INK, lw=1, ls="--", label="Its sector")
        for end in on_face:
            axes.plot(*(doubles([end * kept, end]) @ view).T, color="#a9c8e8", lw=0.8, label="Rays")
            dots(axes, (end * kept + np.outer((nodes + 1) / 2, end * (1 - kept))) @ view, "Gauss points", size=4)
        axes.plot(*(ends @ view).T, color=RED, lw=2, marker="o", ms=4, label="The singular line", zorder=5)

    draw(to_point, np.zeros(3), view)
    draw(to_line, doubles([0, 0, 1]), view)
    draw(from_above, doubles([0, 0, 1]), np.eye(3)[:, :2])
    captions = {
        "Swept to a point": "1/r stays singular in two other sectors",
        "Swept to the line": "each ray starts on the line, so r = ρ r(s)",
        "The same from above": "the Jacobian's ρ cancels 1/r",
    }
    finish("line_collapse", figure, captions)


def run() -> None:
    sweep()
    signed_sectors()
    line_collapse()
