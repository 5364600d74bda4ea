"""What must hold in every lab, wherever its controls are."""

from io import BytesIO

import ipywidgets as widgets
import numpy as np
import pytest
from PIL import Image

from fdi_edu.labs import CATALOGUE
from tests.support import open_lab

pytestmark = pytest.mark.parametrize("name", CATALOGUE)


def extremes(control):
    if isinstance(control, widgets.IntSlider | widgets.FloatSlider):
        return [control.min, control.max]
    if isinstance(control, widgets.SelectMultiple):
        return [(), tuple(control.options)]
    if isinstance(control, widgets.Dropdown):
        return list(control.options)
    if isinstance(control, widgets.Checkbox | widgets.ToggleButton):
        return [not control.value]
    return []


def pixels(lab):
    return np.asarray(Image.open(BytesIO(lab.frame)))


def overflowing(lab):
    """The panels whose labels, title or legend leave their cell."""
    for name, panel in lab.screen.panels.items():
        legend = panel.ax.get_legend()
        box = panel.ax.get_tightbbox(bbox_extra_artists=[legend] if legend else [])
        if (box.min < panel.cell.min - 1).any() or (box.max > panel.cell.max + 1).any():
            yield name


def assert_sound(lab):
    assert lab.verdict.endswith((".", "?"))
    assert "nan" not in lab.verdict.replace("%", " ").replace(".", " ").split()
    if "cannot be run" not in lab.verdict:
        assert pixels(lab).std() > 10
        assert not list(overflowing(lab)), lab.settings


def test_each_control_at_its_extremes(name):
    lab = open_lab(name)
    verdict, picture = lab.verdict, pixels(lab)
    for key in vars(lab.settings):
        control = lab.controls[key]
        for value in extremes(control):
            control.value = value
            assert_sound(lab)
        lab.controls["reset"].click()
        assert lab.verdict == verdict
    assert np.array_equal(pixels(lab), picture)  # no trace of the frames in between


@pytest.mark.parametrize("seed", range(2))
def test_all_controls_at_extremes_together(name, seed):
    lab, rng = open_lab(name), np.random.default_rng(seed)
    for _ in range(3):
        options = {key: extremes(lab.controls[key]) for key in vars(lab.settings)}
        options = {key: v for key, v in options.items() if key not in lab.derived}
        lab.set(**{key: v[rng.integers(len(v))] for key, v in options.items() if v})
        assert_sound(lab)


def test_presets_differ_and_open_in_one_line(name):
    lab = open_lab(name, large=True)
    assert pixels(lab).shape[1] > 1000
    assert len(lab.presets) >= 2
    frames = {lab.frame}
    for preset in lab.presets:
        lab.controls["preset"].value = preset
        assert_sound(lab)
        assert lab.controls["preset"].value == preset
        frames.add(lab.frame)
    assert len(frames) == len(lab.presets) + 1
    assert open_lab(name, preset).verdict == lab.verdict


def test_controls_have_labels_and_the_output_has_a_picture(name):
    lab = open_lab(name)
    assert all(control.description for control in lab.controls.values())
    assert {"image/png", "application/vnd.jupyter.widget-view+json"} <= set(lab._repr_mimebundle_())
    assert "cannot be run" not in lab.verdict
