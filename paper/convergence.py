"""Errors against a rule's order: the orders that reach given bounds, and plots."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

Errors = Mapping[int, float]

BOUNDS = (1e-8, 1e-12)
NEVER = "–, –"
ROUND_OFF = 1e-16
# These curves often coincide, so each is a hollow mark round the next.
HOLLOW = {"Standard": ("s", 7.5), "Generalised": ("o", 6), "Plain, 12": ("o", 6)}
PUBLISHED = "The paper's orders"


def first_orders(errors: Errors, bounds: Sequence[float] = BOUNDS) -> str:
    return ", ".join(next((str(n) for n, error in errors.items() if error < bound), "–") for bound in bounds)


def beside(ours: str, published: str) -> list[str]:
    """Two cells of a table. Ours is bold where it differs."""
    return [ours if ours == published else f"**{ours}**", published]


def error_axis(axes: Axes, title: str) -> None:
    axes.set(yscale="log", ylim=(ROUND_OFF / 3, 3), yticks=np.logspace(-16, 0, 5))
    axes.set_title(title, fontsize=10)
    axes.grid(color="0.9")
    axes.spines[["top", "right"]].set_visible(False)


def panels(titles: Sequence[str], y_label: str = "Relative error") -> tuple[Figure, list[Axes]]:
    figure = Figure(figsize=(10, 2.9), dpi=100, layout="constrained")
    row = figure.subplots(1, len(titles), sharey=True)
    for axes, title in zip(row, titles, strict=True):
        error_axis(axes, title)
        axes.set_xlabel("Order")
        axes.xaxis.set_major_locator(MaxNLocator(6, integer=True, steps=[1, 2, 4, 5]))
    row[0].set_ylabel(y_label)
    return figure, list(row)


def plot(axes: Axes, errors: Mapping[Any, float], label: str, published: str = NEVER, style: str = ".-") -> None:
    """Crosses mark the published orders at their bounds."""
    values = np.maximum(list(errors.values()), ROUND_OFF)
    if label in HOLLOW:
        marker, size = HOLLOW[label]
        axes.plot(list(errors), values, marker, label=label, ms=size, mfc="none", mew=0.9)
    else:
        axes.plot(list(errors), values, style, label=label, lw=1.1, ms=4.5)
    for order, bound in zip(published.split(", ")[-len(BOUNDS) :], BOUNDS, strict=True):
        if order.isdigit():
            axes.plot(int(order), bound, "x", color="black", ms=7, mew=1.2, label=PUBLISHED, zorder=3)
    marks = {name: handle for handle, name in zip(*axes.get_legend_handles_labels(), strict=True)}
    names = sorted(marks, key=lambda name: name == PUBLISHED)
    axes.legend([marks[name] for name in names], names, fontsize=8, frameon=False, loc="best")
