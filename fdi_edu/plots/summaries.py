"""Drawings of models and of results that have no time axis."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from fdi_edu.pca.isolability import Isolability
from fdi_edu.pca.model import PCAModel
from fdi_edu.plots.canvas import axes_or_new, legend_above
from fdi_edu.plots.style import BLUE, INK, ORANGE, PALE, colour, literal


def contributions(blame: pd.DataFrame, *, title: str = "", ax: Axes | None = None) -> Axes:
    """Draw each sensor's mean over the rows of `blame`, as from `monitor.contributions`."""
    ax = axes_or_new(ax)
    positions = range(blame.shape[1])
    crowded = blame.shape[1] > 10
    ax.bar(positions, blame.mean(), color=BLUE if crowded else [colour(j) for j in positions])
    ax.set_xticks(positions, [literal(name, 30) for name in blame], rotation=90 * crowded)
    ax.set(title=literal(title), ylabel="mean contribution")
    return ax


def spectrum(model: PCAModel, *, ax: Axes | None = None) -> Axes:
    """Draw the eigenvalues on a logarithmic scale, telling kept from residual components."""
    ax = axes_or_new(ax, 3)
    number, ell = np.arange(1, len(model.eigenvalues) + 1), model.n_components
    ax.bar(number[:ell], model.principal_variances, color=BLUE, label="principal")
    ax.bar(number[ell:], model.residual_variances, color=PALE, hatch="//", label="residual")
    ax.set(yscale="log", xlabel="component", ylabel="eigenvalue", xlim=(0.4, len(number) + 0.6))
    ax.locator_params(axis="x", integer=True)
    legend_above(ax)
    return ax


def matrix(
    table: pd.DataFrame, *, title: str = "", digits: int = 2, ax: Axes | None = None
) -> Axes:
    """Draw a small table as coloured cells with their numbers: signatures, sensitivities, rates."""
    n_rows, n_columns = table.shape
    ax = axes_or_new(ax, 0.9 + 0.32 * n_rows, min(9, 2.2 + 0.7 * n_columns))
    values = table.to_numpy(dtype=float)
    reach = np.max(np.abs(values[np.isfinite(values)]), initial=1e-300)
    ax.imshow(values, cmap="RdBu", vmin=-1.25 * reach, vmax=1.25 * reach, aspect="auto")
    for (row, column), value in np.ndenumerate(values):
        text = "–" if np.isnan(value) else f"{value:z.{digits}f}".replace("-", "−")
        ink = "white" if abs(value) > 0.7 * reach else INK
        ax.text(column, row, text, ha="center", va="center", color=ink, fontsize=9)
    labels = [literal(name, 26) for name in table.columns]
    if sum(map(len, labels)) > 80:
        ax.set_xticks(range(n_columns), labels, rotation=45, ha="right", rotation_mode="anchor")
    else:
        ax.set_xticks(range(n_columns), labels)
    ax.set_yticks(range(n_rows), [literal(name, 34) for name in table.index])
    ax.set_title(literal(title))
    ax.set(xlabel=literal(table.columns.name or ""), ylabel=literal(table.index.name or ""))
    ax.spines[:].set_visible(False)
    ax.tick_params(length=0)
    return ax


def isolability(analysis: Isolability, *, ax: Axes | None = None) -> Axes:
    """Draw one column per class of fault sets, for the first 60 classes."""
    sensors = analysis.visibility.index
    ax = axes_or_new(ax, 1.2 + 0.24 * len(sensors))
    certain: list[tuple[int, int]] = []
    possible: list[tuple[int, int]] = []
    for column, sets in enumerate(analysis.classes[:60]):
        members = [{sensors.get_loc(name) for name in found} for found in sets]
        always, ever = set.intersection(*members), set.union(*members)
        ax.plot([column] * 2, [min(ever), max(ever)], color=PALE, linewidth=1, zorder=1)
        certain += [(column, row) for row in always]
        possible += [(column, row) for row in ever - always]
    ax.scatter(*np.reshape(certain, (-1, 2)).T, color=BLUE, label="certainly in the set")
    ax.scatter(
        *np.reshape(possible, (-1, 2)).T, facecolor="white", ec=ORANGE, label="interchangeable"
    )
    hidden = analysis.undetectable
    labels = [literal(name, 26) + " (undetectable)" * (name in hidden) for name in sensors]
    ax.set_yticks(range(len(sensors)), labels)
    ax.set(xticks=[], ylim=(len(sensors) - 0.5, -0.5))
    shown = min(60, len(analysis.classes))
    ax.set_xlabel(f"{shown} of {len(analysis.classes)} classes of fault sets, smallest first")
    legend_above(ax)
    return ax
