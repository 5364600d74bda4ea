import numpy as np
import pandas as pd
import pytest

import fdi_edu as fdi
from fdi_edu.plants import heated_rod


def rod(n_samples, seed):
    return pd.concat(heated_rod.simulate(n_samples, seed=seed), axis=1)


def test_dynamic_pca_is_pca_of_shifted_columns_and_sees_what_static_pca_misses():
    healthy, fault = rod(1000, 0), fdi.Bias("Ta", 2.0, start=100)
    data = fdi.inject(rod(300, 1), fault)
    result = fdi.DynamicPCAMonitor(n_components=7).fit(healthy).diagnose(data)
    train, test = (x.join(x.shift().add_suffix(" before"))[1:] for x in (healthy, data))
    expected = fdi.PCAMonitor(n_components=7).fit(train).diagnose(test)
    assert np.allclose(result.statistics[1:], expected.statistics)
    assert result.statistics.iloc[0].isna().all()
    assert result.alarm[100:].mean() > 0.95
    assert np.mean([("Ta",) in sets for sets in result.candidates[100:]]) > 0.9
    assert fdi.PCAMonitor(n_components=4).fit(healthy).diagnose(data).alarm.mean() < 0.1


@pytest.mark.parametrize("window", [None, 80])
def test_adaptive_pca_is_a_refit_on_the_rows_without_alarm(healthy, window):
    data = fdi.inject(healthy[:300], fdi.Bias("F2", 8.0, start=200, end=220))
    data = fdi.inject(data, fdi.Dropout("F6", start=150, end=151))
    update = "window" if window else "recursive"
    monitor = fdi.AdaptivePCAMonitor(n_components=3, update=update, window=window)
    result = monitor.fit(data[:100]).diagnose(data[100:])
    learned = data.drop(result.alarm.index[result.alarm]).dropna()
    for k in (100, 150, 210, 299):
        fresh = fdi.PCAMonitor(n_components=3).fit(learned.loc[: k - 1][-(window or k) :])
        expected = fresh.diagnose(data.loc[[k]])
        assert np.allclose(result.statistics.loc[k], expected.statistics)
        assert np.allclose(result.limits.loc[k], expected.limits)
        assert result.candidates[k] == expected.candidates[k]
