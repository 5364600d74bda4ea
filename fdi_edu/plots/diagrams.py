"""Sketches of the simulated plants."""

from typing import Any

from matplotlib.axes import Axes

from fdi_edu.plots.canvas import axes_or_new
from fdi_edu.plots.style import GREY, INK, colour

Point = tuple[float, float]


def flow_network(ax: Axes | None = None) -> Axes:
    """Sketch the water network: three junctions and six metered pipes."""
    ax = _sheet(ax, width=10, height=3.6)
    places = {"reservoir": (0.8, 1.8), "A": (3.1, 1.8), "B": (5.7, 3.1), "C": (5.7, 0.5)}
    places |= {"upper town": (9, 3.1), "lower town": (9, 0.5)}
    boxes = {name: _box(ax, name, point, circle=len(name) == 1) for name, point in places.items()}
    pipes = [("reservoir", "A"), ("A", "B"), ("A", "C"), ("B", "C")]
    pipes += [("B", "upper town"), ("C", "lower town")]
    for j, (source, sink) in enumerate(pipes):
        _arrow(ax, boxes[source], boxes[sink], f"F{j + 1}", colour(j))
    return ax


def reactor(ax: Axes | None = None) -> Axes:
    """Sketch the stirred-tank reactor and its cooling loop."""
    ax = _sheet(ax, width=11, height=3.8)
    feed, product = _box(ax, "feed", (0.6, 2.9)), _box(ax, "product", (10.1, 2.9))
    tank = _box(ax, "stirred tank\nA → B + heat", (5.4, 2.9))
    valve, coolant = _box(ax, "valve", (5.4, 0.5)), _box(ax, "coolant", (10.1, 0.5))
    controller = _box(ax, "controller\nreads T and Tin", (1.9, 0.5))
    _arrow(ax, feed, tank, "F, CAin, Tin", colour(0))
    _arrow(ax, tank, product, "CA, T", colour(2))
    _arrow(ax, coolant, valve, "TCin (not measured)", GREY)
    _arrow(ax, valve, tank, "FC", colour(3))
    _arrow(ax, controller, valve, "", GREY)
    return ax


def _sheet(ax: Axes | None, width: float, height: float) -> Axes:
    ax = axes_or_new(ax, 0.75 * height, 0.75 * width)
    ax.set(xlim=(0, width), ylim=(0, height))
    ax.set_axis_off()
    return ax


def _box(ax: Axes, text: str, point: Point, circle: bool = False) -> Any:
    frame = {"boxstyle": "circle" if circle else "round,pad=0.5", "fc": "#F2F2F2", "ec": GREY}
    return ax.text(*point, text, ha="center", va="center", fontsize=11, bbox=frame)


def _arrow(ax: Axes, source: Any, sink: Any, label: str, ink: str = INK) -> None:
    (x0, y0), (x1, y1) = source.get_position(), sink.get_position()
    ends = {"patchA": source.get_bbox_patch(), "patchB": sink.get_bbox_patch()}
    style = {"arrowstyle": "-|>", "color": ink, "lw": 2.2, "mutation_scale": 16, **ends}
    ax.annotate("", (x1, y1), (x0, y0), arrowprops=style)
    tag = {"boxstyle": "round", "fc": "white", "ec": ink, "lw": 1.5}
    if label:
        ax.text((x0 + x1) / 2, (y0 + y1) / 2, label, ha="center", va="center", bbox=tag, zorder=5)
