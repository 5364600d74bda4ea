import numpy as np
import pytest

import fdi_edu as fdi
from fdi_edu.pca.last_components import index_limits, indices, isolation_indices
from fdi_edu.pca.ratios import monte_carlo_ratios
from fdi_edu.pca.reconstruction import reconstruction_matrix
from fdi_edu.plants import air_quality
from tests.support import gaussian

SPECTRUM = [9, 6, 4, *np.geomspace(0.5, 0.01, 11)]


@pytest.fixture(scope="module")
def monitor():
    return fdi.LastComponentsMonitor().fit(air_quality.simulate(1920))


@pytest.fixture
def fresh():
    return air_quality.simulate(600, seed=1)


def test_each_index_is_the_spe_of_a_larger_model():
    train, test = gaussian(SPECTRUM, 500, 0), gaussian(SPECTRUM, 20, 1)
    D = fdi.LastComponentsMonitor(n_components=3, smoothing=1).fit(train).diagnose(test).statistics
    assert list(D) == [f"D{i}" for i in range(1, 12)]
    for i in range(1, 12):
        spe = fdi.PCAMonitor(n_components=14 - i).fit(train).diagnose(test).statistics["SPE"]
        assert np.allclose(D[f"D{i}"], spe)


def test_eleven_tests_at_one_per_cent_alarm_far_more_often():
    variances = np.array(SPECTRUM[3:])
    scores = np.random.default_rng(0).normal(0, np.sqrt(variances), (100_000, 11))
    over = indices(scores) > index_limits(np.diag(variances), 0.01)
    assert np.all((over.mean(axis=0) > 0.006) & (over.mean(axis=0) < 0.018))
    assert 0.05 < over.any(axis=1).mean() < 0.08


@pytest.mark.parametrize("limits", ["theory", "empirical", "cross-validated"])
def test_alpha_holds_for_the_whole_bank(limits):
    bank = fdi.LastComponentsMonitor(n_components=3, limits=limits)
    alarm = bank.fit(gaussian(SPECTRUM, 20_000, 0)).diagnose(gaussian(SPECTRUM, 30_000, 1)).alarm
    assert 0.006 < alarm.mean() < 0.018


def test_a_is_the_index_of_the_reconstructed_sample(monitor, fresh):
    model, P = monitor.model_, monitor.model_.residual_loadings
    z, limits = model.standardise(fresh), monitor.limits_.to_numpy()
    for j in (0, 7, 17):
        G = reconstruction_matrix(model.residual_projector, [j])
        assert np.allclose(isolation_indices(z @ P, P[j], limits), indices(z @ G.T @ P) / limits)


def test_reconstructing_inside_the_last_direction_clears_every_sensor(monitor, fresh):
    p, z = monitor.model_.loadings[:, -1:], monitor.model_.standardise(fresh)
    for j in range(18):
        assert np.allclose(z @ reconstruction_matrix(p @ p.T, [j]).T @ p, 0)


def test_sensitivity_is_the_ratio_of_the_smallest_faults_that_alarm():
    monitor = fdi.LastComponentsMonitor(smoothing=1).fit(air_quality.simulate())
    sizes = np.geomspace(0.1, 1000, 4000)
    ramp = monitor.model_.mean + np.outer(sizes, monitor.sensors_ == "O3_3")
    result = monitor.diagnose(ramp)
    smallest = sizes[(result.statistics > result.limits).to_numpy().argmax(axis=0)]
    assert np.allclose(monitor.sensitivity()["O3_3"], smallest[-1] / smallest, rtol=0.01)


@pytest.mark.parametrize("gap", [None, "O3_5", "NO_2"])
def test_a_bias_is_named_and_sized_even_while_another_sensor_is_missing(monitor, fresh, gap):
    fault = fdi.Bias("O3_3", 20.0, start=300)
    data = fdi.inject(fresh, fault, *([fdi.Dropout(gap, start=100)] if gap else []))
    result, faulty = monitor.diagnose(data), fault.active(600)
    assert fdi.metrics.false_alarm_rate(result.alarm, faulty) < 0.04
    assert fdi.metrics.isolation_rate(result.candidates, faulty, "O3_3") > 0.9
    assert monitor.fault_size(data, "O3_3")["O3_3"][faulty].mean() == pytest.approx(20, abs=2)


def test_monte_carlo_ratios(monitor, fresh, capsys):
    large = monte_carlo_ratios(monitor, fresh, (15, 30), sensors="O3_3", n_trials=60).iloc[0]
    assert "sensors" in capsys.readouterr().out  # the progress bar
    none = monte_carlo_ratios(monitor, fresh, (0, 0), sensors="O3_3", n_trials=60).iloc[0]
    assert large["any D"] > 0.95 > 0.1 > large["SPE"]
    assert large["isolated"] > 0.9
    assert none["any D"] < 0.1
    assert 0.5 < large["reconstructed"] < 0.85  # about 68% for Gaussian errors


def test_refusals(fresh):
    with pytest.raises(fdi.InputError, match=r"'O3_1', 'copy' are exactly collinear"):
        fdi.LastComponentsMonitor().fit(fresh.assign(copy=fresh["O3_1"]))
    with pytest.raises(fdi.InputError, match="Use 1 for no smoothing"):
        fdi.LastComponentsMonitor(smoothing=0).fit(fresh)
