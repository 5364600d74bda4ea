import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

import fdi_edu as fdi

NAMES = {"F1": "$x^$", "F2": "<b>", "F3": "_hidden"}


@pytest.fixture(autouse=True)
def _close():
    yield
    plt.close("all")


def test_a_chart_shows_the_statistic_its_limit_and_the_alarms(healthy, today):
    result = fdi.PCAMonitor().fit(healthy).diagnose(fdi.inject(today, fdi.Bias("F1", 9, start=99)))
    statistic, limit, alarms = fdi.plots.control_chart(result, "SPE").lines
    np.testing.assert_array_equal(statistic.get_ydata(), result.statistics["SPE"])
    np.testing.assert_array_equal(limit.get_ydata(), result.limits["SPE"])
    assert set(alarms.get_xdata()) >= set(range(99, 300))


@pytest.mark.parametrize("index", [pd.date_range("2024", periods=300, tz="UTC"), list("ab") * 150])
def test_names_stay_text_on_any_index(healthy, today, index):
    monitor = fdi.PCAMonitor().fit(healthy.rename(columns=NAMES))
    data = fdi.inject(today, fdi.Bias("F1", 9)).rename(columns=NAMES).set_axis(index)
    for ax in (
        fdi.plots.signals(data)[0],
        fdi.plots.diagnosis(monitor.diagnose(data), faulty=np.arange(300) > 9)[-1],
        fdi.plots.contributions(monitor.contributions(data)),
        fdi.plots.matrix(data.corr()),
    ):
        ax.figure.canvas.draw()  # fails if "$x^$" is read as mathematics
        labels = [ax.yaxis.label, *ax.get_xticklabels(), *ax.get_yticklabels()]
        assert r"\$x^\$" in [label.get_text() for label in labels]
