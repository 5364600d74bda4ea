import numpy as np
import pandas as pd
import pytest

import fdi_edu as fdi
from fdi_edu.core.errors import quietly
from fdi_edu.dynamic.projection import printed_residual
from fdi_edu.dynamic.regressors import regressors
from fdi_edu.plants import activated_sludge as plant
from fdi_edu.plants.signals import wander
from tests.support import real_file

PAPER = {"linear_lags": 20, "bilinear_lags": 3, "window": 223}
SMALL = {"linear_lags": 4, "bilinear_lags": 2, "window": 60}


def by_least_squares(y, u, k, linear_lags, bilinear_lags, window):
    rows = slice(k + 1 - window, k + 1)
    U, Y = regressors(u, linear_lags, bilinear_lags)[rows], y[rows]
    known = ~np.isnan(np.hstack([U, Y])).any(axis=1)
    return Y[-1] - U[-1] @ np.linalg.lstsq(U[known], Y[known])[0]


@pytest.mark.parametrize(
    ("n_inputs", "i", "i1", "L"), [(2, 20, 3, 223), (1, 0, 0, 5), (3, 2, 3, 90), (2, 5, 1, 14)]
)
def test_the_fast_residual_is_the_printed_one(n_inputs, i, i1, L):
    rng = np.random.default_rng(i)
    y, u = rng.normal(size=(400, 2)), rng.normal(0.3, 1, (400, n_inputs))
    monitor = fdi.BilinearMonitor(linear_lags=i, bilinear_lags=i1, window=L)
    r, U = monitor.residuals(y, inputs=u).to_numpy(), regressors(u, i, i1)
    first = max(i, i1) + L - 1
    assert np.isnan(r[:first]).all()
    windows = [slice(k + 1 - L, k + 1) for k in range(first, 400)]
    assert np.abs(r[first:] - [printed_residual(y[w].T, U[w].T) for w in windows]).max() < 1e-7


@pytest.mark.parametrize(("memory", "offset"), [(0.999, 0), (0, 30), (0.95, 10)])
def test_smooth_inputs_and_inputs_far_from_zero(memory, offset):
    rng = np.random.default_rng(0)
    y, u = rng.normal(size=(400, 2)), offset + wander(rng, 400, 2, memory)
    r = fdi.BilinearMonitor(**PAPER).residuals(y, inputs=u).to_numpy()
    for k in range(242, 400, 13):
        assert np.abs(r[k] - by_least_squares(y, u, k, **PAPER)).max() < 1e-7


@pytest.mark.parametrize("spike", [1e4, 1e12, 1e200])
def test_extreme_values_leave_no_trace_in_a_long_run(spike):
    rng = np.random.default_rng(0)
    y, u = rng.normal(size=(2, 20_000, 2))
    clean = fdi.BilinearMonitor(**SMALL).residuals(y, inputs=u).to_numpy()
    assert np.abs(clean[-1] - by_least_squares(y, u, 19_999, **SMALL)).max() < 1e-9
    u[500, 0] = y[900, 1] = spike
    with quietly():
        r = fdi.BilinearMonitor(**SMALL).residuals(y, inputs=u).to_numpy()
    untouched = np.r_[63:500, 564:900, 960:20_000]
    assert np.abs(r - clean)[untouched].max() < 1e-9


def test_false_alarms_and_simultaneous_faults():
    y, u = plant.simulate(1200)
    monitor = fdi.BilinearMonitor(**PAPER).fit(y, inputs=u)
    y, u = plant.simulate(5000, seed=1)
    assert monitor.diagnose(y, inputs=u).alarm[242:].mean() <= 0.04
    y, u, settled = y[:1000], u[:1000], np.arange(1000) >= 410
    for sensors in (["S1"], ["S2"], ["S3"], ["S1", "S3"], ["S1", "S2", "S3"]):
        data = fdi.inject(y, fdi.Bias(sensors, 2.0, start=400))
        result = monitor.diagnose(data, inputs=u)
        assert fdi.metrics.isolation_rate(result.candidates, settled, sensors) >= 0.9
    pd.testing.assert_frame_equal(monitor.for_inputs(u)(data).statistics, result.statistics)


