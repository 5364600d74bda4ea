"""Labelled widgets of one size, so that any set of them forms a tidy grid."""

from collections.abc import Callable, Iterable
from typing import Any

import ipywidgets as widgets

from fdi_edu.core.errors import InputError
from fdi_edu.core.settings import check_choice, check_number

Controls = dict[str, widgets.Widget]


def sized(label: str) -> dict[str, Any]:
    """Return the options that give a widget its label and the common width."""
    return {
        "description": label,
        "layout": {"width": "calc(var(--jp-widgets-font-size) * 21)"},
        "style": {"description_width": "calc(var(--jp-widgets-font-size) * 7.4)"},
    }


def slider(label: str, value: float, low: float, high: float, step: float = 1) -> widgets.Widget:
    """Return a slider: of whole numbers if `step` is an int."""
    span = {"value": value, "min": low, "max": high, "step": step, **sized(label)}
    if isinstance(step, int):
        return widgets.IntSlider(**span)
    return widgets.FloatSlider(**span, readout_format=f".{len(f'{step:g}'.partition('.')[2])}f")


def choice(label: str, options: Iterable[Any], value: Any = None) -> widgets.Widget:
    """Return a drop-down list, set to `value` or else to its first option."""
    options = list(options)
    return widgets.Dropdown(
        options=options, value=options[0] if value is None else value, **sized(label)
    )


def switch(label: str, value: bool = False) -> widgets.Widget:
    """Return a tick box."""
    layout = {"width": "auto", "margin": "2px 0.8em"}
    return widgets.Checkbox(value, description=label, indent=False, layout=layout)


def text_box(label: str, example: str) -> widgets.Widget:
    """Return a line to type in, which takes effect on Enter."""
    return widgets.Text(placeholder=example, continuous_update=False, **sized(label))


def number_box(label: str, value: int, low: int, high: int) -> widgets.Widget:
    """Return a box for a whole number that is typed, not dragged."""
    return widgets.BoundedIntText(value, min=low, max=high, **sized(label))


def pick_list(label: str) -> widgets.Widget:
    """Return an empty list from which several entries can be picked."""
    return widgets.SelectMultiple(rows=5, **sized(label))


def button(label: str, action: Callable[[], object]) -> widgets.Widget:
    """Return a button that calls `action`."""
    widget = widgets.Button(description=label, layout={"width": "auto"})
    widget.on_click(lambda _: action())
    return widget


def holds_a_setting(control: widgets.Widget) -> bool:
    """Buttons and uploads act once; the other controls have a value to keep."""
    return control.has_trait("value") and not isinstance(control, widgets.FileUpload)


def check_value(name: str, control: widgets.Widget, value: Any) -> None:
    """Refuse a value that `control` would reject obscurely, or silently clamp."""
    if isinstance(control, widgets.IntSlider | widgets.FloatSlider | widgets.BoundedIntText):
        if not control.min <= check_number(name, value) <= control.max:
            raise InputError(f"{name} runs from {control.min} to {control.max}, not {value!r}.")
        if isinstance(control.value, int) and value != int(value):
            raise InputError(f"{name} must be a whole number, not {value!r}.")
    elif isinstance(control, widgets.Dropdown):
        check_choice(name, value, control.options)
    elif isinstance(control, widgets.SelectMultiple):
        for item in value:
            check_choice(f"Each of {name}", item, control.options)
    elif isinstance(control, widgets.Checkbox | widgets.ToggleButton):
        check_choice(name, value, (True, False))
