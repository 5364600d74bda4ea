import dataclasses
import pickle

import numpy as np
import pandas as pd
import pytest
from sklearn.base import clone
from sklearn.decomposition import PCA

import fdi_edu as fdi
from tests.support import gaussian

SPECTRA = {
    "ordinary": [9, 6, 4, 0.3, 0.2, 0.2, 0.1, 0.1],
    "negative h0": [30, 20, 10, 1] + [0.05] * 30,
}


def test_statistics_match_scikit_learn(healthy, today):
    oracle = PCA(3).fit((healthy - healthy.mean()) / healthy.std())
    z = (today - healthy.mean()) / healthy.std()
    scores = oracle.transform(z)
    result = fdi.PCAMonitor(n_components=3).fit(healthy).diagnose(today).statistics
    np.testing.assert_allclose(result["T2"], (scores**2 / oracle.explained_variance_).sum(axis=1))
    np.testing.assert_allclose(
        result["SPE"], ((z - oracle.inverse_transform(scores)) ** 2).sum(axis=1)
    )


@pytest.mark.parametrize("limits", ["theory", "empirical", "cross-validated"])
@pytest.mark.parametrize("spectrum", SPECTRA)
@pytest.mark.parametrize("missing", [[], [0, 4]])
def test_false_alarms_on_gaussian_data(spectrum, limits, missing):
    monitor = fdi.PCAMonitor(n_components=3, scale=False, limits=limits)
    fresh = gaussian(SPECTRA[spectrum], 40_000, seed=1)
    fresh[:, missing] = np.nan
    result = monitor.fit(gaussian(SPECTRA[spectrum], 8000, seed=0)).diagnose(fresh)
    assert (result.statistics > result.limits).mean().between(0.006, 0.018).all()


@pytest.mark.parametrize("sensor", fdi.plants.flow_network.SENSORS)
def test_each_sensor_is_named(healthy, today, sensor):
    fault = fdi.Bias(sensor, -7.0, start=100)
    result = fdi.PCAMonitor().fit(healthy).diagnose(fdi.inject(today, fault))
    assert fdi.metrics.isolation_rate(result.candidates, fault.active(300), sensor) > 0.9
    assert not result.candidates[~result.alarm].map(len).any()


def test_diagnosis_keeps_the_index_matches_by_name_and_changes_nothing(healthy, today):
    today.index = pd.date_range("2024", periods=300, freq="min")
    monitor, original = fdi.PCAMonitor().fit(healthy), today.copy()
    first, second = monitor.diagnose(today), monitor.diagnose(today.iloc[:, ::-1])
    for field in dataclasses.fields(first):
        assert getattr(first, field.name).index.equals(today.index)
    pd.testing.assert_frame_equal(first.statistics, second.statistics)
    assert first.alarm.equals((first.statistics > first.limits).any(axis=1))
    assert today.equals(original)
    assert f"alarm in {first.alarm.sum()} of 300" in repr(first)
    with pytest.raises(dataclasses.FrozenInstanceError):
        first.alarm = None


def test_arrays_have_numbered_columns(healthy, today):
    monitor = fdi.PCAMonitor().fit(healthy.to_numpy())
    result = monitor.diagnose(fdi.inject(today.to_numpy(), fdi.Bias(2, 9.0)))
    assert repr(result.suspects().most_common(1)[0][0]) == "(2,)"


def test_monitors_can_be_cloned_and_pickled(healthy, today):
    monitor = fdi.ReconstructionMonitor(alpha=0.05, max_faults=1).fit(healthy)
    expected = monitor.diagnose(today).candidates
    assert clone(monitor).fit(healthy).diagnose(today).candidates.equals(expected)
    assert pickle.loads(pickle.dumps(monitor)).diagnose(today).candidates.equals(expected)


def test_a_copied_sensor_works(healthy, today):
    monitor = fdi.PCAMonitor().fit(healthy.assign(copy=healthy["F1"]))
    today = today.assign(copy=today["F1"])
    assert monitor.diagnose(today).alarm.mean() < 0.08
    assert monitor.diagnose(fdi.inject(today, fdi.Bias("copy", 9.0))).alarm.all()
