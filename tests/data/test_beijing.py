import numpy as np
import pytest

import fdi_edu as fdi
from fdi_edu.data import beijing
from tests.support import require


@pytest.fixture(scope="module")
def data():
    require(beijing.SOURCE)
    return beijing.load()


def test_four_years_of_hours_with_gaps(data):
    assert data.shape == (35_064, 12)
    assert 0.01 < data.isna().mean(axis=None) < 0.05


def test_the_protocol_with_default_settings(data):
    false_alarms, detected = [], []
    for _, train, test in beijing.summer_windows(data):
        assert (len(train), len(test)) == (800, 280)
        monitor = fdi.LastComponentsMonitor().fit(train)
        false_alarms.append(monitor.diagnose(test).alarm.mean())
        for name in train.filter(like="O3"):
            biased = fdi.inject(test, fdi.Bias(name, 0.2 * np.ptp(train[name])))
            detected.append(monitor.diagnose(biased).alarm.mean())
    assert len(detected) == 20 * 6
    assert np.mean(false_alarms) <= 0.06
    assert np.mean(detected) >= 0.7
