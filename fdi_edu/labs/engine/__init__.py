"""The lab engine. A lab file states its controls, its computation and its panels; this draws."""

from fdi_edu.labs.engine.controls import (
    Controls,
    button,
    choice,
    number_box,
    pick_list,
    slider,
    switch,
    text_box,
)
from fdi_edu.labs.engine.lab import Lab, Settings, Verdict
from fdi_edu.labs.engine.panel import Panel
from fdi_edu.labs.engine.scenery import Axis

__all__ = [
    "Axis",
    "Controls",
    "Lab",
    "Panel",
    "Settings",
    "Verdict",
    "button",
    "choice",
    "number_box",
    "pick_list",
    "slider",
    "switch",
    "text_box",
]
