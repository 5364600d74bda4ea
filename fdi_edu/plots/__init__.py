"""Matplotlib drawings of results. Each returns its axes, so that you can add to it."""

from fdi_edu.plots import diagrams
from fdi_edu.plots.canvas import legend_above
from fdi_edu.plots.charts import control_chart, diagnosis, isolation, signals
from fdi_edu.plots.estimates import intervals
from fdi_edu.plots.style import use_style
from fdi_edu.plots.summaries import contributions, isolability, matrix, spectrum

__all__ = [
    "contributions",
    "control_chart",
    "diagnosis",
    "diagrams",
    "intervals",
    "isolability",
    "isolation",
    "legend_above",
    "matrix",
    "signals",
    "spectrum",
    "use_style",
]
