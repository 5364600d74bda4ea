"""Small steps that the drawings share."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from numpy.typing import ArrayLike

from fdi_edu.plots.style import SHADE, literal


def stacked_axes(heights: list[float]) -> list[Axes]:
    """Open a figure with one axes per height in inches, all on the same time axis."""
    from matplotlib import pyplot  # late, because the labs use this package without pyplot

    size = (9, sum(heights) + 0.6)
    _, axes = pyplot.subplots(
        len(heights),
        sharex=True,
        squeeze=False,
        height_ratios=heights,
        figsize=size,
        layout="constrained",
    )
    return list(axes[:, 0])


def axes_or_new(ax: Axes | None, height: float = 2.6, width: float = 9) -> Axes:
    """Return `ax`, or the axes of a new figure."""
    if ax is not None:
        return ax
    from matplotlib import pyplot

    return pyplot.subplots(figsize=(width, height), layout="constrained")[1]


def time_axis(ax: Axes, index: pd.Index) -> np.ndarray:
    """Label the horizontal axis, and return where on it each row belongs."""
    if isinstance(index, pd.DatetimeIndex):
        locator = AutoDateLocator()
        ax.xaxis.set_major_locator(locator)
        ax.xaxis.set_major_formatter(ConciseDateFormatter(locator))
        ax.set_xlabel(literal(index.name or "time"))
        return index.tz_localize(None).to_numpy()
    numeric = index.dtype.kind in "iuf"
    ax.set_xlabel(literal(index.name) if numeric and index.name else "sample")
    return index.to_numpy() if numeric else np.arange(len(index))


def runs(flags: ArrayLike) -> np.ndarray:
    """Return the first and last position of each run of True, one run per row."""
    edges = np.flatnonzero(np.diff(np.asarray(flags, dtype=bool), prepend=False, append=False))
    return edges.reshape(-1, 2) - [0, 1]


def shade(ax: Axes, time: np.ndarray, faulty: ArrayLike | None) -> None:
    """Shade the periods in which `faulty` is True."""
    if faulty is not None:
        for first, last in runs(faulty):
            ax.axvspan(time[first], time[last], color=SHADE, zorder=0)


def legend_above(ax: Axes, **options: Any) -> None:
    """Put the legend in one row above the axes' right end, where it can cover no data."""
    n_entries = len(ax.get_legend_handles_labels()[0])
    place = {"loc": "lower right", "bbox_to_anchor": (1, 1), "borderaxespad": 0}
    ax.legend(**{"ncols": n_entries, "frameon": False, "columnspacing": 1.2, **place, **options})
