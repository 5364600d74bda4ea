"""Estimates with their intervals, as small multiples."""

from collections.abc import Mapping
from itertools import cycle

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from fdi_edu.core.errors import InputError
from fdi_edu.plots.style import GREY, colour, literal

ACROSS = 4  # panels in a row


def intervals(summaries: Mapping[str, pd.DataFrame], unit: str = "%") -> list[Axes]:
    """Draw tables of `mean`, `low` and `high`, as from `comparison.summarise`, by name.

    Each table has two index levels: the first gives the panels, and the second their rows.
    """
    from matplotlib import pyplot

    tables = list(summaries.values())
    if not tables or any(table.index.nlevels != 2 for table in tables):
        raise InputError('Pass named summaries by two keys, such as by=["plant", "method"].')
    panels = tables[0].index.unique(0)
    rows = max((tables[0].loc[panel].index for panel in panels), key=len)
    rows = rows.union(tables[0].index.unique(1), sort=False)
    down = -(-len(panels) // ACROSS)
    size = (9, 0.4 + down * (0.6 + len(rows) * (0.12 + 0.05 * len(tables))))
    figure, grid = pyplot.subplots(
        down, ACROSS, figsize=size, sharex=True, sharey=True, squeeze=False, layout="constrained"
    )
    for ax, panel in zip(grid.flat, panels, strict=False):
        for k, ((name, table), marker) in enumerate(zip(summaries.items(), cycle("osD"))):
            part = table.loc[panel].reindex(rows)
            y = np.arange(len(rows)) + 0.36 * (k - (len(tables) - 1) / 2)
            ax.hlines(y, part["low"], part["high"], color=colour(k), lw=1.6)
            ax.plot(part["mean"], y, marker, color=colour(k), ms=4, label=literal(name))
        for row in np.flatnonzero(~rows.isin(tables[0].loc[panel].index)):
            place = {"va": "center", "transform": ax.get_yaxis_transform()}
            ax.text(0.04, row, "does not apply", color=GREY, size=8, **place)
        ax.set_title(literal(panel))
        ax.set_yticks(range(len(rows)), map(literal, rows))
        ax.set_ylim(len(rows) - 0.4, -0.6)
        ax.grid(color="#EEEEEE")
        ax.set_axisbelow(True)
    for ax in grid.flat[len(panels) :]:
        ax.remove()
    for ax in grid.flat[max(0, len(panels) - ACROSS) : len(panels)]:
        ax.tick_params(labelbottom=True)
    figure.supxlabel(literal(f"{unit}: mean and 95% interval"), size="medium")
    entries = grid[0, 0].get_legend_handles_labels()
    figure.legend(*entries, loc="outside upper right", ncols=len(tables))
    return list(grid.flat[: len(panels)])
