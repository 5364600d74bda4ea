import numpy as np
import pytest

import fdi_edu as fdi
from fdi_edu.pca.reconstruction import reconstruction_matrix

MONITORS = [fdi.PCAMonitor, fdi.ReconstructionMonitor]


@pytest.fixture
def monitor(healthy):
    return fdi.ReconstructionMonitor(n_components=3, max_faults=1).fit(healthy)


@pytest.mark.parametrize("sensors", [[1], [0, 3]])
def test_reconstruction_is_a_regression_on_the_trusted_sensors(monitor, today, sensors):
    P, z = monitor.model_.principal_loadings, monitor.model_.standardise(today)
    trusted = np.delete(np.arange(6), sensors)
    scores = np.linalg.lstsq(P[trusted], z[:, trusted].T)[0]
    G = reconstruction_matrix(monitor.model_.residual_projector, sensors)
    np.testing.assert_allclose((z @ G.T)[:, sensors], (P @ scores).T[:, sensors], atol=1e-10)
    np.testing.assert_array_equal((z @ G.T)[:, trusted], z[:, trusted])


def test_contributions(monitor, today):
    data = fdi.inject(today, fdi.Bias("F4", 8.0))
    spe = monitor.diagnose(data).statistics["SPE"]
    plain, based = monitor.contributions(data, "plain"), monitor.contributions(data)
    np.testing.assert_allclose(plain.sum(axis=1), spe)
    for sensor in data:
        np.testing.assert_allclose(based[sensor], spe - monitor.spe_after(data, sensor), atol=1e-12)
    assert (plain.mean().idxmax(), based.mean().idxmax()) == ("F2", "F4")


def test_replacement_values_and_fault_size_are_in_the_sensors_unit(monitor, today):
    data = fdi.inject(today, fdi.Bias("F5", 9.0, start=100))
    size = monitor.fault_size(data)[100:]
    assert size["F5"].mean() == pytest.approx(9, abs=0.3)
    assert not size.drop(columns="F5").to_numpy().any()
    assert (monitor.reconstruct(data, "F5") - today)["F5"].abs().max() < 3.5


@pytest.mark.parametrize("kind", MONITORS)
@pytest.mark.parametrize("size", [12.0, 1e30])
def test_a_gap_hides_no_fault_elsewhere(healthy, today, kind, size):
    monitor = kind(n_components=3).fit(healthy)
    for gap in today:
        for sensor in today.columns.drop(gap):
            result = monitor.diagnose(fdi.inject(today, fdi.Dropout(gap), fdi.Bias(sensor, size)))
            assert result.alarm.all()
            assert result.statistics.notna().all(axis=None)
            assert (
                fdi.metrics.isolation_rate(result.candidates, result.alarm, sensor, among="all")
                > 0.9
            )


def test_spe_with_a_gap_is_that_after_reconstruction(monitor, today):
    result = monitor.diagnose(fdi.inject(today, fdi.Dropout("F2", start=100)))
    np.testing.assert_allclose(result.statistics["SPE"][100:], monitor.spe_after(today, "F2")[100:])
    assert result.limits["SPE"].iloc[100] < result.limits["SPE"].iloc[99]


def test_a_missing_unrelated_sensor_uses_up_no_relation():
    rng = np.random.default_rng(0)
    x = rng.normal(size=(2000, 2))[:, [0, 0, 1]] + rng.normal(0, 0.05, (2000, 3))
    monitor = fdi.PCAMonitor(n_components=2).fit(x)
    data = fdi.inject(x, fdi.Dropout(2), fdi.Bias(0, 0.6))
    assert monitor.diagnose(data).alarm.all()
    with pytest.warns(fdi.DataWarning, match="too little about 2"):
        monitor.reconstruct(data, ())


@pytest.mark.parametrize("kind", MONITORS)
def test_rows_that_cannot_be_tested_are_reported(healthy, today, kind):
    today.iloc[3] = np.nan
    with pytest.warns(fdi.DataWarning) as caught:
        result = kind().fit(healthy).diagnose(today)
    assert any("In 1 of 300 rows" in str(warning.message) for warning in caught)
    assert result.statistics.isna().any(axis=1).sum() == 1
    assert not result.alarm.iloc[3]


def test_a_gap_that_leaves_a_sensor_unwatched_is_reported(monitor, today):
    with pytest.warns(fdi.DataWarning, match="leave 'F4' with no sensor"):
        monitor.diagnose(fdi.inject(today, fdi.Dropout(["F2", "F3"])))
