import numpy as np
import pandas as pd
import pytest

import fdi_edu as fdi
from fdi_edu import metrics
from fdi_edu.core.filters import ewma, ewma_variance_ratio

ALARM = [1, 0, 0, 0, 0, 1, 0, 1, 1, 1]
FAULTY = [0, 0, 0, 0, 1, 1, 1, 1, 1, 0]


def test_ewma_matches_pandas_and_resumes_after_a_gap():
    signal = np.random.default_rng(0).normal(size=(50, 2))
    signal[0], signal[20:23] = 0, np.nan
    expected = pd.DataFrame(signal).ewm(alpha=0.3, adjust=False, ignore_na=True).mean()
    np.testing.assert_allclose(ewma(signal, 0.3), expected.mask(np.isnan(signal)))


def test_ewma_shrinks_white_noise_as_promised():
    noise = np.random.default_rng(0).normal(size=200_000)
    assert ewma(noise, 0.2).var() == pytest.approx(ewma_variance_ratio(0.2), rel=0.03)


@pytest.mark.parametrize("smoothing", [0, 1.5, "a", np.nan])
def test_impossible_smoothing(smoothing):
    with pytest.raises(fdi.InputError, match="smoothing"):
        ewma([1.0], smoothing)


def test_rates_and_delay_by_hand():
    assert metrics.false_alarm_rate(ALARM, FAULTY) == 2 / 5
    assert metrics.false_alarm_rate(ALARM) == 5 / 10
    assert metrics.detection_rate(ALARM, FAULTY) == 3 / 5
    assert [metrics.detection_delay(ALARM, FAULTY, run=n) for n in (1, 2, 3)] == [1, 4, None]


def test_isolation_rate_by_hand():
    truth = ("b", "a")
    rows = [(("a", "b"),), (("c", "d"), ("a", "b")), (("c",), ("a", "b")), ()]
    kinds = ("best", "smallest", "all")
    rates = [metrics.isolation_rate(rows, [True] * 4, truth, among=kind) for kind in kinds]
    assert rates == [0.25, 0.5, 0.75]


@pytest.mark.parametrize(
    ("faulty", "message"),
    [([0] * 10, "No sample is faulty"), ([1], "1 samples, not 10"), (4, "True or False")],
)
def test_undefined_metrics_are_refused(faulty, message):
    with pytest.raises(fdi.InputError, match=message):
        metrics.detection_rate(ALARM, faulty)
