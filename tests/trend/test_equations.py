import numpy as np
import pytest
from scipy import stats

import fdi_edu as fdi
from fdi_edu.plants import ramps
from fdi_edu.trend.limits import exact_limit, inflated_limit, printed_limit
from fdi_edu.trend.regression import fit_from_factor, fit_trend, leverage, lst2
from fdi_edu.trend.updates import add_sample, drop_sample

BASIS = fdi.polynomial(2) + fdi.trigonometric(11)
U, Y = BASIS(np.arange(40), 20, 20), np.random.default_rng(0).normal(5, 1, (40, 3))


def assert_same(a, b):
    assert a.N == b.N
    assert all(np.allclose(getattr(a, name), getattr(b, name)) for name in "HQS")


def test_the_mean_theorem_needs_a_constant():
    assert np.allclose((Y - U @ fit_trend(U, Y).H.T).mean(axis=0), 0)
    assert not np.allclose((Y - U[:, 1:] @ fit_trend(U[:, 1:], Y).H.T).mean(axis=0), 0)


def test_the_covariance_theorem_holds_and_22_does_not():
    old, new = fit_trend(U[:-1], Y[:-1]), fit_trend(U, Y)
    e, h, k = Y[-1] - old.H @ U[-1], leverage(old.Q, U[-1]), 40
    covariance = (k - 1) / k * np.linalg.inv(old.S) + np.outer(e, e) / (k * (1 + h))
    assert np.allclose(covariance @ new.S, np.eye(3))
    g = old.S @ e
    printed = k / (k - 1) * (old.S - np.outer(g, g) / ((k - 1) * (1 + h) * (1 + e @ g)))
    assert not np.allclose(printed, new.S, rtol=1e-3)


def test_updates_and_the_factored_fit_equal_a_fresh_fit():
    whole = fit_trend(U, Y)
    assert_same(add_sample(fit_trend(U[:-1], Y[:-1]), U[-1], Y[-1]), whole)
    assert_same(drop_sample(whole, U[0], Y[0]), fit_trend(U[1:], Y[1:]))
    assert_same(fit_from_factor(np.linalg.qr(np.hstack([U, Y]), mode="r"), 5, 40), whole)


def test_a_change_of_clock():
    assert np.allclose(U @ BASIS.conversion((20, 20), (-3, 7)), BASIS(np.arange(40), -3, 7))
    assert fdi.polynomial(1) + fdi.polynomial(2) == fdi.polynomial(2)


def test_false_alarms_with_thirty_rows_ten_steps_ahead():
    rng, U = np.random.default_rng(0), fdi.polynomial(2)(np.arange(1, 41), 15, 15)
    values = np.empty((20_000, 10))
    for row, y in zip(values, rng.normal(size=(20_000, 40, 3)), strict=True):
        fit = fit_trend(U[:30], y[:30])
        row[:] = lst2(fit.S, y[30:] - U[30:] @ fit.H.T)
    limits = exact_limit(30, 3, 3, leverage(fit.Q, U[30:]), 0.01)
    assert np.allclose(np.mean(values > limits, axis=0), 0.01, atol=0.003)
    printed = np.mean(values > printed_limit(30, 3, 0.01), axis=0)
    assert (printed.mean(), printed[-1]) == pytest.approx((0.155, 0.32), abs=0.01)
    result = fdi.LST2Monitor(basis=fdi.polynomial(2)).fit(y[:30]).diagnose(y[30:])
    assert np.allclose(result.statistics["LST2"], values[-1])
    assert np.allclose(result.limits["LST2"], limits)


def test_the_printed_limits():
    k, m = 31, 3
    assert printed_limit(30, m, 0.01) == pytest.approx(
        m * k * (k - 2) / (k * (k - 1 - m)) * stats.f.ppf(0.99, m, k - 1 - m)
    )
    assert inflated_limit(30, m, 0.01, 2) == pytest.approx(
        2 * m * 30 * 32 / (31 * 28) * stats.f.ppf(0.99, m, 28)
    )


@pytest.mark.parametrize(("degree", "expected"), [(0, 640), (1, 1.9)])
def test_condition_numbers_of_example_2(degree, expected):
    monitor = fdi.LST2Monitor(basis=fdi.polynomial(degree))
    numbers = [np.linalg.cond(monitor.fit(ramps.simulate(seed=s)).covariance_) for s in range(200)]
    assert np.median(numbers) == pytest.approx(expected, rel=0.07)
