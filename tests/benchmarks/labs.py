"""A slider move in each lab, beside building a four-panel figure anew."""

import time
from io import BytesIO

import ipywidgets as widgets
import numpy as np
from matplotlib.figure import Figure

from fdi_edu.labs import CATALOGUE
from tests.benchmarks.timing import seconds, table


def rebuild():
    """What `interact` does on each change."""
    figure = Figure(figsize=(9, 5.5), dpi=100, layout="constrained")
    for ax, y in zip(
        figure.subplots(2, 2).flat, np.random.default_rng(0).random((4, 300)), strict=True
    ):
        ax.plot(y, label="signal")
        ax.axhline(0.9, linestyle="--", label="limit")
        ax.set(title="A panel", xlabel="sample", ylabel="value")
        ax.legend(loc="upper left")
    figure.savefig(BytesIO(), format="png")


def moves(lab):
    """Milliseconds for each of up to eight steps of each slider, to values not seen before."""
    for name, control in lab.controls.items():
        if isinstance(control, widgets.IntSlider | widgets.FloatSlider) and not control.disabled:
            up = control.max - control.value >= control.value - control.min
            room = control.max - control.value if up else control.value - control.min
            times = []
            for _ in range(min(8, round(room / control.step))):
                start = time.perf_counter()
                control.value += control.step if up else -control.step
                times.append(1000 * (time.perf_counter() - start))
            lab.reset()
            yield name, times


if __name__ == "__main__":
    baseline = 1000 * seconds(rebuild)
    print(f"Rebuilding a four-panel figure: {baseline:.0f} ms\n")
    rows = []
    for name, kind in CATALOGUE.items():
        times = dict(moves(kind()))
        median = np.median(np.concatenate(list(times.values())))
        slowest = max(times, key=lambda key: np.median(times[key]))
        worst = f"`{slowest}`, {np.median(times[slowest]):.0f} ms"
        rows.append([name, f"{median:.0f} ms", f"{baseline / median:.0f}×", worst])
    table(["Lab", "Median move", "Faster by", "Slowest slider"], rows)