def test_centring_keeps_a_bias_in_view():
    (y, u), (y2, u2) = plant.simulate(900), plant.simulate(900, seed=1)
    data = fdi.inject(y2 + 20, fdi.Bias("S1", 2.0, start=300))
    centred = fdi.BilinearMonitor().fit(y + 20, inputs=u + 30)
    assert centred.diagnose(data, inputs=u2 + 30).alarm[600:].mean() > 0.9
    with pytest.warns(fdi.DataWarning, match="mimic a constant"):
        raw = fdi.BilinearMonitor(centre=False).fit(y + 20, inputs=u + 30)
    assert raw.diagnose(data, inputs=u2 + 30).alarm[600:].mean() < 0.05


def test_steps_give_the_least_squares_residual_or_say_blind():
    u = np.repeat([[0, 0], [100, 0], [100, 50], [5, 50.0]], 100, axis=0)
    y = np.random.default_rng(0).normal(size=(400, 1))
    with pytest.warns(fdi.DataWarning, match="blind in 15 of 337 rows"):
        r = fdi.BilinearMonitor(**SMALL).residuals(y, inputs=u).to_numpy()
    assert not r[100:105].any()
    assert np.allclose(r[63:], [by_least_squares(y, u, k, **SMALL) for k in range(63, 400)])


def test_a_real_step_test():
    log = pd.read_csv(real_file("tclab.txt"), skipinitialspace=True)
    y, u = log.filter(like="Temperature"), log.filter(like="Heater")
    with pytest.warns(fdi.DataWarning, match="blind"):
        result = fdi.BilinearMonitor(**PAPER).fit(y, inputs=u).diagnose(y, inputs=u)
    assert result.statistics[301:304].isna().all(axis=None)
    assert result.statistics.max(axis=None) < np.ptp(y.to_numpy())


def test_a_gap_is_left_out_and_hides_no_other_fault():
    y, u = (part.to_numpy(copy=True) for part in plant.simulate(600))
    monitor = fdi.BilinearMonitor(**SMALL).fit(y, inputs=u)
    y[300:320, 1] = u[200, 0] = np.nan
    y[290:, 0] += 4
    with pytest.warns(fdi.DataWarning, match="no residual for 0, 1, 2 in 25 of"):
        r, result = monitor.residuals(y, inputs=u), monitor.diagnose(y, inputs=u)
    for k, j in [(210, 0), (330, 1), (330, 2)]:
        assert r.loc[k, j] == pytest.approx(by_least_squares(y[:, [j]], u, k, **SMALL)[0])
    assert set(result.candidates[300:320]) == {((0,),)}


@pytest.mark.parametrize(
    ("settings", "rows", "message"),
    [
        (PAPER | {"window": 62}, (500, 500), "window is too short.*above 62"),
        ({"bilinear_lags": 7}, (500, 500), "2,194 regressors, and the budget"),
        ({"bilinear_lags": 10**9}, (500, 500), "budget"),
        ({}, (500, 499), "500 rows and the inputs 499"),
        (PAPER, (250, 250), "Too few rows"),
        ({"linear_lags": -1}, (500, 500), "whole number"),
    ],
)
def test_refusals(settings, rows, message):
    y, u = plant.simulate(500)
    with pytest.raises(fdi.InputError, match=message):
        fdi.BilinearMonitor(**settings).fit(y[: rows[0]], inputs=u[: rows[1]])


def test_rows_that_do_not_belong_together():
    y, u = plant.simulate(500)
    with pytest.raises(fdi.InputError, match="different row labels"):
        fdi.BilinearMonitor().fit(y[1:400], inputs=u[2:401])
